//! The listing of a space and the test of one rule are written apart, so each is the other's twin.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_explain::admission::admit;
use rulesmith_formats::read_text;
use rulesmith_learn::survey::{Survey, canonical};
use rulesmith_logic::print::Print;
use rulesmith_logic::{Budget, Terms};

const MODES: [&str; 8] =
    ["p(+t)", "not p(+t)", "p(-t)", "e(+t,-t)", "e(+t,+t) =2", "not e(+t,+t)", "e(+t,$t)", "+t < +t"];
const LITERALS: [&str; 13] = [
    "p(X)",
    "p(Y)",
    "not p(X)",
    "not p(Y)",
    "e(X,Y)",
    "e(Y,X)",
    "e(Y,Z)",
    "e(X,X)",
    "not e(X,Y)",
    "e(X,1)",
    "e(Y,2)",
    "e(X,7)",
    "X < Y",
];

#[test]
fn a_rule_is_admitted_just_if_it_is_listed_and_at_the_same_cost() {
    let (budget, mut admitted, mut refused) = (Budget::unlimited(), 0, 0);
    for seed in 0..std::env::var("RULESMITH_ROUNDS").map_or(40, |it| it.parse().unwrap()) {
        let (mut random, mut terms) = (ChaCha8Rng::seed_from_u64(seed), Terms::default());
        let modes: String =
            MODES.iter().filter(|_| random.random_bool(0.55)).map(|it| format!("#modeb {it}.\n")).collect();
        let (head, variables) = (["+t", "+t", "-t"].choose(&mut random).unwrap(), random.random_range(1..4));
        let text =
            format!("t(1..2). p(1). e(1,2). #modeh h({head}).\n{modes}#maxbody 2. #maxvars {variables}.");
        let task = read_text(&text, &mut terms).task;
        let (mut survey, mut listed) = (Survey::new(&task, &mut terms, &budget).unwrap(), Vec::new());
        survey
            .each(&mut terms, &budget, |it, _| {
                listed.push(it);
                Continue(())
            })
            .unwrap();
        let costs = BTreeMap::from_iter(
            listed.iter().map(|it| (canonical(&it.rule, &task, &mut terms), it.cost.clone())),
        );
        let (most, is_exact) = (
            survey.most(&mut terms, &budget).unwrap() as usize,
            !survey.has_outputs(&mut terms, &budget).unwrap(),
        );
        assert!(
            costs.len() == listed.len() && (most == listed.len() || !is_exact && most > listed.len()),
            "{most}: {text}"
        );

        let mut rules = Vec::from_iter(listed.choose_multiple(&mut random, 10).map(|it| it.rule.clone()));
        for length in [1, 1, 1, 2, 2, 2, 2, 2, 2, 3] {
            let body = Vec::from_iter(LITERALS.choose_multiple(&mut random, length).copied()).join(", ");
            rules.extend(read_text(&format!("h(X) :- {body}."), &mut terms).task.background.rules);
        }
        for rule in rules {
            let admission = admit(&task, std::slice::from_ref(&rule), false, &mut terms, &budget).unwrap();
            let cost = admission.obstacles.is_empty().then_some(&admission.cost);
            assert_eq!(
                cost,
                costs.get(&canonical(&rule, &task, &mut terms)),
                "{} in {text}",
                rule.show(&terms)
            );
            *if cost.is_some() { &mut admitted } else { &mut refused } += 1;
        }
    }
    assert!(admitted > 100 && refused > 100, "{admitted} and {refused}");
}
