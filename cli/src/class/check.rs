//! `rulesmith class check`.

use std::io::{self, Write};
use std::task::{Context, Poll, Waker};

use rulesmith_protocol::exercise::{Exercise, Finding};
use rulesmith_protocol::{Request, counted};

use crate::files::Files;
use crate::terminal::{self, Out};

/// The engine takes up to this many times as long in a browser.
const BROWSER_SLOWNESS: f64 = 3.0;

pub fn examine(exercise: &Exercise, out: &mut Out) -> Finding {
    let run = async |mut request: Request| {
        request.options.time_limit = request.options.time_limit.map(|it| it / BROWSER_SLOWNESS);
        Some(terminal::run(request, &mut Files::default(), false, &mut (), out))
    };
    match std::pin::pin!(Finding::of(exercise, run)).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(finding) => finding,
        Poll::Pending => unreachable!("only a browser's engine is waited for"),
    }
}

pub fn print(finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
    let Finding { id, visible, hidden, seconds, faults, warnings } = finding;
    let (mark, visible) =
        (if finding.is_sound() { "ok  " } else { "FAIL" }, counted(*visible as u64, "visible check"));
    writeln!(out, "{mark} {id}: {visible}, {hidden} hidden, {:.0} ms", seconds * 1000.0)?;
    faults.iter().try_for_each(|fault| writeln!(out, "       {fault}"))?;
    warnings.iter().try_for_each(|warning| writeln!(out, "       warning: {warning}"))
}

pub fn run(exercises: &[Exercise], json: bool, out: &mut Out) -> io::Result<u8> {
    let mut findings = Vec::new();
    for exercise in exercises {
        let finding = examine(exercise, out);
        if !json {
            print(&finding, out).and_then(|()| out.flush())?;
        }
        findings.push(finding);
    }
    let sound = findings.iter().filter(|it| it.is_sound()).count();
    if json {
        writeln!(out, "{}", serde_json::json!({ "sound": sound == findings.len(), "exercises": findings }))?;
    } else {
        writeln!(out, "Sound: {sound} of {}.", counted(findings.len() as u64, "exercise"))?;
    }
    Ok((sound < findings.len()).into())
}
