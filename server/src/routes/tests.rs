use std::path::Path;

use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use tower::ServiceExt;

use super::router;
use crate::Site;
use crate::embedded::Embedded;
use crate::site::Source;

#[derive(rust_embed::Embed)]
#[folder = "tests/site"]
struct Fixture;

const SCRIPT: &str = "/assets/app-0123abcd.js";

#[derive(Debug, Default, PartialEq)]
struct Reply {
    status: u16,
    headers: HeaderMap,
    body: String,
}

impl Reply {
    fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}

/// Asks both kinds of site, which must agree in all but their `ETag`.
async fn send(method: &str, path: &str, headers: &[(&str, &str)]) -> Reply {
    let [mut embedded, mut folder] = [Reply::default(), Reply::default()];
    for (site, reply) in sites().into_iter().zip([&mut embedded, &mut folder]) {
        *reply = ask(site, method, path, headers).await;
        reply.headers.remove("etag");
    }
    assert_eq!(embedded, folder, "{method} {path}");
    embedded
}

async fn get(path: &str) -> Reply {
    send("GET", path, &[]).await
}

fn sites() -> [Site; 2] {
    [Site(Source::Embedded(Embedded::of::<Fixture>())), Site::folder(Path::new("tests/site")).unwrap()]
}

async fn ask(site: Site, method: &str, path: &str, headers: &[(&str, &str)]) -> Reply {
    let request = Request::builder().method(method).uri(path);
    let request = headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
    let (head, body) = router(site, "/".into(), axum::Router::new())
        .oneshot(request.body(Body::empty()).unwrap())
        .await
        .unwrap()
        .into_parts();
    let body = String::from_utf8(to_bytes(body, usize::MAX).await.unwrap().into()).unwrap();
    Reply { status: head.status.as_u16(), headers: head.headers, body }
}

#[tokio::test]
async fn every_page_is_the_one_document() {
    for path in [
        "/",
        "/?from=mail",
        "/lessons",
        "/lessons/birds",
        "/lessons/unwritten",
        "/s/1",
        "/embed/1",
        "/course",
        "/join",
        "/join/K7MQ-2XRD",
        "/teach",
        "/teach/1",
    ] {
        let reply = get(path).await;
        assert_eq!((reply.status, reply.header("content-type")), (200, "text/html; charset=utf-8"), "{path}");
        assert_eq!(reply.body, include_str!("../../tests/site/index.html"));
    }
}

#[tokio::test]
async fn a_page_with_a_last_slash_leads_to_the_page() {
    assert_eq!(get("/lessons/").await.header("location"), "/lessons");
    assert_eq!(get("/lessons/birds/").await.header("location"), "/lessons/birds");
}

#[tokio::test]
async fn files_have_their_types() {
    for (path, kind, body) in [
        ("/lessons/index.json", "application/json", "[]\n"),
        ("/lessons/birds/theory.lp", "text/plain; charset=utf-8", "bird(tweety).\n"),
        ("/course/1-facts/exercise.md", "text/plain; charset=utf-8", "# Facts\n"),
        (SCRIPT, "text/javascript; charset=utf-8", "plain\n"),
        ("/assets/engine-0123abcd.wasm", "application/wasm", "engine\n"),
    ] {
        let reply = get(path).await;
        assert_eq!((reply.status, reply.header("content-type"), &*reply.body), (200, kind, body));
    }
}

#[tokio::test]
async fn the_best_accepted_encoding_is_sent() {
    for (accepted, encoding, body) in [
        ("gzip, deflate, br, zstd", "br", "brotli\n"),
        ("gzip", "gzip", "gzip\n"),
        ("br;q=0, gzip;q=0.5", "gzip", "gzip\n"),
        ("identity", "", "plain\n"),
    ] {
        let reply = send("GET", SCRIPT, &[("accept-encoding", accepted)]).await;
        assert_eq!((reply.header("content-encoding"), &*reply.body), (encoding, body), "{accepted}");
        assert_eq!(reply.header("content-type"), "text/javascript; charset=utf-8");
        assert_eq!(reply.header("vary"), "accept-encoding");
    }
}

