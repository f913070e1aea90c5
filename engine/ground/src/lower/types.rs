//! Guesses the type of a variable from the one-place predicates of a program.

use indexmap::IndexMap;
use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Head, Program, Rule};
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Name, Signature, Terms};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A guess needs only a sample of a large program.
const MOST_RULES: usize = 10_000;

/// For each argument place, the terms that facts put there, in the order of the first fact.
pub(super) struct Types(IndexMap<(Signature, usize), FxHashSet<String>, FxBuildHasher>);

impl Types {
    pub fn of(program: &Program, terms: &Terms) -> Self {
        let mut places = IndexMap::<_, FxHashSet<String>, _>::default();
        for rule in program.rules.iter().take(MOST_RULES).filter(|rule| rule.body.is_empty()) {
            let Head::Atom(atom) = &rule.head else { continue };
            for (signature, arguments) in atom.signatures().zip(atom.alternatives()) {
                let ground =
                    arguments.iter().enumerate().filter(|(_, it)| !it.any(|part| part.variable().is_some()));
                ground.for_each(|(place, it)| {
                    places.entry((signature, place)).or_default().extend([it.show(terms)])
                });
            }
        }
        Self(places)
    }

    /// The predicate that shares the most members with the places where a variable stands, or else the
    /// largest. It is never one that the rule already applies to the variable.
    pub fn for_variable(&self, rule: &Rule, variable: Name) -> Option<Name> {
        let mut used = Vec::new();
        rule.each_atom(&mut |atom, _: Position| {
            for (signature, arguments) in atom.signatures().zip(atom.alternatives()) {
                let places = arguments.iter().enumerate().filter(|(_, it)| it.variable() == Some(variable));
                used.extend(places.map(|(place, _)| (signature, place)));
            }
        });
        let seen: FxHashSet<&String> = used.iter().filter_map(|place| self.0.get(place)).flatten().collect();
        let candidates =
            self.0.iter().rev().filter(|(key, _)| key.0.arity == 1 && !key.0.negated && !used.contains(key));
        let fit = |members: &FxHashSet<String>| {
            (members.iter().filter(|it| seen.contains(it)).count(), members.len())
        };
        candidates.max_by_key(|(_, members)| fit(members)).map(|((signature, _), _)| signature.name)
    }
}
