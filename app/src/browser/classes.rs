//! The classes that this browser has joined or teaches.

use super::Bench;

#[derive(Clone, Copy, Default)]
pub struct Classes {}

impl Bench {
    /// Runs once, when the editor is in the page.
    pub(super) fn begin_classes(self) {
        _ = self.classes;
    }
}

/// Takes an exercise to the teacher's view, to be added to a class.
pub fn offer(_bench: Bench, _exercise: rulesmith_protocol::exercise::Exercise) {}
