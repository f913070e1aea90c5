//! The facts about an example (Russ, Figure 3), and their generalisation to another (Figures 4 and 5).

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::Value;
use rulesmith_logic::syntax::Relation;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::network::{Edge, Network};
use crate::rule::{chosen, drop_unlinked};
use crate::study::Study;

/// Beyond the example's own, nearer facts are gathered first until there are this many.
const MOST_FACTS: usize = 100;
/// How many facts of one relation are gathered about one object, and how many are looked at to find a match.
const MOST_ALIKE: usize = 12;
const MOST_MATCHES: usize = 64;

/// A term of a clause. What is known of a constant is kept too, since it may yet become a variable.
#[derive(Clone, Debug, Default)]
struct Node {
    constant: Option<Value>,
    /// Whether others share the constant, as they share a colour.
    is_common: bool,
    /// With all the classes above them, in the order of their values.
    classes: Vec<Value>,
    /// The ranks of the least and the greatest number that it has stood for.
    range: Option<(u32, u32)>,
}

#[derive(Clone, Debug)]
struct Link {
    shape: u32,
    nodes: SmallVec<[u32; 4]>,
    /// The place of the node that it was reached from, which an earlier link has too.
    anchor: u32,
}

/// An antecedent. Its first nodes are the variables of the head.
#[derive(Clone, Debug, Default)]
pub(super) struct Clause {
    nodes: Vec<Node>,
    links: Vec<Link>,
}

fn common(classes: &[Value], others: &[Value]) -> impl Iterator<Item = Value> {
    classes.iter().copied().filter(|class| others.binary_search(class).is_ok())
}

impl Clause {
    /// The facts about the objects that are at most `links` links from the example.
    pub fn gather(example: &[Value], links: i32, network: &Network) -> Self {
        let (mut clause, mut node_of, mut waiting) = (Self::default(), FxHashMap::default(), Vec::new());
        for (node, &value) in (0..).zip(example) {
            clause.nodes.push(Node::default());
            node_of.entry(value).or_insert(node);
            waiting.push((node, value, 0));
        }
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&(node, value, distance)) = waiting.get(next).filter(|it| it.2 <= links) {
            next += 1;
            clause.nodes[node as usize].classes = network.classes(value).to_vec();
            let runs = network
                .edges(value)
                .filter(|run| distance == 0 || !network.column(run[0].shape, run[0].place).is_closed);
            for &Edge { shape, place: anchor, row } in runs.flat_map(|run| run.iter().take(MOST_ALIKE)) {
                if distance > 0 && clause.links.len() >= MOST_FACTS || !seen.insert((shape, row)) {
                    continue;
                }
                let node_for = |(place, &value): (u32, &Value)| {
                    let (is_object, new) =
                        (network.is_object(shape, place, value), clause.nodes.len() as u32);
                    // Two measures that happen to be equal are not one thing.
                    let known = if is_object { *node_of.entry(value).or_insert(new) } else { new };
                    if known == new {
                        clause.nodes.push(Node {
                            constant: Some(value).filter(|&it| network.may_mention(it)),
                            is_common: !is_object || network.column(shape, place).is_categorical,
                            classes: Vec::new(),
                            range: network.rank(value).filter(|_| place > 0).map(|rank| (rank, rank)),
                        });
                        waiting.extend(is_object.then_some((new, value, distance + 1)));
                    }
                    if place == anchor { node } else { known }
                };
                let nodes = (0..).zip(network.shapes[shape as usize].row(row)).map(node_for).collect();
                clause.links.push(Link { shape, nodes, anchor });
            }
        }
        clause
    }

    pub fn size(&self) -> usize {
        self.links.len() + self.nodes.iter().map(|it| it.classes.len()).sum::<usize>()
    }

    /// Puts variables in the place of the objects that belong to this example alone.
    pub fn forget_individuals(&mut self) {
        self.nodes.iter_mut().filter(|it| !it.is_common).for_each(|it| it.constant = None);
    }

    /// Pairs each link with one matching fact of the example, or drops it. The same pair of terms always gives the
    /// same variable. The match is drawn from those that agree best with the pairs so far.
    pub fn generalise(&self, example: &[Value], network: &Network, random: &mut ChaCha8Rng) -> Self {
        let mut pairing = Pairing {
            old: self,
            network,
            new: Self::default(),
            images: vec![None; self.nodes.len()],
            pairs: FxHashMap::default(),
            used: FxHashSet::default(),
        };
        (0..).zip(example).for_each(|(node, &value)| _ = pairing.node(node, value));
        let mut seen = FxHashSet::default();
        for link in &self.links {
            let Some(row) = pairing.best_match(link, random) else { continue };
            let nodes: SmallVec<_> =
                link.nodes.iter().zip(row).map(|(&node, &value)| pairing.node(node, value)).collect();
            if seen.insert((link.shape, nodes.clone())) {
                pairing.new.links.push(Link { nodes, ..*link });
            }
        }
        pairing.new
    }

    /// Its conditions, less those that only constants link to the head, and the first variable that they leave free.
    pub fn conditions(&self, study: &Study<'_>) -> (Vec<Condition>, Variable) {
        let (network, given) = (study.features.network, study.given());
        let term = |node: u32| match self.nodes[node as usize].constant {
            Some(value) => Argument::Value(value),
            None => Argument::Variable(if node < given { node } else { study.first_free() + node }),
        };
        let mut body = Vec::new();
        for link in &self.links {
            body.push(
                network.shapes[link.shape as usize]
                    .atom(&Vec::from_iter(link.nodes.iter().map(|&it| term(it)))),
            );
        }
        for (number, node) in (0..).zip(&self.nodes).filter(|(_, node)| node.constant.is_none()) {
            let classes = study.base.hierarchy.most_specific(&node.classes);
            body.extend(classes.into_iter().map(|class| study.base.is_a(term(number), class)));
            for (rank, how) in node
                .range
                .into_iter()
                .flat_map(|it| [(it.0, Relation::GreaterOrEqual), (it.1, Relation::LessOrEqual)])
            {
                body.push(Condition::Compare(term(number), how, Argument::Value(network.number(rank))));
            }
        }
        let mut is_on = vec![true; body.len()];
        drop_unlinked(&body, given, &mut is_on);
        (chosen(&body, &is_on), study.first_free() + self.nodes.len() as Variable)
    }
}

