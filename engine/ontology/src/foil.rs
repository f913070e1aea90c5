//! The top-down learner (Russ, Figure 1), with the information gain of Quinlan's FOIL.
//!
//! A step may follow up to two links and test what it finds, since a link alone often gains nothing.

mod gain;

use std::ops::ControlFlow;

use rulesmith_ground::query::{Argument, Condition, Query, Variable};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Budget, Limit, Lists, Value};

use crate::claim::Draft;
use crate::features::Reach;
use crate::study::{Attempt, Found, Move, Study, remove};
use gain::{Contest, sweep};

/// The most steps that one rule takes.
const MOST_STEPS: usize = 24;

/// Adds rules until the positive examples are covered, or none is worth adding.
pub(crate) fn learn(study: &mut Study<'_>, attempt: &mut Attempt, budget: &Budget) -> Result<(), Limit> {
    let mut uncovered = study.problem.positives.clone();
    for _ in 0..study.options.iterations {
        let grown = specialise(study, &uncovered, attempt, budget)?;
        let (before, size) = (uncovered.clone(), grown.body.len());
        remove(&mut uncovered, &grown.positives);
        if grown.negatives.len() > study.allowed() {
            // Nothing tells these from the negative examples that are left.
            attempt.abandon();
        } else {
            let rule = study.simplify(grown, |_| true, budget)?;
            let rule = widen(study, rule, budget)?;
            remove(&mut uncovered, &rule.positives);
            let gained = before.len() - uncovered.len();
            if !study.is_worthwhile(&rule, gained, attempt) {
                attempt.abandon();
                return Ok(());
            }
            if rule.body.len() < size
                || attempt
                    .steps
                    .last()
                    .is_some_and(|it| it.number == attempt.rules.len() && it.rule != rule.body)
            {
                attempt.record(Move::Simplify, &rule.body, gained, rule.negatives.len());
            }
            attempt.rules.push(rule);
        }
        if uncovered.is_empty() {
            return Ok(());
        }
    }
    attempt.is_cut_short = true;
    Ok(())
}

/// Starts with an empty antecedent, and adds the claim with the highest gain until few enough negatives are left.
fn specialise(
    study: &mut Study<'_>,
    uncovered: &[u32],
    attempt: &mut Attempt,
    budget: &Budget,
) -> Result<Found, Limit> {
    let mut rule =
        Found { body: Vec::new(), positives: uncovered.to_vec(), negatives: study.problem.negatives.clone() };
    let mut variables =
        Vec::from_iter((0..study.given()).map(|it| (it, Reach { links: study.links(), is_example: true })));
    let mut next = study.first_free();
    'steps: for _ in 0..MOST_STEPS {
        if rule.negatives.len() <= study.allowed() {
            break;
        }
        let examples = [&rule.positives[..], &rule.negatives].concat();
        let mut contest = Contest::new(&examples, rule.positives.len());
        for &(variable, reach) in &variables {
            let values = values(study, &rule.body, variable, &examples, budget)?;
            contest.enter(variable, reach, &values, study, budget)?;
        }
        // The counts can be off where a variable stands for a compound term, so the join has the last word.
        for best in contest.best() {
            let mut draft = Draft { conditions: rule.body.clone(), variables: Vec::new(), next };
            draft.add(best.claim, best.variable, &study.features, study.base);
            let fewer =
                study.covered(&draft.conditions, &rule.negatives, rule.negatives.len() - 1, budget)?;
            let kept = study.covered(&draft.conditions, &rule.positives, usize::MAX, budget)?;
            let (Some(negatives), Some(positives)) = (fewer, kept.filter(|it| !it.is_empty())) else {
                continue;
            };
            let links = variables.iter().find(|it| it.0 == best.variable).map_or(0, |it| it.1.links);
            for (variable, hops, (shape, place)) in draft.variables {
                let is_measure = study.features.network.is_measure(shape, place);
                variables.push((
                    variable,
                    Reach { links: if is_measure { -1 } else { links - hops }, is_example: false },
                ));
            }
            attempt.record(Move::Specialise(best.gain), &draft.conditions, positives.len(), negatives.len());
            (rule, next) = (Found { body: draft.conditions, positives, negatives }, draft.next);
            continue 'steps;
        }
        break;
    }
    Ok(rule)
}

/// For each example, the different values that a variable takes where the body holds.
fn values(
    study: &mut Study<'_>,
    body: &[Condition],
    variable: Variable,
    examples: &[u32],
    budget: &Budget,
) -> Result<Lists<Value>, Limit> {
    let (problem, base, given) = (study.problem, &mut *study.base, study.problem.domain.given);
    let query = Query { conditions: if variable < given { &[] } else { body }, given, wanted: &[variable] };
    let mut pairs = Vec::new();
    let inputs = examples.iter().map(|&it| problem.example(it));
    base.facts.answer(query, inputs, &mut base.terms, budget, |example, values| {
        pairs.push((example, values[0]));
        ControlFlow::Continue(())
    })?;
    pairs.sort_unstable();
    pairs.dedup();
    Ok(Lists::grouped(examples.len(), pairs.iter().copied()))
}

/// A threshold was chosen before the later conditions were. Now it may let in more positives at no cost.
fn widen(study: &mut Study<'_>, mut rule: Found, budget: &Budget) -> Result<Found, Limit> {
    let (problem, network) = (study.problem, study.features.network);
    let examples = [&problem.positives[..], &problem.negatives].concat();
    for place in 0..rule.body.len() {
        let Condition::Compare(Argument::Variable(variable), how, Argument::Value(old)) = rule.body[place]
        else {
            continue;
        };
        let mut body = rule.body.clone();
        body.remove(place);
        if variable < study.given() {
            continue;
        }
        let key = |rank: u32| if how == Relation::GreaterOrEqual { rank } else { !rank };
        let values = values(study, &body, variable, &examples, budget)?;
        let best = |values: &[Value]| values.iter().filter_map(|&it| network.rank(it)).map(key).max();
        let entry = |(example, values)| Some((0, best(values)?, example < problem.positives.len()));
        let mut limit = old;
        sweep(
            &mut Vec::from_iter(values.iter().enumerate().filter_map(entry)),
            |_, at, [positives, negatives], [is_positive, _]| {
                if is_positive
                    && negatives as usize <= rule.negatives.len()
                    && positives as usize > rule.positives.len()
                {
                    limit = network.number(key(at));
                }
            },
        );
        body.insert(place, Condition::Compare(Argument::Variable(variable), how, Argument::Value(limit)));
        if limit != old
            && let Some(wider) = study.test(body, rule.negatives.len(), budget)?
        {
            rule = wider;
        }
    }
    Ok(rule)
}
