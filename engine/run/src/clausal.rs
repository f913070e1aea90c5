//! Popper's and Aleph's files: to a task, and its hypothesis into words.

mod files;
mod popper;
mod shortcuts;

use rulesmith_formats::prolog::{Reader, Section};
use rulesmith_learn::Stopped;
use rulesmith_learn::clauses::{self, Claim, Found};
use rulesmith_logic::task::Task;
use rulesmith_logic::task::clausal::{Clausal, Clause};
use rulesmith_logic::{Diagnostic, Severity, Span, Terms};
use rulesmith_protocol::explaining::{ATOM_FILE, with_full_stop};
use rulesmith_protocol::{
    Analysis, Checking, Command, Event, ExampleVerdict, File, GOAL_FILE, Hypothesis, LearnStatus, Learner,
    Learning, Level, LimitKind, LimitReached, Phase, Report,
};

use crate::inspecting::refusal;
use crate::reading::Given;
use crate::{Run, learning};
pub use files::claims;

/// A result lists at most this many examples of each sign. Its cost counts them all.
const MOST_LISTED: usize = 5000;

fn listed(task: &Clausal) -> Vec<usize> {
    let mut counts = [0; 2];
    let has_room = |&place: &usize| {
        let count = &mut counts[usize::from(task.examples[place].positive)];
        *count += 1;
        *count <= MOST_LISTED
    };
    (0..task.examples.len()).filter(has_room).collect()
}

fn hypothesis(found: &Found, task: &Clausal, listed: &[usize], terms: &Terms) -> Hypothesis {
    Hypothesis {
        cost: found.cost,
        rules: found.clauses.iter().map(|clause| task.words.show_clause(clause, terms)).collect(),
        levels: (found.cost > 0).then_some(Level { priority: 1, cost: found.cost }).into_iter().collect(),
        covered: listed.iter().map(|&place| found.right[place]).collect(),
        ..Hypothesis::default()
    }
}

