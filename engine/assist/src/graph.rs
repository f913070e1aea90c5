//! Which predicate depends on which.

mod layout;
mod picture;

use std::collections::{BTreeMap, BTreeSet};

use rulesmith_logic::syntax::{Atom, Head, Sign};
use rulesmith_logic::task::Task;
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Budget, Diagnostic, Limit, Signature, Span, Terms, graph};
use rulesmith_protocol::assisting::{Cycle, Edge, Graph, Node, NodeKind};
use rustc_hash::FxHashMap;

use crate::{Locate, Refusal};

/// A larger picture could not be read.
const MOST_DRAWN: (usize, usize) = (120, 400);

struct Builder<'a> {
    terms: &'a Terms,
    locate: Locate<'a>,
    numbers: FxHashMap<Signature, usize>,
    nodes: Vec<Node>,
    /// From, to, and whether under `not`.
    edges: BTreeSet<(usize, usize, bool)>,
}

impl Builder<'_> {
    /// A predicate's node, whose kind is the greatest that it is met with. One that the parser made up has none.
    fn node(&mut self, signature: Signature, kind: NodeKind, span: Span) -> Option<usize> {
        if self.terms.text(signature.name).starts_with('#') {
            return None;
        }
        let number = *self.numbers.entry(signature).or_insert_with(|| {
            self.nodes.push(Node {
                name: self.terms.show_signature(signature),
                kind,
                location: (self.locate)(span),
            });
            self.nodes.len() - 1
        });
        let node = &mut self.nodes[number];
        if node.kind == NodeKind::Undefined && kind != NodeKind::Undefined {
            node.location = (self.locate)(span);
        }
        node.kind = node.kind.max(kind);
        Some(number)
    }

    fn nodes_of(&mut self, atom: &Atom, kind: NodeKind) -> Vec<usize> {
        atom.signatures().filter_map(|signature| self.node(signature, kind, atom.span)).collect()
    }

    /// `neck` names the node of a statement that has no head.
    fn add(
        &mut self,
        statement: &dyn Visit,
        kind: NodeKind,
        neck: &str,
        span: Span,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (mut heads, mut body, mut has_head) = (BTreeSet::new(), BTreeSet::new(), false);
        statement.each_atom(&mut |atom, position| match position {
            Position::Head => {
                has_head = true;
                heads.extend(self.nodes_of(atom, kind));
            }
            Position::Body(sign) => body.extend(
                self.nodes_of(atom, NodeKind::Undefined).into_iter().map(|it| (it, sign != Sign::Plain)),
            ),
        });
        if !has_head && !body.is_empty() {
            let location = (self.locate)(span);
            let place = location.as_ref().map_or(String::new(), |it| {
                format!(" {}:{}", it.file.rsplit(['/', '\\']).next().unwrap_or_default(), it.line)
            });
            heads.insert(self.nodes.len());
            self.nodes.push(Node { name: format!("{neck}{place}"), kind: NodeKind::Constraint, location });
        }
        for to in heads {
            budget.charge(1 + body.len() as u64)?;
            self.edges.extend(body.iter().map(|&(from, negative)| (from, to, negative)));
        }
        Ok(())
    }
}

