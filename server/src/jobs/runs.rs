//! The life of a run. Each step checks the lease, so a worker that has lost a run can change nothing.

use rulesmith_protocol::{Fault, JobUpdate, LimitReached};
use sqlx::AnyConnection;

use super::{Allowance, Jobs, json};
use crate::database::now;

/// A job that takes its worker down this many times is not started again.
const MOST_STARTS: i64 = 3;

/// What a run's rows are taken to cost, apart from its request and its output.
const ROW_BYTES: i64 = 1024;

/// The right to run a run.
#[derive(Debug)]
pub struct Lease {
    pub run: String,
    pub token: String,
}

#[derive(Debug)]
pub struct Start {
    /// In gzip.
    pub request: Vec<u8>,
    pub allowance: Allowance,
    /// The number of the stream's latest message.
    pub last_update: i64,
}

#[derive(Debug)]
pub enum Ending {
    /// `result` is in gzip, and `outcome` is the last message of the stream.
    Done {
        result: Vec<u8>,
        size: usize,
        outcome: String,
        reached: Option<LimitReached>,
    },
    Failed(Fault),
    Cancelled,
}

impl Ending {
    fn state(&self) -> &'static str {
        match self {
            Self::Done { .. } => "done",
            Self::Failed(_) => "failed",
            Self::Cancelled => "cancelled",
        }
    }
}

/// Why a run goes back into the queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Return {
    /// Its worker is being stopped. That start is not held against it.
    Shutdown,
    /// Its worker or its process was killed.
    Lost,
}

impl Jobs {
    /// `None` unless the run was waiting.
    pub(super) async fn start(&self, lease: &Lease) -> sqlx::Result<Option<Start>> {
        let mut change = self.database.write.begin().await?;
        let claim = sqlx::query_as(
            "UPDATE runs SET state = 'running', lease = $2, starts = starts + 1, last_update = last_update + 1
             WHERE id = $1 AND state = 'queued' RETURNING starts, last_update, allowance",
        );
        let claimed: Option<(i64, i64, String)> =
            claim.bind(&lease.run).bind(&lease.token).fetch_all(&mut *change).await?.pop();
        let Some((start, last_update, allowance)) = claimed else { return Ok(None) };
        let allowance =
            serde_json::from_str(&allowance).map_err(|error| sqlx::Error::Decode(error.into()))?;
        sqlx::query("DELETE FROM updates WHERE run = $1").bind(&lease.run).execute(&mut *change).await?;
        let started = json(&JobUpdate::Started { start: start as u64 });
        append(&mut change, lease, &[(last_update, started)]).await?;
        let select = sqlx::query_scalar("SELECT body FROM requests WHERE run = $1").bind(&lease.run);
        let request = select.fetch_one(&mut *change).await?;
        change.commit().await?;
        tracing::info!(run = lease.run, start, "a run started");
        self.metrics.started();
        self.bell.ring(&lease.run).await;
        Ok(Some(Start { request, allowance, last_update }))
    }

    /// Shows that the worker lives, and adds to the stream. Gives `false` if the run was cancelled or given away.
    pub(super) async fn beat(&self, lease: &Lease, updates: &[(i64, String)]) -> sqlx::Result<bool> {
        let mut change = self.database.write.begin().await?;
        let is_held = append(&mut change, lease, updates).await?;
        change.commit().await?;
        if !updates.is_empty() {
            self.bell.ring(&lease.run).await;
        }
        Ok(is_held)
    }

    pub(super) async fn finish(
        &self,
        lease: &Lease,
        updates: &[(i64, String)],
        ending: &Ending,
    ) -> sqlx::Result<()> {
        let mut change = self.change().await?;
        if append(&mut change, lease, updates).await? {
            end(&mut change, &lease.run, ending).await?;
            change.commit().await?;
            self.ended(&lease.run, ending);
            self.bell.ring(&lease.run).await;
        }
        Ok(())
    }

