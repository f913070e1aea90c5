//! A complete learner: the cheapest revision of a theory, over the whole bias.
//!
//! Learning from nothing is the revision of an empty theory. The space is searched in stages, each with longer
//! spines and more copies of each frame than the last. A stage leaves out what could not beat the best revision so
//! far, and once the next would add nothing, that revision is proved to be the cheapest.

mod edits;
mod encode;
mod space;
mod stage;
mod theory;

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Break, Continue};

use rulesmith_logic::task::{Cost, Hypothesis, Task};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms};

use crate::world::World;
use crate::{Found, Stopped, Verdict, diagnose, judge};
use edits::Edits;
use space::Space;
use stage::Stage;
pub use theory::{Change, Theory};

/// Where a task leaves a limit out, the space has no end. At effort 1 the search takes this many steps, some seconds.
const STEPS_WITHOUT_LIMITS: u64 = 300_000_000;
/// And this many stages, besides one for each unit of effort.
const STAGES_WITHOUT_LIMITS: u32 = 5;
const MOST_RIVALS: usize = 1000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// List every theory that is as cheap as the best.
    pub all: bool,
    /// How long a search without limits may take, as a multiple of the default. 0 is for ever.
    pub effort: Option<u32>,
    /// End at the first revision that costs no more than this.
    pub stop_at_cost: Option<u64>,
}

/// A revised theory that has been checked. Its hypothesis holds all of its rules, changed or not.
#[derive(Clone, Debug)]
pub struct Revision {
    pub theory: Theory,
    pub found: Found,
}

/// What was proved of the revisions, or of their absence.
#[derive(Clone, Debug)]
pub enum Claim {
    Smallest,
    /// The search ended at a cost that was good enough.
    GoodEnough,
    NoneWithinBias(Diagnostic),
    /// The task leaves a limit out, and the effort was used up.
    GaveUp,
    Unfinished(Limit),
}

#[derive(Debug)]
pub struct Revised {
    pub claim: Claim,
    /// The cheapest revisions, in an order that depends only on their text.
    pub revisions: Vec<Revision>,
    /// How the theory does as it is, unless a limit came first.
    pub before: Option<Verdict>,
    pub warnings: Vec<Diagnostic>,
}

/// Revises `theory` to fit a task that has no steps. `improved` sees each revision that is cheaper than any before it.
/// An error is a list of faults in the task.
pub fn revise(
    task: &Task,
    theory: &Theory,
    options: Options,
    terms: &mut Terms,
    budget: &Budget,
    improved: &mut dyn FnMut(&Revision, &Terms),
) -> Result<Revised, Vec<Diagnostic>> {
    let revised = Revised { claim: Claim::GaveUp, revisions: Vec::new(), before: None, warnings: Vec::new() };
    let mut reviser = Reviser { task, theory, options, terms, improved, revised };
    let effort = if task.limits.is_finite() { 0 } else { options.effort.unwrap_or(1) };
    let (steps, stages) = match effort {
        0 => (u64::MAX, u32::MAX),
        _ => (STEPS_WITHOUT_LIMITS * u64::from(effort), STAGES_WITHOUT_LIMITS.saturating_add(effort)),
    };
    reviser.revised.claim = match budget.within(steps, |part| reviser.run(stages, part)) {
        Ok(claim) => claim,
        Err(Stopped::Invalid(errors)) => return Err(errors),
        Err(Stopped::Limit(..)) if budget.check().is_ok() => Claim::GaveUp,
        Err(Stopped::Limit(limit, warnings)) => {
            reviser.revised.warnings.extend(warnings);
            Claim::Unfinished(limit)
        }
    };
    Ok(reviser.revised)
}

struct Reviser<'a> {
    task: &'a Task,
    theory: &'a Theory,
    options: Options,
    terms: &'a mut Terms,
    improved: &'a mut dyn FnMut(&Revision, &Terms),
    revised: Revised,
}

