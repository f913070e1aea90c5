use serde::{Deserialize, Serialize};

use crate::explaining::Validation;
use crate::{Diagnostic, Generation, Learner, Location, Question, TopTheory};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Learning {
    pub status: LearnStatus,
    /// What was proved, in words: "Smallest within the kernel".
    pub claim: String,
    pub learner: Learner,
    pub hypotheses: Vec<Hypothesis>,
    /// Why there is no hypothesis, most likely cause first. Empty unless the status is `unsatisfiable`.
    pub diagnosis: Vec<Diagnostic>,
    /// How the theory as written, with no hypothesis, does on each example.
    pub examples: Vec<ExampleVerdict>,
    /// The best few questions, if there are several hypotheses.
    pub questions: Vec<Question>,
    /// XHAIL's rounds, in order.
    pub rounds: Vec<Round>,
    /// The steps of a stream, in order. The fields above are those of the last.
    pub steps: Vec<StreamStep>,
    /// What ASPAL generated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub top_theory: Option<TopTheory>,
    /// With the thesis's method, how the questions were found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generation: Option<Generation>,
    /// With `folds` or `holdout`, how the learner does on examples that it has not seen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub validation: Option<Validation>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StreamStep {
    pub name: String,
    pub status: LearnStatus,
    /// Revisions of the theory that the step before ended with. The first goes on to the next step.
    pub hypotheses: Vec<Hypothesis>,
    /// The theory that it ends with.
    #[serde(default)]
    pub rules: Vec<String>,
    /// Why there is no hypothesis.
    #[serde(default)]
    pub diagnosis: Vec<Diagnostic>,
    /// Wall time.
    #[serde(default)]
    pub seconds: f64,
}

/// Rules that take the place of others.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    /// The `#revisable` statement that the rules come from. New rules have none.
    pub location: Option<Location>,
    pub removed: Vec<String>,
    pub added: Vec<String>,
    /// Whether the rules define a predicate that was invented for an exception. They are not revisable.
    pub auxiliary: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LearnStatus {
    /// Proved smallest over the whole bias.
    Optimal,
    /// Any weaker claim.
    Satisfiable,
    Unsatisfiable,
    /// A limit was reached. The hypotheses are the best so far.
    Timeout,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hypothesis {
    /// The sum over all priorities.
    pub cost: u64,
    /// With revisable rules, the whole revised theory.
    pub rules: Vec<String>,
    /// Whether the task has revisable rules or steps.
    pub revises: bool,
    /// If so, how the rules differ from those that it has.
    pub changes: Vec<Change>,
    /// Highest priority first.
    pub levels: Vec<Level>,
    /// For each example, in the order of [`Learning::examples`], whether this hypothesis gets it right.
    pub covered: Vec<bool>,
    /// The atoms that `#display` asks for, from an answer set that covers the examples.
    pub displayed: Vec<String>,
    /// For a revision of the rules as they are written, unless that is too much work to find.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub conclusions: Option<Conclusions>,
}

/// The shown atoms that hold in every answer set with a revision and not without it, and the reverse.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conclusions {
    /// The first 100 of each.
    pub gained: Vec<Conclusion>,
    pub lost: Vec<Conclusion>,
    pub gained_count: u64,
    pub lost_count: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conclusion {
    pub atom: String,
    pub case: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Level {
    pub priority: i32,
    pub cost: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExampleVerdict {
    pub atom: String,
    /// Whether the atom must hold, or must not.
    pub positive: bool,
    /// The cost of getting it wrong. `None` if it is mandatory.
    pub penalty: Option<Level>,
    pub case: Option<String>,
    pub location: Option<Location>,
    pub covered: bool,
}

/// One pass of abduction, kernel and induction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Round {
    pub abduced: Vec<String>,
    /// The clauses of this round, and any earlier ones that its hypothesis uses.
    pub kernel: Vec<KernelClause>,
    /// How many unused clauses of a large kernel are not listed.
    #[serde(default)]
    pub omitted: u64,
    /// The cost of the smallest hypothesis in this kernel, if it holds one.
    pub cost: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KernelClause {
    pub head: KernelLiteral,
    pub body: Vec<KernelLiteral>,
    /// How many unused literals of a long body are not listed.
    #[serde(default)]
    pub omitted: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KernelLiteral {
    /// As it holds in the abductive answer set.
    pub ground: String,
    /// With variables in the place of input and output terms.
    pub general: String,
    /// Whether this round's hypothesis uses it.
    pub kept: bool,
}
