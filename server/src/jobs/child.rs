//! Runs one job as `rulesmith job`, and holds it to its limits from outside.
//!
//! The process reads a request as one line, and ends as soon as its input closes, so it never outlives its
//! worker. It prints the command's JSON, and writes a `JobUpdate` on each line of its standard error.

use std::io;
use std::path::PathBuf;
use std::process::{ExitStatus, Stdio};
use std::time::Duration;

use rulesmith_protocol::{Fault, LimitReached};
use serde::Deserialize;
use serde::de::IgnoredAny;
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::Command;

use super::Allowance;
use super::runs::Ending;
use crate::bytes::{crunch, pack, unpack};

/// How long after its time limit a process is killed. The engine should have stopped by itself.
const OVERTIME: Duration = Duration::from_secs(3);

/// What progress reports may add to the output each second.
const PROGRESS_BYTES: u64 = 1024;

/// On Linux, this is the running release even after a newer one has taken its file's place.
pub fn program() -> io::Result<PathBuf> {
    let own = PathBuf::from("/proc/self/exe");
    if own.exists() { Ok(own) } else { std::env::current_exe() }
}

/// `None` if something else killed the process. Dropping the future kills it too.
pub async fn run(request: Vec<u8>, allowance: Allowance, on_update: impl FnMut(String)) -> Option<Ending> {
    match tokio::time::timeout(allowance.time + OVERTIME, watch(request, allowance, on_update)).await {
        Ok(ending) => ending.unwrap_or_else(|fault| Some(Ending::Failed(fault))),
        Err(_) => {
            let message = format!("The time limit of {} s was reached.", allowance.time.as_secs_f64());
            Some(Ending::Failed(Fault::new("time_limit", message)))
        }
    }
}

fn broken(cause: impl std::fmt::Display) -> Fault {
    tracing::error!(%cause, "a job's process failed");
    Fault::new(
        "crashed",
        "The engine broke down. That is a fault in Rulesmith or its server, not in your files.",
    )
}

fn too_much(allowance: Allowance) -> Fault {
    let advice = "Ask for fewer answer sets, or show fewer atoms with `#show`.";
    Fault::new("output_limit", format!("The output limit of {} MB was reached. {advice}", allowance.output))
}

async fn watch(
    request: Vec<u8>,
    allowance: Allowance,
    on_update: impl FnMut(String),
) -> Result<Option<Ending>, Fault> {
    let mut request = crunch(request.len() * 16, move || unpack(&request)).await.map_err(broken)?;
    request.push(b'\n');
    let mut command = Command::new(program().map_err(broken)?);
    command.arg("job").env_clear().kill_on_drop(true);
    // Ctrl-C at a terminal is for the server, which puts its jobs back into the queue.
    #[cfg(unix)]
    command.arg0("rulesmith").current_dir("/").process_group(0);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(broken)?;
    let (Some(mut input), Some(output), Some(errors)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        return Err(broken("it has no pipes"));
    };
    let feed = async {
        // A process that does not read has ended, and its status says why.
        _ = input.write_all(&request).await;
        drop(request);
        Ok(())
    };
    let ((), result, heard) =
        tokio::try_join!(feed, read_result(output, allowance), listen(errors, allowance, on_update))?;
    let status = child.wait().await.map_err(broken)?;
    match heard.outcome.filter(|_| status.success()) {
        Some(outcome) => {
            let reached = serde_json::from_str::<LastUpdate>(&outcome).map_err(broken)?.outcome.limit;
            let size = result.len();
            let checked = move || serde_json::from_slice::<IgnoredAny>(&result).map(|_| pack(&result));
            Ok(Some(Ending::Done {
                result: crunch(size, checked).await.map_err(broken)?,
                size,
                outcome,
                reached,
            }))
        }
        None if heard.is_out_of_memory => Err(Fault::new(
            "memory_limit",
            format!("The memory limit of {} MB was reached.", allowance.memory),
        )),
        None if was_killed(status) => Ok(None),
        None => Err(broken(status)),
    }
}

#[cfg(unix)]
fn was_killed(status: ExitStatus) -> bool {
    const KILL_AND_TERM: [Option<i32>; 2] = [Some(9), Some(15)];
    KILL_AND_TERM.contains(&std::os::unix::process::ExitStatusExt::signal(&status))
}

#[cfg(not(unix))]
fn was_killed(_: ExitStatus) -> bool {
    false
}

async fn read_result(output: impl AsyncRead + Unpin, allowance: Allowance) -> Result<Vec<u8>, Fault> {
    let (mut output, mut result) = (output.take((allowance.output << 20) + 1), Vec::new());
    output.read_to_end(&mut result).await.map_err(broken)?;
    if output.limit() == 0 { Err(too_much(allowance)) } else { Ok(result) }
}

/// All that the server reads of an outcome.
#[derive(Deserialize)]
struct LastUpdate {
    outcome: Summary,
}

#[derive(Deserialize)]
struct Summary {
    limit: Option<LimitReached>,
}

#[derive(Default)]
struct Heard {
    outcome: Option<String>,
    is_out_of_memory: bool,
}

async fn listen(
    errors: impl AsyncRead + Unpin,
    allowance: Allowance,
    mut on_update: impl FnMut(String),
) -> Result<Heard, Fault> {
    let most = (allowance.output << 20) + PROGRESS_BYTES * allowance.time.as_secs();
    let (mut errors, mut heard) = (BufReader::new(errors).take(most), Heard::default());
    loop {
        let mut line = Vec::new();
        errors.read_until(b'\n', &mut line).await.map_err(broken)?;
        if line.pop() != Some(b'\n') {
            return if errors.limit() == 0 { Err(too_much(allowance)) } else { Ok(heard) };
        }
        let line = String::from_utf8(line).map_err(broken)?;
        if line.starts_with(r#"{"outcome":"#) {
            heard.outcome = Some(line);
        } else if line.starts_with(r#"{"events":"#) {
            on_update(line);
        } else if line.starts_with("memory allocation of") {
            heard.is_out_of_memory = true;
        } else if !line.is_empty() {
            tracing::warn!(line = line.chars().take(300).collect::<String>(), "a job's process complained");
        }
    }
}
