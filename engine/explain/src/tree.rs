//! Proof trees and failure trees, unfolded breadth first for as far as is asked.

mod conditions;
mod failure;
mod order;
mod proof;

use std::collections::VecDeque;

use rulesmith_ground::unpooled;
use rulesmith_logic::syntax::{Atom, BodyItem, Literal, Rule, Sign};
use rulesmith_logic::{Budget, Limit, Span, Terms, Value};
use rulesmith_protocol::explaining::{Basis, Node, Statement};
use rustc_hash::FxHashMap;

use crate::answer::AnswerSet;
use crate::definitions::{Definitions, Kind, Way};
use crate::probe::Prober;
use crate::rewrite::{Bindings, Body, condition, is_hidden, is_single, item_text, items, value_text};
use crate::{Quote, Setting, statement};
use order::Order;

/// How far a tree is unfolded.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// How many atoms may lie on a path from the root.
    pub levels: u32,
    /// And how many there may be in all.
    pub atoms: usize,
}

impl Reach {
    pub const WHOLE: Self = Self { levels: u32::MAX, atoms: usize::MAX };
}

impl Default for Reach {
    fn default() -> Self {
        Self { levels: 8, atoms: 200 }
    }
}

#[derive(Debug)]
pub struct Tree {
    /// The first is the root.
    pub nodes: Vec<Node>,
    /// The root, if that is one ground atom.
    pub atom: Option<Value>,
}

/// An atom that is not yet unfolded.
enum Goal {
    Ground(Value),
    Pattern(Atom),
}

struct Builder<'a, 't> {
    prober: Prober<'a>,
    definitions: &'a Definitions<'t>,
    order: Order,
    quote: Quote<'a>,
    nodes: Vec<Node>,
    /// The node of each atom, by its value or else its text.
    atoms: FxHashMap<Result<Value, String>, usize>,
    folded: FxHashMap<usize, Goal>,
}

