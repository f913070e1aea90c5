//! Bundling the scripts and styles with esbuild, in a copy of `app/` that has the bound modules beside it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Error, Profile, files, tool};

/// Gives the folder that holds the finished site.
pub fn build(workspace: &Path, stage: &Path, profile: Profile) -> Result<PathBuf, Error> {
    let app = workspace.join("app");
    for folder in ["editor/build", "editor/src", "styles"] {
        files::replace(&app.join(folder), &stage.join(folder))?;
    }
    files::replace(&workspace.join("docs"), &stage.join("docs"))?;
    for file in ["editor/build.js", "editor/package.json", "editor/package-lock.json"] {
        files::copy(&app.join(file), &stage.join(file))?;
    }

    let editor = stage.join("editor");
    let lock = files::read(&editor.join("package-lock.json"))?;
    files::when_changed(&editor.join("packages.stamp"), &lock, || {
        let flags = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
        tool::run(tool::npm().arg("ci").args(flags).current_dir(&editor))
    })?;

    let site = stage.join("site");
    files::replace(&workspace.join("public"), &site)?;
    let release = (profile == Profile::Release).then_some("--release");
    tool::run(Command::new("node").arg("build.js").arg(&site).args(release).current_dir(&editor))?;
    Ok(site)
}
