//! The server's own jobs. They share no run with any other, and their ids are of a shape that the API never looks up.

use super::admission::add_run;
use super::{Jobs, Order};
use crate::database::now;

/// What an errand's ticket has for a seat. A real one is a hash.
const SEAT: &str = "server";

#[derive(Debug)]
pub struct Errand {
    pub id: String,
    pub run: String,
    pub has_ended: bool,
    /// JSON.
    pub fault: Option<String>,
}

impl Jobs {
    /// Does nothing if there is one of that id. The caller bounds how many it has, since no quota does.
    pub async fn begin_errand(&self, id: &str, order: Order, address: &str) -> sqlx::Result<()> {
        debug_assert!(!crate::bytes::is_token(id));
        let mut change = self.change().await?;
        let select = sqlx::query("SELECT run FROM tickets WHERE id = $1").bind(id);
        if select.fetch_optional(&mut *change).await?.is_some() {
            return Ok(());
        }
        let (run, turn) = add_run(&mut change, order.unshared(), address, 0).await?;
        let insert = sqlx::query(
            "INSERT INTO tickets (id, run, seat, address, created_at) VALUES ($1, $2, $3, $4, $5)",
        );
        insert.bind(id).bind(&run).bind(SEAT).bind(address).bind(now()).execute(&mut *change).await?;
        change.commit().await?;
        self.metrics.submitted(false);
        self.enqueue(&run, turn).await;
        Ok(())
    }

    pub async fn errands(&self) -> sqlx::Result<Vec<Errand>> {
        let select = sqlx::query_as(
            "SELECT tickets.id, run, ended_at, fault FROM tickets JOIN runs ON runs.id = run WHERE seat = $1",
        );
        let rows: Vec<(String, String, Option<i64>, Option<String>)> =
            select.bind(SEAT).fetch_all(&self.database.read).await?;
        Ok(rows
            .into_iter()
            .map(|(id, run, ended_at, fault)| Errand { id, run, has_ended: ended_at.is_some(), fault })
            .collect())
    }

    /// Deletes a run with all that it holds. If it is running, its worker kills it at the next beat.
    pub async fn forget(&self, run: &str) -> sqlx::Result<()> {
        let mut change = self.change().await?;
        sqlx::query("DELETE FROM runs WHERE id = $1").bind(run).execute(&mut *change).await?;
        change.commit().await
    }
}
