//! A trail agrees with the result of its run.

use rulesmith_protocol::{Command, Learner, Mark, Step};
use serde_json::json;

use super::lesson;

fn sorted<'a>(rules: impl IntoIterator<Item = &'a String>) -> String {
    let mut rules = Vec::from_iter(rules.into_iter().cloned());
    rules.sort();
    rules.join(" ")
}

fn last_kept(steps: &[Step]) -> &Step {
    steps.iter().rfind(|step| step.mark == Mark::Kept).expect("a step that is kept")
}

#[test]
fn the_last_candidate_that_is_kept_is_the_hypothesis() {
    for learner in [Learner::Search, Learner::Aspal] {
        let work = lesson("07-overfitting-and-noise").solved().with(|it| it.learner = Some(learner));
        let steps = work.run(Command::Learn).trail.steps;
        assert_eq!((&steps[0].action[..], steps[0].wrong.len()), ("Start with no rules", 7));
        assert_eq!([sorted(&last_kept(&steps).added)], work.learned()[..], "{steps:#?}");
        assert_eq!(last_kept(&steps).wrong, ["not spam(7)", "spam(16)"]);
    }
}

#[test]
fn a_revision_is_told_as_a_difference() {
    let steps = lesson("09-revision-and-questions").run(Command::Learn).trail.steps;
    assert_eq!(
        (steps[0].rules.len(), &steps[0].wrong[..]),
        (2, &["not free(cy)".to_owned(), "free(fay)".to_owned()][..])
    );
    let best = last_kept(&steps);
    assert_eq!(best.action, "Try a revision of cost 3");
    assert!(
        !best.removed.is_empty() && best.removed.iter().all(|rule| steps[0].rules.contains(rule)),
        "{best:?}"
    );
}

#[test]
fn the_splits_of_a_tree_lead_to_its_rules() {
    let work = lesson("12-stochastic-rules").solved();
    let mut rules = Vec::new();
    for step in work.run(Command::Learn).trail.steps {
        rules.extend(step.rules.into_iter().chain(step.added));
        rules.retain(|rule| !step.removed.contains(rule));
    }
    assert_eq!(rules.len(), 4);
    assert!(
        rules.iter().any(|it| it == "0.7778: next lamp = on <- action = press, lamp = off  % 7 of 9"),
        "{rules:?}"
    );
}

#[test]
fn the_levels_and_expansions_count_what_the_search_did() {
    let outcome =
        |learner| lesson("12-stochastic-rules").with(|it| it.learner = Some(learner)).run(Command::Learn);
    let asdd = outcome(Learner::Asdd);
    for (level, step) in json!(asdd)["search"]["levels"].as_array().unwrap().iter().zip(&asdd.trail.steps) {
        let [all, kept] =
            [format!("Candidates: {}.", level["candidates"]), format!("Kept: {}.", level["kept"])];
        assert!(step.effect.contains(&all) && step.effect.contains(&kept), "{level} {step:?}");
    }
    let msdd = outcome(Learner::Msdd);
    assert_eq!(
        [&msdd.trail.steps[0].action, &msdd.trail.steps[1].action],
        ["Expand the empty set", "Expand `lamp = off`"]
    );
    for outcome in [asdd, msdd] {
        assert!(last_kept(&outcome.trail.steps).effect.ends_with("That makes 6 rules."));
        assert!(outcome.trail.steps.iter().any(|step| step.mark == Mark::Refused && step.removed.len() == 1));
    }
}

#[test]
fn the_nodes_that_are_kept_make_the_decision_list() {
    let work = lesson("13-modal-theories").solved();
    let steps = work.run(Command::Learn).trail.steps;
    let kept = steps.iter().filter(|step| step.mark == Mark::Kept).flat_map(|step| &step.added);
    assert_eq!([sorted(kept)], work.learned()[..]);
}

#[test]
fn only_learning_leaves_a_trail() {
    assert!(lesson("09-revision-and-questions").run(Command::Ask).trail.is_empty());
}
