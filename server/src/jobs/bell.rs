//! Tells those who wait that a run has changed. A ring may be lost, so they also look now and then.

use std::sync::Arc;
use std::time::Duration;

use sqlx::PgPool;
use sqlx::postgres::PgListener;
use tokio::sync::broadcast::{self, Receiver, Sender};

const CHANNEL: &str = "rulesmith";

#[derive(Clone, Debug)]
pub struct Bell {
    here: Sender<Arc<str>>,
    /// Carries rings to the other processes.
    postgres: Option<PgPool>,
}

#[derive(Debug)]
pub struct Ear(Receiver<Arc<str>>);

impl Bell {
    /// What is rung when a run joins the queue. Other topics are the ids of runs.
    pub const WORK: &str = "work";

    pub fn new(postgres: Option<PgPool>) -> Self {
        let here = broadcast::channel(1024).0;
        if let Some(pool) = postgres.clone() {
            let here = here.clone();
            tokio::spawn(async move {
                while relay(&pool, &here).await.is_err() {
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
            });
        }
        Self { here, postgres }
    }

    pub async fn ring(&self, topic: &str) {
        match &self.postgres {
            Some(pool) => {
                _ = sqlx::query("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(topic).execute(pool).await
            }
            None => _ = self.here.send(topic.into()),
        }
    }

    /// It hears all that is rung from now on.
    pub fn ear(&self) -> Ear {
        Ear(self.here.subscribe())
    }
}

async fn relay(pool: &PgPool, here: &Sender<Arc<str>>) -> sqlx::Result<()> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.listen(CHANNEL).await?;
    loop {
        _ = here.send(listener.recv().await?.payload().into());
    }
}

impl Ear {
    /// Gives `false` if the topic was not rung in time.
    pub async fn wait(&mut self, topic: &str, patience: Duration) -> bool {
        let rung = async { while self.0.recv().await.is_ok_and(|rung| *rung != *topic) {} };
        tokio::time::timeout(patience, rung).await.is_ok()
    }
}
