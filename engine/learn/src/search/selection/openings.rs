//! Tells the grounder which atoms a hypothesis may derive, so that it leaves them open.

use std::collections::BTreeSet;

use rulesmith_logic::syntax::{
    Atom, BodyItem, Declaration, Head, Literal, MOST_NESTING, Rule, Term, TermKind,
};
use rulesmith_logic::task::{Mode, Place, Role, Task, Types};
use rulesmith_logic::visit::Visit;
use rulesmith_logic::{Signature, Span, Terms};

use super::language::{Language, Part, type_helper};
use super::table::Expr;
use crate::compose::{guard, plain, value, variable};
use crate::contexts::Context;

pub(super) struct Openings {
    pub rules: Vec<Rule>,
    /// Those of every context, and then those of the one at hand.
    pub externals: Vec<Declaration>,
    common: usize,
    /// The learned predicates that only examples ask about. Just the atoms that they name are opened.
    observed: BTreeSet<Signature>,
    /// Whether equations or heads could chain, to reach values that no variable is given.
    pub is_partial: bool,
}

pub(super) fn external(atom: Atom, body: impl IntoIterator<Item = Literal>) -> Declaration {
    Declaration {
        span: atom.span,
        atom,
        body: body.into_iter().map(BodyItem::Literal).collect(),
        value: None,
    }
}

fn member(role: &str, place: &Place, terms: &mut Terms) -> Atom {
    Atom::new(
        type_helper(role, place.type_name, terms).name,
        [variable(place.variable, place.span)],
        place.span,
    )
}

impl Openings {
    /// `rules` and `externals` are those that the listed rules need.
    pub fn new(
        task: &Task,
        contexts: &[Context],
        language: &Language,
        mut rules: Vec<Rule>,
        mut externals: Vec<Declaration>,
        terms: &mut Terms,
    ) -> Self {
        rules.extend(language.head_constants(terms));
        let (mut read, mut observed) = (read_predicates(task), BTreeSet::new());
        for rule in contexts.iter().flat_map(|context| &context.rules) {
            rule.body.each_atom(&mut |atom, _| read.extend(atom.signatures()));
        }
        for (number, mode) in language.modes_of(|part| matches!(part, Part::Head | Part::Choice)) {
            let Some(atom) = mode.scheme.atom() else { continue };
            if language.parts[number] == Part::Head
                && atom.signatures().all(|it| !it.negated && !read.contains(&it))
            {
                observed.extend(atom.signatures());
                continue;
            }
            let typed = |place: &Place| match (place.role, language.space.types) {
                (Role::Constant, _) => plain(member("constant", place, terms)),
                (_, Types::Guards) => guard(place, variable(place.variable, place.span)),
                (_, Types::Labels) => plain(member("domain", place, terms)),
            };
            externals.push(external(atom.clone(), mode.places.iter().map(typed)));
        }
        let is_partial =
            language.space.types == Types::Labels && domains(language, &mut rules, &mut externals, terms);
        Self { rules, common: externals.len(), externals, observed, is_partial }
    }

    pub fn turn_to(&mut self, context: &Context, terms: &Terms) {
        self.externals.truncate(self.common);
        for atom in BTreeSet::from_iter(context.goals.keys().flatten().map(|&(atom, _)| atom)) {
            if let Some((signature, row)) = terms.as_atom(atom).filter(|(it, _)| self.observed.contains(it)) {
                let arguments = Vec::from_iter(row.iter().map(|&it| value(it, Span::NOWHERE)));
                self.externals.push(external(Atom::new(signature.name, arguments, Span::NOWHERE), []));
            }
        }
    }
}

/// The predicates that anything but a plain example depends on.
pub(super) fn read_predicates(task: &Task) -> BTreeSet<Signature> {
    let mut read = BTreeSet::from_iter(task.places().map(Place::type_signature));
    let mut note =
        |atom: &Atom, _| read.extend(atom.signatures().map(|it| Signature { negated: false, ..it }));
    for rule in task.background.rules.iter().chain(task.other_rules()) {
        match &rule.head {
            Head::Atom(atom) if !atom.negated => rule.body.each_atom(&mut note),
            _ => rule.each_atom(&mut note),
        }
    }
    task.background.externals.each_atom(&mut note);
    let negated = task.head_modes.iter().filter(|mode| mode.scheme.atom().is_some_and(|it| it.negated));
    task.body_modes
        .iter()
        .chain(task.choice_modes())
        .chain(negated)
        .for_each(|mode| mode.scheme.each_atom(&mut note));
    read
}