#[tokio::test]
async fn a_file_with_no_compressed_copy_is_sent_plain() {
    let reply = send("GET", "/lessons/index.json", &[("accept-encoding", "br, gzip")]).await;
    assert_eq!((reply.header("content-encoding"), &*reply.body), ("", "[]\n"));
}

#[tokio::test]
async fn only_assets_that_exist_are_cached_for_ever() {
    assert_eq!(get(SCRIPT).await.header("cache-control"), "public, max-age=31536000, immutable");
    assert_eq!(get("/").await.header("cache-control"), "no-cache");
    assert_eq!(get("/sw.js").await.header("cache-control"), "no-cache");
    assert_eq!(get("/assets/gone-0123abcd.js").await.header("cache-control"), "no-store");
}

#[tokio::test]
async fn an_unchanged_page_is_not_sent_again() {
    for site in sites() {
        let first = ask(site.clone(), "GET", "/", &[]).await;
        let again = ask(site.clone(), "GET", "/", &[("if-none-match", first.header("etag"))]).await;
        assert_eq!((again.status, &*again.body, again.header("vary")), (304, "", "accept-encoding"));
        assert_eq!(ask(site, "GET", "/", &[("if-none-match", "\"older\"")]).await.status, 200);
    }
}

#[tokio::test]
async fn head_and_range_requests_are_answered() {
    let head = send("HEAD", SCRIPT, &[]).await;
    assert_eq!((head.header("content-length"), &*head.body), ("6", ""));
    let part = send("GET", SCRIPT, &[("range", "bytes=1-3")]).await;
    assert_eq!((part.status, &*part.body), (206, "lai"));
}

#[tokio::test]
async fn what_is_not_a_file_of_the_site_is_not_found() {
    let outside = ["/../../Cargo.toml", "/assets/%2e%2e/%2e%2e/%2e%2e/Cargo.toml"];
    for path in ["/nothing", "/assets", "/assets/", "/lessons/birds/none.lp", "/%00"].iter().chain(&outside) {
        assert_eq!(get(path).await.status, 404, "{path}");
    }
}

#[tokio::test]
async fn files_cannot_be_written() {
    assert_eq!(send("PUT", "/", &[]).await.status, 405);
    assert_eq!(send("DELETE", SCRIPT, &[]).await.status, 405);
}

#[tokio::test]
async fn the_api_fails_in_json() {
    for (method, path) in [("GET", "/api"), ("GET", "/api/"), ("POST", "/api/v1/nothing")] {
        let reply = send(method, path, &[]).await;
        let body: serde_json::Value = serde_json::from_str(&reply.body).unwrap();
        assert_eq!((reply.status, body["error"]["code"].as_str()), (404, Some("not_found")));
    }
}

#[tokio::test]
async fn only_an_embedded_link_may_be_framed() {
    assert!(get("/s/1").await.header("content-security-policy").ends_with("frame-ancestors 'self'"));
    assert!(get("/embed/1").await.header("content-security-policy").ends_with("form-action 'self'"));
}

#[test]
fn an_exported_site_has_the_document_at_each_address() {
    for site in sites() {
        let folder = tempfile::tempdir().unwrap();
        site.export(folder.path(), "/lab/").unwrap();
        let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
        for page in
            ["index.html", "404.html", "lessons/index.html", "lessons/birds/index.html", "course/index.html"]
        {
            assert!(read(page).contains(r#"<base href="/lab/" />"#), "{page}");
        }
        assert_eq!(read("lessons/birds/theory.lp"), "bird(tweety).\n");
        assert!(site.export(folder.path(), "/").unwrap_err().to_string().ends_with("it is not empty"));
    }
}

#[tokio::test]
async fn every_response_carries_the_policy() {
    for path in ["/", SCRIPT, "/s/1", "/nothing", "/api/nothing"] {
        let reply = get(path).await;
        let policy = reply.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';"), "{path}");
        assert!(!policy.contains("'unsafe-"));
        assert!(policy.contains("worker-src 'self'") && policy.contains("manifest-src 'self'"));
        assert_eq!(reply.header("x-content-type-options"), "nosniff");
        assert_eq!(reply.header("referrer-policy"), "no-referrer");
    }
}
