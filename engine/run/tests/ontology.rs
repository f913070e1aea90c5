//! Rules over ontologies, from text to text.

use rulesmith_protocol::ontology::{Report as Own, Rule};
use rulesmith_protocol::{File, Outcome, Report, Request};
use rulesmith_run::{Recorder, run};
use serde_json::{Value, json};

fn lesson_file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../../public/lessons/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn outcome(command: &str, files: &[(&str, &str)], options: Value) -> Outcome {
    let mut request: Request =
        serde_json::from_value(json!({ "command": command, "options": options, "files": [] })).unwrap();
    request.files = files.iter().map(|&(name, text)| File { name: name.into(), text: text.into() }).collect();
    let outcome = run(request, &Recorder::default());
    let stored: Outcome = serde_json::from_str(&serde_json::to_string(&outcome).unwrap()).unwrap();
    assert_eq!(stored.diagnostics, outcome.diagnostics);
    outcome
}

fn scores(rule: &Rule) -> String {
    let it = rule.scores.as_ref().unwrap();
    format!("F {} P {:.2} N {:.2} U {:.2}", it.frequency, it.confirmed, it.refuted, it.unknown)
}

/// The rules, the scores or the answers, and then the code and the place of each message.
fn lines(outcome: Outcome) -> Vec<String> {
    let mut lines = match outcome.report {
        Report::Ontology(report) => match *report {
            Own::Learning(it) => {
                let rules = it.hypotheses.into_iter().flat_map(|it| it.kif);
                rules.chain(it.diagnosis.into_iter().map(|it| it.code)).collect()
            }
            Own::Scoring(rule) => [vec![scores(&rule)], rule.scores.unwrap().new_facts.first].concat(),
            Own::Answers(it) => it.rows.first.into_iter().map(|row| row.join(" ")).chain(it.learn).collect(),
            Own::Survey(it) => vec![it.summary],
        },
        _ => Vec::new(),
    };
    let place = |it: rulesmith_protocol::Location| format!(" {}:{}:{}", it.file, it.line, it.column);
    lines.extend(
        outcome.diagnostics.into_iter().map(|it| it.code + &it.location.map(place).unwrap_or_default()),
    );
    lines
}

fn learn(file: (&str, &str), options: Value) -> Vec<String> {
    lines(outcome("learn", &[file], options))
}

/// A lesson with some other options, and with one more statement.
fn lesson(name: &str, command: &str, more: &str, changes: Value) -> Vec<String> {
    let mut entry: Value = serde_json::from_str(&lesson_file(&format!("{name}/lesson.json"))).unwrap();
    entry["options"].as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    let file = entry["files"][0].as_str().unwrap();
    lines(outcome(
        command,
        &[(file, &(lesson_file(&format!("{name}/{file}")) + more))],
        entry["options"].clone(),
    ))
}

const ROADWAY: &str =
    "(=> (and (Roadway ?x) (surface ?x hard) (>= (width ?x) 4) (=< (width ?x) 6)) (SupportsConvoy ?x))";

#[test]
fn a_turtle_copy_gives_the_same_rule_as_its_kif() {
    let simplified = ROADWAY.replace(" (=< (width ?x) 6)", "");
    for name in ["roadways", "roadways-turtle"] {
        assert_eq!(lesson(name, "learn", "", json!({})), [ROADWAY]);
        assert_eq!(lesson(name, "learn", "", json!({ "simplify": true })), [&simplified[..]]);
        assert_eq!(lesson(name, "learn", "", json!({ "learner": "foil" })), [&simplified[..]]);
    }
}

#[test]
fn without_its_upper_bound_the_roadway_rule_concludes_more() {
    let score =
        |without: &[u32]| lesson("roadways", "score", "", json!({ "rule": ROADWAY, "without": without }));
    assert_eq!(score(&[]), ["F 6 P 0.83 N 0.00 U 0.17", "(SupportsConvoy road-13)"]);
    assert_eq!((&score(&[4])[0][..], score(&[4]).len()), ("F 8 P 0.62 N 0.00 U 0.38", 4));
    assert_eq!(score(&[1, 2, 3, 4]), ["unsafe-variable <rule>:1:1"]);
    assert_eq!(score(&[5]), ["no-condition <rule>:1:1"]);
}

