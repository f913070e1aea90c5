//! Runs the lines of a theory in order.

mod answers;
mod assuming;
mod learning;

use std::collections::BTreeMap;

use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::modal::Report;

use crate::beliefs::{Path, Source};
use crate::check::{Command, Line};
use crate::learn::{Example, Language};
use crate::limits::Halt;
use crate::machine::Machine;
use crate::program::Constant;
use crate::{Depth, Observer, Ran, Settings};

const DEFAULT_BOUND: u32 = 3;

/// Why no further line is run.
enum Stop {
    Halt(Halt),
    Error(Box<Diagnostic>),
    /// All that was asked for is done.
    Done,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error.into())
    }
}

pub struct Session<'s> {
    machine: Machine<'s>,
    settings: &'s Settings,
    observer: &'s dyn Observer,
    language: Language,
    /// The examples since the last `step`.
    examples: BTreeMap<Constant, Vec<Example>>,
    /// The text of each assumption, by its place.
    texts: BTreeMap<Span, String>,
    /// How many `learn` lines are still to come.
    lists: usize,
    report: Report,
    diagnostics: Vec<Diagnostic>,
}

impl<'s> Session<'s> {
    pub fn new(
        machine: Machine<'s>,
        settings: &'s Settings,
        observer: &'s dyn Observer,
        lists: usize,
    ) -> Self {
        let language = Language { rules: Vec::new(), labels: Vec::new(), bound: DEFAULT_BOUND };
        let report = Report { checked: (settings.depth == Depth::Check).then(Vec::new), ..Report::default() };
        let (examples, texts, diagnostics) = Default::default();
        Self { machine, settings, observer, language, examples, texts, lists, report, diagnostics }
    }

    pub fn run(mut self, lines: Vec<(Line, String)>) -> Ran {
        let (mut lines, mut span) = (lines.into_iter(), Span::NOWHERE);
        let outcome = lines.try_for_each(|(line, text)| {
            span = line.span;
            self.machine.budget.charge(10).map_err(Halt::from)?;
            self.line(line, text)
        });
        let mut halt = None;
        match outcome.and_then(|()| self.drop_examples()) {
            Ok(()) | Err(Stop::Done) => {}
            Err(Stop::Error(error)) => self.diagnostics.push(*error),
            Err(Stop::Halt(reached)) => {
                let warning = Diagnostic::warning("limit", span, format!("the run ended here: {reached}"));
                self.diagnostics.push(match reached {
                    Halt::Budget(_) => warning,
                    Halt::Frames => warning
                        .note("a definition may never end: look for one that calls itself with no way out"),
                    Halt::Moves(_) => {
                        warning.note("a definition may never end; if it is only slow, raise the effort")
                    }
                    Halt::Predicates(_) => {
                        warning.note("lower the bound, or give fewer rewrites, or raise the effort")
                    }
                    Halt::PredicateDepth => warning.note("lower the bound"),
                });
                halt = Some(reached);
            }
        }
        self.report.status = if halt.is_some() { "timeout" } else { "satisfiable" }.to_owned();
        self.report.beliefs = self.timeline();
        Ran { report: self.report, diagnostics: self.diagnostics, halt }
    }

    fn line(&mut self, Line { command, span, .. }: Line, text: String) -> Result<(), Stop> {
        match command {
            Command::Equation(constant, clause) => {
                self.texts.insert(span, text);
                self.define(constant, clause, Source::Equation, Vec::new(), None)?;
            }
            Command::Assume { is_global, claim } => {
                self.texts.insert(span, text);
                self.assume(is_global, claim, span)?;
            }
            Command::Viewpoint(modalities) => {
                let beliefs = &mut self.machine.beliefs;
                beliefs.viewpoint =
                    modalities.into_iter().fold(Path::default(), |path, it| beliefs.enter(path, it));
            }
            Command::Rewrite { rewrite, only } => self.language.rules.push((rewrite, only)),
            Command::Label(label) => self.language.labels.push(label),
            Command::Bound(bound) => self.language.bound = bound,
            Command::Example { target, individual, value } => {
                self.example(target, individual, value, span)?
            }
            Command::Learn(target) => self.learn(target, span)?,
            Command::Step => {
                self.drop_examples()?;
                self.machine.beliefs.now += 1;
                self.machine.forget();
            }
            question if self.settings.depth == Depth::Run => self.answer(question, text, span)?,
            _ => {}
        }
        Ok(())
    }
}
