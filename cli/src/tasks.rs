//! `rulesmith learn` and `rulesmith check`.

use std::io::{self, Write};
use std::path::PathBuf;

use rulesmith_protocol::{
    Change, Checking, Command, Conclusion, Conclusions, Dialect, ExampleVerdict, GOAL_FILE, Hypothesis,
    KernelLiteral, Learning, Options, Outcome, Report, Request, Round, counted,
};

use crate::arguments::{Check, Learn};
use crate::ask::{print_generation, print_question};
use crate::files::Files;
use crate::terminal::{self, Out};
use crate::write_back::write_back;
use crate::{BAD_INPUT, explain, inspect, messages, modal, ontology, stochastic};

/// In text. JSON has more.
const MOST_CONCLUSIONS: usize = 5;

pub fn learn(arguments: &Learn, out: &mut Out) -> io::Result<u8> {
    if let Some(status) = stochastic::learn(arguments, out) {
        return status;
    }
    let Learn { paths, common, steps, write, .. } = arguments;
    run(
        Command::Learn,
        paths,
        arguments.options(),
        Wishes { json: common.json, steps: *steps, write: *write },
        out,
    )
}

pub fn check(arguments: &Check, out: &mut Out) -> io::Result<u8> {
    let wishes = Wishes { json: arguments.common.json, ..Wishes::default() };
    run(Command::Check, &arguments.paths, arguments.common.options(), wishes, out)
}

/// What to do with the outcome.
#[derive(Default)]
pub struct Wishes {
    pub json: bool,
    pub steps: bool,
    pub write: bool,
}

pub fn run(
    command: Command,
    paths: &[PathBuf],
    options: Options,
    wishes: Wishes,
    out: &mut Out,
) -> io::Result<u8> {
    let mut known = Files::default();
    let Ok(files) = known.read_all(paths).map_err(messages::complain) else { return Ok(BAD_INPUT) };
    known.texts.extend(options.goal.clone().map(|goal| (GOAL_FILE.to_owned(), goal)));
    known.texts.extend(options.explaining.texts().map(|it| (it.name, it.text)));
    known.texts.extend(options.ontology.texts().map(|it| (it.name, it.text)));
    let request = Request { command, files, options };
    crate::unused::warn(&request, &wishes);
    let outcome = terminal::run(request, &mut known, true, &mut (), out);
    conclude(&outcome, &known, wishes, out)
}

/// Prints an outcome, and gives the exit status.
pub fn conclude(outcome: &Outcome, known: &Files, wishes: Wishes, out: &mut Out) -> io::Result<u8> {
    let Wishes { json, steps, write } = wishes;
    (steps && !json).then(|| crate::trail::print(outcome, out)).transpose()?;
    match &outcome.report {
        _ if json => {
            serde_json::to_writer_pretty(&mut *out, outcome)?;
            writeln!(out)?;
        }
        Report::Learning(learning) => print_learning(learning, outcome, steps, out)?,
        Report::Query(query) => inspect::print_query(query, out)?,
        Report::Timeline { timelines } => {
            timelines.iter().try_for_each(|it| inspect::print_timeline(it, out))?
        }
        Report::Encodings { encodings } => {
            encodings.iter().try_for_each(|it| inspect::print_top_theory(it, steps, true, out))?
        }
        Report::Checking(checking) => print_checking(checking, out)?,
        Report::Explaining(report) => explain::print(report, known, out)?,
        Report::Ontology(report) => ontology::print(report, outcome, out)?,
        Report::Stochastic(report) => stochastic::print(report, outcome, out)?,
        Report::Modal(report) => modal::print(report, outcome, out)?,
        _ => {}
    }
    out.flush()?;
    if let Report::Learning(learning) = &outcome.report {
        let earlier = learning.steps.iter().rev().skip(1).rev().flat_map(|step| &step.diagnosis);
        earlier.chain(&learning.diagnosis).for_each(|diagnostic| messages::print(diagnostic, &known.texts));
        if let Some(first) = learning.hypotheses.first().filter(|_| write) {
            // Rules that revise nothing are added as plain background.
            let learned =
                Change { location: None, removed: Vec::new(), added: first.rules.clone(), auxiliary: true };
            let changes = if first.revises { &first.changes[..] } else { std::slice::from_ref(&learned) };
            let Ok(names) = write_back(&known.texts, changes).map_err(messages::complain) else {
                return Ok(BAD_INPUT);
            };
            let report = match names.join(", ") {
                none if none.is_empty() => "No rule changes, so no file does".to_owned(),
                names if learning.steps.is_empty() => format!("Wrote {names}"),
                names => format!(
                    "Wrote {names}. The stream now starts from its last theory, so its earlier steps would revise that"
                ),
            };
            writeln!(io::stderr(), "{report}.")?;
        }
    }
    outcome.limit.iter().for_each(|limit| messages::complain(&limit.message));
    Ok(match &outcome.report {
        Report::Learning(learning) => learning.hypotheses.is_empty().into(),
        Report::Checking(checking) => (checking.fits != Some(true)).into(),
        Report::Ontology(report) => ontology::exit_status(report),
        Report::Stochastic(report) => stochastic::exit_status(report),
        Report::Modal(report) => modal::exit_status(report),
        Report::Query(query) => (query.count == 0).into(),
        Report::Timeline { .. } | Report::Encodings { .. } | Report::Explaining(_) => 0,
        Report::Unfinished | Report::Solving(_) => 1,
        _ => BAD_INPUT,
    })
}

