//! `rulesmith explain`.

use std::io;

use crate::terminal::Out;

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

pub fn run(command: &Command, _out: &mut Out) -> io::Result<u8> {
    match *command {}
}

/// The flags that `learn` has for testing a hypothesis on examples that it has not seen.
#[derive(Debug, clap::Args)]
#[group(id = "validation")]
pub struct Flags {}

impl Flags {
    pub fn options(&self) -> rulesmith_protocol::explaining::Options {
        rulesmith_protocol::explaining::Options {}
    }
}
