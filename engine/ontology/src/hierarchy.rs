//! The classes, and which lies under which.

use indexmap::IndexMap;
use rulesmith_logic::graph::Graph;
use rulesmith_logic::{Span, Value};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Each class in the order of its first mention, with its parents and the places that name them.
#[derive(Debug, Default)]
pub(crate) struct Hierarchy(IndexMap<Value, Vec<(Value, Span)>, FxBuildHasher>);

/// A class, its parent, and the place that says so.
pub(crate) type Edge = (Value, Value, Span);

impl Hierarchy {
    pub fn declare(&mut self, class: Value) {
        self.0.entry(class).or_default();
    }

    pub fn add(&mut self, class: Value, parent: Value, span: Span) {
        self.0.entry(class).or_default().push((parent, span));
        self.declare(parent);
    }

    pub fn contains(&self, class: Value) -> bool {
        self.0.contains_key(&class)
    }

    pub fn classes(&self) -> impl Iterator<Item = Value> {
        self.0.keys().copied()
    }

    pub fn parents(&self, class: Value) -> impl Iterator<Item = Value> {
        self.0.get(&class).into_iter().flatten().map(|&(parent, _)| parent)
    }

    /// The classes that lie above any of these, nearer ones first.
    pub fn above(&self, classes: &[Value]) -> Vec<Value> {
        let (mut seen, mut found, mut next) = (FxHashSet::default(), classes.to_vec(), 0);
        while let Some(&class) = found.get(next) {
            found.extend(self.parents(class).filter(|&parent| seen.insert(parent)));
            next += 1;
        }
        found.split_off(classes.len())
    }

    /// A class and all that lie above it.
    pub fn ancestors(&self, class: Value) -> Vec<Value> {
        [vec![class], self.above(&[class])].concat()
    }

    /// A class and all that lie under it.
    pub fn descendants(&self, class: Value) -> FxHashSet<Value> {
        let mut children: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
        self.edges().for_each(|(child, parent, _)| children.entry(parent).or_default().push(child));
        let (mut found, mut waiting) = (FxHashSet::from_iter([class]), vec![class]);
        while let Some(next) = waiting.pop() {
            waiting.extend(children.get(&next).into_iter().flatten().filter(|&&child| found.insert(child)));
        }
        found
    }

    /// Those of some classes that have none of the others under them. There can be several, and all are kept.
    pub fn most_specific(&self, classes: &[Value]) -> Vec<Value> {
        let above = FxHashSet::from_iter(self.above(classes));
        classes.iter().copied().filter(|class| !above.contains(class)).collect()
    }

    fn edges(&self) -> impl Iterator<Item = Edge> {
        self.0.iter().flat_map(|(&class, parents)| parents.iter().map(move |&(it, span)| (class, it, span)))
    }

    /// The edges that lie on some cycle.
    fn circular(&self) -> Vec<Edge> {
        let number = |class| self.0.get_index_of(&class).unwrap_or_default();
        let pairs = Vec::from_iter(self.edges().map(|(a, b, _)| (number(a) as u32, number(b) as u32)));
        let component = Graph::new(self.0.len(), &pairs).components().of;
        self.edges().filter(|&(a, b, _)| component[number(a)] == component[number(b)]).collect()
    }

    /// One cycle of subclasses, in order, if there is any.
    pub fn cycle(&self) -> Option<Vec<Edge>> {
        let circular = self.circular();
        let onward = FxHashMap::from_iter(circular.iter().map(|edge| (edge.0, *edge)));
        let (mut path, mut seen, mut class) = (Vec::new(), FxHashMap::default(), circular.first()?.0);
        while !seen.contains_key(&class) {
            seen.insert(class, path.len());
            path.push(onward[&class]);
            class = onward[&class].1;
        }
        Some(path.split_off(seen[&class]))
    }

    /// Those of its edges that lie on no cycle.
    pub fn acyclic_edges(&self) -> Vec<Edge> {
        let circular = FxHashSet::from_iter(self.circular());
        self.edges().filter(|edge| !circular.contains(edge)).collect()
    }
}
