//! The dependency graph, and tables in and out.

use leptos::prelude::*;

use crate::browser::Bench;

/// The Graph pane.
pub fn graph(_bench: Bench) -> AnyView {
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

/// What stands between the row of files and the editor.
pub fn beside_editor(_bench: Bench) -> AnyView {
    ().into_any()
}
