//! Explanations through the one door, and what their lessons promise.

use rulesmith_protocol::explaining::{
    Basis, Expectation, Fate, Precision, Report as Explained, Suspects, Why,
};
use rulesmith_protocol::{Diagnostic, File, Learning, Outcome, Report, Request};
use rulesmith_run::{Recorder, run};
use serde_json::{Value, json};

const BIRDS: &str = "bird(a;b;c). penguin(b). hurt(c). #modeh flies(+bird).
#example flies(a). #example not flies(b). #example not flies(c).
#modeb not penguin(+bird). #modeb not hurt(+bird).\n";

fn outcome(command: &str, text: &str, options: Value) -> Outcome {
    let mut request: Request =
        serde_json::from_value(json!({ "command": command, "options": options, "files": [] })).unwrap();
    let name = if text.contains("#pos") { "task.las" } else { "task.lp" };
    request.files.push(File { name: name.into(), text: text.into() });
    run(request, &Recorder::default())
}

fn explained(command: &str, text: &str, options: Value) -> Explained {
    match outcome(command, text, options) {
        Outcome { report: Report::Explaining(it), .. } => *it,
        other => panic!("{other:?}"),
    }
}

fn why(text: &str, options: Value) -> Why {
    let Explained::Why(why) = explained("explain", text, options) else { panic!("no tree") };
    why
}

/// Each node with its verdict, in the order in which they were made.
fn lines(why: &Why) -> Vec<String> {
    why.nodes
        .iter()
        .map(|it| format!("{}{}", it.holds.map_or('?', |holds| if holds { '+' } else { '-' }), it.text))
        .collect()
}

fn conflict(text: &str) -> Vec<String> {
    let Explained::Conflict(conflict) = explained("explain", text, json!({})) else { panic!("no conflict") };
    conflict.statements.into_iter().map(|it| it.text).collect()
}

fn expected(text: &str, rule: &str) -> Expectation {
    let Explained::Expectation(it) = explained("explain", text, json!({ "rule": rule })) else {
        panic!("no verdict")
    };
    it
}

fn learned(text: &str, options: Value) -> Learning {
    match outcome("learn", text, options) {
        Outcome { report: Report::Learning(it), .. } => *it,
        other => panic!("{other:?}"),
    }
}

fn lesson(name: &str) -> String {
    let folder = format!("{}/../../public/lessons/{name}", env!("CARGO_MANIFEST_DIR"));
    let entry: Value =
        serde_json::from_str(&std::fs::read_to_string(format!("{folder}/lesson.json")).unwrap()).unwrap();
    let read =
        |file: &Value| std::fs::read_to_string(format!("{folder}/{}", file.as_str().unwrap())).unwrap();
    entry["files"].as_array().unwrap().iter().map(read).collect()
}

/// The text after a diagnostic's fix. It has only ASCII.
fn mended(text: &str, problem: &Diagnostic) -> String {
    let fix = problem.fix.as_ref().unwrap_or_else(|| panic!("{problem:?} has no fix"));
    let offset = |line: u32, column: u32| {
        text.split_inclusive('\n').take(line as usize - 1).map(str::len).sum::<usize>() + column as usize - 1
    };
    let it = &fix.location;
    [&text[..offset(it.line, it.column)], &fix.replacement, &text[offset(it.end_line, it.end_column)..]]
        .concat()
}

#[test]
fn trees_show_the_whole_language_in_the_words_of_the_program() {
    let tree = |text: &str, atom: &str| lines(&why(text, json!({ "atom": atom }))).join(" ");
    assert_eq!(tree("q(2). p :- q(1..3).", "p"), "+p +q(2)");
    assert_eq!(tree("q(1,a). p(X) :- q(X,_), not r(X,_).", "p(1)"), "+p(1) +q(1,a) -r(1,_) +not r(1,_)");
    assert_eq!(tree("q(2;3). p(X*X) :- q(X).", "p(5)").split(' ').next(), Some("-p(5)"));
    assert_eq!(tree("#const n = 2. q(1..n). -p(X+1) :- q(X).", "-p(n+1)"), "+-p(3) +q(2)");
    assert_eq!(tree("t(1;2). p(X) :- t(Y), e(X,Y), Y > 0.", "p(7)"), "-p(7) ?t(Y) -e(7,Y) ?Y > 0");
    assert_eq!(tree("a :- b. b :- a.", "a"), "-a -b");
    assert_eq!(tree("q(1). #show s(X) : q(X).", "s(1)"), "+s(1) +q(1)");
    assert_eq!(tree("#external e. [true] p :- e.", "p"), "+p +e");
    assert_eq!(
        tree("q(1). { p(X) : d(X) } :- #count{ X : q(X) } = 1. d(5). :- not p(5).", "p(5)"),
        "+p(5) +#count{ X : q(X) } = 1 +q(1) +d(5)"
    );
    assert_eq!(tree("q(a). p(X) :- q(X), not r(X+1).", "p(a)"), "-p(a) +q(a) -not r(a+1)");
    assert_eq!(
        why("age(bob,17).", json!({ "atom": "age(bob,18)" })).nodes[0].note,
        "no fact or rule gives it, unlike `age(bob,17)`"
    );
}

