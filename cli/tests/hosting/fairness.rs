use serde_json::json;

use crate::server::Server;
use crate::store::Store;
use crate::{endless, noise, session, solve, until};

on_both!(jobs_are_counted_by_seat_address_and_queue, links_are_counted_by_seat_address_and_storage);

fn jobs_are_counted_by_seat_address_and_queue(store: &Store) {
    let flags =
        "--workers 0 --seat-jobs 2 --address-jobs 4 --queue 5 --seat-job-rate 3 --trusted-proxy 127.0.0.1";
    let server = Server::start(store, flags);
    let (keen, late) = (server.seat("keen"), server.seat("late"));
    let job = |number| endless(number, json!({}));
    // All at once, so that a quota that was checked outside its transaction would be passed.
    let replies = std::thread::scope(|scope| {
        let keen = &keen;
        [0, 1, 2, 3, 4, 5]
            .map(|it| scope.spawn(move || keen.post("jobs", &job(it))))
            .map(|it| it.join().unwrap())
    });
    let (taken, refused): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 202);
    assert_eq!((taken.len(), refused[0].refusal()), (2, "429 seat_quota".to_owned()));
    assert!(refused[0].text.contains("One browser may have 2 jobs unfinished."));

    // A seat's first job goes before another's second.
    let first = late.submit(&job(6));
    until("the place", || (server.get(&first).json()["place"] == 2).then_some(()));
    server.submit(&job(7));
    assert_eq!(late.post("jobs", &job(8)).refusal(), "429 address_quota");
    let elsewhere = server.with("x-forwarded-for", "192.0.2.1");
    elsewhere.submit(&job(8));
    assert_eq!(elsewhere.post("jobs", &job(9)).refusal(), "429 queue_full");
    elsewhere.submit(&job(6));

    taken.iter().for_each(|it| keen.cancel(&format!("/api/v1/jobs/{}", it.json()["id"].as_str().unwrap())));
    keen.submit(&job(9));
    assert!(keen.post("jobs", &job(10)).text.contains("One browser may submit 3 jobs in a minute."));

    let worker = Server::start(store, "--workers 1");
    until("a job to start", || worker.process.job());
    assert_eq!(server.state(&first), "running");
}

fn links_are_counted_by_seat_address_and_storage(store: &Store) {
    let server =
        Server::start(store, "--workers 0 --seat-links 2 --address-links 5 --seat-upload 1 --link-storage 2");
    let (small, large) = (session("Small", "a."), |seed| session("Large", &noise(seed, 1_500_000)));
    let (one, two) = (server.seat("one"), server.seat("two"));
    let first = one.share(&large(1));
    assert!(one.post("sessions", &large(2)).text.contains("One browser may share 1 MB in an hour."));
    one.share(&small);
    assert!(one.post("sessions", &small).text.contains("One browser may share 2 links in an hour."));
    two.share(&large(2));
    assert_eq!(server.post("sessions", &large(3)).refusal(), "507 storage_full");
    server.unshare(&first);
    server.share(&large(3));
    server.share(&small);
    // This proxy is not trusted.
    assert_eq!(
        two.with("x-forwarded-for", "192.0.2.1").post("sessions", &small).refusal(),
        "429 address_quota"
    );
}

#[test]
fn the_oldest_results_make_room() {
    let store = Store::sqlite();
    let mut server = Server::start(&store, "--job-storage 1");
    let wordy = |seed| solve(&format!("p(1..100, \"{}\").", noise(seed, 7000)), json!({}));
    let old = server.submit(&wordy(1));
    server.finished(&old);
    std::thread::sleep(std::time::Duration::from_secs(1));
    let new = server.submit(&wordy(2));
    server.finished(&new);
    assert_eq!(server.post("jobs", &solve(&noise(3, 1_200_000), json!({}))).refusal(), "429 queue_full");
    server = Server::start(&store, "--job-storage 1");
    until("the older result to go", || (server.get(&old).status == 404).then_some(()));
    assert_eq!(server.state(&new), "done");
}
