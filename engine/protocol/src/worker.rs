use serde::{Deserialize, Serialize};

use crate::{Event, Outcome};

/// What the Web Worker posts to the page. Every reply but `Events` ends the job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WorkerReply {
    Events(Vec<Event>),
    Outcome(Box<Outcome>),
    /// The text of a file.
    Decoded(String),
    /// Why the job could not be done. The worker may be broken, and should not be used again.
    Failed(String),
}
