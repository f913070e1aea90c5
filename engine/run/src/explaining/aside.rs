//! Runs a learner on a changed task, without its findings, messages or steps reaching the host.

use std::time::Duration;

use rulesmith_learn::Stopped;
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Limits, Monitor};
use rulesmith_protocol::Options;

use crate::learning::Learned;
use crate::reporter::Reporter;
use crate::{Host, Recorder, Run};

/// Passes on only whether the whole run is over.
struct Silence<'a> {
    host: &'a dyn Host,
    whole: &'a Budget<'a>,
}

impl Monitor for Silence<'_> {
    fn elapsed(&self) -> Duration {
        self.host.elapsed()
    }

    fn memory(&self) -> u64 {
        self.host.memory()
    }

    fn interrupted(&self) -> bool {
        self.whole.check().is_err()
    }
}

impl Run<'_> {
    pub(super) fn learn_aside(
        &mut self,
        task: &Task,
        options: &Options,
        steps: Option<u64>,
    ) -> Result<Learned, Stopped> {
        let (host, silence) = (Recorder::default(), Silence { host: self.reporter.host, whole: self.budget });
        let bytes =
            options.memory_limit.filter(|&it| it > 0).map(|megabytes| megabytes.saturating_mul(1 << 20));
        let (reporter, budget) =
            (&Reporter::new(&host), &Budget::new(&silence, Limits { steps, time: None, bytes }));
        let terms = std::mem::take(&mut self.terms);
        let mut aside = Run { options, reporter, budget, terms, dialect: self.dialect, limit: None };
        let learned = aside.hypotheses(task, false);
        self.terms = aside.terms;
        self.budget.charge(budget.steps())?;
        self.budget.check()?;
        learned
    }
}
