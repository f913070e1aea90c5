//! Looks into one theory: the answers to a goal, and the timeline of a trace.

use serde::{Deserialize, Serialize};

/// What a message calls the text of a goal.
pub const GOAL_FILE: &str = "<goal>";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Query {
    pub variables: Vec<String>,
    /// The first 1,000. A goal without variables has one if it holds.
    pub answers: Vec<QueryAnswer>,
    pub count: u64,
    /// The rules that stood in the place of the revisable ones.
    pub theory: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct QueryAnswer {
    /// One for each variable.
    pub values: Vec<String>,
    /// Whether it holds in every answer set, and not only in some.
    pub certain: bool,
    pub case: Option<String>,
}

/// One case's trace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timeline {
    pub case: Option<String>,
    /// Whether the case has an answer set. If not, nothing happens in it.
    pub is_consistent: bool,
    pub instants: Vec<String>,
    pub lanes: Vec<Lane>,
    /// How many instants and lanes of a large trace are not listed.
    pub omitted_instants: u64,
    pub omitted_lanes: u64,
}

/// One event or fluent. The lists hold places among the instants.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lane {
    pub term: String,
    pub kind: LaneKind,
    pub at: Vec<usize>,
    /// Where it is under the rules as they are written.
    pub written: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LaneKind {
    Observed,
    /// An event that the norms derive.
    Event,
    Violation,
    Fluent,
}

impl Timeline {
    /// A sentence on what is not listed, if anything is not.
    pub fn omissions(&self) -> Option<String> {
        let counts = [(self.omitted_instants, "more instant"), (self.omitted_lanes, "more row")];
        let parts = Vec::from_iter(
            counts.into_iter().filter(|it| it.0 > 0).map(|(count, noun)| crate::counted(count, noun)),
        );
        (!parts.is_empty()).then(|| format!("Not shown: {}.", parts.join(" and ")))
    }
}

impl LaneKind {
    /// A heading for all the lanes of this kind.
    pub fn title(self) -> &'static str {
        match self {
            Self::Observed => "Observed events",
            Self::Event => "Institutional events",
            Self::Violation => "Violations",
            Self::Fluent => "Fluents",
        }
    }
}

impl Lane {
    /// Whether it is there at an instant as the rules are written, and as they are revised.
    pub fn states(&self, instant: usize) -> (bool, bool) {
        (self.written.binary_search(&instant).is_ok(), self.at.binary_search(&instant).is_ok())
    }

    /// Whether it is a fluent that holds from the start to the end, revised or not. The first instant may start it.
    pub fn is_steady(&self, instants: usize) -> bool {
        self.kind == LaneKind::Fluent
            && instants > 2
            && (1..instants).all(|it| self.states(it) == (true, true))
    }
}
