//! Explanations: of atoms, conflicts, rules and the bias.

mod rules;
mod tree;
mod validation;

use serde::{Deserialize, Serialize};

pub use rules::*;
pub use tree::*;
pub use validation::*;

use crate::{Diagnostic, File, Location};

/// What messages call the texts of these options.
pub const ATOM_FILE: &str = "<atom>";
pub const GIVEN_FILE: &str = "<given>";
pub const RULE_FILE: &str = "<rule>";

/// `explain` also reads `rule`, and cross-validation `seed`, which other commands share.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// What to explain: an atom, or several literals. It may have variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub atom: Option<String>,
    /// The use case to look into. `None` is the first that has the atom as an example.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The number of the answer set to look into, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<u64>,
    /// Or all the atoms that it shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer_set: Option<Vec<String>>,
    /// Or literals that must hold in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<String>,
    /// How many rules deep a tree is unfolded. 0 is all the way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub levels: Option<u32>,

    /// `space` lists only rules that have this text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub containing: Option<String>,
    /// How many of those it passes over, and how many it then lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<u64>,

    /// `learn` also learns this many times more, each time without one part of the examples, and tests on that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub folds: Option<u32>,
    /// Or once more, without this share of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holdout: Option<f64>,
}

impl Options {
    pub fn validates(&self) -> bool {
        self.folds.is_some() || self.holdout.is_some()
    }

    /// The options that are written in logic, by the names that messages give them.
    pub fn texts(&self) -> impl Iterator<Item = File> {
        let texts = [(ATOM_FILE, &self.atom), (GIVEN_FILE, &self.given)];
        texts.into_iter().filter_map(|(name, text)| Some(File { name: name.to_owned(), text: text.clone()? }))
    }
}

/// A rule that is typed as a question may lack its full stop.
pub fn with_full_stop(rule: &str) -> String {
    if rule.trim_end().ends_with('.') { rule.to_owned() } else { format!("{rule}.") }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Report {
    Why(Why),
    Conflict(Conflict),
    /// Why nothing can be learned.
    Diagnosis(Vec<Diagnostic>),
    /// A sentence that says that nothing conflicts.
    NoConflict(String),
    Expectation(Expectation),
    Coverage(Coverage),
    Space(Space),
}

/// A rule or a fact, as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement {
    pub text: String,
    /// A learned rule has none.
    pub location: Option<Location>,
}

/// Why something holds in one answer set, or does not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Why {
    /// The first is the root.
    pub nodes: Vec<Node>,
    /// The use case that was looked into, and the first 200 that there are.
    pub case: Option<String>,
    pub cases: Vec<String>,
    /// Whether some other answer set says the opposite. `None` if that is not known, or the root is no plain atom.
    pub differs_elsewhere: Option<bool>,
    /// What rules out the opposite, where the rules alone leave it open.
    pub forced_by: Option<Conflict>,
    /// Whether the root can be written as an example, and is none yet.
    pub can_be_example: bool,
}

impl Why {
    pub fn title(&self) -> String {
        let root = &self.nodes[0];
        format!("`{}` {}", root.text, if root.holds == Some(true) { "holds" } else { "does not hold" })
    }

    /// How far the verdict reaches, as the rest of its sentence.
    pub fn standing(&self) -> String {
        let case = self.case.as_ref().map_or(String::new(), |case| format!(" of case {case}"));
        match (self.differs_elsewhere, self.nodes[0].holds == Some(true)) {
            (Some(true), true) => format!("in this answer set{case}, though not in every one"),
            (Some(true), false) => format!("in this answer set{case}, though it does in another"),
            (Some(false), true) => format!("in every answer set{case}"),
            (Some(false), false) => format!("in any answer set{case}"),
            (None, _) => format!("in this answer set{case}"),
        }
    }
}

/// Statements that leave no answer set, whichever of the other statements are kept or dropped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    pub statements: Vec<Statement>,
    /// Whether it is proved that no part of them does the same.
    pub is_minimal: bool,
    pub suspects: Suspects,
    pub case: Option<String>,
    /// A tree of how an answer set of the other rules breaks one of the constraints. The first is the root.
    pub breach: Vec<Node>,
}

/// Which statements were looked at. In a large program, the rest are taken for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Suspects {
    All,
    Rules,
    Constraints,
}

impl Conflict {
    pub fn title(&self) -> String {
        let place = self.case.as_ref().map_or(String::new(), |case| format!(" in case `{case}`"));
        match self.statements.len() {
            0 => format!("The rules and facts leave no answer set{place}"),
            1 => format!("One statement leaves no answer set{place}"),
            count => format!("{} conflict{place}", crate::counted(count as u64, "statement")),
        }
    }

    /// What was proved.
    pub fn claim(&self) -> String {
        let minimal = match self.is_minimal {
            true => "Each is needed for the conflict, and dropping others cannot mend it.",
            false => {
                "Dropping others cannot mend it. The search ended before it could tell whether each is needed."
            }
        };
        let granted = match self.suspects {
            Suspects::All => "",
            Suspects::Rules => " The program is large, so its facts are taken for granted.",
            Suspects::Constraints => {
                " The program is large, so all but its constraints are taken for granted."
            }
        };
        format!("{minimal}{granted}")
    }

    /// One message that marks the first `most` statements. It stands at the last constraint among them.
    pub fn diagnostic(
        &self,
        severity: crate::Severity,
        code: &str,
        message: String,
        most: usize,
    ) -> Diagnostic {
        let mut placed = Vec::from_iter(self.statements.iter().filter(|it| it.location.is_some()));
        let main = placed.iter().rposition(|it| it.text.starts_with(":-")).or(placed.len().checked_sub(1));
        let main = main.map(|place| placed.remove(place));
        let related = |it: &&Statement| {
            Some(crate::Related { location: it.location.clone()?, label: format!("`{}`", it.text) })
        };
        let unmarked =
            (placed.len() >= most).then(|| format!("`explain` lists all {}", self.statements.len()));
        Diagnostic {
            severity,
            code: code.to_owned(),
            message,
            location: main.and_then(|it| it.location.clone()),
            label: main.map(|it| format!("`{}`", it.text)),
            related: placed.iter().take(most - 1).filter_map(related).collect(),
            notes: unmarked.into_iter().collect(),
            fix: None,
        }
    }
}
