//! A job's process, as a host of the engine. `rulesmith_server` says what it reads and writes.

use std::cell::RefCell;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use rulesmith_protocol::{Command, Event, JobUpdate, Outcome, Phase, Request, Subject};
use rulesmith_run::Host;

use super::confine;
use crate::solve;
use crate::terminal::{ALLOCATOR, Out, Printer, or_exit};

/// Progress is passed on no more often than this.
const PAUSE: Duration = Duration::from_millis(180);

/// A batch of events is sent once it has this many bytes.
const BATCH: usize = 32 << 10;

pub fn run(out: &mut Out) -> io::Result<u8> {
    let mut request: Request = {
        let mut line = String::new();
        io::stdin().read_line(&mut line)?;
        serde_json::from_str(&line)?
    };
    // A job has one core, whatever it asks for.
    request.options.threads = Some(1);
    // The input closes when the worker ends, however it ends.
    std::thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(1);
    });
    // The engine stops at its limit and keeps its best result. These are for when it fails to.
    let memory = request.options.memory_limit.unwrap_or(u64::MAX).saturating_mul(1 << 20);
    let ceiling = memory.saturating_add(memory / 2).saturating_add(128 << 20);
    _ = ALLOCATOR.set_limit(usize::try_from(ceiling).unwrap_or(usize::MAX));
    confine::lower(ceiling.saturating_add(256 << 20));
    if let Err(cause) = confine::shut_in() {
        writeln!(io::stderr(), "system calls are not filtered: {cause}")?;
    }
    let outcome = if request.command == Command::Solve && request.subject() == Subject::Logic {
        solve::as_json(request, out, engine)?
    } else {
        let outcome = engine(request, &mut (), out);
        serde_json::to_writer(out, &outcome)?;
        outcome
    };
    let mut line = serde_json::to_vec(&JobUpdate::Outcome(Box::new(outcome)))?;
    line.push(b'\n');
    io::stderr().write_all(&line).map(|()| 0)
}

fn engine(request: Request, printer: &mut dyn Printer, out: &mut Out) -> Outcome {
    let host =
        JobHost { began: Instant::now(), printer: RefCell::new((printer, out)), batch: RefCell::default() };
    let outcome = rulesmith_run::run(request, &host);
    or_exit(host.batch.into_inner().send());
    outcome
}

/// It keeps the default for `#include`, which finds only the files of the request.
struct JobHost<'a> {
    began: Instant,
    printer: RefCell<(&'a mut dyn Printer, &'a mut Out)>,
    batch: RefCell<Batch>,
}

#[derive(Default)]
struct Batch {
    /// The start of a `JobUpdate::Events`.
    line: Vec<u8>,
    /// When progress was last sent, and of what.
    reported: Option<(Duration, Phase)>,
}

impl Batch {
    fn add(&mut self, event: &Event, now: Duration) -> io::Result<()> {
        if let Event::Progress(progress) = event {
            // A change of phase may be followed by a long silence, so it waits less.
            let is_recent =
                |(then, phase)| now < then + if phase == progress.phase { PAUSE } else { PAUSE / 2 };
            if self.reported.is_some_and(is_recent) {
                return Ok(());
            }
            self.reported = Some((now, progress.phase));
        }
        self.line.extend(if self.line.is_empty() { r#"{"events":["# } else { "," }.as_bytes());
        serde_json::to_writer(&mut self.line, event)?;
        let is_due = self.line.len() >= BATCH || matches!(event, Event::Progress(_) | Event::Best(_));
        if is_due { self.send() } else { Ok(()) }
    }

    fn send(&mut self) -> io::Result<()> {
        if self.line.is_empty() {
            return Ok(());
        }
        self.line.extend(b"]}\n");
        io::stderr().write_all(&std::mem::take(&mut self.line))
    }
}

impl Host for JobHost<'_> {
    fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    fn memory(&self) -> u64 {
        ALLOCATOR.allocated() as u64
    }

    fn interrupted(&self) -> bool {
        false
    }

    fn emit(&self, event: Event) {
        let ((printer, out), now) = (&mut *self.printer.borrow_mut(), self.elapsed());
        or_exit(self.batch.borrow_mut().add(&event, now));
        or_exit(printer.event(event, now.as_secs_f64(), out));
    }
}
