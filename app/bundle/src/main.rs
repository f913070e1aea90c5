//! `rulesmith-bundle OUT [--dev]` builds the workbench of this checkout into the folder `OUT`.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use rulesmith_bundle::Profile;

fn main() -> ExitCode {
    let (dev, rest): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|argument| argument == "--dev");
    let out = match rest.as_slice() {
        [out] if !out.to_string_lossy().starts_with('-') => Path::new(out),
        _ => {
            eprintln!("usage: rulesmith-bundle OUT [--dev]");
            return ExitCode::from(2);
        }
    };
    let profile = if dev.is_empty() { Profile::Release } else { Profile::Dev };
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    match rulesmith_bundle::build(&workspace, out, profile) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
