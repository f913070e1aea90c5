//! Joining a class, and teaching one.

use leptos::prelude::*;

use crate::browser::Bench;

/// What `/join` and `/teach` show.
pub fn page(_bench: Bench) -> AnyView {
    ().into_any()
}

/// The part of an exercise's panel that hands the work in.
pub fn hand_in(_bench: Bench) -> AnyView {
    ().into_any()
}