/// Explains some literals: an instance that holds, or else the nearest miss.
pub fn explain(
    setting: &Setting,
    answer: &AnswerSet,
    goal: &[Literal],
    reach: Reach,
    quote: Quote,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Tree, Limit> {
    let mut atom = None;
    let nodes = build(setting, answer, reach, quote, terms, budget, |builder| {
        if let [only] = goal
            && let Some(asked) =
                only.atom().filter(|it| only.sign == Sign::Plain && it.alternatives().len() == 1)
        {
            atom = if is_single(asked) { builder.prober.atom_value(asked)? } else { None };
            let asked = condition(Sign::Plain, asked.clone());
            let holds = !builder.prober.solutions(vec![asked.clone()], 1)?.is_empty();
            return builder.condition(&asked, Some(holds), None).map(drop);
        }
        let all = items(goal.iter().cloned());
        let text = Vec::from_iter(all.iter().map(|it| item_text(it, builder.prober.terms))).join(", ");
        builder.conjunction(text, all).map(drop)
    })?;
    // A shown term is no atom of the program.
    let is_shown = |it: &Node| it.rule.as_ref().is_some_and(|rule| rule.text.starts_with("#show"));
    Ok(Tree { atom: atom.filter(|_| !is_shown(&nodes[0])), nodes })
}

/// How an answer set of the setting breaks the first of some constraints that it does break. Empty if it breaks none.
pub fn breach(
    setting: &Setting,
    answer: &AnswerSet,
    constraints: &[&Rule],
    quote: Quote,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<Node>, Limit> {
    build(setting, answer, Reach::default(), quote, terms, budget, |builder| {
        for &written in constraints {
            for plain in unpooled(written.clone(), budget)? {
                let body = Body::new(plain.body, builder.prober.terms);
                let Some(bindings) = builder.prober.solutions(body.all(), 1)?.pop() else { continue };
                let rule = statement(written, quote, builder.prober.terms);
                let root = builder.add(Node::new(rule.text.clone(), Some(false), Basis::Broken));
                builder.nodes[root].note = "all its conditions hold".to_owned();
                builder.nodes[root].rule = Some(rule);
                return builder.all_hold(root, &body, &bindings, None);
            }
        }
        Ok(())
    })
}

/// `root` makes the first node, if there is to be one.
fn build(
    setting: &Setting,
    answer: &AnswerSet,
    reach: Reach,
    quote: Quote,
    terms: &mut Terms,
    budget: &Budget,
    root: impl FnOnce(&mut Builder) -> Result<(), Limit>,
) -> Result<Vec<Node>, Limit> {
    let mut prober = Prober::new(&setting.background.constants, terms, budget);
    answer.fill(&mut prober)?;
    let definitions = &Definitions::of(setting, &mut prober)?;
    for term in answer.shown_terms(prober.terms) {
        let Some((signature, row)) = prober.terms.as_atom(term) else { continue };
        if definitions.0.get(&signature).is_some_and(|it| it.ways.iter().any(|way| way.kind == Kind::Shown)) {
            prober.atoms.insert(signature, row);
        }
    }
    let mut builder = Builder {
        prober,
        definitions,
        order: Order::default(),
        quote,
        nodes: Vec::new(),
        atoms: FxHashMap::default(),
        folded: FxHashMap::default(),
    };
    root(&mut builder)?;
    builder.unfold(reach)?;
    Ok(builder.nodes)
}

impl Builder<'_, '_> {
    fn unfold(&mut self, mut reach: Reach) -> Result<(), Limit> {
        let mut waiting = VecDeque::from_iter((!self.nodes.is_empty()).then_some((0, reach.levels)));
        // For each node that was met: the most levels that were left then, and whether it is an atom with a rule.
        let mut met: FxHashMap<usize, (u32, bool)> = FxHashMap::default();
        while let Some((place, levels)) = waiting.pop_front() {
            self.prober.budget.charge(4)?;
            let (deepest, is_atom) = met.entry(place).or_insert((0, self.folded.contains_key(&place)));
            if levels <= *deepest || reach.atoms == 0 {
                continue;
            }
            *deepest = levels;
            let levels = levels - u32::from(*is_atom && levels != u32::MAX);
            if let Some(goal) = self.folded.remove(&place) {
                reach.atoms -= 1;
                match goal {
                    Goal::Ground(atom) if self.prober.holds(atom) => self.prove(place, atom)?,
                    goal => self.refute(place, goal)?,
                }
            }
            let node = &self.nodes[place];
            let share = |child: usize| {
                if node.sets_aside(&self.nodes[child]) && levels != u32::MAX { levels.min(1) } else { levels }
            };
            waiting.extend(node.children.iter().map(|&child| (child, share(child))));
        }
        Ok(())
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node of a ground atom. A fact is never folded.
    fn ground_atom(&mut self, atom: Value) -> usize {
        if let Some(&known) = self.atoms.get(&Ok(atom)) {
            return known;
        }
        let terms = &*self.prober.terms;
        let mut node = Node::new(value_text(atom, terms), Some(self.prober.holds(atom)), Basis::Folded);
        let definition = terms.as_atom(atom).and_then(|(signature, _)| self.definitions.0.get(&signature));
        match definition.and_then(|it| it.facts.get(&atom)) {
            Some(&span) => {
                let location = (self.quote)(span).and_then(|it| it.location);
                (node.basis, node.note) = (Basis::Fact, "a fact".to_owned());
                node.rule =
                    location.map(|it| Statement { text: format!("{}.", node.text), location: Some(it) });
            }
            None => drop(self.folded.insert(self.nodes.len(), Goal::Ground(atom))),
        }
        self.atoms.insert(Ok(atom), self.nodes.len());
        self.add(node)
    }

    fn cite(&self, way: &Way) -> Option<Statement> {
        match way.rule {
            Some(rule) => Some(statement(rule, self.quote, self.prober.terms)),
            None => (self.quote)(way.span).filter(|_| way.span != Span::NOWHERE),
        }
    }

    fn bind(&mut self, place: usize, bindings: &Bindings) {
        let terms = &*self.prober.terms;
        let written = bindings.iter().filter(|it| !is_hidden(it.0, terms));
        self.nodes[place].bindings =
            written.map(|&(name, value)| (terms.text(name).to_owned(), value_text(value, terms))).collect();
    }

    /// Gives a node the conditions of an instance that holds. `head` is the atom that they support.
    fn all_hold(
        &mut self,
        place: usize,
        body: &Body,
        bindings: &Bindings,
        head: Option<Value>,
    ) -> Result<(), Limit> {
        self.bind(place, bindings);
        let verdicts = body.items.iter().map(|item| (item, Some(true)));
        self.nodes[place].children = self.instances(verdicts, bindings, head)?;
        Ok(())
    }

    fn instances<'i>(
        &mut self,
        verdicts: impl IntoIterator<Item = (&'i BodyItem, Option<bool>)>,
        bindings: &Bindings,
        head: Option<Value>,
    ) -> Result<Vec<usize>, Limit> {
        let node = |(item, holds)| {
            self.condition(&crate::rewrite::substituted(item, bindings, self.prober.terms), holds, head)
        };
        verdicts.into_iter().map(node).collect()
    }
}
