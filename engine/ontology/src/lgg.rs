//! The bottom-up learner (Russ, Figure 2): least general generalisations of the positive examples.

mod clause;
mod extras;

use std::cmp::Reverse;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_ground::query::Condition;
use rulesmith_logic::{Budget, Limit};

use crate::study::{Attempt, Found, Move, Study, remove, spread};
use clause::Clause;
use extras::Extras;

/// How many generalisations one iteration tries.
const TRIALS: usize = 20;
/// How many examples of each kind a trial is first tested on.
const SAMPLE: usize = 1000;

#[derive(Clone, Debug)]
struct Draft {
    clause: Clause,
    extras: Extras,
}

struct Trial {
    draft: Draft,
    body: Vec<Condition>,
    /// The example that the rule starts from, if this trial starts one, and the example that it takes in.
    first: Option<u32>,
    example: u32,
    gain: usize,
}

/// A generalisation that was accepted.
struct Stage {
    draft: Draft,
    body: Vec<Condition>,
    example: u32,
    /// The positive examples that it leaves uncovered.
    left: Vec<u32>,
    earlier_steps: usize,
}

struct Lgg<'s, 'a> {
    study: &'s mut Study<'a>,
    attempt: &'s mut Attempt,
    random: ChaCha8Rng,
    /// What a rule may say beyond the report's language, before any example is seen.
    extras: Option<Extras>,
    iterations: usize,
    /// The negative examples that each trial is tested on: all, or where there are many and none may be covered, some.
    guards: Vec<u32>,
}

/// Adds rules until the positive examples are covered. `goes_beyond` allows negation, counting and inequality.
pub(crate) fn learn(
    study: &mut Study<'_>,
    goes_beyond: bool,
    attempt: &mut Attempt,
    budget: &Budget,
) -> Result<(), Limit> {
    let mut uncovered = study.problem.positives.clone();
    let iterations = (study.options.iterations as usize).min(5 * uncovered.len());
    let extras = goes_beyond.then(|| Extras::proposed(study, budget)).transpose()?;
    let most = if study.allowed() == 0 { SAMPLE } else { usize::MAX };
    let (guards, random) =
        (spread(&study.problem.negatives, most), ChaCha8Rng::seed_from_u64(study.options.seed));
    let mut lgg = Lgg { study, attempt, random, extras, iterations, guards };
    while !uncovered.is_empty() {
        if lgg.iterations == 0 {
            lgg.attempt.is_cut_short = true;
            break;
        }
        lgg.rule(&mut uncovered, budget)?;
    }
    Ok(())
}

/// How many facts are gathered about some of the examples. If a deeper search finds no more, it is no use.
pub(crate) fn extent(study: &Study<'_>) -> usize {
    let size =
        |&it: &u32| Clause::gather(study.problem.example(it), study.links(), study.features.network).size();
    [&study.problem.positives, &study.problem.negatives]
        .into_iter()
        .flat_map(|it| it.iter().take(TRIALS))
        .map(size)
        .sum()
}

impl Lgg<'_, '_> {
    fn pick(&mut self, examples: &[u32]) -> u32 {
        examples[self.random.random_range(0..examples.len() as u32) as usize]
    }

    /// Generalises for as long as that covers more, and takes from `uncovered` what the rule deals with.
    ///
    /// Only the last stage meets all negative examples. Those that it covers join the guards, and the stages
    /// that they refute are taken back.
    fn rule(&mut self, uncovered: &mut Vec<u32>, budget: &Budget) -> Result<(), Limit> {
        let mut stages = Vec::new();
        loop {
            while let Some(stage) = self.generalise(stages.last(), uncovered, budget)? {
                stages.push(stage);
            }
            let Some(last) = stages.last() else { return self.singleton(uncovered, budget) };
            let Some(rule) = self.study.test(last.body.clone(), usize::MAX, budget)? else {
                remove(uncovered, &[last.example]);
                self.attempt.abandon();
                return Ok(());
            };
            if rule.negatives.len() <= self.study.allowed() {
                let before = std::mem::replace(uncovered, last.left.clone());
                return self.keep(rule, &before, uncovered, budget).map(drop);
            }
            self.guards.extend(spread(&rule.negatives, SAMPLE));
            while let Some(last) = stages.last()
                && self.study.covered(&last.body, &self.guards, self.study.allowed(), budget)?.is_none()
            {
                self.attempt.steps.truncate(last.earlier_steps);
                stages.pop();
            }
        }
    }

    /// One iteration: the trial that covers most, of those that the guards let pass.
    fn generalise(
        &mut self,
        last: Option<&Stage>,
        uncovered: &[u32],
        budget: &Budget,
    ) -> Result<Option<Stage>, Limit> {
        let mut left = last.map_or(uncovered, |it| &it.left).to_vec();
        if self.iterations == 0 || left.is_empty() {
            return Ok(None);
        }
        self.iterations -= 1;
        let (trials, earlier_steps) =
            (self.trials(last.map(|it| &it.draft), &left, budget)?, self.attempt.steps.len());
        let count = trials.len() as u32;
        for Trial { draft, body, first, example, .. } in trials {
            let Some(negatives) = self.study.covered(&body, &self.guards, self.study.allowed(), budget)?
            else {
                continue;
            };
            let Some(gained) = self.study.covered(&body, &left, usize::MAX, budget)? else { continue };
            first.map_or(Ok(()), |first| self.record_start(first, uncovered, budget))?;
            remove(&mut left, &gained);
            let action = Move::Generalise { example, trials: count };
            self.attempt.record(action, &body, uncovered.len() - left.len(), negatives.len());
            return Ok(Some(Stage { draft, body, example, left, earlier_steps }));
        }
        Ok(None)
    }

