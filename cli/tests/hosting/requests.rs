use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::server::{DESCRIPTION, Server};
use crate::store::Store;
use crate::{session, solve, until};

fn gzip(document: &Value) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(document.to_string().as_bytes()).and_then(|()| encoder.finish()).unwrap()
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0 --request-size 1");
    let (packed, huge) = (server.with("content-encoding", "gzip"), session("Huge", &"a".repeat(3 << 20)));
    for (what, code) in [("sessions", "invalid_session"), ("jobs", "invalid_job")] {
        let path = format!("/api/v1/{what}");
        for body in ["", "[]", "{", r#"{"version": 1}"#, &"[".repeat(50_000)] {
            assert_eq!(server.send("POST", &path, body.as_bytes()).refusal(), format!("400 {code}"));
        }
        assert_eq!(server.send("POST", &path, b"\xff").refusal(), "400 invalid_body");
        assert_eq!(server.post(what, &huge).refusal(), "413 too_large");
        assert_eq!(server.with("transfer-encoding", "chunked").post(what, &huge).refusal(), "413 too_large");
        assert_eq!(packed.send("POST", &path, &gzip(&huge)).refusal(), "413 too_large");
        assert_eq!(packed.post(what, &json!({})).refusal(), "400 invalid_body");
        assert_eq!(
            server.with("content-encoding", "br").post(what, &json!({})).refusal(),
            "415 unknown_encoding"
        );
        assert_eq!(
            server.with("sec-fetch-site", "cross-site").post(what, &json!({})).refusal(),
            "403 cross_site"
        );
        let from = |origin: &str| server.with("origin", origin).post(what, &json!({})).status;
        assert_eq!([from("http://other.example"), from(&format!("http://{}", server.host))], [403, 400]);
        assert_eq!(server.send("PUT", &path, &[]).refusal(), "405 wrong_method");
    }
    assert_eq!(packed.send("POST", "/api/v1/sessions", &gzip(&session("Small", "a."))).status, 201);
    let with_mark = format!("\u{feff}{}\r\n", session("From Windows", "a."));
    assert_eq!(server.send("POST", "/api/v1/sessions", with_mark.as_bytes()).status, 201);
    assert_eq!(server.post("sessions", &json!({"version": 2, "files": 7})).refusal(), "400 newer");
    assert!(
        server.post("jobs", &solve("a.", json!({"timelimit": 1}))).text.contains("no option `timelimit`")
    );
    assert!(
        server
            .post("jobs", &json!({"command": "solve", "files": [], "option": {}}))
            .text
            .contains("`option`")
    );
    server.submit(&solve("a.", json!(rulesmith_protocol::Options::default())));
}

#[test]
fn a_client_that_stalls_is_cut_off() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0 --client-timeout 0.5");
    let head = "POST /api/v1/sessions HTTP/1.1\r\nhost: test\r\nconnection: close\r\ncontent-length: 100\r\n";
    for (sent, answer) in
        [(String::new(), ""), (head.to_owned(), ""), (format!("{head}\r\n{{"), "HTTP/1.1 408")]
    {
        let (mut stream, mut text) = (TcpStream::connect(&server.host).unwrap(), String::new());
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        stream.read_to_string(&mut text).unwrap();
        assert!(text.starts_with(answer), "{text}");
    }
}

#[test]
fn one_address_has_half_of_the_connections() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0 --connections 4");
    let open = [0, 1].map(|_| TcpStream::connect(&server.host).unwrap());
    assert!(server.attempt("GET", "/healthz", &[]).is_err());
    drop(open);
    until("room", || server.attempt("GET", "/healthz", &[]).ok());
}

#[test]
fn the_log_is_json_and_holds_no_secret() {
    let store = Store::sqlite();
    let mut server = Server::start(&store, "--log json");
    let client = server.seat("my-seat");
    let (link, job) =
        (client.share(&session("my-title", "a.")), client.submit(&solve("my_atom.", json!({}))));
    let id = |path: &str| path.rsplit('/').next().unwrap().to_owned();
    client.finished(&job);
    client.get(&format!("/s/{}", id(&link.0)));
    client.unshare(&link);
    let figures = server.get("/metrics").text;
    assert!(
        figures.contains(r#"rulesmith_requests_total{route="DELETE /api/v1/sessions/{id}",status="204"} 1"#)
    );
    server.process.stop();
    let log = server.process.log();
    let lines: Vec<Value> = log.lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(lines.iter().any(|line| line["route"] == "POST /api/v1/jobs" && line["status"] == 202));
    assert!(lines.iter().all(|line| line["level"] == "INFO"), "{log}");
    for secret in [&id(&link.0), &link.1, &id(&job), "my-seat", "my-title", "my_atom"] {
        assert!(!log.contains(secret) && !figures.contains(secret), "{secret}");
    }
}

#[test]
fn every_described_route_exists() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0");
    assert_eq!(server.get("/api/v1/openapi.json").json(), *DESCRIPTION);
    for (path, operations) in DESCRIPTION["paths"].as_object().unwrap() {
        for method in operations.as_object().unwrap().keys() {
            let reply = server.send(&method.to_uppercase(), &path.replace(['{', '}'], ""), &[]);
            assert!(!reply.text.contains("no such route"), "{method} {path}");
        }
    }
}

#[test]
fn links_and_pages_follow_the_public_address() {
    let (store, document) = (Store::sqlite(), session("Birds", "a."));
    let url =
        |client: &crate::server::Client| client.post("sessions", &document).json()["url"].take().to_string();
    let server = Server::start(&store, "--workers 0 --trusted-proxy 127.0.0.0/8");
    assert!(url(&server).starts_with(&format!("\"http://{}/s/", server.host)));
    assert!(url(&server.with("x-forwarded-proto", "https")).starts_with("\"https://"));

    let server = Server::start(&store, "--workers 0 --public-url https://example.org/lab");
    assert!(url(&server).starts_with("\"https://example.org/lab/s/"));
    for path in ["/lab", "/lab/", "/lab/s/1", "/s/1"] {
        assert!(server.get(path).text.contains(r#"<base href="/lab/" />"#), "{path}");
    }
    assert_eq!([server.get("/lab/healthz").status, server.get("/laboratory").status], [200, 404]);
    assert_eq!(server.get("/lab/lessons/").headers["location"], "/lab/lessons");
}
