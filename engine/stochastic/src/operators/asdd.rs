//! Apriori Stochastic Dependency Detection: large rule element sets, level by level.

use rulesmith_logic::Limit;

use super::Search;
use super::lattice::{Lattice, ROOT};

pub(super) fn search(search: &Search, lattice: &mut Lattice) -> Result<(), Limit> {
    let mut previous = ROOT..lattice.len();
    for k in 1.. {
        let start = lattice.len();
        for set in previous {
            if !lattice.is_rule(set) {
                extend(search, lattice, set, k)?;
            }
        }
        previous = start..lattice.len();
        search.narrate_level(lattice, k, previous.clone());
        if previous.is_empty() {
            break;
        }
    }
    Ok(())
}

/// Finds the members of `L[k]` that begin with one body of `L[k-1]`.
fn extend(search: &Search, lattice: &mut Lattice, set: u32, k: usize) -> Result<(), Limit> {
    let body = lattice.items(set);
    let mut candidates =
        if set == ROOT { (0..search.data.item_count()).collect() } else { join(lattice, set) };
    candidates.retain(|&item| search.may_add(&body, item));
    if candidates.is_empty() {
        return Ok(());
    }
    let joined = candidates.len();
    search.charge(k * (k + joined / 4))?;
    prune(lattice, &body, &mut candidates);
    let mut large = search.large(&body, &candidates)?;
    let frequent = large.len();
    if k > 3 && search.settings.apriori_filter > 0.0 {
        apriori_filter(search, lattice, set, &body, &mut large)?;
    }
    lattice.extend(set, k, &large);
    let level = lattice.level(k);
    level.candidates += joined as u64;
    level.pruned += (joined - candidates.len()) as u64;
    level.infrequent += (candidates.len() - frequent) as u64;
    level.filtered += (frequent - large.len()) as u64;
    Ok(())
}

/// AprioriGen's join: the last element of each later set that differs from this one only there.
/// Effects sort last and a rule is never extended, so no candidate has two.
pub(super) fn join(lattice: &Lattice, set: u32) -> Vec<u32> {
    (set + 1..lattice[lattice[set].parent].children.end).map(|other| lattice[other].item).collect()
}

/// AprioriGen's prune: drops a candidate if leaving out any one element gives a set that is not in `L[k-1]`.
/// The join has seen to the last two.
pub(super) fn prune(lattice: &Lattice, body: &[u32], candidates: &mut Vec<u32>) {
    for left_out in 0..body.len().saturating_sub(1) {
        let mut rest = body[..left_out].iter().chain(&body[left_out + 1..]);
        let subset = rest.try_fold(ROOT, |node, &item| lattice.child(node, item));
        let mut large = subset.map_or(&[][..], |node| lattice.children(node)).iter().peekable();
        candidates.retain(|&item| {
            while large.next_if(|node| node.item < item).is_some() {}
            large.peek().is_some_and(|node| node.item == item)
        });
    }
}

/// Drops each rule that one with three conditions fewer covers. The next prune then drops its supersets.
fn apriori_filter(
    search: &Search,
    lattice: &Lattice,
    set: u32,
    body: &[u32],
    large: &mut Vec<(u32, u64)>,
) -> Result<(), Limit> {
    if large.last().is_none_or(|&(item, _)| !lattice.is_effect(item)) {
        return Ok(());
    }
    let mut generals = lattice.subsets(body, body.len() - 3);
    search.charge(generals.len())?;
    generals.retain(|&(_, size)| size + 3 == body.len());
    search.charge(generals.len() * large.len())?;
    large.retain(|&(item, support)| {
        let covers =
            |rule| lattice.covers(rule, (support, lattice[set].support), search.settings.apriori_filter);
        !lattice.is_effect(item)
            || !generals.iter().filter_map(|&(it, _)| lattice.child(it, item)).any(covers)
    });
    Ok(())
}
