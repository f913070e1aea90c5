//! For each predicate, the facts and rules that can give its atoms.

use indexmap::IndexMap;
use rulesmith_ground::unpooled;
use rulesmith_logic::graph::Graph;
use rulesmith_logic::syntax::{Atom, BodyItem, Head, Literal, LiteralKind, Rule, Sign, Term, TermKind};
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Limit, Signature, Span, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Setting;
use crate::probe::Prober;
use crate::rewrite::{Body, condition, constant, equation, globals, items, signature, variables, walk_mut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Rule,
    /// A term of `#show`.
    Shown,
    Choice,
    Disjunction,
    External,
}

/// One atom of a statement's head, with all that it depends on. It has no pools.
#[derive(Debug)]
pub(crate) struct Way<'t> {
    pub kind: Kind,
    /// A directive has none.
    pub rule: Option<&'t Rule>,
    pub span: Span,
    pub head: Atom,
    pub body: Body,
}

impl Way<'_> {
    /// Whether an answer set may leave the head out where the body holds.
    pub fn is_optional(&self) -> bool {
        self.kind >= Kind::Choice
    }

    /// The body, with equations before it that make the head fit some arguments.
    pub fn towards(&self, arguments: &[Term]) -> Body {
        let mut hidden = Vec::new();
        self.head.terms().zip(arguments).for_each(|(own, wanted)| equate(own, wanted, &mut hidden));
        hidden.extend_from_slice(&self.body.hidden);
        Body { hidden, items: self.body.items.clone() }
    }

    pub fn towards_values(&self, row: &[Value]) -> Body {
        self.towards(&Vec::from_iter(row.iter().copied().map(constant)))
    }
}

fn equate(own: &Term, wanted: &Term, equations: &mut Vec<BodyItem>) {
    match (&own.kind, &wanted.kind) {
        (_, TermKind::Anonymous) => {}
        (TermKind::Function(f, a), TermKind::Function(g, b)) if (f, a.len()) == (g, b.len()) => {
            a.iter().zip(b).for_each(|(own, wanted)| equate(own, wanted, equations));
        }
        _ => equations.push(equation(own.clone(), wanted.clone())),
    }
}

#[derive(Debug, Default)]
pub(crate) struct Definition<'t> {
    pub facts: IndexMap<Value, Span, FxBuildHasher>,
    pub ways: Vec<Way<'t>>,
    /// The places of the ways by their heads, where those are plain ground atoms, and else under `None`.
    by_head: FxHashMap<Option<Value>, Vec<usize>>,
    /// Predicates that depend on one another without `not` have one number.
    pub component: u32,
    pub is_recursive: bool,
}

impl<'t> Definition<'t> {
    /// The ways whose heads may fit an atom, in the order in which they were written.
    pub fn ways_to(&self, atom: Value) -> Vec<&Way<'t>> {
        let mut places =
            Vec::from_iter([Some(atom), None].iter().filter_map(|it| self.by_head.get(it)).flatten());
        places.sort();
        places.into_iter().map(|&place| &self.ways[place]).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Definitions<'t>(pub IndexMap<Signature, Definition<'t>, FxBuildHasher>);

impl<'t> Definitions<'t> {
    pub fn of(setting: &Setting<'t>, prober: &mut Prober) -> Result<Self, Limit> {
        let mut all = Self::default();
        for (&signature, table) in &setting.background.tables {
            let facts = &mut all.0.entry(signature).or_default().facts;
            for number in 0..table.rows {
                let row = &table.values[number * signature.arity as usize..][..signature.arity as usize];
                facts.insert(
                    prober.terms.signed_function(signature.name, signature.negated, row),
                    Span::NOWHERE,
                );
            }
        }
        setting.rules().try_for_each(|rule| all.add_rule(rule, prober))?;
        for external in &setting.background.externals {
            all.add(Kind::External, None, external.span, &external.atom, Vec::new(), prober)?;
        }
        let mut named = rustc_hash::FxHashSet::from_iter(all.0.keys().copied());
        for rule in setting.rules().filter(|_| !setting.background.shown_terms.is_empty()) {
            rule.each_atom(&mut |atom, _| named.extend(atom.signatures()));
        }
        for shown in &setting.background.shown_terms {
            let TermKind::Function(name, arguments) = &shown.term.kind else { continue };
            let atom = Atom::new(*name, arguments.clone(), shown.span);
            if !named.contains(&signature(&atom)) {
                all.add(Kind::Shown, None, shown.span, &atom, shown.body.clone(), prober)?;
            }
        }
        all.find_components();
        Ok(all)
    }

