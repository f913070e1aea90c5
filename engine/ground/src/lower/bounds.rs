//! Finds integer ranges for variables that only comparisons constrain, as in `1 <= X < Y <= 9`.

use std::collections::BTreeMap;

use rulesmith_logic::Terms;
use rulesmith_logic::syntax::{Binary, Relation, Unary};

use crate::clause::{Expr, Goal, Link, Slot};

/// Bounds can creep for ever round a cycle such as `X < Y, Y < X`. Those found by then still hold.
const MOST_PASSES: usize = 100;

/// A sum of multiples of slots. The key `None` holds the constant.
type Linear = BTreeMap<Option<Slot>, i64>;

fn combine(mut sum: Linear, factor: i64, other: &Linear) -> Option<Linear> {
    for (&slot, coefficient) in other {
        let total = sum.entry(slot).or_default();
        *total = total.checked_add(coefficient.checked_mul(factor)?).filter(|it| it.abs() < 1 << 40)?;
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    Some(sum)
}

fn linear(expr: &Expr, terms: &Terms) -> Option<Linear> {
    let constant = |sum: &Linear| sum.keys().all(Option::is_none).then(|| sum.values().sum());
    match expr {
        Expr::Value(value) => Some([(None, terms.as_integer(*value)?.into())].into()),
        Expr::Slot(slot) => Some([(Some(*slot), 1)].into()),
        Expr::Function { .. } => None,
        Expr::Chain(chain) => {
            chain.links.iter().try_fold(linear(&chain.first, terms)?, |left, link| match link {
                Link::Unary(Unary::Minus) => combine(Linear::new(), -1, &left),
                Link::Binary(Binary::Add, right) => combine(left, 1, &linear(right, terms)?),
                Link::Binary(Binary::Subtract, right) => combine(left, -1, &linear(right, terms)?),
                Link::Binary(Binary::Multiply, right) => {
                    let right = linear(right, terms)?;
                    let (factor, sum) =
                        constant(&right).map(|it| (it, &left)).or(constant(&left).map(|it| (it, &right)))?;
                    combine(Linear::new(), factor, sum)
                }
                _ => None,
            })
        }
    }
}

/// Sums that the goals make 0 or more.
fn inequalities(goals: &[Goal], terms: &Terms) -> Vec<Linear> {
    let mut all = Vec::new();
    let mut at_least = |greater: &Expr, lesser: &Expr, gap: i64| {
        let difference =
            linear(greater, terms).zip(linear(lesser, terms)).and_then(|(a, b)| combine(a, -1, &b));
        all.extend(difference.and_then(|it| combine(it, -gap, &[(None, 1)].into())));
    };
    for goal in goals {
        match goal {
            Goal::Compare(left, Relation::Greater, right) => at_least(left, right, 1),
            Goal::Compare(left, Relation::Less, right) => at_least(right, left, 1),
            Goal::Compare(left, Relation::GreaterOrEqual, right) => at_least(left, right, 0),
            Goal::Compare(left, Relation::LessOrEqual, right) => at_least(right, left, 0),
            Goal::Compare(left, Relation::Equal, right) => {
                at_least(left, right, 0);
                at_least(right, left, 0);
            }
            Goal::Range { slot, low, high, .. } => {
                at_least(&Expr::Slot(*slot), low, 0);
                at_least(high, &Expr::Slot(*slot), 0);
            }
            _ => {}
        }
    }
    all
}

/// The lowest and highest value of each slot that has both.
pub(super) fn integer_bounds(goals: &[Goal], terms: &Terms) -> BTreeMap<Slot, (i32, i32)> {
    let inequalities = inequalities(goals, terms);
    // For a slot and a sign, the most that their product can be.
    let mut most: BTreeMap<(Slot, i64), i128> = BTreeMap::new();
    for _ in 0..MOST_PASSES {
        let before = most.clone();
        for sum in inequalities.iter().filter(|sum| sum.len() <= MOST_PASSES) {
            for (slot, &coefficient) in sum.iter().filter_map(|(slot, it)| Some(((*slot)?, it))) {
                let others =
                    sum.iter().filter(|(other, _)| **other != Some(slot)).map(|(other, &it)| match other {
                        None => Some(i128::from(it)),
                        Some(other) => Some(most.get(&(*other, it.signum()))? * i128::from(it.abs())),
                    });
                let Some(rest) = others.sum::<Option<i128>>() else { continue };
                let bound =
                    rest.div_euclid(coefficient.abs().into()).clamp(-i128::from(i32::MAX), i32::MAX.into());
                most.entry((slot, -coefficient.signum()))
                    .and_modify(|it| *it = bound.min(*it))
                    .or_insert(bound);
            }
        }
        if most == before {
            break;
        }
    }
    let uppers = most.iter().filter(|((_, sign), _)| *sign == 1);
    uppers
        .filter_map(|(&(slot, _), &high)| Some((slot, (-most.get(&(slot, -1))? as i32, high as i32))))
        .collect()
}