/// Where types are labels, a variable has the values that a positive condition or one equation can give it.
/// Gives whether chains of them, or of heads that build terms, could give more.
fn domains(
    language: &Language,
    rules: &mut Vec<Rule>,
    externals: &mut Vec<Declaration>,
    terms: &mut Terms,
) -> bool {
    let signatures = |mode: &Mode| Vec::from_iter(mode.scheme.atom().into_iter().flat_map(Atom::signatures));
    let heads = language.modes_of(|part| matches!(part, Part::Head | Part::Choice));
    let learned = BTreeSet::from_iter(heads.flat_map(|(_, mode)| signatures(mode)));
    let bodies =
        || language.modes_of(|part| part == Part::Body).map(|(it, mode)| (mode, &language.conditions[it]));
    let (mut results, mut operands) = (BTreeSet::new(), BTreeSet::new());
    for (mode, condition) in bodies().filter(|(_, condition)| condition.is_equation()) {
        for side in &condition.arguments {
            let Expr::Variable(number) = *side else { continue };
            let (result, mut body) = (&mode.places[number], vec![mode.scheme.clone()]);
            for place in mode
                .places
                .iter()
                .filter(|it| it.variable != result.variable && result.role != Role::Constant)
            {
                let atom = member("operand", place, terms);
                if place.role == Role::Constant {
                    let facts = language.members[&place.type_name].iter();
                    let fact = |&it| {
                        crate::compose::rule(Atom::new(atom.name, [value(it, place.span)], place.span), [])
                    };
                    rules.extend(facts.map(fact));
                } else {
                    operands.insert(place.type_name);
                }
                body.push(plain(atom));
            }
            if result.role != Role::Constant {
                results.insert(result.type_name);
                externals.push(external(member("domain", result, terms), body));
            }
        }
    }
    let mut is_recursive = false;
    for (mode, condition) in bodies() {
        // Arithmetic on a learned atom's values could go on for ever.
        let is_learned = signatures(mode).iter().any(|it| learned.contains(it));
        // So could a head that wraps or computes on what this mode reads of it.
        let mut heads = language.modes_of(|part| matches!(part, Part::Head | Part::Choice));
        if condition.binds() != 0
            && heads.any(|(_, head)| signatures(head) == signatures(mode) && depth(head) > depth(mode))
        {
            is_recursive = true;
            continue;
        }
        let bound = mode.places.iter().enumerate().filter(|(number, _)| condition.binds() >> number & 1 == 1);
        for (_, place) in bound.filter(|(_, place)| place.role != Role::Constant) {
            let source = [without_arithmetic(&mode.scheme)];
            externals.push(external(member("domain", place, terms), source.clone()));
            is_recursive |= is_learned && operands.contains(&place.type_name);
            if !is_learned && operands.contains(&place.type_name) {
                externals.push(external(member("operand", place, terms), source));
            }
        }
    }
    is_recursive || !results.is_disjoint(&operands)
}

/// How deep the places of a mode stand. An operation counts as deeper than any term.
fn depth(mode: &Mode) -> Option<usize> {
    fn of(term: &Term) -> Option<usize> {
        let step = if matches!(term.kind, TermKind::Operation(_)) { MOST_NESTING } else { 1 };
        term.variable().map(|_| 0).or_else(|| term.children().filter_map(of).max().map(|it| it + step))
    }
    mode.scheme.terms().filter_map(of).max()
}

/// A literal with `_` for each operation.
fn without_arithmetic(literal: &Literal) -> Literal {
    let mut literal = literal.clone();
    for term in literal.terms_mut() {
        term.walk_mut(&mut |part| {
            if matches!(part.kind, TermKind::Operation(_)) {
                part.kind = TermKind::Anonymous;
            }
        });
    }
    literal
}
