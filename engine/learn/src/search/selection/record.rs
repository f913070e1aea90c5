//! Keeps the best of the hypotheses that are offered.

use std::collections::BTreeMap;

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::{Cost, Hypothesis, Task, Weight};
use rulesmith_logic::trail::{Mark, Step};
use rulesmith_logic::{Budget, Limit, Terms};

use super::language::Language;
use super::pool::{Candidate, Pool, Source};
use super::trial::Trial;
use crate::contexts::verdict;
use crate::revision::Options;
use crate::{Found, Verdict};

pub(super) const MOST_RIVALS: usize = 100;
const MOST_WRONG_TO_TELL: usize = 10;

pub(super) struct Record<'a> {
    pub task: &'a Task,
    pub language: &'a Language<'a>,
    pub options: Options,
    pub improved: &'a mut dyn FnMut(&Found, &Terms),
    pub best: Option<i64>,
    /// The cheapest so far, by their canonical rules.
    pub rivals: BTreeMap<Vec<Source>, Found>,
}

impl Record<'_> {
    pub fn cost(&self) -> Option<i64> {
        self.best
    }

    pub fn is_satisfied(&self) -> bool {
        self.best.zip(self.options.stop_at_cost).is_some_and(|(cost, enough)| cost.max(0) as u64 <= enough)
    }

    pub fn wants_rivals(&self) -> bool {
        self.options.all && self.rivals.len() < MOST_RIVALS
    }

    pub fn verdict(&self, trial: &Trial, pool: &Pool) -> Verdict {
        verdict(self.task, pool.scenes.of_case.iter().map(|&scene| trial.covered[scene]).collect())
    }

    fn rules(&self, chosen: &[Candidate], terms: &mut Terms) -> Vec<Rule> {
        let mut sources = Vec::from_iter(chosen.iter().map(|it| it.source));
        sources.sort();
        let spelled = |source: &Source| match source {
            Source::Listed(number) => self.language.space.listed[*number].rule.clone(),
            Source::Generated(sketch) => sketch.rule(self.language, terms),
        };
        sources.into_iter().map(spelled).collect()
    }

    /// Tries some candidates, and keeps them if none are cheaper.
    pub fn offer(
        &mut self,
        mut chosen: Vec<Candidate>,
        pool: &Pool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Trial, Limit> {
        let try_out = |chosen: &[Candidate]| Trial::of(chosen, pool.scenes, &pool.points, budget);
        let mut trial = try_out(&chosen)?;
        let is_wanted =
            |cost: i64| self.best.is_none_or(|best| cost < best || cost == best && pool.keeps_ties);
        let Some(cost) = trial.cost.filter(|&cost| is_wanted(cost)) else {
            self.narrate(Mark::Refused, &chosen, &trial, pool, terms, budget);
            return Ok(trial);
        };
        // A rule that costs nothing is no worse for being there, so the solver may leave it in.
        for place in (0..chosen.len()).rev() {
            if chosen[place].cost == 0 {
                let fewer = [&chosen[..place], &chosen[place + 1..]].concat();
                let other = try_out(&fewer)?;
                if other.cost == Some(cost) {
                    (chosen, trial) = (fewer, Trial { witnesses: trial.witnesses, ..other });
                }
            }
        }
        let (mut amount, mut levels) = (cost.max(0), Cost::default());
        while amount > 0 {
            let part = u32::try_from(amount).unwrap_or(u32::MAX);
            levels.add(Weight { amount: part, priority: 1 });
            amount -= i64::from(part);
        }
        let hypothesis = Hypothesis { rules: self.rules(&chosen, terms), cost: levels };
        let found = Found { hypothesis, verdict: self.verdict(&trial, pool) };
        if self.best.replace(cost) != Some(cost) {
            self.rivals.clear();
            (self.improved)(&found, terms);
            self.narrate(Mark::Kept, &chosen, &trial, pool, terms, budget);
        }
        let canonical = |candidate: &Candidate| match candidate.source {
            Source::Generated(sketch) => Source::Generated(sketch.canonical()),
            listed => listed.clone(),
        };
        let mut key = Vec::from_iter(chosen.iter().map(canonical));
        key.sort();
        self.rivals.entry(key).or_insert(found);
        Ok(trial)
    }

    fn narrate(
        &self,
        mark: Mark,
        chosen: &[Candidate],
        trial: &Trial,
        pool: &Pool,
        terms: &mut Terms,
        budget: &Budget,
    ) {
        budget.narrate(mark, || {
            let wrong =
                self.task.cases.iter().zip(&pool.scenes.of_case).filter(|&(_, &scene)| !trial.covered[scene]);
            let effect = match (mark, trial.cost) {
                (Mark::Kept, Some(cost)) => format!("It costs {cost}, which is the least so far."),
                (_, Some(cost)) => format!("It costs {cost}, which is no better than the best so far."),
                (_, None) => "It gets an example wrong that has no weight.".to_owned(),
            };
            Step {
                added: self.rules(chosen, terms).iter().map(|rule| rule.show(terms)).collect(),
                wrong: wrong.filter_map(|(case, _)| case.name.clone()).take(MOST_WRONG_TO_TELL).collect(),
                ..Step::new(
                    if chosen.is_empty() { "Try the background alone" } else { "Try a set of candidates" },
                    effect,
                )
            }
        });
    }
}
