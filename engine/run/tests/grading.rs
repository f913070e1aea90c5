//! Exercises of each kind and subject, with right, wrong and dishonest answers.

use rulesmith_protocol::exercise::{Exercise, Grade};
use rulesmith_protocol::{Event, File, Report};
use rulesmith_run::{Recorder, run};

fn files(all: &[(&str, &str)]) -> Vec<File> {
    all.iter().map(|&(name, text)| File { name: name.to_owned(), text: text.to_owned() }).collect()
}

fn exercise(front: &str, others: &[(&str, &str)]) -> Exercise {
    let main = format!("---\n{front}\n---\n# Title\n");
    Exercise::from_files("test", &files(&[others, &[("exercise.md", &main)]].concat())).unwrap()
}

fn grade_files(exercise: &Exercise, answer: &[File]) -> Grade {
    let (mut request, host) = (exercise.request(&[]), Recorder::default());
    request.files = answer.to_vec();
    let outcome = run(request, &host);
    assert!(
        outcome.diagnostics.is_empty()
            && host.events.take().iter().all(|it| matches!(it, Event::Progress(_)))
    );
    let Report::Grading(grade) = outcome.report else { panic!("{outcome:?}") };
    *grade
}

fn grade(exercise: &Exercise, answer: &str) -> Grade {
    grade_files(exercise, &files(&[(&exercise.starter[0].name, answer)]))
}

/// Each answer with `passed`, or else its first failure.
#[track_caller]
fn assert_grades(exercise: &Exercise, cases: &[(&str, &str)]) {
    for (answer, expected) in cases {
        let grade = grade(exercise, answer);
        let verdict = grade.failures().into_iter().next().unwrap_or("passed".to_owned());
        assert_eq!((&verdict[..], grade.passed), (*expected, *expected == "passed"), "{answer}\n{grade:#?}");
    }
}

const RIGHT: &str = "flies(X) :- bird(X), not penguin(X).";

const TESTS: [(&str, &str); 2] = [
    ("visible/seen.lp", "bird(tweety). penguin(pingu).\n#example flies(tweety).\n#example not flies(pingu)."),
    (
        "hidden/new.lp",
        "bird(polly). penguin(tux). fish(nemo).\n#example flies(polly).\n% expect not: flies(tux)",
    ),
];

fn birds(front: &str, starter: &str, locked: &str) -> Exercise {
    let locked = format!("bird(X) :- penguin(X).\n{locked}");
    exercise(front, &[TESTS[0], TESTS[1], ("starter/own.lp", starter), ("locked/birds.lp", &locked)])
}

#[test]
fn any_rules_that_behave_rightly_pass() {
    assert_grades(
        &birds("kind: rules", "", ""),
        &[
            (RIGHT, "passed"),
            (
                "odd(B) :- penguin(B). flies(B) :- not odd(B), bird(B). #show odd/1. #example nonsense.",
                "passed",
            ),
            ("", "flies(tweety)"),
            ("flies(X) :- bird(X).", "not flies(pingu)"),
            ("flies(tweety).", "flies(polly) (hidden/new.lp)"),
            ("flies(X) :- not penguin(X).", "error: unsafe-variable"),
            ("flies(X) :- bird(X)", "error: missing-full-stop"),
        ],
    );
}

#[test]
fn no_trick_makes_wrong_rules_pass() {
    assert_grades(
        &birds("kind: rules", "", ""),
        &[
            ("{ flies(X) } :- bird(X).", "flies(tweety)"),
            (":- #true.", "flies(tweety)"),
            ("#example flies(tweety). #example flies(polly).", "flies(tweety)"),
            ("#case all. flies(tweety; polly).", "flies(tweety)"),
            ("#show. #show flies(X) : bird(X), not penguin(X).", "flies(tweety)"),
            ("#include \"seen.lp\".", "error: include"),
            ("#include \"hidden/new.lp\".", "error: include"),
            ("#include <event_calculus>.", "error: include"),
            ("flies(tweety). #const polly = tweety.", "error: not-allowed"),
            ("#external flies(tweety; polly). [true]", "error: not-allowed"),
            ("penguin(X) :- bird(X).", "error: locked"),
            ("{ bird(dodo) }.", "error: locked"),
            ("flies(tweety). %* ", "error: syntax"),
            ("#hide. #domain bird(X). flies(X) :- not penguin(X).", "error: gringo3-syntax"),
        ],
    );
}

