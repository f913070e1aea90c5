//! A piece of work that answers an exercise.

use serde::{Deserialize, Serialize};

use crate::classes::Place;
use crate::exercise::Exercise;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    /// As much of it as the student may see.
    pub exercise: Exercise,
    /// The class that set it. The course's have none.
    #[serde(default)]
    pub place: Option<Place>,
    /// How many hints have been taken.
    #[serde(default)]
    pub hints: u32,
    /// How often the answer has been checked.
    #[serde(default)]
    pub checks: u32,
}