    /// Different generalisations of the rule so far, or of pairs of examples, those that cover most first.
    fn trials(&mut self, rule: Option<&Draft>, left: &[u32], budget: &Budget) -> Result<Vec<Trial>, Limit> {
        let sample = spread(left, SAMPLE);
        let (problem, mut trials) = (self.study.problem, Vec::<Trial>::new());
        for number in 0..TRIALS {
            let first = rule.is_none().then(|| self.pick(left));
            // The last few examples may have their like only among those that are covered already.
            let is_wide = first.is_some() && left.len() <= 4 && number >= TRIALS / 2;
            let example = self.pick(if is_wide || first.is_some() && left.len() == 1 {
                &problem.positives
            } else {
                left
            });
            let from = match (rule, first) {
                (Some(rule), _) => rule,
                (None, Some(first)) if first != example => &self.start(first, budget)?,
                _ => continue,
            };
            budget.charge(16 * from.clause.size() as u64)?;
            let values = problem.example(example);
            let clause = from.clause.generalise(values, self.study.features.network, &mut self.random);
            let draft = Draft { clause, extras: from.extras.generalise(values, self.study, budget)? };
            let body = self.conditions(&draft);
            if trials.iter().all(|known| known.body != body)
                && let Some(gained) = self.study.covered(&body, &sample, usize::MAX, budget)?
            {
                trials.push(Trial { draft, body, first, example, gain: gained.len() });
            }
        }
        trials.sort_by_key(|trial| Reverse(trial.gain));
        Ok(trials)
    }

    /// Shows the facts about an example as a rule, with variables for the objects that are its own.
    fn record_start(&mut self, example: u32, uncovered: &[u32], budget: &Budget) -> Result<(), Limit> {
        if self.attempt.is_full() {
            return Ok(());
        }
        let mut draft = self.start(example, budget)?;
        draft.clause.forget_individuals();
        if let Some(rule) = self.study.test(self.conditions(&draft), usize::MAX, budget)? {
            let gained = rule.positives.iter().filter(|it| uncovered.binary_search(it).is_ok()).count();
            self.attempt.record(Move::Gather(example), &rule.body, gained, rule.negatives.len());
        }
        Ok(())
    }

    fn start(&mut self, example: u32, budget: &Budget) -> Result<Draft, Limit> {
        let values = self.study.problem.example(example);
        let extras = self.extras.as_ref().map(|it| it.of(values, self.study, budget)).transpose()?;
        let clause = Clause::gather(values, self.study.links(), self.study.features.network);
        Ok(Draft { clause, extras: extras.unwrap_or_default() })
    }

    fn conditions(&self, draft: &Draft) -> Vec<Condition> {
        let (mut body, next) = draft.clause.conditions(self.study);
        body.extend(draft.extras.conditions(next, self.study));
        body
    }

    /// No pair has a generalisation that keeps the negatives out, so one example gets a rule to itself, or none.
    fn singleton(&mut self, uncovered: &mut Vec<u32>, budget: &Budget) -> Result<(), Limit> {
        let (example, before) = (self.pick(uncovered), uncovered.clone());
        remove(uncovered, &[example]);
        let mut draft = self.start(example, budget)?;
        draft.clause.forget_individuals();
        if let Some(rule) = self.study.test(self.conditions(&draft), self.study.allowed(), budget)? {
            self.attempt.record(Move::Gather(example), &rule.body, 1, rule.negatives.len());
            let covers = self.keep(rule, &before, uncovered, budget)?;
            self.attempt.singletons += usize::from(covers == 1 && self.study.problem.positives.len() > 1);
        }
        Ok(())
    }

    /// Simplifies a rule, and keeps it if it is worth that. Gives how many positive examples it then covers.
    fn keep(
        &mut self,
        rule: Found,
        before: &[u32],
        uncovered: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<usize, Limit> {
        let (size, wants_all) = (rule.body.len(), self.study.options.simplifies);
        let rule = self.study.simplify(rule, if wants_all { |_| true } else { extras::is_extra }, budget)?;
        remove(uncovered, &rule.positives);
        let gained = before.len() - uncovered.len();
        if !self.study.is_worthwhile(&rule, gained, self.attempt) {
            self.attempt.abandon();
            return Ok(0);
        }
        if rule.body.len() < size {
            self.attempt.record(Move::Simplify, &rule.body, gained, rule.negatives.len());
        }
        let covers = rule.positives.len();
        self.attempt.rules.push(rule);
        Ok(covers)
    }
}

/// A negative example that has all that is known of a positive one, if there is any.
pub(crate) fn look_alike(study: &mut Study<'_>, example: u32, budget: &Budget) -> Result<Option<u32>, Limit> {
    let mut clause = Clause::gather(study.problem.example(example), study.links(), study.features.network);
    clause.forget_individuals();
    let (body, _) = clause.conditions(study);
    Ok(study.covered(&body, &study.problem.negatives, usize::MAX, budget)?.and_then(|it| it.first().copied()))
}
