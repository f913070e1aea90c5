//! The course, and the exercise that is open.

use leptos::prelude::*;

use crate::browser::Bench;

/// The contents of the course.
pub fn page(_bench: Bench) -> AnyView {
    ().into_any()
}

/// What stands above the editor while the work answers an exercise.
pub fn exercise(_bench: Bench) -> AnyView {
    ().into_any()
}

/// What opens over the page.
pub fn dialogs(_bench: Bench) -> AnyView {
    ().into_any()
}

/// More entries of the Download menu.
pub fn exports(_bench: Bench) -> AnyView {
    ().into_any()
}
