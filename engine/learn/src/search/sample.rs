//! The examples that a stage is ground for. A revision that fits them all fits these, so they give a lower bound.

use std::ops::Range;

use rulesmith_logic::task::{Case, Task};

use crate::asked::Asked;

/// How many parts are taken at first, and at the least each time after.
const FIRST_PARTS: usize = 24;

pub(super) struct Sample<'t> {
    task: &'t Task,
    /// The examples that are ground together, by their places among all: one alone if only examples look at its
    /// predicate, and otherwise all the rest of its case.
    parts: Vec<Vec<usize>>,
    /// For each example.
    is_taken: Vec<bool>,
}

/// Each case, with the places of its examples among all.
fn placed(task: &Task) -> impl Iterator<Item = (&Case, Range<usize>)> {
    task.cases.iter().scan(0, |next, case| {
        *next += case.examples.len();
        Some((case, *next - case.examples.len()..*next))
    })
}

impl<'t> Sample<'t> {
    /// `covered` says which examples are right before any edit.
    pub fn new(task: &'t Task, asked: &Asked, covered: &[bool]) -> Self {
        let mut parts = Vec::new();
        for (case, places) in placed(task) {
            let (alone, together): (Vec<usize>, _) =
                places.clone().partition(|it| asked.has(&case.examples[it - places.start].atom));
            parts.extend(
                alone.into_iter().map(|place| vec![place]).chain([together]).filter(|it| !it.is_empty()),
            );
        }
        let mut sample = Self { task, parts, is_taken: vec![false; covered.len()] };
        sample.take(FIRST_PARTS, |place| !covered[place]);
        sample.take(FIRST_PARTS, |_| true);
        sample
    }

    /// Takes at most `most` more parts that have such an example, evenly spread. Gives whether there was one.
    fn take(&mut self, most: usize, is_wanted: impl Fn(usize) -> bool) -> bool {
        let is_new =
            |part: &&Vec<usize>| !self.is_taken[part[0]] && part.iter().any(|&place| is_wanted(place));
        let wanted: Vec<&Vec<usize>> = self.parts.iter().filter(is_new).collect();
        let chosen = wanted.iter().step_by(wanted.len().div_ceil(most).max(1));
        chosen.copied().flatten().for_each(|&place| self.is_taken[place] = true);
        !wanted.is_empty()
    }

    /// Takes in examples that a revision gets wrong, or failing that, any. Gives `false` if it had them all.
    pub fn extend(&mut self, covered: &[bool]) -> bool {
        let most =
            self.parts.iter().filter(|part| self.is_taken[part[0]]).count().div_ceil(2).max(FIRST_PARTS);
        self.take(most, |place| !covered[place]) || self.take(most, |_| true)
    }

    /// A case without examples must still have an answer set, so it is always there.
    pub fn cases(&self) -> Vec<Case> {
        let sampled = |(case, places): (&Case, Range<usize>)| {
            let taken = case.examples.iter().zip(&self.is_taken[places]).filter(|(_, is_taken)| **is_taken);
            let examples = Vec::from_iter(taken.map(|(example, _)| example.clone()));
            (!examples.is_empty() || case.examples.is_empty()).then(|| Case {
                joint: None,
                name: case.name.clone(),
                context: case.context.clone(),
                examples,
                span: case.span,
            })
        };
        placed(self.task).filter_map(sampled).collect()
    }
}
