//! The editor's help, and tables.

use super::Bench;

#[derive(Clone, Copy, Default)]
pub struct Assisting {}

impl Bench {
    /// Runs once, when the editor is in the page.
    pub(super) fn begin_assisting(self) {
        _ = self.assisting;
    }
}
