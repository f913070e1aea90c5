//! Precedence: which of two rule sets for one variable is believed where both apply.

use rulesmith_logic::{Budget, Limit};

use super::{Operators, RuleSet};
use crate::Data;
use crate::bits::Bitsets;

/// Past this many steps of work, pairs are compared only when a prediction needs them.
const MOST_WORK: u64 = 150_000_000;
const MOST_PAIRS: u64 = 30_000_000;

/// How a rule set does against those that match a step with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Standing {
    pub wins: u32,
    pub defeats: u32,
}

/// How far a rule set is from the counts of each value under its conditions and a rival's together.
#[inline]
pub(super) fn error(set: &RuleSet, combined: &[u64], total: u64) -> f64 {
    let miss = |&(value, support): &(u32, u64)| match combined[value as usize] {
        0 => 0.5,
        count => (set.p(support) - count as f64 / total as f64).abs(),
    };
    set.outcomes.iter().map(miss).sum()
}

/// FirstRuleSetSuperior, for a first set that wins ties. `None` if the two never match the same step.
#[inline]
pub(super) fn is_first_superior(first: &RuleSet, second: &RuleSet, combined: &[u64]) -> Option<bool> {
    let total = combined.iter().sum();
    (total > 0).then(|| error(first, combined, total) <= error(second, combined, total) + 1e-12)
}

/// Among the sets of one variable that match a query, the one with the fewest defeats by the others.
pub(super) fn in_force<'s>(
    matching: &[&'s RuleSet],
    data: &Data,
    bits: &Bitsets,
    budget: &Budget,
) -> Result<&'s RuleSet, Limit> {
    let effects = data.items(data.next_slot(matching[0].variable));
    let (mut combined, mut best) = (vec![0; effects.len()], (usize::MAX, matching[0]));
    for (at, &set) in matching.iter().enumerate() {
        let mut defeats = 0;
        for (other, &rival) in matching.iter().enumerate().filter(|&(other, _)| other != at) {
            budget.charge(bits.cost() * (set.outcomes.len() as u64 + 2) + 3)?;
            let both = bits.matching(&[&set.body[..], &rival.body].concat());
            combined.fill(0);
            for &(value, _) in &set.outcomes {
                combined[value as usize] = bits.count(&both, bits.of(effects.start + value));
            }
            let (first, second) = if at < other { (set, rival) } else { (rival, set) };
            defeats += usize::from(is_first_superior(first, second, &combined) == Some(other < at));
            if defeats >= best.0 {
                break;
            }
        }
        if defeats < best.0 {
            best = (defeats, set);
        }
        if defeats == 0 {
            break;
        }
    }
    Ok(best.1)
}

/// Compares every two rule sets of one variable that match a step together, and reports the winner and the loser.
pub(crate) fn defeats(
    sets: &[RuleSet],
    data: &Data,
    budget: &Budget,
    mut report: impl FnMut(usize, usize),
) -> Result<(), Limit> {
    let variable = sets[0].variable;
    let steps = data.steps.iter().map(|step| (data.next_value(step, variable) as usize, step));
    let bits = Bitsets::new(data, steps, budget)?;
    budget.reserve(8 * sets.len() as u64 * bits.all().len() as u64)?;
    let matches = Vec::from_iter(sets.iter().map(|set| bits.matching(&set.body)));
    // Two bodies that give one slot different values never meet. The first 128 items are enough to be worth it.
    let mask =
        |items: &mut dyn Iterator<Item = u32>| items.fold(0, |mask, it| mask | 1_u128.unbounded_shl(it));
    let rivals = |&item: &u32| data.items(data.slot_and_value(item).0).filter(move |&other| other != item);
    let masks = Vec::from_iter(sets.iter().map(|set| mask(&mut set.body.iter().copied())));
    let mut combined = vec![0; data.variables()[variable].values.len()];
    for (first, set) in sets.iter().enumerate() {
        let excluded = mask(&mut set.body.iter().flat_map(rivals));
        for second in (first + 1..sets.len()).filter(|&second| masks[second] & excluded == 0) {
            budget.charge(bits.cost())?;
            bits.count_groups(&matches[first], &matches[second], &mut combined);
            match is_first_superior(set, &sets[second], &combined) {
                Some(true) => report(first, second),
                Some(false) => report(second, first),
                None => {}
            }
        }
    }
    Ok(())
}

/// The standing of every rule set, or `None` if there are too many pairs to compare.
pub(crate) fn standings(
    operators: &Operators,
    data: &Data,
    budget: &Budget,
) -> Result<Option<Vec<Standing>>, Limit> {
    let pairs: u64 = operators.by_variable().map(|sets| (sets.len() as u64).pow(2) / 2).sum();
    if pairs > MOST_PAIRS || pairs * (data.steps.len() as u64 / (64 * 24) + 1) > MOST_WORK {
        return Ok(None);
    }
    let mut all = Vec::new();
    for sets in operators.by_variable() {
        let mut standings = vec![Standing::default(); sets.len()];
        defeats(sets, data, budget, |winner, loser| {
            standings[winner].wins += 1;
            standings[loser].defeats += 1;
        })?;
        all.append(&mut standings);
    }
    Ok(Some(all))
}
