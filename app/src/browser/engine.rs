//! Runs the engine in two workers: one for jobs, and one that follows the typing.

use leptos::prelude::*;
use rulesmith_protocol::{
    Command, Diagnostic, Event, Fix, Options, Outcome, Progress, Related, Report, Request, SIZE_LIMIT,
    Severity, WorkerReply,
};

use super::offloading::allowance;
use super::worker::Worker;
use super::{Bench, Job, Pane, Storage, json, restart, server};
use crate::model::history;
use crate::model::offload::Allowance;
use crate::model::run::{Run, Stage};

/// How many answer sets, and how many lines of a ground program, the page asks for.
const MOST_ANSWER_SETS: u64 = 1000;
const MOST_LINES: u64 = 5000;
const ANALYSIS_SECONDS: f64 = 20.0;
/// The problems whose other places only explain, and have nothing wrong with them.
const INNOCENT_PLACES: [&str; 2] = ["syntax", "wrong-arity"];

impl Bench {
    pub(super) fn request(self, command: Command) -> Request {
        let options = Options { memory_limit: Some(allowance().megabytes), ..self.options.get_untracked() };
        Request { command, files: self.files(), options }
    }

    pub fn begin(self, job: Job) {
        if self.tabs.read_untracked().is_empty() {
            return;
        }
        self.stop();
        self.run.set(Run::started());
        self.job.set(job);
        self.progress.set(Progress::default());
        self.rival.set(0);
        if job == Job::Main {
            self.pane.set(Pane::Result);
        }
        let is_analysed = self.machinery.with_value(|it| it.analysed == Some(it.revision));
        if job == Job::Main && !is_analysed {
            self.machinery.write_value().awaits_analysis = true;
            self.analyse();
        } else {
            self.launch(job);
        }
    }

    fn launch(self, job: Job) {
        self.stale.set(false);
        let mut request = self.request(match job {
            Job::Main => self.command.get_untracked(),
            Job::Check => Command::Check,
            Job::Solve | Job::Ground => Command::Solve,
        });
        request.options.text = job == Job::Ground;
        request.options.print_limit = Some(if job == Job::Ground { MOST_LINES } else { MOST_ANSWER_SETS });
        if request.files.iter().map(|file| file.text.len()).sum::<usize>() > SIZE_LIMIT {
            return self.on_reply(WorkerReply::Failed(format!(
                "the files pass the limit of {} MB",
                SIZE_LIMIT >> 20
            )));
        }
        if self.begin_offload(&request) {
            return;
        }
        let mut machinery = self.machinery.write_value();
        machinery
            .runner
            .get_or_insert_with(|| Worker::new(move |reply| self.on_local_reply(reply)))
            .run(&request);
    }

    /// A busy worker hears nothing, so it is ended. The next run gets a new one.
    pub fn stop(self) {
        self.forget_job().inspect(|id| server::cancel(id));
        if self.run.read_untracked().stage == Stage::Running {
            self.machinery.update_value(|it| (it.runner, it.awaits_analysis) = (None, false));
            self.run.write().stage = Stage::Stopped;
        }
    }

    fn on_local_reply(self, reply: WorkerReply) {
        let has_ended = !matches!(reply, WorkerReply::Events(_));
        let exhausted = match &reply {
            WorkerReply::Outcome(outcome) => allowance().exhausted_by(outcome),
            WorkerReply::Failed(why) => Allowance::exhausted_by_failure(why),
            _ => None,
        };
        self.on_reply(reply);
        match exhausted {
            Some(why) => self.outgrow(why),
            // It was done here after all.
            None if has_ended => drop(self.leave_job()),
            None => allowance()
                .passed_by(self.progress.get_untracked())
                .into_iter()
                .for_each(|why| self.outgrow(why)),
        }
    }

    pub(super) fn on_reply(self, reply: WorkerReply) {
        match reply {
            WorkerReply::Events(events) => self.run.maybe_update(|run| {
                let changes_result = events.iter().any(|event| !matches!(event, Event::Progress(_)));
                events.into_iter().filter_map(|event| run.apply(event)).for_each(|it| self.progress.set(it));
                changes_result
            }),
            WorkerReply::Outcome(outcome) => self.on_outcome(outcome),
            WorkerReply::Failed(why) => {
                self.machinery.write_value().runner = None;
                self.run.write().stage = Stage::Failed(why);
                self.pane.set(Pane::Result);
            }
            WorkerReply::Decoded(_) => {}
        }
    }

