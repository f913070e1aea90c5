use serde::{Deserialize, Serialize};

use crate::Diagnostic;

/// How an answer did. With hidden checks in it, it is for the teacher alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Grade {
    pub passed: bool,
    /// Why the tests could not be run: errors in the text, what an answer may not do, or a limit.
    pub problems: Vec<Diagnostic>,
    /// Where a learner runs, the rules that the checks are of.
    pub learned: Vec<String>,
    pub checks: Vec<Check>,
    /// `None` if no hidden test was run.
    pub hidden_passed: Option<bool>,
}

/// One example or expectation of a test.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Check {
    /// What should be so, such as `not flies(pingu)`, after the name of its case if it has one.
    pub text: String,
    pub file: String,
    pub hidden: bool,
    pub passed: bool,
    /// What came instead.
    pub detail: Option<String>,
}

impl Grade {
    /// What went wrong, in a line each, for counting across a class.
    pub fn failures(&self) -> Vec<String> {
        let problems = self.problems.iter().take(1).map(|it| format!("error: {}", it.code));
        let checks = self.checks.iter().filter(|it| !it.passed).map(|it| match it.hidden {
            true => format!("{} (hidden/{})", it.text, it.file),
            false => it.text.clone(),
        });
        problems.chain(checks).collect()
    }
}
