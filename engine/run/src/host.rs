//! What the engine needs from whoever runs it.

use std::cell::RefCell;
use std::io::Read;
use std::time::Duration;

use rulesmith_protocol::{Event, File};

/// The engine touches no clock, file or screen but through this.
pub trait Host {
    /// Wall time since the run began.
    fn elapsed(&self) -> Duration;

    /// Bytes in use.
    fn memory(&self) -> u64;

    /// Whether the person has asked the run to stop.
    fn interrupted(&self) -> bool;

    fn emit(&self, event: Event);

    /// Finds the file of `#include "path".` in the file named `including`.
    fn include(&self, _including: &str, _path: &str) -> Included {
        Included::RequestOnly
    }

    /// The bytes of a file that the request names without its text, since it may be larger than memory.
    fn stream(&self, _name: &str) -> Option<Box<dyn Read>> {
        None
    }

    /// Gives a line of a file just before a diagnostic points at it, in case the host streamed the file and kept none.
    fn quote(&self, _name: &str, _line: u32, _text: &str) {}
}

#[derive(Debug)]
pub enum Included {
    File(File),
    /// The run has that file already.
    Known,
    /// Why it cannot be read.
    Refused(String),
    /// The host has no files but those of the request.
    RequestOnly,
}

/// A host that keeps the events. It has no clock and counts no memory, so no limit ends its runs.
#[derive(Debug, Default)]
pub struct Recorder {
    pub events: RefCell<Vec<Event>>,
}

impl Host for Recorder {
    fn elapsed(&self) -> Duration {
        Duration::ZERO
    }

    fn memory(&self) -> u64 {
        0
    }

    fn interrupted(&self) -> bool {
        false
    }

    fn emit(&self, event: Event) {
        self.events.borrow_mut().push(event);
    }
}
