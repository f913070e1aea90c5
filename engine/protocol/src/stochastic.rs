//! The options and results of stochastic rules.

use serde::{Deserialize, Serialize};

use crate::Request;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {}

/// Whether a request is about stochastic rules.
pub(crate) fn claims(_request: &Request) -> bool {
    false
}
