//! Has hand-ins graded as jobs.
//!
//! The classes' store says what waits for a grade, and the jobs' store is only a means. Each round makes the second
//! agree with the first, so a crash, a lost `jobs.sqlite` or a second server at the same task loses nothing.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use rulesmith_protocol::exercise::{Check, Exercise, Grade};
use rulesmith_protocol::{Fault, File, Outcome, Report};

use super::studying::abridged;
use super::{Classes, job_address, stored};
use crate::Limits;
use crate::bytes::{json, unpack};
use crate::jobs::{Errand, Jobs, Order};
use crate::refusal::Refusal;

/// How many of one class's jobs are in the queue at once. A regrading must not fill it.
const MOST_AT_ONCE: usize = 32;

const BUSY_PAUSE: Duration = Duration::from_millis(50);

/// How soon it notices work that came to another server, if that one has died.
const IDLE_PAUSE: Duration = Duration::from_secs(2);

/// Every server does this, for ever.
pub async fn mark(classes: &Classes, jobs: &Jobs, limits: &Limits) {
    loop {
        match classes.round(jobs, limits).await {
            Ok(true) => tokio::time::sleep(BUSY_PAUSE).await,
            _ => _ = tokio::time::timeout(IDLE_PAUSE, classes.due.notified()).await,
        }
    }
}

impl Classes {
    /// Gives whether any hand-in waits.
    async fn round(&self, jobs: &Jobs, limits: &Limits) -> Result<bool, Refusal> {
        // In this order, a job whose turn is not listed is truly stale.
        let errands = jobs.errands().await?;
        let select = sqlx::query_as(
            "SELECT turn, work.class FROM work JOIN exercises ON exercises.class = work.class AND id = exercise
             WHERE turn IS NOT NULL ORDER BY due_at",
        );
        let due: Vec<(String, String)> = select.fetch_all(&self.database.read).await?;
        let (class_of, mut queued) =
            (HashMap::<_, _>::from_iter(due.iter().cloned()), HashMap::<&str, usize>::new());
        for errand in &errands {
            match class_of.get(&errand.id) {
                Some(class) if !errand.has_ended => *queued.entry(class).or_default() += 1,
                class => {
                    if class.is_some() {
                        self.record(&errand.id, &grade_of(errand, jobs).await?).await?;
                    }
                    // Its request and its result hold hidden tests, so neither is kept.
                    jobs.forget(&errand.run).await?;
                }
            }
        }
        let begun = HashSet::<&String>::from_iter(errands.iter().map(|it| &it.id));
        for (turn, class) in due.iter().filter(|(turn, _)| !begun.contains(turn)) {
            let queued = queued.entry(class).or_default();
            if *queued < MOST_AT_ONCE {
                *queued += 1;
                self.submit(turn, class, jobs, limits).await?;
            }
        }
        Ok(!due.is_empty())
    }

    async fn submit(&self, turn: &str, class: &str, jobs: &Jobs, limits: &Limits) -> Result<(), Refusal> {
        let select = sqlx::query_as(
            "SELECT files, body FROM work JOIN exercises ON exercises.class = work.class AND id = exercise WHERE turn = $1",
        );
        let found: Option<(String, String)> = select.bind(turn).fetch_optional(&self.database.read).await?;
        let Some((files, body)) = found else { return Ok(()) };
        match (stored::<Exercise>(&body), stored::<Vec<File>>(&files)) {
            (Ok(exercise), Ok(files)) => Ok(jobs
                .begin_errand(turn, Order::new(exercise.request(&files), limits), &job_address(class))
                .await?),
            (Err(refusal), _) | (_, Err(refusal)) => self.record(turn, &ungraded(refusal.to_string())).await,
        }
    }

    /// A hand-in or a correction since the job began has changed the turn, and then this does nothing.
    async fn record(&self, turn: &str, grade: &Grade) -> Result<(), Refusal> {
        let update =
            sqlx::query("UPDATE work SET grade = $2, passed = $3, failing = $4, turn = NULL WHERE turn = $1");
        let update = update.bind(turn).bind(json(grade)).bind(i64::from(grade.passed));
        Ok(update.bind(abridged(&grade.failures())).execute(&self.database.write).await.map(drop)?)
    }
}

fn ungraded(why: String) -> Grade {
    let check = Check { text: "the answer can be graded".to_owned(), detail: Some(why), ..Check::default() };
    Grade { checks: vec![check], ..Grade::default() }
}

async fn grade_of(errand: &Errand, jobs: &Jobs) -> sqlx::Result<Grade> {
    let result = jobs.result(&errand.run).await?.and_then(|(packed, _)| unpack(&packed).ok());
    if let Some(Outcome { report: Report::Grading(grade), .. }) =
        result.and_then(|it| serde_json::from_slice(&it).ok())
    {
        return Ok(*grade);
    }
    let fault = errand.fault.as_deref().and_then(|it| serde_json::from_str::<Fault>(it).ok());
    Ok(ungraded(fault.map_or("The job gave no grade.".to_owned(), |it| it.message)))
}