impl<'a> Reviser<'a> {
    fn run(&mut self, stages: u32, budget: &Budget) -> Result<Claim, Stopped> {
        let rules = self.theory.rules();
        let mut verdict = judge(self.task, &rules, self.terms, budget)?;
        self.revised.warnings.append(&mut verdict.warnings);
        self.revised.before = Some(verdict.clone());
        if verdict.fits {
            let hypothesis = Hypothesis { rules: rules.clone(), cost: verdict.penalty.clone() };
            self.keep(Revision { theory: self.theory.clone(), found: Found { hypothesis, verdict } });
        }
        if self.best().is_some_and(|cost| cost.total() == 0) {
            return Ok(Claim::Smallest);
        }
        let world = World::new(self.task, &rules, self.terms, budget)?;
        self.revised.warnings.extend(diagnose::empty_types(self.task, &world, self.terms));
        let mut space = Space::new(self.task, self.theory, &world, self.terms, budget)?;
        for _ in 0..stages {
            let mut stage = Stage::new(self.task, self.theory, &space, self.terms, budget)?;
            self.best().inspect(|best| stage.bound(best));
            let mut outcome = Ok(());
            stage.minimise(budget, |edits| {
                outcome = self
                    .check(&edits, budget)
                    .map(|revision| revision.into_iter().for_each(|it| self.keep(it)));
                if outcome.is_err() || self.is_satisfied() { Break(()) } else { Continue(()) }
            })?;
            outcome?;
            if self.is_satisfied() {
                return Ok(Claim::GoodEnough);
            }
            let (best, ties) = (self.best().cloned(), self.options.all);
            let is_worthwhile =
                |cost: &Cost| best.as_ref().is_none_or(|best| cost < best || ties && cost == best);
            let Some(wider) = space.widened(&is_worthwhile, self.terms, budget)? else {
                return self.conclude(stage, budget);
            };
            drop(stage);
            space = wider;
        }
        Ok(Claim::GaveUp)
    }

    /// `stage` holds every revision that is as cheap as the best.
    fn conclude(&mut self, mut stage: Stage<'_, 'a>, budget: &Budget) -> Result<Claim, Stopped> {
        let Some(best) = self.best().cloned() else {
            return Ok(Claim::NoneWithinBias(stage.conflict(self.terms, budget)?));
        };
        if self.options.all {
            stage.bound(&best);
            let (mut rivals, mut outcome) = (BTreeMap::new(), Ok(Continue(())));
            stage.list(budget, |edits| {
                outcome = self.note_rival(&edits, &mut rivals, budget);
                *outcome.as_ref().unwrap_or(&Break(()))
            })?;
            if outcome?.is_break() {
                let message = format!("only {MOST_RIVALS} of the equally cheap hypotheses are listed");
                self.revised.warnings.push(Diagnostic::warning("many-rivals", Span::NOWHERE, message));
            }
            self.revised.revisions = rivals.into_values().collect();
        }
        Ok(Claim::Smallest)
    }

    fn note_rival(
        &mut self,
        edits: &Edits,
        rivals: &mut BTreeMap<Vec<String>, Revision>,
        budget: &Budget,
    ) -> Result<ControlFlow<()>, Stopped> {
        let key = edits.apply(self.theory, self.task, self.terms, budget)?.canonical(self.terms);
        if !rivals.contains_key(&key) {
            if rivals.len() == MOST_RIVALS {
                return Ok(Break(()));
            }
            rivals.extend(self.check(edits, budget)?.map(|revision| (key, revision)));
        }
        Ok(Continue(()))
    }

    /// Runs the theory that some edits give, since it is that which must fit, and not its encoding.
    fn check(&mut self, edits: &Edits, budget: &Budget) -> Result<Option<Revision>, Stopped> {
        let theory = edits.apply(self.theory, self.task, self.terms, budget)?;
        let rules = theory.rules();
        let verdict = judge(self.task, &rules, self.terms, budget)?;
        debug_assert!(verdict.fits, "the search and the judge agree");
        let mut cost = edits.cost();
        cost.merge(&verdict.penalty);
        Ok(verdict
            .fits
            .then_some(Revision { theory, found: Found { hypothesis: Hypothesis { rules, cost }, verdict } }))
    }

    fn keep(&mut self, revision: Revision) {
        if self.best().is_none_or(|best| revision.found.hypothesis.cost < *best) {
            (self.improved)(&revision, self.terms);
            self.revised.revisions = vec![revision];
        }
    }

    fn best(&self) -> Option<&Cost> {
        self.revised.revisions.first().map(|revision| &revision.found.hypothesis.cost)
    }

    fn is_satisfied(&self) -> bool {
        self.best().zip(self.options.stop_at_cost).is_some_and(|(cost, enough)| cost.total() <= enough)
    }
}
