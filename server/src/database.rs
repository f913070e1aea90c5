//! Opens the databases. SQLite and PostgreSQL are given the same statements, so they behave alike.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::{Duration, SystemTime};
use std::{fmt, fs, io};

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::postgres::PgConnectOptions;
use sqlx::{AnyConnection, AnyPool, AssertSqlSafe, ConnectOptions, Connection};

use crate::Error;

/// How long a request waits for the database before it is told to try again.
pub const PATIENCE: Duration = Duration::from_secs(10);

/// Where everything is stored. It is shown without its password.
#[derive(Clone)]
pub enum Location {
    /// SQLite files.
    Folder(PathBuf),
    Postgres(String),
}

impl Location {
    pub fn postgres(url: &str) -> Result<Self, &'static str> {
        let has_scheme = url.starts_with("postgres://") || url.starts_with("postgresql://");
        let is_valid = has_scheme && PgConnectOptions::from_str(url).is_ok();
        is_valid
            .then(|| Self::Postgres(url.to_owned()))
            .ok_or("a database is named as postgres://USER:PASSWORD@HOST:PORT/NAME, with `%` escapes")
    }

    pub(crate) fn failure(&self, cause: impl fmt::Display) -> Error {
        Error::Store { location: self.clone(), cause: cause.to_string() }
    }

    pub(crate) fn migration_failure(&self, error: MigrateError) -> Error {
        match error {
            MigrateError::VersionMissing(_) => Error::Newer(self.clone()),
            _ => self.failure(error),
        }
    }

    /// Makes the folder. Another process that opens it waits until the lock is dropped.
    pub(crate) fn prepare(&self) -> Result<Option<fs::File>, Error> {
        let Self::Folder(folder) = self else { return Ok(None) };
        let lock = || -> io::Result<_> {
            let mut builder = fs::DirBuilder::new();
            #[cfg(unix)]
            std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
            builder.recursive(true).create(folder)?;
            let lock = fs::File::create(folder.join("lock"))?;
            lock.lock().map(|()| Some(lock))
        };
        lock().map_err(|cause| self.failure(cause))
    }

    fn options(&self, part: Part, sqlite_mode: &str) -> sqlx::Result<AnyConnectOptions> {
        sqlx::any::install_default_drivers();
        let url = match self {
            Self::Postgres(url) => url.clone(),
            Self::Folder(folder) => {
                let path = std::path::absolute(part.file(folder))?;
                let escaped = path.to_string_lossy().into_owned().into_bytes().into_iter();
                let escaped: String = escaped.map(|byte| format!("%{byte:02x}")).collect();
                format!("sqlite:{escaped}?mode={sqlite_mode}")
            }
        };
        Ok(AnyConnectOptions::from_str(&url)?.disable_statement_logging())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(folder) => write!(f, "the data folder `{}`", folder.display()),
            Self::Postgres(url) => {
                let options = PgConnectOptions::from_str(url).unwrap_or_default();
                let name = options.get_database().unwrap_or(options.get_username());
                write!(f, "the database `{name}` at {}:{}", options.get_host(), options.get_port())
            }
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Links and classes must last, and jobs are written often, so in SQLite each has a file and none waits for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Links,
    Jobs,
    Classes,
}

impl Part {
    fn file(self, folder: &Path) -> PathBuf {
        folder.join(match self {
            Self::Links => "links.sqlite",
            Self::Jobs => "jobs.sqlite",
            Self::Classes => "classes.sqlite",
        })
    }

    fn migrator(self) -> Migrator {
        let (mut migrator, table) = match self {
            Self::Links => (sqlx::migrate!("migrations/links"), "link_migrations"),
            Self::Jobs => (sqlx::migrate!("migrations/jobs"), "job_migrations"),
            Self::Classes => (sqlx::migrate!("migrations/classes"), "class_migrations"),
        };
        migrator.dangerous_set_table_name(table);
        migrator
    }

    /// Connects without writing. `None` if there is no such store yet; an error if it is a newer release's.
    pub async fn inspect(self, location: &Location) -> Result<Option<AnyConnection>, Error> {
        let has_table = match location {
            Location::Folder(folder) if !self.file(folder).exists() => return Ok(None),
            Location::Folder(_) => "SELECT count(*) FROM sqlite_schema WHERE name = $1",
            Location::Postgres(_) => "SELECT count(to_regclass($1))",
        };
        let migrator = self.migrator();
        let inspection = async {
            let mut connection = AnyConnection::connect_with(&location.options(self, "ro")?).await?;
            let table = &*migrator.table_name;
            if sqlx::query_scalar::<_, i64>(has_table).bind(table).fetch_one(&mut connection).await? == 0 {
                return Ok((None, Vec::new()));
            }
            let versions = sqlx::query_scalar(AssertSqlSafe(format!("SELECT version FROM {table}")));
            let versions: Vec<i64> = versions.fetch_all(&mut connection).await?;
            Ok::<_, sqlx::Error>((Some(connection), versions))
        };
        let answer = tokio::time::timeout(PATIENCE, inspection).await;
        let answer = answer.map_err(|_| location.failure("it does not answer"))?;
        let (connection, versions) = answer.map_err(|cause| location.failure(cause))?;
        let is_known = versions.iter().all(|&version| migrator.version_exists(version));
        if is_known { Ok(connection) } else { Err(Error::Newer(location.clone())) }
    }
}

/// Readers have connections of their own, so they never queue behind writers.
#[derive(Clone, Debug)]
pub struct Database {
    pub read: AnyPool,
    pub write: AnyPool,
}

impl Database {
    /// Opens a part, and brings it up to date.
    pub async fn open(location: &Location, part: Part) -> Result<Self, Error> {
        let is_remote = matches!(location, Location::Postgres(_));
        let settings = match part {
            // A process that freezes with a lock must not hold up the others for ever.
            _ if is_remote => {
                "SET idle_in_transaction_session_timeout = '30s'; SET client_min_messages = error"
            }
            // A link or a hand-in is on the disk before it is acknowledged, and a deleted one is overwritten.
            Part::Links | Part::Classes => {
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON"
            }
            Part::Jobs => "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON",
        };
        let options = location.options(part, "rwc").map_err(|cause| location.failure(cause))?;
        let pool = |connections| {
            AnyPoolOptions::new()
                .max_connections(connections)
                .acquire_timeout(PATIENCE)
                .test_before_acquire(is_remote)
                .after_connect(move |connection, _| {
                    Box::pin(async move { sqlx::raw_sql(settings).execute(connection).await.map(drop) })
                })
                .connect_lazy_with(options.clone())
        };
        let database = Self { read: pool(4), write: pool(if is_remote { 3 } else { 1 }) };
        part.migrator().run(&database.write).await.map_err(|error| location.migration_failure(error))?;
        Ok(database)
    }

    /// Empties SQLite's log, which holds copies of what was deleted. A long reader puts this off until the next time.
    pub async fn scrub(&self) -> sqlx::Result<()> {
        let mut connection = self.write.acquire().await?;
        if connection.backend_name() == "SQLite" {
            let statements =
                "PRAGMA busy_timeout = 50; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = 5000";
            sqlx::raw_sql(statements).execute(&mut *connection).await?;
        }
        Ok(())
    }

    pub async fn close(&self) {
        self.read.close().await;
        self.write.close().await;
    }
}

/// Seconds since 1970.
pub fn now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)
}
