//! What keeps a program from having an answer set, or a task from having a hypothesis.

use rulesmith_explain::conflict::{conflict, free_heads};
use rulesmith_explain::{Setting, within};
use rulesmith_learn::Stopped;
use rulesmith_learn::conclusions::verdict;
use rulesmith_logic::syntax::{Literal, Rule, Sign};
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Diagnostic, Span};
use rulesmith_protocol::explaining::{Conflict, Report};
use rulesmith_protocol::{self as protocol, Phase, Severity};

use super::quote;
use crate::Run;
use crate::inspecting::can_learn;

/// For a conflict that nobody has asked for: about a second.
const STEPS_FOR_A_CONFLICT: u64 = 30_000_000;
const MOST_MARKED: usize = 20;
const CODE: &str = "inconsistent-background";

impl Run<'_> {
    /// That of the first case that has no answer set. The task has no steps.
    fn first_conflict(
        &mut self,
        task: &Task,
        theory: &[Rule],
        granted: &[Rule],
        budget: &Budget,
    ) -> Result<Option<Conflict>, Stopped> {
        let places = self.reporter.places();
        for case in task.cases_apart().map(<[_]>::first) {
            let setting = Setting::new(&task.background, case, theory);
            if let Some(found) =
                conflict(&setting, granted, &|span| quote(places, span), &mut self.terms, budget)?
            {
                return Ok(Some(Conflict { case: case.and_then(|it| it.name.clone()), ..found }));
            }
        }
        Ok(None)
    }

    /// The same, unless that is much work. A limit that ends the run meanwhile takes nothing from its result.
    fn quick_conflict(&mut self, task: &Task, theory: &[Rule], granted: &[Rule]) -> Option<Conflict> {
        let found = within(self.allowance(STEPS_FOR_A_CONFLICT), self.budget, |budget| {
            self.first_conflict(task, theory, granted, budget)
        });
        found.ok()??.filter(|it| it.statements.iter().any(|statement| statement.location.is_some()))
    }

    /// For `check`, of a theory that has no answer set.
    pub(crate) fn warn_of_conflict(&mut self, task: &Task, theory: &[Rule]) {
        let message = "the theory has no answer set";
        match self.quick_conflict(task, theory, &[]) {
            Some(found) => self.reporter.tell(marked(&found, Severity::Warning, message)),
            None => self.reporter.diagnose([Diagnostic::warning(CODE, Span::NOWHERE, message)]),
        }
    }

    /// Gives a learner's reason its places, if it is that the background has no answer set. Says whether it is.
    pub(super) fn locate_inconsistency(&mut self, task: &Task, why: &mut protocol::Diagnostic) -> bool {
        if why.code == CODE
            && let Some(found) = self.quick_conflict(task, &[], &free_heads(task))
        {
            *why = marked(&found, Severity::Error, &why.message);
        }
        why.code == CODE
    }

    /// `explain` with nothing to ask about: the first thing that is amiss.
    pub(super) fn what_conflicts(
        &mut self,
        whole: &Task,
        given: Option<Vec<Rule>>,
    ) -> Result<Report, Stopped> {
        self.warn_if_empty(whole);
        let (task, is_as_written) = (whole.after_steps(whole.steps.len()), given.is_none());
        let theory = given.unwrap_or_else(|| task.revisable.clone());
        self.reporter.phase(Phase::Solving);
        // A joint case may be meant to have no answer set.
        if task.space.is_none()
            && let Some(found) = self.first_conflict(&task, &theory, &[], self.budget)?
        {
            return Ok(Report::Conflict(found));
        }
        if task.examples().next().is_none() {
            return Ok(Report::NoConflict("The program has an answer set.".to_owned()));
        }
        if is_as_written && !self.options.as_written && can_learn(whole) {
            let mut learning = self.hypotheses(whole, false)?.learning;
            if !learning.hypotheses.is_empty() {
                self.limit = None;
                return Ok(Report::NoConflict("A hypothesis fits the examples.".to_owned()));
            }
            self.explain_failure(whole, &mut learning);
            return Ok(Report::Diagnosis(learning.diagnosis));
        }
        let covered = verdict(&task, &theory, &mut self.terms, self.budget)?.covered;
        let all = task.cases.iter().flat_map(|case| std::iter::repeat(case).zip(&case.examples));
        match all.zip(covered).filter(|it| !it.1).min_by_key(|((_, example), _)| example.penalty.is_some()) {
            Some(((case, example), _)) => {
                let own = vec![Literal::new(Sign::Plain, example.atom.clone())];
                self.why_in(
                    &task,
                    Some(case),
                    &theory,
                    &case.joint.as_ref().map_or(own, |it| it.literals().collect()),
                )
            }
            None => Ok(Report::NoConflict("The theory gets every example right.".to_owned())),
        }
    }
}

fn marked(conflict: &Conflict, severity: Severity, message: &str) -> protocol::Diagnostic {
    let place = conflict.case.as_ref().map_or(String::new(), |case| format!(" in case `{case}`"));
    let mut diagnostic = conflict.diagnostic(severity, CODE, format!("{message}{place}"), MOST_MARKED);
    diagnostic.notes.insert(
        0,
        if diagnostic.related.is_empty() {
            "change or remove this statement"
        } else {
            "these statements conflict: change or remove one"
        }
        .to_owned(),
    );
    diagnostic
}
