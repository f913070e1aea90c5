//! The life of the server: listening, and stopping when told to.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;
use std::{fmt, io};

use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::sync::oneshot;

use crate::{Site, routes};

/// How long requests under way may take to finish. A stalled client must not keep the server alive.
const GRACE: Duration = Duration::from_secs(5);

/// Why the server could not start.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The binary was built without the workbench.
    NotEmbedded,
    /// The folder has no `index.html`.
    NotASite(PathBuf),
    /// The address is busy, forbidden or not this machine's.
    Listen { host: String, port: u16, cause: io::Error },
    /// The system would not give threads or signals.
    System(io::Error),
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
        }
    }
}

impl std::error::Error for Error {}

/// Serves a site until SIGINT or SIGTERM. `ready` is given the address once it accepts connections.
pub fn serve(site: Site, host: &str, port: u16, ready: impl FnOnce(SocketAddr)) -> Result<(), Error> {
    let runtime = tokio::runtime::Runtime::new().map_err(Error::System)?;
    runtime.block_on(async {
        let bare_host = host.trim_matches(['[', ']']);
        let listener = TcpListener::bind((bare_host, port)).await;
        let listener = listener.map_err(|cause| Error::Listen { host: host.into(), port, cause })?;
        run(site, listener, ready).await.map_err(Error::System)
    })
}

async fn run(site: Site, listener: TcpListener, ready: impl FnOnce(SocketAddr)) -> io::Result<()> {
    let stop = stop_signal()?;
    ready(listener.local_addr()?);
    // Without this, a body written after its headers waits for the client's delayed acknowledgement.
    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    let (begin_closing, closing) = oneshot::channel();
    let server =
        axum::serve(listener, routes::router(site)).with_graceful_shutdown(async { _ = closing.await });
    let overdue = async {
        stop.await;
        _ = begin_closing.send(());
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        result = server.into_future() => result,
        () = overdue => Ok(()),
    }
}

/// Takes over the signals at once, not at the first poll, so that one sent just after `ready` is not fatal.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
