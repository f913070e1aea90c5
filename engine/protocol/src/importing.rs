//! Tables, made into facts and examples.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plan {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {}
