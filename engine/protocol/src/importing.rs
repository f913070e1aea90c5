//! Tables, made into facts and examples.

use serde::{Deserialize, Serialize};

use crate::{File, has_extension};

pub fn is_table(name: &str) -> bool {
    has_extension(name, &["csv", "tsv"])
}

/// How to read a table. What it leaves open is proposed from the columns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Plan {
    pub shape: Shape,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// Whether there is no column to predict.
    pub facts_only: bool,
    /// The column to predict.
    pub target: Option<String>,
    /// The target's value that makes a row a positive example; in a column of numbers, the least such value.
    pub positive: Option<String>,
    /// The column that names the rows.
    pub key: Option<String>,
    /// Whether the rows are numbered, although a column could name them.
    pub numbered: bool,
    /// The columns to leave out.
    pub skip: Vec<String>,
    /// The type of the rows, or with [`Shape::Rows`] their predicate.
    pub name: Option<String>,
    /// Whether every example must come out right.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    /// A row is a thing, and each column a predicate about it: `soil(p1,sand)`.
    #[default]
    Columns,
    /// A row is one atom: `parent(ann,bob)`.
    Rows,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    /// With what was proposed filled in.
    pub plan: Plan,
    pub columns: Vec<Column>,
    /// The first few, as they are written.
    pub rows: Vec<Vec<String>>,
    /// What the files hold, in words.
    pub summary: String,
    /// Whether they are a whole task, with examples and modes.
    pub is_task: bool,
    pub files: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub kind: ColumnKind,
    /// Whether each row has a value of its own, so that it could name the rows.
    pub is_unique: bool,
    /// Its commonest values, up to 50.
    pub values: Vec<String>,
    pub missing: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ColumnKind {
    YesNo,
    Category,
    Number,
    /// Hardly any value repeats, so no rule could generalise from it.
    Text,
    Empty,
}

impl ColumnKind {
    pub fn words(self) -> &'static str {
        match self {
            Self::YesNo => "yes or no",
            Self::Category => "category",
            Self::Number => "number",
            Self::Text => "free text",
            Self::Empty => "empty",
        }
    }
}
