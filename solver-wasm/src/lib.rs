//! The engine as a Web Worker: a job comes in, and [`WorkerReply`]s go out as JSON through `postMessage`.
//!
//! A busy worker reads no messages, so the page stops a run by ending the worker.

mod outbox;

use std::alloc::System;
use std::cell::RefCell;
use std::time::Duration;

use cap::Cap;
use rulesmith_protocol::{Event, WorkerReply};
use rulesmith_run::{ABSENT, Host};
use wasm_bindgen::prelude::wasm_bindgen;

use outbox::Outbox;

/// What the core of the engine replies to a job that needs the whole.
const NEEDS_WHOLE: &str = r#""absent""#;

/// Counts, and refuses nothing: the engine must reach its own limit first, since a refusal here is a crash.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(json: &str);

    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

fn post(reply: &WorkerReply) {
    post_message(&serde_json::to_string(reply).expect("the protocol's types are plain data"));
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| post(&WorkerReply::Failed(panic.to_string()))));
}

/// Runs a request, given as JSON.
#[wasm_bindgen]
pub fn run(request: String) {
    let host = WorkerHost { began: now(), outbox: RefCell::default() };
    let parsed = serde_json::from_str(&request);
    drop(request);
    let reply = match parsed {
        Ok(request) => match rulesmith_run::run(request, &host) {
            outcome if outcome.diagnostics.iter().any(|it| it.code == ABSENT) => {
                return post_message(NEEDS_WHOLE);
            }
            outcome => WorkerReply::Outcome(Box::new(outcome)),
        },
        Err(error) => WorkerReply::Failed(format!("the request is malformed: {error}")),
    };
    post(&WorkerReply::Events(host.outbox.into_inner().finish()));
    post(&reply);
}

/// Reads the bytes of a file as the command line does.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) {
    post(&match rulesmith_run::decode(bytes) {
        Ok(text) => WorkerReply::Decoded(text),
        Err(_) if !cfg!(feature = "whole") => return post_message(NEEDS_WHOLE),
        Err(error) => WorkerReply::Failed(error.to_string()),
    });
}

struct WorkerHost {
    began: f64,
    outbox: RefCell<Outbox>,
}

impl Host for WorkerHost {
    fn elapsed(&self) -> Duration {
        Duration::from_secs_f64((now() - self.began).max(0.0) / 1000.0)
    }

    fn memory(&self) -> u64 {
        ALLOCATOR.allocated() as u64
    }

    fn interrupted(&self) -> bool {
        false
    }

    fn emit(&self, event: Event) {
        if matches!(&event, Event::Diagnostic(it) if it.code == ABSENT) {
            return;
        }
        let batch = self.outbox.borrow_mut().push(event);
        if let Some(batch) = batch {
            post(&WorkerReply::Events(batch));
        }
    }
}
