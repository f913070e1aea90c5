//! What both learners work with, and what they leave behind.

use std::ops::ControlFlow;

use rulesmith_ground::query::{Condition, Query, Variable};
use rulesmith_logic::{Budget, Limit};

use crate::features::Features;
use crate::{Base, Options, Problem, Rule};

/// A run keeps this many steps for people to look at.
const MOST_STEPS: usize = 60;
/// A test of a rule may take this many steps for each example. A rule that needs more is not worth having.
const STEPS_PER_EXAMPLE: u64 = 4000;

/// The learned conditions of a rule, and the examples that meet them.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub body: Vec<Condition>,
    pub positives: Vec<u32>,
    pub negatives: Vec<u32>,
}

/// What one step of a learner did.
#[derive(Clone, Debug, PartialEq)]
pub enum Move {
    /// Took the facts about one example.
    Gather(u32),
    /// Generalised to take in an example, as the best of so many different trials.
    Generalise { example: u32, trials: u32 },
    /// Added conditions, with this gain in bits.
    Specialise(f64),
    /// Dropped conditions that keep no negative example out.
    Simplify,
}

#[derive(Clone, Debug)]
pub struct Step<R = Rule> {
    /// Which rule it works on, counting from 0 and with those that were dropped later.
    pub number: usize,
    pub action: Move,
    pub rule: R,
    /// How many examples the rule covers now: positive ones that earlier rules do not, and negative ones.
    pub positives: usize,
    pub negatives: usize,
}

/// The work of one learner at one depth. It stays whole if a limit ends that work.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attempt {
    pub rules: Vec<Found>,
    pub steps: Vec<Step<Vec<Condition>>>,
    /// How many rules only repeat one example.
    pub singletons: usize,
    /// Whether the learner ran out of iterations or of effort.
    pub is_cut_short: bool,
}

impl Attempt {
    pub fn is_full(&self) -> bool {
        self.steps.len() >= MOST_STEPS
    }

    pub fn record(&mut self, action: Move, body: &[Condition], positives: usize, negatives: usize) {
        if !self.is_full() {
            self.steps.push(Step {
                number: self.rules.len(),
                action,
                rule: body.to_vec(),
                positives,
                negatives,
            });
        }
    }

    /// Forgets the steps towards a rule that came to nothing.
    pub fn abandon(&mut self) {
        self.steps.retain(|step| step.number < self.rules.len());
    }
}

pub(crate) struct Study<'a> {
    pub base: &'a mut Base,
    pub problem: &'a Problem,
    pub features: Features<'a>,
    pub options: &'a Options,
    pub depth: u32,
}

/// At most `most` of some examples, evenly spaced.
pub(crate) fn spread(examples: &[u32], most: usize) -> Vec<u32> {
    examples.iter().copied().step_by(examples.len().div_ceil(most).max(1)).collect()
}

/// Takes from a sorted list what another has.
pub(crate) fn remove(from: &mut Vec<u32>, gone: &[u32]) {
    from.retain(|it| gone.binary_search(it).is_err());
}

impl Study<'_> {
    pub fn given(&self) -> Variable {
        self.problem.domain.given
    }

    /// The first variable that the target and the domain do not use.
    pub fn first_free(&self) -> Variable {
        self.problem.domain.variables.len() as Variable
    }

    /// Depth 2 sees the facts of the example alone, and each further level one more link.
    pub fn links(&self) -> i32 {
        self.depth.min(1000) as i32 - 2
    }

    /// How many negative examples one rule may cover.
    pub fn allowed(&self) -> usize {
        (self.options.noise * self.problem.negatives.len() as f64 + 1e-9) as usize
    }

    /// Those of some examples that meet the conditions. `None` if there are more than `most`, or it is too hard to say.
    pub fn covered(
        &mut self,
        body: &[Condition],
        examples: &[u32],
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<u32>>, Limit> {
        let (query, mut found) = (Query { conditions: body, given: self.given(), wanted: &[] }, Vec::new());
        let (base, inputs) = (&mut *self.base, examples.iter().map(|&it| self.problem.example(it)));
        // The first use of an index pays for building it.
        let steps = STEPS_PER_EXAMPLE * (examples.len() as u64 + 100)
            + 4 * base.facts.count(base.instance) as u64
            + 4 * base.told;
        let ended = budget.within(steps, |budget| {
            base.facts.answer(query, inputs, &mut base.terms, budget, |number, _| {
                found.push(examples[number]);
                if found.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        if ended.is_err() {
            budget.check()?;
        }
        Ok((ended.is_ok() && found.len() <= most).then_some(found))
    }

    /// A rule with all that it covers, unless that is more negative examples than `most`.
    pub fn test(
        &mut self,
        body: Vec<Condition>,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Found>, Limit> {
        let Some(negatives) = self.covered(&body, &self.problem.negatives, most, budget)? else {
            return Ok(None);
        };
        let positives = self.covered(&body, &self.problem.positives, usize::MAX, budget)?;
        Ok(positives.map(|positives| Found { body, positives, negatives }))
    }

    /// Whether a rule that gains so many positive examples is worth the negative ones that it adds. Where noise is
    /// allowed it must also pay for its length, or it would only describe the noise.
    pub fn is_worthwhile(&self, rule: &Found, gained: usize, attempt: &Attempt) -> bool {
        let mut added = rule.negatives.clone();
        attempt.rules.iter().for_each(|earlier| remove(&mut added, &earlier.negatives));
        let price =
            if self.allowed() > 0 && !attempt.rules.is_empty() { crate::rule::size(&rule.body) } else { 0 };
        gained > added.len() + price
    }
}
