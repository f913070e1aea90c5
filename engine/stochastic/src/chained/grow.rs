//! Fits the tree of one question.

use rulesmith_logic::{Budget, Limit};

use super::{MOST_DEPTH, Node, Split};
use crate::Data;
use crate::bits::Bitsets;
use crate::data::Step;

/// Both parameters of the beta prior. A small one expects many effects to be certain.
const PRIOR: f64 = 0.1;
/// Pairs are sought among this many tests: those that divide a node most evenly, as the two of an XOR do.
const MOST_PAIRED: usize = 128;

/// Where there are more tests than that, how many splits in a row may fail to pay for themselves:
/// among so many, one always nearly does, even on noise.
const PATIENCE: usize = 2;

/// How many steps answer no, and how many yes.
type Answers = [u64; 2];

fn without(all: Answers, part: Answers) -> Answers {
    [all[0] - part[0], all[1] - part[1]]
}

/// The log of the marginal likelihood of a leaf's answers.
struct Scores {
    /// ln Γ(n + PRIOR) and ln Γ(n + 2 PRIOR), less their values at 0.
    table: Vec<[f64; 2]>,
}

impl Scores {
    fn log_gamma(count: u64, which: usize) -> f64 {
        let prior = PRIOR * (which + 1) as f64;
        libm::lgamma(count as f64 + prior) - libm::lgamma(prior)
    }

    fn new(total: u64) -> Self {
        Self {
            table: (0..=total.min(1 << 15)).map(|n| [0, 1].map(|which| Self::log_gamma(n, which))).collect(),
        }
    }

    #[inline]
    fn of(&self, [no, yes]: Answers) -> f64 {
        let look_up = |count: u64, which: usize| match count < self.table.len() as u64 {
            true => self.table[count as usize][which],
            false => Self::log_gamma(count, which),
        };
        look_up(no, 0) + look_up(yes, 0) - look_up(no + yes, 1)
    }
}

/// A test that divides a node.
#[derive(Clone, Copy)]
struct Test {
    item: u32,
    holds: Answers,
    gain: f64,
}

pub(super) struct Grower<'a> {
    data: &'a Data,
    budget: &'a Budget<'a>,
    scores: Scores,
    /// For each variable, how many steps end with each value.
    arrivals: Vec<Vec<u64>>,
    /// The items that a tree may test so far.
    tests: Vec<u32>,
    pub limit: Option<Limit>,
}

impl<'a> Grower<'a> {
    pub fn new(data: &'a Data, budget: &'a Budget<'a>) -> Self {
        let mut arrivals = Vec::from_iter(data.variables().iter().map(|column| vec![0; column.values.len()]));
        for step in &data.steps {
            let next = &data.states[step.next as usize];
            arrivals.iter_mut().zip(next).for_each(|(counts, &value)| counts[value as usize] += step.count);
        }
        let tests = (0..=data.width()).flat_map(|slot| match data.items(slot) {
            items if items.len() <= 2 => items.start + 1..items.end,
            items => items,
        });
        Self {
            data,
            budget,
            scores: Scores::new(data.total()),
            arrivals,
            tests: tests.collect(),
            limit: None,
        }
    }

    /// The values that a variable takes in some next state.
    pub fn values(&self, variable: usize) -> Vec<u32> {
        (0..).zip(&self.arrivals[variable]).filter(|&(_, &count)| count > 0).map(|(value, _)| value).collect()
    }

    pub fn allow(&mut self, item: u32) {
        self.tests.push(item);
    }

    /// The tree for whether a variable takes a value, where it takes none of those that are `denied`,
    /// and the share of a single leaf's surprise that the tree explains.
    pub fn tree(&mut self, variable: usize, value: u32, denied: &[u32]) -> (Node, f64) {
        let (data, arrivals) = (self.data, &self.arrivals[variable]);
        let asked = data.total() - denied.iter().map(|&it| arrivals[it as usize]).sum::<u64>();
        let answers = [asked - arrivals[value as usize], arrivals[value as usize]];
        let mut is_asked = vec![true; arrivals.len()];
        denied.iter().for_each(|&it| is_asked[it as usize] = false);
        let steps = if self.limit.is_none() { &data.steps[..] } else { &[] };
        let answered = steps.iter().map(|step| (data.next_value(step, variable), step));
        let answered = answered.filter(|&(it, _)| is_asked[it as usize]);
        let mut steps = Vec::from_iter(answered.map(|(it, step)| (usize::from(it == value), step)));
        let (tree, score) = self.grow(&mut steps, answers, 0, 0);
        (tree, 1.0 - score / self.scores.of(answers))
    }

