//! A theory with all its possible edits as one program, in which a switch turns each edit on.
//!
//! It is Corapi's `try`, `del` and `exception`. Each literal keeps the sign that it has in the revised theory, so
//! that a loop cannot support itself.

use std::collections::BTreeMap;

use rulesmith_logic::syntax::{Atom, BodyItem, Conditional, Literal, Rule, Sign, Term, TermKind};
use rulesmith_logic::{Budget, Limit, Name, Signature, Span, Terms, Value};

use super::edits::opposite;
use super::space::{Frame, Space};
use super::theory::{Clause, Theory, Typed, variables};
use crate::compose::{choice, helper, plain, rule, variable};

/// The switches of one clause, or of one body of a frame.
#[derive(Clone, Debug)]
pub(super) struct Switches<T> {
    /// Deletes the clause, or uses the body.
    pub whole: T,
    /// Each deletes one condition, or uses one optional literal.
    pub parts: Vec<T>,
}

pub(super) struct Encoding {
    pub rules: Vec<Rule>,
    pub switch: Signature,
    pub clauses: Vec<Switches<Value>>,
    /// For each frame, its bodies.
    pub frames: Vec<Vec<Switches<Value>>>,
}

struct Encoder<'a> {
    terms: &'a mut Terms,
    rules: Vec<Rule>,
    switch: Signature,
    /// How many switches and helper predicates there are.
    count: usize,
}

pub(super) fn encode(
    theory: &Theory,
    space: &Space,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Encoding, Limit> {
    let (switch, rules) = (helper("edit", 0, 1, terms), theory.auxiliary.iter().map(Clause::rule).collect());
    let mut encoder = Encoder { terms, rules, switch, count: 0 };
    let (mut frames, mut escapes) = (Vec::new(), vec![Vec::new(); theory.clauses.len()]);
    for (frame, count) in &space.frames {
        budget.charge((50 * count * (1 + frame.optional.len())) as u64)?;
        let bodies: Vec<_> =
            (0..*count).map(|_| encoder.switches(frame.optional.len(), frame.head.span)).collect();
        for switches in &bodies {
            match frame.exception_to {
                None => encoder.body(frame, switches, frame.head.clone()),
                Some(clause) => escapes[clause].push(encoder.exception(frame, switches)),
            }
        }
        frames.push(bodies);
    }
    let clauses =
        theory.clauses.iter().zip(escapes).map(|(clause, escapes)| encoder.clause(clause, escapes)).collect();
    Ok(Encoding { rules: encoder.rules, switch, clauses, frames })
}

fn guards(types: &[Typed], names: &[Name], span: Span) -> Vec<Literal> {
    types.iter().filter(|typed| names.contains(&typed.variable)).map(|typed| typed.guard(span)).collect()
}

/// A frame's optional literals by the variables that they have, so that each is ground over no others.
fn groups(frame: &Frame) -> BTreeMap<Vec<Name>, Vec<usize>> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (place, condition) in frame.optional.iter().enumerate() {
        let mut names = variables([&condition.literal]);
        names.sort_unstable();
        groups.entry(names).or_default().push(place);
    }
    groups
}

impl Encoder<'_> {
    fn on(&self, switch: Value, sign: Sign, span: Span) -> Literal {
        Literal::new(sign, Atom::new(self.switch.name, [Term { kind: TermKind::Value(switch), span }], span))
    }

    fn switches(&mut self, parts: usize, span: Span) -> Switches<Value> {
        let mut new = || {
            self.count += 1;
            let switch = self.terms.integer(self.count as i32);
            self.rules.extend(self.on(switch, Sign::Plain, span).atom().map(|atom| choice(atom.clone(), [])));
            switch
        };
        Switches { whole: new(), parts: (0..parts).map(|_| new()).collect() }
    }

    /// An atom of a new predicate.
    fn atom(&mut self, names: &[Name], span: Span) -> Atom {
        self.count += 1;
        let name = helper("part", self.count, names.len(), self.terms).name;
        Atom::new(name, Vec::from_iter(names.iter().map(|&name| variable(name, span))), span)
    }

    /// `head :- used, spine, literal : its switch; ...`
    fn body(&mut self, frame: &Frame, switches: &Switches<Value>, head: Atom) {
        let span = frame.head.span;
        let mut body = vec![self.on(switches.whole, Sign::Plain, span)];
        body.extend(frame.spine.iter().map(|condition| condition.literal.clone()));
        for (names, places) in groups(frame) {
            let holds = self.atom(&names, span);
            let mut definition = rule(holds.clone(), guards(frame.types(), &names, span));
            definition.body.extend(places.into_iter().map(|place| {
                let condition = vec![self.on(switches.parts[place], Sign::Plain, span)];
                BodyItem::Conditional(Conditional {
                    literal: frame.optional[place].literal.clone(),
                    condition,
                })
            }));
            self.rules.push(definition);
            body.push(plain(holds));
        }
        let names = variables(body.iter().chain([&plain(head.clone())]));
        self.rules.push(rule(head, body.into_iter().chain(guards(frame.types(), &names, span))));
    }

    /// The literal that holds where an exception does not.
    fn exception(&mut self, frame: &Frame, switches: &Switches<Value>) -> Literal {
        let (span, given) = (frame.head.span, &frame.types()[..frame.given]);
        let mut names =
            variables(frame.spine.iter().chain(&frame.optional).map(|condition| &condition.literal));
        names.retain(|&name| given.iter().any(|typed| typed.variable == name));
        let atom = self.atom(&names, span);
        if !frame.spine.is_empty() {
            self.body(frame, switches, atom.clone());
            return Literal::new(Sign::Not, atom);
        }
        let mut ways_out = vec![self.on(switches.whole, Sign::Not, span)];
        for (names, places) in groups(frame) {
            let fails = self.atom(&names, span);
            for place in places {
                let body = [
                    self.on(switches.parts[place], Sign::Plain, span),
                    opposite(&frame.optional[place].literal),
                ];
                self.rules.push(rule(fails.clone(), body.into_iter().chain(guards(given, &names, span))));
            }
            ways_out.push(plain(fails));
        }
        let way_out = |way| rule(atom.clone(), [way].into_iter().chain(guards(given, &names, span)));
        self.rules.extend(ways_out.into_iter().map(way_out));
        plain(atom)
    }

    fn clause(&mut self, clause: &Clause, mut body: Vec<Literal>) -> Switches<Value> {
        let span = clause.origin.unwrap_or(clause.head.span);
        let switches = self.switches(clause.conditions.len(), span);
        for (condition, &deleted) in clause.conditions.iter().zip(&switches.parts) {
            let names = variables([condition]);
            let is_typed = names.iter().all(|&name| clause.types.iter().any(|typed| typed.variable == name));
            let guards =
                if is_typed { guards(&clause.types, &names, span) } else { clause.guards().collect() };
            let tried = self.atom(&names, span);
            for way in [self.on(deleted, Sign::Plain, span), condition.clone()] {
                self.rules.push(rule(tried.clone(), [way].into_iter().chain(guards.iter().cloned())));
            }
            body.push(plain(tried));
        }
        body.push(self.on(switches.whole, Sign::Not, span));
        self.rules.push(rule(clause.head.clone(), body.into_iter().chain(clause.guards())));
        switches
    }
}
