//! `learn --steps`, for the learners that tell of their steps as they go.

use std::io::{self, Write};

use rulesmith_protocol::{Learner, Outcome, Report};

use crate::terminal::Out;

/// They are comments, so that the output is still a program.
pub fn print(outcome: &Outcome, out: &mut Out) -> io::Result<()> {
    let mark = match &outcome.report {
        Report::Learning(learning) if learning.learner != Learner::Search => return Ok(()),
        Report::Modal(_) => "--",
        _ => "%",
    };
    outcome.trail.to_string().lines().try_for_each(|line| writeln!(out, "{mark} {line}"))
}
