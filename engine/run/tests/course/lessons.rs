//! What each lesson's text and hints promise.

use rulesmith_protocol::{Command, Learner, Report};
use serde_json::json;

use super::{Work, lesson};

/// The instants at which a timeline has a term.
fn instants(work: &Work, term: &str) -> Vec<usize> {
    let Report::Timeline { timelines } = work.run(Command::Timeline).report else { panic!("no timeline") };
    timelines[0].lanes.iter().filter(|lane| lane.term == term).flat_map(|lane| lane.at.clone()).collect()
}

#[test]
fn facts_and_rules() {
    let work = lesson("01-facts-and-rules");
    assert_eq!(
        work.answer_sets()[0][..3],
        ["grandparent(ann,dev)", "grandparent(bob,eve)", "parent(ann,bob)"]
    );
    assert_eq!(work.answer_sets()[0].len(), 6);
    let outcome = work.adding(&["likes(X,Y) :- parent(X,Z)."]).run(Command::Solve);
    assert_eq!(outcome.diagnostics[0].message, "nothing says what `Y` can be");
}

#[test]
fn negation_and_answer_sets() {
    let count = |lines: &[&str]| lesson("02-negation-and-answer-sets").adding(lines).answer_sets().len();
    assert_eq!([count(&[]), count(&[":- in(bob), in(cat)."]), count(&["odd :- not odd."])], [16, 12, 0]);
}

#[test]
fn examples_and_coverage() {
    let work = lesson("03-examples-and-coverage");
    assert_eq!(work.learned(), ["flies(V1) :- bird(V1)."]);
    let work = work.adding(&["#example not flies(pingu).", "#example not flies(kiki)."]);
    assert_eq!(work.learned(), ["flies(V1) :- small(V1), bird(V1)."]);
    assert!(!work.grade().passed && work.changing("robin", "eagle").grade().passed);
}

#[test]
fn bias() {
    let work = lesson("04-bias");
    assert_eq!(json!(work.run(Command::Learn))["diagnosis"][0]["code"], "nothing-fits");
    let by_heart = work.changing("gran(+person,+person)", "gran($person,$person)");
    assert_eq!(by_heart.learned(), ["gran(ann,dev). gran(ann,eve). gran(cat,fay)."]);
    assert!(!by_heart.grade().passed);
    assert!(!lesson("04-bias").changing("parent(+person,+person)", "parent(+person,-person)").grade().passed);
}

#[test]
fn bottom_up_and_top_down() {
    let work = lesson("05-bottom-up-and-top-down");
    assert_eq!(
        work.learned(),
        ["_ripe(X) :- _melon(X), colour(X,green), sound(X,hollow), stem(X,dry), size(X,_)."]
    );
    assert_eq!(
        work.with(|it| it.learner = Some(Learner::Foil)).learned(),
        ["_ripe(X) :- _melon(X), sound(X,hollow)."]
    );
    let other_pair = lesson("05-bottom-up-and-top-down").solved().changing("m1", "m2").changing("m4", "m3");
    assert!(other_pair.grade().passed);
}

#[test]
fn abduction_and_xhail() {
    let work = lesson("06-abduction-and-xhail");
    assert_eq!(work.learned(), ["cutout(3). cutout(4). cutout(7)."]);
    let outcome = json!(work.solved().run(Command::Learn));
    assert_eq!(outcome["claim"], "Smallest within the kernel");
    assert_eq!(outcome["rounds"][0]["abduced"], json!(["cutout(3)", "cutout(4)", "cutout(7)"]));
}

#[test]
fn overfitting_and_noise() {
    let work = || lesson("07-overfitting-and-noise");
    let overfitted = &json!(work().run(Command::Learn))["hypotheses"][0];
    assert_eq!(
        (&overfitted["covered"], overfitted["rules"].as_array().unwrap().len()),
        (&json!(vec![true; 16]), 2)
    );
    assert!(work().learned()[0].contains("spam(V1) :- at_night(V1), mail(V1)."));
    assert_eq!(work().changing("spam(+mail) =1", "spam(+mail) =30").learned(), [""]);
    let passes = |price: &str| work().solved().changing("=5", price).grade().passed;
    assert_eq!(["=2", "=5", "=6", "=20"].map(passes), [false, true, true, false]);
}

#[test]
fn time() {
    let work = lesson("08-time");
    assert_eq!(instants(&work, "open")[..3], [1, 2, 5]);
    assert_eq!(instants(&work.changing("terminates", "% terminates"), "open"), Vec::from_iter(1..=8));
}

