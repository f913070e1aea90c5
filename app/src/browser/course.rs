//! The course, and the exercise that is open.

use super::Bench;

#[derive(Clone, Copy, Default)]
pub struct Course {}

impl Bench {
    /// Runs once, when the editor is in the page.
    pub(super) fn begin_course(self) {
        _ = self.course;
    }
}