/// The whole graph, with neither cycles nor a picture yet.
pub fn dependencies(task: &Task, terms: &Terms, locate: Locate<'_>, budget: &Budget) -> Result<Graph, Limit> {
    let mut builder =
        Builder { terms, locate, numbers: FxHashMap::default(), nodes: Vec::new(), edges: BTreeSet::new() };
    for rule in task.background.rules.iter().chain(task.other_rules()) {
        let kind = match &rule.head {
            Head::Atom(_) if rule.body.is_empty() => NodeKind::Facts,
            Head::Atom(_) | Head::Empty => NodeKind::Rules,
            _ => NodeKind::Choice,
        };
        builder.add(rule, kind, ":-", rule.span, budget)?;
    }
    for it in &task.background.weak_constraints {
        builder.add(it, NodeKind::Constraint, ":~", it.span, budget)?;
    }
    for it in &task.background.externals {
        builder.add(it, NodeKind::Facts, "", it.span, budget)?;
    }
    let [heads, conditions] =
        [(&task.head_modes, NodeKind::Learned), (&task.body_modes, NodeKind::Undefined)].map(
            |(modes, kind)| {
                BTreeSet::from_iter(
                    modes.iter().filter_map(|it| it.scheme.atom()).flat_map(|it| builder.nodes_of(it, kind)),
                )
            },
        );
    let edge = |from, to, negative, possible| Edge { from, to, negative, possible, in_cycle: false };
    let mut edges =
        Vec::from_iter(builder.edges.iter().map(|&(from, to, negative)| edge(from, to, negative, false)));
    for &to in &heads {
        budget.charge(conditions.len() as u64)?;
        let is_new =
            |&&from: &&usize| builder.edges.range((from, to, false)..=(from, to, true)).next().is_none();
        edges.extend(conditions.iter().filter(is_new).map(|&from| edge(from, to, false, true)));
    }
    let predicates =
        builder.nodes.iter().filter(|it| it.kind != NodeKind::Constraint).map(|it| it.name.clone());
    let predicates = Vec::from_iter(BTreeSet::from_iter(predicates));
    Ok(Graph { nodes: builder.nodes, edges, predicates, ..Graph::default() })
}

fn adjacency<'a>(count: usize, edges: impl Iterator<Item = &'a Edge>, is_forward: bool) -> graph::Graph {
    let pair =
        |it: &Edge| if is_forward { (it.from as u32, it.to as u32) } else { (it.to as u32, it.from as u32) };
    graph::Graph::new(count, &Vec::from_iter(edges.map(pair)))
}

/// Keeps a predicate, what it depends on, and what depends on it.
pub fn narrow(graph: &mut Graph, name: &str) -> Result<(), Refusal> {
    let is_named = |it: &Node| it.name == name || it.name.split_once('/').is_some_and(|it| it.0 == name);
    let Some(centre) = graph.nodes.iter().position(is_named) else {
        let message = format!("no rule, fact or mode has the predicate `{name}`");
        return Err(Diagnostic::error("unknown-name", Span::NOWHERE, message).into());
    };
    let mut kept = BTreeMap::new();
    for is_forward in [true, false] {
        let adjacent = adjacency(graph.nodes.len(), graph.edges.iter(), is_forward);
        let (mut seen, mut waiting) = (BTreeSet::from([centre as u32]), vec![centre as u32]);
        while let Some(node) = waiting.pop() {
            waiting.extend(adjacent.successors(node).iter().filter(|&&it| seen.insert(it)));
        }
        kept.extend(seen.into_iter().map(|it| (it as usize, 0)));
    }
    kept.values_mut().enumerate().for_each(|(number, it)| *it = number);
    graph.nodes = kept.keys().map(|&it| graph.nodes[it].clone()).collect();
    let moved = |it: &Edge| Some(Edge { from: *kept.get(&it.from)?, to: *kept.get(&it.to)?, ..*it });
    graph.edges = graph.edges.iter().filter_map(moved).collect();
    Ok(())
}

/// Finds the cycles, and draws the picture.
pub fn finish(graph: &mut Graph) {
    let of = adjacency(graph.nodes.len(), graph.edges.iter().filter(|it| !it.possible), true).components().of;
    let mut cycles = BTreeMap::<u32, Cycle>::new();
    for edge in graph.edges.iter_mut().filter(|it| !it.possible && of[it.from] == of[it.to]) {
        edge.in_cycle = true;
        let cycle = cycles.entry(of[edge.to]).or_insert(Cycle { nodes: Vec::new(), through_negation: false });
        cycle.through_negation |= edge.negative;
    }
    for (node, component) in of.iter().enumerate() {
        cycles.entry(*component).and_modify(|cycle| cycle.nodes.push(node));
    }
    graph.cycles = cycles.into_values().collect();
    graph.cycles.sort_by_key(|it| (!it.through_negation, it.nodes[0]));
    let fits = (1..=MOST_DRAWN.0).contains(&graph.nodes.len()) && graph.edges.len() <= MOST_DRAWN.1;
    graph.picture = fits.then(|| picture::svg(graph));
}
