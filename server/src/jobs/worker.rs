//! Takes runs from the queue, and sees each to its end.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use apalis::prelude::Data;
use tokio::sync::Semaphore;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use super::runs::{Lease, Return, Start};
use super::{Jobs, child};
use crate::bytes::token;

/// How often progress is stored, and so how soon a cancelled run is killed.
const BEAT: Duration = Duration::from_millis(200);

const RETRY: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub struct Crew {
    pub jobs: Arc<Jobs>,
    pub size: usize,
    hands: Arc<Semaphore>,
    stopping: CancellationToken,
}

/// Runs up to `size` jobs at once until `stopping`, and then puts those that are running back into the queue.
pub async fn work(jobs: Arc<Jobs>, size: usize, stopping: CancellationToken) {
    if size == 0 {
        return;
    }
    let crew = Arc::new(Crew { jobs, size, hands: Arc::new(Semaphore::new(size)), stopping });
    let consume = async {
        loop {
            let error = crew.jobs.queue.consume(&crew).await.err().map(|error| error.to_string());
            tracing::warn!(error, "the queue was lost; connecting again");
            sleep(RETRY).await;
        }
    };
    crew.stopping.run_until_cancelled(consume).await;
    _ = crew.hands.acquire_many(size as u32).await;
}

/// The run gets a task of its own, since the queue drops its handlers at any error of the database.
pub async fn take(run: String, crew: Data<Arc<Crew>>) {
    let (crew, lease) = (Arc::clone(&crew), Lease { run, token: token() });
    let hand = crew.hands.clone().acquire_owned().await;
    let attending = tokio::spawn(async move {
        match crew.jobs.start(&lease).await {
            Ok(Some(start)) => attend(&crew, &lease, start).await,
            Ok(None) => {}
            Err(error) => tracing::warn!(run = lease.run, %error, "a run could not be started yet"),
        }
        drop(hand);
    });
    _ = attending.await;
}

async fn attend(crew: &Crew, lease: &Lease, Start { request, allowance, mut last_update }: Start) {
    let (jobs, over) = (&crew.jobs, crew.stopping.child_token());
    let heard = Mutex::new(Vec::new());
    let heard = || heard.lock().unwrap_or_else(PoisonError::into_inner);
    let on_update = |line| {
        last_update += 1;
        heard().push((last_update, line));
    };
    let running = async {
        let ending = over.run_until_cancelled(child::run(request, allowance, on_update)).await;
        over.cancel();
        ending
    };
    // While the database is away the job goes on, and its messages wait here.
    let mut unsent = Vec::new();
    let reporting = async {
        while over.run_until_cancelled(sleep(BEAT)).await.is_some() {
            unsent.append(&mut heard());
            match jobs.beat(lease, &unsent).await {
                Ok(true) => unsent.clear(),
                Ok(false) => over.cancel(),
                Err(error) => tracing::warn!(run = lease.run, %error, "progress could not be stored yet"),
            }
        }
    };
    let (ending, ()) = tokio::join!(running, reporting);
    unsent.append(&mut heard());
    // After a minute the run is left to the sweeper, which counts it as lost.
    let giving_up = Instant::now() + Duration::from_secs(60);
    while Instant::now() < giving_up {
        let stored = match &ending {
            Some(Some(ending)) => jobs.finish(lease, &unsent, ending).await,
            Some(None) => jobs.give_back(lease, Return::Lost).await,
            None => jobs.give_back(lease, Return::Shutdown).await,
        };
        let Err(error) = stored else { return };
        tracing::warn!(run = lease.run, %error, "the end of a run could not be stored yet");
        sleep(RETRY).await;
    }
}
