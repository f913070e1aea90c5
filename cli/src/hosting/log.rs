//! The log of a server or a worker.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use tracing::Level;
use tracing_subscriber::Layer;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;

/// How many lines wait for a reader that has stalled. Later ones are dropped, so that the server goes on.
const BACKLOG: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Off,
}

/// An empty line ends the log.
#[derive(Clone)]
struct Lines(SyncSender<Vec<u8>>);

impl Write for Lines {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        _ = self.0.try_send(line.to_vec());
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Dropping it writes the last lines.
pub struct Log(Lines, Receiver<()>);

impl Drop for Log {
    fn drop(&mut self) {
        _ = self.0.0.try_send(Vec::new());
        _ = self.1.recv_timeout(Duration::from_secs(1));
    }
}

pub fn start(format: Format) -> Option<Log> {
    let ((sender, waiting), (end, ended)) = (mpsc::sync_channel::<Vec<u8>>(BACKLOG), mpsc::channel());
    let (lines, log) = (Lines(sender.clone()), Log(Lines(sender), ended));
    std::thread::spawn(move || {
        waiting
            .iter()
            .take_while(|line| !line.is_empty())
            .for_each(|line| drop(io::stderr().write_all(&line)));
        drop(end);
    });
    let layer = tracing_subscriber::fmt::layer().with_target(false).with_writer(move || lines.clone());
    let layer = match format {
        Format::Text => layer.boxed(),
        Format::Json => layer.json().flatten_event(true).boxed(),
        Format::Off => return None,
    };
    // Only our own lines, since a library's might hold an address or a statement.
    let ours = Targets::new().with_target("rulesmith", Level::INFO);
    _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(layer).with(ours));
    Some(log)
}
