//! Which address gives what.

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{any, get};
use tower::ServiceExt;

use crate::refusal::Refusal;
use crate::{Site, headers};

const PAGES: [&str; 9] = [
    "/lessons",
    "/lessons/{name}",
    "/course",
    "/course/{name}",
    "/s/{id}",
    "/join",
    "/join/{code}",
    "/teach",
    "/teach/{id}",
];

#[derive(Clone)]
struct Pages {
    site: Site,
    /// The path at which people reach the site. It begins and ends with a slash.
    base: String,
}

pub fn router(site: Site, base: String, api: Router) -> Router {
    let unknown_api = any(async || Refusal::not_found("The API has no such route."));
    let pages = PAGES.into_iter().fold(Router::new(), |pages, path| {
        pages.route(path, get(page)).route(&format!("{path}/"), get(without_last_slash))
    });
    let pages = pages
        .route("/", get(page))
        .route("/index.html", get(page))
        .route("/lessons/index.json", get(file))
        .route("/course/index.json", get(file))
        .route("/embed/{id}", get(embedded_page))
        .route("/api", unknown_api.clone())
        .route("/api/", unknown_api.clone())
        .route("/api/{*rest}", unknown_api)
        .fallback(file);
    let routes = headers::with_defaults(pages.with_state(Pages { site, base: base.clone() }).merge(api));
    // A proxy may pass the base on, or take it off.
    let without_base = move |mut request: Request| {
        let rest = request.uri().path().strip_prefix(base.trim_end_matches('/')).filter(|_| base != "/");
        if let Some(uri) =
            rest.map(|it| if it.is_empty() { "/" } else { it }).filter(|it| it.starts_with('/'))
        {
            *request.uri_mut() = uri.parse().unwrap_or_default();
        }
        request
    };
    Router::new().fallback_service(ServiceExt::<Request>::map_request(routes, without_base))
}

/// Every page is the one document, which reads its own address.
async fn page(pages: State<Pages>, mut request: Request) -> Response {
    if pages.base != "/" {
        let Some(html) = pages.site.index(&pages.base) else { return StatusCode::NOT_FOUND.into_response() };
        return ([(header::CONTENT_TYPE, "text/html; charset=utf-8")], html).into_response();
    }
    *request.uri_mut() = Uri::from_static("/index.html");
    file(pages, request).await
}

async fn embedded_page(pages: State<Pages>, request: Request) -> Response {
    let mut response = page(pages, request).await;
    headers::allow_framing(response.headers_mut());
    response
}

async fn file(State(pages): State<Pages>, request: Request) -> Response {
    let uri = request.uri().clone();
    let mut response = pages.site.file(request).await;
    let status = response.status();
    if status == StatusCode::NOT_FOUND {
        let text = format!("There is nothing at this address. The workbench is at {}.\n", pages.base);
        return (status, text).into_response();
    }
    if status.is_success() || status == StatusCode::NOT_MODIFIED {
        headers::describe_file(uri.path(), response.headers_mut());
    }
    response
}

async fn without_last_slash(State(pages): State<Pages>, uri: Uri) -> Redirect {
    Redirect::permanent(&format!("{}{}", pages.base, uri.path().trim_matches('/')))
}

#[cfg(test)]
mod tests;
