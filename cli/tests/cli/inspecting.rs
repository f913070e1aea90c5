//! Queries, timelines, conclusions and use cases.

use serde_json::{Value, json};

use crate::rulesmith;

#[test]
fn a_query_asks_the_theory_that_a_stream_has_come_to() {
    let accepted =
        |flags: &str| rulesmith(&format!("query phone --goal do(accept_call(c2_4,Who),1000) {flags}"), "");
    assert_eq!(accepted("--step day2").out, "Who = carol\nWho = dan\n");
    let written = accepted("--step day2 --as-written");
    assert_eq!((written.status, &written.out[..]), (1, "No\n"));
    let unknown = accepted("--step day9");
    assert!(unknown.status == 65 && unknown.errors.contains("`day1`"), "{}", unknown.errors);
}

#[test]
fn a_query_says_what_holds_only_sometimes() {
    let ran = rulesmith("query - --goal ?-p(X),X<3.", "p(1). { p(2); p(3) }.");
    assert_eq!(ran.out, "X = 1\nX = 2 (in some answer sets)\n");
}

#[test]
fn a_fault_in_a_goal_is_shown_in_the_goal() {
    for (goal, expected) in [("X<3", "nothing says what `X` can be"), ("p(X", "<goal>:1:")] {
        let ran = rulesmith(&format!("query - --goal {goal}"), "p(1).");
        assert!(
            ran.status == 65 && ran.errors.contains(expected) && !ran.errors.contains('#'),
            "{}",
            ran.errors
        );
    }
}

#[test]
fn a_timeline_has_a_trace_as_written_and_as_revised() {
    let timeline = rulesmith("timeline library --json", "").json()["timelines"][0].take();
    let lane = |term: &str| {
        let found = timeline["lanes"].as_array().unwrap().iter().find(|lane| lane["term"] == term).unwrap();
        ["kind", "written", "at"].map(|field| found[field].clone())
    };
    assert_eq!(timeline["instants"].as_array().unwrap().len(), 12);
    assert_eq!(lane("due_day"), [json!("observed"), json!([4, 10]), json!([4, 10])]);
    assert_eq!(lane("fine(cat)"), [json!("violation"), json!([4, 10]), json!([10])]);
    assert_eq!(lane("perm(borrow(dev,manual))")[2], json!([1, 2, 3, 4]));
}

#[test]
fn instants_follow_next_and_not_their_names() {
    let task = "#include <institution>. next(dawn,noon). next(noon,dusk). observed(wake,dawn). observed(sleep,dusk).";
    assert_eq!(
        rulesmith("timeline - --json", task).json()["timelines"][0]["instants"],
        json!(["dawn", "noon", "dusk"])
    );
    assert!(rulesmith("timeline birds", "").errors.contains("no-trace"));
}

#[test]
fn a_revision_lists_the_conclusions_that_it_gains_and_loses() {
    let task = "bird(a;b;c). penguin(b;c). walks(X) :- bird(X), not flies(X). #revisable flies(X) :- bird(X).
        #modeb penguin(+bird). #example flies(a). #example not flies(b).";
    let conclusions = rulesmith("learn - --json", task).json()["hypotheses"][0]["conclusions"].take();
    let atoms = |side: &str| {
        Vec::from_iter(conclusions[side].as_array().unwrap().iter().map(|it| it["atom"].clone()))
    };
    assert_eq!([atoms("gained"), atoms("lost")], [["walks(b)", "walks(c)"], ["flies(b)", "flies(c)"]]);
}

#[test]
fn a_use_case_can_list_its_expected_violations() {
    let status = |case: &str| {
        let task = "#include <institution>. next(0,1;1,2). action(go). initially(pow(go);obl(pay,due,fine)).";
        rulesmith("check -", &format!("{task} {case} #example as_expected.")).status
    };
    assert_eq!(status("expected(nothing)."), 0);
    assert_eq!(status("observed(go,0). observed(due,1). expected(viol(go),0). expected(fine,1)."), 0);
    assert_eq!(status("observed(go,0). expected(nothing)."), 1);
    assert_eq!(status("observed(go,0). observed(due,1). expected(viol(go),0)."), 1);
    assert_eq!(status("expected(fine,1)."), 1);
}

#[test]
fn each_step_of_a_stream_names_its_own_conflict() {
    let task = "t(a;b). #modeh p(+t). #maxbody 1. #maxrules 1. #window 1.
        #step one. #example p(a). #step two. #example p(a). #example not p(b). #step three. #example p(b).";
    let steps: Vec<Value> =
        serde_json::from_value(rulesmith("learn - --json", task).json()["steps"].take()).unwrap();
    assert_eq!(steps[1]["diagnosis"][0]["code"], "nothing-fits");
    assert!(steps.iter().all(|step| step["rules"] == json!(["p(V1) :- t(V1)."])), "{steps:?}");
}

#[test]
fn a_head_is_ground_only_where_an_example_asks() {
    let examples = String::from_iter(
        (1..=300).map(|it| format!("#example {}p({it},{it},{it}).", if it > 150 { "not " } else { "" })),
    );
    let task = format!(
        "n(1..2000). low(1..150). #revisable p(X,Y,Z) :- n(X), n(Y), n(Z). #modeb not low(+n).
        #modeh p(+n,+n,+n). #maxbody 2. #maxrules 2. {examples}"
    );
    let result = rulesmith("learn - --json --memory-limit 300", &task).json();
    assert_eq!((&result["status"], &result["hypotheses"][0]["cost"]), (&json!("optimal"), &json!(2)));
}

#[test]
fn a_case_without_an_answer_set_does_not_silence_the_others() {
    let ran =
        rulesmith("query - --goal p(X) --as-written", "p(1). #case good. #example p(1). #case bad. :- p(1).");
    assert_eq!(ran.out, "X = 1 in case good\n");
    assert!(ran.errors.contains("no answer set in case `bad`"), "{}", ran.errors);
}

#[test]
fn a_query_grounds_only_what_its_goal_can_match() {
    let task = "t(1..5000). #revisable p(X,f(Y),Z) :- t(X), t(Y), t(Z), Z < 3.";
    assert_eq!(rulesmith("query - --goal p(7,f(8),Z) --memory-limit 100", task).out, "Z = 1\nZ = 2\n");
}
