//! Each modal lesson gives what its text promises, before and after the change that it suggests.

use rulesmith_protocol::{Command, File, Options, Outcome, Report, Request, modal};
use rulesmith_run::{Recorder, run};

fn outcome(name: &str, command: Command, (old, new): (&str, &str)) -> Outcome {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../public/lessons").join(name);
    let text = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
    let lesson: serde_json::Value = serde_json::from_str(&text("lesson.json")).unwrap();
    let names: Vec<String> = serde_json::from_value(lesson["files"].clone()).unwrap();
    assert!(names.is_sorted(), "a folder is read in the order of its names");
    assert!(names.iter().any(|name| text(name).contains(old)));
    let files =
        names.into_iter().map(|name| File { text: text(&name).replacen(old, new, 1), name }).collect();
    run(Request { command, files, options: Options::default() }, &Recorder::default())
}

fn lesson(name: &str, edit: (&str, &str)) -> modal::Report {
    match outcome(name, Command::Learn, edit) {
        Outcome { report: Report::Modal(report), diagnostics, .. } if diagnostics.is_empty() => *report,
        other => panic!("{:?}", other.diagnostics),
    }
}

const AS_IT_IS: (&str, &str) = ("", "");

fn values(answers: &[modal::Answer]) -> String {
    Vec::from_iter(answers.iter().map(|answer| &answer.value[..])).join(" ")
}

fn lengths(report: &modal::Report) -> Vec<usize> {
    report.steps.iter().map(|list| list.rules.len()).collect()
}

#[test]
fn each_logic_has_its_own_axioms() {
    let edit = ("-- D:", "prove K[a] p ==> B[a] p\n--");
    let verdicts =
        values(&lesson("belief-and-knowledge", edit).results).replace("invalid", "-").replace("valid", "+");
    assert_eq!(verdicts, "+ + + - - + + - - + - + + - + +");
}

#[test]
fn the_third_wise_man_needs_common_knowledge() {
    assert_eq!(values(&lesson("wise-men", AS_IT_IS).results), "invalid valid invalid");
    let without = lesson("wise-men", ("global whiteA || whiteB || whiteC", ""));
    assert_eq!(values(&without.results), "invalid invalid invalid");
}

#[test]
fn a_train_goes_east_if_a_car_is_short_and_closed() {
    let report = lesson("trains", AS_IT_IS);
    let rule = "if setExists1 (and2 (length >>> (== Short)) (roof >>> (== Closed))) then East";
    assert_eq!((&report.hypotheses[0].rules[0][..], &values(&report.predictions)[..]), (rule, "East West"));
    assert!(lengths(&lesson("trains", ("bound 3", "bound 2")))[0] > 2);
}

#[test]
fn the_majordomo_needs_the_past() {
    let report = lesson("majordomo", AS_IT_IS);
    assert_eq!((report.hypotheses[0].accuracy, &values(&report.predictions)[..]), (1.0, "True False"));
    assert!(lesson("majordomo", ("top >-> sometime", "-- ")).hypotheses[0].accuracy < 0.95);
}

#[test]
fn a_revision_says_only_what_changed() {
    let report = lesson("drifting-tastes", AS_IT_IS);
    assert_eq!(report.steps[0].rules, ["if covered 1 4 (last taste) then last taste", "else Skip"]);
    assert_eq!(report.steps[1].rules, ["if slot >>> (== Night) then Record", "else last taste"]);
    assert_eq!(report.steps[1].unfolded.as_ref().map(|it| it.lines().count()), Some(7));
    assert!(lengths(&lesson("drifting-tastes", ("label last taste", ""))).iter().all(|&length| length > 2));
}

#[test]
fn a_cycle_is_seen_only_within_reach() {
    let is_a_year_ago = |list: &modal::List| list.rules == ["else last^3 taste"];
    assert!(lesson("cyclic-tastes", AS_IT_IS).steps[3..].iter().all(is_a_year_ago));
    assert!(lengths(&lesson("cyclic-tastes", ("1..4", "1..2")))[3] > 1);
}

#[test]
fn analysis_names_the_command_and_a_check_uses_the_definitions_as_written() {
    let Report::Analysis(analysis) = outcome("trains", Command::Analyse, AS_IT_IS).report else { panic!() };
    assert_eq!((analysis.command, analysis.examples), (Some(Command::Learn), 10));
    let Report::Modal(report) =
        outcome("trains", Command::Check, ("learn direction", "local (direction x = East)")).report
    else {
        panic!()
    };
    assert_eq!(report.checked.unwrap().iter().filter(|it| it.mistaken_for.is_some()).count(), 5);
}
