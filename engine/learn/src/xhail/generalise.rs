//! Searches the kernel so far, with ever longer spines until none could give a cheaper hypothesis.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

use rulesmith_logic::task::{Cost, Task, Weight};
use rulesmith_logic::{Budget, Limit};

use super::candidate::Candidate;
use super::frames::{Cutter, Frames};
use super::induce::{Inducer, Selection};
use super::{Learner, Phase, diagnose};
use crate::Stopped;

/// The most rivals that are listed.
const MOST_RIVALS: usize = 1000;

/// The least that a rule with some number of body literals can cost.
fn least_cost(task: &Task, literals: usize) -> Cost {
    let lightest = |weights: &mut dyn Iterator<Item = Weight>| {
        weights.min_by_key(|it| (it.amount > 0, it.priority, it.amount))
    };
    let head = lightest(&mut task.head_modes.iter().map(|mode| mode.weight));
    let body = lightest(&mut task.body_modes.iter().map(|mode| mode.weight));
    let mut cost = Cost::default();
    std::iter::repeat_n(body, literals).chain([head]).flatten().for_each(|weight| cost.add(weight));
    cost
}

impl Learner<'_> {
    /// Whether no hypothesis with a rule can be cheaper than the best one.
    pub(super) fn is_unbeatable(&self) -> bool {
        self.best_cost()
            .is_some_and(|best| self.task.head_modes.is_empty() || *best <= least_cost(self.task, 0))
    }

    /// Looks for a cheaper hypothesis, or with `ties`, lists those that are as cheap as the best.
    pub(super) fn generalise(&mut self, ties: bool, budget: &Budget) -> Result<(), Stopped> {
        let clauses = std::mem::take(&mut self.clauses);
        let mut cutter = Cutter::new(self.task, self.effects, &clauses);
        let mut deepen = || {
            for length in 0.. {
                let (least, known) = (least_cost(self.task, length), cutter.frames.len());
                let is_hopeless = self.task.limits.body.is_some_and(|most| length > most as usize)
                    || self.best_cost().is_some_and(|best| if ties { least > *best } else { least >= *best });
                if is_hopeless || self.is_satisfied() && !ties || !cutter.deepen(budget)? {
                    break;
                }
                if !ties && (length == 0 || cutter.frames.len() > known) {
                    self.improve(&cutter.frames, budget)?;
                }
            }
            if ties { self.list_rivals(&cutter.frames, budget) } else { Ok(()) }
        };
        let outcome = deepen();
        self.clauses = clauses;
        outcome
    }

    fn improve(&mut self, frames: &Frames, budget: &Budget) -> Result<(), Stopped> {
        self.observer.phase(Phase::Inducing);
        let mut inducer = Inducer::new(self.task, self.effects, frames, self.terms, budget)?;
        while let Some(refused) = self.minimise(&mut inducer, frames, budget)? {
            inducer.forbid(&refused);
        }
        if self.best.is_none() {
            self.obstacle = Some(diagnose::no_generalisation(&mut inducer, budget)?);
        }
        Ok(())
    }

    /// Gives the cheapest selection if it was refused.
    fn minimise(
        &mut self,
        inducer: &mut Inducer,
        frames: &Frames,
        budget: &Budget,
    ) -> Result<Option<Selection>, Stopped> {
        self.best_cost().into_iter().for_each(|best| inducer.bound(best));
        // Checking each of a quick run of improvements would cost more than finding them.
        let (mut last, mut next_check, mut outcome) =
            (None, budget.steps() + self.checking_steps * 20, Ok(None));
        let searched = inducer.minimise(budget, |selection| {
            outcome = Ok(None);
            if budget.steps() >= next_check || self.options.stop_at_cost.is_some() || self.best.is_none() {
                let candidate = Candidate::new(self.task, frames, &selection, self.terms);
                outcome = self.offer(candidate).map(Some);
                next_check = budget.steps() + self.checking_steps * 20;
            }
            last = Some(selection);
            if outcome.is_err() || self.is_satisfied() { Break(()) } else { Continue(()) }
        });
        let mut is_sound = outcome?;
        if let (None, Some(selection)) = (is_sound, &last) {
            let candidate = Candidate::new(self.task, frames, selection, self.terms);
            is_sound = Some(self.offer(candidate)?);
        }
        searched?;
        Ok(last.filter(|_| is_sound == Some(false)))
    }

    fn list_rivals(&mut self, frames: &Frames, budget: &Budget) -> Result<(), Stopped> {
        let Some((best, found)) = &self.best else { return Ok(()) };
        let (cost, mut seen) = (found.hypothesis.cost.clone(), BTreeSet::from([best.identity.clone()]));
        let mut inducer = Inducer::new(self.task, self.effects, frames, self.terms, budget)?;
        inducer.bound(&cost);
        let mut rivals = Vec::new();
        let listed = inducer.list(budget, |selection| {
            let candidate = Candidate::new(self.task, frames, &selection, self.terms);
            let repeats_a_rule = candidate.identity.windows(2).any(|pair| pair[0] == pair[1]);
            rivals.extend((!repeats_a_rule && seen.insert(candidate.identity.clone())).then_some(candidate));
            if rivals.len() < MOST_RIVALS && budget.charge(100).is_ok() { Continue(()) } else { Break(()) }
        });
        self.observer.phase(Phase::Verifying);
        rivals.sort_by(|a, b| a.identity.cmp(&b.identity));
        for rival in &rivals {
            let found = self.verify(rival)?;
            self.rivals.extend(found.filter(|it| it.hypothesis.cost == cost));
        }
        listed?;
        if rivals.len() < MOST_RIVALS {
            Ok(budget.charge(0)?)
        } else {
            Err(Limit::Steps(budget.steps()).into())
        }
    }
}