#[test]
fn a_query_offers_a_target_until_a_rule_answers_it() {
    let ask = |more: &str| {
        lesson(
            "roadways",
            "query",
            more,
            json!({ "goal": "(and (SupportsConvoy ?r) (> (width ?r) 5.2) (< (width ?r) 6))" }),
        )
    };
    assert_eq!(ask(""), ["(SupportsConvoy ?x)"]);
    assert_eq!(ask(&format!("(defrule mine {ROADWAY})")), ["road-13"]);
}

#[test]
fn airfields_give_figure_11_and_need_depth_3() {
    let ranges = "(>= (lengthOfObject-ft ?x1) 3500) (=< (lengthOfObject-ft ?x1) 5500) \
                  (>= (widthOfObject-ft ?x1) 75) (=< (widthOfObject-ft ?x1) 85)";
    let rule = format!(
        "(=> (and (Airfield ?x) (hasRunway ?x ?x1) (Runway ?x1) {ranges}) (AirfieldSuitableForMilitaryUse ?x))"
    );
    assert_eq!(lesson("airfields", "learn", "", json!({})), [rule]);
    assert_eq!(lesson("airfields", "learn", "", json!({ "depth": 2 })), ["uncovered"]);
}

#[test]
fn units_give_table_1_and_the_warning_of_section_5_3() {
    let score = |more: &str, body: &str| {
        let mut lines =
            lesson("units", "score", more, json!({ "rule": format!("(=> (and {body}) (Platoon ?y))") }));
        lines.retain(|it| !it.starts_with('('));
        lines
    };
    let soldier = "(commander-of ?y ?s) (Soldier ?s)";
    assert_eq!(
        score("", "(superior-unit ?y ?c) (Platoon ?p) (superior-unit ?p ?c)"),
        ["F 13 P 1.00 N 0.00 U 0.00"]
    );
    assert_eq!(score("", soldier), ["F 19 P 0.26 N 0.00 U 0.74", "suspicious-rule <rule>:1:1"]);
    let disjoint = lesson_file("units/units.kif").lines().last().unwrap().replace(';', "");
    assert_eq!(score(&disjoint, soldier), ["F 19 P 0.26 N 0.74 U 0.00"]);
    let simple = "(=> (and (Military-Unit ?x) (superior-unit ?x ?x1) (Company ?x1)) (Platoon ?x))";
    assert_eq!(lesson("units", "learn", "", json!({ "simplify": true })), [simple]);
    assert!(
        !lesson("units", "learn", "", json!({ "taboo": ["Company", "commander-of"] }))[0].contains("omp")
    );
}

#[test]
fn vehicles_keep_both_parents() {
    let rule = "(=> (and (Vehicle ?x) (ZeroEmissionVehicle ?x) (PublicTransport ?x)) (MayEnterOldTown ?x))";
    assert_eq!(lesson("vehicles", "learn", "", json!({})), [rule]);
    assert_eq!(lesson("vehicles", "learn", "", json!({ "positive": ["vehicle-11,vehicle-12"] })).len(), 2);
}

#[test]
fn both_learners_reach_negation_and_counting_which_the_report_does_not() {
    let route = "(=> (and (Route ?x) (Paved ?x) (not (exists (?x1) (and (crosses ?x ?x1) (Ford ?x1))))) (AllWeatherRoute ?x))";
    let town =
        "(=> (and (Town ?x) (at-least 2 ?x1 (and (suppliedBy ?x ?x1) (WaterSource ?x1)))) (DroughtReady ?x))";
    for learner in ["lgg", "foil"] {
        let options = json!({ "learner": learner, "simplify": true });
        assert_eq!(lesson("routes", "learn", "", options.clone()), [route]);
        assert_eq!(lesson("towns", "learn", "", options), [town]);
    }
    assert_eq!(
        lesson("routes", "learn", "", json!({ "learner": "lgg", "no_extensions": true })),
        ["uncovered"]
    );
    assert_eq!(lesson("towns", "learn", "", json!({ "positive": ["town-2 town-6"] })).len(), 2);
}

#[test]
fn a_two_place_target_in_a_program_gets_an_inequality() {
    let text = "person(a;b;c;d;e;p;q;r). parent(p,a;p,b;q,c;q,d;r,e). sibling(a,b;b,a;c,d;d,c).";
    for learner in ["lgg", "foil"] {
        let rules = learn(
            ("kin.lp", text),
            json!({ "target": "sibling(X,Y)", "learner": learner, "simplify": true }),
        );
        assert_eq!(
            rules,
            ["(=> (and (person ?X) (person ?Y) (/= ?X ?Y) (parent ?x1 ?X) (parent ?x1 ?Y)) (sibling ?X ?Y))"]
        );
    }
}

