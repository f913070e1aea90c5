//! The steps that a learner took, in order.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::counted;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Trail {
    pub steps: Vec<Step>,
    /// How many steps of a long run are not listed.
    pub omitted: u64,
}

/// In the sentences, program text stands between backticks. A list that is cut short ends with `…`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Step {
    pub mark: Mark,
    pub action: String,
    pub effect: String,
    /// The rules at hand: those that it leaves as they are, takes away and brings in.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added: Vec<String>,
    /// Examples that they get wrong.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wrong: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    #[default]
    Note,
    /// A candidate was tried, and is of no use.
    Refused,
    /// The result so far has changed.
    Kept,
}

impl Trail {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }
}

impl fmt::Display for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, step) in (1..).zip(&self.steps) {
            writeln!(f, "{number}. {}. {}", step.action, step.effect)?;
            for (sign, rules) in [(' ', &step.rules), ('-', &step.removed), ('+', &step.added)] {
                rules.iter().try_for_each(|rule| writeln!(f, "   {sign} {rule}"))?;
            }
            if !step.wrong.is_empty() {
                writeln!(f, "     Wrong: {}", step.wrong.join(", "))?;
            }
        }
        if self.omitted > 0 { writeln!(f, "And {}.", counted(self.omitted, "more step")) } else { Ok(()) }
    }
}
