//! The flags and the output of stochastic rules.

use std::io;

use rulesmith_protocol::Outcome;
use rulesmith_protocol::stochastic::{Options, Report};

use crate::terminal::Out;

/// The flags that `learn` has for stochastic rules.
#[derive(Debug, clap::Args)]
#[group(id = "stochastic")]
#[command(next_help_heading = "Stochastic rules")]
pub struct Flags {}

impl Flags {
    pub fn options(&self) -> Options {
        Options::default()
    }
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

pub fn run(command: &Command, _out: &mut Out) -> io::Result<u8> {
    match *command {}
}

/// `None` leaves `learn` to read its files whole, as it does for any task.
pub fn learn(_arguments: &crate::arguments::Learn, _out: &mut Out) -> Option<io::Result<u8>> {
    None
}

pub fn print(_report: &Report, _outcome: &Outcome, _out: &mut Out) -> io::Result<()> {
    Ok(())
}

pub fn exit_status(_report: &Report) -> u8 {
    0
}