#[test]
fn the_search_deepens_until_it_sees_what_matters() {
    let chain = |it: u32| {
        let last = if it < 3 { format!("(Goal a{it}) (Red c{it})") } else { String::new() };
        format!("(Start a{it}) (to a{it} b{it}) (to b{it} c{it}) {last}")
    };
    let text = String::from_iter((0..6).map(chain));
    for learner in ["lgg", "foil"] {
        let rule = "(=> (and (Start ?x) (to ?x ?x1) (to ?x1 ?x2) (Red ?x2)) (Goal ?x))";
        assert_eq!(learn(("a.kif", &text), json!({ "target": "Goal", "learner": learner })), [rule]);
        assert_eq!(
            learn(("a.kif", &text), json!({ "target": "Goal", "learner": learner, "depth": 3 })),
            ["uncovered"]
        );
    }
}

#[test]
fn a_variable_stands_for_a_compound_term_only_on_request() {
    let text = "(Road a) (Road b) (Road c) (Road d) (Long a) (Long b) (length a (MeasureFn 5 Km)) (length d (MeasureFn 1 Km))";
    let with = |fact: &str, matches: bool| {
        let options = json!({ "target": "Long", "learner": "lgg", "variables_match_functions": matches, "negative": ["c"], "positive": ["a b"] });
        learn(("a.kif", &format!("{text} {fact}")), options)
    };
    let ranged = "(=> (and (Road ?x) (length ?x (MeasureFn ?x1 Km)) (>= ?x1 5) (=< ?x1 7.5)) (Long ?x))";
    assert_eq!(with("(length b (MeasureFn 7.5 Km))", false), [ranged]);
    assert_eq!(with("(length b (MileFn 7))", false).len(), 2);
    assert_eq!(with("(length b (MileFn 7))", true), ["(=> (and (Road ?x) (length ?x ?x1)) (Long ?x))"]);
}

#[test]
fn noise_singletons_and_iterations_are_options() {
    let item = |it: u32| {
        format!(
            "(Item i{it}) (= (mass i{it}) {it}) {}",
            if it >= 10 && it != 15 { format!("(Heavy i{it})") } else { String::new() }
        )
    };
    let text = String::from_iter((0..20).map(item));
    let with = |options: Value| learn(("a.kif", &text), options);
    assert_eq!(with(json!({ "target": "Heavy", "learner": "foil" })).len(), 2);
    assert_eq!(
        with(json!({ "target": "Heavy", "learner": "foil", "noise": 0.1 })),
        ["(=> (and (Item ?x) (>= (mass ?x) 10)) (Heavy ?x))"]
    );
    assert_eq!(
        with(json!({ "target": "Heavy", "learner": "foil", "iterations": 1 }))[1],
        "uncovered <target>:1:1"
    );
    assert_eq!(with(json!({ "target": "New", "positive": ["i19"] })), ["one-example"]);
    assert_eq!(
        with(json!({ "target": "New", "positive": ["i19"], "singleton_rules": true })),
        ["(=> (and (Item ?x) (>= (mass ?x) 19)) (New ?x))"]
    );
}

#[test]
fn a_table_is_learned_by_its_column_and_a_missing_label_is_concluded() {
    let text = "Soil type;Plot;pH;Crop\nclay;p1;6,5;wheat\nclay;p2;7,1;wheat\nsand;p3;6,8;rye\nsand;p4;5,2;rye\nclay;p5;4,9;oats\nclay;p6;5,1;oats\nsand;p7;6;\n";
    let rye = "(=> (and (Row ?x) (|Soil type| ?x sand)) (Crop ?x rye))";
    assert_eq!(learn(("t.csv", text), json!({ "target": "crop=Rye" })), [rye]);
    assert_eq!(learn(("t.csv", text), json!({ "target": "Crop" })).len(), 3);
    assert_eq!(
        lines(outcome("score", &[("t.csv", text)], json!({ "rule": rye }))),
        ["F 3 P 0.67 N 0.00 U 0.33", "(Crop p7 rye)"]
    );
    assert_eq!(learn(("t.csv", text), json!({ "target": "Yield" })), ["unknown-target <target>:1:1"]);
    assert_eq!(learn(("t.csv", text), json!({ "target": "Crop=rice" })), ["no-positives <target>:1:1"]);
}

