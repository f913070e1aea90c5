//! A job's progress as server-sent events. They are read from the database, so any server can resume them.

use std::convert::Infallible;
use std::fmt::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::{IntoResponse, Response};
use futures_util::stream;

use super::{Id, Service, Shared};
use crate::jobs::{Ear, Ticket, unknown};
use crate::refusal::Refusal;

/// How often the place in the queue is looked at.
const GLANCE: Duration = Duration::from_secs(1);

/// How long the stream trusts the bell. It then reads the job again, and shows proxies that it lives.
const QUIET: Duration = Duration::from_secs(5);

struct Follower {
    service: Arc<Service>,
    id: String,
    ear: Ear,
    ticket: Ticket,
    read_at: Instant,
    /// The number of the last message, and the last place, that the client has been sent.
    sent: i64,
    place: Option<u64>,
    is_over: bool,
}

pub async fn follow(State(service): Shared, Id(id): Id, headers: HeaderMap) -> Result<Response, Refusal> {
    let sent = headers.get("last-event-id").and_then(|it| it.to_str().ok()?.parse().ok()).unwrap_or(0);
    let ear = service.jobs.bell.ear();
    let ticket = service.jobs.ticket(&id, sent).await?.ok_or_else(unknown)?;
    let follower =
        Follower { service, id, ear, ticket, read_at: Instant::now(), sent, place: None, is_over: false };
    let chunks = stream::unfold(follower, async |mut follower| {
        let stopping = follower.service.stopping.clone();
        let chunk = stopping.run_until_cancelled(follower.next()).await??;
        Some((Ok::<_, Infallible>(chunk), follower))
    });
    let head = [("content-type", "text/event-stream"), ("x-accel-buffering", "no")];
    Ok((head, Body::from_stream(chunks)).into_response())
}

impl Follower {
    /// `None` at the end, and at any trouble: the client then comes back with the last id that it has.
    async fn next(&mut self) -> Option<Bytes> {
        while !self.is_over {
            let text = self.news().await?;
            if !text.is_empty() {
                return Some(self.service.room.hold(text.len()).ok()?.send(text.into_bytes()));
            }
            let has_more = self.sent < self.ticket.last_update;
            let has_changed = self.is_over || has_more || self.ear.wait(&self.ticket.run, GLANCE).await;
            if !self.is_over && (has_changed || self.read_at.elapsed() > QUIET) {
                self.ticket = self.service.jobs.ticket(&self.id, self.sent).await.ok()??;
                self.read_at = Instant::now();
                if !has_changed {
                    return Some(Bytes::from_static(b":\n\n"));
                }
            }
        }
        None
    }

    /// What the client has not been told of the ticket as it was last read.
    async fn news(&mut self) -> Option<String> {
        let (mut text, ticket) = (String::new(), &mut self.ticket);
        for (number, update) in ticket.updates.drain(..) {
            _ = write!(text, "id: {number}\ndata: {update}\n\n");
            self.sent = number;
        }
        let is_abreast = self.sent >= ticket.last_update;
        match (&ticket.state[..], &ticket.fault) {
            ("queued", _) if is_abreast => {
                let place = self.service.jobs.place(&ticket.run).await.ok()?;
                if self.place.replace(place) != Some(place) {
                    _ = write!(text, "data: {{\"queued\":{{\"place\":{place}}}}}\n\n");
                }
            }
            ("cancelled", _) => {
                text.push_str("data: {\"cancelled\":{}}\n\n");
                self.is_over = true;
            }
            ("failed", Some(fault)) if is_abreast => {
                _ = write!(text, "data: {{\"failed\":{fault}}}\n\n");
                self.is_over = true;
            }
            (state, _) => (self.is_over, self.place) = (state == "done" && is_abreast, None),
        }
        Some(text)
    }
}
