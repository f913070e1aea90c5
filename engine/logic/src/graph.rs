//! Strongly connected components, for dependencies between predicates and between ground atoms.

use crate::Lists;

/// A directed graph on the nodes `0..n`, with each node's successors side by side.
#[derive(Clone, Debug)]
pub struct Graph(Lists<u32>);

/// The components of a graph, numbered so that no edge leads to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    /// The component of each node.
    pub of: Vec<u32>,
    pub count: usize,
}

impl Graph {
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        Self(Lists::grouped(nodes, edges.iter().map(|&(from, to)| (from as usize, to))))
    }

    /// The targets of a node's edges, in the order given.
    pub fn successors(&self, node: u32) -> &[u32] {
        &self.0[node as usize]
    }

    /// Tarjan's algorithm, with a work list in place of recursion.
    pub fn components(&self) -> Components {
        const NONE: u32 = u32::MAX;
        let nodes = self.0.len();
        let (mut of, mut low) = (vec![NONE; nodes], vec![NONE; nodes]);
        let (mut count, mut open, mut path) = (0, Vec::new(), Vec::new());
        for root in 0..nodes as u32 {
            let mut entering = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node as usize] = open.len() as u32;
                    path.push((node, open.len(), self.successors(node)));
                    open.push(node);
                }
                let Some((node, position, waiting)) = path.last_mut() else { break };
                if let Some(&next) = waiting.first() {
                    if low[next as usize] == NONE {
                        entering = Some(next);
                        continue;
                    }
                    if of[next as usize] == NONE {
                        low[*node as usize] = low[*node as usize].min(low[next as usize]);
                    }
                    *waiting = &waiting[1..];
                    continue;
                }
                if low[*node as usize] as usize == *position {
                    open.drain(*position..).for_each(|member| of[member as usize] = count);
                    count += 1;
                }
                path.pop();
            }
        }
        Components { of, count: count as usize }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_agree_with_mutual_reachability_on_every_graph_of_four_nodes() {
        for bits in 0..1u32 << 16 {
            let edges: Vec<_> = (0..16).filter(|i| bits >> i & 1 == 1).map(|i| (i / 4, i % 4)).collect();
            let mut reach = [1u32, 2, 4, 8];
            for _ in 0..4 {
                edges.iter().for_each(|&(from, to)| reach[from as usize] |= reach[to as usize]);
            }
            let of = Graph::new(4, &edges).components().of;
            for (a, b) in (0..16).map(|i| (i / 4, i % 4)) {
                assert_eq!(of[a] == of[b], reach[a] >> b & reach[b] >> a & 1 == 1, "{edges:?}");
            }
            assert!(edges.iter().all(|&(from, to)| of[from as usize] >= of[to as usize]));
        }
    }
}
