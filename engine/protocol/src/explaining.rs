//! Explanations: of atoms, conflicts, rules and the bias.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {}
