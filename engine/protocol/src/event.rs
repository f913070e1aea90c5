use serde::{Deserialize, Serialize};

use crate::{AnswerSet, Diagnostic, Hypothesis};

/// What the engine reports while it runs. A host that is cut off keeps what it has received.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum Event {
    /// Sent when the phase changes, and about ten times a second otherwise.
    Progress(Progress),
    /// Sent as soon as it is known. The outcome lists it again.
    Diagnostic(Diagnostic),
    /// The outcome does not list answer sets, since there can be millions.
    AnswerSet(AnswerSet),
    /// The next statements of the ground program.
    Ground { lines: Vec<String> },
    /// A hypothesis that is checked, and cheaper than any before it.
    Best(Hypothesis),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub phase: Phase,
    pub ground_atoms: u64,
    pub ground_rules: u64,
    pub conflicts: u64,
    pub answer_sets: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    #[default]
    Reading,
    Grounding,
    Solving,
    Abducing,
    BuildingKernel,
    Inducing,
    Verifying,
}
