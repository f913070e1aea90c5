//! Revision, streams and questions.

use std::fs;

use serde_json::{Value, json};

use crate::{rulesmith, rulesmith_in};

const BIRDS: &str =
    "bird(a;b;c). penguin(b). #modeb penguin(+bird). #example flies(a). #example not flies(b).";

fn learned(flags: &str, task: &str) -> Value {
    rulesmith(&format!("learn --json {flags} -"), task).json()
}

fn rules(task: &str) -> Value {
    learned("", task)["hypotheses"][0]["rules"].take()
}

#[test]
fn a_revision_is_a_theory_and_a_list_of_changes() {
    let result = learned("", &format!("{BIRDS}\n#revisable flies(X) :- bird(X)."));
    let (hypothesis, new) = (&result["hypotheses"][0], json!(["flies(X) :- not penguin(X), bird(X)."]));
    assert_eq!((&result["status"], &result["learner"]), (&json!("optimal"), &json!("search")));
    assert_eq!((&hypothesis["cost"], &hypothesis["rules"]), (&json!(2), &new));
    let change = &hypothesis["changes"][0];
    assert_eq!((&change["removed"], &change["added"]), (&json!(["flies(X) :- bird(X)."]), &new));
    assert_eq!(change["location"]["line"], 2);
}

#[test]
fn a_variable_without_a_guard_gets_the_type_of_its_values() {
    let task = format!(
        "{BIRDS} winged(a;b). lives(a,here;b,here). #revisable flies(X) :- winged(X), lives(X,Place)."
    );
    assert_eq!(rules(&task), json!(["flies(X) :- winged(X), not penguin(X), lives(X,Place), bird(X)."]));
}

#[test]
fn a_rule_that_is_not_edited_gains_no_guard() {
    let task = "person(ann;bob). staff(ann). badge(ann). #modeb badge(+staff). #modeb badge(+person).
        #revisable inside(X) :- badge(X), person(X). #revisable greeted(X) :- inside(X). #example greeted(bob).";
    assert_eq!(rules(task), json!(["inside(X) :- person(X).", "greeted(X) :- inside(X)."]));
    let task =
        "age(ann,30). #revisable adult(X) :- age(X,A), A > 17. #modeh votes(+adult). #example adult(ann).";
    assert_eq!(learned("", task)["hypotheses"][0]["cost"], 0);
    let task = "#revisable greeted(X) :- inside(X). #modeb late(+staff).
        #case mon. inside(ann). staff(ann). #example greeted(ann). #case tue. inside(ann). #example greeted(ann).";
    assert_eq!(learned("", task)["hypotheses"][0]["cost"], 0);
}

#[test]
fn a_rule_without_guards_can_lose_a_condition() {
    let task =
        "bird(tweety;pingu). small(tweety). #revisable flies(X) :- small(X), bird(X). #example flies(pingu).";
    assert_eq!(rules(task), json!(["flies(X) :- bird(X)."]));
    let task = "age(1,20;2,10). #revisable p(X) :- age(X,A), A > 15. #example p(2).";
    assert_eq!(rules(task), json!(["p(X) :- age(X,A)."]));
    let task = "bird(tweety). has(tweety,wings). purple(barney). #modeb penguin(+bird).
        #revisable flies(X) :- has(X,wings), purple(X). #example flies(tweety).";
    assert_eq!(rules(task), json!(["flies(X) :- has(X,wings), bird(X)."]));
}

#[test]
fn a_head_of_the_background_sees_what_is_learned() {
    let task = "t(1..2). a(1). p(2); q. #modeh p(+t). #modeb a(+t). #maxbody 1. #example p(1). #example q.";
    assert_eq!(rules(task), json!(["p(V1) :- a(V1), t(V1)."]));
    let task = "t(1..3). a(1). { p(X) : t(X) } 1. #revisable p(X) :- t(X). #example p(1).";
    assert_eq!(rules(task), json!([]));
}

#[test]
fn examples_of_two_cases_do_not_contradict_each_other() {
    let task = "#revisable q. #maxbody 1. #maxrules 1. #case a. #example q. #case b. sunny. #example not q.";
    assert_eq!(learned("", task)["diagnosis"][0]["code"], "nothing-fits");
}

#[test]
fn new_rules_go_before_the_first_real_case_and_each_line_keeps_its_end() {
    let (folder, head) = (tempfile::tempdir().unwrap(), "%*\n#case no.\r\n*%\nt(\"#step\"). #modeh p(+t). ");
    let (path, case) = (folder.path().join("task.lp"), "#case one. #example p(\"#step\").\n");
    fs::write(&path, format!("{head}{case}")).unwrap();
    assert_eq!(rulesmith_in(folder.path(), "learn task.lp --write", "").status, 0);
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("{head}\np(V1) :- t(V1).\n{case}"));
}

#[test]
fn an_exception_with_an_output_gets_a_predicate_of_its_own() {
    let task = "dish(a;b). part(x;y). has(a,x;b,x;b,y). nut(y). exception1.
        #revisable safe(D) :- dish(D). #modeb has(+dish,-part). #modeb nut(+part). #example safe(a). #example not safe(b).";
    let expected =
        ["safe(D) :- not exception2(D), dish(D).", "exception2(D) :- has(D,V1), nut(V1), dish(D), part(V1)."];
    assert_eq!(rules(task), json!(expected));
}