    fn on_outcome(self, outcome: Box<Outcome>) {
        // A worker never gives memory back, so one that may have used much is let go.
        if outcome.seconds > 1.0 {
            self.machinery.write_value().runner = None;
        }
        if outcome.report == Report::Invalid {
            self.pane.set(Pane::Result);
        }
        self.run.write().finish(outcome);
        self.run.with_untracked(history::ran).into_iter().for_each(|act| self.record(act));
        self.compare_with_link();
        if !self.stale.get_untracked() {
            self.set_problems(self.run.with_untracked(|run| run.problems().cloned().collect()));
        }
        if self.storage.get_untracked() != Storage::Untouched {
            self.save_soon();
        }
    }

    pub(super) fn analyse_soon(self) {
        restart(&mut self.machinery.write_value().analysis_timer, 250, move || self.analyse());
    }

    /// Analyses the text, unless that is done or under way. An analysis of older text starts the next as it ends.
    pub(super) fn analyse(self) {
        if self.machinery.with_value(|it| it.analysing.is_some() || it.analysed == Some(it.revision)) {
            return;
        }
        let mut request = self.request(Command::Analyse);
        request.options.time_limit = Some(ANALYSIS_SECONDS);
        let mut machinery = self.machinery.write_value();
        machinery.analysing = Some(machinery.revision);
        machinery
            .analyst
            .get_or_insert_with(|| Worker::new(move |reply| self.on_analysis(reply)))
            .run(&request);
    }

    fn on_analysis(self, reply: WorkerReply) {
        let outcome = match reply {
            WorkerReply::Events(_) | WorkerReply::Decoded(_) => return,
            WorkerReply::Outcome(outcome) => Some(outcome),
            WorkerReply::Failed(_) => None,
        };
        let mut machinery = self.machinery.write_value();
        machinery.analysed = machinery.analysing.take();
        machinery.analyst.take_if(|_| outcome.as_ref().is_none_or(|it| it.seconds > 1.0));
        let is_current = machinery.analysed == Some(machinery.revision);
        let launches = is_current && std::mem::take(&mut machinery.awaits_analysis);
        drop(machinery);
        if !is_current {
            return self.analyse();
        }
        if let Some(Outcome { report: Report::Analysis(analysis), diagnostics, limit, .. }) =
            outcome.map(|it| *it)
        {
            // While the only example is being retyped, the button should not change its mind.
            if let Some(command) = analysis.command {
                self.command.set(command);
            } else if analysis.examples + analysis.modes > 0 {
                self.command.set(Command::Learn);
            } else if limit.is_none() && diagnostics.iter().all(|it| it.severity != Severity::Error) {
                self.command.set(Command::Solve);
            }
            self.subject.maybe_update(|it| std::mem::replace(it, analysis.subject) != analysis.subject);
            self.analysis.set(Some(analysis));
            if self.stale.get_untracked() || self.run.read_untracked().outcome().is_none() || launches {
                self.set_problems(diagnostics);
            }
        }
        if launches {
            self.launch(Job::Main);
        }
    }

    pub(super) fn set_problems(self, problems: Vec<Diagnostic>) {
        // The other places that take part in a problem are marked as it is.
        let related = |problem: &Diagnostic| {
            let bare = Diagnostic { related: Vec::new(), fix: None, ..problem.clone() };
            let mark = |it: &Related| Diagnostic {
                location: Some(it.location.clone()),
                label: Some(it.label.clone()),
                ..bare.clone()
            };
            Vec::from_iter(problem.related.iter().map(mark))
        };
        let others = Vec::from_iter(
            problems.iter().filter(|it| !INNOCENT_PLACES.contains(&&it.code[..])).flat_map(related),
        );
        for tab in self.tabs.get_untracked() {
            let is_here =
                |it: &&Diagnostic| it.location.as_ref().is_some_and(|location| location.file == tab.name);
            self.editor()
                .mark(tab.id, &json(&problems.iter().chain(&others).filter(is_here).collect::<Vec<_>>()));
        }
        self.problems.set(problems);
    }

    /// Makes a fix's edit, unless the text has changed since the fix was worked out.
    pub fn apply(self, fix: &Fix) {
        let is_current = self.machinery.with_value(|it| it.analysed == Some(it.revision))
            && self.problems.read_untracked().iter().any(|problem| problem.fix.as_ref() == Some(fix));
        if let Some(refusal) = self.lock_among([&fix.location.file].into_iter()) {
            return self.say(refusal);
        }
        if let Some(id) = self.file_named(&fix.location.file).filter(|_| is_current) {
            self.show_file(id);
            self.editor().replace(id, &json(&fix.location), &fix.replacement);
            self.editor().focus();
        }
    }
}
