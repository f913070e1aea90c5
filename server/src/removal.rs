//! The host's way to delete a link whose author cannot, or will not.

use crate::database::{Database, Part};
use crate::links::Links;
use crate::{Error, Location};

/// `link` is an id, or an address that ends in one.
pub fn delete_link(location: &Location, link: &str) -> Result<(), Error> {
    tokio::runtime::Runtime::new().map_err(Error::System)?.block_on(async {
        Part::Links.inspect(location).await?.ok_or_else(|| location.failure("it holds no store"))?;
        let links = Links(Database::open(location, Part::Links).await?);
        let deleted = links.delete(link.trim_end_matches('/').rsplit('/').next().unwrap_or(link), None).await;
        links.0.close().await;
        deleted.map_err(|refusal| Error::Refused(refusal.to_string()))
    })
}
