//! Multi-Stream Dependency Detection: a best-first search of the same sets, with no use made of subsets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rulesmith_logic::Limit;

use super::Search;
use super::lattice::{Lattice, ROOT};
use super::narrating::MOST_EXPANSIONS;

/// Expands the open node that matches most steps; among equals, the one with fewest filled slots, then the leftmost.
pub(super) fn search(search: &Search, lattice: &mut Lattice) -> Result<(), Limit> {
    let (data, mut expanded) = (search.data, 0);
    let mut open = BinaryHeap::from([(data.total(), Reverse((0, Vec::new())), ROOT)]);
    while let Some((_, Reverse((filled, body)), node)) = open.pop()
        && search.settings.max_nodes.is_none_or(|most| u64::from(lattice.len() - 1) < most)
    {
        // Filling only slots to the right of the last filled one reaches each node once.
        let first = body.last().map_or(0, |&last| data.items(data.slot_and_value(last).0).end);
        let items = Vec::from_iter((first..data.item_count()).filter(|&item| search.may_add(&body, item)));
        let large = search.large(&body, &items)?;
        lattice.extend(node, filled + 1, &large);
        let level = lattice.level(filled + 1);
        level.candidates += items.len() as u64;
        level.infrequent += (items.len() - large.len()) as u64;
        expanded += 1;
        if expanded <= MOST_EXPANSIONS {
            search.narrate_expansion(lattice, node, items.len());
        }
        for child in lattice[node].children.clone().filter(|&child| !lattice.is_rule(child)) {
            search.charge(16)?;
            open.push((lattice[child].support, Reverse((filled + 1, lattice.items(child))), child));
        }
    }
    if expanded > MOST_EXPANSIONS {
        search.narrate_expansions(lattice, expanded);
    }
    Ok(())
}
