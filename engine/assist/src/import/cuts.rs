//! The thresholds worth trying in each column of numbers.
//!
//! A threshold may matter only among the rows that another column has picked out. So a small decision tree is grown,
//! and its splits are the thresholds. The learner is free to use them in any rule.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rulesmith_logic::{Budget, Limit, Number};
use rulesmith_protocol::importing::ColumnKind;

use super::sheet::Column;

const MOST_CUTS: usize = 6;
const MOST_SPLITS: usize = 24;

/// A row, and its class.
pub(super) type Labelled = (usize, usize);

#[derive(Clone, Copy)]
enum Test {
    AtLeast(Number),
    Is(u32),
}

/// The roundest number above `low` and at most `high`.
fn between(low: Number, high: Number) -> Number {
    let (below, above, places) = low.aligned(high);
    let steps = (0..37).rev().flat_map(|power| [5, 1].map(|digit| digit * 10i128.pow(power)));
    let cut = steps.map(|step| above.div_euclid(step) * step).find(|&cut| cut > below);
    cut.and_then(|cut| Number::new(cut, places)).unwrap_or(high)
}

/// Greater for a purer split, by Gini's index.
fn purity(part: &[u64], whole: &[u64]) -> u128 {
    let of = |counts: &mut dyn Iterator<Item = u64>| {
        let (size, squares) =
            counts.map(u128::from).fold((0, 0), |(size, squares), it| (size + it, squares + it * it));
        (squares << 20) / size.max(1)
    };
    of(&mut part.iter().copied()) + of(&mut whole.iter().zip(part).map(|(all, some)| all - some))
}

fn best_test(column: &Column, rows: &[Labelled], whole: &[u64]) -> Option<(u128, Test)> {
    if column.kind != ColumnKind::Number {
        let mut parts = BTreeMap::new();
        for (value, class) in rows.iter().filter_map(|&(row, class)| Some((column.cells[row]?, class))) {
            parts.entry(value).or_insert_with(|| vec![0; whole.len()])[class] += 1;
        }
        return parts
            .into_iter()
            .map(|(value, part)| (purity(&part, whole), Test::Is(value)))
            .max_by_key(|it| it.0);
    }
    let mut numbers =
        Vec::from_iter(rows.iter().filter_map(|&(row, class)| Some((column.at(row)?.number?, class))));
    numbers.sort_unstable();
    let mut above = vec![0; whole.len()];
    let splits = numbers.windows(2).rev().filter_map(|pair| {
        above[pair[1].1] += 1;
        (pair[0].0 < pair[1].0).then(|| (purity(&above, whole), pair[0].0, pair[1].0))
    });
    splits.max_by_key(|it| it.0).map(|(purity, low, high)| (purity, Test::AtLeast(between(low, high))))
}

/// For each column its thresholds, in order. Only a column of numbers has any.
pub(super) fn cuts(
    columns: &[&Column],
    rows: Vec<Labelled>,
    budget: &Budget,
) -> Result<Vec<BTreeSet<Number>>, Limit> {
    let classes = rows.iter().map(|it| it.1 + 1).max().unwrap_or(0);
    // A smaller part of the rows is more likely noise than an exception.
    let fewest = (rows.len() / 50).max(2);
    let (mut cuts, mut waiting) = (vec![BTreeSet::new(); columns.len()], VecDeque::from([rows]));
    for split in 0..MOST_SPLITS {
        let Some(rows) = waiting.pop_front() else { break };
        budget.charge((rows.len() * columns.len()) as u64)?;
        let mut whole = vec![0; classes];
        rows.iter().for_each(|it| whole[it.1] += 1);
        let tests =
            columns.iter().enumerate().filter_map(|(place, it)| Some((place, best_test(it, &rows, &whole)?)));
        let tests = Vec::from_iter(tests);
        let Some(&(best, (_, test))) = tests.iter().max_by_key(|it| it.1.0) else { continue };
        // At the root every column has its say, so that each has a threshold.
        for &(place, (_, test)) in tests.iter().filter(|it| split == 0 || it.0 == best) {
            if let Test::AtLeast(cut) = test
                && cuts[place].len() < MOST_CUTS
            {
                cuts[place].insert(cut);
            }
        }
        let (passed, failed): (Vec<Labelled>, Vec<_>) = rows.iter().partition(|&&(row, _)| match test {
            Test::AtLeast(cut) => columns[best].at(row).and_then(|it| it.number).is_some_and(|it| it >= cut),
            Test::Is(value) => columns[best].cells[row] == Some(value),
        });
        let is_mixed = |part: &Vec<Labelled>| part.iter().any(|it| it.1 != part[0].1);
        waiting.extend(
            [passed, failed]
                .into_iter()
                .filter(|it| (fewest..rows.len()).contains(&it.len()) && is_mixed(it)),
        );
    }
    Ok(cuts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_is_as_round_as_its_neighbours_allow() {
        let pairs =
            [("287", "312"), ("1.9", "3.0"), ("-7", "4"), ("-38", "-31"), ("0.41", "0.42"), ("9", "10")];
        let cuts = pairs.map(|(low, high)| {
            between(Number::parse(low).unwrap(), Number::parse(high).unwrap()).to_string()
        });
        assert_eq!(cuts, ["300", "3", "0", "-35", "0.42", "10"]);
    }
}
