//! Why a command could not do its work.

use std::path::PathBuf;
use std::{fmt, io};

use crate::Location;

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The binary was built without the workbench.
    NotEmbedded,
    /// The folder has no `index.html`.
    NotASite(PathBuf),
    /// The address is busy, forbidden or not this machine's.
    Listen {
        host: String,
        port: u16,
        cause: io::Error,
    },
    /// The system would not give threads or signals.
    System(io::Error),
    Store {
        location: Location,
        cause: String,
    },
    /// A newer release has written to the store.
    Newer(Location),
    Export {
        folder: PathBuf,
        cause: io::Error,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotEmbedded => {
                f.write_str("this build has no workbench inside; name a built one with `--site`")
            }
            Self::NotASite(path) => {
                write!(f, "`{}` is not a built workbench: it has no index.html", path.display())
            }
            Self::Listen { host, port, cause } if cause.kind() == io::ErrorKind::AddrInUse => write!(
                f,
                "port {port} of {host} is already in use; choose another with `--port`, or any free one with `--port 0`"
            ),
            Self::Listen { host, port, cause } => {
                write!(f, "cannot listen on port {port} of `{host}`: {cause}")
            }
            Self::System(cause) => write!(f, "cannot start the server: {cause}"),
            Self::Store { location, cause } => write!(f, "cannot use {location}: {cause}"),
            Self::Newer(location) => {
                write!(
                    f,
                    "{location} was written by a newer Rulesmith, and is left as it is; use that release"
                )
            }
            Self::Export { folder, cause } => {
                write!(f, "cannot write the site to `{}`: {cause}", folder.display())
            }
        }
    }
}

impl std::error::Error for Error {}
