//! Builds the workbench into a folder of static files.
//!
//! The folder holds `index.html`, `assets/` (each name carries a hash of the content, so it may be cached for
//! ever), and the rest of `public/`. Nothing is written into the checkout, and a build script may call this.

mod files;
mod scripts;
mod tool;
mod wasm;

use std::path::{self, Path, PathBuf};
use std::{env, fmt, fs};

use files::Explain;

/// What a build is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// Quick to rebuild: no module is cut in two, and nothing is kept for use offline.
    Dev,
    /// Quick to download and to run, with `.br` and `.gz` beside each file that compresses.
    Release,
}

/// What went wrong, and what to do about it.
#[derive(Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Builds the workbench of `workspace` into `out`, which must be new, empty or an earlier bundle.
///
/// Intermediate files go to `RULESMITH_WASM_TARGET_DIR`, or else to `wasm-target` beside `out`. Several builds
/// may share that folder; they take turns.
pub fn build(workspace: &Path, out: &Path, profile: Profile) -> Result<(), Error> {
    let workspace = path::absolute(workspace).explain("find", workspace)?;
    let out = path::absolute(out).explain("find", out)?;
    let target = target_folder(&out)?;
    files::check_replaceable(&out)?;
    tool::check_installed()?;

    fs::create_dir_all(&target).explain("create", &target)?;
    let lock = target.join("bundle.lock");
    let turn = fs::File::create(&lock).explain("create", &lock)?;
    turn.lock().explain("lock", &lock)?;

    let stage = target.join(match profile {
        Profile::Dev => "bundle-dev",
        Profile::Release => "bundle-release",
    });
    let core = (profile == Profile::Release).then_some(wasm::CORE);
    for part in [wasm::PAGE, wasm::ENGINE].into_iter().chain(core) {
        part.build(&workspace, &target, &stage.join("wasm"), profile)?;
    }
    let site = scripts::build(&workspace, &stage, profile)?;
    if profile == Profile::Release {
        files::compress_all(&site)?;
    }
    files::replace(&site, &out)
}

fn target_folder(out: &Path) -> Result<PathBuf, Error> {
    match env::var_os("RULESMITH_WASM_TARGET_DIR").filter(|folder| !folder.is_empty()) {
        Some(folder) => path::absolute(&folder).explain("find", Path::new(&folder)),
        None => Ok(out.with_file_name("wasm-target")),
    }
}