#[test]
fn a_deep_proof_is_folded_unless_all_of_it_is_asked_for() {
    let chain = "n(0). n(X+1) :- n(X), X < 100000.";
    let folded = why(chain, json!({ "atom": "n(100000)" }));
    assert_eq!(folded.nodes.len(), 17);
    assert_eq!(
        Vec::from_iter(folded.nodes.iter().filter(|it| it.basis == Basis::Folded).map(|it| &it.text)),
        ["n(99992)"]
    );
    let ground: String = (0..3000).map(|it| format!("n({}) :- n({it}).\n", it + 1)).collect();
    assert_eq!(why(&ground, json!({ "atom": "n(3000)", "levels": 0 })).nodes.len(), 3001);
    let huge = "t(0,z). t(N+1,f(T,T)) :- t(N,T), N < 100. done :- t(100,_).";
    assert!(why(huge, json!({ "atom": "done" })).nodes.iter().all(|it| it.text.len() < 100));
}

#[test]
fn an_atom_is_explained_in_the_answer_set_and_the_case_that_are_asked_for() {
    let (choice, holds) = ("1 { a; b; c } 1.", |it: Why| it.nodes[0].holds == Some(true));
    let numbered = (1..=3).filter(|number| holds(why(choice, json!({ "atom": "b", "answer": number }))));
    assert_eq!(numbered.count(), 1);
    assert!(holds(why(choice, json!({ "atom": "b", "answer_set": ["b"] }))));
    assert!(!holds(why(choice, json!({ "atom": "b", "answer_set": ["c"] }))));
    assert!(holds(why(choice, json!({ "atom": "b", "given": "not a, not c" }))));
    assert!(holds(why(&format!("{choice} #minimize {{ 1 : not c }}."), json!({ "atom": "c" }))));
    let cases = "p :- q. #case one. #example not r. #case two. q. #example p.";
    assert_eq!(why(cases, json!({ "atom": "p" })).case.as_deref(), Some("two"));
    assert!(!holds(why(cases, json!({ "atom": "p", "case": "one" }))));
    assert!(!holds(why(BIRDS, json!({ "atom": "flies(a)", "as_written": true }))));
    assert!(holds(why(BIRDS, json!({ "atom": "flies(a)" }))));
}

#[test]
fn a_conflict_names_the_cause_and_not_a_part_that_merely_has_no_answer_set() {
    assert_eq!(conflict("a :- b. b :- not c. c. d. :- not a."), ["c.", ":- not a."]);
    assert_eq!(conflict("p(1;2;3). -p(2)."), ["p(2).", "-p(2)."]);
    assert_eq!(conflict("a. p :- a, not p."), ["a.", "p :- a, not p."]);
    // Without its fact this would never be ground to the end.
    let endless = "stop(9). n(0). n(X+1) :- n(X), not stop(X). :- n(5).";
    let Explained::Conflict(found) = explained("explain", endless, json!({})) else { panic!("no conflict") };
    assert_eq!((found.suspects, found.statements.len()), (Suspects::Rules, 2));
}

#[test]
fn check_and_learn_place_an_inconsistency() {
    let lines = |it: &Diagnostic| {
        Vec::from_iter(it.related.iter().map(|it| &it.location).chain(&it.location).map(|it| it.line))
    };
    assert_eq!(lines(&outcome("check", "a.\nb.\n:- a.", json!({})).diagnostics[0]), [1, 3]);
    // A hypothesis could mend the first constraint.
    let text = format!("{BIRDS}:- not flies(a).\n:- hurt(c).");
    assert_eq!(lines(&learned(&text, json!({})).diagnosis[0]), [1, 5]);
}

