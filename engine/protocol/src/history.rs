//! What was done to a piece of work.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// Milliseconds since 1970.
    pub at: u64,
    #[serde(flatten)]
    pub act: Act,
    /// The files as they then were. Old entries give them up when room is short, and links leave them out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<EarlierFile>,
}

/// A file, told by how it differs from the one of its name in the next entry that has files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EarlierFile {
    pub name: String,
    /// Each is some text, and then a run of the later file's lines: the first of them, from 0, and their count.
    pub pieces: Vec<(String, u32, u32)>,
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
    /// The text had changed since the last entry, and was about to be replaced.
    Edited,
    /// The files of the entry at the time `from` came back.
    Restored { from: u64 },
}
