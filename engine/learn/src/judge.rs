//! How a set of rules does on a task's examples, found by plain grounding and solving.

use std::ops::ControlFlow::Continue;

use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::{Cost, Hypothesis, Task, Weight};
use rulesmith_logic::{Budget, Diagnostic, Limit, Terms, Value};
use rulesmith_solve::{Model, Solver};

use crate::Stopped;
use crate::contexts::Contexts;
use crate::world::World;

/// The answer sets, one for each case, that miss the fewest mandatory examples, and then cost the least.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// Whether each case has an answer set at all.
    pub is_consistent: bool,
    /// Whether all mandatory examples are covered.
    pub fits: bool,
    /// For each example, case by case.
    pub covered: Vec<bool>,
    /// The weights of the uncovered examples.
    pub penalty: Cost,
    /// The atoms that `#display` asks for.
    pub displayed: Vec<Value>,
    pub warnings: Vec<Diagnostic>,
}

/// A hypothesis, and how it did when it was checked.
#[derive(Clone, Debug)]
pub struct Found {
    pub hypothesis: Hypothesis,
    pub verdict: Verdict,
}

pub fn judge(task: &Task, rules: &[Rule], terms: &mut Terms, budget: &Budget) -> Result<Verdict, Stopped> {
    if task.space.is_some() {
        let mut contexts = Contexts::of(task, rules, terms, budget)?;
        let verdict = contexts.judge(task, rules, terms, budget)?;
        return Ok(Verdict { warnings: contexts.warnings, ..verdict });
    }
    verdict(&mut World::new(task, rules, terms, budget)?, task, terms, budget)
}

/// Shows answer sets that miss ever fewer mandatory examples, and then cost ever less.
pub(crate) fn best_answer_set(
    world: &mut World,
    budget: &Budget,
    mut improved: impl FnMut(&World, Model<'_>),
) -> Result<(), Limit> {
    world.charge_penalties();
    let highest = world.program.objectives.keys().max().map_or(0, |priority| priority.saturating_add(1));
    for (_, covered) in world.mandatory().collect::<Vec<_>>() {
        world.charge(!covered, Weight { amount: 1, priority: highest });
    }
    let each = |model: Model<'_>| {
        improved(world, model);
        Continue(())
    };
    Solver::new(&world.program, budget)?.optimise(&[], budget, each).map(drop)
}

pub(crate) fn verdict(
    world: &mut World,
    task: &Task,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Verdict, Stopped> {
    let mut verdict = Verdict { covered: vec![false; world.examples.len()], ..Verdict::default() };
    let mut displayed = Vec::new();
    best_answer_set(world, budget, |world, model| {
        verdict.is_consistent = true;
        verdict.covered = world.examples.iter().map(|&(_, covered)| model.holds(covered)).collect();
        displayed.clear();
        for (scene, &signature) in
            world.scenes.iter().flat_map(|it| std::iter::repeat(it).zip(&task.displayed))
        {
            let holding = scene.atoms(signature).filter(|&(_, lit)| model.holds(lit));
            displayed.extend(holding.map(|(arguments, _)| (signature, arguments.to_vec())));
        }
    })?;
    verdict.displayed = displayed
        .into_iter()
        .map(|(it, arguments)| terms.signed_function(it.name, it.negated, &arguments))
        .collect();
    verdict.displayed.sort_by(|&a, &b| terms.compare(a, b));
    verdict.displayed.dedup();
    verdict.fits = verdict.is_consistent;
    for ((example, _), _) in world.examples.iter().zip(&verdict.covered).filter(|(_, covered)| !**covered) {
        match example.penalty {
            Some(weight) => verdict.penalty.add(weight),
            None => verdict.fits = false,
        }
    }
    Ok(Verdict { warnings: std::mem::take(&mut world.warnings), ..verdict })
}
