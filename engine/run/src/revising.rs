//! `learn` with the complete learner: revises the theory, step by step if the task is a stream.

use rulesmith_learn::Stopped;
use rulesmith_learn::search::{Claim, Options, Revision, Theory, revise};
use rulesmith_logic::task::Task;
use rulesmith_logic::{Diagnostic, Terms};
use rulesmith_protocol::{
    Change, Event, Hypothesis, LearnStatus, Learner, Learning, LimitKind, LimitReached, Phase, StreamStep,
};

use crate::learning::Learned;
use crate::reporter::Reporter;
use crate::{Run, learning};

/// `old` is the theory to list changes from, if there is anything to revise.
fn hypothesis(revision: &Revision, old: Option<&Theory>, reporter: &Reporter, terms: &Terms) -> Hypothesis {
    let changes =
        old.into_iter().flat_map(|old| revision.theory.changes_from(old, terms)).map(|change| Change {
            location: change.origin.and_then(|span| reporter.places().location(span)),
            removed: change.removed,
            added: change.added,
            auxiliary: change.is_auxiliary,
        });
    Hypothesis {
        revises: old.is_some(),
        changes: changes.collect(),
        ..learning::hypothesis(&revision.found, terms)
    }
}

impl Run<'_> {
    pub(crate) fn search_for_revisions(&mut self, task: &Task, all: bool) -> Result<Learned, Stopped> {
        self.reporter.phase(Phase::Searching);
        let mut modes = task.head_modes.iter().chain(&task.body_modes);
        let bounded = modes.find(|mode| mode.at_most.is_some());
        let ignored = "only XHAIL heeds the bounds of a mode";
        self.reporter.diagnose(bounded.map(|mode| Diagnostic::warning("bound-ignored", mode.span, ignored)));

        let written = Theory::of(&task.after_steps(task.steps.len()), &mut self.terms, self.budget)?;
        let written = Some(&written).filter(|_| !task.revisable.is_empty() || !task.steps.is_empty());
        let mut theory = written.cloned().unwrap_or_default();
        let given = self.options;
        let (options, mut steps) =
            (Options { all, effort: given.effort, stop_at_cost: given.stop_at_cost }, Vec::new());
        loop {
            let step = task.steps.get(steps.len());
            let now = task.after_steps(steps.len() + usize::from(step.is_some()));
            let (learning, revisions) = self.revise(&now, &theory, written, options)?;
            let hypotheses =
                revisions.iter().map(|it| hypothesis(it, Some(&theory), self.reporter, &self.terms));
            steps.extend(step.map(|step| StreamStep {
                name: step.name.clone(),
                status: learning.status,
                hypotheses: hypotheses.collect(),
            }));
            if steps.len() == task.steps.len() || learning.status == LearnStatus::Timeout {
                let theories = revisions.into_iter().map(|revision| revision.found.hypothesis.rules);
                return Ok((Learning { steps, ..learning }, theories.collect()));
            }
            theory = revisions.into_iter().next().map_or(theory, |revision| revision.theory);
        }
    }

    fn revise(
        &mut self,
        task: &Task,
        theory: &Theory,
        written: Option<&Theory>,
        options: Options,
    ) -> Result<(Learning, Vec<Revision>), Stopped> {
        let reporter = self.reporter;
        let mut improved = |revision: &Revision, terms: &Terms| {
            reporter.host.emit(Event::Best(hypothesis(revision, written, reporter, terms)));
        };
        let revised = revise(task, theory, options, &mut self.terms, self.budget, &mut improved)
            .map_err(Stopped::Invalid)?;
        reporter.diagnose(revised.warnings);
        let cost = revised.revisions.first().map(|it| it.found.hypothesis.cost.total());
        let so_far = if cost.is_some() { "Best so far" } else { "No hypothesis yet" };
        let was_right = revised.before.as_ref().is_some_and(|it| it.fits && it.penalty.total() == 0);
        let mut diagnosis = Vec::new();
        let (status, claim) = match revised.claim {
            Claim::Smallest if was_right => (LearnStatus::Optimal, "The examples are right as they are"),
            Claim::Smallest if written.is_some() => (LearnStatus::Optimal, "Smallest revision, proved"),
            Claim::Smallest => (LearnStatus::Optimal, "Smallest possible, proved"),
            Claim::GoodEnough => (LearnStatus::Satisfiable, "Best found, not proved smallest"),
            Claim::GaveUp if cost.is_some() => (LearnStatus::Satisfiable, "Best found, not proved smallest"),
            Claim::NoneWithinBias(why) => {
                diagnosis.push(reporter.places().diagnostic(why));
                (LearnStatus::Unsatisfiable, "Nothing within the bias fits")
            }
            Claim::GaveUp => {
                let message =
                    "the search used up its effort; give `#maxbody` and `#maxrules`, or a higher `effort`";
                self.limit = Some(LimitReached { kind: LimitKind::Steps, message: message.to_owned() });
                (LearnStatus::Timeout, so_far)
            }
            Claim::Unfinished(limit) => {
                self.reach(limit);
                (LearnStatus::Timeout, so_far)
            }
        };
        let learning = Learning {
            status,
            claim: claim.to_owned(),
            learner: Learner::Search,
            hypotheses: revised
                .revisions
                .iter()
                .map(|it| hypothesis(it, written, reporter, &self.terms))
                .collect(),
            diagnosis,
            examples: revised.before.map_or(Vec::new(), |verdict| self.examples(task, &verdict)),
            ..learning::unfinished()
        };
        Ok((learning, revised.revisions))
    }
}
