//! What a learner tells of its work, for a person who plays it back. See [`Budget::narrate`](crate::Budget::narrate).

/// What came of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// It only prepares or reports.
    Note,
    /// A candidate was tried, and is of no use.
    Refused,
    /// The result so far has changed. These are still recorded for a while once the others are too many.
    Kept,
}

/// One thing that a learner did. In the sentences, program text stands between backticks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// A heading, in the imperative: "Try a hypothesis of cost 3".
    pub action: String,
    /// Whole sentences.
    pub effect: String,
    /// The rules at hand: those that it leaves as they are, takes away and brings in.
    pub rules: Vec<String>,
    pub removed: Vec<String>,
    pub added: Vec<String>,
    /// Examples that they get wrong.
    pub wrong: Vec<String>,
}

impl Step {
    pub fn new(action: impl Into<String>, effect: impl Into<String>) -> Self {
        Self { action: action.into(), effect: effect.into(), ..Self::default() }
    }
}