impl Run<'_> {
    /// A command that works on the clauses themselves.
    pub(crate) fn clausal(&mut self, command: Command, files: Vec<File>) -> Result<Report, Stopped> {
        if ![Command::Analyse, Command::Learn, Command::Check].contains(&command) {
            let what = if command == Command::Space {
                "the space of rules cannot be listed for"
            } else {
                "this command does not work on"
            };
            let note = "`learn`, `check`, `query` and `explain --atom` work on such a task";
            return Err(refusal("unsupported", format!("{what} a task of Popper or Aleph"), note));
        }
        let (task, is_whole) = self.read_clausal(files)?;
        match command {
            Command::Analyse => Ok(Report::Analysis(Analysis {
                rules: task.clauses.iter().filter(|it| it.span != Span::NOWHERE).count() as u64,
                modes: (task.heads.len() + task.conditions.len()) as u64,
                examples: task.examples.len() as u64,
                command: Some(Command::Learn),
                ..Analysis::default()
            })),
            _ if !is_whole => Ok(Report::Invalid),
            Command::Learn => Ok(Report::Learning(self.learn_clauses(&task)?.0.into())),
            _ => {
                let fits = task.penalty.is_some() || task.examples.iter().all(|it| !it.positive);
                Ok(Report::Checking(Checking {
                    fits: Some(fits),
                    examples: self.unlearned(&task, &listed(&task)),
                }))
            }
        }
    }

    /// The task as an answer set program, with the theory that is given or else learned: what is explained.
    pub(crate) fn read_groundable(&mut self, files: Vec<File>) -> Result<(Task, Given, bool), Stopped> {
        let (task, is_whole) = self.read_clausal(files)?;
        if !is_whole {
            return Ok((Task::default(), Given::default(), false));
        }
        let theory = match &self.options.theory {
            Some(rules) => self.given_clauses("<theory>", &rules.join("\n"))?,
            None if self.options.as_written || self.options.assist.is_some() => Vec::new(),
            None => self.learn_clauses(&task)?.1,
        };
        self.limit = None;
        let (plain, theory) = clauses::groundable(&task, &theory, &mut self.terms, self.budget)?;
        let mut given = Given { goal: None, theory: Some(theory) };
        let asked = [(GOAL_FILE, &self.options.goal), (ATOM_FILE, &self.options.explaining.atom)];
        if let Some((name, text)) = asked.into_iter().find_map(|(name, text)| Some((name, text.as_ref()?))) {
            let clauses = self.given_clauses(name, &with_full_stop(text))?;
            let goals = Vec::from_iter(clauses.iter().flat_map(|it| {
                task.words.members(it.head, &self.terms).into_iter().zip(std::iter::repeat(it.span))
            }));
            given.goal = Some(
                goals
                    .into_iter()
                    .map(|(goal, span)| clauses::literal(goal, span, task.words, &mut self.terms))
                    .collect(),
            );
        }
        Ok((plain, given, true))
    }

    fn given_clauses(&mut self, name: &str, text: &str) -> Result<Vec<Clause>, Stopped> {
        let source = self.reporter.places().add(name, text).ok_or_else(crate::reading::too_large)?;
        let mut reader = Reader::new(&mut self.terms);
        reader.read(
            &source,
            if name == "<theory>" { Section::Background } else { Section::Goals },
            &mut self.terms,
            self.budget,
        )?;
        match reader.found.diagnostics.iter().any(Diagnostic::is_error) {
            true => Err(Stopped::Invalid(reader.found.diagnostics)),
            false => Ok(reader.found.clauses),
        }
    }

    /// How the examples stand with no rules.
    fn unlearned(&self, task: &Clausal, listed: &[usize]) -> Vec<ExampleVerdict> {
        if listed.len() < task.examples.len() {
            let message = format!(
                "all {} examples count, but only the first {MOST_LISTED} of each sign are listed",
                task.examples.len()
            );
            self.reporter.diagnose([Diagnostic::new(
                Severity::Note,
                "examples-cut-short",
                Span::NOWHERE,
                message,
            )]);
        }
        let is_strict = task.bias.noise.is_some_and(|noise| noise.most == 0);
        let verdict = |&place: &usize| {
            let example = task.examples[place];
            ExampleVerdict {
                atom: task.words.show(example.atom, &self.terms),
                positive: example.positive,
                penalty: task
                    .penalty
                    .filter(|_| example.positive || !is_strict)
                    .map(|cost| Level { priority: 1, cost }),
                case: None,
                location: self.reporter.places().location(example.span),
                covered: !example.positive,
            }
        };
        listed.iter().map(verdict).collect()
    }

    fn learn_clauses(&mut self, task: &Clausal) -> Result<(Learning, Vec<Clause>), Stopped> {
        let (given, reporter, listed) = (self.options, self.reporter, listed(task));
        if let Some(learner) =
            given.learner.or(given.encoding.map(|_| Learner::Aspal)).filter(|&it| it != Learner::Search)
        {
            return Err(refusal(
                "unsupported",
                format!("the learner `{}` cannot read this task", learner.name()),
                "tasks of Popper and Aleph are for `search`",
            ));
        } else if given.explaining.validates() {
            return Err(refusal(
                "unsupported",
                "`folds` and `holdout` do not work on a task of Popper or Aleph".to_owned(),
                "leave them out",
            ));
        } else if task.examples.is_empty() {
            let note = "Popper's are `pos(…).` and `neg(…).` in `exs.pl`; Aleph's are facts in the `.f` and `.n` files";
            return Err(refusal("no-examples", "there are no examples to learn from".to_owned(), note));
        }
        let only_one =
            "one of the smallest hypotheses is given, since the search skips rules that others can replace";
        reporter.diagnose(
            given.all.then(|| Diagnostic::new(Severity::Note, "one-hypothesis", Span::NOWHERE, only_one)),
        );
        reporter.phase(Phase::Searching);
        let options = clauses::Options {
            effort: given.effort,
            stop_at_cost: given.stop_at_cost,
            threads: given.threads,
        };
        let mut improved = |found: &Found, terms: &Terms| {
            reporter.host.emit(Event::Best(hypothesis(found, task, &listed, terms)))
        };
        let learned = clauses::learn(task, options, &mut self.terms, self.budget, &mut improved);
        reporter.diagnose(learned.warnings);
        let mut diagnosis = Vec::new();
        let (status, claim) = match (learned.claim, &learned.best) {
            (Claim::Smallest, _) => (LearnStatus::Optimal, "Smallest possible, proved"),
            (Claim::Unproved, Some(_)) => (LearnStatus::Satisfiable, "Best found, not proved smallest"),
            (Claim::Unproved, None) => {
                let message = "the search found no hypothesis that fits every example; try a higher `effort`, a tighter bias, or `noisy`";
                self.limit = Some(LimitReached { kind: LimitKind::Steps, message: message.to_owned() });
                (LearnStatus::Timeout, "No hypothesis yet")
            }
            (Claim::NoneWithinBias(causes), _) => {
                diagnosis.extend(causes.into_iter().map(|it| reporter.places().diagnostic(it)));
                (LearnStatus::Unsatisfiable, "Nothing within the bias fits")
            }
            (Claim::Unfinished(limit), best) => {
                self.reach(limit);
                (LearnStatus::Timeout, if best.is_some() { "Best so far" } else { "No hypothesis yet" })
            }
        };
        let learning = Learning {
            status,
            claim: claim.to_owned(),
            learner: Learner::Search,
            hypotheses: learned
                .best
                .iter()
                .map(|found| hypothesis(found, task, &listed, &self.terms))
                .collect(),
            diagnosis,
            examples: self.unlearned(task, &listed),
            ..learning::unfinished()
        };
        Ok((learning, learned.best.map_or(Vec::new(), |found| found.clauses)))
    }
}
