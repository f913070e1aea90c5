use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Hypothesis};

/// The file in which answers to questions become examples.
pub const ANSWERS_FILE: &str = "answers.lp";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Asking {
    /// The `#candidate` theories that fit, or if there are none, all the cheapest hypotheses.
    pub candidates: Vec<Hypothesis>,
    /// Best first.
    pub questions: Vec<Question>,
    /// Why nothing could be learned.
    pub diagnosis: Vec<Diagnostic>,
}

/// An atom on which rival hypotheses differ. The lists hold their places, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub literal: String,
    pub rejects_if_true: Vec<usize>,
    pub rejects_if_false: Vec<usize>,
    /// The length of the shorter list.
    pub score: u64,
    /// The use case or the step that it is about.
    pub case: Option<String>,
    pub step: Option<String>,
}

impl Question {
    /// A text of earlier answers, with this one added as an example.
    pub fn answered(&self, holds: bool, earlier: &str) -> String {
        let example = format!("#example {}{}.\n", if holds { "" } else { "not " }, self.literal);
        let gap = if earlier.is_empty() || earlier.ends_with('\n') { "" } else { "\n" };
        match (&self.case, &self.step) {
            (Some(case), _) => format!("{earlier}{gap}#case {case}. {example}"),
            (_, Some(step)) => format!("{earlier}{gap}#step {step}. {example}"),
            // Further down, it might fall into a case.
            _ => format!("{example}{earlier}"),
        }
    }
}
