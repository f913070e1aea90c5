//! Permalinks. Each has its own id and delete key, and links with equal content share it.

use std::collections::BTreeMap;
use std::io::{self, Read};

use axum::http::StatusCode;
use rulesmith_protocol::{Session, SessionError};
use serde_json::value::RawValue;
use sqlx::AnyConnection;

use crate::Limits;
use crate::api::Client;
use crate::bytes::{hash, pack, token, unpacking};
use crate::database::{Database, now};
use crate::refusal::Refusal;
use crate::settings::bytes;

const HOUR: i64 = 3600;

/// What a link's own row is taken to cost, with its indexes.
const ROW_BYTES: i64 = 512;

/// A session document in two parts, since people often share the same files with another title or result.
#[derive(Debug)]
pub struct Snapshot {
    /// The list of files, and an object of the other fields, each in gzip.
    parts: [Vec<u8>; 2],
    /// The most bytes that the whole document takes.
    pub size: usize,
}

impl Snapshot {
    /// Checks a document, and gives the hashes of its parts too. Fields that are unknown here are kept.
    pub fn of(json: &str) -> Result<(Self, [String; 2]), Refusal> {
        let refusal = |error: SessionError| {
            let code = if matches!(error, SessionError::Newer { .. }) { "newer" } else { "invalid_session" };
            Refusal::invalid(code, format!("The session cannot be stored: {error}."))
        };
        let session = Session::from_json(json).map_err(refusal)?;
        let parts = serde_json::from_str(json).and_then(|mut rest: BTreeMap<String, &RawValue>| {
            rest.remove("files");
            Ok([serde_json::to_vec(&session.files)?, serde_json::to_vec(&rest)?])
        });
        let parts = parts.map_err(|error| refusal(SessionError::Damaged { cause: error.to_string() }))?;
        let size = parts[0].len() + parts[1].len() + r#""files":,"#.len();
        Ok((Self { parts: parts.each_ref().map(|part| pack(part)), size }, parts.map(hash)))
    }

    pub fn document(&self) -> io::Result<Vec<u8>> {
        let mut json = Vec::with_capacity(self.size);
        unpacking(&self.parts[1]).read_to_end(&mut json)?;
        json.pop();
        json.extend(br#","files":"#);
        unpacking(&self.parts[0]).read_to_end(&mut json)?;
        json.push(b'}');
        Ok(json)
    }
}

#[derive(Clone, Debug)]
pub struct Links(pub Database);

impl Links {
    /// Gives the id and the delete key, once the link is safely stored.
    pub async fn create(
        &self,
        (snapshot, hashes): (Snapshot, [String; 2]),
        client: &Client,
        limits: &Limits,
    ) -> Result<(String, String), Refusal> {
        let mut change = self.0.write.begin().await?;
        let mut stored = add_to_stored(&mut change, ROW_BYTES).await?;
        let mut added = 0;
        for (part, hash) in snapshot.parts.into_iter().zip(&hashes) {
            let size = part.len() as i64;
            let insert = sqlx::query("INSERT INTO contents VALUES ($1, $2) ON CONFLICT DO NOTHING");
            added += size * insert.bind(hash).bind(part).execute(&mut *change).await?.rows_affected() as i64;
        }
        if added > 0 {
            stored = add_to_stored(&mut change, added).await?;
        }
        if stored > bytes(limits.link_storage) {
            let message = format!("This server's {} MB for links are full.", limits.link_storage);
            return Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, "storage_full", message));
        }
        charge(&mut change, client, added, limits).await?;
        let (id, key) = (token(), token());
        sqlx::query("INSERT INTO links VALUES ($1, $2, $3, $4, $5, $6)")
            .bind(&id)
            .bind(&hashes[0])
            .bind(&hashes[1])
            .bind(snapshot.size as i64)
            .bind(hash(&key))
            .bind(now())
            .execute(&mut *change)
            .await?;
        change.commit().await?;
        Ok((id, key))
    }

    pub async fn open(&self, id: &str) -> Result<Snapshot, Refusal> {
        let select = sqlx::query_as(
            "SELECT files.body, rest.body, size FROM links
             LEFT JOIN contents files ON files.hash = links.files LEFT JOIN contents rest ON rest.hash = links.rest
             WHERE id = $1",
        );
        match select.bind(id).fetch_optional(&self.0.read).await?.ok_or_else(unknown)? {
            (Some(files), Some(rest), size) => {
                Ok(Snapshot { parts: [files, rest], size: i64::max(size, 0) as usize })
            }
            _ => Err(Refusal::new(StatusCode::GONE, "deleted", "This link was deleted by its author.")),
        }
    }

    /// Deleting a link twice is no error.
    pub async fn delete(&self, id: &str, key: &str) -> Result<(), Refusal> {
        let select = sqlx::query_as("SELECT key_hash, files, rest FROM links WHERE id = $1").bind(id);
        let (key_hash, files, rest): (String, Option<String>, Option<String>) =
            select.fetch_optional(&self.0.read).await?.ok_or_else(unknown)?;
        if key_hash != hash(key) {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "wrong_key",
                "That is not this link's delete key.",
            ));
        }
        let mut change = self.0.write.begin().await?;
        add_to_stored(&mut change, 0).await?;
        let empty = sqlx::query("UPDATE links SET files = NULL, rest = NULL, size = 0 WHERE id = $1");
        empty.bind(id).execute(&mut *change).await?;
        for hash in [files, rest].into_iter().flatten() {
            let delete = sqlx::query_scalar::<_, i64>(
                "DELETE FROM contents WHERE hash = $1 AND NOT EXISTS (SELECT 1 FROM links WHERE files = $1)
                 AND NOT EXISTS (SELECT 1 FROM links WHERE rest = $1) RETURNING length(body)",
            );
            let freed: i64 = delete.bind(hash).fetch_all(&mut *change).await?.iter().sum();
            add_to_stored(&mut change, -freed).await?;
        }
        Ok(change.commit().await?)
    }

    pub async fn stored_bytes(&self) -> sqlx::Result<i64> {
        sqlx::query_scalar("SELECT bytes FROM stored").fetch_one(&self.0.read).await
    }

    /// Forgets who shared, once no quota needs to know.
    pub async fn forget_sharers(&self) -> sqlx::Result<()> {
        let delete = sqlx::query("DELETE FROM shares WHERE created_at <= $1").bind(now() - HOUR);
        delete.execute(&self.0.write).await.map(drop)
    }
}

