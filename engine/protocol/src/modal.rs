//! The options and results of modal theories.

use serde::{Deserialize, Serialize};

use crate::{Learner, Location, Request, has_extension};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// Which answers get a trace or a proof, by [`Answer::number`]. An empty list is all of them.
    pub trace: Option<Vec<u32>>,
    /// Search the whole predicate space for each node.
    pub no_prune: bool,
    /// List the children of one predicate, and run no further than its space.
    pub expand: Option<Expand>,
}

/// A predicate, by the way to it from `top`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Expand {
    /// A place in [`Report::spaces`].
    pub space: u32,
    /// The child to take at each level, from 0.
    pub path: Vec<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    /// `satisfiable`, or `timeout` if a limit ended the run before the last line.
    pub status: String,
    /// One for each `eval`, `prove`, `count` and `path`.
    pub results: Vec<Answer>,
    /// The last list learned.
    pub hypotheses: Vec<Hypothesis>,
    /// One for each `learn`.
    pub steps: Vec<List>,
    /// One for each `query`.
    pub predictions: Vec<Answer>,
    /// The assumptions at the end of the text.
    pub beliefs: Vec<Belief>,
    /// One for each `learn` and `count`.
    pub spaces: Vec<Space>,
    /// The reply to [`Options::expand`].
    pub expansion: Option<Expansion>,
    /// For `check`, each example as the definitions in the text answer it.
    pub checked: Option<Vec<Example>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    /// Its place among the results and predictions together, from 1.
    pub number: u32,
    /// The keyword of its line.
    pub command: String,
    pub query: String,
    pub value: String,
    pub location: Option<Location>,
    /// Why the value is `unknown`, or how it was settled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Trace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub countermodel: Option<Countermodel>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trace {
    pub steps: Vec<TraceStep>,
    /// Whether the computation went on past the last step listed.
    pub is_cut: bool,
}

/// A term, in three parts, and what is done to its middle part to reach the next term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TraceStep {
    pub before: String,
    pub redex: String,
    pub after: String,
    pub rule: String,
    /// The modalities that the redex stands under, the viewpoint included.
    pub context: String,
    /// The definition that is unfolded.
    pub location: Option<Location>,
}

/// A closed tableau.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    /// Numbered from 1.
    pub lines: Vec<ProofLine>,
    /// Whether the proof goes on past the last line listed.
    pub is_cut: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProofLine {
    /// How many branches and worlds it lies within.
    pub depth: u32,
    pub world: u32,
    pub formula: String,
    pub reason: String,
}

/// A model of the assumptions in whose first world the goal is false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Countermodel {
    pub worlds: Vec<World>,
    pub relations: Vec<Relation>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct World {
    pub facts: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Relation {
    /// Such as `B[a]`, or `last`.
    pub modality: String,
    /// For each world, the worlds that it sees.
    pub sees: Vec<Vec<u32>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Hypothesis {
    /// The number of rules.
    pub cost: u64,
    pub rules: Vec<String>,
    pub accuracy: f64,
}

/// A decision list that was learned.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct List {
    /// The number of `step`s before it.
    pub time: u32,
    /// How many answers come before it.
    pub answers_before: u32,
    pub target: String,
    /// One `if PREDICATE then LABEL` for each node, then `else LABEL`.
    pub rules: Vec<String>,
    /// On its own examples.
    pub accuracy: f64,
    /// Whether a limit ended the search for it.
    pub is_cut: bool,
    /// A declaration that can take the place of the `learn` line.
    pub definition: String,
    /// For each rule, the places in `examples` of those that it takes.
    pub takes: Vec<Vec<u32>>,
    pub examples: Vec<Example>,
    /// The old definitions that it draws on.
    pub reuses: Vec<Reuse>,
    /// The same function, as a declaration that mentions no old definition of the target.
    pub unfolded: Option<String>,
    /// Why a list that mentions old definitions has no unfolded form here.
    pub not_unfolded: Option<String>,
    /// How many predicates the search tested, over all nodes.
    pub tested: u64,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Example {
    pub individual: String,
    pub value: String,
    /// What the list says, if that is something else.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mistaken_for: Option<String>,
    /// Given only where it is mistaken.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reuse {
    /// Such as `last^2 plan`.
    pub name: String,
    pub nodes: Vec<OldNode>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OldNode {
    pub rule: String,
    /// The new rules, from 1, whose `covered` names this node.
    pub tested_by: Vec<u32>,
    /// The new rules whose label passes an example to this node.
    pub answers_for: Vec<u32>,
    /// How many examples those are.
    pub examples: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Belief {
    /// Whose it is, such as `B[m] B[a]`. Empty for a plain fact.
    pub holder: String,
    /// The constant that it defines. Empty if it is no definition.
    pub subject: String,
    pub steps_back: u32,
    /// Whether it holds at all earlier times too.
    pub and_earlier: bool,
    pub origin: Origin,
    pub text: String,
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    #[default]
    Local,
    Global,
    Horizon,
    Learned,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Space {
    /// The line that searches or counts it.
    pub title: String,
    pub bound: u32,
    /// The place in [`Report::steps`] of the list that was learned from it.
    pub list: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Expansion {
    pub of: Expand,
    pub children: Vec<Predicate>,
    /// How many more children it has.
    pub omitted: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Predicate {
    pub text: String,
    /// Whether it has children within the bound.
    pub has_children: bool,
    /// How many examples it is true of, and how many of those the best label gets right.
    pub covers: Option<(u32, u32)>,
}

/// Whether a request is about modal theories.
pub(crate) fn claims(request: &Request) -> bool {
    request.options.learner == Some(Learner::Modal)
        || request.files.iter().any(|file| has_extension(&file.name, &["modal"]))
}
