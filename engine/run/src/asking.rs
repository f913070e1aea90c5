//! `ask`: the candidates, and the questions that separate them.

use rulesmith_learn::questions::questions;
use rulesmith_learn::{Found, Stopped, judge};
use rulesmith_logic::Diagnostic;
use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::{Hypothesis, Task};
use rulesmith_protocol::{Asking, Question, Report};

use crate::{Run, learning};

impl Run<'_> {
    pub(crate) fn ask_about(&mut self, task: &Task) -> Result<Report, Stopped> {
        let (mut asking, mut theories) = (Asking::default(), Vec::new());
        if task.candidates.is_empty() {
            let learning;
            (learning, theories) = self.hypotheses(task, true)?;
            (asking.candidates, asking.diagnosis) = (learning.hypotheses, learning.diagnosis);
        }
        let last = task.after_steps(task.steps.len());
        for (number, candidate) in &task.candidates {
            let verdict = judge(&last, &candidate.rules, &mut self.terms, self.budget)?;
            if verdict.fits {
                let hypothesis =
                    Hypothesis { rules: candidate.rules.clone(), cost: task.size_of(&candidate.rules) };
                asking.candidates.push(learning::hypothesis(&Found { hypothesis, verdict }, &self.terms));
                theories.push(candidate.rules.clone());
            } else {
                let message = format!("candidate {number} does not fit the examples, so it is left out");
                self.reporter.diagnose([Diagnostic::warning("candidate-rejected", candidate.span, message)]);
            }
        }
        asking.questions = self.questions(task, &theories, usize::MAX)?;
        Ok(Report::Asking(asking))
    }

    /// The `most` best questions. There are none if a limit comes first.
    pub(crate) fn questions(
        &mut self,
        task: &Task,
        theories: &[Vec<Rule>],
        most: usize,
    ) -> Result<Vec<Question>, Stopped> {
        if theories.len() < 2 {
            return Ok(Vec::new());
        }
        let last = task.after_steps(task.steps.len());
        let found = match questions(&last, theories, &mut self.terms, self.budget) {
            Err(Stopped::Limit(limit, _)) => {
                self.reach(limit);
                Vec::new()
            }
            outcome => outcome?,
        };
        let step = task.steps.last().map(|step| step.name.clone());
        let worded = found.into_iter().take(most).map(|question| {
            let case = last.cases.get(question.case).and_then(|case| case.name.clone());
            Ok(Question {
                literal: self.terms.show_within(question.atom, self.budget)?,
                score: question.score() as u64,
                rejects_if_true: question.rejects_if_true,
                rejects_if_false: question.rejects_if_false,
                step: step.clone().filter(|_| case.is_none()),
                case,
            })
        });
        worded.collect()
    }
}
