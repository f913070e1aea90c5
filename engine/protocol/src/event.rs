mod trail;

use serde::{Deserialize, Serialize};
pub use trail::{Mark, Step, Trail};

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
    Searching,
    Verifying,
    Counting,
    Proving,
    Simulating,
}

impl Phase {
    /// What the engine is doing, as a heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Reading => "Reading",
            Self::Grounding => "Grounding",
            Self::Solving => "Solving",
            Self::Abducing => "Explaining the examples",
            Self::Counting => "Counting",
            Self::Proving => "Proving",
            Self::Simulating => "Simulating",
            Self::BuildingKernel => "Building the kernel",
            Self::Inducing => "Generalising",
            Self::Searching => "Searching",
            Self::Verifying => "Checking the examples",
        }
    }
}

impl Progress {
    /// The counts above 0, each with its noun.
    pub fn counts(&self) -> impl Iterator<Item = (u64, &'static str)> + use<> {
        let all = [
            (self.ground_atoms, "ground atom"),
            (self.ground_rules, "ground rule"),
            (self.conflicts, "conflict"),
            (self.answer_sets, "answer set"),
        ];
        all.into_iter().filter(|&(count, _)| count > 0)
    }
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.phase.title())?;
        self.counts().try_for_each(|(count, noun)| write!(f, " · {}", crate::counted(count, noun)))
    }
}
