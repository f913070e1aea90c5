//! What the holder of a ticket can see and do.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use sqlx::Row;

use super::Jobs;
use super::runs::{Ending, end};
use crate::database::now;
use crate::refusal::Refusal;

/// A ticket and its run, at one moment.
#[derive(Debug)]
pub struct Ticket {
    pub run: String,
    pub state: String,
    /// JSON.
    pub fault: Option<String>,
    pub reached: Option<String>,
    /// The next few messages of the run's stream, with their numbers.
    pub updates: Vec<(i64, String)>,
    /// The number of its latest message.
    pub last_update: i64,
}

/// The places of the waiting runs, which all who wait share.
#[derive(Debug, Default)]
pub struct Line {
    places: HashMap<String, u64>,
    read_at: Option<Instant>,
}

pub fn unknown() -> Refusal {
    Refusal::not_found("There is no such job. Old jobs and their results expire.")
}

impl Jobs {
    /// Reads a ticket, with the messages that follow number `after`.
    pub async fn ticket(&self, id: &str, after: i64) -> sqlx::Result<Option<Ticket>> {
        let select = sqlx::query(
            "SELECT runs.id, CASE WHEN cancelled = 1 THEN 'cancelled' ELSE state END, fault, reached, last_update, number, body
             FROM tickets JOIN runs ON runs.id = tickets.run
             LEFT JOIN updates ON updates.run = runs.id AND cancelled = 0 AND number IN
                 (SELECT number FROM updates WHERE run = runs.id AND number > $2 ORDER BY number LIMIT 8)
             WHERE tickets.id = $1 ORDER BY number",
        );
        let rows = select.bind(id).bind(after).fetch_all(&self.database.read).await?;
        let Some(first) = rows.first() else { return Ok(None) };
        let mut updates = Vec::new();
        for row in &rows {
            updates.extend(Option::zip(row.try_get(5)?, row.try_get(6)?));
        }
        Ok(Some(Ticket {
            run: first.try_get(0)?,
            state: first.try_get(1)?,
            fault: first.try_get(2)?,
            reached: first.try_get(3)?,
            last_update: first.try_get(4)?,
            updates,
        }))
    }

    /// What the command printed, in gzip, and its size without.
    pub async fn result(&self, run: &str) -> sqlx::Result<Option<(Vec<u8>, i64)>> {
        let select = sqlx::query_as("SELECT body, size FROM results WHERE run = $1");
        select.bind(run).fetch_optional(&self.database.read).await
    }

    /// A waiting run's place, from 1, as it was within the last half second.
    pub async fn place(&self, run: &str) -> sqlx::Result<u64> {
        let mut line = self.line.lock().await;
        if line.read_at.is_none_or(|it| it.elapsed() > Duration::from_millis(500)) {
            let places = self.waiting().await?.into_iter().map(|(run, _)| run).zip(1..).collect();
            *line = Line { places, read_at: Some(Instant::now()) };
        }
        Ok(line.places.get(run).copied().unwrap_or(line.places.len() as u64 + 1))
    }

    /// The waiting runs with their turns, the next first.
    pub(super) async fn waiting(&self) -> sqlx::Result<Vec<(String, i64)>> {
        let select = sqlx::query_as("SELECT id, turn FROM runs WHERE state = 'queued' ORDER BY turn");
        select.fetch_all(&self.database.read).await
    }

    /// Gives up a ticket. The run ends only if nobody else waits for it. A finished job stays as it is.
    pub async fn cancel(&self, id: &str) -> Result<(), Refusal> {
        let run = self.ticket(id, i64::MAX).await?.ok_or_else(unknown)?.run;
        let mut change = self.change().await?;
        let close =
            sqlx::query("UPDATE tickets SET cancelled = 1, ended_at = $2 WHERE id = $1 AND ended_at IS NULL");
        let was_open = close.bind(id).bind(now()).execute(&mut *change).await?.rows_affected() > 0;
        let select = sqlx::query_scalar("SELECT count(*) FROM tickets WHERE run = $1 AND ended_at IS NULL");
        let others: i64 = select.bind(&run).fetch_one(&mut *change).await?;
        let ends = was_open && others == 0;
        if ends {
            end(&mut change, &run, &Ending::Cancelled).await?;
        }
        change.commit().await?;
        if ends {
            self.ended(&run, &Ending::Cancelled);
        }
        self.bell.ring(&run).await;
        Ok(())
    }

    /// How many runs wait, and how many are running.
    pub async fn load(&self) -> sqlx::Result<(i64, i64)> {
        sqlx::query_as(
            "SELECT (SELECT count(*) FROM runs WHERE state = 'queued'), (SELECT count(*) FROM runs WHERE state = 'running')",
        )
        .fetch_one(&self.database.read)
        .await
    }
}
