//! What a student can see and do. Of the server's grading, nothing leaves here but a [`Mark`].

use std::collections::HashMap;

use axum::http::StatusCode;
use rulesmith_protocol::classes::{
    ANSWER_LIMIT, Assignment, Class, Desk, HandIn, Joined, Joining, Mark, NAME_LIMIT, Progress, Receipt,
    Standing,
};
use rulesmith_protocol::counted;
use sqlx::AnyConnection;

use super::{Classes, Pupil, ROW_BYTES, charge, no_exercise, one_line, stored};
use crate::bytes::{hash, is_token, json, token};
use crate::database::now;
use crate::refusal::Refusal;
use crate::settings::ClassLimits;

const MOST_FILES: usize = 50;

pub(super) type ReceiptRow = (String, i64, i64, String);

pub(super) fn receipt((id, number, received_at, digest): ReceiptRow) -> Receipt {
    Receipt { id, number: number as u64, received_at: received_at as u64, digest }
}

/// The first few failures, cut short, as they are stored.
pub(super) fn abridged(failing: &[String]) -> String {
    json(&Vec::from_iter(failing.iter().take(12).map(|it| String::from_iter(it.chars().take(160)))))
}

fn not_a_token(what: &str) -> Refusal {
    Refusal::invalid("invalid_body", format!("{what} is 32 random hexadecimal digits."))
}

impl Classes {
    pub async fn join(
        &self,
        class: Class,
        joining: Joining,
        limits: &ClassLimits,
    ) -> Result<Joined, Refusal> {
        let (name, key) = (one_line(&joining.name, "a name", NAME_LIMIT)?, joining.key.unwrap_or_else(token));
        if !is_token(&key) {
            return Err(not_a_token("A key"));
        }
        let mut change = self.change(&class.id).await?;
        let select = sqlx::query_as("SELECT id, name FROM students WHERE class = $1 AND key_hash = $2");
        if let Some((student, name)) =
            select.bind(&class.id).bind(hash(&key)).fetch_optional(&mut *change).await?
        {
            return Ok(Joined { class, student, name, key });
        }
        if !class.is_open {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "closed", "This class takes no new students."));
        }
        let select = sqlx::query_scalar::<_, i64>("SELECT count(*) FROM students WHERE class = $1");
        if select.bind(&class.id).fetch_one(&mut *change).await? >= limits.class_students.into() {
            let message = format!(
                "A class on this server may have {}.",
                counted(limits.class_students.into(), "student")
            );
            return Err(Refusal::new(StatusCode::FORBIDDEN, "class_full", message));
        }
        let student = token();
        let insert =
            sqlx::query("INSERT INTO students VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING");
        let insert = insert.bind(&student).bind(&class.id).bind(&name).bind(name.to_lowercase());
        if insert.bind(hash(&key)).bind(now()).execute(&mut *change).await?.rows_affected() == 0 {
            let message =
                "Someone in this class has that name. If it is you, use your key; if not, add an initial.";
            return Err(Refusal::new(StatusCode::CONFLICT, "name_taken", message));
        }
        charge(&mut change, &class.id, ROW_BYTES, limits).await?;
        change.commit().await?;
        Ok(Joined { class, student, name, key })
    }

    pub async fn desk(&self, pupil: Pupil) -> Result<Desk, Refusal> {
        let select =
            sqlx::query_as("SELECT exercise, files FROM work WHERE student = $1 AND files IS NOT NULL");
        let files: Vec<(String, String)> = select.bind(&pupil.id).fetch_all(&self.database.read).await?;
        let (files, mut marks) = (HashMap::<_, _>::from_iter(files), self.marks_of(&pupil).await?);
        let mut exercises = Vec::new();
        for (exercise, revision) in self.exercises(&pupil.class.id).await? {
            let (receipt, mark) = marks.remove(&exercise.id).unzip();
            let files = files.get(&exercise.id).map(|it| stored(it)).transpose()?;
            exercises.push(Assignment {
                exercise: exercise.for_student(),
                standing: Standing { revision, receipt, mark },
                files,
            });
        }
        Ok(Desk { class: pupil.class, student: pupil.id, name: pupil.name, exercises })
    }

    pub async fn standing(&self, pupil: &Pupil, exercise: &str) -> Result<Standing, Refusal> {
        let revision = self.revision(pupil, exercise).await?;
        let (receipt, mark) = self.marks_of(pupil).await?.remove(exercise).unzip();
        Ok(Standing { revision, receipt, mark })
    }

    async fn revision(&self, pupil: &Pupil, exercise: &str) -> Result<u64, Refusal> {
        let select =
            sqlx::query_scalar::<_, i64>("SELECT revision FROM exercises WHERE class = $1 AND id = $2");
        let revision =
            select.bind(&pupil.class.id).bind(exercise).fetch_optional(&self.database.read).await?;
        revision.map(|it| it as u64).ok_or_else(no_exercise)
    }

    /// The latest hand-in for each exercise.
    async fn marks_of(&self, pupil: &Pupil) -> sqlx::Result<HashMap<String, (Receipt, Mark)>> {
        let select = sqlx::query_as(
            "SELECT work.exercise, passed, id, number, received_at, digest FROM work JOIN receipts
             ON receipts.student = work.student AND receipts.exercise = work.exercise AND number = hand_ins
             WHERE work.student = $1",
        );
        let rows: Vec<(String, Option<i64>, String, i64, i64, String)> =
            select.bind(&pupil.id).fetch_all(&self.database.read).await?;
        let mark = |passed: Option<i64>| {
            passed.map_or(Mark::Grading, |it| if it == 1 { Mark::Passed } else { Mark::Failed })
        };
        Ok(rows.into_iter().map(|it| (it.0, (receipt((it.2, it.3, it.4, it.5)), mark(it.1)))).collect())
    }

    /// A check that passes in the browser does not wipe out the failure of a hidden test.
    pub async fn report(
        &self,
        pupil: &Pupil,
        exercise: &str,
        progress: Progress,
        limits: &ClassLimits,
    ) -> Result<(), Refusal> {
        self.revision(pupil, exercise).await?;
        let mut change = self.change(&pupil.class.id).await?;
        touch(&mut change, pupil, exercise, limits).await?;
        let update = sqlx::query(
            "UPDATE work SET hints = CASE WHEN hints < $3 THEN $3 ELSE hints END,
                 failing = CASE WHEN passed = 0 THEN failing ELSE coalesce($4, failing) END
             WHERE student = $1 AND exercise = $2",
        );
        let update = update.bind(&pupil.id).bind(exercise).bind(i64::from(progress.hints));
        update.bind(progress.failing.as_deref().map(abridged)).execute(&mut *change).await?;
        Ok(change.commit().await?)
    }

    /// Gives the receipt once the work is safely stored. The latest hand-in is the one that counts.
    pub async fn hand_in(
        &self,
        pupil: &Pupil,
        exercise: &str,
        given: HandIn,
        limits: &ClassLimits,
    ) -> Result<Receipt, Refusal> {
        if !is_token(&given.id) {
            return Err(not_a_token("The id of a hand-in"));
        }
        let answer = self.exercise(&pupil.class.id, exercise).await?.0.answer(&given.files);
        if answer.is_empty() {
            return Err(Refusal::invalid("no_answer", "None of these files is an answer to the exercise."));
        }
        if answer.len() > MOST_FILES
            || answer.iter().map(|it| it.name.len() + it.text.len()).sum::<usize>() > ANSWER_LIMIT
        {
            let message =
                format!("An answer may have {MOST_FILES} files, of {} kB together.", ANSWER_LIMIT >> 10);
            return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "too_large", message));
        }
        let (files, mut change) = (json(&answer), self.change(&pupil.class.id).await?);
        let select = sqlx::query_as(
            "SELECT id, number, received_at, digest FROM receipts WHERE student = $1 AND exercise = $2 AND id = $3",
        );
        if let Some(row) =
            select.bind(&pupil.id).bind(exercise).bind(&given.id).fetch_optional(&mut *change).await?
        {
            return Ok(receipt(row));
        }
        if !pupil.class.takes_work {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "closed", "This class takes no more hand-ins."));
        }
        let (earlier, replaced) = touch(&mut change, pupil, exercise, limits).await?;
        check_quotas(&mut change, pupil, earlier, limits).await?;
        let update = sqlx::query(
            "UPDATE work SET hand_ins = hand_ins + 1, files = $3, grade = NULL, passed = NULL, failing = NULL,
             turn = student || $4, due_at = seen_at WHERE student = $1 AND exercise = $2",
        );
        update.bind(&pupil.id).bind(exercise).bind(&files).bind(token()).execute(&mut *change).await?;
        let row = (given.id, earlier + 1, now(), hash(&files));
        let insert = sqlx::query("INSERT INTO receipts VALUES ($1, $2, $3, $4, $5, $6)")
            .bind(&pupil.id)
            .bind(exercise);
        insert.bind(&row.0).bind(row.1).bind(&row.3).bind(row.2).execute(&mut *change).await?;
        charge(&mut change, &pupil.class.id, ROW_BYTES + files.len() as i64 - replaced, limits).await?;
        change.commit().await?;
        self.due.notify_one();
        Ok(receipt(row))
    }
}

