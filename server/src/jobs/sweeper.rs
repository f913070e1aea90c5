//! Mends what crashes leave behind, and clears out what is old.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Jobs;
use super::runs::{Lease, Return};
use crate::Limits;
use crate::database::now;
use crate::settings::bytes;

/// For each lease, its count of beats and when this process first saw that count. No two clocks are compared.
type Pulses = HashMap<String, (i64, Instant)>;

/// Every process does this, for ever.
pub async fn sweep(jobs: Arc<Jobs>, lease: Duration) {
    let (mut pulses, period) = (Pulses::new(), lease / 5);
    loop {
        let began = Instant::now();
        let swept = async { recover(&jobs, &mut pulses, lease).await.and(dispatch(&jobs).await) }.await;
        if let Err(error) = &swept {
            tracing::warn!(%error, "the jobs could not be swept");
        }
        // While the database is away no worker can beat, so that time is not held against them.
        if swept.is_err() || began.elapsed() > lease / 2 {
            pulses.clear();
        }
        tokio::time::sleep(period).await;
    }
}

/// Takes runs from workers that have fallen silent.
async fn recover(jobs: &Jobs, pulses: &mut Pulses, lease: Duration) -> sqlx::Result<()> {
    let asked = Instant::now();
    let select = sqlx::query_as("SELECT id, lease, beats FROM runs WHERE state = 'running'");
    let running: Vec<(String, String, i64)> = select.fetch_all(&jobs.database.read).await?;
    let earlier = std::mem::take(pulses);
    for (run, token, beats) in running {
        let since = earlier.get(&token).filter(|it| it.0 == beats).map_or_else(Instant::now, |it| it.1);
        if asked.saturating_duration_since(since) >= lease {
            jobs.give_back(&Lease { run, token }, Return::Lost).await?;
        } else {
            pulses.insert(token, (beats, since));
        }
    }
    Ok(())
}

/// Queues the waiting runs that the queue does not have.
async fn dispatch(jobs: &Jobs) -> sqlx::Result<()> {
    let waiting = jobs.waiting().await?;
    let pending = jobs.queue.pending().await?;
    for (run, turn) in waiting.iter().filter(|(run, _)| !pending.contains(run)) {
        jobs.enqueue(run, *turn).await;
    }
    jobs.queue.tidy().await
}

/// Deletes the results that are too old, and then the least lately used until the rest fit.
pub async fn expire(jobs: &Jobs, limits: &Limits) -> sqlx::Result<()> {
    let oldest = now() - limits.keep_results.as_secs() as i64;
    let delete = sqlx::query("DELETE FROM tickets WHERE ended_at < $1").bind(oldest);
    delete.execute(&jobs.database.write).await?;
    let select = sqlx::query_scalar("SELECT CAST(coalesce(sum(bytes), 0) AS BIGINT) FROM runs");
    let stored: i64 = select.fetch_one(&jobs.database.read).await?;
    let mut excess = stored - bytes(limits.job_storage);
    loop {
        // A few at a time, so that admissions get their turns in between.
        let mut change = jobs.change().await?;
        let select = sqlx::query_as(
            "SELECT id, used_at, bytes FROM runs WHERE used_at IS NOT NULL ORDER BY used_at LIMIT 50",
        );
        let ended: Vec<(String, i64, i64)> = select.fetch_all(&mut *change).await?;
        let mut deleted = 0;
        for (run, used_at, bytes) in ended {
            if used_at < oldest || excess > 0 {
                sqlx::query("DELETE FROM runs WHERE id = $1").bind(run).execute(&mut *change).await?;
                (excess, deleted) = (excess - bytes, deleted + 1);
            }
        }
        change.commit().await?;
        if deleted == 0 {
            return Ok(());
        }
    }
}
