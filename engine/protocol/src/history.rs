//! What was done to a piece of work.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// Milliseconds since 1970.
    pub at: u64,
    #[serde(flatten)]
    pub act: Act,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "act", rename_all = "snake_case")]
pub enum Act {
    /// A run came to an outcome. `rules` are those of its first hypothesis.
    Ran { summary: String, rules: Vec<String>, on_server: bool },
    /// A question was answered.
    Answered { literal: String, holds: bool },
    /// A revision was written into the files.
    Accepted { removed: Vec<String>, added: Vec<String> },
    /// The last accepted revision was taken back.
    Undone,
}
