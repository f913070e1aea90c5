//! What can be said of one object by following at most two links, and testing what is found there.

use std::rc::Rc;

use indexmap::IndexSet;
use rulesmith_logic::{Budget, Limit, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::network::Network;

/// Profiles are kept for the next time until they have this many entries in all.
const MOST_KEPT: usize = 1 << 22;

/// From one place of a fact to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hop {
    pub shape: u32,
    pub from: u32,
    pub to: u32,
}

/// The path of no hops, which ends where it starts.
pub(crate) const HERE: u32 = 0;

/// What holds at the end of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    Any,
    Is(Value),
    In(Value),
    /// It is not where the path started.
    Other,
}

/// How far a search may go from an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reach {
    /// The facts of objects this many links away may be used. Below 0, not even its own.
    pub links: i32,
    /// An example may use all its facts, even if it is what a crowd of others have in common.
    pub is_example: bool,
}

/// Everything that holds of one object. Each list is sorted.
#[derive(Debug, Default)]
pub(crate) struct Profile {
    /// A feature, and through how many different first steps it holds.
    pub marks: Vec<(u32, u32)>,
    /// A path, and the ranks of the least and the greatest number at its end.
    pub numbers: Vec<(u32, u32, u32)>,
    /// An object, and a path that ends there.
    pub ends: Vec<(Value, u32)>,
}

impl Profile {
    pub fn count(&self, feature: u32) -> u32 {
        self.marks.binary_search_by_key(&feature, |it| it.0).map_or(0, |place| self.marks[place].1)
    }

    pub fn size(&self) -> usize {
        self.marks.len() + self.numbers.len() + self.ends.len()
    }
}

/// Numbers the paths, and the features: each a path with a test.
#[derive(Debug)]
pub(crate) struct Features<'n> {
    pub network: &'n Network,
    paths: IndexSet<[Option<Hop>; 2], FxBuildHasher>,
    features: IndexSet<(u32, Test), FxBuildHasher>,
    kept: FxHashMap<(Value, Reach), Rc<Profile>>,
    kept_size: usize,
}

#[derive(Default)]
struct Notes {
    /// A feature, and the first step.
    marks: Vec<(u32, Value)>,
    numbers: Vec<(u32, u32)>,
    ends: Vec<(Value, u32)>,
}

impl<'n> Features<'n> {
    pub fn new(network: &'n Network) -> Self {
        let paths = IndexSet::from_iter([[None, None]]);
        Self { network, paths, features: IndexSet::default(), kept: FxHashMap::default(), kept_size: 0 }
    }

    pub fn hops(&self, path: u32) -> impl Iterator<Item = Hop> + use<> {
        self.paths[path as usize].into_iter().flatten()
    }

    pub fn feature(&self, feature: u32) -> (u32, Test) {
        self.features[feature as usize]
    }

    pub fn count(&self) -> usize {
        self.features.len()
    }

    pub fn profile(&mut self, object: Value, reach: Reach, budget: &Budget) -> Result<Rc<Profile>, Limit> {
        let reach = Reach { links: reach.links.clamp(-1, 2), ..reach };
        if let Some(known) = self.kept.get(&(object, reach)) {
            return budget.charge(1 + known.size() as u64 / 4).map(|()| known.clone());
        }
        let Notes { mut marks, mut numbers, mut ends } = self.explore(object, reach, budget)?;
        marks.sort_unstable();
        marks.dedup();
        numbers.sort_unstable();
        ends.sort_unstable();
        ends.dedup();
        let profile = Rc::new(Profile {
            marks: marks.chunk_by(|a, b| a.0 == b.0).map(|it| (it[0].0, it.len() as u32)).collect(),
            numbers: numbers
                .chunk_by(|a, b| a.0 == b.0)
                .map(|it| (it[0].0, it[0].1, it[it.len() - 1].1))
                .collect(),
            ends,
        });
        if self.kept_size < MOST_KEPT {
            self.kept_size += 8 + profile.size();
            self.kept.insert((object, reach), profile.clone());
        }
        Ok(profile)
    }

    fn explore(&mut self, object: Value, reach: Reach, budget: &Budget) -> Result<Notes, Limit> {
        let (network, mut notes) = (self.network, Notes::default());
        notes.numbers.extend(network.rank(object).map(|rank| (HERE, rank)));
        notes.ends.push((object, HERE));
        if reach.links < 0 {
            return Ok(notes);
        }
        network.classes(object).iter().for_each(|&it| self.mark(HERE, Test::In(it), object, &mut notes));
        for (first, near) in steps(network, object, reach.is_example) {
            budget.charge(4)?;
            let path = self.paths.insert_full([Some(first), None]).0 as u32;
            if !self.arrive(path, first, near, near, reach.links >= 1, &mut notes) || reach.links < 1 {
                continue;
            }
            for (second, far) in steps(network, near, false) {
                let is_back = (second.shape, second.from) == (first.shape, first.to);
                if is_back && second.to == first.from && network.column(first.shape, first.to).is_key {
                    continue;
                }
                budget.charge(4)?;
                let path = self.paths.insert_full([Some(first), Some(second)]).0 as u32;
                self.arrive(path, second, far, near, reach.links >= 2, &mut notes);
                if is_back && second.to == first.from && far != object {
                    self.mark(path, Test::Other, near, &mut notes);
                }
            }
        }
        Ok(notes)
    }

    /// Notes what holds at the end of a path. Gives whether that is an object.
    fn arrive(
        &mut self,
        path: u32,
        hop: Hop,
        end: Value,
        first: Value,
        sees_classes: bool,
        notes: &mut Notes,
    ) -> bool {
        let network = self.network;
        let is_object = network.is_object(hop.shape, hop.to, end);
        self.mark(path, Test::Any, first, notes);
        if network.column(hop.shape, hop.to).is_categorical && network.may_mention(end) {
            self.mark(path, Test::Is(end), first, notes);
        }
        notes.numbers.extend(network.rank(end).filter(|_| hop.to > 0).map(|rank| (path, rank)));
        notes.ends.extend(is_object.then_some((end, path)));
        for &class in if is_object && sees_classes { network.classes(end) } else { &[] } {
            self.mark(path, Test::In(class), first, notes);
        }
        is_object
    }

    fn mark(&mut self, path: u32, test: Test, first: Value, notes: &mut Notes) {
        notes.marks.push((self.features.insert_full((path, test)).0 as u32, first));
    }
}

/// Each hop that can be taken from an object, and where it leads.
fn steps(network: &Network, object: Value, is_example: bool) -> impl Iterator<Item = (Hop, Value)> {
    let runs = network
        .edges(object)
        .filter(move |run| is_example || !network.column(run[0].shape, run[0].place).is_closed);
    runs.flatten().flat_map(|edge| {
        let row = (0..).zip(network.shapes[edge.shape as usize].row(edge.row));
        row.filter(|it| it.0 != edge.place)
            .map(|(to, &end)| (Hop { shape: edge.shape, from: edge.place, to }, end))
    })
}
