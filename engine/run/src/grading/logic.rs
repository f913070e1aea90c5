//! Exercises in clingo's language: what an answer may hold, and what is learned from it.

mod testing;

use std::collections::BTreeSet;

use rulesmith_formats::{self as formats, Includes};
use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::Rule;
use rulesmith_logic::task::{BiasLimits, Task};
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Diagnostic, Signature, Sources, Span, Terms};
use rulesmith_protocol::exercise::Kind;
use rulesmith_protocol::{Command, Dialect, File, Options, Report};

use super::{Grader, Judged, Method, Problems, Theory, nothing_learned, sources};

pub const METHOD: Method = Method { theories, test: testing::test };

/// How many equally small hypotheses are tested.
const MOST_RIVALS: usize = 50;

struct NoFiles;

impl Includes for NoFiles {
    fn open(&mut self, _: &str, _: &str) -> Result<Option<(String, String)>, String> {
        Err("an answer is read with the exercise's files, and with no others".to_owned())
    }
}

impl Grader<'_> {
    /// It is never guessed, since then an answer could change what the locked files mean.
    fn dialect(&self) -> formats::Dialect {
        match self.exercise.options.dialect {
            Some(Dialect::Gringo3) => formats::Dialect::Gringo3,
            _ => formats::Dialect::Clingo5,
        }
    }

    /// Reads an answer apart from all else.
    fn read_alone(&self, files: &[File], terms: &mut Terms) -> Judged<(Task, Sources)> {
        let mut sources = sources(files)?;
        let reading = formats::read(&mut sources, &mut NoFiles, Some(self.dialect()), terms, self.budget)?;
        Problems::none(&sources, reading.diagnostics)?;
        if let Some(library) = sources.files().get(files.len()) {
            let message = format!(
                "an answer cannot include `{}`: the exercise includes all that it needs",
                library.name
            );
            return Err(Problems::new("include", message));
        }
        Ok((reading.task, sources))
    }

    /// An error for each head among `rules` that adds to what is `given`.
    fn trespasses<'r>(
        &self,
        rules: impl Iterator<Item = &'r Rule>,
        given: &Task,
        terms: &Terms,
    ) -> Vec<Diagnostic> {
        let (mut mentioned, mut defined) = (BTreeSet::<Signature>::new(), BTreeSet::<Signature>::new());
        given.each_atom(&mut |atom, _| mentioned.extend(atom.signatures()));
        let mut define = |atom: &rulesmith_logic::syntax::Atom, position| {
            defined.extend(atom.signatures().filter(|_| position == Position::Head));
        };
        given.background.each_atom(&mut define);
        given.other_rules().for_each(|rule| rule.each_atom(&mut define));
        let (own, mut errors) = (&self.exercise.defines, Vec::new());
        let locked = if own.is_empty() { &defined } else { &mentioned };
        for rule in rules {
            rule.each_atom(&mut |atom, position| {
                let heads = atom.signatures().filter(|it| position == Position::Head && locked.contains(it));
                let names = heads.map(|it| terms.show_signature(it)).filter(|name| !own.contains(name));
                errors.extend(names.map(|name| self.locked(&name, atom.span)));
            });
        }
        errors
    }
}

/// The rules of an answer that are tested. Its cases, examples, modes and `#show`s are the student's own affair.
fn rules_of(task: &Task) -> impl Iterator<Item = &Rule> {
    task.background.rules.iter().chain(&task.revisable)
}

/// Where an answer has a statement that its kind does not take.
fn strays(task: &Task, kind: Kind) -> Vec<Span> {
    let program = &task.background;
    let mut spans = Vec::from_iter(program.constants.iter().map(|it| it.span));
    spans.extend(program.externals.iter().map(|it| it.span));
    if kind.learns() {
        spans.extend(program.weak_constraints.iter().map(|it| it.span));
        spans.extend(task.revisable.iter().map(|it| it.span));
        spans.extend(task.steps.iter().map(|it| it.span));
        spans.extend(task.candidates.values().map(|it| it.span));
        spans.extend(task.window.map(|_| Span::NOWHERE));
    }
    if kind == Kind::Bias {
        spans.extend(program.rules.iter().map(|it| it.span));
        spans.extend(task.cases.iter().map(|it| it.span));
    }
    if kind == Kind::Examples {
        spans.extend(task.head_modes.iter().chain(&task.body_modes).map(|it| it.span));
        spans.extend((task.limits != BiasLimits::default()).then_some(Span::NOWHERE));
    }
    spans.sort_unstable();
    spans
}

fn theories(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let (exercise, terms) = (grader.exercise, &mut Terms::default());
    let (task, sources) = grader.read_alone(answer, terms)?;
    Problems::none(
        &sources,
        strays(&task, exercise.kind).into_iter().map(|it| grader.out_of_place(it)).collect(),
    )?;
    match exercise.kind {
        Kind::Bias => grader.count(task.head_modes.len() + task.body_modes.len(), "mode")?,
        Kind::Examples => {
            let (given, _) = testing::read_given(grader, &sources, &exercise.visible, terms)?;
            Problems::none(&sources, grader.trespasses(rules_of(&task), &given, terms))?;
            grader.count(task.examples().count(), "example")?;
        }
        Kind::Rules | Kind::Repair => {
            let texts = |task: &Task, terms: &Terms| Vec::from_iter(rules_of(task).map(|it| it.show(terms)));
            let written = texts(&task, terms);
            grader.count_rules(&written, || {
                Ok(texts(&grader.read_alone(&exercise.starter, terms)?.0, terms))
            })?;
            return Ok(Theory::written(answer));
        }
    }
    learn(grader, answer)
}

/// Examples teach a rule only if no rival is as small, so there every cheapest hypothesis is tested.
fn learn(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let exercise = grader.exercise;
    let dialect = exercise.options.dialect.or(Some(Dialect::Clingo5));
    let all = exercise.options.all || exercise.kind == Kind::Examples;
    let options = Options { dialect, all, ..exercise.options.clone() };
    let Report::Learning(learning) = grader.run(Command::Learn, exercise.around(answer), options)? else {
        return Err(nothing_learned("it did not finish", Vec::new()));
    };
    if learning.hypotheses.is_empty() {
        return Err(nothing_learned(&learning.claim, learning.diagnosis));
    }
    let theories = learning.hypotheses.into_iter().take(if all { MOST_RIVALS } else { 1 }).map(|it| Theory {
        files: vec![File { name: "<learned>".to_owned(), text: it.rules.join("\n") }],
        learned: it.rules,
    });
    Ok(theories.collect())
}
