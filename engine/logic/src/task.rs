//! What every logic learner reads, and what it returns.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::syntax::{Atom, Literal, Program, Rule};
use crate::{Name, Signature, Span};

/// A learning task. A plain program is a task with no modes and no examples.
#[derive(Clone, Debug, Default)]
pub struct Task {
    pub background: Program,
    pub head_modes: Vec<Mode>,
    pub body_modes: Vec<Mode>,
    pub cases: Vec<Case>,
    /// The predicates of `#display p/n.`, whose atoms are printed with a hypothesis.
    pub displayed: Vec<Signature>,
}

/// Examples that must hold together in one answer set of the background, the hypothesis and the case's context.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// `None` for the examples that stand in no `#case`.
    pub name: Option<String>,
    /// Facts and rules that no other case sees.
    pub context: Vec<Rule>,
    pub examples: Vec<Example>,
    pub span: Span,
}

/// `#example [not] atom [=weight] [@priority].`
#[derive(Clone, Debug)]
pub struct Example {
    /// Free of variables and pools, but perhaps not of arithmetic or of `#const` names.
    pub atom: Atom,
    /// Whether the atom must hold, or must not.
    pub positive: bool,
    /// The cost of leaving the example uncovered. `None` if it must be covered.
    pub penalty: Option<Weight>,
    pub span: Span,
}

/// An amount of cost at one level of priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weight {
    pub amount: u32,
    pub priority: i32,
}

/// `#modeh` or `#modeb`.
#[derive(Clone, Debug)]
pub struct Mode {
    /// The scheme, with a variable of its own in the place of each placemarker.
    pub scheme: Literal,
    /// The placemarkers, from left to right.
    pub places: Vec<Place>,
    pub weight: Weight,
    /// XHAIL's `:L-U`: how many ground atoms may be abduced for a head mode.
    pub at_least: u32,
    pub at_most: Option<u32>,
    pub span: Span,
}

/// A placemarker, such as `+bird`.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The variable that stands for it in the scheme.
    pub variable: Name,
    pub role: Role,
    /// A predicate of one argument.
    pub type_name: Name,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// `+type`: a variable that is already bound.
    Input,
    /// `-type`: a new variable, or one already in the rule.
    Output,
    /// `$type` or `#type`: a member of the type.
    Constant,
}

/// A total for each priority. Costs compare from the highest priority down.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cost(BTreeMap<i32, u64>);

impl Cost {
    pub fn add(&mut self, weight: Weight) {
        if weight.amount > 0 {
            *self.0.entry(weight.priority).or_default() += u64::from(weight.amount);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (priority, amount) in other.levels() {
            *self.0.entry(priority).or_default() += amount;
        }
    }

    /// Each priority that has a cost, highest first.
    pub fn levels(&self) -> impl Iterator<Item = (i32, u64)> {
        self.0.iter().rev().map(|(&priority, &amount)| (priority, amount))
    }

    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }
}

impl Ord for Cost {
    fn cmp(&self, other: &Self) -> Ordering {
        self.levels().cmp(other.levels())
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Learned rules, with their type guards, and what they and the examples that they miss cost.
#[derive(Clone, Debug, Default)]
pub struct Hypothesis {
    pub rules: Vec<Rule>,
    pub cost: Cost,
}
