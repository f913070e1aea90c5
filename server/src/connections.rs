//! Accepts connections, and ends those that stall or that one address has too many of.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::http::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutWriter;
use tower::ServiceExt;

use crate::api::{Peer, Service, group};

/// How many connections each address has open.
type Counts = Arc<Mutex<HashMap<IpAddr, u32>>>;

/// One of an address's connections.
struct Counted(Counts, IpAddr);

impl Counted {
    fn new(counts: &Counts, address: IpAddr, most: u32) -> Option<Self> {
        let mut all = counts.lock().unwrap_or_else(PoisonError::into_inner);
        let count = all.entry(address).or_default();
        (*count < most).then(|| {
            *count += 1;
            Self(counts.clone(), address)
        })
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count) = all.remove(&self.1).filter(|&count| count > 1) {
            all.insert(self.1, count - 1);
        }
    }
}

/// Serves until the service is stopping, and then until the requests under way are answered.
pub async fn accept(listener: TcpListener, router: Router, service: &Service) {
    let (limits, counts, open) = (&service.limits, Counts::default(), GracefulShutdown::new());
    let places = Arc::new(Semaphore::new(limits.connections as usize));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(limits.client_timeout).max_buf_size(64 << 10);
    let next = async || (places.clone().acquire_owned().await, listener.accept().await);
    while let Some((place, accepted)) = service.stopping.run_until_cancelled(next()).await {
        let (stream, peer) = match accepted {
            Ok((stream, peer)) => (stream, peer.ip().to_canonical()),
            Err(error) => {
                tracing::warn!(%error, "a connection could not be accepted");
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        let is_proxy = service.network.trusted_proxy.iter().any(|proxy| proxy.contains(&peer));
        let most = if is_proxy { limits.connections } else { limits.connections / 2 };
        let Some(counted) = Counted::new(&counts, group(peer), most) else { continue };
        // Without this, a body written after its headers waits for the client's delayed acknowledgement.
        _ = stream.set_nodelay(true);
        let mut stream = TimeoutWriter::new(stream);
        stream.set_timeout(Some(limits.client_timeout));
        let router = router.clone();
        let answer = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(Peer(peer));
            router.clone().oneshot(request.map(Body::new))
        });
        let connection = open.watch(http.serve_connection(TokioIo::new(Box::pin(stream)), answer));
        tokio::spawn(async move {
            _ = connection.await;
            drop((place, counted));
        });
    }
    drop(listener);
    open.shutdown().await;
}
