//! Evaluates a circuit that has no choice and no loop, at a cost that depends only on what its inputs change.
//!
//! A bias that scores a rule by the examples that it covers has thousands of rules, too many to ground for each body.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rulesmith_logic::graph::Graph;
use rulesmith_logic::propositional::AtomId;
use rulesmith_logic::{Budget, Limit, Lists};
use rustc_hash::FxBuildHasher;

use super::circuit::{Circuit, Kind};

/// The nodes are the atoms, then one for all constraints, then each distinct body. A node has a sum. An atom holds
/// while its sum is positive, and a body adds 1 to the sum of each head whose bound its own sum reaches.
pub(super) struct Meter {
    atoms: usize,
    /// For an atom, each body that has it and what its truth adds there. For a body, each head and its bound.
    edges: Lists<(u32, i64)>,
    /// A node comes after all that it depends on.
    ranks: Vec<u32>,
    sums: Vec<i64>,
    /// The sums that the nodes' successors know of.
    told: Vec<i64>,
    charges: Vec<i64>,
    total: i64,
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    is_waiting: Vec<bool>,
}

impl Meter {
    pub fn new(circuit: &Circuit, budget: &Budget) -> Result<Option<Self>, Limit> {
        let (atoms, mut edges) = (circuit.atoms + 1, Vec::new());
        let mut bodies: IndexMap<_, (), FxBuildHasher> = IndexMap::default();
        let mut sums = vec![0; atoms];
        for line in &circuit.lines {
            let (bound, weights) = match &line.kind {
                Kind::Disjunctive if line.head.len() <= 1 => (line.body.len() as i64, &[][..]),
                Kind::Weight(bound, weights) => (*bound, &weights[..]),
                _ => return Ok(None),
            };
            let (body, is_known) = bodies.insert_full((&line.body, weights), ());
            let node = atoms + body;
            if is_known.is_none() {
                sums.push(0);
                for (place, lit) in line.body.iter().enumerate() {
                    let weight = weights.get(place).copied().unwrap_or(1);
                    sums[node] += if lit.is_negative() { weight } else { 0 };
                    edges.push((
                        lit.atom().index(),
                        (node as u32, if lit.is_negative() { -weight } else { weight }),
                    ));
                }
            }
            edges.push((node, (line.head.first().map_or(circuit.atoms as u32, |it| it.0), bound)));
        }
        let components =
            Graph::new(sums.len(), &Vec::from_iter(edges.iter().map(|&(from, (to, _))| (to, from as u32))))
                .components();
        if components.count < sums.len() {
            return Ok(None);
        }
        let mut charges = vec![0; atoms];
        circuit.charges.iter().for_each(|&(atom, weight)| charges[atom.index()] += weight);
        let mut meter = Self {
            atoms,
            edges: Lists::grouped(sums.len(), edges.into_iter()),
            told: (0..sums.len()).map(|node| if node < atoms { 0 } else { i64::MIN }).collect(),
            is_waiting: vec![false; sums.len()],
            ranks: components.of,
            sums,
            charges,
            total: circuit.fixed_charge,
            waiting: BinaryHeap::new(),
        };
        (atoms..meter.sums.len()).for_each(|body| meter.add(body, 0));
        meter.settle(budget)?;
        Ok(Some(meter))
    }

    fn add(&mut self, node: usize, change: i64) {
        self.sums[node] += change;
        if !std::mem::replace(&mut self.is_waiting[node], true) {
            self.waiting.push(Reverse((self.ranks[node], node as u32)));
        }
    }

    fn settle(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut steps = 0;
        while let Some(Reverse((_, node))) = self.waiting.pop() {
            let (node, new) = (node as usize, self.sums[node as usize]);
            let old = std::mem::replace(&mut self.told[node], new);
            self.is_waiting[node] = false;
            let crossing = |bound: i64| i64::from(new >= bound) - i64::from(old >= bound);
            if node < self.atoms {
                self.total += crossing(1) * self.charges[node];
            }
            let is_news = node >= self.atoms || crossing(1) != 0;
            for place in 0..if is_news { self.edges[node].len() } else { 0 } {
                let (next, number) = self.edges[node][place];
                let change = if node < self.atoms { crossing(1) * number } else { crossing(number) };
                if change != 0 {
                    self.add(next as usize, change);
                }
                steps += 1;
            }
        }
        budget.charge(steps / 2)
    }

    /// The charge with these inputs alone, unless they break a constraint.
    pub fn charge(&mut self, inputs: &[AtomId], budget: &Budget) -> Result<Option<i64>, Limit> {
        inputs.iter().for_each(|input| self.add(input.index(), 1));
        let settled = self.settle(budget);
        let charge = (self.sums[self.atoms - 1] == 0).then_some(self.total);
        // They are taken back only with the next inputs, so that what both change is not worked out twice.
        inputs.iter().for_each(|input| self.add(input.index(), -1));
        settled.map(|()| charge)
    }
}
