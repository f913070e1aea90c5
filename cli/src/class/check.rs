//! `rulesmith class check`.

use std::io::{self, Write};

use rulesmith_protocol::exercise::{Exercise, Grade};
use rulesmith_protocol::{File, Report, Subject, counted};
use serde::Serialize;

use crate::files::Files;
use crate::terminal::{self, Out};

/// The engine takes up to this many times as long in a browser.
const BROWSER_SLOWNESS: f64 = 3.0;

#[derive(Debug, Default, Serialize)]
pub struct Finding {
    id: String,
    /// How many checks the tests make.
    visible: usize,
    hidden: usize,
    /// Of the slowest grading.
    seconds: f64,
    faults: Vec<String>,
    warnings: Vec<String>,
}

impl Finding {
    pub fn of(exercise: &Exercise, out: &mut Out) -> Self {
        let mut finding = Self { id: exercise.id.clone(), ..Self::default() };
        finding.try_reference(exercise, out);
        if finding.grade(exercise, "the starter", &exercise.starter, out).passed {
            finding.faults.push("the starter passes".to_owned());
        }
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

    fn try_reference(&mut self, exercise: &Exercise, out: &mut Out) {
        if exercise.reference.is_empty() {
            return self.faults.push("it has no answer in `reference`".to_owned());
        }
        let grade = self.grade(exercise, "the reference", &exercise.reference_answer(), out);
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
        if listings(exercise, &grade)
            .iter()
            .any(|answer| self.grade(exercise, "a listing", answer, out).passed)
        {
            self.faults.push(
                "listing the visible examples passes: add a hidden test with other individuals".to_owned(),
            );
        }
    }

    fn grade(&mut self, exercise: &Exercise, what: &str, answer: &[File], out: &mut Out) -> Grade {
        let mut request = exercise.request(answer);
        request.options.time_limit = request.options.time_limit.map(|it| it / BROWSER_SLOWNESS);
        let outcome = terminal::run(request, &mut Files::default(), false, &mut (), out);
        self.seconds = self.seconds.max(outcome.seconds);
        let grade = if let Report::Grading(grade) = outcome.report { *grade } else { Grade::default() };
        let own = grade.problems.iter().find(|it| it.code == "limit").map(|it| it.message.clone());
        let limit = outcome.limit.map(|it| it.message).or(own);
        self.faults.extend(limit.map(|limit| format!("{what} does not fit a browser's budget: {limit}")));
        grade
    }

    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let (mark, id, time) =
            (if self.is_sound() { "ok  " } else { "FAIL" }, &self.id, self.seconds * 1000.0);
        writeln!(
            out,
            "{mark} {id}: {}, {} hidden, {time:.0} ms",
            counted(self.visible as u64, "visible check"),
            self.hidden
        )?;
        self.faults.iter().try_for_each(|fault| writeln!(out, "       {fault}"))?;
        self.warnings.iter().try_for_each(|warning| writeln!(out, "       warning: {warning}"))
    }
}

/// The lazy answers: the visible positive examples as facts, alone and beside the starter.
fn listings(exercise: &Exercise, grade: &Grade) -> Vec<Vec<File>> {
    if exercise.kind.learns() || exercise.subject() != Subject::Logic {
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

pub fn run(exercises: &[Exercise], json: bool, out: &mut Out) -> io::Result<u8> {
    let mut findings = Vec::new();
    for exercise in exercises {
        let finding = Finding::of(exercise, out);
        if !json {
            finding.print(out).and_then(|()| out.flush())?;
        }
        findings.push(finding);
    }
    let sound = findings.iter().filter(|it| it.is_sound()).count();
    if json {
        writeln!(out, "{}", serde_json::json!({ "sound": sound == findings.len(), "exercises": findings }))?;
    } else {
        writeln!(out, "Sound: {sound} of {}.", counted(findings.len() as u64, "exercise"))?;
    }
    Ok((sound < findings.len()).into())
}
