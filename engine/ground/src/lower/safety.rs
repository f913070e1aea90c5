//! Checks that every variable gets its values from somewhere, and helps where one does not.

use std::collections::BTreeSet;

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{BodyItem, Head, Program, Rule, Sign};
use rulesmith_logic::visit::{Piece, Position, Visit};
use rulesmith_logic::{Diagnostic, Name, Span, Terms};

use super::Lowering;
use super::bounds::integer_bounds;
use super::types::Types;
use crate::clause::{Conjunction, Expr, Goal, Slot};
use crate::order::order;

pub(super) struct Fault {
    pub diagnostic: Diagnostic,
    /// For an unsafe variable: its name, and whether it is local to a condition.
    variable: Option<(Name, bool)>,
    /// For a global one, its rule.
    rule: Option<Rule>,
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, variable: None, rule: None }
    }
}

impl Lowering<'_> {
    /// Reports the variables of a conjunction, and those of `required`, that it leaves without a value.
    pub(super) fn require_safe(
        &mut self,
        conjunction: &mut Conjunction,
        required: impl IntoIterator<Item = Slot>,
    ) {
        let mut slots: BTreeSet<Slot> = required.into_iter().collect();
        conjunction.goals.iter().for_each(|goal| goal.each_slot(&mut |slot| slots.extend([slot])));
        let mut bounds = None;
        while !slots.is_empty() {
            let (_, known) = order(conjunction, None, |_| 1);
            slots.retain(|&slot| !known.has(slot));
            let Some(&first) = slots.first() else { return };
            let bounds = bounds.get_or_insert_with(|| integer_bounds(&conjunction.goals, self.terms));
            let Some((slot, ends)) = slots.iter().find_map(|slot| bounds.remove_entry(slot)) else { break };
            let [low, high] = [ends.0, ends.1].map(|end| Expr::Value(self.terms.integer(end)));
            conjunction.goals.push(Goal::Range { slot, low, high, span: self.scope.origins[first].0 });
        }
        for (span, name) in slots.into_iter().map(|slot| self.scope.origins[slot]) {
            let Some(name) = name.filter(|&name| !self.terms.text(name).starts_with('#')) else { continue };
            if self.errors.len() < super::MOST_ERRORS
                && self.errors.iter().all(|it| it.diagnostic.span != span)
            {
                let message = format!("nothing says what `{}` can be", self.terms.text(name));
                let diagnostic = Diagnostic::error("unsafe-variable", span, message);
                self.errors.push(Fault {
                    diagnostic,
                    variable: Some((name, conjunction.first_local > 0)),
                    rule: None,
                });
            }
        }
    }
}

/// Ties the faults from `start` on to the rule that they are about.
pub(super) fn describe(faults: &mut [Fault], start: usize, rule: &Rule) {
    faults[start..].iter_mut().for_each(|fault| fault.rule = Some(rule.clone()));
}

/// Says where each unsafe variable stands, and offers a type for it if the program suggests one.
pub(super) fn suggest_guards(faults: &mut [Fault], program: &Program, terms: &Terms) {
    let types = Types::of(program, terms);
    for Fault { diagnostic, variable, rule } in faults {
        let (Some((name, is_local)), Some(rule)) = (*variable, rule) else { continue };
        let text = terms.text(name);
        if text == "_" {
            diagnostic.label =
                Some("`_` stands for anything, so it can only be an argument of a body atom".to_owned());
            continue;
        }
        diagnostic.label = Some(format!("`{text}` appears only {}", places(rule, name)));
        let guard = types.for_variable(rule, name).map(|it| format!("{}({text})", terms.text(it)));
        let is_directive = matches!(&rule.head, Head::Atom(atom) if atom.name == Name::TUPLE);
        let in_braces = is_local || matches!(rule.head, Head::Aggregate(_)) && !mentions(&rule.body, name);
        let Some(guard) = guard.as_ref().filter(|_| !in_braces && !is_directive) else {
            let (example, part) =
                (guard.unwrap_or(format!("thing({text})")), if in_braces { "condition" } else { "body" });
            diagnostic
                .notes
                .push(format!("add an atom that lists its values, such as `{example}`, to the {part}"));
            continue;
        };
        let bare = Rule { body: Vec::new(), ..rule.clone() }.show(terms);
        let head = bare.trim_end_matches('.').trim_end_matches(":- ");
        let (start, addition) = match rule.body.first() {
            Some(first) => (start_of(first), format!("{guard}, ")),
            None => (rule.span.end - 1, format!(" :- {guard}")),
        };
        let rest = if rule.body.is_empty() { String::new() } else { format!(", {}", rule.body.show(terms)) };
        let suggestion = format!("{head} :- {guard}{rest}.");
        let noted = diagnostic.clone().note(format!("try: {}", suggestion.trim_start()));
        *diagnostic = noted.fix(format!("Add `{guard}`"), Span::new(start, start), addition);
    }
}

fn start_of(item: &BodyItem) -> u32 {
    match item {
        BodyItem::Literal(literal) => literal.span.start,
        BodyItem::Conditional(conditional) => conditional.literal.span.start,
        BodyItem::Aggregate(_, aggregate) => aggregate.span.start,
    }
}

fn mentions(part: &impl Visit, variable: Name) -> bool {
    let mut found = false;
    part.each_term(&mut |term| found |= term.any(|it| it.variable() == Some(variable)));
    found
}

fn places(rule: &Rule, variable: Name) -> String {
    let mut places = Vec::new();
    rule.each_piece(&mut |piece| {
        let (is_there, place) = match piece {
            Piece::Term(term) => (mentions(term, variable), "in a comparison or a tuple"),
            Piece::Atom(atom, position) => (
                atom.terms().any(|term| mentions(term, variable)),
                match position {
                    Position::Head => "in the head",
                    Position::Body(Sign::Plain) => "inside arithmetic or a condition",
                    Position::Body(_) => "under `not`",
                },
            ),
        };
        places.extend((is_there && !places.contains(&place)).then_some(place));
    });
    places.join(" and ")
}
