//! Stochastic requests as the page and the server send them, and what the lessons promise.

use std::fs;

use rulesmith_protocol::{Outcome, Request};
use rulesmith_run::{Recorder, run};
use serde_json::{Value, json};

/// The outcome as JSON, which must read back as it was.
fn ask(command: &str, files: &[(&str, &str)], options: Value) -> Value {
    let files = Vec::from_iter(files.iter().map(|(name, text)| json!({ "name": name, "text": text })));
    let request: Request =
        serde_json::from_value(json!({ "command": command, "files": files, "options": options })).unwrap();
    let outcome = run(request, &Recorder::default());
    let text = serde_json::to_string(&outcome).unwrap();
    assert!(serde_json::from_str::<Outcome>(&text).unwrap() == outcome);
    serde_json::from_str(&text).unwrap()
}

fn lesson(path: &str) -> String {
    fs::read_to_string(format!("{}/../../public/lessons/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn each<'v>(list: &'v Value, field: &str) -> Vec<&'v Value> {
    list.as_array().unwrap().iter().map(|entry| &entry[field]).collect()
}

const LAMP: &str = "lamp,action\noff,press\non,wait\non,press\noff,wait\noff,press\non,wait\n";

#[test]
fn the_policy_from_20_000_moves_catches_the_prey_far_more_often_than_chance() {
    let log = &ask("simulate", &[], json!({ "world": "predator-prey" }))["log"];
    let options = json!({ "world": "predator-prey", "policy": true, "reward": ["under=agent"], "seed": 2, "frames": 5 });
    let hunt = ask("simulate", &[("log.csv", log.as_str().unwrap())], options);
    let [policy, random] = ["policy", "random"].map(|who| hunt["trial"][who].as_f64().unwrap());
    assert!((random - 1.0 / 16.0).abs() < 0.01 && policy >= 2.5 * random, "{policy} {random}");
    let catches =
        hunt["log"].as_str().unwrap().lines().skip(2).filter(|row| row.contains("agent,move")).count();
    assert_eq!((catches as f64 / 20_000.0, each(&hunt["frames"], "board").len()), (policy, 5));
}

#[test]
fn a_stricter_filter_leaves_fewer_rules() {
    let files = [("gripper.csv", &lesson("apriori/gripper.csv")[..])];
    let count = |options| ask("learn", &files, options)["hypotheses"][0]["cost"].clone();
    assert_eq!(
        [json!({ "faithful": true }), json!({ "faithful": true, "filter": 10.83 })].map(count),
        [422, 138]
    );
}

#[test]
fn the_gripper_paints_first_only_if_it_must_stay_clean() {
    let fresh = json!({ "painted": "no", "clean": "yes", "dry": "yes", "holding": "no" });
    let first_move = |reward: &str| {
        let outcome =
            ask("learn", &[("gripper.csv", &lesson("gripper/gripper.csv"))], json!({ "reward": [reward] }));
        outcome["policy"]["choices"].as_array().unwrap().iter().find(|it| it["state"] == fresh).unwrap()["action"].clone()
    };
    assert_eq!(
        ["painted=yes, clean=yes, holding=yes", "painted=yes, holding=yes"].map(first_move),
        ["paint", "pickup"]
    );
}

#[test]
fn a_search_that_explodes_keeps_its_general_rules_and_names_a_support_that_finishes() {
    let log = String::from_iter(lesson("factored/factored.csv").split_inclusive('\n').take(62));
    let stopped = ask("learn", &[("factored.csv", &log)], json!({ "learner": "asdd" }));
    assert_eq!([&stopped["status"], &stopped["limit"]["kind"]], ["timeout", "steps"]);
    assert!(stopped["hypotheses"][0]["cost"].as_u64() > Some(100));
    let help = stopped["diagnostics"][0]["notes"][0].as_str().unwrap();
    let support: u64 = help.split('`').nth(1).unwrap().trim_start_matches("--minsup ").parse().unwrap();
    let finished = ask("learn", &[("factored.csv", &log)], json!({ "learner": "asdd", "minsup": support }));
    assert_eq!(finished["status"], "satisfiable");
}

#[test]
fn a_prediction_names_its_rules_and_an_unseen_value_is_no_error() {
    let files = [("lamp.csv", LAMP), ("q.csv", "ACTION;lamp\npress;off\npress;dim\n")];
    let outcome = ask("predict", &files, json!({ "learner": "map", "queries": "q.csv", "explain": true }));
    let next = [json!([{ "state": { "lamp": "on" }, "p": 1.0, "rules": [0] }]), json!([])];
    assert_eq!(each(&outcome["predictions"], "next"), next.each_ref());
    assert_eq!(outcome["predictions"][0]["rules"][0]["conditions"], "action = press, lamp = off");
    let place = json!({ "file": "q.csv", "line": 3, "column": 7, "end_line": 3, "end_column": 10 });
    assert_eq!(each(&outcome["diagnostics"], "location"), [&place]);
}

#[test]
fn two_logs_are_two_runs_unless_they_are_joined() {
    let steps = |options| ask("check", &[("a.csv", LAMP), ("b.txt", LAMP)], options)["steps"].clone();
    assert_eq!([json!({}), json!({ "join": true })].map(steps), [10, 11]);
    assert_eq!(
        ask("analyse", &[("log.txt", LAMP)], json!({}))["summary"],
        "5 steps · 1 variable · 2 actions"
    );
}

#[test]
fn the_comparison_has_a_curve_for_each_learner() {
    let outcome = ask("simulate", &[], json!({ "world": "gripper", "compare": true, "moves": 1500 }));
    assert_eq!(outcome["moves"], json!([100, 1000, 1500]));
    assert_eq!(each(&outcome["curves"], "learner"), ["map", "asdd", "msdd", "chained"]);
    assert!(
        each(&outcome["curves"], "points").iter().all(|it| it[0]["error"].as_f64() > it[2]["error"].as_f64())
    );
}

#[test]
fn an_option_that_makes_no_sense_is_refused() {
    for (command, options) in [
        ("learn", json!({ "faithful": true, "learner": "chained" })),
        ("learn", json!({ "learner": "xhail" })),
        ("learn", json!({ "learner": "asdd", "filter": -1 })),
        ("learn", json!({ "bins": 0 })),
        ("learn", json!({ "reward": ["lamp=on"], "discount": 1 })),
        ("learn", json!({ "impossible": ["action=press"] })),
        ("learn", json!({ "ignore": ["lmap"] })),
        ("predict", json!({})),
        ("predict", json!({ "query": ["lamp=on"] })),
        ("simulate", json!({})),
        ("simulate", json!({ "world": "gripper", "policy": true, "reward": ["lamp=on"] })),
        ("solve", json!({})),
    ] {
        let outcome = ask(command, &[("lamp.csv", LAMP)], options.clone());
        assert_eq!(
            [&outcome["kind"], &outcome["diagnostics"][0]["severity"]],
            ["invalid", "error"],
            "{options}"
        );
    }
}
