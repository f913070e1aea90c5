//! Which address gives what.

use axum::extract::{Request, State};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{any, get};
use axum::{Json, Router};
use serde_json::json;

use crate::{Site, headers};

pub fn router(site: Site) -> Router {
    let routes = Router::new()
        .route("/", get(page))
        .route("/lessons", get(page))
        .route("/lessons/", get(without_last_slash))
        .route("/lessons/index.json", get(file))
        .route("/lessons/{name}", get(page))
        .route("/lessons/{name}/", get(without_last_slash))
        .route("/healthz", get(Json(json!({ "status": "ok", "version": env!("CARGO_PKG_VERSION") }))))
        .route("/api", any(unknown_api))
        .route("/api/", any(unknown_api))
        .route("/api/{*rest}", any(unknown_api))
        .fallback(file);
    headers::with_defaults(routes.with_state(site))
}

/// Every page is the one document, which reads its own address.
async fn page(site: State<Site>, mut request: Request) -> Response {
    *request.uri_mut() = Uri::from_static("/index.html");
    file(site, request).await
}

async fn file(State(site): State<Site>, request: Request) -> Response {
    let uri = request.uri().clone();
    let mut response = site.file(request).await;
    let status = response.status();
    if status == StatusCode::NOT_FOUND {
        return (status, "There is nothing at this address. The workbench is at /.\n").into_response();
    }
    if status.is_success() || status == StatusCode::NOT_MODIFIED {
        headers::describe_file(uri.path(), response.headers_mut());
    }
    response
}

async fn without_last_slash(uri: Uri) -> Redirect {
    Redirect::permanent(uri.path().trim_end_matches('/'))
}

async fn unknown_api() -> Response {
    let error = json!({ "error": { "code": "not_found", "message": "The API has no such route." } });
    (StatusCode::NOT_FOUND, Json(error)).into_response()
}

#[cfg(test)]
mod tests;
