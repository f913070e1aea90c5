//! What the page and the server say of a class. Times are seconds since 1970.

use serde::{Deserialize, Serialize};

use crate::File;
use crate::exercise::{Exercise, Grade};

/// The most bytes of text in one hand-in.
pub const ANSWER_LIMIT: usize = 256 << 10;

/// The most characters in a student's name.
pub const NAME_LIMIT: usize = 60;

/// The class that a piece of work is for. It holds no key, so the work can be shared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub class: String,
    pub role: Role,
    /// The id of the student whose work it is, since people share computers. Empty in a preview.
    #[serde(default)]
    pub owner: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Student,
    /// A teacher, who sees what a student would.
    Preview,
    /// A teacher, who reads what the student of this name handed in.
    Review {
        student: String,
    },
}

/// A new class, or a change to one. What is left out stays as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Change {
    pub title: Option<String>,
    /// Whether new students may join.
    pub is_open: Option<bool>,
    /// Whether hand-ins are taken.
    pub takes_work: Option<bool>,
    /// All of them, in order.
    pub exercises: Option<Vec<Exercise>>,
}

/// A class, as whoever has its code may see it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Class {
    pub id: String,
    pub code: String,
    pub title: String,
    pub is_open: bool,
    pub takes_work: bool,
    /// Where students join.
    pub url: String,
}

/// A class, as its maker is told of it, once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Created {
    #[serde(flatten)]
    pub class: Class,
    pub teacher_key: String,
    /// The teacher's view, with the key in its fragment.
    pub teacher_url: String,
}

/// What a change to a class did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Changed {
    /// How many hand-ins are graded again.
    pub regrading: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Joining {
    pub name: String,
    /// 32 random hexadecimal digits, to be the student's key. With one, the request can safely be repeated.
    #[serde(default)]
    pub key: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Joined {
    pub class: Class,
    pub student: String,
    pub name: String,
    pub key: String,
}

/// All that a student sees of a class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Desk {
    pub class: Class,
    pub student: String,
    pub name: String,
    pub exercises: Vec<Assignment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    /// With no hidden test and no reference.
    pub exercise: Exercise,
    pub standing: Standing,
    /// What was last handed in.
    pub files: Option<Vec<File>>,
}

/// Where a student is with an exercise.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Standing {
    /// It goes up whenever the exercise changes.
    pub revision: u64,
    pub receipt: Option<Receipt>,
    pub mark: Option<Mark>,
}

/// All that a student learns from the server's grading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Grading,
    Passed,
    Failed,
}

/// How a student is doing in the browser.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    pub hints: u32,
    /// The failures of the latest check, if there was one.
    pub failing: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct HandIn {
    /// 32 random hexadecimal digits. Sending them again gives the same receipt.
    pub id: String,
    pub files: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Receipt {
    pub id: String,
    /// Which of the student's hand-ins for the exercise it is, from 1.
    pub number: u64,
    pub received_at: u64,
    /// The SHA-256 of the answer's files as JSON.
    pub digest: String,
}

/// All that a teacher watches.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overview {
    pub class: Class,
    pub exercises: Vec<Tally>,
    pub students: Vec<Student>,
}

/// How a class is doing with an exercise. `started` includes the other counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub id: String,
    pub title: String,
    pub points: u32,
    pub started: u64,
    pub stuck: u64,
    pub grading: u64,
    pub passed: u64,
    /// The commonest failures of those who have not passed, each with its number of students.
    pub failing: Vec<(String, u64)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: String,
    /// One for each exercise, in order.
    pub work: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell {
    pub state: State,
    pub hints: u32,
    pub hand_ins: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    #[default]
    NotStarted,
    Started,
    Stuck,
    Grading,
    Passed,
}

/// What a student handed in, as the teacher sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub files: Vec<File>,
    /// `None` while it is being graded.
    pub grade: Option<Grade>,
    /// Oldest first.
    pub receipts: Vec<Receipt>,
}

/// A key that takes the place of a lost one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewKey {
    pub key: String,
}
