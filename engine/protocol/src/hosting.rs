//! What the server and its clients say to one another.

use serde::{Deserialize, Serialize};

use crate::{Event, Outcome};

/// The header in which a browser sends its seat: a random token, against which its quotas are counted.
pub const SEAT_HEADER: &str = "rulesmith-seat";

/// Why the server refused a request, or why a job failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub code: String,
    /// One or more whole sentences.
    pub message: String,
}

impl Fault {
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }
}

/// A permalink, as its author is told of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    pub id: String,
    pub url: String,
    pub delete_key: String,
}

/// One message of a job's stream. `Outcome`, `Failed` and `Cancelled` end it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum JobUpdate {
    /// The next job to start has place 1.
    Queued {
        place: u64,
    },
    /// A job whose worker is lost starts again. The events of an earlier start then no longer count.
    Started {
        start: u64,
    },
    Events(Vec<Event>),
    Outcome(Box<Outcome>),
    Failed(Fault),
    Cancelled {},
}
