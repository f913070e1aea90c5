//! Copies the links of a store that is in use, from either kind of database to either kind.

use futures_util::TryStreamExt;
use sqlx::{AnyConnection, Connection};

use crate::database::{Database, Part};
use crate::links::add_to_stored;
use crate::{Error, Location};

/// Gives the number of links copied. The copy is of one moment, and is either whole or empty.
pub fn backup(from: &Location, to: &Location) -> Result<u64, Error> {
    tokio::runtime::Runtime::new().map_err(Error::System)?.block_on(async {
        let mut source = Part::Links.inspect(from).await?.ok_or_else(|| from.failure("it holds no store"))?;
        let _turn = to.prepare()?;
        Part::Links.inspect(to).await?;
        let target = Database::open(to, Part::Links).await?;
        let begin = match from {
            Location::Folder(_) => "BEGIN",
            Location::Postgres(_) => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        };
        let mut moment = source.begin_with(begin).await.map_err(|cause| from.failure(cause))?;
        let copied = copy(&mut moment, &target).await;
        target.close().await;
        let copied = copied.map_err(|cause| to.failure(format!("the copy failed: {cause}")))?;
        copied.ok_or_else(|| to.failure("it holds links already; name a new one"))
    })
}

/// `None` if the target is not empty.
async fn copy(source: &mut AnyConnection, target: &Database) -> sqlx::Result<Option<u64>> {
    let mut change = target.write.begin().await?;
    if add_to_stored(&mut change, 0).await? > 0 {
        return Ok(None);
    }
    let stored = sqlx::query_scalar("SELECT bytes FROM stored").fetch_one(&mut *source).await?;
    add_to_stored(&mut change, stored).await?;
    // One at a time, since the driver would read many rows ahead, and each may be large.
    let hashes: Vec<String> = sqlx::query_scalar("SELECT hash FROM contents").fetch_all(&mut *source).await?;
    for hash in &hashes {
        let select = sqlx::query_scalar("SELECT body FROM contents WHERE hash = $1").bind(hash);
        let body: Vec<u8> = select.fetch_one(&mut *source).await?;
        sqlx::query("INSERT INTO contents VALUES ($1, $2)")
            .bind(hash)
            .bind(body)
            .execute(&mut *change)
            .await?;
    }
    let mut links = sqlx::query_as::<_, (String, Option<String>, Option<String>, i64, String, i64)>(
        "SELECT id, files, rest, size, key_hash, created_at FROM links",
    )
    .fetch(source);
    let mut count = 0;
    while let Some((id, files, rest, size, key_hash, created_at)) = links.try_next().await? {
        count += u64::from(files.is_some());
        let insert = sqlx::query("INSERT INTO links VALUES ($1, $2, $3, $4, $5, $6)").bind(id).bind(files);
        insert.bind(rest).bind(size).bind(key_hash).bind(created_at).execute(&mut *change).await?;
    }
    change.commit().await.map(|()| Some(count))
}