    pub fn add_rule(&mut self, rule: &'t Rule, prober: &mut Prober) -> Result<(), Limit> {
        let (kind, elements): (_, Vec<(&Literal, &[Literal])>) = match &rule.head {
            Head::Empty => return Ok(()),
            Head::Atom(atom) => {
                return self.add(Kind::Rule, Some(rule), rule.span, atom, rule.body.clone(), prober);
            }
            Head::Disjunction(all) => {
                (Kind::Disjunction, all.iter().map(|it| (&it.literal, &it.condition[..])).collect())
            }
            Head::Aggregate(all) => (
                Kind::Choice,
                all.elements
                    .iter()
                    .filter_map(|it| Some((it.literal.as_ref()?, &it.condition[..])))
                    .collect(),
            ),
        };
        let (outer, used) = (globals(&rule.body), variables(&rule.body));
        for (literal, conditions) in elements.into_iter().filter(|it| it.0.sign == Sign::Plain) {
            let mut own = items([literal].into_iter().chain(conditions).cloned());
            // A variable of this element is not that of an aggregate in the body, whatever their names.
            for item in &mut own {
                walk_mut(item, &mut |term| {
                    if let Some(name) = term.variable().filter(|it| used.contains(it) && !outer.contains(it))
                    {
                        let primed = format!("{}'", prober.terms.text(name));
                        term.kind = TermKind::Variable(prober.terms.name(&primed));
                    }
                });
            }
            if let BodyItem::Literal(Literal { kind: LiteralKind::Atom(atom), .. }) = own.remove(0) {
                self.add(kind, Some(rule), rule.span, &atom, [rule.body.clone(), own].concat(), prober)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        kind: Kind,
        rule: Option<&'t Rule>,
        span: Span,
        head: &Atom,
        body: Vec<BodyItem>,
        prober: &mut Prober,
    ) -> Result<(), Limit> {
        for plain in unpooled(Rule { head: Head::Atom(head.clone()), body, span }, prober.budget)? {
            prober.budget.charge(4 + 4 * plain.body.len() as u64)?;
            let Head::Atom(head) = plain.head else { continue };
            let (value, definition) = (prober.plain_atom(&head), self.0.entry(signature(&head)).or_default());
            if let Some(fact) = value.filter(|_| kind == Kind::Rule && plain.body.is_empty()) {
                definition.facts.entry(fact).or_insert(span);
                continue;
            }
            let mut body = Body::new([plain.body, vec![condition(Sign::Plain, head)]].concat(), prober.terms);
            if let Some(BodyItem::Literal(Literal { kind: LiteralKind::Atom(head), .. })) = body.items.pop() {
                definition.by_head.entry(value).or_default().push(definition.ways.len());
                definition.ways.push(Way { kind, rule, span, head, body });
            }
        }
        Ok(())
    }

    fn find_components(&mut self) {
        let mut edges = Vec::new();
        for (from, definition) in (0u32..).zip(self.0.values()) {
            for way in &definition.ways {
                way.body.items.each_atom(&mut |atom, position| {
                    let used = atom.signatures().filter(|_| position == Position::Body(Sign::Plain));
                    edges.extend(used.filter_map(|it| Some((from, self.0.get_index_of(&it)? as u32))));
                });
            }
        }
        let component = Graph::new(self.0.len(), &edges).components().of;
        self.0.values_mut().zip(&component).for_each(|(definition, &number)| definition.component = number);
        for (from, _) in edges.into_iter().filter(|&(a, b)| component[a as usize] == component[b as usize]) {
            self.0[from as usize].is_recursive = true;
        }
    }
}
