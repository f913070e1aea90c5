//! What is being explained.

use super::Bench;

#[derive(Clone, Copy, Default)]
pub struct Explaining {}

impl Bench {
    /// Runs once, when the editor is in the page.
    pub(super) fn begin_explaining(self) {
        _ = self.explaining;
    }
}
