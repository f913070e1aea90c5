//! Text in, text out.

mod errors;
mod evaluation;
mod learning;
mod proof;
mod small_models;

use rulesmith_logic::{Budget, Diagnostic, Sources};
use rulesmith_modal::{Ran, Settings, Theory, Unobserved};
use rulesmith_protocol::modal::{Options, Report};

fn attempt(text: &str, options: Options, budget: &Budget) -> Result<Ran, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    sources.add("test.modal".into(), text.into());
    let theory = Theory::read(&sources, budget).map_err(|_| Vec::new())??;
    let ran = theory.run(&Settings { options, ..Settings::default() }, &Unobserved, budget);
    if ran.diagnostics.iter().any(Diagnostic::is_error) { Err(ran.diagnostics) } else { Ok(ran) }
}

fn run_with(text: &str, options: Options) -> Report {
    let ran =
        attempt(text, options, &Budget::unlimited()).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
    assert_eq!(ran.halt, None, "{text}");
    ran.report
}

fn run(text: &str) -> Report {
    run_with(text, Options::default())
}

/// Each question in the text ends in `--> VALUE`.
#[track_caller]
fn answers(text: &str) {
    let wanted = Vec::from_iter(text.lines().filter_map(|line| Some(line.split_once("--> ")?.1)));
    let results = run(text).results;
    assert_eq!(results.len(), wanted.len());
    let wrong = results.iter().zip(wanted).filter(|(answer, wanted)| answer.value != *wanted);
    let wrong =
        Vec::from_iter(wrong.map(|(it, _)| format!("{} gave {} ({:?})", it.query, it.value, it.note)));
    assert!(wrong.is_empty(), "{wrong:#?}");
}