/// Notes that the student is at work. Gives how often they have handed in, and the size of the latest.
async fn touch(
    change: &mut AnyConnection,
    pupil: &Pupil,
    exercise: &str,
    limits: &ClassLimits,
) -> Result<(i64, i64), Refusal> {
    let update = sqlx::query_as(
        "UPDATE work SET seen_at = $3 WHERE student = $1 AND exercise = $2
         RETURNING hand_ins, CAST(coalesce(octet_length(files), 0) AS BIGINT)",
    );
    if let Some(known) =
        update.bind(&pupil.id).bind(exercise).bind(now()).fetch_all(&mut *change).await?.pop()
    {
        return Ok(known);
    }
    let insert = sqlx::query(
        "INSERT INTO work (student, exercise, class, started_at, seen_at) VALUES ($1, $2, $3, $4, $4)",
    );
    insert.bind(&pupil.id).bind(exercise).bind(&pupil.class.id).bind(now()).execute(&mut *change).await?;
    charge(change, &pupil.class.id, ROW_BYTES, limits).await.map(|()| (0, 0))
}

/// Each mark tells one bit about the hidden tests, so these also bound what a student can find out.
async fn check_quotas(
    change: &mut AnyConnection,
    pupil: &Pupil,
    earlier: i64,
    limits: &ClassLimits,
) -> Result<(), Refusal> {
    if earlier >= limits.hand_ins.into() {
        let message = format!("One exercise may be handed in {}.", counted(limits.hand_ins.into(), "time"));
        return Err(Refusal::new(StatusCode::FORBIDDEN, "no_more_tries", message));
    }
    let select = sqlx::query_as(
        "SELECT count(*), min(received_at) FROM receipts WHERE student = $1 AND received_at > $2",
    );
    let (recent, oldest): (i64, Option<i64>) =
        select.bind(&pupil.id).bind(now() - 60).fetch_one(change).await?;
    if recent >= limits.hand_in_rate.into() {
        let message =
            format!("One student may hand in {} in a minute.", counted(limits.hand_in_rate.into(), "time"));
        return Err(Refusal::later(oldest.map_or(60, |it| it + 60 - now()), "student_quota", message));
    }
    Ok(())
}
