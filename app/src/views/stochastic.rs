//! The views of stochastic rules.

use leptos::prelude::*;
use rulesmith_protocol::Outcome;
use rulesmith_protocol::stochastic::Report;

use super::workbench::OwnPane;
use crate::browser::Bench;

/// The panes after Result.
pub const PANES: &[OwnPane] = &[];

pub fn result(_bench: Bench, _report: &Report, _outcome: &Outcome) -> AnyView {
    ().into_any()
}

/// The Result pane before any run.
pub fn ready(_bench: Bench) -> AnyView {
    ().into_any()
}

pub fn options(_bench: Bench) -> AnyView {
    ().into_any()
}
