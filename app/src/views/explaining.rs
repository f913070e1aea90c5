//! Why and why not, and the bias.

use leptos::prelude::*;

use crate::browser::Bench;

/// The Why pane.
pub fn why(_bench: Bench) -> AnyView {
    ().into_any()
}

/// The Bias pane.
pub fn bias(_bench: Bench) -> AnyView {
    ().into_any()
}
