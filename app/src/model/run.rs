//! One run, from its first event to its end.

use rulesmith_protocol::{
    AnswerSet, Diagnostic, Event, Hypothesis, LastResult, Learning, Outcome, Progress, Report, Solving, Venue,
};

/// How many atoms of answer sets are stored with the work.
const MOST_STORED_ATOMS: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Stage {
    #[default]
    Idle,
    Running,
    /// The person ended it. What had come by then is kept.
    Stopped,
    /// The engine could not start, or broke down.
    Failed(String),
    Done(Box<Outcome>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    pub stage: Stage,
    pub venue: Venue,
    pub diagnostics: Vec<Diagnostic>,
    pub best: Option<Hypothesis>,
    pub answer_sets: Vec<AnswerSet>,
    pub ground: Vec<String>,
}

impl Run {
    pub fn started() -> Self {
        Self { stage: Stage::Running, ..Self::default() }
    }

    /// Takes in an event. Progress is given back, as it is no part of the result.
    pub fn apply(&mut self, event: Event) -> Option<Progress> {
        match event {
            Event::Progress(progress) => return Some(progress),
            Event::Diagnostic(diagnostic) => self.diagnostics.push(diagnostic),
            Event::Best(hypothesis) => self.best = Some(hypothesis),
            Event::Ground { mut lines } => self.ground.append(&mut lines),
            Event::AnswerSet(answer) => {
                // The optimal answer sets are listed afresh, after those that led to them.
                if answer.optimal && answer.number == 1 {
                    self.answer_sets.clear();
                }
                self.answer_sets.push(answer);
            }
        }
        None
    }

    pub fn finish(&mut self, outcome: Box<Outcome>) {
        self.diagnostics.clone_from(&outcome.diagnostics);
        self.stage = Stage::Done(outcome);
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        if let Stage::Done(outcome) = &self.stage { Some(outcome) } else { None }
    }

    pub fn learning(&self) -> Option<&Learning> {
        if let Report::Learning(learning) = &self.outcome()?.report { Some(learning) } else { None }
    }

    pub fn solving(&self) -> Option<&Solving> {
        if let Report::Solving(solving) = &self.outcome()?.report { Some(solving) } else { None }
    }

    /// The run's warnings and errors, and why nothing was learned.
    pub fn problems(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().chain(self.learning().into_iter().flat_map(|learning| &learning.diagnosis))
    }

    /// What is worth storing: the outcome and its answer sets, unless they are too many.
    pub fn stored(&self, stale: bool) -> Option<LastResult> {
        let is_large =
            self.outcome().is_some_and(|it| matches!(&it.report, Report::Stochastic(it) if it.is_large()));
        if is_large { None } else { self.stored_within(MOST_STORED_ATOMS, stale) }
    }

    pub fn stored_within(&self, most_atoms: usize, stale: bool) -> Option<LastResult> {
        let outcome = self.outcome().filter(|it| !matches!(it.report, Report::Grounding { .. }))?.clone();
        let atoms: usize = self.answer_sets.iter().map(|answer| 1 + answer.atoms.len()).sum();
        (atoms <= most_atoms).then(|| LastResult {
            outcome,
            answer_sets: self.answer_sets.clone(),
            stale,
            ran_in: self.venue,
        })
    }

    pub fn restored(result: LastResult) -> Self {
        let mut run = Self { answer_sets: result.answer_sets, venue: result.ran_in, ..Self::default() };
        run.finish(Box::new(result.outcome));
        run
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_optimal_answer_sets_replace_those_that_led_to_them() {
        let answer = |number, optimal| AnswerSet { number, optimal, ..AnswerSet::default() };
        let mut run = Run::started();
        for (number, optimal) in [(1, false), (2, false), (1, true), (2, true)] {
            run.apply(Event::AnswerSet(answer(number, optimal)));
        }
        assert_eq!(run.answer_sets, [answer(1, true), answer(2, true)]);
    }
}