#[test]
fn powerloom_cyc_sumo_and_turtle_say_the_same() {
    let turtle = "@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Pet . [] a owl:AllDisjointClasses ; owl:members (:Cat :Dog) .
        :tom a :Cat ; :mass 4.0 . :rex a :Dog, :Pet ; :mass 1.2e1 .\n:likes a owl:SymmetricProperty .";
    for (name, text) in [
        ("a.plm", "(in-module \"PL\") #| ) |# (DEFCONCEPT Cat ((?c Pet)) :documentation \"a\n(\") (disjoint Cat Dog)
            (ASSERT (AND (Cat tom) (= (mass tom) 4.0) (INSTANCE-OF rex Dog) (Pet rex) (= 12 (mass rex))))\n(forall (?x) (Pet ?x))"),
        ("a.kif", "(#$genls #$Cat #$Pet) (#$disjointWith #$Dog #$Cat) (#$isa #$tom #$Cat)\n(#$isa #$rex #$Dog) (#$isa #$rex #$Pet)
            (#$mass #$tom 4) (#$mass #$rex 12)\n(#$implies (#$isa ?X #$Cat) (#$isa ?X #$Pet))"),
        ("a.kif", "(subclass Cat Pet) (disjoint Cat Dog) ; )\n(instance tom Cat) (instance rex Dog) (instance rex Pet)
            (mass tom +4.) (mass rex 12)\n(=> (p @ROW) (q @ROW))"),
        ("a.ttl", turtle),
    ] {
        let scored = lines(outcome("score", &[(name, text)], json!({ "rule": "(=> (and (Pet ?x) (>= (mass ?x) 4)) (Cat ?x))" })));
        assert_eq!(scored, ["F 2 P 0.50 N 0.50 U 0.00".to_owned(), format!("skipped-axioms {name}:4:1")]);
    }
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let deep = "(".repeat(300);
    let good = "(Road a) (Road b) (Wide a) (defconcept Toll (?x Road))";
    for (name, text, options, expected) in [
        ("a.kif", "(Road a)\n(assert (Road b)\n(Road c)", json!({}), "unclosed a.kif:2:1"),
        ("a.kif", "(name a \"b)", json!({}), "unclosed a.kif:1:9"),
        ("a.kif", "(Road a))", json!({}), "syntax a.kif:1:9"),
        ("a.kif", "all roads are wide", json!({}), "syntax a.kif:1:1"),
        ("a.kif", &deep, json!({}), "too-deep a.kif:1:257"),
        (
            "a.kif",
            "(subclass A B)\n(subclass B C)\n(defconcept C (?x A))",
            json!({}),
            "subclass-cycle a.kif:3:1",
        ),
        ("a.ttl", "<a> <b> <c> .\n<a> <b> x:c .", json!({}), "syntax a.ttl:2:9"),
        ("a.kif", good, json!({}), "no-target"),
        ("a.kif", good, json!({ "target": "Wyde" }), "unknown-target <target>:1:1"),
        ("a.kif", good, json!({ "target": "(Wide ?x ?y)" }), "unknown-target <target>:1:1"),
        ("a.kif", good, json!({ "target": "Toll" }), "no-positives <target>:1:1"),
        ("a.kif", good, json!({ "target": "(Wide a)" }), "syntax <target>:1:1"),
        (
            "a.kif",
            good,
            json!({ "target": "(Wide ?x)", "among": "(Road ?y)" }),
            "unsafe-variable <target>:1:1",
        ),
        ("a.kif", good, json!({ "target": "Road", "among": "(Toll ?x)" }), "circular-domain <among>:1:1"),
        ("a.kif", good, json!({ "target": "Wide", "among": "(or (Road ?x))" }), "unsupported <among>:1:2"),
        ("a.kif", good, json!({ "target": "Wide", "positive": ["a, z"] }), "unknown-example <positive>:1:4"),
        (
            "a.kif",
            good,
            json!({ "target": "Wide", "positive": ["b"], "negative": ["b"] }),
            "unknown-example <negative>:1:1",
        ),
        ("a.kif", good, json!({ "target": "Wide", "noise": 2 }), "option"),
    ] {
        assert_eq!(learn((name, text), options.clone()), [expected], "{text} {options}");
    }
}

#[test]
fn no_damage_to_a_text_causes_a_panic() {
    for (name, target) in
        [("roadways/roadways.kif", "SupportsConvoy"), ("roadways-turtle/roadways.ttl", "SupportsConvoy")]
    {
        let text = lesson_file(name);
        for (number, place) in (0..text.len()).step_by(23).enumerate() {
            let insert = ["(", ")", "\"", "|", "?", "é", " 1e99 ", "[", ".", ""][number % 10];
            let damaged =
                format!("{}{insert}{}", &text[..place], &text[(place + number % 4).min(text.len())..]);
            assert!(
                !learn((name, &damaged), json!({ "target": target, "open_world": true })).is_empty(),
                "{damaged}"
            );
        }
    }
}

#[test]
fn what_follows_from_the_target_does_not_give_it_away() {
    let units = "(subclass Small Unit) (subclass Platoon Small) (Platoon a) (Platoon b) (Unit c) (Unit d)
        (= (size a) 30) (= (size b) 35) (= (size c) 150) (= (size d) 600)";
    let rule = "(=> (and (Unit ?x) (=< (size ?x) 35)) (Platoon ?x))";
    assert_eq!(learn(("a.kif", units), json!({ "target": "Platoon" })), [rule]);
    let birds = "bird(a;b;c;d). penguin(c;d). flies(a;b). grounded(X) :- bird(X), not flies(X). winged(X) :- flies(X).";
    assert_eq!(learn(("a.lp", birds), json!({ "target": "flies/1", "taboo": ["penguin"] })), ["uncovered"]);
}

#[test]
fn a_threshold_keeps_its_unit_and_a_number_may_be_an_object() {
    let road = |(name, width)| format!("(Road {name}) (width {name} (MeasureFn {width}))");
    let roads =
        String::from_iter([("a", "5 Meter"), ("b", "6 Meter"), ("c", "2 Meter"), ("e", "9 Inch")].map(road));
    let options = json!({ "target": "Good", "positive": ["a,b"], "negative": ["c"], "learner": "foil" });
    assert_eq!(
        learn(("a.kif", &roads), options),
        ["(=> (and (Road ?x) (width ?x (MeasureFn ?x1 Meter)) (>= ?x1 5)) (Good ?x))"]
    );
    let items = "item(1..6). good(1;3;5). has(1,11;3,13;5,15;2,12;4,14;6,16). red(11;13;15).";
    let rule = "(=> (and (item ?X) (has ?X ?x1) (red ?x1)) (good ?X))";
    assert_eq!(learn(("a.lp", items), json!({ "target": "good", "among": "item(X)" })), [rule]);
}

#[test]
fn two_tables_with_the_same_columns_and_ids_keep_their_rows_apart() {
    let files = [
        ("a.csv", "id,size,ok\n1,5,yes\n2,6,yes\n3,1,no\n"),
        ("b.csv", "id,size,ok\n1,2,no\n2,3,no\n3,7,yes\n"),
    ];
    let rule = "(=> (and (Row ?x) (>= (size ?x) 5)) (ok ?x yes))";
    assert_eq!(lines(outcome("learn", &files, json!({ "target": "ok", "positive": ["1"] }))), [rule]);
}

#[test]
fn likely_mistakes_are_pointed_out() {
    for (text, rule, expected) in [
        ("(Road a)\n(Road b\n(Road c))", "(Road ?x)", "wrong-arity a.kif:2:1"),
        ("(Road a)\n(retract (Road a))", "(Road ?x)", "unsupported a.kif:2:1"),
        ("(Road a) (not (Road a))", "(Road ?x)", "contradiction"),
        ("(Road a) (Rail a) (disjoint Road Rail)", "(Road ?x)", "contradiction"),
        ("(Road a) (= (w a) 1) (= (w a) 5)", "(Road ?x)", "contradiction"),
        ("(Road a) (w a 1)", "(> (w ?x) 2m)", "not-a-number <rule>:1:15"),
        ("(Road a)", "(and (Road ?x) (Road ?y) (< ?x ?y))", "not-a-number <rule>:1:1"),
    ] {
        let mut found =
            lines(outcome("score", &[("a.kif", text)], json!({ "rule": format!("(=> {rule} (Road ?x))") })));
        found.retain(|it| !it.starts_with("F "));
        assert_eq!(found, [expected], "{text}");
    }
    let roads = "(Road a) (Road b) (Road c) (Wide a) (Wide b) (Good a) (Good b) (ist Mt (Good e))";
    assert_eq!(
        learn(("a.kif", roads), json!({ "target": "Good", "among": "Road" }))[1],
        "outside-domain <target>:1:1"
    );
}
