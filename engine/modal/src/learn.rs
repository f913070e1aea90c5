//! Lloyd and Ng's decision lists: greedy covering, with labels that may be functions.

mod coverage;
mod narrating;
pub mod report;
pub mod unfold;

use std::cell::Cell;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rulesmith_logic::Span;
use rustc_hash::FxHashMap;

use coverage::Coverage;

use crate::limits::Halt;
use crate::machine::Machine;
use crate::predicates::{Predicate, Rule, Space};
use crate::program::{Constant, Kind, Term};
use crate::text::syntax::Expr;
use crate::values::Value;
use crate::{Table, check};

#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub individual: Value,
    pub value: Value,
    pub span: Span,
}

/// The hypothesis language, as the lines so far give it.
#[derive(Debug)]
pub struct Language {
    pub rules: Vec<Rule>,
    /// `None` is `constants`.
    pub labels: Vec<Option<Rc<Expr>>>,
    pub bound: u32,
}

#[derive(Debug)]
struct Label {
    term: Term,
    /// What a function says of each example, and which of them it gets right. A constant has neither.
    answers: Option<(Vec<Value>, FixedBitSet)>,
    value: Value,
    /// The place of a constant among the examples' values.
    class: Option<usize>,
}

/// A predicate with its best label, on the examples that remain.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub predicate: Predicate,
    label: usize,
    pub covers: usize,
    pub right: usize,
}

impl Node {
    /// More accurate, or as accurate on more examples.
    fn beats(self, other: Self) -> bool {
        (self.right as u64 * other.covers as u64, self.covers)
            > (other.right as u64 * self.covers as u64, other.covers)
    }
}

/// The labels, and the examples that they are scored on.
struct Scorer {
    labels: Vec<Label>,
    /// For each example, the place of its value among the distinct ones; and while those are few, their examples.
    classes: Vec<usize>,
    members: Vec<FixedBitSet>,
    counts: Vec<usize>,
    coverage: Coverage,
    remaining: FixedBitSet,
    tested: u64,
}

pub struct Learner<'e> {
    target: Constant,
    examples: &'e [Example],
    bound: u32,
    pub space: Space,
    pub top: Predicate,
    scorer: Scorer,
    /// Each node so far, with the examples that it takes.
    nodes: Vec<(Node, FixedBitSet)>,
}

impl Scorer {
    fn score(
        &mut self,
        space: &mut Space,
        machine: &mut Machine,
        predicate: Predicate,
    ) -> Result<Node, Halt> {
        let mut covered = self.coverage.covered(space, machine, predicate)?;
        covered.intersect_with(&self.remaining);
        machine.budget.charge((self.labels.len() * (1 + covered.len() / 2048)) as u64)?;
        self.tested += 1;
        Ok(self.label(predicate, &covered))
    }

    fn label(&mut self, predicate: Predicate, covered: &FixedBitSet) -> Node {
        if self.members.is_empty() {
            self.counts.fill(0);
            covered.ones().for_each(|example| self.counts[self.classes[example]] += 1);
        }
        let mut best = Node { predicate, label: 0, covers: covered.count_ones(..), right: 0 };
        for (place, label) in self.labels.iter().enumerate() {
            let right = match (&label.answers, label.class) {
                (Some((_, right)), _) => covered.intersection_count(right),
                (_, Some(class)) => {
                    self.members.get(class).map_or(self.counts[class], |it| covered.intersection_count(it))
                }
                _ => 0,
            };
            if right > best.right {
                best = Node { label: place, right, ..best };
            }
        }
        best
    }
}

