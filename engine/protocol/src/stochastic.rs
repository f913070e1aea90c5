//! The options and results of stochastic rules.

mod report;

pub use report::*;
use serde::{Deserialize, Serialize};

use crate::{Command, File, Learner, Request, has_extension};

/// The extensions of logs and of saved models.
pub const EXTENSIONS: [&str; 3] = ["csv", "tsv", "model"];

/// With a saved model, an option that is not given keeps the value that the model was learned with.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// The method as the paper prints it.
    pub faithful: bool,
    pub minsup: Option<u64>,
    /// Filter's threshold for G.
    pub filter: Option<f64>,
    /// AprioriFilter's threshold for G; 0 turns it off.
    pub apriori_filter: Option<f64>,
    pub max_conditions: Option<u32>,
    /// MSDD's budget of nodes.
    pub max_nodes: Option<u64>,
    pub constraints: Option<Constraints>,
    /// Patterns of states that cannot occur, such as `north=wall, south=wall`.
    pub impossible: Vec<String>,
    pub untrimmed: bool,

    /// Columns to leave out.
    pub ignore: Vec<String>,
    /// Columns whose every value is a symbol.
    pub symbols: Vec<String>,
    /// How many ranges a column of measurements is cut into.
    pub bins: Option<u32>,
    pub keep_missing: bool,
    /// Whether a file's first row follows the last row before it. By default only after a saved model.
    pub join: Option<bool>,

    /// What pays, such as `under=agent` or `-1: action=paint`. With any, a policy is planned.
    pub reward: Vec<String>,
    pub discount: Option<f64>,
    /// Give the model as a ProbLog program too.
    pub problog: bool,
    /// Give the model as a document that can be loaded.
    pub save: bool,

    /// Which of the files holds queries.
    pub queries: Option<String>,
    /// Queries such as `lamp=off, action=press`.
    pub query: Vec<String>,
    /// Give the rules that are responsible for each prediction.
    pub explain: bool,

    pub world: Option<World>,
    pub moves: Option<u64>,
    /// Move by the policy that is planned from the files, and not at random.
    pub policy: bool,
    /// How many of the first moves to describe for drawing.
    pub frames: Option<u32>,
    /// Give the world's standard queries in the place of a log.
    pub standard_queries: bool,
    /// Score every learner on ever longer logs of the world.
    pub compare: bool,
}

/// Which states are learned to be impossible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Constraints {
    None,
    Pairs,
    States,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum World {
    PredatorPrey,
    Gripper,
    Factored,
}

impl World {
    pub const ALL: [Self; 3] = [Self::PredatorPrey, Self::Gripper, Self::Factored];

    /// As `simulate` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::PredatorPrey => "predator-prey",
            Self::Gripper => "gripper",
            Self::Factored => "factored",
        }
    }
}

/// A condition as `query`, `reward` and `impossible` take it.
pub fn condition(column: &str, value: &str) -> String {
    let quoted = |text: &str| match text.contains([',', '=', '"', ':']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.to_owned(),
    };
    format!("{}={}", quoted(column), quoted(value))
}

/// Whether a file with a vague name has a header with `action` in it, or is a saved model.
fn looks_like_a_log(File { name, text }: &File) -> bool {
    let is_header = |line: &str| {
        let mut cells = line.split([',', ';', '\t', '|']).map(|cell| cell.trim().trim_matches('"'));
        !line.contains(['(', '%', ':', '.'])
            && cells.clone().count() > 1
            && cells.any(|it| it.eq_ignore_ascii_case("action"))
    };
    !has_extension(name, &["lp"])
        && (text.lines().take(10).any(is_header)
            || text.starts_with(r#"{"format":"rulesmith-stochastic-model""#))
}

/// Whether a request is about stochastic rules.
pub(crate) fn claims(Request { command, files, options }: &Request) -> bool {
    matches!(command, Command::Predict | Command::Simulate)
        || matches!(options.learner, Some(Learner::Map | Learner::Asdd | Learner::Msdd | Learner::Chained))
        || options.stochastic.faithful
        || files.iter().any(|file| has_extension(&file.name, &EXTENSIONS) || looks_like_a_log(file))
}
