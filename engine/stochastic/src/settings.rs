//! The choices that decide a model.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    /// The table of counts.
    Map,
    Asdd,
    Msdd,
    Chained,
}

/// Which generated states are impossible, besides those that the person names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Constraints {
    None,
    /// Those with two values that no state of the log has together.
    Pairs,
    /// Those that the log never shows, if it seems to show nearly all that there are. Otherwise as `Pairs`.
    States,
}

/// How the columns of a log become symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preparation {
    /// Columns to leave out.
    pub ignore: Vec<String>,
    /// Columns whose every value is a symbol, whatever they look like.
    pub symbols: Vec<String>,
    /// How many ranges a column of measurements is cut into. With `None`, four, and the person is warned.
    pub bins: Option<u32>,
    /// Whether a missing value is one more symbol. Otherwise its steps are left out.
    pub keep_missing: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub method: Method,
    pub preparation: Preparation,
    pub minsup: u64,
    /// Filter's threshold for G.
    pub filter: f64,
    /// AprioriFilter's threshold for G; 0 turns it off.
    pub apriori_filter: f64,
    pub max_conditions: Option<u32>,
    /// MSDD's budget of nodes.
    pub max_nodes: Option<u64>,
    /// How far a search may grow, as a multiple of the default; 0 is without end.
    pub effort: u32,
    pub constraints: Constraints,
    /// Patterns of impossible states, such as `north=wall, south=wall`.
    pub impossible: Vec<String>,
    /// Whether chained rules list every state that they generate.
    pub untrimmed: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Chained,
            preparation: Preparation::default(),
            minsup: 1,
            filter: 1.17,
            apriori_filter: 0.1,
            max_conditions: None,
            max_nodes: None,
            effort: 1,
            constraints: Constraints::States,
            impossible: Vec::new(),
            untrimmed: false,
        }
    }
}

impl Settings {
    /// The method as the paper prints it.
    pub fn faithful(method: Method) -> Self {
        Self { method, constraints: Constraints::Pairs, ..Self::default() }
    }

    /// Whether the two give the same rules, though they may predict differently.
    pub(crate) fn learn_alike(&self, other: &Self) -> bool {
        let Self { constraints, impossible, untrimmed, .. } = other.clone();
        Self { constraints, impossible, untrimmed, ..self.clone() } == *other
    }
}