#[test]
fn each_remedy_has_a_fix_after_which_something_is_learned() {
    let chain = "t(1..4). e(1,2). e(2,3). e(3,4). #modeh h(+t,+t).
        #example h(1,3). #example h(2,4). #example not h(1,4). #example not h(2,3). #example not h(4,1).\n";
    for (text, title) in [
        (format!("{BIRDS}#maxbody 1. #maxrules 1."), "Raise `#maxbody` to 2"),
        (
            format!("{chain}#modeb e(+t,-t). #maxvars 2. % few\n#maxbody 1. #maxrules 1."),
            "Raise `#maxbody` to 2 and `#maxvars` to 3",
        ),
        (BIRDS.replace("#modeb not hurt(+bird).", ""), "Add `#modeb not hurt(+bird).`"),
        (BIRDS.replace("#modeh flies(+bird).", ""), "Add `#modeh flies(+bird).`"),
        (format!("{chain}#maxbody 2. #maxrules 1."), "Add `#modeb e(+t,-t).`"),
        (BIRDS.replace("+bird", "+brid"), "Write `bird` for `brid`"),
        ("t(a;b). #modeh p(+t) :1 =2. #example p(a). #example p(b).".to_owned(), "Raise the bound to 2"),
    ] {
        let remedy = learned(&text, json!({})).diagnosis.pop().unwrap();
        assert_eq!(remedy.fix.as_ref().map(|it| &it.title[..]), Some(title), "{remedy:?}");
        assert_eq!(learned(&mended(&text, &remedy), json!({})).hypotheses.len(), 1, "{title}");
    }
    let alike = learned("t(a;b). #modeh p(+t). #example p(a). #example not p(b). #maxbody 1.", json!({}));
    assert_eq!(Vec::from_iter(alike.diagnosis.iter().map(|it| &it.code)), ["nothing-fits"]);
}

#[test]
fn an_expected_rule_gets_its_fate() {
    let text = format!("{BIRDS}small(a). light(a;b). #modeb light(+bird). #maxbody 2.");
    let fate = |rule: &str| expected(&text, rule).verdict;
    assert_eq!(fate("flies(B) :- not hurt(B), not penguin(B)"), Fate::Learned);
    assert_eq!(fate("flies(B) :- light(B), not penguin(B)."), Fate::Rival);
    assert_eq!(fate("flies(B) :- light(B)."), Fate::Wrong);
    assert_eq!(fate("{ flies(B) } :- bird(B)."), Fate::OutsideBias);
    let (rule, mut text) = ("flies(B) :- small(B), light(B), not hurt(B).", text.clone());
    for code in ["missing-mode", "bound-too-tight"] {
        let obstacle = &expected(&text, rule).obstacles[0];
        assert_eq!(obstacle.code, code);
        text = mended(&text, obstacle);
    }
    let costlier = expected(&text, rule);
    assert_eq!((costlier.verdict, costlier.cost, costlier.answer_cost), (Fate::Costlier, Some(4), Some(2)));
}

#[test]
fn an_expected_revision_is_priced_as_edits() {
    let text = "t(a;b;c). p(a;b). q(b;c). r(b). #revisable h(X) :- p(X), t(X).
        #modeb q(+t). #modeb r(+t). #maxbody 1. #maxrules 2. #example h(a). #example not h(b).";
    let both = expected(text, "h(Y) :- p(Y), not q(Y), not r(Y).");
    assert_eq!((both.verdict, both.cost, both.answer_cost), (Fate::Costlier, Some(4), Some(2)));
    assert_eq!(expected(text, "h(Y) :- p(Y), q(Y).").obstacles[0].message, "no `#modeb` allows `not q(Y)`");
}

#[test]
fn the_table_tells_a_needed_rule_from_a_spare_and_a_harmful_one() {
    let text = "t(1..3). p(1) :- t(1). p(X) :- t(X). other :- t(1). #example p(1). #example p(2). #example not p(3).";
    let Explained::Coverage(table) = explained("coverage", text, json!({})) else { panic!("no table") };
    let cells = |example| {
        Vec::from_iter(table.rules.iter().map(|it| it.on(example).map_or("", |it| it.word()))).join(",")
    };
    assert_eq!([0, 1, 2].map(cells), ["derives,derives", ",fixes", ",breaks"]);
}

#[test]
fn a_space_is_counted_without_being_listed() {
    let space = |text: &str| match explained("space", text, json!({ "list": 2, "skip": 1 })) {
        Explained::Space(it) => (it.summary, it.precision, it.rules.len(), it.has_more),
        _ => panic!("no space"),
    };
    assert_eq!(space(BIRDS), ("4 candidate rules".to_owned(), Precision::Exact, 2, true));
    assert_eq!(space("t(1..100). #modeh h(+t). #modeb e(+t,$t).").0, "1.2 × 10^30 candidate rules");
    assert_eq!(space("t(1). #modeh h(+t). #modeb e(+t,-t).").1, Precision::Endless);
    // Nothing, e(X,X), e(X,Y); and with e(X,Y): e(X,X), e(Y,X), e(Y,Y), e(X,Z) or e(Y,Z).
    assert_eq!(space("t(1). #modeh h(+t). #modeb e(+t,-t). #maxbody 2.").0, "8 candidate rules");
}

