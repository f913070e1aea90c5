//! With the `embed` feature, builds the workbench and tells the library where it is.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=migrations");
    #[cfg(feature = "embed")]
    match embed::site() {
        Ok(site) => println!("cargo::rustc-env=RULESMITH_EMBEDDED_SITE={}", site.display()),
        Err(error) => {
            eprintln!("The workbench could not be built: {error}\n");
            eprintln!("In a checkout, `./x build` finds or installs the tools that it needs.");
            eprintln!("For the command line alone, build with `--no-default-features`.");
            std::process::exit(1);
        }
    }
}

#[cfg(feature = "embed")]
mod embed {
    use std::error::Error;
    use std::path::{Path, PathBuf};
    use std::{env, fs, io};

    use rulesmith_bundle::Profile;

    /// What the workbench is made from, relative to the workspace.
    const SOURCES: [&str; 7] = ["Cargo.lock", "Cargo.toml", "app", "docs", "engine", "public", "solver-wasm"];

    /// The folder to embed.
    pub fn site() -> Result<PathBuf, Box<dyn Error>> {
        let server = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
        let workspace = server.parent().ok_or("the server is outside its workspace")?;
        if let Some(ready) = setting("RULESMITH_SITE") {
            let ready = workspace.join(ready);
            if !ready.join("index.html").is_file() {
                return Err(format!("RULESMITH_SITE is {}, which has no index.html", ready.display()).into());
            }
            watch(&ready)?;
            return Ok(ready);
        }
        let site = PathBuf::from(env::var("OUT_DIR")?).join("site");
        if site.exists() {
            fs::remove_dir_all(&site)?;
        }
        fs::create_dir(&site)?;
        // Clippy makes no binary, so an empty folder serves it as well as minutes of building.
        if setting("CLIPPY_ARGS").is_none() {
            SOURCES.iter().try_for_each(|source| watch(&workspace.join(source)))?;
            let is_release = setting("RULESMITH_RELEASE_SITE").is_some() || env::var("PROFILE")? == "release";
            let profile = if is_release { Profile::Release } else { Profile::Dev };
            rulesmith_bundle::build(workspace, &site, profile)?;
        }
        Ok(site)
    }

    fn setting(name: &str) -> Option<PathBuf> {
        println!("cargo::rerun-if-env-changed={name}");
        env::var_os(name).map(PathBuf::from)
    }

    /// Cargo watches all that lies below a folder, so one that holds an npm package is watched piece by piece:
    /// installing its `node_modules` is no reason to build again.
    fn watch(path: &Path) -> io::Result<()> {
        if holds_npm_package(path)? {
            return children(path)?.iter().try_for_each(|child| watch(child));
        }
        println!("cargo::rerun-if-changed={}", path.display());
        Ok(())
    }

    fn holds_npm_package(path: &Path) -> io::Result<bool> {
        for child in children(path)? {
            if child.ends_with("package.json") || holds_npm_package(&child)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn children(path: &Path) -> io::Result<Vec<PathBuf>> {
        if !path.is_dir() {
            return Ok(Vec::new());
        }
        let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        paths.retain(|path| !path.ends_with("node_modules"));
        Ok(paths)
    }
}
