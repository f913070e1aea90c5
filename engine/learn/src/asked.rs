//! Grounds a learned predicate only where an example asks about it, if nothing else can tell the difference.
//!
//! A head over three types of a thousand members each has a billion instances, and perhaps a hundred examples.

use std::collections::BTreeSet;

use rulesmith_logic::syntax::{Atom, BodyItem, Head, Literal, Rule, TermKind};
use rulesmith_logic::task::Task;
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Signature, Terms};

use crate::compose::plain;

const PREDICATE: &str = "#asked";

/// The atom that is a fact if `asked` is an example of the case at hand.
pub(crate) fn atom(asked: &Atom, terms: &mut Terms) -> Atom {
    Atom::new(terms.name(PREDICATE), [asked.to_term()], asked.span)
}

pub(crate) fn is_used_by(rules: &[Rule], terms: &Terms) -> bool {
    let Some(name) = terms.find_name(PREDICATE) else { return false };
    let mut is_used = false;
    rules.iter().for_each(|rule| rule.each_atom(&mut |atom, _| is_used |= atom.name == name));
    is_used
}

/// The predicates that a revision may define, and that only examples look at.
#[derive(Debug)]
pub(crate) struct Asked(BTreeSet<Signature>);

impl Asked {
    pub fn of(task: &Task, theory: &[Rule]) -> Self {
        let (mut heads, mut read) = (BTreeSet::new(), BTreeSet::from_iter(task.displayed.iter().copied()));
        let negated = task.background.tables.keys().filter(|it| it.negated);
        read.extend(negated.flat_map(|&it| [it, Signature { negated: false, ..it }]));
        let mut note = |atom: &Atom, position: Position| {
            // `p` and `-p` constrain each other.
            read.extend(
                atom.signatures()
                    .filter(|it| it.negated)
                    .flat_map(|it| [it, Signature { negated: false, ..it }]),
            );
            read.extend(atom.signatures().filter(|_| position != Position::Head));
        };
        task.background.each_atom(&mut note);
        theory
            .iter()
            .chain(task.cases.iter().flat_map(|case| &case.context))
            .for_each(|rule| rule.each_atom(&mut note));
        task.body_modes.iter().for_each(|mode| mode.scheme.each_atom(&mut note));
        let new_heads = task.head_modes.iter().filter_map(|mode| mode.scheme.atom());
        let old_heads = theory
            .iter()
            .filter_map(|rule| if let Head::Atom(atom) = &rule.head { Some(atom) } else { None });
        for atom in new_heads.chain(old_heads) {
            note(atom, Position::Head);
            heads.extend(atom.signatures());
        }
        let places = task.head_modes.iter().chain(&task.body_modes).flat_map(|mode| &mode.places);
        read.extend(places.map(|place| place.type_signature()));
        Self(&heads - &read)
    }

    pub fn has(&self, atom: &Atom) -> bool {
        atom.signatures().all(|signature| self.0.contains(&signature))
    }

    /// The condition that a rule with this head may be given. Arithmetic in a head could not be matched.
    pub fn condition(&self, head: &Atom, terms: &mut Terms) -> Option<Literal> {
        let computes = head
            .terms()
            .any(|term| term.any(|it| matches!(it.kind, TermKind::Operation(_) | TermKind::Pool(_))));
        (self.has(head) && !computes).then(|| plain(atom(head, terms)))
    }

    /// Rules that get the same examples right. They may be safe where the given ones are not.
    pub fn restrict(&self, rules: &[Rule], terms: &mut Terms) -> Vec<Rule> {
        let mut rules = rules.to_vec();
        for Rule { head, body, .. } in &mut rules {
            if let Head::Atom(head) = head {
                body.extend(self.condition(head, terms).map(BodyItem::Literal));
            }
        }
        rules
    }
}
