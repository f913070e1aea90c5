use serde_json::json;

use crate::server::{SITE, Server, rulesmith};
use crate::store::{PASSWORD, Store};
use crate::{noise, session};

on_both!(links_are_stored_once_and_owned_apart, a_newer_store_is_refused_and_left_as_it_is);

fn links_are_stored_once_and_owned_apart(store: &Store) {
    let server = Server::start(store, "--workers 0");
    let mut document = session("'; DROP TABLE links; -- \0 \u{1F426}", &noise(1, 100_000));
    document["history"] = json!([{"at": 1, "act": "answered", "literal": "a", "holds": true}]);
    document["of_a_later_release"] = json!({"kept": [1, 2.5]});
    let first = server.seat("one").share(&document);
    let stored = server.figure("link_bytes");
    let second = server.seat("two").share(&document);
    let retitled = server.share(&session("Another title", &noise(1, 100_000)));
    assert!(stored > 40_000 && server.figure("link_bytes") < stored + 2000);
    assert_eq!(store.sql("SELECT count(*) FROM contents"), 3);
    assert!(first.0 != second.0 && first.1 != second.1);

    assert_eq!(server.send("DELETE", &first.0, &[]).refusal(), "401 no_key");
    assert_eq!(server.unshare(&(first.0.clone(), second.1.clone())).refusal(), "403 wrong_key");
    assert_eq!(server.get(&first.0).json(), document);
    assert_eq!([server.unshare(&first).status, server.unshare(&first).status], [204, 204]);
    assert_eq!(server.get(&first.0).refusal(), "410 deleted");
    assert_eq!(server.get(&second.0).json(), document);

    assert_eq!([server.unshare(&second).status, server.unshare(&retitled).status], [204, 204]);
    assert_eq!(store.sql("SELECT count(*) FROM contents"), 0);
    assert!(server.figure("link_bytes") < 2000);
    for id in ["0123456789abcdef0123456789abcdef", "short", "%00", "%ff"] {
        assert_eq!(server.get(&format!("/api/v1/sessions/{id}")).refusal(), "404 not_found");
    }
}

fn a_newer_store_is_refused_and_left_as_it_is(store: &Store) {
    Server::start(store, "--workers 0").process.stop();
    store.sql("UPDATE link_migrations SET version = 9999 RETURNING version");
    let bytes = || std::fs::read(store.path().join("links.sqlite")).ok();
    let (before, copy) = (bytes(), Store::sqlite());
    for output in [
        rulesmith("serve --port 0", store).args(["--site", SITE]).output().unwrap(),
        rulesmith("backup", store).arg(copy.path()).output().unwrap(),
    ] {
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.contains("was written by a newer Rulesmith") && !message.contains(PASSWORD),
            "{message}"
        );
        assert_eq!(output.status.code(), Some(1));
    }
    assert!(bytes() == before && !copy.path().exists());
    assert_eq!(store.sql("SELECT min(version) FROM link_migrations"), 9999);
}

#[test]
fn a_backup_of_a_live_store_serves_its_links_from_either_database() {
    let stores = [Store::sqlite(), Store::postgres(), Store::sqlite()];
    let mut server = Server::start(&stores[0], "--workers 0");
    let (kept, deleted) = (server.share(&session("Kept", "a.")), server.share(&session("Deleted", "b.")));
    server.unshare(&deleted);
    for pair in stores.windows(2) {
        let backup = || rulesmith("backup", &pair[0]).arg(&pair[1].flags()[1]).output().unwrap();
        let (client, stored) = (server.clone(), server.figure("link_bytes"));
        let writer = std::thread::spawn(move || {
            (0..40).for_each(|it| drop(client.share(&session("Busy", &noise(it, 999)))))
        });
        let said = String::from_utf8(backup().stdout).unwrap();
        assert!(said.starts_with("Copied ") && !said.contains(PASSWORD), "{said}");
        writer.join().unwrap();
        assert!(String::from_utf8(backup().stderr).unwrap().contains("it holds links already"));
        server = Server::start(&pair[1], "--workers 0");
        assert_eq!(server.get(&kept.0).json(), session("Kept", "a."));
        assert_eq!(server.get(&deleted.0).status, 410);
        assert!(server.figure("link_bytes") >= stored);
    }
    assert_eq!(server.unshare(&kept).status, 204);
}

#[test]
fn a_database_that_cannot_be_used_is_named_without_its_password() {
    let folder = tempfile::tempdir().unwrap();
    let absent = format!("postgres://me:{PASSWORD}@localhost/lab?host={}", folder.path().display());
    for (url, expected) in
        [(absent, "the database `lab`"), (format!("me:{PASSWORD}"), "is named as postgres://")]
    {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rulesmith"));
        let message =
            String::from_utf8(command.args(["worker", "--database", &url]).output().unwrap().stderr).unwrap();
        assert!(message.contains(expected) && !message.contains(PASSWORD), "{message}");
    }
}
