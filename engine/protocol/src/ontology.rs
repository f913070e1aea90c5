//! The options and results of rules over ontologies.

use serde::{Deserialize, Serialize};

use crate::Request;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {}

/// Whether a request is about rules over ontologies.
pub(crate) fn claims(_request: &Request) -> bool {
    false
}
