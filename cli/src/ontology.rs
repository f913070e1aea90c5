//! The flags and the output of rules over ontologies.

use std::io;

use rulesmith_protocol::Outcome;
use rulesmith_protocol::ontology::{Options, Report};

use crate::terminal::Out;

/// The flags that `learn` has for rules over ontologies.
#[derive(Debug, clap::Args)]
#[group(id = "ontology")]
#[command(next_help_heading = "Rules over ontologies")]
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

pub fn print(_report: &Report, _outcome: &Outcome, _out: &mut Out) -> io::Result<()> {
    Ok(())
}

pub fn exit_status(_report: &Report) -> u8 {
    0
}
