//! The atoms whose truth would best tell rival theories apart.
//!
//! "It is true" rejects a theory just when the atom is in none of its answer sets, and "it is false" just when it is
//! in all. So each theory's brave and cautious consequences decide everything, and no answer sets are listed.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::Continue;

use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Name, Terms, Value};
use rulesmith_solve::{Reasoning, Solver};

use crate::Stopped;
use crate::world::World;

/// The lists hold the places of theories.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    /// The place of the case that it is about. A task without cases has only 0.
    pub case: usize,
    pub atom: Value,
    pub rejects_if_true: Vec<usize>,
    pub rejects_if_false: Vec<usize>,
}

impl Question {
    /// How many theories it rejects whatever the answer is.
    pub fn score(&self) -> usize {
        self.rejects_if_true.len().min(self.rejects_if_false.len())
    }
}

/// Each shown atom that one answer rejects some theory by, and neither all, best first. Every theory must fit.
pub fn questions(
    task: &Task,
    theories: &[Vec<Rule>],
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<Question>, Stopped> {
    let mut written: BTreeSet<Name> = BTreeSet::new();
    task.each_atom(&mut |atom, _| written.extend([atom.name]));
    // For each case and atom, the theories in which it can hold, and those in which it must.
    let mut consequences: BTreeMap<(usize, Value), [Vec<usize>; 2]> = BTreeMap::new();
    for (place, theory) in theories.iter().enumerate() {
        let world = World::new(task, theory, terms, budget)?;
        let (mut keys, mut atoms) = (Vec::new(), Vec::new());
        for (case, scene) in world.scenes.iter().enumerate() {
            for (signature, arguments, lit) in
                scene.shown(terms).into_iter().filter(|it| written.contains(&it.0.name))
            {
                budget.charge(4)?;
                keys.push((case, terms.signed_function(signature.name, signature.negated, arguments)));
                atoms.push(lit.atom());
            }
        }
        let mut solver = Solver::new(&world.program, budget)?;
        world.demands().into_iter().for_each(|demand| solver.forbid(&[!demand]));
        for (side, reasoning) in [Reasoning::Brave, Reasoning::Cautious].into_iter().enumerate() {
            let mut last = Vec::new();
            solver.consequences(reasoning, &atoms, budget, |_, verdicts| {
                verdicts.clone_into(&mut last);
                Continue(())
            })?;
            for (key, _) in keys.iter().zip(last).filter(|(_, holds)| *holds) {
                consequences.entry(*key).or_default()[side].push(place);
            }
        }
    }
    let all = consequences.into_iter().map(|((case, atom), [can, must])| Question {
        case,
        atom,
        rejects_if_true: (0..theories.len()).filter(|place| can.binary_search(place).is_err()).collect(),
        rejects_if_false: must,
    });
    let is_relevant = |it: &Question| {
        (1..theories.len()).contains(&it.rejects_if_true.len().max(it.rejects_if_false.len()))
    };
    let mut relevant: Vec<Question> = all.filter(is_relevant).collect();
    let rank =
        |it: &Question| std::cmp::Reverse((it.score(), it.rejects_if_true.len() + it.rejects_if_false.len()));
    relevant.sort_by(|a, b| {
        (rank(a), a.case).cmp(&(rank(b), b.case)).then_with(|| terms.compare(a.atom, b.atom))
    });
    Ok(relevant)
}
