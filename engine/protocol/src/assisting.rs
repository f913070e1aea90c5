//! What an editor asks of the engine, and what it is told.

use serde::{Deserialize, Serialize};

use crate::{AnswerSet, File, Location, has_extension, ontology, stochastic};

/// With those of ontologies and logs, the files in other languages. Help reads none of them, and changes none.
const FOREIGN: [&str; 8] = ["las", "pl", "b", "f", "n", "modal", "json", "md"];

/// Whether a file is taken to be in clingo's language.
pub fn is_program(name: &str) -> bool {
    ![&FOREIGN[..], &ontology::EXTENSIONS, &stochastic::EXTENSIONS].iter().any(|it| has_extension(name, it))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "for", rename_all = "snake_case")]
pub enum Ask {
    Completions {
        at: Cursor,
    },
    /// What a name is, and where it is defined and used.
    Description {
        of: Target,
    },
    Rename {
        of: Target,
        to: String,
    },
    Format,
    /// Makes every fix that needs no choice: foreign notation, and missing full stops.
    Fix,
    Graph {
        /// A predicate, such as `bird/1`: only what it depends on and what depends on it are given.
        #[serde(default)]
        around: Option<String>,
    },
    /// A page of the examples that have `filter` in their atom or section.
    Examples {
        filter: String,
        page: usize,
    },
    EditExample {
        edit: ExampleEdit,
    },
    ExamplesTable,
    AnswerSetsTable {
        answer_sets: Vec<AnswerSet>,
    },
}

/// A place between two characters, counted as in a [`Location`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Target {
    At(Cursor),
    /// `bird/1`, or `bird` where that is clear.
    Named(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    /// The files that change, with their new text.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<File>,
    /// What was done, in a sentence or two.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub summary: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub completions: Option<Completions>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<Description>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<Graph>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub examples: Option<ExamplePage>,
    /// As CSV.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completions {
    /// The start of a word that has been typed.
    pub replaces: Location,
    /// Likeliest first.
    pub options: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completion {
    pub text: String,
    /// A name for each argument that must follow.
    pub arguments: Vec<String>,
    pub detail: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Description {
    /// `bird/1`, `tweety`, `X` or `#modeh`.
    pub name: String,
    pub location: Location,
    /// What it is, in a sentence or two.
    pub summary: String,
    /// The comment above or beside its first definition.
    pub comment: Option<String>,
    /// The first 200 of each.
    pub definitions: Vec<Mention>,
    pub uses: Vec<Mention>,
    pub definition_count: u64,
    pub use_count: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mention {
    pub location: Location,
    /// The statement that has it, on one line and perhaps cut short.
    pub statement: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Each set of predicates that depend on one another.
    pub cycles: Vec<Cycle>,
    /// Every predicate of the task, also those that `around` leaves out.
    pub predicates: Vec<String>,
    /// A whole SVG document, unless the graph is too large to draw.
    pub picture: Option<String>,
}

impl Graph {
    /// For each node what it depends on, in words: `bird/1`, `not penguin/1` or `perhaps injured/1`.
    pub fn conditions(&self) -> Vec<Vec<String>> {
        let mut all = vec![Vec::new(); self.nodes.len()];
        for edge in &self.edges {
            let sign = if edge.possible {
                "perhaps "
            } else if edge.negative {
                "not "
            } else {
                ""
            };
            all[edge.to].push(format!("{sign}{}", self.nodes[edge.from].name));
        }
        all
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Node {
    /// `bird/1`, or for a constraint its place, as in `:- birds.lp:4`.
    pub name: String,
    pub kind: NodeKind,
    /// Its first definition, or else its first use.
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    Undefined,
    Facts,
    Rules,
    Choice,
    /// It has a head mode.
    Learned,
    Constraint,
}

impl NodeKind {
    pub fn words(self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Facts => "facts",
            Self::Rules => "rules",
            Self::Choice => "choice",
            Self::Learned => "to learn",
            Self::Constraint => "constraint",
        }
    }
}

/// `from` is in the body of a rule for `to`. Both are places among the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// Whether it stands under `not`.
    pub negative: bool,
    /// Whether no rule has it yet, and only the modes allow it.
    pub possible: bool,
    pub in_cycle: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cycle {
    pub nodes: Vec<usize>,
    /// If so, the program is not stratified.
    pub through_negation: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Example {
    pub atom: String,
    pub positive: bool,
    /// What follows `=`, such as `2` or `2@1`. Empty if the example must come out right.
    pub weight: String,
    /// `case NAME` or `step NAME`, or empty.
    pub section: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExamplePage {
    pub rows: Vec<ListedExample>,
    pub pages: usize,
    /// Of all examples, filtered or not: how many are negative and positive, and their sections.
    pub counts: [u64; 2],
    pub sections: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ListedExample {
    /// Among all examples, from 0.
    pub place: usize,
    pub example: Example,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ExampleEdit {
    /// After the last of its section in one of `files`, or else in the first of them.
    Add { example: Example, files: Vec<String> },
    /// Changes or removes the example like `was` that is nearest to `place`. Its section stays.
    Change { place: usize, was: Example, becomes: Option<Example> },
}