    /// What a split costs.
    fn penalty(&self) -> f64 {
        libm::log(self.tests.len() as f64)
    }

    /// A subtree and its score. A split stays only if it pays for itself once its subtrees are grown.
    /// `idle` counts the splits just above that did not pay at once.
    fn grow(
        &mut self,
        steps: &mut [(usize, &Step)],
        answers: Answers,
        depth: usize,
        idle: usize,
    ) -> (Node, f64) {
        let (leaf, score) = (Node { no: answers[0], yes: answers[1], split: None }, self.scores.of(answers));
        // No subtree scores above 0.
        if answers.contains(&0) || -score <= self.penalty() || depth == MOST_DEPTH || self.limit.is_some() {
            return (leaf, score);
        }
        let chosen = self.choose(steps, answers).unwrap_or_else(|limit| {
            self.limit = Some(limit);
            None
        });
        let Some(Test { item, holds: part, gain }) = chosen else { return (leaf, score) };
        let idle = if gain > self.penalty() { 0 } else { idle + 1 };
        if idle > PATIENCE && self.tests.len() > MOST_PAIRED {
            return (leaf, score);
        }
        steps.sort_by_key(|(_, step)| self.data.step_has(step, item));
        let (failing, holding) =
            steps.split_at_mut(steps.partition_point(|it| !self.data.step_has(it.1, item)));
        let (fails, one) = self.grow(failing, without(answers, part), depth + 1, idle);
        let (holds, other) = self.grow(holding, part, depth + 1, idle);
        match one + other - self.penalty() {
            better if better > score => {
                (Node { split: Some(Box::new(Split { item, fails, holds })), ..leaf }, better)
            }
            _ => (leaf, score),
        }
    }

    fn choose(&self, steps: &[(usize, &Step)], answers: Answers) -> Result<Option<Test>, Limit> {
        let (bits, score) =
            (Bitsets::new(self.data, steps.iter().copied(), self.budget)?, self.scores.of(answers));
        let mut tests = Vec::new();
        for &item in &self.tests {
            self.budget.charge(bits.cost())?;
            let mut holds = [0; 2];
            bits.count_groups(bits.all(), bits.of(item), &mut holds);
            if holds != [0; 2] && holds != answers {
                let gain = self.scores.of(holds) + self.scores.of(without(answers, holds)) - score;
                tests.push(Test { item, holds, gain });
            }
        }
        let Some(single) = tests.iter().copied().reduce(better) else { return Ok(None) };
        // No four cells score above 0, so a pair can win only if this much is left to gain.
        let needed = (3.0 * self.penalty()).max(2.0 * self.penalty() + 2.0 * single.gain.max(0.0));
        if -score > needed
            && let Some(paired) = self.best_pair(&bits, tests, answers, score + needed)?
        {
            return Ok(Some(Test { gain: needed, ..paired }));
        }
        Ok((single.gain >= -1.0).then_some(single))
    }

    /// The better test of the pair whose four cells score most, if that is above `least`. This finds an XOR.
    fn best_pair(
        &self,
        bits: &Bitsets,
        mut tests: Vec<Test>,
        answers: Answers,
        mut least: f64,
    ) -> Result<Option<Test>, Limit> {
        if tests.len() > MOST_PAIRED {
            tests.sort_by_key(|test| (2 * (test.holds[0] + test.holds[1])).abs_diff(answers[0] + answers[1]));
            tests.truncate(MOST_PAIRED);
        }
        let (slot, mut best) = (|test: &Test| self.data.slot_and_value(test.item).0, None);
        for (at, first) in tests.iter().enumerate() {
            for second in tests[at + 1..].iter().filter(|second| slot(second) != slot(first)) {
                self.budget.charge(bits.cost() + 1)?;
                let mut both = [0; 2];
                bits.count_groups(bits.of(first.item), bits.of(second.item), &mut both);
                let (one, other) = (without(first.holds, both), without(second.holds, both));
                let cells = [both, one, other, without(without(answers, first.holds), other)];
                let score: f64 = cells.map(|cell| self.scores.of(cell)).iter().sum();
                if score > least {
                    (least, best) = (score, Some(better(*first, *second)));
                }
            }
        }
        Ok(best)
    }
}

/// The first wins a tie, so the present is preferred to the next state.
fn better(first: Test, second: Test) -> Test {
    if second.gain > first.gain + 1e-9 { second } else { first }
}
