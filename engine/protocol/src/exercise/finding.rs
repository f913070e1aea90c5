//! Whether an exercise is sound. Whoever asks supplies the engine.

use serde::Serialize;

use super::{Exercise, Grade};
use crate::{File, Outcome, Report, Request, Subject};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Finding {
    pub id: String,
    /// How many checks the tests make.
    pub visible: usize,
    pub hidden: usize,
    /// Of the slowest grading.
    pub seconds: f64,
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
}

impl Finding {
    /// The reference must pass, the starter and a listing of the visible examples must fail, and none may reach a limit.
    pub async fn of(exercise: &Exercise, mut run: impl AsyncFnMut(Request) -> Option<Outcome>) -> Self {
        let mut finding = Self { id: exercise.id.clone(), ..Self::default() };
        let mut wrong = vec![("the starter", "", exercise.starter.clone())];
        if exercise.reference.is_empty() {
            finding.faults.push("it has no answer in `reference`".to_owned());
        } else {
            let grade =
                finding.grade("the reference", run(exercise.request(&exercise.reference_answer())).await);
            finding.note_reference(exercise, &grade);
            let advice = ": add a hidden test with other individuals";
            wrong.extend(
                listings(exercise, &grade).into_iter().map(|it| ("listing the visible examples", advice, it)),
            );
        }
        for (what, advice, answer) in wrong {
            if finding.grade(what, run(exercise.request(&answer)).await).passed {
                finding.faults.push(format!("{what} passes{advice}"));
            }
        }
        finding.faults.dedup();
        if exercise.hidden.is_empty() {
            finding
                .warnings
                .push("it has no hidden test, so an answer can be fitted to the visible ones".to_owned());
        }
        finding
    }

    pub fn is_sound(&self) -> bool {
        self.faults.is_empty()
    }

    fn grade(&mut self, what: &str, outcome: Option<Outcome>) -> Grade {
        let Some(Outcome { report: Report::Grading(grade), limit, seconds, .. }) = outcome else {
            self.faults.push(format!("{what} could not be graded"));
            return Grade::default();
        };
        self.seconds = self.seconds.max(seconds);
        let own = grade.problems.iter().find(|it| it.code == "limit").map(|it| it.message.clone());
        let limit = limit.map(|it| it.message).or(own);
        self.faults.extend(limit.map(|limit| format!("{what} does not fit a browser's budget: {limit}")));
        *grade
    }

    fn note_reference(&mut self, exercise: &Exercise, grade: &Grade) {
        self.hidden = grade.checks.iter().filter(|it| it.hidden).count();
        self.visible = grade.checks.len() - self.hidden;
        for problem in &grade.problems {
            let place =
                problem.location.as_ref().map(|it| format!("{}:{}:{}: ", it.file, it.line, it.column));
            let is_locked = problem.code == "locked";
            let advice = if is_locked { "; name it in `defines`, if it may" } else { "" };
            self.faults.push(format!(
                "the reference fails: {}{}{advice}",
                place.unwrap_or_default(),
                problem.message
            ));
        }
        for check in grade.checks.iter().filter(|it| !it.passed) {
            let (folder, detail) = (if check.hidden { "hidden" } else { "visible" }, check.detail.as_deref());
            self.faults.push(format!(
                "the reference fails `{}` in {folder}/{}: {}",
                check.text,
                check.file,
                detail.unwrap_or_default()
            ));
        }
        if !grade.passed {
            return;
        }
        let is_idle = |file: &&File| grade.checks.iter().all(|it| !it.hidden || it.file != file.name);
        let idle =
            exercise.hidden.iter().filter(is_idle).map(|it| format!("hidden/{} checks nothing", it.name));
        self.faults.extend(idle.chain(grade.checks.is_empty().then(|| "the tests check nothing".to_owned())));
    }
}

/// The lazy answers: the visible positive examples as facts, alone and beside the starter.
fn listings(exercise: &Exercise, grade: &Grade) -> Vec<Vec<File>> {
    if !grade.passed || exercise.kind.learns() || exercise.subject() != Subject::Logic {
        return Vec::new();
    }
    let goals = grade
        .checks
        .iter()
        .filter(|it| !it.hidden)
        .map(|it| it.text.split_once(": ").map_or(&it.text[..], |it| it.1));
    let facts: String = goals.filter(|it| !it.contains(' ')).map(|atom| format!("\n{atom}.")).collect();
    let (mut alone, mut beside) = (exercise.starter[..1].to_vec(), exercise.starter.clone());
    beside[0].text += &facts;
    alone[0].text = facts;
    vec![alone, beside]
}