#[test]
fn folds_hold_out_each_example_once_and_depend_only_on_the_seed() {
    let text: String = (1..=12)
        .map(|it| format!("t({it}). #example {}p({it}).\n", if it % 3 == 0 { "" } else { "not " }))
        .collect();
    let text = text + "q(3;6;9;12). #modeh p(+t). #modeb q(+t).";
    let parts = |options: Value| {
        Vec::from_iter(learned(&text, options).validation.unwrap().folds.into_iter().map(|it| it.examples))
    };
    let folds = parts(json!({ "folds": 4, "seed": 1 }));
    assert!(
        folds.iter().all(|part| part.len() == 3 && part.iter().filter(|&&it| it % 3 == 2).count() == 1),
        "{folds:?}"
    );
    assert_eq!(std::collections::BTreeSet::from_iter(folds.concat()).len(), 12);
    assert_eq!(folds, parts(json!({ "folds": 4, "seed": 1 })));
    assert_ne!(folds, parts(json!({ "folds": 4, "seed": 2 })));
    assert_eq!(Vec::from_iter(parts(json!({ "holdout": 0.25 })).iter().map(Vec::len)), [3]);
}

#[test]
fn a_las_example_is_explained_in_its_context() {
    let text = "#pos(one, {p}, {r}, {q.}). #neg(two, {p}, {}, {}).";
    let theory = json!(["p :- q."]);
    let Explained::Coverage(table) = explained("coverage", text, json!({ "theory": theory })) else {
        panic!("no table")
    };
    assert_eq!((&table.covered, &table.rules[0].fixes), (&Some(vec![true, true]), &vec![0]));
    let tree = why(text, json!({ "theory": theory, "case": "one", "atom": table.examples[0].atom }));
    assert_eq!(lines(&tree), ["+p, not r", "+p", "-r", "+not r", "+q"]);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    for (command, text, options, code) in [
        ("explain", BIRDS, json!({ "atom": "flies(" }), "syntax"),
        ("explain", BIRDS, json!({ "atom": "X < 3" }), "unsafe-variable"),
        ("explain", BIRDS, json!({ "atom": "a", "case": "x" }), "unknown-case"),
        ("explain", "{a}.", json!({ "atom": "a", "answer": 3 }), "no-such-answer"),
        ("explain", "{a}.", json!({ "atom": "a", "given": "b" }), "no-such-answer"),
        ("explain", "a.", json!({ "rule": "a :- b." }), "no-examples"),
        ("space", "a.", json!({}), "no-head-mode"),
        ("learn", BIRDS, json!({ "folds": 4 }), "validation"),
        ("learn", BIRDS, json!({ "folds": 0 }), "validation"),
        ("learn", "a(b).", json!({ "folds": 2, "target": "a", "learner": "foil" }), "unsupported"),
    ] {
        let Outcome { report, diagnostics, .. } = outcome(command, text, options);
        assert_eq!(
            (report, &diagnostics.last().unwrap().code[..]),
            (Report::Invalid, code),
            "{diagnostics:?}"
        );
    }
}

#[test]
fn the_refund_complaint_needs_a_rule_of_two_conditions() {
    let text = lesson("refunds");
    assert!(lines(&why(&text, json!({ "atom": "refund(lamp)" }))).contains(&"-45 <= 30".to_owned()));
    let text = text + "#example refund(kettle).";
    assert_eq!(
        learned(&text, json!({})).hypotheses[0].changes[0].added,
        ["refund(V1) :- faulty(V1), recent(V1), order(V1)."]
    );
    assert_eq!(expected(&text, "refund(O) :- faulty(O).").wrong[0].atom, "refund(toaster)");
    assert_eq!(expected(&text, "refund(O) :- recent(O), on_sale(O).").verdict, Fate::Wrong);
    assert_eq!(
        learned(&text.replace("#maxbody 2", "#maxbody 1"), json!({})).diagnosis[1].code,
        "bound-too-tight"
    );
}

#[test]
fn only_ada_is_in_the_timetables_conflict() {
    let text = lesson("timetable");
    let forbidden = why(&text, json!({ "atom": "at(logic,noon)" })).forced_by.unwrap();
    assert_eq!(forbidden.statements[1].text, "away(ada,noon).");
    let facts = conflict(&text.replace("% away", "away")).split_off(3);
    assert_eq!(facts, ["talk(logic,ada).", "talk(engines,ada).", "away(ada,noon).", "away(ada,evening)."]);
}

#[test]
fn naming_crates_does_nothing_for_unseen_pears() {
    let scores = |text: &str| {
        let Learning { hypotheses, validation, .. } = learned(text, json!({ "folds": 5 }));
        let it = validation.unwrap();
        (hypotheses[0].rules.len(), it.training.unwrap().right(), it.held_out.right(), it.overfits())
    };
    let text = lesson("overfitting");
    assert_eq!(scores(&text), (5, 24, 20, true));
    assert_eq!(scores(&text.replace("#modeb crate", "%")), (1, 20, 20, false));
}
