//! A task whose background is proved top-down, and whose hypothesis is a set of definite clauses for one predicate.

mod print;
mod words;

use super::Role;
use crate::syntax::Program;
use crate::{Name, Span, Value};
pub use words::{Shape, Words};

#[derive(Clone, Debug)]
pub struct Clausal {
    pub words: Words,
    /// The background in its order, then the library's definitions of whatever it leaves undefined.
    pub clauses: Vec<Clause>,
    pub examples: Vec<Labelled>,
    pub heads: Vec<Template>,
    pub conditions: Vec<Template>,
    pub bias: Bias,
    /// The cost of each example that is left wrong. `None` if all must be right.
    pub penalty: Option<u64>,
}

/// Its variables are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub head: Value,
    pub body: Option<Value>,
    pub variables: u32,
    pub span: Span,
}

/// A ground example.
#[derive(Clone, Copy, Debug)]
pub struct Labelled {
    pub atom: Value,
    pub positive: bool,
    pub span: Span,
}

/// The most places of a template.
pub const MOST_PLACES: usize = 27;
/// The most variables, and the most conditions, of a learned rule.
pub const MOST_VARIABLES: u32 = 60;

/// A form of literal: a goal in which variable `n` stands for place `n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub goal: Value,
    /// Each with its type, which is only a label.
    pub places: Vec<(Role, Name)>,
    /// What a use adds to the cost and to the length of a rule.
    pub cost: u32,
    /// How often one rule may use it.
    pub most_uses: Option<u32>,
    pub span: Span,
}

/// A limit, and what the person calls it.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub most: u32,
    pub name: &'static str,
    /// The number as it is written, and its place, unless it is the default.
    pub written: (u32, Span),
}

/// What rules may be made of the templates.
#[derive(Clone, Debug)]
pub struct Bias {
    /// On the cost of a rule's conditions.
    pub length: Bound,
    pub variables: Option<Bound>,
    /// On the length of a chain of conditions, each of which needs an output of the one before.
    pub layers: Option<Bound>,
    /// On the negative examples that one rule covers.
    pub noise: Option<Bound>,
    pub least_positives: u32,
    pub least_precision: f64,
    /// The most variables of some types.
    pub type_limits: Vec<(Name, u32)>,
    /// The places of the head whose variables must occur in the body.
    pub required: u64,
    /// Whether a rule may have no conditions, and its head a variable twice.
    pub has_free_heads: bool,
    /// Whether the roles of places were declared, and not assumed.
    pub is_directed: bool,
    /// The most rules that recur or that define an invented predicate. Conditions say whether any may recur.
    pub helpers: u32,
    pub invents: bool,
    /// Whether recursion over facts means the least model, even where a top-down proof would not end.
    pub is_tabled: bool,
    /// A program that must have an answer set with the description of a hypothesis.
    pub constraints: Option<Program>,
}