struct Pairing<'a> {
    old: &'a Clause,
    network: &'a Network,
    new: Clause,
    /// For each old node, the first value that it was paired with.
    images: Vec<Option<Value>>,
    pairs: FxHashMap<(u32, Value), u32>,
    used: FxHashSet<Value>,
}

impl<'a> Pairing<'a> {
    /// The new node for a pair. Equal constants stay, classes go up to all that both have, and a range widens.
    fn node(&mut self, node: u32, value: Value) -> u32 {
        *self.pairs.entry((node, value)).or_insert_with(|| {
            let old = &self.old.nodes[node as usize];
            self.images[node as usize].get_or_insert(value);
            self.used.insert(value);
            self.new.nodes.push(Node {
                constant: old.constant.filter(|&it| it == value),
                is_common: true,
                classes: common(&old.classes, self.network.classes(value)).collect(),
                range: old
                    .range
                    .zip(self.network.rank(value))
                    .map(|((low, high), it)| (low.min(it), high.max(it))),
            });
            self.new.nodes.len() as u32 - 1
        })
    }

    fn best_match(&self, link: &Link, random: &mut ChaCha8Rng) -> Option<&'a [Value]> {
        let object = self.images[link.nodes[link.anchor as usize] as usize]?;
        let run = self
            .network
            .edges(object)
            .find(|run| (run[0].shape, run[0].place) == (link.shape, link.anchor))?;
        let start = if run.len() > MOST_MATCHES { random.random_range(0..run.len() as u32) } else { 0 };
        let (mut best, mut ties) = (None, 0u32);
        for edge in run[start as usize..].iter().chain(run).take(run.len().min(MOST_MATCHES)) {
            let row = self.network.shapes[link.shape as usize].row(edge.row);
            let likeness: usize =
                link.nodes.iter().zip(row).map(|(&node, &value)| self.likeness(node, value)).sum();
            if best.is_none_or(|(most, _)| likeness > most) {
                (best, ties) = (Some((likeness, row)), 1);
            } else if best.is_some_and(|(most, _)| likeness == most) {
                ties += 1;
                best = if random.random_range(0..ties) == 0 { Some((likeness, row)) } else { best };
            }
        }
        best.map(|it| it.1)
    }

    fn likeness(&self, node: u32, value: Value) -> usize {
        let old = &self.old.nodes[node as usize];
        if self.pairs.contains_key(&(node, value)) {
            return 1 << 20;
        }
        let classes = common(&old.classes, self.network.classes(value)).count();
        1024 * usize::from(old.constant == Some(value))
            + 2 * classes
            + usize::from(!self.used.contains(&value))
    }
}