#[test]
fn revision_and_questions() {
    let work = lesson("09-revision-and-questions");
    let failing = Vec::from_iter(
        work.grade().checks.into_iter().filter(|it| !it.passed && !it.hidden).map(|it| it.text),
    );
    assert_eq!(failing, ["not free(cy)", "free(fay)"]);
    let rivals = work.learned();
    assert!(
        rivals.len() == 3 && rivals.iter().any(|it| it.contains("free(V) :- not over_30(V), visitor(V).")),
        "{rivals:?}"
    );
    let asked = &json!(work.run(Command::Learn))["questions"][0]["literal"];
    let answer = match asked.as_str() {
        Some("free(dee)") => "#example not free(dee).\n% Who",
        Some("free(eli)") => "#example free(eli).\n% Who",
        other => panic!("the lesson gives no answer to {other:?}"),
    };
    let left = work.changing("% Who", answer).learned();
    assert!(left.len() == 1 && left[0].contains("not part_time(V)"), "{left:?}");
}

#[test]
fn norms() {
    let work = lesson("10-norms");
    assert_eq!(
        ["hire(ann)", "fine(ann)", "viol(hire(ann))"].map(|it| instants(&work, it)),
        [vec![0], vec![1], vec![]]
    );
}

#[test]
fn ontologies() {
    let work = lesson("11-ontologies");
    let rule = json!(work.run(Command::Learn))["hypotheses"][0]["details"][0].clone();
    let kif = "(=> (and (Boat ?x) (Motorboat ?x) (>= (length ?x) 4) (=< (length ?x) 12)) (NeedsLicence ?x))";
    assert_eq!((&rule["kif"], &rule["U"]), (&json!(kif), &json!(0.5)));
    let loosened = work.with(|it| (it.ontology.rule, it.ontology.without) = (Some(kif.into()), vec![3, 4]));
    assert_eq!(json!(loosened.run(Command::Score))["N"], 0.0);
}

#[test]
fn stochastic_rules() {
    let work = || lesson("12-stochastic-rules");
    let certain = |work: Work| {
        (work.learned()[0].matches("1.0000:").count(), work.learned()[0].matches(": next").count())
    };
    assert_eq!(
        [certain(work()), certain(work().with(|it| it.learner = Some(Learner::Asdd)))],
        [(4, 4), (4, 6)]
    );
    let steps = work().run(Command::Learn).trail.steps;
    assert!(steps.len() == 4 && steps[1].added.iter().all(|rule| rule.starts_with("0.5000")), "{steps:?}");
    let mut sticky = work();
    *sticky.own() = sticky.own().replacen("off,press\n", "off,press\noff,press\n", 2);
    assert!(sticky.grade().passed, "{:?}", sticky.grade());
}

#[test]
fn modal_theories() {
    let lines = [
        "eval B[ann] good Comedy",
        "eval sometime B[ann] good Comedy",
        "prove B[ann] good Drama ==> good Drama",
    ];
    let Report::Modal(report) = lesson("13-modal-theories").adding(&lines).run(Command::Learn).report else {
        panic!()
    };
    assert_eq!(Vec::from_iter(report.results.iter().map(|it| &it.value)), ["False", "True", "invalid"]);
    assert_eq!(report.steps[0].accuracy, 0.6);
}

/// The table of `docs/teaching.md`.
#[test]
fn the_mistakes_of_the_lab_fail_where_the_manual_says() {
    let first_failure = |work: Work| {
        let grade = work.grade();
        let wrong = grade.checks.into_iter().find(|it| !it.passed).map(|it| it.text);
        wrong.or(grade.problems.into_iter().next().map(|it| it.code)).unwrap_or_default()
    };
    let generations = "grandparent(X,Y), parent(Y,Z). ancestor(X,Z) :- grandparent(X,Z)";
    let mistakes = [
        lesson("01-facts-and-rules").solved().changing(", X != Y", ""),
        lesson("01-facts-and-rules").solved().changing("parent(X,Y), ancestor(Y,Z)", generations),
        lesson("03-examples-and-coverage").solved().changing("eagle", "robin"),
        lesson("04-bias").solved().changing("#modeb female(+person).", ""),
        lesson("07-overfitting-and-noise"),
        lesson("07-overfitting-and-noise").solved().changing("=5", "=30"),
    ];
    let expected = [
        "not sibling(bob,bob)",
        "ancestor(g1,g8)",
        "flies(eagle)",
        "nothing-learned",
        "not spam(23)",
        "spam(21)",
    ];
    assert_eq!(mistakes.map(first_failure), expected);
}
