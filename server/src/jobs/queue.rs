//! The queue, which is `apalis`. A task is the id of a run.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use apalis::prelude::*;
use apalis_postgres::PostgresStorage;
use apalis_sqlite::SqliteStorage;
use futures_util::{StreamExt, stream};
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, PgPool, SqlitePool};

use super::worker::{Crew, take};
use super::{Bell, Jobs, json};
use crate::bytes::token;
use crate::database::{PATIENCE, now};
use crate::{Error, Location};

const NAME: &str = "rulesmith";

/// How often an idle worker looks for work, in case it missed the bell.
const POLL: Duration = Duration::from_millis(200);

#[derive(Debug)]
pub enum Queue {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

impl Queue {
    pub async fn open(location: &Location) -> Result<Self, Error> {
        let migrated = match location {
            // `SqliteStorage::setup` would turn `synchronous` off, and a power cut could then damage the file.
            Location::Folder(folder) => {
                let options = SqliteConnectOptions::new()
                    .filename(folder.join("queue.sqlite"))
                    .create_if_missing(true)
                    .journal_mode(SqliteJournalMode::Wal)
                    .synchronous(SqliteSynchronous::Normal)
                    .disable_statement_logging();
                let pool = SqlitePoolOptions::new().max_connections(1).connect_lazy_with(options);
                SqliteStorage::migrations().run(&pool).await.map(|()| Self::Sqlite(pool))
            }
            Location::Postgres(url) => {
                let options: PgConnectOptions = url.parse().map_err(|cause| location.failure(cause))?;
                let pool = PgPoolOptions::new().max_connections(4).acquire_timeout(PATIENCE);
                let pool = pool.connect_lazy_with(options.disable_statement_logging());
                PostgresStorage::migrations().run(&pool).await.map(|()| Self::Postgres(pool))
            }
        };
        migrated.map_err(|error| location.migration_failure(error))
    }

    pub fn postgres(&self) -> Option<&PgPool> {
        if let Self::Postgres(pool) = self { Some(pool) } else { None }
    }

    /// Tasks are handed out in the order of their times, so the turn is given as a time long past.
    async fn push(&self, run: &str, turn: i64) -> Result<(), BoxDynError> {
        let task = TaskBuilder::new(json(&run).into_bytes()).run_at_timestamp(turn as u64).build();
        match self {
            Self::Sqlite(pool) => {
                apalis_sqlite::queries::push_tasks(&mut *pool.acquire().await?, NAME, &[task]).await?
            }
            Self::Postgres(pool) => {
                apalis_postgres::queries::push_tasks(&mut *pool.acquire().await?, NAME, vec![task]).await?
            }
        }
        Ok(())
    }

    /// The runs that no worker has been handed yet.
    pub async fn pending(&self) -> sqlx::Result<HashSet<String>> {
        let tasks: Vec<Vec<u8>> = match self {
            Self::Sqlite(pool) => {
                sqlx::query_scalar("SELECT job FROM Jobs WHERE status = 'Pending'").fetch_all(pool).await?
            }
            Self::Postgres(pool) => {
                let select = sqlx::query_scalar(
                    "SELECT job FROM apalis.jobs WHERE status = 'Pending' AND job_type = $1",
                );
                select.bind(NAME).fetch_all(pool).await?
            }
        };
        Ok(tasks.iter().filter_map(|task| serde_json::from_slice(task).ok()).collect())
    }

    /// Forgets finished tasks, and workers that have been gone for a day.
    pub async fn tidy(&self) -> sqlx::Result<()> {
        let yesterday = now() - 86_400;
        match self {
            Self::Sqlite(pool) => {
                sqlx::query("DELETE FROM Jobs WHERE status IN ('Done', 'Killed')").execute(pool).await?;
                let delete = "DELETE FROM Workers WHERE last_seen < $1
                    AND NOT EXISTS (SELECT 1 FROM Jobs WHERE lock_by = Workers.id)";
                sqlx::query(delete).bind(yesterday).execute(pool).await.map(drop)
            }
            Self::Postgres(pool) => {
                let delete = "DELETE FROM apalis.jobs WHERE status IN ('Done', 'Killed') AND job_type = $1";
                sqlx::query(delete).bind(NAME).execute(pool).await?;
                let delete =
                    "DELETE FROM apalis.workers WHERE worker_type = $1 AND last_seen < to_timestamp($2)
                    AND NOT EXISTS (SELECT 1 FROM apalis.jobs WHERE lock_by = workers.id)";
                sqlx::query(delete).bind(NAME).bind(yesterday).execute(pool).await.map(drop)
            }
        }
    }

    /// Hands runs to the crew, until the first error of the database.
    pub async fn consume(&self, crew: &Arc<Crew>) -> Result<(), WorkerError> {
        let wakes = stream::unfold(crew.jobs.bell.ear(), async |mut ear| {
            ear.wait(Bell::WORK, POLL).await;
            Some(((), ear))
        });
        // The two backends have the same methods, and no trait for them.
        macro_rules! run {
            ($storage:ident, $config:ty, $pool:expr) => {{
                let config = <$config>::default().queue(NAME).batch_size(1);
                let config = config.heartbeat_interval(Duration::from_secs(10)).missed_heartbeats(6);
                let storage = $storage::<String>::new($pool).with_config(config);
                // Acknowledgements are fenced by the worker's name alone, so no name is used twice.
                let worker = WorkerBuilder::new(token()).backend(storage.poll_with_stream(wakes.boxed()));
                worker.concurrency(crew.size).data(crew.clone()).build(take).run().await
            }};
        }
        match self {
            Self::Sqlite(pool) => run!(SqliteStorage, apalis_sqlite::Config, pool),
            Self::Postgres(pool) => run!(PostgresStorage, apalis_postgres::Config, pool),
        }
    }
}

impl Jobs {
    /// If this fails, the sweeper does it later.
    pub(super) async fn enqueue(&self, run: &str, turn: i64) {
        match self.queue.push(run, turn).await {
            Ok(()) => self.bell.ring(Bell::WORK).await,
            Err(error) => tracing::warn!(run, %error, "a run could not be queued yet"),
        }
    }
}
