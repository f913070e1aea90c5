//! Semi-naive evaluation of one stage.
//!
//! A clause whose aggregates or conditions range over atoms of its own stage cannot be written out until
//! those are all known. Until then it scouts: it only adds the atoms that it may derive.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use rulesmith_logic::{Diagnostic, Limit, Value};
use rustc_hash::FxHashMap;

use super::{GIVE_A_BOUND, Grounder, Memory};
use crate::clause::{Conjunction, Goal, PredicateId};

const SUSPICIOUS_ROUNDS: u64 = 1_000_000;

/// A join to run when one of its atoms has new rows.
struct Trigger {
    clause: usize,
    /// Its place among the stage's bodies.
    body: usize,
    goal: usize,
    scouts: bool,
}

/// The triggers of one predicate. Those with a constant argument wait for a row that has it.
#[derive(Default)]
struct Listeners {
    always: Vec<usize>,
    columns: BTreeSet<usize>,
    by_constant: FxHashMap<(usize, Value), Vec<usize>>,
}

#[derive(Default)]
struct Agenda<'a> {
    bodies: Vec<Cow<'a, Conjunction>>,
    triggers: Vec<Trigger>,
    listeners: FxHashMap<PredicateId, Listeners>,
}

impl<'a> Agenda<'a> {
    fn add(&mut self, clause: usize, body: Cow<'a, Conjunction>, goals: Vec<usize>, scouts: bool) {
        for &goal in &goals {
            let Goal::Atom { atom, .. } = &body.goals[goal] else { continue };
            let listeners = self.listeners.entry(atom.predicate).or_default();
            let constants =
                atom.arguments.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_value()?)));
            match constants.min_by_key(|key| listeners.by_constant.get(key).map_or(0, Vec::len)) {
                Some(key) => {
                    listeners.columns.insert(key.0);
                    listeners.by_constant.entry(key).or_default().push(self.triggers.len());
                }
                None => listeners.always.push(self.triggers.len()),
            }
            self.triggers.push(Trigger { clause, body: self.bodies.len(), goal, scouts });
        }
        self.bodies.extend((!goals.is_empty()).then_some(body));
    }
}

impl<'a> Grounder<'a, '_> {
    pub(super) fn run_stage(&mut self, clauses: &[u32]) -> Result<(), Limit> {
        let (mut agenda, mut scouts) = (Agenda::default(), Vec::new());
        self.is_closed = false;
        for number in clauses.iter().map(|&number| number as usize) {
            let is_scout = self.schedule(number, &mut agenda)?;
            scouts.extend(is_scout.then_some(number));
            self.fire(number, &self.program.clauses[number].body, None, is_scout)?;
        }
        let (mut recent, mut due, mut rounds) = (Vec::new(), Vec::new(), 0u64);
        while !self.grown.is_empty() {
            std::mem::swap(&mut recent, &mut self.grown);
            self.reveal(&recent, &agenda, &mut due);
            rounds += 1;
            if rounds == SUSPICIOUS_ROUNDS {
                self.warn_of_recursion(clauses);
            }
            if !scouts.is_empty() {
                self.memory = Memory::default();
            }
            for Trigger { clause, body, goal, scouts } in due.drain(..).map(|it| &agenda.triggers[it]) {
                self.fire(*clause, &agenda.bodies[*body], Some(*goal), *scouts)?;
            }
            for predicate in recent.drain(..) {
                self.relations[predicate].settled = self.relations[predicate].visible;
            }
        }
        self.is_closed = true;
        self.memory = Memory::default();
        for number in scouts {
            self.fire(number, &self.program.clauses[number].body, None, false)?;
        }
        self.plans = FxHashMap::default();
        self.memory = Memory::default();
        Ok(())
    }

    /// A rule that has fired in few of the rounds is only a link in a long chain.
    #[cold]
    fn warn_of_recursion(&self, clauses: &[u32]) {
        let instances = |number: &usize| self.produced[*number].0;
        let busiest = clauses.iter().map(|&number| number as usize).max_by_key(instances);
        if let Some(number) = busiest.filter(|number| instances(number) > SUSPICIOUS_ROUNDS / 100) {
            let span = self.program.clauses[number].span;
            self.budget.warn(
                Diagnostic::warning("deep-recursion", span, "the grounding may never end")
                    .label("this rule is still deriving new atoms after a million rounds")
                    .note(GIVE_A_BOUND),
            );
        }
    }

    /// Adds a clause's triggers. Gives whether it must scout.
    fn schedule(&self, number: usize, agenda: &mut Agenda<'a>) -> Result<bool, Limit> {
        let (clause, mut scouts) = (&self.program.clauses[number], false);
        for (outer, branch) in clause.branches().into_iter().filter(|(_, it)| self.is_recursive(it)) {
            // A new instance of a condition concerns only the instances of the body that it joins with.
            let others = outer.iter().flat_map(|it| &it.goals).chain(&clause.body.goals);
            let goals: Vec<Goal> = branch.goals.iter().chain(others).cloned().collect();
            self.budget.charge(goals.len() as u64)?;
            let body = Conjunction { id: self.program.ids + agenda.bodies.len(), goals, first_local: 0 };
            agenda.add(number, Cow::Owned(body), self.recursive_goals(branch).collect(), true);
            scouts = true;
        }
        agenda.add(number, Cow::Borrowed(&clause.body), self.recursive_goals(&clause.body).collect(), scouts);
        Ok(scouts)
    }

    /// Makes new rows visible, and lists the triggers that they concern.
    fn reveal(&mut self, recent: &[PredicateId], agenda: &Agenda, due: &mut Vec<usize>) {
        let mut keys = Vec::new();
        for predicate in recent {
            let relation = &mut self.relations[*predicate];
            relation.visible = relation.rows.len();
            let Some(listeners) = agenda.listeners.get(predicate) else { continue };
            due.extend(&listeners.always);
            for &column in &listeners.columns {
                let all =
                    (relation.settled..relation.visible).map(|row| (column, relation.rows.get(row)[column]));
                keys.extend(all.filter(|key| listeners.by_constant.contains_key(key)));
            }
            keys.sort_unstable();
            keys.dedup();
            due.extend(keys.drain(..).flat_map(|key| &listeners.by_constant[&key]));
        }
        due.sort_unstable();
    }

    /// Joins a body, with only the recent rows for the goal `recent`, and gives each match to the head.
    fn fire(
        &mut self,
        number: usize,
        body: &Conjunction,
        recent: Option<usize>,
        scouts: bool,
    ) -> Result<(), Limit> {
        let (clause, start, mut instances) = (&self.program.clauses[number], self.budget.steps(), 0);
        self.is_scouting = scouts;
        self.bindings.slots.resize(clause.slots, Value::INFIMUM);
        let outcome = self.join(body, recent, |grounder, _| {
            instances += 1;
            grounder.conclude(clause).map(ControlFlow::Continue)
        });
        let produced = &mut self.produced[number];
        *produced = (produced.0 + instances, produced.1 + self.budget.steps() - start);
        outcome
    }
}