    pub(super) async fn give_back(&self, lease: &Lease, why: Return) -> sqlx::Result<()> {
        let mut change = self.change().await?;
        let release = sqlx::query_as(
            "UPDATE runs SET state = 'queued', lease = NULL, starts = starts - $3
             WHERE id = $1 AND lease = $2 RETURNING starts, turn",
        );
        let release = release.bind(&lease.run).bind(&lease.token).bind(i64::from(why == Return::Shutdown));
        let Some((starts, turn)): Option<(i64, i64)> = release.fetch_all(&mut *change).await?.pop() else {
            return Ok(());
        };
        if starts >= MOST_STARTS {
            let message = format!(
                "The job was started {starts} times, and each time its worker was lost. It may need more memory than the machine has."
            );
            let ending = Ending::Failed(Fault::new("worker_lost", message));
            end(&mut change, &lease.run, &ending).await?;
            change.commit().await?;
            self.ended(&lease.run, &ending);
        } else {
            change.commit().await?;
            tracing::warn!(run = lease.run, ?why, "a run went back into the queue");
            self.enqueue(&lease.run, turn).await;
        }
        self.bell.ring(&lease.run).await;
        Ok(())
    }

    pub(super) fn ended(&self, run: &str, ending: &Ending) {
        let fault = if let Ending::Failed(fault) = ending { Some(&fault.code[..]) } else { None };
        tracing::info!(run, state = ending.state(), fault, "a run ended");
        self.metrics.ended(ending.state());
    }
}

/// Gives `false` if the lease has been lost. It may be repeated, for a commit whose answer did not come.
async fn append(change: &mut AnyConnection, lease: &Lease, updates: &[(i64, String)]) -> sqlx::Result<bool> {
    let beat = sqlx::query(
        "UPDATE runs SET beats = beats + 1, last_update = coalesce($3, last_update) WHERE id = $1 AND lease = $2",
    );
    let beat = beat.bind(&lease.run).bind(&lease.token).bind(updates.last().map(|(number, _)| *number));
    if beat.execute(&mut *change).await?.rows_affected() == 0 {
        return Ok(false);
    }
    for (number, body) in updates {
        let insert = sqlx::query("INSERT INTO updates VALUES ($1, $2, $3) ON CONFLICT DO NOTHING");
        insert.bind(&lease.run).bind(number).bind(body).execute(&mut *change).await?;
    }
    Ok(true)
}

/// Only a run that reached no limit would end alike again, so only that goes on being shared.
pub async fn end(change: &mut AnyConnection, run: &str, ending: &Ending) -> sqlx::Result<()> {
    let (fault, reached, result) = match ending {
        Ending::Done { result, size, reached, .. } => {
            (None, reached.as_ref().map(json), Some((result, *size as i64)))
        }
        Ending::Failed(fault) => (Some(json(fault)), None, None),
        Ending::Cancelled => (None, None, None),
    };
    if let Ending::Done { outcome, .. } = ending {
        sqlx::query("UPDATE runs SET last_update = last_update + 1 WHERE id = $1")
            .bind(run)
            .execute(&mut *change)
            .await?;
        let insert = sqlx::query("INSERT INTO updates SELECT id, last_update, $2 FROM runs WHERE id = $1");
        insert.bind(run).bind(outcome).execute(&mut *change).await?;
    }
    let is_repeatable = result.is_some() && reached.is_none();
    sqlx::query(
        "UPDATE runs SET state = $2, lease = NULL, fault = $3, reached = $4, used_at = $5,
             request_hash = CASE WHEN $6 = 1 THEN request_hash END,
             bytes = $7 + (SELECT coalesce(sum(octet_length(body)), 0) FROM updates WHERE run = $1)
         WHERE id = $1",
    )
    .bind(run)
    .bind(ending.state())
    .bind(fault)
    .bind(reached)
    .bind(now())
    .bind(i64::from(is_repeatable))
    .bind(ROW_BYTES + result.map_or(0, |(body, _)| body.len() as i64))
    .execute(&mut *change)
    .await?;
    if let Some((body, size)) = result {
        let insert = sqlx::query("INSERT INTO results VALUES ($1, $2, $3)");
        insert.bind(run).bind(body).bind(size).execute(&mut *change).await?;
    }
    sqlx::query("DELETE FROM requests WHERE run = $1").bind(run).execute(&mut *change).await?;
    let close = sqlx::query("UPDATE tickets SET ended_at = $2 WHERE run = $1 AND ended_at IS NULL");
    close.bind(run).bind(now()).execute(change).await.map(drop)
}