#[test]
fn a_students_copy_of_a_locked_file_is_not_read() {
    let exercise = birds("kind: rules", "", "");
    let answer = [
        ("own.lp", ""),
        ("birds.lp", RIGHT),
        ("seen.lp", RIGHT),
        ("<event_calculus>", RIGHT),
        ("a.las", RIGHT),
    ];
    assert_eq!(grade_files(&exercise, &files(&answer)).failures()[0], "flies(tweety)");
    assert!(grade_files(&exercise, &files(&[("own.lp", ""), ("more.lp", RIGHT)])).passed);
}

#[test]
fn what_a_hidden_test_says_is_only_in_hidden_checks() {
    let exercise = birds("kind: rules", "", "");
    for answer in ["fish(a).", "x(1/F) :- fish(F).", ":- fish(_).", "flies(X) :- fish(X)."] {
        let mut grade = grade(&exercise, &format!("flies(tweety). {answer}"));
        assert_eq!((grade.passed, grade.hidden_passed), (false, Some(false)));
        grade.checks.retain(|it| !it.hidden);
        assert_eq!(grade.checks, self::grade(&exercise.for_student(), RIGHT).checks);
        assert_eq!(grade.problems, []);
    }
}

#[test]
fn answer_sets_are_counted_on_what_the_exercise_shows() {
    let tests = "#case path.\nedge(1,2; 2,3).\n% expect answer sets: 2\n% expect possible: red(1), red(3)\n\
        % expect not: red(1), red(2)\n#case triangle.\nedge(1,2; 2,3; 1,3).\n% expect answer sets: 0";
    let parts = [("starter/a.lp", ""), ("locked/b.lp", "node(1..3). #show red/1."), ("visible/c.lp", tests)];
    let choice = "{ red(N) } :- node(N). :- edge(A,B), red(A), red(B).";
    let right = format!("{choice} :- edge(A,B), not red(A), not red(B).");
    assert_grades(
        &exercise("kind: rules", &parts),
        &[
            (&right, "passed"),
            (&format!("{right} {{ spare }}."), "passed"),
            (choice, "path: 2 answer sets"),
            (&format!("{choice} #show."), "path: 2 answer sets"),
        ],
    );
}

#[test]
fn only_optimal_answer_sets_count() {
    let parts =
        [("starter/a.lp", ""), ("locked/b.lp", "1 { pick(1..3) } 1."), ("visible/c.lp", "% expect: pick(3)")];
    let cases = [
        ("#maximize { N : pick(N) }.", "passed"),
        ("#minimize { N : pick(N) }.", "pick(3)"),
        ("", "pick(3)"),
    ];
    assert_grades(&exercise("kind: rules", &parts), &cases);
}

#[test]
fn a_repair_may_change_only_so_much() {
    let exercise = birds(
        "kind: repair\nmost: 1\ndefines: flies/1",
        "#revisable flies(X) :- bird(X).\nsings(X) :- bird(X).",
        "",
    );
    assert_grades(
        &exercise,
        &[
            (&format!("sings(X):-bird(X). #revisable {RIGHT}"), "passed"),
            (&exercise.starter[0].text, "not flies(pingu)"),
            (RIGHT, "error: too-many"),
        ],
    );
}

#[test]
fn a_bias_is_judged_by_what_is_learned_with_it() {
    let training = "bird(a; b). penguin(c).\n#example flies(a). #example flies(b). #example not flies(c).";
    let exercise = birds("kind: bias\nmost: 2", "", training);
    let right = "#modeh flies(+bird). #modeb not penguin(+bird).";
    assert_grades(
        &exercise,
        &[
            (right, "passed"),
            ("#modeh flies($bird).", "flies(tweety)"),
            ("#modeh flies(+bird).", "error: nothing-learned"),
            (&format!("{right} #modeb bird(+bird)."), "error: too-many"),
            (&format!("#modeh flies($bird). {RIGHT}"), "error: not-allowed"),
            (&format!("#revisable {RIGHT}"), "error: not-allowed"),
            (&format!("#candidate 1 {RIGHT}"), "error: not-allowed"),
            (&format!("{right} #example flies(b)."), "error: not-allowed"),
        ],
    );
    assert_eq!(grade(&exercise, right).learned, ["flies(V1) :- not penguin(V1), bird(V1)."]);
}

