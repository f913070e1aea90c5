//! What learning, predicting and simulating give. Fractions have at most twelve places, so they read back exactly.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::World;
use crate::{LearnStatus, Learner};

/// A value for each variable.
pub type State = BTreeMap<String, String>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "report", rename_all = "snake_case")]
pub enum Report {
    Model(Box<Model>),
    Predictions(Predictions),
    Simulation(Simulation),
    Comparison(Comparison),
    /// What `check` finds a log to hold.
    Log(Log),
}

impl Report {
    /// Whether it would crowd out the person's work in a browser's store.
    pub fn is_large(&self) -> bool {
        matches!(self, Self::Model(model) if model.table.len() > 2000)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub values: Vec<String>,
}

/// A log as it was learned from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Log {
    pub variables: Vec<Column>,
    pub actions: Column,
    pub steps: u64,
    pub distinct_steps: u64,
    pub states: u64,
    /// The values of the state that it shows most often.
    pub commonest: Vec<String>,
    /// The built-in world that has its columns.
    pub world: Option<World>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// `timeout` if a limit cut learning short.
    pub status: LearnStatus,
    pub learner: Learner,
    pub log: Log,
    /// Always one.
    pub hypotheses: Vec<Hypothesis>,
    /// The parts of its rules, in the same order.
    pub table: Vec<Rule>,
    /// For ASDD and MSDD, the large sets by size.
    pub levels: Option<Levels>,
    pub search: Option<Search>,
    pub policy: Option<Policy>,
    pub problog: Option<String>,
    /// The saved form.
    pub model: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hypothesis {
    /// The number of rules.
    pub cost: u64,
    pub rules: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    pub p: f64,
    pub effect: String,
    pub conditions: String,
    /// How many steps match the conditions and the effect.
    pub support: u64,
    pub body_support: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub precedence: Option<Precedence>,
}

/// How a rule's set does against those for the same variable that match a step with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Precedence {
    pub wins: u32,
    pub defeats: u32,
}

/// From one element up, as far as there are any.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Levels {
    pub bodies: Vec<u64>,
    pub rules: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Search {
    pub levels: Vec<Level>,
    /// How many rules Filter kept, before complements.
    pub after_filter: u64,
}

/// What became of the candidates of one size. The other four sum to `candidates`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Level {
    pub candidates: u64,
    pub kept: u64,
    /// Dropped uncounted, because a subset is not large.
    pub pruned: u64,
    pub infrequent: u64,
    /// Dropped by AprioriFilter.
    pub filtered: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Policy {
    pub discount: f64,
    pub sweeps: u32,
    /// The commonest states first.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub state: State,
    pub action: String,
    /// The discounted reward to expect.
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Predictions {
    pub learner: Learner,
    pub variables: Vec<String>,
    /// One for each query, in order.
    pub predictions: Vec<Prediction>,
    /// The saved form.
    pub model: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    pub state: State,
    pub action: String,
    /// How often the log has this very query.
    pub seen: u64,
    /// Likeliest first. Empty if the model does not know.
    pub next: Vec<Next>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Next {
    pub state: State,
    pub p: f64,
    /// The places in [`Prediction::rules`] of those that are responsible.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    pub world: World,
    /// CSV.
    pub log: String,
    pub frames: Vec<Frame>,
    pub trial: Option<Trial>,
}

/// One row of a simulation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    /// Each variable with its value.
    pub percept: Vec<(String, String)>,
    pub action: String,
    /// On the grid, the column and row of the predator and of the prey, from the north-west.
    pub board: Option<[[u8; 2]; 2]>,
}

/// The mean reward of a move, by the policy and at random.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub moves: u64,
    pub policy: f64,
    pub random: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub world: World,
    /// The lengths of the logs.
    pub moves: Vec<u64>,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub learner: Learner,
    /// One for each length, unless a limit came first.
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// The paper's measure, against the exact transitions.
    pub error: f64,
    /// The mean total-variation distance.
    pub distance: f64,
    /// Wall time to learn, with Precedence.
    pub seconds: f64,
}
