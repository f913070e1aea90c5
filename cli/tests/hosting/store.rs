//! A store that lasts for one test.

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// It is in the database's URL, and must be in no message.
pub const PASSWORD: &str = "open-sesame";

/// PostgreSQL will not run as root.
const NOBODY: u32 = 65534;

pub struct Store {
    folder: TempDir,
    is_postgres: bool,
}

impl Store {
    pub fn sqlite() -> Self {
        Self { folder: TempDir::with_prefix("data ?#%é").unwrap(), is_postgres: false }
    }

    /// Starts a server that listens only on a socket in its own folder.
    pub fn postgres() -> Self {
        let store = Self { folder: TempDir::new().unwrap(), is_postgres: true };
        if rustix::process::geteuid().is_root() {
            std::os::unix::fs::chown(store.folder.path(), Some(NOBODY), None).unwrap();
        }
        store.must(
            "initdb",
            &["--username=test", "--auth=trust", "--no-sync", "--no-locale", "--encoding=UTF8"],
        );
        store.start_database();
        store
    }

    fn tool(&self, name: &str, arguments: &[&str]) -> std::io::Result<std::process::Output> {
        let mut command = Command::new(name);
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.args(arguments).current_dir(self.folder.path()).env("PGDATA", self.path()).output()
    }

    fn must(&self, name: &str, arguments: &[&str]) {
        let output = self.tool(name, arguments);
        let output = output
            .unwrap_or_else(|error| panic!("PostgreSQL's {name} must be on PATH; use ./x test: {error}"));
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
    }

    pub fn start_database(&self) {
        let options = format!("-h '' -k {} -p 5432 -c fsync=off", self.folder.path().display());
        self.must("pg_ctl", &["start", "--log=log", "-o", &options]);
    }

    /// Stops it as a crash would.
    pub fn stop_database(&self) {
        self.must("pg_ctl", &["stop", "--mode=immediate"]);
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join("data")
    }

    pub fn flags(&self) -> [OsString; 2] {
        let url = format!(
            "postgres://test:{PASSWORD}@localhost:5432/postgres?host={}",
            self.folder.path().display()
        );
        if self.is_postgres {
            ["--database".into(), url.into()]
        } else {
            ["--data".into(), self.path().into()]
        }
    }

    /// Runs a statement on the links' database, and gives the number that it returns.
    pub fn sql(&self, statement: &'static str) -> i64 {
        use sqlx::{ConnectOptions, postgres::PgConnectOptions, sqlite::SqliteConnectOptions};
        tokio::runtime::Runtime::new().unwrap().block_on(async {
            if self.is_postgres {
                let options: PgConnectOptions = self.flags()[1].to_str().unwrap().parse().unwrap();
                return sqlx::query_scalar(statement)
                    .fetch_all(&mut options.connect().await.unwrap())
                    .await
                    .unwrap()[0];
            }
            let mut connection = SqliteConnectOptions::new()
                .filename(self.path().join("links.sqlite"))
                .connect()
                .await
                .unwrap();
            let numbers = sqlx::query_scalar(statement).fetch_all(&mut connection).await.unwrap();
            sqlx::Connection::close(connection).await.map(|()| numbers[0]).unwrap()
        })
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.is_postgres {
            _ = self.tool("pg_ctl", &["stop", "--mode=immediate"]);
        }
    }
}
