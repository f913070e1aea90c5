use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct AnswerSet {
    /// From 1. With `optN` the count starts again at the first answer set known to be optimal.
    pub number: u64,
    /// The shown atoms and terms; with brave or cautious reasoning, the consequences so far.
    pub atoms: Vec<String>,
    /// Highest priority first. Empty if the program does not optimise.
    pub costs: Vec<i64>,
    /// Whether it was known to be optimal when it was found.
    pub optimal: bool,
    /// With brave or cautious reasoning, how many atoms may yet join (brave) or leave (cautious) `atoms`.
    #[serde(default)]
    pub unsettled: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Solving {
    pub status: SolveStatus,
    /// How many answer sets were found, sent or not.
    pub models: u64,
    /// Whether the search ran to its end.
    pub exhausted: bool,
    /// The costs of the last answer set.
    pub costs: Vec<i64>,
    /// How many answer sets are known to be optimal.
    pub optimal_models: u64,
    /// How many brave or cautious consequences there are so far.
    pub consequences: Option<u64>,
    /// How many atoms may yet join or leave the consequences. 0 once the search is exhausted.
    #[serde(default)]
    pub unsettled: u64,
    pub statistics: Statistics,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SolveStatus {
    Satisfiable,
    Unsatisfiable,
    Optimum,
    #[default]
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Statistics {
    pub atoms: u64,
    pub rules: u64,
    pub variables: u64,
    pub constraints: u64,
    pub choices: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub grounding_seconds: f64,
    pub solving_seconds: f64,
    /// From the start of solving to the first answer set. 0 if there was none.
    pub first_model_seconds: f64,
    /// From the last answer set, or the start of solving, to the end of an exhausted search. Otherwise 0.
    pub unsat_seconds: f64,
}
