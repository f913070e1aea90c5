//! The flags and the output of modal theories.

use std::io;

use rulesmith_protocol::Outcome;
use rulesmith_protocol::modal::{Options, Report};

use crate::terminal::Out;

/// The flags that `learn` has for modal theories.
#[derive(Debug, clap::Args)]
#[group(id = "modal")]
#[command(next_help_heading = "Modal theories")]
pub struct Flags {}

impl Flags {
    pub fn options(&self) -> Options {
        Options::default()
    }
}

pub fn print(_report: &Report, _outcome: &Outcome, _out: &mut Out) -> io::Result<()> {
    Ok(())
}

pub fn exit_status(_report: &Report) -> u8 {
    0
}
