//! The large rule element sets, as a tree of their items in ascending order.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::significance::Contingency;
use crate::Data;

/// The empty set.
pub(super) const ROOT: u32 = 0;

/// What became of the candidates of one size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Level {
    pub candidates: u64,
    /// Dropped uncounted, because a subset is not large.
    pub pruned: u64,
    /// Below the minimum support.
    pub infrequent: u64,
    /// Dropped by AprioriFilter.
    pub filtered: u64,
    /// Kept, with no effect.
    pub bodies: u64,
    /// Kept, with an effect.
    pub rules: u64,
}

/// A set: its parent's items, and one more. If that is an effect, the set is a rule and its parent is its body.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub parent: u32,
    pub item: u32,
    pub support: u64,
    /// In ascending order of their items, so the rules come last.
    pub children: Range<u32>,
}

#[derive(Debug)]
pub(super) struct Lattice {
    pub nodes: Vec<Node>,
    /// From sets of one element up.
    pub levels: Vec<Level>,
    first_effect: u32,
}

impl std::ops::Index<u32> for Lattice {
    type Output = Node;

    fn index(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }
}

impl Lattice {
    pub fn new(data: &Data) -> Self {
        let root = Node { parent: ROOT, item: 0, support: data.total(), children: 0..0 };
        Self { nodes: vec![root], levels: Vec::new(), first_effect: data.first_effect() }
    }

    pub fn len(&self) -> u32 {
        self.nodes.len() as u32
    }

    pub fn is_effect(&self, item: u32) -> bool {
        item >= self.first_effect
    }

    pub fn is_rule(&self, node: u32) -> bool {
        self.is_effect(self[node].item)
    }

    pub fn level(&mut self, size: usize) -> &mut Level {
        self.levels.resize(self.levels.len().max(size), Level::default());
        &mut self.levels[size - 1]
    }

    /// Gives a set all its children, of `size` elements each, as items with their supports.
    pub fn extend(&mut self, parent: u32, size: usize, children: &[(u32, u64)]) {
        let start = self.len();
        self.nodes.extend(children.iter().map(|&(item, support)| Node {
            parent,
            item,
            support,
            children: 0..0,
        }));
        self.nodes[parent as usize].children = start..self.len();
        let rules = children.iter().filter(|&&(item, _)| self.is_effect(item)).count();
        let level = self.level(size);
        level.rules += rules as u64;
        level.bodies += (children.len() - rules) as u64;
    }

    pub fn children(&self, node: u32) -> &[Node] {
        let children = &self[node].children;
        &self.nodes[children.start as usize..children.end as usize]
    }

    #[inline]
    pub fn child(&self, node: u32, item: u32) -> Option<u32> {
        let at = self.children(node).binary_search_by_key(&item, |child| child.item).ok()?;
        Some(self[node].children.start + at as u32)
    }

    pub fn items(&self, node: u32) -> Vec<u32> {
        let path = std::iter::successors(Some(node), |&node| Some(self[node].parent));
        let mut items = Vec::from_iter(path.take_while(|&node| node != ROOT).map(|node| self[node].item));
        items.reverse();
        items
    }

    /// The subsets of `items` that are here and have at most `most` elements, with their sizes.
    pub fn subsets(&self, items: &[u32], most: usize) -> Vec<(u32, usize)> {
        let mut subsets = Vec::with_capacity(32);
        subsets.push((ROOT, 0));
        for &item in items {
            for at in 0..subsets.len() {
                let (node, size) = subsets[at];
                if size < most {
                    subsets.extend(self.child(node, item).map(|child| (child, size + 1)));
                }
            }
        }
        subsets
    }

    /// Whether a general rule *covers* a more specific one, which is given as its support and that of its body.
    #[inline]
    pub fn covers(&self, general: u32, specific: (u64, u64), threshold: f64) -> bool {
        Contingency::new((self[general].support, self[self[general].parent].support), specific)
            .is_below(threshold)
    }

    /// Forgets all but the sets that were found first.
    pub fn keep_first(&mut self, count: usize) {
        self.nodes.truncate(count);
        self.nodes.shrink_to_fit();
        let end = self.len();
        for Node { children, .. } in &mut self.nodes {
            *children = children.start.min(end)..children.end.min(end);
        }
    }
}
