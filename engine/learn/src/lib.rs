//! Learners, and the judge that checks what they find.

mod compose;
mod diagnose;
mod judge;
pub mod questions;
pub mod search;
mod world;
pub mod xhail;

use rulesmith_ground::{Refusal, Unfinished};
use rulesmith_logic::{Diagnostic, Limit};

pub use judge::{Found, Verdict, judge};

/// Why work on a task ended without an answer.
#[derive(Debug)]
pub enum Stopped {
    Invalid(Vec<Diagnostic>),
    /// With the warnings of the grounding that it cut short, if it did.
    Limit(Limit, Vec<Diagnostic>),
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit, Vec::new())
    }
}

impl From<Refusal> for Stopped {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Errors(errors) => Self::Invalid(errors),
            Refusal::Limit(limit) => limit.into(),
        }
    }
}

impl From<Unfinished> for Stopped {
    fn from(unfinished: Unfinished) -> Self {
        Self::Limit(unfinished.limit, unfinished.warnings)
    }
}