impl<'e> Learner<'e> {
    /// `None` if no label applies.
    pub fn new(
        machine: &mut Machine,
        target: Constant,
        examples: &'e [Example],
        language: &Language,
    ) -> Result<Option<Self>, Halt> {
        let (ty, context) = (machine.program[target].ty, machine.beliefs.start());
        let sides = machine.program.types.parts(ty);
        let (mut values, mut labels) = (Table::default(), Vec::new());
        let classes = Vec::from_iter(examples.iter().map(|example| values.insert_full(example.value).0));
        let those = |holds: &dyn Fn(usize) -> bool| {
            let mut set = FixedBitSet::with_capacity(examples.len());
            set.extend((0..examples.len()).filter(|&example| holds(example)));
            set
        };
        for written in language.labels.iter().chain(language.labels.is_empty().then_some(&None)) {
            let Some(written) = written else {
                labels.extend(values.iter().enumerate().map(|(class, &value)| {
                    let term = machine.program.add(Kind::Value(value), &[], sides[1], Span::NOWHERE);
                    Label { term, answers: None, value, class: Some(class) }
                }));
                continue;
            };
            let mut typed = |ty| check::at_type(&mut machine.program, &[written], ty).map(|terms| terms[0]);
            let Some((term, is_function)) =
                typed(ty).map(|it| (it, true)).or_else(|| Some((typed(sides[1])?, false)))
            else {
                continue;
            };
            if machine.lacks(target, term) {
                continue;
            }
            let (value, mut answers) = (machine.evaluate(term, context)?, None);
            if is_function {
                let said = examples
                    .iter()
                    .map(|it| machine.call(value, it.individual))
                    .collect::<Result<Vec<_>, _>>()?;
                let right = those(&|example| said[example] == examples[example].value);
                answers = Some((said, right));
            }
            labels.push(Label { term, answers, value, class: values.get_index_of(&value) });
        }
        let few = if values.len() <= 32 { values.len() } else { 0 };
        let scorer = Scorer {
            labels,
            members: (0..few).map(|class| those(&|example| classes[example] == class)).collect(),
            classes,
            counts: vec![0; values.len()],
            coverage: Coverage::new(examples.iter().map(|it| it.individual).collect()),
            remaining: those(&|_| true),
            tested: 0,
        };
        let mut space = Space::new(&language.rules, Some(target), true, &machine.program);
        let top = space.top(&mut machine.program, sides[0])?;
        Ok((!scorer.labels.is_empty()).then_some(Self {
            target,
            examples,
            bound: language.bound,
            space,
            top,
            scorer,
            nodes: Vec::new(),
        }))
    }

    pub fn score(&mut self, machine: &mut Machine, predicate: Predicate) -> Result<Node, Halt> {
        self.scorer.score(&mut self.space, machine, predicate)
    }

    /// Builds the list. At a limit it is finished with the best node so far and a default, and the limit is given.
    pub fn learn(
        &mut self,
        machine: &mut Machine,
        prunes: bool,
        progress: &mut dyn FnMut(&mut Self, &mut Machine),
    ) -> Option<Halt> {
        self.narrate_start(machine);
        loop {
            let best = Cell::new(self.default());
            let mut leaders = vec![best.get()];
            let halt = self.search(machine, prunes, &best, &mut leaders).err();
            if halt.is_none() {
                self.narrate_search(machine, &leaders);
            }
            let taken = (best.get().predicate != self.top)
                .then(|| self.scorer.coverage.known(&self.space, best.get().predicate));
            if let Some(mut taken) = taken.clone() {
                taken.intersect_with(&self.scorer.remaining);
                self.scorer.remaining.difference_with(&taken);
                self.nodes.push((best.get(), taken));
            }
            let default = (self.default(), self.scorer.remaining.clone());
            self.nodes.push(default);
            if taken.is_none() || halt.is_some() {
                return halt;
            }
            progress(self, machine);
            self.nodes.pop();
        }
    }

    fn default(&mut self) -> Node {
        let remaining = self.scorer.remaining.clone();
        self.scorer.label(self.top, &remaining)
    }

    /// Finds the best node for the examples that remain. Each that is the best for a while joins `leaders`.
    fn search(
        &mut self,
        machine: &mut Machine,
        prunes: bool,
        best: &Cell<Node>,
        leaders: &mut Vec<Node>,
    ) -> Result<(), Halt> {
        let (scorer, rights) = (&mut self.scorer, std::cell::RefCell::new(FxHashMap::default()));
        // Of the best node so far: its cost, and on how many of the examples its test is unknown.
        let mut standing = (0, 0);
        let mut visit = |space: &mut Space, machine: &mut Machine, predicate, cost| {
            let regular = space.regular(predicate)?;
            let node = scorer.score(space, machine, regular)?;
            rights.borrow_mut().insert(predicate, node.right);
            let is_better = node.covers > 0 && node.beats(best.get());
            if is_better || standing.1 > 0 && cost == standing.0 && !best.get().beats(node) {
                let unknown = scorer.coverage.unknown(space, machine, regular, &scorer.remaining)?;
                if is_better || unknown < standing.1 {
                    best.set(node);
                    leaders.push(node);
                    standing = (cost, unknown);
                }
            }
            Ok(())
        };
        // Below a predicate that only narrows, no label is right more often than it is here. So nothing there
        // beats a node that makes no mistake on that many examples: it would cost more, at best.
        let mut descends = |space: &mut Space, machine: &mut Machine, predicate, _| {
            let (best, right) = (best.get(), rights.borrow()[&predicate]);
            let is_perfect = best.right == best.covers;
            let is_hopeless = right <= if is_perfect { best.covers } else { 0 };
            Ok(!(prunes && is_hopeless && space.narrows(machine, predicate)?))
        };
        self.space.walk(machine, self.top, self.bound, &mut visit, &mut descends)
    }
}