pub fn unknown() -> Refusal {
    Refusal::not_found("There is no such link on this server.")
}

/// Gives the new total. As a transaction's first statement, it waits for all other changes to end.
pub async fn add_to_stored(change: &mut AnyConnection, bytes: i64) -> sqlx::Result<i64> {
    let update =
        sqlx::query_scalar::<_, i64>("UPDATE stored SET bytes = bytes + $1 RETURNING bytes").bind(bytes);
    Ok(update.fetch_all(change).await?.into_iter().sum())
}

/// Counts a link against the hourly quotas of its seat and its address.
async fn charge(
    change: &mut AnyConnection,
    client: &Client,
    added: i64,
    limits: &Limits,
) -> Result<(), Refusal> {
    for (payer, name) in client.payers() {
        let (most_links, most_upload) = payer
            .pick((limits.seat_links, limits.seat_upload), (limits.address_links, limits.address_upload));
        let select = sqlx::query_as(sqlx::AssertSqlSafe(format!(
            "SELECT count(*), CAST(coalesce(sum(bytes), 0) AS BIGINT), min(created_at) FROM shares
             WHERE {payer} = $1 AND created_at > $2"
        )));
        let (links, uploaded, oldest): (i64, i64, Option<i64>) =
            select.bind(name).bind(now() - HOUR).fetch_one(&mut *change).await?;
        let limit = match () {
            () if links >= most_links.into() => rulesmith_protocol::counted(most_links.into(), "link"),
            () if uploaded + added > bytes(most_upload) => format!("{most_upload} MB"),
            () => continue,
        };
        let message = format!("One {} may share {limit} in an hour.", payer.noun());
        return Err(Refusal::later(oldest.map_or(HOUR, |it| it + HOUR - now()), payer.code(), message));
    }
    let insert = sqlx::query("INSERT INTO shares VALUES ($1, $2, $3, $4)");
    insert.bind(&client.seat).bind(&client.address).bind(added).bind(now()).execute(change).await?;
    Ok(())
}
