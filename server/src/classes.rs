//! Classes: who may do what, and what they take of the storage.
//!
//! Every method that reads or changes a class takes a [`Teacher`] or a [`Pupil`], which only a key can give.

mod codes;
mod marker;
mod marks;
mod overview;
mod studying;
mod teaching;

use axum::http::StatusCode;
use rulesmith_protocol::classes::Class;
use rulesmith_protocol::exercise::Exercise;
use serde::de::DeserializeOwned;
use sqlx::{Any, AnyConnection, AssertSqlSafe, Transaction};
use tokio::sync::Notify;

use crate::bytes::hash;
use crate::database::Database;
use crate::refusal::Refusal;
use crate::settings::{ClassLimits, bytes};
pub use codes::{Guard, qr_code};
pub use marker::mark;

/// What a student, a receipt or a piece of work is taken to cost, apart from the text that was handed in.
const ROW_BYTES: i64 = 1024;

#[derive(Debug)]
pub struct Classes {
    pub database: Database,
    pub guard: Guard,
    /// Wakes the marker.
    due: Notify,
}

/// Proof of a class's teacher key.
#[derive(Debug)]
pub struct Teacher {
    class: Class,
}

/// Proof of a student's key.
#[derive(Debug)]
pub struct Pupil {
    class: Class,
    id: String,
    name: String,
}

fn unknown() -> Refusal {
    Refusal::not_found("There is no such class. Its teacher may have deleted it.")
}

fn no_exercise() -> Refusal {
    Refusal::new(
        StatusCode::NOT_FOUND,
        "no_exercise",
        "The class has no such exercise. Its teacher may have removed it.",
    )
}

fn wrong_key(whose: &str) -> Refusal {
    Refusal::new(StatusCode::FORBIDDEN, "wrong_key", format!("That is not the key of {whose} of this class."))
}

/// The name under which a class's jobs take turns with those of network addresses.
pub fn job_address(class: &str) -> String {
    format!("class {class}")
}

impl Classes {
    pub fn new(database: Database) -> Self {
        Self { database, guard: Guard::default(), due: Notify::new() }
    }

    /// A class by its `id` or its `code`, with the hash of its teacher's key. `home` is the workbench's address.
    async fn find(&self, column: &str, value: &str, home: &str) -> sqlx::Result<Option<(Class, String)>> {
        let select =
            format!("SELECT id, code, title, is_open, takes_work, key_hash FROM classes WHERE {column} = $1");
        let row: Option<(String, String, String, i64, i64, String)> =
            sqlx::query_as(AssertSqlSafe(select)).bind(value).fetch_optional(&self.database.read).await?;
        Ok(row.map(|(id, code, title, is_open, takes_work, key_hash)| {
            let url = format!("{home}join/{code}");
            (Class { id, code, title, is_open: is_open == 1, takes_work: takes_work == 1, url }, key_hash)
        }))
    }

    pub async fn teacher(&self, id: &str, key: &str, home: &str) -> Result<Teacher, Refusal> {
        let (class, key_hash) = self.find("id", id, home).await?.ok_or_else(unknown)?;
        if key_hash == hash(key) { Ok(Teacher { class }) } else { Err(wrong_key("the teacher")) }
    }

    pub async fn pupil(&self, id: &str, key: &str, home: &str) -> Result<Pupil, Refusal> {
        let (class, _) = self.find("id", id, home).await?.ok_or_else(unknown)?;
        let select = sqlx::query_as("SELECT id, name FROM students WHERE class = $1 AND key_hash = $2");
        let student = select.bind(id).bind(hash(key)).fetch_optional(&self.database.read).await?;
        student.map(|(id, name)| Pupil { class, id, name }).ok_or_else(|| wrong_key("a student"))
    }

    /// Begins a transaction that no other change to the class overlaps, in any process.
    async fn change(&self, class: &str) -> Result<Transaction<'static, Any>, Refusal> {
        let mut change = self.database.write.begin().await?;
        let lock = sqlx::query("UPDATE classes SET bytes = bytes WHERE id = $1").bind(class);
        if lock.execute(&mut *change).await?.rows_affected() == 0 { Err(unknown()) } else { Ok(change) }
    }

    async fn exercise(&self, class: &str, id: &str) -> Result<(Exercise, u64), Refusal> {
        let select = sqlx::query_as("SELECT body, revision FROM exercises WHERE class = $1 AND id = $2");
        let (body, revision): (String, i64) =
            select.bind(class).bind(id).fetch_optional(&self.database.read).await?.ok_or_else(no_exercise)?;
        Ok((stored(&body)?, revision as u64))
    }

    /// In order, each with its revision.
    async fn exercises(&self, class: &str) -> Result<Vec<(Exercise, u64)>, Refusal> {
        let select = sqlx::query_as("SELECT body, revision FROM exercises WHERE class = $1 ORDER BY place");
        let rows: Vec<(String, i64)> = select.bind(class).fetch_all(&self.database.read).await?;
        rows.into_iter().map(|(body, revision)| Ok((stored(&body)?, revision as u64))).collect()
    }
}

impl Teacher {
    pub fn class(&self) -> &Class {
        &self.class
    }
}

impl Pupil {
    pub fn class(&self) -> &Class {
        &self.class
    }
}

/// Adds to what a class takes, which may be less than nothing.
async fn charge(
    change: &mut AnyConnection,
    class: &str,
    more: i64,
    limits: &ClassLimits,
) -> Result<(), Refusal> {
    sqlx::query("UPDATE classes SET bytes = bytes + $2 WHERE id = $1")
        .bind(class)
        .bind(more)
        .execute(&mut *change)
        .await?;
    let select = "SELECT bytes, (SELECT CAST(sum(bytes) AS BIGINT) FROM classes) FROM classes WHERE id = $1";
    let (own, all): (i64, i64) = sqlx::query_as(select).bind(class).fetch_one(change).await?;
    let message = match () {
        () if more <= 0 => return Ok(()),
        () if own > bytes(limits.class_size) => {
            format!("One class may take {} MB on this server.", limits.class_size)
        }
        () if all > bytes(limits.class_storage) => {
            format!("This server's {} MB for classes are full.", limits.class_storage)
        }
        () => return Ok(()),
    };
    Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, "storage_full", message))
}

/// A name or a title on one line, without the marks that would turn the text around it.
fn one_line(text: &str, what: &str, most: usize) -> Result<String, Refusal> {
    let is_unseen =
        |it: char| matches!(it, '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    let seen = text.replace(|it: char| is_unseen(it) || it.is_control() && !it.is_whitespace(), "");
    let line = Vec::from_iter(seen.split_whitespace()).join(" ");
    match line.chars().count() {
        length if (1..=most).contains(&length) => Ok(line),
        _ => Err(Refusal::invalid("invalid_name", format!("Give {what} of 1 to {most} characters."))),
    }
}

/// Reads JSON that this server wrote.
fn stored<T: DeserializeOwned>(json: &str) -> Result<T, Refusal> {
    // The parser's message could quote a hidden test into the log.
    Ok(serde_json::from_str(json).map_err(|_| std::io::Error::other("a class's JSON cannot be read"))?)
}
