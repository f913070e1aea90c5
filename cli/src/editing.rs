//! The commands that rewrite or survey text.

use std::io;

use crate::terminal::Out;

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

pub fn run(command: &Command, _out: &mut Out) -> io::Result<u8> {
    match *command {}
}