#[test]
fn a_rule_that_costs_nothing_is_still_a_rule() {
    let result = learned("--learner search", "t(a). #modeh p(+t) =0. #example p(a).");
    assert_eq!(result["claim"], "Smallest possible, proved");
}

#[test]
fn a_rule_cannot_support_itself() {
    let task = "t(a;b). q(a). #modeh p(+t). #modeb p(+t). #modeb q(+t) =3. #maxbody 1. #example p(a). #example not p(b).";
    assert_eq!(rules(task), json!(["p(V1) :- q(V1), t(V1)."]));
}

#[test]
fn the_search_takes_over_where_no_kernel_holds_a_hypothesis() {
    let hopeless = learned("", "t(a;b). #modeh p(+t). #example p(a). #example not p(b).");
    assert_eq!((&hopeless["status"], &hopeless["learner"]), (&json!("unsatisfiable"), &json!("search")));
}

#[test]
fn recursion_is_learned_without_stated_limits() {
    let task = "n(1..7). e(X,X+1) :- n(X), n(X+1). #modeh r(+n,+n). #modeb e(+n,-n). #modeb r(+n,+n).
        #example r(1,2). #example r(1,3). #example r(1,7). #example not r(2,1). #example not r(6,3). #example not r(4,4).";
    let result = learned("--learner search", task);
    assert_eq!((&result["status"], &result["hypotheses"][0]["cost"]), (&json!("optimal"), &json!(5)));
}

#[test]
fn where_nothing_fits_the_examples_in_conflict_are_named() {
    let ran = rulesmith(
        "learn -",
        "t(a;b). #revisable p(X) :- t(X). #maxbody 1. #maxrules 1.\n#example p(a).\n#example not p(b).",
    );
    assert_eq!(ran.status, 1);
    assert!(
        ["nothing-fits", "#example p(a).", "#example not p(b)."].iter().all(|it| ran.errors.contains(it)),
        "{}",
        ran.errors
    );
}

#[test]
fn each_step_of_a_stream_revises_the_last() {
    let steps = rulesmith("learn --json phone", "").json()["steps"].take();
    let costs =
        Vec::from_iter(steps.as_array().unwrap().iter().map(|step| step["hypotheses"][0]["cost"].clone()));
    assert_eq!(costs, [2, 3, 3]);
}

#[test]
fn a_revision_is_written_back_with_comments_and_line_ends_kept() {
    let (folder, head) = (tempfile::tempdir().unwrap(), format!("\u{feff}% é\r\n{BIRDS}\r\n"));
    let path = folder.path().join("birds.lp");
    fs::write(
        &path,
        format!("{head}#revisable flies(X) :- % all of them\r\n  bird(X).  % old\r\n#case more.\r\n"),
    )
    .unwrap();
    assert_eq!(rulesmith_in(folder.path(), "learn birds.lp --write", "").status, 0);
    let revised =
        "% all of them\r\n#revisable flies(X) :- not penguin(X), bird(X).  % old\r\n#case more.\r\n";
    assert_eq!(fs::read_to_string(&path).unwrap(), head + revised);
}

#[test]
fn every_revision_lesson_fits_once_its_revision_is_written_back() {
    for lesson in ["file-sharing", "library", "phone", "drift"] {
        let (folder, source) = (
            tempfile::tempdir().unwrap(),
            format!("{}/../public/lessons/{lesson}", env!("CARGO_MANIFEST_DIR")),
        );
        for entry in fs::read_dir(source).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        let statuses = ["check .", "learn . --write", "check ."]
            .map(|words| rulesmith_in(folder.path(), words, "").status);
        assert_eq!(statuses, [1, 0, 0], "{lesson}");
    }
}

const CANDIDATES: &str = "t(a;b;c). f(a;b). g(a;c). #example p(a). #show p/1.
    #candidate 1 p(X) :- f(X). #candidate 2 p(X) :- g(X). #candidate 3 p(a). #candidate 4.";

#[test]
fn questions_say_which_candidates_each_answer_rejects() {
    let ran = rulesmith("ask --json -", CANDIDATES);
    assert!(ran.errors.contains("candidate 4 does not fit"), "{}", ran.errors);
    let first = ran.json()["questions"][0].take();
    let parts = ["literal", "rejects_if_true", "rejects_if_false", "score"].map(|it| first[it].clone());
    assert_eq!(parts, [json!("p(b)"), json!([1, 2]), json!([0]), json!(1)]);
}

#[test]
fn answers_narrow_the_candidates_to_one() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("task.lp"), CANDIDATES).unwrap();
    let ran = rulesmith_in(folder.path(), "ask --interactive --json task.lp", "what?\nno\nyes\n");
    let candidates = ran.json()["candidates"].take();
    assert_eq!(
        (candidates.as_array().unwrap().len(), &candidates[0]["rules"]),
        (1, &json!(["p(X) :- g(X)."]))
    );
}
