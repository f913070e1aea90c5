//! Sorts clauses into stages, so that each comes after those that it depends on.
//!
//! A body atom depends only on heads that could match it, so `holds(a(X))` need not wait for `holds(b(X))`.
//! The clauses of one stage depend on one another positively. Only an atom under `not` can be derived
//! in a later stage than one that asks for it.

use indexmap::IndexMap;
use rulesmith_logic::graph::Graph;
use rulesmith_logic::syntax::Sign;
use rulesmith_logic::{Budget, Limit, Lists, Name, Terms, Value, View};
use rustc_hash::FxBuildHasher;

use crate::clause::{AtomExpr, Expr, Goal, SafeProgram};
use crate::evaluate::Row;

/// Below this depth, terms are taken to match.
const DEEPEST_COMPARISON: usize = 6;

#[derive(Debug)]
pub(crate) struct Stages {
    /// The clauses of each stage. Stage 0 is the facts, and has none.
    pub clauses: Lists<u32>,
    /// For each occurrence of a body atom, the last stage that can derive an instance.
    pub last: Vec<u32>,
}

/// The distinct outlines of one predicate's atoms, each with its node and whether it has a wildcard.
/// An outline is the tuple of arguments, with a wildcard for all that is not yet known.
#[derive(Clone, Default)]
struct Outlines {
    heads: IndexMap<Value, (u32, bool), FxBuildHasher>,
    uses: IndexMap<Value, (u32, bool), FxBuildHasher>,
}

struct Builder<'t> {
    terms: &'t mut Terms,
    wildcard: Value,
    outlines: Vec<Outlines>,
    nodes: u32,
}

impl Builder<'_> {
    fn outline(&mut self, name: Name, negated: bool, arguments: &[Expr], is_open: &mut bool) -> Value {
        let mut row = Row::new();
        for argument in arguments {
            row.push(match argument {
                Expr::Value(value) => *value,
                Expr::Function { name, negated, arguments } => {
                    self.outline(*name, *negated, arguments, is_open)
                }
                Expr::Slot(_) | Expr::Chain(_) => {
                    *is_open = true;
                    self.wildcard
                }
            });
        }
        self.terms.signed_function(name, negated, &row)
    }

    fn node(&mut self, atom: &AtomExpr, is_head: bool) -> u32 {
        let mut is_open = false;
        let outline = self.outline(Name::TUPLE, false, &atom.arguments, &mut is_open);
        let outlines = &mut self.outlines[atom.predicate];
        let known = if is_head { &mut outlines.heads } else { &mut outlines.uses };
        let (node, _) = *known.entry(outline).or_insert((self.nodes, is_open));
        self.nodes += u32::from(node == self.nodes);
        node
    }

    fn may_match(&self, a: Value, b: Value, depth: usize) -> bool {
        if a == b || a == self.wildcard || b == self.wildcard || depth > DEEPEST_COMPARISON {
            return true;
        }
        let outer = |value| match self.terms.view(value) {
            View::Function { name, negated, arguments } => {
                Some(((name, negated, arguments.len()), arguments))
            }
            _ => None,
        };
        outer(a).zip(outer(b)).is_some_and(|(a, b)| {
            a.0 == b.0 && a.1.iter().zip(b.1).all(|(&a, &b)| self.may_match(a, b, depth + 1))
        })
    }

    /// Adds an edge from each use to each head that it may match. Where comparing all pairs would take
    /// too long, each side's outlines with wildcards are joined to the whole other side through a hub.
    fn link(&mut self, outlines: &Outlines, edges: &mut Vec<(u32, u32)>) {
        let Outlines { heads, uses } = outlines;
        edges.extend(uses.iter().filter_map(|(outline, &(node, _))| Some((node, heads.get(outline)?.0))));
        let chosen = |outlines: &IndexMap<Value, (u32, bool), _>, wanted: &[bool]| -> Vec<(Value, u32)> {
            outlines
                .iter()
                .filter(|(_, it)| wanted.contains(&it.1))
                .map(|(&outline, it)| (outline, it.0))
                .collect()
        };
        for (uses, heads) in [
            (chosen(uses, &[true]), chosen(heads, &[true, false])),
            (chosen(uses, &[false]), chosen(heads, &[true])),
        ] {
            if uses.len().min(heads.len()) > 200 {
                edges.extend(heads.iter().map(|&(_, head)| (self.nodes, head)));
                edges.extend(uses.iter().map(|&(_, node)| (node, self.nodes)));
                self.nodes += 1;
                continue;
            }
            for (outline, node) in uses {
                edges.extend(
                    heads.iter().filter(|it| self.may_match(outline, it.0, 0)).map(|it| (node, it.1)),
                );
            }
        }
    }
}

pub(crate) fn stages(program: &SafeProgram, terms: &mut Terms, budget: &Budget) -> Result<Stages, Limit> {
    let (count, wildcard) = (program.clauses.len(), terms.name("_"));
    let wildcard = terms.function(wildcard, &[]);
    let outlines = vec![Outlines::default(); program.predicates.len()];
    let mut builder = Builder { terms, wildcard, outlines, nodes: count as u32 };
    // `supply` leads from heads to clauses, and then from uses to heads, each edge after those that follow it.
    let (mut supply, mut positive, mut negative, mut uses) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (number, clause) in (0u32..).zip(&program.clauses) {
        supply.extend(clause.head_atoms().map(|atom| (builder.node(atom, true), number)));
        let branches = clause.branches();
        for goal in branches.iter().flat_map(|(_, branch)| &branch.goals).chain(&clause.body.goals) {
            budget.charge(4)?;
            let Goal::Atom { sign, atom, occurrence } = goal else { continue };
            let node = builder.node(atom, false);
            uses.push((*occurrence, node));
            if *sign == Sign::Plain { positive.push((number, node)) } else { negative.push((number, node)) }
        }
    }
    for outlines in std::mem::take(&mut builder.outlines) {
        budget.charge((outlines.heads.len() + outlines.uses.len()) as u64)?;
        builder.link(&outlines, &mut supply);
    }
    let nodes = builder.nodes as usize;
    positive.extend(&supply);
    negative.extend(&positive);
    let [inner, outer] = [positive, negative].map(|edges| Graph::new(nodes, &edges).components().of);
    let place = |&clause: &u32| (outer[clause as usize], inner[clause as usize]);
    let mut sorted: Vec<u32> = (0..count as u32).collect();
    sorted.sort_by_key(place);

    let (mut clauses, mut last_of_node) = (Lists::default(), vec![0; nodes]);
    clauses.push([]);
    for members in sorted.chunk_by(|a, b| place(a) == place(b)) {
        let stage = clauses.push(members.iter().copied()) as u32;
        members.iter().for_each(|&clause| last_of_node[clause as usize] = stage);
    }
    for (from, to) in supply {
        last_of_node[from as usize] = last_of_node[from as usize].max(last_of_node[to as usize]);
    }
    let mut last = vec![0; program.ids];
    uses.into_iter().for_each(|(occurrence, node)| last[occurrence] = last_of_node[node as usize]);
    Ok(Stages { clauses, last })
}
