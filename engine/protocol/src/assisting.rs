//! What an editor asks of the engine, and what it is told.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ask {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {}
