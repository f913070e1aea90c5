//! Conjunctive queries over plain facts, answered by the grounder's own relations, plans and joins.
//!
//! A learner asks thousands of questions of one set of facts. So the facts and their indexes stay, a query takes
//! the values of its first variables from outside, and a search ends as soon as its answer is known.

mod compile;

use std::ops::ControlFlow;

use indexmap::IndexSet;
use rulesmith_logic::syntax::Relation as Comparison;
use rulesmith_logic::{Budget, Limit, Name, Signature, Terms, Value};
use rustc_hash::FxBuildHasher;

use crate::instantiate::answer;
use crate::relation::Relation;
pub(crate) use compile::Compiled;

pub type Variable = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Variable(Variable),
    Value(Value),
    Function(Name, Vec<Argument>),
}

impl Argument {
    pub fn each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Self::Variable(variable) => visit(*variable),
            Self::Value(_) => {}
            Self::Function(_, arguments) => arguments.iter().for_each(|it| it.each_variable(visit)),
        }
    }

    /// This term with something else in the place of each variable.
    pub fn map(&self, replace: &mut impl FnMut(Variable) -> Self) -> Self {
        match self {
            Self::Variable(variable) => replace(*variable),
            Self::Value(value) => Self::Value(*value),
            Self::Function(name, inner) => {
                Self::Function(*name, inner.iter().map(|it| it.map(replace)).collect())
            }
        }
    }

    /// Its value, given those of the variables.
    pub fn value(&self, values: &[Value], terms: &mut Terms) -> Value {
        match self {
            Self::Variable(variable) => values[*variable as usize],
            Self::Value(value) => *value,
            Self::Function(name, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(|it| it.value(values, terms)));
                terms.function(*name, &arguments)
            }
        }
    }
}

/// Atoms give variables their values. A variable that no atom outside a `Not` or an `AtLeast` has is local to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Atom(Signature, Vec<Argument>),
    /// An order holds only between numbers.
    Compare(Argument, Comparison, Argument),
    /// The conditions have no solution.
    Not(Vec<Condition>),
    /// The conditions have solutions with at least so many values of the variable.
    AtLeast(u32, Variable, Vec<Condition>),
}

impl Condition {
    /// Visits each occurrence of a variable, local ones too.
    pub fn each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Self::Atom(_, arguments) => arguments.iter().for_each(|it| it.each_variable(visit)),
            Self::Compare(left, _, right) => [left, right].iter().for_each(|it| it.each_variable(visit)),
            Self::Not(inner) | Self::AtLeast(_, _, inner) => {
                inner.iter().for_each(|it| it.each_variable(visit))
            }
        }
    }

    /// Its variables, local ones too, each once and in the order in which they first stand.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.each_variable(&mut |it| variables.extend((!variables.contains(&it)).then_some(it)));
        variables
    }

    pub fn is_atom(&self) -> bool {
        matches!(self, Self::Atom(..))
    }
}

/// Each variable of a comparison, and each wanted or counted one, must be given or stand in an atom.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a> {
    pub conditions: &'a [Condition],
    /// The variables before this one have their values from an input.
    pub given: Variable,
    /// The variables whose values make an answer.
    pub wanted: &'a [Variable],
}

/// A set of ground atoms, with indexes built on demand.
#[derive(Debug, Default)]
pub struct Facts {
    predicates: IndexSet<Signature, FxBuildHasher>,
    relations: Vec<Relation>,
}

impl Facts {
    fn predicate(&mut self, signature: Signature) -> usize {
        let (predicate, is_new) = self.predicates.insert_full(signature);
        self.relations.extend(is_new.then(|| Relation::new(signature.arity as usize)));
        predicate
    }

    fn relation(&self, signature: Signature) -> Option<&Relation> {
        self.predicates.get_index_of(&signature).map(|predicate| &self.relations[predicate])
    }

    /// Gives whether the fact is new.
    pub fn insert(&mut self, signature: Signature, row: &[Value]) -> bool {
        let predicate = self.predicate(signature);
        let relation = &mut self.relations[predicate];
        let (_, is_new) = relation.rows.insert(row);
        relation.visible = relation.rows.len();
        is_new
    }

    pub fn contains(&self, signature: Signature, row: &[Value]) -> bool {
        self.relation(signature).is_some_and(|it| it.rows.find(row).is_some())
    }

    /// The facts of one predicate, in the order in which they came.
    pub fn rows(&self, signature: Signature) -> impl Iterator<Item = &[Value]> + Clone {
        let relation = self.relation(signature);
        relation.into_iter().flat_map(|it| (0..it.rows.len()).map(|row| it.rows.get(row)))
    }

    pub fn count(&self, signature: Signature) -> usize {
        self.relation(signature).map_or(0, |it| it.rows.len() as usize)
    }

    /// The predicates that have facts.
    pub fn signatures(&self) -> impl Iterator<Item = Signature> {
        self.predicates.iter().zip(&self.relations).filter(|(_, it)| it.rows.len() > 0).map(|(&it, _)| it)
    }

    /// For each input in turn, calls `found` with its number and each answer, until `found` breaks.
    ///
    /// An answer may come more than once, unless all wanted variables are given.
    pub fn answer<'i>(
        &mut self,
        query: Query<'_>,
        inputs: impl IntoIterator<Item = &'i [Value]>,
        terms: &mut Terms,
        budget: &Budget,
        mut found: impl FnMut(usize, &[Value]) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let compiled = compile::compile(query, self, terms, budget)?;
        answer(&compiled, &mut self.relations, inputs.into_iter(), terms, budget, &mut found)
    }
}

/// Sorts things into groups, so that two which share a variable are in one. Each group keeps their order.
pub fn components<T>(things: impl IntoIterator<Item = (T, Vec<Variable>)>) -> Vec<Vec<(T, Vec<Variable>)>> {
    let things = Vec::from_iter(things);
    let mut leaders = Vec::from_iter(0..things.len());
    let root = |leaders: &mut [usize], mut thing: usize| {
        while leaders[thing] != thing {
            leaders[thing] = leaders[leaders[thing]];
            thing = leaders[thing];
        }
        thing
    };
    let mut first_with = rustc_hash::FxHashMap::default();
    for (number, (_, variables)) in things.iter().enumerate() {
        for variable in variables {
            let [a, b] =
                [number, *first_with.entry(*variable).or_insert(number)].map(|it| root(&mut leaders, it));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut groups = Vec::from_iter(things.iter().map(|_| Vec::new()));
    for (number, thing) in things.into_iter().enumerate() {
        groups[root(&mut leaders, number)].push(thing);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