pub fn describe(example: &ExampleVerdict) -> String {
    let case = example.case.as_ref().map_or(String::new(), |name| format!(" in case {name}"));
    format!("{}{}{case}", if example.positive { "" } else { "not " }, example.atom)
}

/// Everything but the rules is a comment, so that the output is a program.
fn print_learning(learning: &Learning, outcome: &Outcome, steps: bool, out: &mut Out) -> io::Result<()> {
    for (number, round) in (1..).zip(&learning.rounds).filter(|_| steps) {
        print_round(number, round, out)?;
    }
    learning.top_theory.iter().try_for_each(|it| inspect::print_top_theory(it, steps, false, out))?;
    learning.generation.iter().filter(|_| steps).try_for_each(|it| print_generation(it, out))?;
    let dialect = if outcome.dialect == Dialect::Gringo3 { ", read as gringo 3" } else { "" };
    for step in &learning.steps {
        let first = step.hypotheses.first();
        writeln!(
            out,
            "% Step {}: {}",
            step.name,
            first.map_or("no revision".to_owned(), |it| format!("cost {}", it.cost))
        )?;
        first.map_or(Ok(()), |hypothesis| print_changes(&hypothesis.changes, out))?;
    }
    writeln!(out, "% {} ({}{dialect}, {:.3} s)", learning.claim, learning.learner.name(), outcome.seconds)?;
    for (number, hypothesis) in (1..).zip(&learning.hypotheses) {
        writeln!(out, "\n% Hypothesis {number} of {}, cost {}", learning.hypotheses.len(), hypothesis.cost)?;
        print_rules(hypothesis, out)?;
        for (example, _) in
            learning.examples.iter().zip(&hypothesis.covered).filter(|(_, covered)| !**covered)
        {
            writeln!(out, "% Uncovered: {}", describe(example))?;
        }
        if let Some(Conclusions { gained, lost, gained_count, lost_count }) = &hypothesis.conclusions {
            print_conclusions("Gains", gained, *gained_count, out)?;
            print_conclusions("Loses", lost, *lost_count, out)?;
        }
        if !hypothesis.displayed.is_empty() {
            writeln!(out, "% Displayed: {}", hypothesis.displayed.join(" "))?;
        }
    }
    learning.validation.iter().try_for_each(|it| explain::print_validation(it, &learning.examples, out))?;
    learning
        .questions
        .first()
        .map_or(Ok(()), |question| writeln!(out).and_then(|()| print_question(question, out)))
}

fn print_conclusions(verb: &str, listed: &[Conclusion], count: u64, out: &mut Out) -> io::Result<()> {
    let atom = |it: &Conclusion| {
        it.case.as_ref().map_or(it.atom.clone(), |case| format!("{} in case {case}", it.atom))
    };
    let atoms = Vec::from_iter(listed.iter().take(MOST_CONCLUSIONS).map(atom)).join(", ");
    let more = if count > MOST_CONCLUSIONS as u64 { ", ..." } else { "" };
    if count > 0 { writeln!(out, "% {verb} {}: {atoms}{more}", counted(count, "conclusion")) } else { Ok(()) }
}

pub fn print_rules(hypothesis: &Hypothesis, out: &mut Out) -> io::Result<()> {
    print_changes(&hypothesis.changes, out)?;
    hypothesis.rules.iter().try_for_each(|rule| writeln!(out, "{rule}"))?;
    if hypothesis.rules.is_empty() { writeln!(out, "% No rules") } else { Ok(()) }
}

fn print_changes(changes: &[Change], out: &mut Out) -> io::Result<()> {
    for change in changes {
        change.removed.iter().try_for_each(|rule| writeln!(out, "% - {rule}"))?;
        change.added.iter().try_for_each(|rule| writeln!(out, "% + {rule}"))?;
    }
    Ok(())
}

fn print_round(number: usize, round: &Round, out: &mut Out) -> io::Result<()> {
    writeln!(out, "% Round {number} abduced: {}", round.abduced.join(" "))?;
    let marked = |it: &KernelLiteral| if it.kept { format!("[{}]", it.general) } else { it.general.clone() };
    for clause in &round.kernel {
        let omitted = (clause.omitted > 0).then(|| format!("and {} more", clause.omitted));
        let body: Vec<String> = clause.body.iter().map(marked).chain(omitted).collect();
        writeln!(
            out,
            "%   {}{}{}.",
            marked(&clause.head),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )?;
    }
    if round.omitted > 0 {
        writeln!(out, "%   and {}", counted(round.omitted, "more clause"))
    } else {
        Ok(())
    }
}

fn print_checking(checking: &Checking, out: &mut Out) -> io::Result<()> {
    let wrong: Vec<&ExampleVerdict> = checking.examples.iter().filter(|example| !example.covered).collect();
    for example in &wrong {
        let place = example
            .location
            .as_ref()
            .map_or(String::new(), |it| format!("{}:{}:{}: ", it.file, it.line, it.column));
        let weight = example.penalty.map_or(String::new(), |it| format!(" (optional, costs {})", it.cost));
        writeln!(out, "{place}wrong: {}{weight}", describe(example))?;
    }
    let (total, right) = (checking.examples.len(), checking.examples.len() - wrong.len());
    match checking.fits {
        None => writeln!(out, "The check did not finish."),
        Some(true) if total == 0 => writeln!(out, "The program has an answer set. There are no examples."),
        Some(false) if total == 0 => writeln!(out, "The program has no answer set."),
        Some(fits) => {
            let verb = if fits { "fits" } else { "does not fit" };
            writeln!(out, "The theory {verb}: {right} of {} right.", counted(total as u64, "example"))
        }
    }
}
