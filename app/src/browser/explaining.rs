//! What is being explained.

use leptos::prelude::*;

use super::{Bench, Pane};

#[derive(Clone, Copy, Default)]
pub struct Explaining {
    pub asked: RwSignal<Option<(String, Option<Vec<String>>)>>,
}

impl Bench {
    /// Runs once, when the editor is in the page.
    pub(super) fn begin_explaining(self) {
        _ = self.explaining;
    }

    /// Opens the Why pane on an atom, in the answer set that shows just these atoms.
    pub fn explain_atom(self, atom: String, answer_set: Option<Vec<String>>) {
        self.explaining.asked.set(Some((atom, answer_set)));
        self.pane.set(Pane::Why);
    }
}
