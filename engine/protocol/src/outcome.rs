use serde::{Deserialize, Serialize};

use crate::{
    Asking, Command, Diagnostic, Dialect, ExampleVerdict, Learning, Query, Solving, Subject, Timeline,
    TopTheory, Trail, assisting, exercise, explaining, importing, modal, ontology, stochastic,
};

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    #[serde(flatten)]
    pub report: Report,
    pub diagnostics: Vec<Diagnostic>,
    /// How the text was read.
    pub dialect: Dialect,
    /// The limit that ended the run, if one did.
    pub limit: Option<LimitReached>,
    /// Wall time.
    pub seconds: f64,
    pub engine_version: String,
    /// The steps of `learn`.
    #[serde(default, skip_serializing_if = "Trail::is_empty")]
    pub trail: Trail,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Report {
    /// The input has errors, so nothing ran. The diagnostics say what they are.
    Invalid,
    Learning(Box<Learning>),
    Asking(Asking),
    Query(Query),
    Timeline {
        timelines: Vec<Timeline>,
    },
    Encodings {
        encodings: Vec<TopTheory>,
    },
    Solving(Solving),
    /// The ground program was sent as events. `lines` counts those past the print limit too.
    Grounding {
        lines: u64,
    },
    Checking(Checking),
    /// Given even when the input has errors.
    Analysis(Analysis),
    Ontology(Box<ontology::Report>),
    Stochastic(Box<stochastic::Report>),
    Modal(Box<modal::Report>),
    Explaining(Box<explaining::Report>),
    Assisting(Box<assisting::Report>),
    Importing(Box<importing::Report>),
    Grading(Box<exercise::Grade>),
    /// A limit came before there was anything to report.
    Unfinished,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LimitReached {
    pub kind: LimitKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LimitKind {
    Time,
    Memory,
    Steps,
    Interrupted,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Checking {
    /// Whether each case has an answer set with all its mandatory examples. `None` if a limit came first.
    pub fits: Option<bool>,
    pub examples: Vec<ExampleVerdict>,
}

/// What the text holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Analysis {
    pub rules: u64,
    pub modes: u64,
    pub examples: u64,
    /// Whether it speaks of events and fluents, so that it has a timeline.
    #[serde(default)]
    pub has_trace: bool,
    #[serde(default)]
    pub subject: Subject,
    /// The command that the text calls for. Without one, its examples and modes decide.
    #[serde(default)]
    pub command: Option<Command>,
    /// What it holds in words, where rules, modes and examples would not say it.
    #[serde(default)]
    pub summary: Option<String>,
}
