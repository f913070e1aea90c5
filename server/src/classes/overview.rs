//! What a teacher watches.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rulesmith_protocol::classes::{Cell, Overview, State, Student, Tally, Work};
use sqlx::Row;
use sqlx::any::AnyRow;

use super::studying::{ReceiptRow, receipt};
use super::{Classes, Teacher, stored};
use crate::refusal::Refusal;

/// A student who has failed checks for this many seconds is stuck.
const PATIENCE: i64 = 600;

const MOST_FAILURES_LISTED: usize = 3;

/// A row of `work`.
#[derive(Debug, Default)]
struct Effort {
    seconds: i64,
    hints: i64,
    hand_ins: i64,
    passed: Option<i64>,
    failing: BTreeSet<String>,
}

impl Effort {
    fn of(row: &AnyRow) -> Result<Self, Refusal> {
        let failing = row.try_get::<Option<String>, _>("failing")?.map(|it| stored(&it)).transpose()?;
        Ok(Self {
            seconds: row.try_get("seconds")?,
            hints: row.try_get("hints")?,
            hand_ins: row.try_get("hand_ins")?,
            passed: row.try_get("passed")?,
            failing: failing.unwrap_or_default(),
        })
    }

    /// `hints` is how many the exercise has.
    fn state(&self, hints: i64) -> State {
        let is_out_of_ideas = self.seconds >= PATIENCE || hints > 0 && self.hints >= hints;
        match self.passed {
            Some(1) => State::Passed,
            Some(_) => State::Stuck,
            None if self.hand_ins > 0 => State::Grading,
            None if is_out_of_ideas && !self.failing.is_empty() => State::Stuck,
            None => State::Started,
        }
    }
}

impl Classes {
    pub async fn overview(&self, teacher: &Teacher) -> Result<Overview, Refusal> {
        let (class, read) = (&teacher.class.id, &self.database.read);
        let select =
            sqlx::query_as("SELECT id, title, points, hints FROM exercises WHERE class = $1 ORDER BY place");
        let listed: Vec<(String, String, i64, i64)> = select.bind(class).fetch_all(read).await?;
        let select = sqlx::query_as("SELECT id, name FROM students WHERE class = $1");
        let mut names: Vec<(String, String)> = select.bind(class).fetch_all(read).await?;
        // The two databases would sort them differently.
        names.sort_by_cached_key(|(_, name)| name.to_lowercase());
        let select = sqlx::query(
            "SELECT student, exercise, seen_at - started_at AS seconds, hints, hand_ins, passed, failing
             FROM work WHERE class = $1",
        );
        let mut efforts = HashMap::<(String, String), Effort>::new();
        for row in select.bind(class).fetch_all(read).await? {
            efforts.insert((row.try_get("student")?, row.try_get("exercise")?), Effort::of(&row)?);
        }
        let mut students =
            Vec::from_iter(names.into_iter().map(|(id, name)| Student { id, name, work: Vec::new() }));
        let tally = |(id, title, points, hints): (String, String, i64, i64)| {
            let mut tally = Tally { id, title, points: points as u32, ..Tally::default() };
            let mut failures = BTreeMap::<String, u64>::new();
            for student in &mut students {
                let Some(effort) = efforts.remove(&(student.id.clone(), tally.id.clone())) else {
                    student.work.push(Cell::default());
                    continue;
                };
                let state = effort.state(hints);
                student.work.push(Cell {
                    state,
                    hints: effort.hints.min(hints) as u32,
                    hand_ins: effort.hand_ins as u32,
                });
                tally.started += 1;
                tally.stuck += u64::from(state == State::Stuck);
                tally.grading += u64::from(state == State::Grading);
                tally.passed += u64::from(state == State::Passed);
                for failure in effort.failing.into_iter().filter(|_| state != State::Passed) {
                    *failures.entry(failure).or_default() += 1;
                }
            }
            tally.failing.extend(failures);
            tally.failing.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            tally.failing.truncate(MOST_FAILURES_LISTED);
            tally
        };
        let exercises = listed.into_iter().map(tally).collect();
        Ok(Overview { class: teacher.class.clone(), exercises, students })
    }

    pub async fn work(&self, teacher: &Teacher, student: &str, exercise: &str) -> Result<Work, Refusal> {
        let select = sqlx::query_as(
            "SELECT files, grade FROM work WHERE class = $1 AND student = $2 AND exercise = $3 AND files IS NOT NULL",
        );
        let found =
            select.bind(&teacher.class.id).bind(student).bind(exercise).fetch_optional(&self.database.read);
        let (files, grade): (String, Option<String>) = found
            .await?
            .ok_or_else(|| Refusal::not_found("That student has handed in nothing for this exercise."))?;
        let select = sqlx::query_as(
            "SELECT id, number, received_at, digest FROM receipts WHERE student = $1 AND exercise = $2 ORDER BY number",
        );
        let rows: Vec<ReceiptRow> =
            select.bind(student).bind(exercise).fetch_all(&self.database.read).await?;
        let (grade, receipts) =
            (grade.map(|it| stored(&it)).transpose()?, rows.into_iter().map(receipt).collect());
        Ok(Work { files: stored(&files)?, grade, receipts })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_student_is_stuck_after_a_failed_hand_in_the_last_hint_or_ten_minutes() {
        let failing =
            |seconds, hints| Effort { seconds, hints, failing: ["a".to_owned()].into(), ..Effort::default() };
        for (effort, expected) in [
            (failing(599, 1), State::Started),
            (failing(600, 0), State::Stuck),
            (failing(0, 2), State::Stuck),
            (Effort { seconds: 600, hints: 2, ..Effort::default() }, State::Started),
            (Effort { hand_ins: 1, ..failing(600, 2) }, State::Grading),
            (Effort { hand_ins: 1, passed: Some(0), ..Effort::default() }, State::Stuck),
            (Effort { hand_ins: 1, passed: Some(1), ..failing(600, 2) }, State::Passed),
        ] {
            assert_eq!(effort.state(2), expected, "{effort:?}");
        }
    }
}
