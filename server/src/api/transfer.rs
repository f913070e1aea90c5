//! Bodies on their way in and out: bounded in size and in time, and in the memory that they take together.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{BodyDataStream, Bytes};
use axum::extract::Request;
use axum::http::{StatusCode, header};
use futures_util::StreamExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout, timeout_at};

use super::Service;
use crate::Limits;
use crate::bytes::{SMALL, crunch, unpacking};
use crate::refusal::Refusal;

/// In bytes a second. A sender that is slower than this runs out of time.
const SLOWEST: f64 = 16_384.0;

/// The memory for large bodies. Small ones need none of it, so they pass however busy the server is.
#[derive(Debug)]
pub struct Room(Arc<Semaphore>);

/// Some of the room, which is free again once this is dropped.
#[derive(Debug, Default)]
pub struct Held(Option<OwnedSemaphorePermit>);

impl Room {
    pub fn new(limits: &Limits) -> Self {
        Self(Arc::new(Semaphore::new(16 * (limits.request_size.max(limits.job_output) as usize) * (1 << 10))))
    }

    pub fn hold(&self, bytes: usize) -> Result<Held, Refusal> {
        let mut held = Held::default();
        self.grow(&mut held, bytes).map(|()| held)
    }

    fn grow(&self, held: &mut Held, bytes: usize) -> Result<(), Refusal> {
        let kilobytes = if bytes <= SMALL { 0 } else { bytes >> 10 };
        let more = kilobytes.saturating_sub(held.0.as_ref().map_or(0, OwnedSemaphorePermit::num_permits));
        let permit = self.0.clone().try_acquire_many_owned(more as u32);
        let permit = permit
            .map_err(|_| Refusal::later(2, "busy", "The server is busy with other large transfers."))?;
        match &mut held.0 {
            Some(earlier) => earlier.merge(permit),
            None => held.0 = Some(permit),
        }
        Ok(())
    }
}

impl Held {
    /// Keeps the room until the client has read the last of these bytes.
    pub fn send(self, bytes: Vec<u8>) -> Bytes {
        struct Sending(Vec<u8>, #[expect(dead_code, reason = "it is only dropped")] Held);
        impl AsRef<[u8]> for Sending {
            fn as_ref(&self) -> &[u8] {
                &self.0
            }
        }
        Bytes::from_owner(Sending(bytes, self))
    }
}

fn too_large(limits: &Limits) -> Refusal {
    let message = format!("A request may be {} MB, after decompression too.", limits.request_size);
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "too_large", message)
}

/// Reads a body of text, plain or in gzip, and parses it. The room is held for what the parser made.
pub async fn receive<T: Send + 'static>(
    service: &Arc<Service>,
    request: Request,
    parse: fn(&str, &Limits) -> Result<T, Refusal>,
) -> Result<(T, Held), Refusal> {
    let (head, body) = request.into_parts();
    let text = |name| head.headers.get(name).map(|it| String::from_utf8_lossy(it.as_bytes()).to_lowercase());
    let is_packed = match text(header::CONTENT_ENCODING).as_deref() {
        None | Some("identity") => false,
        Some("gzip") => true,
        Some(_) => {
            let message = "A body is sent plain, or in gzip.";
            return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "unknown_encoding", message));
        }
    };
    let most = (service.limits.request_size as usize) << 20;
    let is_too_large =
        text(header::CONTENT_LENGTH).and_then(|it| it.parse().ok()).is_some_and(|it: usize| it > most);
    let mut chunks = body.into_data_stream();
    let read =
        if is_too_large { Err(too_large(&service.limits)) } else { read(service, &mut chunks, most).await };
    // Most clients read no answer until they have sent all, and closing on them would lose it.
    if read.is_err() && !(is_too_large && head.headers.contains_key(header::EXPECT)) {
        tokio::spawn(timeout(Duration::from_secs(5), async move {
            while let Some(Ok(_)) = chunks.next().await {}
        }));
    }
    let ((mut bytes, mut held), service) = (read?, service.clone());
    crunch(if is_packed { most } else { bytes.len() }, move || {
        if is_packed {
            let packed = std::mem::take(&mut bytes);
            let unpacked = unpacking(&packed).take(most as u64 + 1).read_to_end(&mut bytes);
            unpacked.map_err(|_| {
                Refusal::invalid("invalid_body", "The body is not the gzip that it claims to be.")
            })?;
            if bytes.len() > most {
                return Err(too_large(&service.limits));
            }
            service.room.grow(&mut held, bytes.len())?;
        }
        let text =
            str::from_utf8(&bytes).map_err(|_| Refusal::invalid("invalid_body", "The body is not UTF-8."))?;
        Ok((parse(text.trim_start_matches('\u{feff}'), &service.limits)?, held))
    })
    .await
}

async fn read(
    service: &Service,
    chunks: &mut BodyDataStream,
    most: usize,
) -> Result<(Vec<u8>, Held), Refusal> {
    let (mut bytes, mut held, began) = (Vec::new(), Held::default(), Instant::now());
    loop {
        let earned = began + Duration::from_secs_f64(bytes.len() as f64 / SLOWEST);
        let chunk =
            timeout_at(earned.min(Instant::now()) + service.limits.client_timeout, chunks.next()).await;
        let slow = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "too_slow", "The request came too slowly.");
        let Some(chunk) = chunk.map_err(slow)? else { return Ok((bytes, held)) };
        let chunk = chunk.map_err(|_| Refusal::invalid("invalid_body", "The body broke off."))?;
        if bytes.len() + chunk.len() > most {
            return Err(too_large(&service.limits));
        }
        service.room.grow(&mut held, bytes.len() + chunk.len())?;
        bytes.extend_from_slice(&chunk);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_bodies_wait_for_room_and_small_ones_do_not() {
        let room = Room(Arc::new(Semaphore::new(1024)));
        let sending = room.hold(1 << 20).unwrap().send(Vec::new());
        assert!(room.hold(SMALL + 1).is_err() && room.hold(SMALL).is_ok());
        drop(sending);
        assert!(room.hold(1 << 20).is_ok());
    }
}
