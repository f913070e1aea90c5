//! What responses say about safety, caching and type.

use axum::Router;
use axum::http::header::{self, HeaderName};
use axum::http::{HeaderMap, HeaderValue};
use tower_http::set_header::SetResponseHeaderLayer;

/// The page loads nothing but our own files, and runs no inline script or style.
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; \
    connect-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; manifest-src 'self'; \
    base-uri 'self'; form-action 'self'; frame-ancestors 'self'";

const DEFAULTS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::CACHE_CONTROL, "no-store"),
];

/// Gives every response, errors too, the headers that it has not set for itself.
pub fn with_defaults(router: Router) -> Router {
    DEFAULTS.into_iter().fold(router, |router, (name, value)| {
        router.layer(SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value)))
    })
}

/// Lets any site show this page in a frame.
pub fn allow_framing(headers: &mut HeaderMap) {
    let policy = HeaderValue::try_from(POLICY.replace("; frame-ancestors 'self'", ""));
    headers.extend(policy.map(|policy| (header::CONTENT_SECURITY_POLICY, policy)));
}

/// Completes the headers of a file that was found at `path`.
pub fn describe_file(path: &str, headers: &mut HeaderMap) {
    // An asset's name holds the hash of its content. Any other file must be revalidated before each use.
    let caching =
        if path.starts_with("/assets/") { "public, max-age=31536000, immutable" } else { "no-cache" };
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static(caching));
    // `ServeDir` leaves this off a 304, where a shared cache needs it too.
    headers.insert(header::VARY, HeaderValue::from_static("accept-encoding"));
    if let (Some(guessed), Some(known)) = (headers.get_mut(header::CONTENT_TYPE), text_type(path)) {
        *guessed = HeaderValue::from_static(known);
    }
}

/// `ServeDir` names no character set, and does not know task files.
fn text_type(path: &str) -> Option<&'static str> {
    match path.rsplit_once('.')?.1 {
        "html" => Some("text/html; charset=utf-8"),
        "css" => Some("text/css; charset=utf-8"),
        "js" => Some("text/javascript; charset=utf-8"),
        "lp" | "las" | "pl" | "kif" | "modal" | "md" | "txt" => Some("text/plain; charset=utf-8"),
        _ => None,
    }
}
