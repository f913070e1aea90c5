//! The flags, output and exit statuses that scripts written for clingo rely on.

use std::fs;

use serde_json::json;

use crate::{rulesmith, rulesmith_in};

const PRICED: &str = "1 { a; b; c } 1. :~ a. [2] :~ b. [1] :~ c. [1]";

/// The lines before the summary, sorted.
fn answers(flags: &str, program: &str) -> Vec<String> {
    let ran = rulesmith(&format!("solve -V0 {flags}"), program);
    let mut lines: Vec<String> = ran.out.lines().map(str::to_owned).collect();
    lines.pop();
    lines.sort();
    lines
}

#[test]
fn the_exit_status_says_how_the_search_ended() {
    for (flags, program, status) in
        [("", "{a}.", 10), ("0", "{a}.", 30), ("", "a. :- a.", 20), ("", PRICED, 30), ("", "a :- ,", 65)]
    {
        assert_eq!(rulesmith(&format!("solve {flags}"), program).status, status, "{flags} {program}");
    }
}

#[test]
fn text_has_the_answers_and_the_count() {
    let out = rulesmith("solve 0", "a. b :- a.").out;
    assert!(out.contains("Solving...\nAnswer: 1"), "{out}");
    assert!(out.contains("\na b\nSATISFIABLE\n\nModels       : 1\n"), "{out}");
    assert!(
        rulesmith("solve -n 2 -q", "{a;b}.").out.contains("Solving...\nSATISFIABLE\n\nModels       : 2+\n")
    );
}

#[test]
fn json_has_the_optima_and_their_costs() {
    let report = rulesmith("solve --outf=2 --opt-mode=optN -q1", PRICED).json();
    assert_eq!(report["Result"], "OPTIMUM FOUND");
    assert_eq!((&report["Models"]["Optimal"], &report["Models"]["Costs"]), (&json!(2), &json!([1])));
    let witnesses = report["Call"][0]["Witnesses"].as_array().unwrap();
    let mut values: Vec<_> = witnesses.iter().map(|it| it["Value"][0].as_str().unwrap()).collect();
    values.sort_unstable();
    assert_eq!(values, ["b", "c"]);
}

#[test]
fn a_constant_on_the_command_line_wins() {
    assert_eq!(answers("-c n=3", "#const n=1. p(1..n)."), ["p(1) p(2) p(3)"]);
}

#[test]
fn projection_merges_answer_sets() {
    assert_eq!(answers("0", "{a;b}. #show a/0."), ["", "", "a", "a"]);
    assert_eq!(answers("0 --project", "{a;b}. #show a/0."), ["", "a"]);
    let both = "{a;b;c}. #show a/0. #project b/0. #project c/0.";
    assert_eq!(answers("0 --project", both).len(), 4);
    assert_eq!(answers("0 --project=show", both), ["", "a"]);
}

#[test]
fn an_answer_set_can_be_printed_as_facts() {
    assert_eq!(rulesmith("solve -V0 --out-atomf=%s. --out-ifs=\\n", "a. b.").out, "a.\nb.\nSATISFIABLE\n");
}

#[test]
fn flags_may_be_shortened_and_tuning_is_ignored() {
    assert_eq!(answers("--model=0 --sign-def=rnd --seed=3 -t 4", "{a}."), ["", "a"]);
}

#[test]
fn a_ground_program_with_edges_reads_back() {
    let ground = rulesmith("solve --text", "{ e(1,2); e(2,1) }. #edge (X,Y) : e(X,Y).").out;
    assert_eq!(answers("0", &ground), ["", "e(1,2)", "e(2,1)"]);
}

#[test]
fn consequences_are_the_last_answer() {
    for (mode, atoms) in [("brave", json!(["a", "b", "c"])), ("cautious", json!(["c"]))] {
        let report =
            rulesmith(&format!("solve --outf=2 -q1 --enum-mode={mode}"), "a; b. c :- a. c :- b.").json();
        assert_eq!(report["Call"][0]["Witnesses"][0]["Value"], atoms, "{mode}");
    }
}

#[test]
fn the_dialect_follows_the_text_unless_a_flag_sets_it() {
    let old = "d(1..2). 2 { p(X) : d(X), q } 2. #hide. #show p/1.";
    assert_eq!(answers("0", old), ["p(1)", "p(1) p(2)", "p(2)"]);
    assert_eq!(rulesmith("solve --dialect clingo5", old).status, 65);
    assert_eq!(rulesmith("check --json -", old).json()["dialect"], "gringo3");
}

#[test]
fn an_include_is_found_beside_its_file_and_read_once() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    fs::write(folder.path().join("parts/one.lp"), "#include \"two.lp\". a.").unwrap();
    fs::write(folder.path().join("parts/two.lp"), b"\xef\xbb\xbf#include \"one.lp\".\r\nb :- a.\r\n")
        .unwrap();
    assert_eq!(rulesmith_in(folder.path(), "solve -V0 parts/one.lp", "").out, "a b\nSATISFIABLE\n");
}

#[test]
fn a_missing_file_is_named() {
    let ran = rulesmith("solve nowhere.lp", "");
    assert_eq!(ran.status, 65);
    assert!(ran.errors.contains("nowhere.lp"), "{}", ran.errors);
}
