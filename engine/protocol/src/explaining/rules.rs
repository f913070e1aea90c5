//! Rules against the bias, and against the examples.

use serde::{Deserialize, Serialize};

use super::Statement;
use crate::{Diagnostic, ExampleVerdict};

/// Why some rules were not learned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expectation {
    pub verdict: Fate,
    /// The verdict in a sentence or two.
    pub summary: String,
    /// The rules, with the type guards that a learner would give them.
    pub rules: Vec<String>,
    /// Each mode or bound that keeps them out.
    pub obstacles: Vec<Diagnostic>,
    /// The examples that they get wrong, with nothing else learned.
    pub wrong: Vec<ExampleVerdict>,
    /// The whole theory that gave that result: `theory` takes it.
    pub theory: Vec<String>,
    /// The rules that the cheapest hypothesis with them needs besides, and what that hypothesis costs in all.
    pub completion: Vec<String>,
    pub cost: Option<u64>,
    /// What the learner finds, if it was run.
    pub answer: Vec<String>,
    pub answer_cost: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    Learned,
    OutsideBias,
    /// No hypothesis that has them fits the examples.
    Wrong,
    Costlier,
    /// They are part of a hypothesis that is as cheap as the answer.
    Rival,
    /// They are part of one that is cheaper, which the learner missed.
    Cheaper,
    /// A limit came first.
    Undecided,
}

impl Fate {
    pub fn title(self) -> &'static str {
        match self {
            Self::Learned => "It is learned",
            Self::OutsideBias => "Outside the bias",
            Self::Wrong => "Wrong on some examples",
            Self::Costlier => "Costlier than the answer",
            Self::Rival => "As cheap as the answer",
            Self::Cheaper => "The learner missed it",
            Self::Undecided => "Not decided",
        }
    }
}

/// Which rule bears on which example.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Coverage {
    /// As the theory is written.
    pub examples: Vec<ExampleVerdict>,
    /// For each, whether the learned or given theory gets it right, if there is one.
    pub covered: Option<Vec<bool>>,
    pub rules: Vec<Bearing>,
    /// How many more rules may bear on the examples, but were not tried.
    pub untried: u64,
}

/// One rule. The lists hold places among the examples, in order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bearing {
    pub rule: Statement,
    /// Those that are right, and would be wrong without it.
    pub fixes: Vec<usize>,
    /// Those that are wrong, and would be right without it.
    pub breaks: Vec<usize>,
    /// Those whose atoms it concludes.
    pub derives: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Fixes,
    Breaks,
    /// It concludes the atom, but the verdict is the same without it.
    Derives,
}

impl Effect {
    pub fn word(self) -> &'static str {
        match self {
            Self::Fixes => "fixes",
            Self::Breaks => "breaks",
            Self::Derives => "derives",
        }
    }
}

impl Bearing {
    pub fn on(&self, example: usize) -> Option<Effect> {
        let lists =
            [(&self.fixes, Effect::Fixes), (&self.breaks, Effect::Breaks), (&self.derives, Effect::Derives)];
        lists.into_iter().find(|(list, _)| list.binary_search(&example).is_ok()).map(|(_, effect)| effect)
    }
}

impl Coverage {
    pub fn is_right(&self, example: usize) -> bool {
        self.covered.as_ref().map_or(self.examples[example].covered, |covered| covered[example])
    }
}

/// The rules that the modes allow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Space {
    /// How many there are, if rules that differ only in order and in the names of variables count once.
    pub size: f64,
    pub precision: Precision,
    /// The same in words: "4,120 candidate rules".
    pub summary: String,
    /// What limits the space, or what would.
    pub bounds: String,
    pub types: Vec<Type>,
    /// Shortest first.
    pub rules: Vec<Candidate>,
    /// Whether more may follow those.
    pub has_more: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Precision {
    Exact,
    AtMost,
    AtLeast,
    Endless,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Type {
    pub name: String,
    pub count: u64,
    /// The first few.
    pub members: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Candidate {
    pub rule: String,
    pub cost: u64,
    /// Whether its body is an exception to the revisable rule that has its head.
    pub is_exception: bool,
}
