//! The HTTP API, which `openapi.json` describes.

mod classes;
mod client;
mod jobs;
mod sessions;
mod stream;
mod transfer;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::{FromRequestParts, MatchedPath, Path, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use rulesmith_protocol::Fault;
use serde_json::json;
use tokio_util::sync::CancellationToken;

use crate::bytes::is_token;
use crate::classes::Classes;
use crate::jobs::Jobs;
use crate::links::Links;
use crate::refusal::Refusal;
use crate::{Limits, Network};
pub use client::{Client, Peer, group};
pub use transfer::Room;

const JSON: [(header::HeaderName, &str); 1] = [(header::CONTENT_TYPE, "application/json")];

/// What every handler has.
#[derive(Debug)]
pub struct Service {
    pub links: Links,
    pub jobs: Arc<Jobs>,
    pub classes: Classes,
    pub limits: Limits,
    pub network: Network,
    pub room: Room,
    pub stopping: CancellationToken,
}

type Shared = State<Arc<Service>>;

pub fn router(service: Arc<Service>) -> Router {
    Router::new()
        .route("/api/v1/sessions", post(sessions::create))
        .route("/api/v1/sessions/{id}", get(sessions::read).delete(sessions::delete))
        .route("/api/v1/jobs", post(jobs::submit))
        .route("/api/v1/jobs/{id}", get(jobs::read).delete(jobs::cancel))
        .route("/api/v1/jobs/{id}/events", get(stream::follow))
        .merge(classes::routes())
        .route("/api/v1/openapi.json", get((JSON, include_str!("../openapi.json"))))
        .route("/healthz", get(health))
        .route("/metrics", get(metrics))
        .method_not_allowed_fallback(async || {
            Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "wrong_method",
                "This route does not take that method.",
            )
        })
        .route_layer(middleware::from_fn_with_state(service.clone(), observe))
        .with_state(service)
}

/// The id in a path. One of another shape becomes an id that nothing has.
struct Id(String);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        let id = Path::<String>::from_request_parts(parts, state).await.ok();
        Ok(Self(id.map(|Path(id)| id).filter(|id| is_token(id)).unwrap_or_default()))
    }
}

/// The key of a request. `what` names the one that it should have sent.
fn bearer<'h>(headers: &'h HeaderMap, what: &str) -> Result<&'h str, Refusal> {
    let credentials = headers.get(header::AUTHORIZATION).and_then(|it| it.to_str().ok()?.split_once(' '));
    let key = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|it| it.1.trim());
    key.ok_or_else(|| {
        Refusal::new(
            StatusCode::UNAUTHORIZED,
            "no_key",
            format!("Send {what} as `Authorization: Bearer KEY`."),
        )
    })
}

/// Browsers send `Sec-Fetch-Site` only over HTTPS and to localhost. Scripts send neither header.
fn is_cross_site(headers: &HeaderMap, network: &Network) -> bool {
    let text = |name| headers.get(name).map(|it| it.to_str().unwrap_or_default());
    match (text("sec-fetch-site"), text("origin")) {
        (Some(site), _) => site == "cross-site",
        (None, Some(origin)) => {
            let own = [
                network.public_url.as_ref().map(|url| &url.origin[..]),
                text("host"),
                text("x-forwarded-host"),
            ];
            let host = |address: &str| address.rsplit('/').next().map(str::to_lowercase);
            !own.into_iter().flatten().any(|own| host(own) == host(origin))
        }
        (None, None) => false,
    }
}

/// Logs and counts a request by the pattern of its route, since whoever knows an id can read what it names.
async fn observe(State(service): Shared, pattern: MatchedPath, request: Request, next: Next) -> Response {
    let (began, method) = (Instant::now(), request.method().clone());
    let response = if method.is_safe() {
        next.run(request).await
    } else if is_cross_site(request.headers(), &service.network) {
        Refusal::new(StatusCode::FORBIDDEN, "cross_site", "Another site's page may not use this server. If this page is its own, its host must set `--public-url`.")
            .into_response()
    } else {
        // A change is finished even if its client hangs up.
        tokio::spawn(next.run(request)).await.unwrap_or_else(|_| {
            Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "crashed", "The server broke down.")
                .into_response()
        })
    };
    let is_known = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE].contains(&method);
    let route = format!("{} {}", if is_known { method.as_str() } else { "OTHER" }, pattern.as_str());
    let (status, time) = (response.status().as_u16(), began.elapsed());
    service.jobs.metrics.answered(&route, status, time);
    let refusal = response.extensions().get::<Fault>().map(|fault| &fault.code[..]);
    if refusal.is_some() || route.contains("/api/") {
        tracing::info!(
            route,
            status,
            refusal,
            milliseconds = time.as_millis() as u64,
            "a request was answered"
        );
    }
    response
}

/// Stored bytes of links, waiting runs and running runs.
async fn gauges(service: &Service) -> Result<(i64, (i64, i64)), Refusal> {
    let both = async { tokio::try_join!(service.links.stored_bytes(), service.jobs.load()) };
    Ok(tokio::time::timeout(Duration::from_secs(2), both).await.map_err(|_| Refusal::unavailable())??)
}

async fn health(State(service): Shared) -> Result<impl IntoResponse, Refusal> {
    gauges(&service).await?;
    Ok(Json(json!({ "status": "ok", "version": env!("CARGO_PKG_VERSION") })))
}

/// The counters are given even while the database is away.
async fn metrics(State(service): Shared) -> impl IntoResponse {
    let read = gauges(&service).await.ok();
    let mut all = vec![("database_up", "Whether the database answers", read.is_some().into())];
    if let Some((stored, (queued, running))) = read {
        all.push(("link_bytes", "What links take of their storage", stored));
        all.push(("runs_queued", "Runs that wait for a worker", queued));
        all.push(("runs_running", "Runs that a worker has", running));
    }
    let kind = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    ([(header::CONTENT_TYPE, kind)], service.jobs.metrics.text(&all))
}
