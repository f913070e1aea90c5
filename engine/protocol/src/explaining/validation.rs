//! How a learner does on examples that it has not seen.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Validation {
    pub seed: u64,
    /// How many were asked for. A limit may leave fewer in `folds`.
    pub planned: u32,
    /// Whether whole use cases were held out, and not single examples.
    pub by_case: bool,
    pub folds: Vec<Fold>,
    /// The sum over the folds, and the share of it that is right.
    pub held_out: Confusion,
    pub accuracy: f64,
    /// How the hypothesis of all examples does on those same examples.
    pub training: Option<Confusion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fold {
    /// The places of the examples that were held out, and of those among them that came out wrong.
    pub examples: Vec<usize>,
    pub wrong: Vec<usize>,
    /// `None` if nothing was learned from the others. Then the theory was tested as it is written.
    pub rules: Option<Vec<String>>,
    pub held_out: Confusion,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Confusion {
    pub true_positives: u64,
    pub false_negatives: u64,
    pub false_positives: u64,
    pub true_negatives: u64,
}

/// "83.3%"
fn percent(part: u64, whole: u64) -> String {
    match (2000 * part + whole).checked_div(2 * whole) {
        Some(tenths) if tenths % 10 == 0 => format!("{}%", tenths / 10),
        Some(tenths) => format!("{}.{}%", tenths / 10, tenths % 10),
        None => "undefined".to_owned(),
    }
}

impl Confusion {
    pub fn add(&mut self, is_positive: bool, is_right: bool) {
        *match (is_positive, is_right) {
            (true, true) => &mut self.true_positives,
            (true, false) => &mut self.false_negatives,
            (false, false) => &mut self.false_positives,
            (false, true) => &mut self.true_negatives,
        } += 1;
    }

    pub fn right(&self) -> u64 {
        self.true_positives + self.true_negatives
    }

    pub fn total(&self) -> u64 {
        self.right() + self.false_positives + self.false_negatives
    }

    /// "5 of 6 (83.3%)"
    pub fn score(&self) -> String {
        format!("{} of {} ({})", self.right(), self.total(), percent(self.right(), self.total()))
    }

    /// Precision, recall, and the accuracy of always giving the commoner label.
    pub fn rates(&self) -> String {
        let positives = self.true_positives + self.false_negatives;
        format!(
            "Precision {}, recall {}. Always giving the commoner label scores {}.",
            percent(self.true_positives, self.true_positives + self.false_positives),
            percent(self.true_positives, positives),
            percent(positives.max(self.total() - positives), self.total()),
        )
    }
}

impl Validation {
    /// "5 folds, seed 0"
    pub fn method(&self) -> String {
        let done = match (self.planned, self.folds.len() as u64) {
            (1, 1) => "one split".to_owned(),
            (planned, done) if done == u64::from(planned) => crate::counted(done, "fold"),
            (planned, done) => format!("{done} of {}", crate::counted(planned.into(), "fold")),
        };
        format!("{done}{}, seed {}", if self.by_case { " of whole cases" } else { "" }, self.seed)
    }

    /// Whether the training examples come out better than the unseen ones by more than a tenth.
    pub fn overfits(&self) -> bool {
        self.training.is_some_and(|seen| {
            let unseen = self.held_out;
            10 * seen.right() * unseen.total() > (10 * unseen.right() + unseen.total()) * seen.total()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_are_rounded_to_a_tenth() {
        let confusion =
            Confusion { true_positives: 2, false_negatives: 1, false_positives: 0, true_negatives: 3 };
        assert_eq!(confusion.score(), "5 of 6 (83.3%)");
        assert_eq!(
            confusion.rates(),
            "Precision 100%, recall 66.7%. Always giving the commoner label scores 50%."
        );
        assert!(Confusion::default().rates().starts_with("Precision undefined"));
    }
}
