use std::sync::mpsc;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::server::{Process, Server, parent, signal};
use crate::store::{PASSWORD, Store};
use crate::{endless, noise, session, solve, until};

on_both!(
    twenty_kills_during_writes_lose_no_acknowledged_link,
    a_job_that_always_kills_its_worker_fails_after_three_starts,
    jobs_outlast_restarts_of_the_server,
);

fn twenty_kills_during_writes_lose_no_acknowledged_link(store: &Store) {
    let mut acknowledged: Vec<(Value, Value)> = Vec::new();
    for round in 0..20 {
        let (server, (sender, receiver)) = (Server::start(store, "--workers 0"), mpsc::channel());
        for writer in 0..4 {
            let (client, sender) = (server.clone(), sender.clone());
            std::thread::spawn(move || {
                for number in 0..200 {
                    let document =
                        session("Acknowledged", &noise(round * 1000 + writer * 200 + number, 2000));
                    let reply = client.attempt("POST", "/api/v1/sessions", document.to_string().as_bytes());
                    let Ok(reply) = reply else { return };
                    sender.send((reply.json()["id"].take(), document)).unwrap();
                }
            });
        }
        drop(sender);
        acknowledged.extend(receiver.iter().take(1 + round as usize));
        drop(server);
        acknowledged.extend(receiver);
    }
    let server = Server::start(store, "--workers 0");
    assert!(acknowledged.len() >= 210);
    for (id, document) in acknowledged {
        assert!(server.get(&format!("/api/v1/sessions/{}", id.as_str().unwrap())).json() == document);
    }
}

fn a_job_that_always_kills_its_worker_fails_after_three_starts(store: &Store) {
    let front = Server::start(store, "--workers 0 --lease 1");
    let job = front.submit(&endless(0, json!({})));
    for _ in 0..3 {
        let worker = Server::start(store, "--workers 1");
        let process = until("the job to start", || worker.process.job());
        drop(worker);
        until("the process to follow its worker", || parent(process).is_none().then_some(()));
    }
    let worker = Server::start(store, "--workers 1");
    assert_eq!(front.finished(&job)["error"]["code"], "worker_lost");
    assert_eq!(front.finished(&front.submit(&solve("a.", json!({}))))["state"], "done");
    assert_eq!(worker.figure("runs_started_total"), 1);
}

fn jobs_outlast_restarts_of_the_server(store: &Store) {
    let mut server = Server::start(store, "--workers 1");
    let (long, waiting) = (server.submit(&endless(0, json!({}))), server.submit(&solve("a.", json!({}))));
    // An orderly stop is not held against a job.
    for _ in 0..3 {
        until("the job to start", || server.process.job());
        server.process.stop();
        _ = std::fs::remove_file(store.path().join("queue.sqlite"));
        server = Server::start(store, "--workers 1");
    }
    until("the job to start", || server.process.job());
    server.cancel(&long);
    assert_eq!([server.state(&long), server.finished(&waiting)["state"].take()], ["cancelled", "done"]);
}

/// Two workers and a job of a few seconds. The first worker has it.
fn in_mid_job(store: &Store) -> (Server, [Process; 2], String) {
    let server = Server::start(store, "--workers 0 --lease 2");
    let mut workers = [Process::worker(store, ""), Process::worker(store, "")];
    let job = server.submit(&endless(0, json!({"time_limit": 2})));
    let busy = until("the job to start", || workers.iter().position(|worker| worker.job().is_some()));
    workers.swap(0, busy);
    (server, workers, job)
}

fn endings(process: &Process) -> usize {
    process.log().matches("a run ended").count()
}

#[test]
fn when_one_of_two_workers_is_killed_the_job_ends_once() {
    let store = Store::postgres();
    let (server, [busy, mut other], job) = in_mid_job(&store);
    drop(busy);
    let stream = server.stream(&job);
    let count = |kind: &str| stream.iter().filter(|(_, update)| update.get(kind).is_some()).count();
    assert!(stream.iter().any(|(_, update)| update["started"]["start"] == 2));
    assert_eq!((count("outcome"), server.state(&job)), (1, json!("done")));
    other.stop();
    assert_eq!(endings(&other), 1);
    assert!(!other.log().contains(PASSWORD));
}

#[test]
fn a_worker_that_comes_back_too_late_changes_nothing() {
    let store = Store::postgres();
    let (server, [mut busy, mut other], job) = in_mid_job(&store);
    // Just after a beat, so that it holds no lock.
    until("the worker to freeze between beats", || {
        signal(busy.id(), Signal::STOP);
        let is_free = store.sql("SELECT count(*) FROM pg_locks WHERE locktype = 'transactionid'") == 0;
        is_free.then_some(()).or_else(|| (signal(busy.id(), Signal::CONT), None).1)
    });
    let result = server.finished(&job);
    signal(busy.id(), Signal::CONT);
    until("its process to end", || busy.job().is_none().then_some(()));
    [&mut busy, &mut other].into_iter().for_each(Process::stop);
    assert_eq!([endings(&busy), endings(&other)], [0, 1]);
    assert_eq!(server.get(&job).json(), result);
}

#[test]
fn a_restart_of_the_database_is_survived() {
    let store = Store::postgres();
    let (server, workers, job) = in_mid_job(&store);
    let (link, _) = server.share(&session("Kept", "a."));
    store.stop_database();
    assert_eq!(server.get("/healthz").refusal(), "503 unavailable");
    assert_eq!((server.get("/").status, server.figure("database_up")), (200, 0));
    store.start_database();
    assert_eq!(server.finished(&job)["limit"]["kind"], "time");
    assert_eq!(server.get(&link).json(), session("Kept", "a."));
    (1..=2).for_each(|number| drop(server.submit(&endless(number, json!({})))));
    until("both workers to work again", || workers.iter().all(|it| it.job().is_some()).then_some(()));
}
