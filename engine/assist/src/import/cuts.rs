//! The thresholds worth trying in each column of numbers.
//!
//! A threshold may matter only among the rows that another column has picked out. So they are each column's best split
//! of all rows; the best splits of the rows that meet one condition; and the splits of a small decision tree.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rulesmith_logic::{Budget, Limit, Number};
use rulesmith_protocol::importing::ColumnKind;

use super::sheet::Column;

const MOST_CUTS: usize = 8;
const MOST_CONDITIONS: usize = 8;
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

/// The best split of some rows by each column, with what it gains, best first.
fn splits(
    columns: &[&Column],
    rows: &[Labelled],
    budget: &Budget,
) -> Result<Vec<(u128, usize, Test)>, Limit> {
    budget.charge((rows.len() * columns.len()) as u64)?;
    let mut whole = vec![0; rows.iter().map(|it| it.1 + 1).max().unwrap_or(0)];
    rows.iter().for_each(|it| whole[it.1] += 1);
    let split = |(place, column): (usize, &&Column)| {
        let (after, test) = best_test(column, rows, &whole)?;
        Some((after.saturating_sub(purity(&whole, &whole)), place, test))
    };
    let mut all = Vec::from_iter(columns.iter().enumerate().filter_map(split));
    all.sort_by_key(|it| Reverse(it.0));
    Ok(all)
}

/// The rows that pass a test, and the others.
fn parted(column: &Column, test: Test, rows: &[Labelled]) -> [Vec<Labelled>; 2] {
    let passes = |&&(row, _): &&Labelled| match test {
        Test::AtLeast(cut) => column.at(row).and_then(|it| it.number).is_some_and(|it| it >= cut),
        Test::Is(value) => column.cells[row] == Some(value),
    };
    rows.iter().partition(passes).into()
}

/// For each column its thresholds, in order. Only a column of numbers has any.
pub(super) fn cuts(
    columns: &[&Column],
    rows: Vec<Labelled>,
    budget: &Budget,
) -> Result<Vec<BTreeSet<Number>>, Limit> {
    // A smaller part of the rows is more likely noise than an exception.
    let fewest = (rows.len() / 50).max(2);
    let is_worth_splitting =
        |part: &Vec<Labelled>| part.len() >= fewest && part.iter().any(|it| it.1 != part[0].1);
    let mut cuts = vec![BTreeSet::new(); columns.len()];
    let mut propose = |&(_, place, test): &(u128, usize, Test), most: usize| match test {
        Test::AtLeast(cut) if cuts[place].len() < most => _ = cuts[place].insert(cut),
        _ => {}
    };
    let root = splits(columns, &rows, budget)?;
    root.iter().for_each(|it| propose(it, MOST_CUTS));

    let mut narrowed = Vec::new();
    for &(_, place, test) in root.iter().take(MOST_CONDITIONS) {
        let column = columns[place];
        let parts = match test {
            Test::AtLeast(_) => parted(column, test, &rows).into(),
            Test::Is(_) => {
                Vec::from_iter(column.commonest().into_iter().take(MOST_CONDITIONS).map(|value| {
                    let [part, _] = parted(column, Test::Is(value as u32), &rows);
                    part
                }))
            }
        };
        for part in parts.into_iter().filter(is_worth_splitting) {
            narrowed.extend(splits(columns, &part, budget)?.into_iter().take(1));
        }
    }
    narrowed.sort_by_key(|it| Reverse(it.0));
    narrowed.iter().for_each(|it| propose(it, MOST_CUTS / 2));

    let mut waiting = VecDeque::from([rows]);
    for _ in 0..MOST_SPLITS {
        let Some(rows) = waiting.pop_front() else { break };
        let Some(&best) = splits(columns, &rows, budget)?.first() else { continue };
        propose(&best, MOST_CUTS);
        let parts = parted(columns[best.1], best.2, &rows).into_iter();
        waiting.extend(parts.filter(|it| it.len() < rows.len() && is_worth_splitting(it)));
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
