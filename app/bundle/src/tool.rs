//! Finding and running other programs.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Error;

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

pub fn npm() -> Command {
    Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
}

/// Cargo, without the settings that an outer Cargo gives a build script: they are meant for the host.
pub fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    for setting in
        ["CARGO_ENCODED_RUSTFLAGS", "RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "CARGO_BUILD_BUILD_DIR"]
    {
        cargo.env_remove(setting);
    }
    cargo
}

/// What a command prints, if it is installed and succeeds.
pub fn answer(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Runs a command. Its output goes to standard error, since Cargo reads a build script's standard output.
pub fn run(command: &mut Command) -> Result<(), Error> {
    let name = command.get_program().display().to_string();
    match command.stdin(Stdio::null()).stdout(std::io::stderr()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Error(format!("`{name}` failed ({status}); its messages are above"))),
        Err(cause) => Err(Error(format!("cannot start `{name}`: {cause}"))),
    }
}

/// Names everything that is missing, before minutes are spent on compiling.
pub fn check_installed() -> Result<(), Error> {
    let mut missing = Vec::new();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    let libraries = answer(rustc.args(["--print", "target-libdir", "--target", WASM_TARGET]));
    if !libraries.is_some_and(|folder| Path::new(&folder).is_dir()) {
        missing
            .push(format!("Rust's WebAssembly target: run `rustup target add {WASM_TARGET}`, or use `./x`"));
    }
    let node = answer(Command::new("node").arg("--version"));
    let major = node.and_then(|version| version.trim_start_matches('v').split('.').next()?.parse().ok());
    if major < Some(20u32) || answer(npm().arg("--version")).is_none() {
        missing.push("Node.js 20 or later, with npm: see https://nodejs.org".to_owned());
    }
    if missing.is_empty() {
        return Ok(());
    }
    Err(Error(format!("building the workbench needs\n  {}", missing.join("\n  "))))
}