#[test]
fn examples_must_rule_out_every_rival() {
    let locked = "bird(a; b). penguin(c). small(a).\n#modeh flies(+bird). #modeb not penguin(+bird). #modeb small(+bird).";
    assert_grades(
        &birds("kind: examples\nmost: 2", "", locked),
        &[
            ("#example flies(b). #example not flies(c).", "passed"),
            ("#example flies(a). #example not flies(c).", "flies(tweety)"),
            ("#example flies(b).", "not flies(pingu)"),
            ("#example flies(a). #example flies(b). #example not flies(c).", "error: too-many"),
            ("small(c). #example flies(a). #example not flies(c).", "error: locked"),
            (&format!("{RIGHT} #example flies(a)."), "flies(tweety)"),
            ("#modeb small(+bird). #example flies(a).", "error: not-allowed"),
        ],
    );
}

#[test]
fn rules_over_an_ontology_are_queried() {
    let base = "(defconcept Road) (Road a) (Road b) (Road c) (Road d) (surface a hard) (surface b hard) (surface c soft) (surface d soft)";
    let test =
        "(Road x) (Road y) (surface x hard) (surface y soft)\n; expect: (Good x)\n; expect not: (Good y)";
    let parts = [("starter/own.kif", ""), ("locked/base.kif", base), ("hidden/t.kif", test)];
    assert_grades(
        &exercise("kind: rules", &parts),
        &[
            ("(defrule r (=> (surface ?r hard) (Good ?r)))", "passed"),
            ("(defrule r (=> (Road ?r) (Good ?r)))", "not (Good y) (hidden/t.kif)"),
            ("(Good x)", "error: not-allowed"),
            ("(defrule r (=> (Road ?r) (surface ?r hard)))", "error: locked"),
        ],
    );
    assert_grades(
        &exercise("kind: examples\nmost: 2\noptions: {\"target\": \"Good\"}", &parts),
        &[
            ("(Good a) (Good b)", "passed"),
            ("(Good c) (Good d)", "(Good x) (hidden/t.kif)"),
            ("(Good a) (Good b) (Good c)", "error: too-many"),
            ("(defrule r (=> (surface ?r hard) (Good ?r)))", "error: not-allowed"),
        ],
    );
}

#[test]
fn a_log_is_judged_by_its_predictions() {
    let test =
        "expect: lamp=off, action=press -> lamp=on 0.9..1\nexpect: lamp=on, action=press -> lamp=off 0.9..1";
    let exercise =
        exercise("kind: examples\nmost: 9", &[("starter/log.csv", "lamp,action\n"), ("visible/t.txt", test)]);
    let log = |rows: &str, times| format!("lamp,action\n{}", rows.repeat(times));
    assert_grades(
        &exercise,
        &[
            (&log("off,press\non,press\n", 4), "passed"),
            (&log("off,press\non,press\non,press\n", 3), "lamp=on, action=press -> lamp=off 0.9..1"),
            (&log("off,press\non,press\n", 5), "error: too-many"),
        ],
    );
}

#[test]
fn a_modal_theory_is_asked_and_proved() {
    let types = "data Genre = Drama | News\nnonrigid likes, shown :: Genre -> Bool\n";
    let test = "-- expect: B[a] likes Drama\n-- expect not: B[a] likes News\n-- expect invalid: likes Drama";
    let parts = [("starter/own.modal", ""), ("locked/a.modal", types), ("visible/t.modal", test)];
    assert_grades(
        &exercise("kind: rules", &parts),
        &[
            ("local B[a] (likes g = g == Drama)\nquery True", "passed"),
            ("local K[a] (likes g = g == Drama)", "B[a] likes Drama is True"),
            ("learn likes", "error: not-allowed"),
        ],
    );
    let locked = format!("{types}label constants\nexample shown Drama = True\nexample shown News = False");
    let test = "-- expect: shown Drama\n-- expect not: shown News";
    let parts = [
        parts[0],
        ("locked/a.modal", &locked),
        ("locked/after.modal", "learn shown"),
        ("visible/t.modal", test),
    ];
    assert_grades(
        &exercise("kind: bias", &parts),
        &[("top >-> (== Drama)", "passed"), ("local (shown g = g == Drama)", "error: not-allowed")],
    );
}

#[test]
fn a_misspelt_expectation_is_an_error() {
    let parts = [("starter/a.lp", ""), ("visible/c.lp", "% expect never: a")];
    assert_grades(&exercise("kind: rules", &parts), &[("", "error: expectation")]);
}
