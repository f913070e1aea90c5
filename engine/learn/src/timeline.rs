//! What happens in a trace, instant by instant, in the words of either built-in library.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::{Case, Task};
use rulesmith_logic::{Budget, Signature, Terms, Value};
use rustc_hash::FxBuildHasher;

use crate::Stopped;
use crate::judge::best_answer_set;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// An event of the trace itself.
    Observed,
    /// An event that the norms derive.
    Event,
    Violation,
    Fluent,
}

/// Each has a term and an instant.
const PREDICATES: [(&str, Kind); 6] = [
    ("observed", Kind::Observed),
    ("happens", Kind::Observed),
    ("occurred", Kind::Event),
    ("holdsat", Kind::Fluent),
    ("holdsAt", Kind::Fluent),
    ("holds", Kind::Fluent),
];

/// One case, in the answer set that covers its examples best.
#[derive(Debug, Default)]
pub struct Trace {
    /// The pairs of `next/2`.
    pub successors: BTreeMap<Value, Value>,
    /// The instants at which each event occurs, or each fluent holds.
    pub lanes: BTreeMap<(Kind, Value), BTreeSet<Value>>,
}

/// Whether a task speaks of events and of fluents.
pub fn has_trace(task: &Task, terms: &Terms) -> bool {
    let mut kinds = BTreeSet::new();
    let names = PREDICATES.map(|(name, kind)| (terms.find_name(name), kind == Kind::Fluent));
    task.each_atom(&mut |atom, _| {
        let known = names
            .iter()
            .filter(|(name, _)| *name == Some(atom.name) && atom.signatures().any(|it| it.arity == 2));
        kinds.extend(known.map(|(_, is_fluent)| *is_fluent));
    });
    kinds.len() == 2
}

/// `None` if the case has no answer set.
pub fn trace(
    task: &Task,
    case: Option<&Case>,
    theory: &[Rule],
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Option<Trace>, Stopped> {
    let mut world = World::of(task, case.map_or(&[], std::slice::from_ref), theory, terms, budget)?;
    let mut signature = |name| Signature { name: terms.name(name), arity: 2, negated: false };
    let (next, predicates) = (signature("next"), PREDICATES.map(|(name, kind)| (signature(name), kind)));
    let mut found = None;
    best_answer_set(&mut world, budget, |world, model| {
        let holding = |signature| {
            world.scenes[0]
                .atoms(signature)
                .filter(|&(_, lit)| model.holds(lit))
                .map(|(row, _)| (row[0], row[1]))
        };
        let trace = found.insert(Trace { successors: holding(next).collect(), ..Trace::default() });
        for (signature, kind) in predicates {
            holding(signature)
                .for_each(|(term, instant)| _ = trace.lanes.entry((kind, term)).or_default().insert(instant));
        }
    })?;
    Ok(found.map(|trace| classified(trace, terms)))
}

/// An event is a violation if it is `viol(E)`, or what some obligation threatens. An observed one is listed once.
fn classified(mut trace: Trace, terms: &Terms) -> Trace {
    let arguments = |term, name: &str, arity| {
        terms
            .as_atom(term)
            .filter(|(it, _)| terms.text(it.name) == name && it.arity == arity)
            .map(|(_, arguments)| arguments)
    };
    let threatened =
        BTreeSet::from_iter(trace.lanes.keys().filter_map(|&(_, term)| Some(arguments(term, "obl", 3)?[2])));
    let events = Vec::from_iter(trace.lanes.extract_if(.., |(kind, _), _| *kind == Kind::Event));
    for ((_, term), instants) in events {
        let instants = trace
            .lanes
            .get(&(Kind::Observed, term))
            .map_or(instants.clone(), |observed| &instants - observed);
        let is_violation = threatened.contains(&term) || arguments(term, "viol", 1).is_some();
        if !instants.is_empty() {
            trace.lanes.insert((if is_violation { Kind::Violation } else { Kind::Event }, term), instants);
        }
    }
    trace
}

/// The instants of some traces: along `next/2` as far as that goes, and the rest in the order of terms.
pub fn instants(traces: &[&Trace], terms: &Terms) -> Vec<Value> {
    let used = BTreeSet::from_iter(traces.iter().flat_map(|trace| trace.lanes.values().flatten().copied()));
    let mut successors = BTreeMap::from_iter(traces.iter().flat_map(|trace| trace.successors.clone()));
    let later = BTreeSet::from_iter(successors.values().copied());
    let mut starts =
        Vec::from_iter(used.iter().chain(successors.keys()).copied().filter(|it| !later.contains(it)));
    starts.sort_by(|&a, &b| terms.compare(a, b));
    let mut chained = IndexSet::<Value, FxBuildHasher>::default();
    for start in starts.into_iter().chain(used.iter().copied()) {
        let chain = Vec::from_iter(std::iter::successors(Some(start), |it| successors.remove(it)));
        // `next` may be about something else altogether.
        if chain.iter().any(|it| used.contains(it)) {
            chained.extend(chain);
        }
    }
    chained.into_iter().collect()
}
