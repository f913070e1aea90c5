//! What there is to tell the person about their files.

use rulesmith_logic::{Limit, Severity};
use rulesmith_table::Problem;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub severity: Severity,
    /// The file that the problem's place is in.
    pub file: Option<String>,
    pub problem: Problem,
}

impl Finding {
    pub(crate) fn warning(file: Option<&str>, problem: Problem) -> Self {
        Self { severity: Severity::Warning, file: file.map(str::to_owned), problem }
    }
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Invalid(Box<Finding>),
    Limit(Limit),
}

impl Failure {
    /// Says which file a problem is in.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        if let Self::Invalid(finding) = &mut self {
            finding.file = Some(name.to_owned());
        }
        self
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Invalid(Box::new(Finding { severity: Severity::Error, file: None, problem }))
    }
}

/// The first few names, each between backticks.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first = Vec::from_iter(names.by_ref().take(8).map(|name| format!("`{name}`"))).join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}
