//! The editor's help and the import of tables, through the engine's one door.

mod help;
mod importing;
mod properties;
mod rewriting;

use rulesmith_protocol::assisting::{self, Ask, Cursor};
use rulesmith_protocol::{Command, Event, File, Options, Outcome, Report, Request};
use rulesmith_run::{Recorder, run};

fn file(name: &str, text: &str) -> File {
    File { name: name.to_owned(), text: text.to_owned() }
}

fn outcome(command: Command, files: &[File], options: Options) -> Outcome {
    run(Request { command, files: files.to_vec(), options }, &Recorder::default())
}

/// The report, or the message of the refusal.
fn assist(files: &[File], ask: Ask) -> Result<assisting::Report, String> {
    let outcome = outcome(Command::Assist, files, Options { assist: Some(ask), ..Options::default() });
    match outcome.report {
        Report::Assisting(report) => Ok(*report),
        _ => Err(outcome.diagnostics[0].message.clone()),
    }
}

/// The text of one file, after a question that may change it.
fn rewritten(text: &str, ask: Ask) -> Result<String, String> {
    Ok(assist(&[file("a.lp", text)], ask)?.files.pop().map_or(text.to_owned(), |it| it.text))
}

/// A text without its `‸`, and the cursor that stands there.
fn marked(text: &str) -> (String, Cursor) {
    let (before, after) = text.split_once('‸').expect("the text marks a cursor");
    let line = before.split('\n').next_back().unwrap_or_default();
    let (line, column) = (before.split('\n').count() as u32, line.chars().count() as u32 + 1);
    ([before, after].concat(), Cursor { file: "a.lp".to_owned(), line, column })
}

/// Each with its costs, in order.
fn answer_sets(files: &[File]) -> Vec<(Vec<String>, Vec<i64>)> {
    let options =
        Options { models: Some(0), opt_mode: rulesmith_protocol::OptMode::Enum, ..Options::default() };
    let recorder = Recorder::default();
    let outcome = run(Request { command: Command::Solve, files: files.to_vec(), options }, &recorder);
    assert!(matches!(outcome.report, Report::Solving(_)), "{:?} in {files:?}", outcome.diagnostics);
    let answer = |event| if let Event::AnswerSet(it) = event { Some((it.atoms, it.costs)) } else { None };
    sorted(recorder.events.take().into_iter().filter_map(answer).collect())
}

fn sorted(mut all: Vec<(Vec<String>, Vec<i64>)>) -> Vec<(Vec<String>, Vec<i64>)> {
    all.iter_mut().for_each(|it| it.0.sort());
    all.sort();
    all
}
