//! `learn` and `check`.

use serde_json::json;

use crate::rulesmith;

#[test]
fn what_learn_prints_is_a_program_that_makes_the_theory_fit() {
    let before = rulesmith("check birds", "");
    assert_eq!(
        (before.status, before.out.lines().last()),
        (1, Some("The theory does not fit: 1 of 4 examples right."))
    );
    let learned = rulesmith("learn birds --steps", "");
    assert_eq!(learned.status, 0);
    let after = rulesmith("check birds -", &learned.out);
    assert_eq!((after.status, &after.out[..]), (0, "The theory fits: 4 of 4 examples right.\n"));
}

fn rules(task: &str) -> serde_json::Value {
    rulesmith("learn --json -", task).json()["hypotheses"][0]["rules"].take()
}

#[test]
fn a_higher_priority_outweighs_any_cost_below_it() {
    let task = |priority| {
        format!(
            "t(a;b). f(a). g(a). #modeh p(+t). #modeb f(+t) =1 @{priority}. #modeb g(+t) =9. #example p(a). #example not p(b)."
        )
    };
    assert_eq!(rules(&task(1)), json!(["p(V1) :- f(V1), t(V1)."]));
    assert_eq!(rules(&task(2)), json!(["p(V1) :- g(V1), t(V1)."]));
}

#[test]
fn placemarkers_may_be_nested() {
    let task = "t(a;b). colour(red;blue). is(has(a,red)). is(has(b,blue)).
                #modeh is(ripe(+t)). #modeb is(has(+t,$colour)). #example is(ripe(a)). #example not is(ripe(b)).";
    assert_eq!(rules(task), json!(["is(ripe(V1)) :- is(has(V1,red)), t(V1)."]));
}

#[test]
fn a_costlier_explanation_is_tried_when_the_first_kernel_fails() {
    let task = "t(a;b). f(a). ok(X) :- p(X). ok(X) :- q(X), f(X). :- p(b).
                #modeh p(+t) =1. #modeh q(+t) =5. #example ok(a).";
    assert_eq!(rules(task), json!(["q(V1) :- t(V1)."]));
    assert_eq!(rulesmith("learn --learner xhail --iter 1 -", task).status, 1);
    let taken_over = rulesmith("learn --iter 1 --json -", task).json();
    assert_eq!(
        (&taken_over["learner"], &taken_over["hypotheses"][0]["rules"]),
        (&json!("search"), &rules(task))
    );
}

#[test]
fn xhail_tries_the_other_answer_sets_of_an_explanation() {
    let task = "b(1..2). { p(X) } :- b(X). #modeh f(+b). #modeb p(+b). #example f(1). #example not f(2).";
    let result = rulesmith("learn --json --learner xhail -", task).json();
    assert_eq!(result["hypotheses"][0]["rules"], json!(["f(V1) :- p(V1), b(V1)."]));
}
