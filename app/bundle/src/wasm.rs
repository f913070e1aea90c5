//! From a crate to a WebAssembly module and the JavaScript that binds it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use wasm_bindgen_cli_support::Bindgen;

use crate::files::{self, Explain};
use crate::tool::{self, WASM_TARGET};
use crate::{Error, Profile};

pub struct Part {
    name: &'static str,
    package: &'static str,
    cargo_flags: &'static [&'static str],
    rustflags: &'static [&'static str],
    /// The level of optimisation in a release, as both rustc and `wasm-opt` spell it.
    release_level: &'static str,
    /// Whether a release optimises it as one unit, and then cuts out the code that is fetched later.
    is_split: bool,
}

/// Built for size. Erasing the types of views makes it smaller, and much quicker to compile.
pub const PAGE: Part = Part {
    name: "page",
    package: "rulesmith-app",
    cargo_flags: &[],
    rustflags: &["--cfg=erase_components"],
    release_level: "z",
    is_split: true,
};

/// Built for speed, with as much stack as a native main thread. Its functions stay small, because a browser
/// optimises large ones first, however cold they are, and the hot ones wait.
pub const ENGINE: Part = Part {
    name: "engine",
    package: "rulesmith-solver-wasm",
    cargo_flags: &[],
    rustflags: &["-Clink-arg=-zstack-size=8388608"],
    release_level: "3",
    is_split: false,
};

/// As much of the engine as a first result needs.
pub const CORE: Part = Part { name: "core", cargo_flags: &["--no-default-features"], ..ENGINE };

/// What rustc may use on this target. A stripped module no longer lists them for `wasm-opt`.
const FEATURES: [&str; 6] = [
    "--enable-bulk-memory",
    "--enable-multivalue",
    "--enable-mutable-globals",
    "--enable-nontrapping-float-to-int",
    "--enable-reference-types",
    "--enable-sign-ext",
];

impl Part {
    /// Leaves `NAME.js` and `NAME_bg.wasm` in the folder `bound`, and any code that is cut out beside them.
    pub fn build(
        &self,
        workspace: &Path,
        target: &Path,
        bound: &Path,
        profile: Profile,
    ) -> Result<(), Error> {
        tool::run(self.cargo(profile).current_dir(workspace).env("CARGO_TARGET_DIR", target))?;
        let module = target.join(WASM_TARGET).join("release").join(self.package.replace('-', "_") + ".wasm");
        let optimiser = (profile == Profile::Release)
            .then(|| tool::answer(Command::new("wasm-opt").arg("--version")))
            .flatten();
        let mut input = files::read(&module)?;
        input.extend(optimiser.iter().flat_map(|version| version.bytes()));

        fs::create_dir_all(bound).explain("create", bound)?;
        files::when_changed(&bound.join(self.name).with_extension("stamp"), &input, || {
            let (main, mut modules) =
                if self.splits(profile) { self.split(&module, bound)? } else { (module, Vec::new()) };
            self.bind(&main, bound, profile)?;
            modules.push(bound.join(format!("{}_bg.wasm", self.name)));
            modules.iter().filter(|_| optimiser.is_some()).try_for_each(|module| self.optimise(module))
        })
    }

    fn splits(&self, profile: Profile) -> bool {
        self.is_split && profile == Profile::Release
    }

    /// Every variant adjusts `release` and has no profile of its own, so that all share the compiled macros.
    fn cargo(&self, profile: Profile) -> Command {
        let mut cargo = tool::cargo();
        cargo.args(["rustc", "--release", "--target", WASM_TARGET, "--package", self.package, "--lib"]);
        cargo.args(["--crate-type", "cdylib"]).args(self.cargo_flags);
        cargo.env("CARGO_ENCODED_RUSTFLAGS", self.rustflags.join("\x1f"));
        match profile {
            Profile::Release => cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", self.release_level),
            Profile::Dev => cargo.envs([
                ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1"),
                ("CARGO_PROFILE_RELEASE_INCREMENTAL", "true"),
            ]),
        };
        if self.splits(profile) {
            cargo.args(["--features", "split", "--", "-Clink-arg=--emit-relocs"]);
        } else {
            cargo
                .envs([("CARGO_PROFILE_RELEASE_LTO", "off"), ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "256")]);
        }
        cargo
    }

    /// Gives the main module and the others. `later.js` loads those.
    fn split(&self, module: &Path, bound: &Path) -> Result<(PathBuf, Vec<PathBuf>), Error> {
        let (bytes, main) = (files::read(module)?, bound.join(self.name).with_extension("main"));
        let script = format!("./{}.js", self.name);
        let mut options = wasm_split_cli_support::Options::new(&bytes);
        (options.output_dir, options.main_out_path) = (bound, &main);
        (options.link_name, options.main_module) = ("./later.js", &script);
        let others = wasm_split_cli_support::transform(options).explain("split", module)?.split_modules;
        Ok((main, others))
    }

    fn bind(&self, module: &Path, bound: &Path, profile: Profile) -> Result<(), Error> {
        Bindgen::new()
            .input_path(module)
            .out_name(self.name)
            .typescript(false)
            .omit_default_module_path(true)
            .keep_lld_exports(self.splits(profile))
            .remove_name_section(profile == Profile::Release)
            .remove_producers_section(true)
            .web(true)
            .and_then(|bindgen| bindgen.generate(bound))
            .explain("bind", module)
    }

    /// An old `wasm-opt` refuses newer instructions. That costs some speed, and should not stop the build.
    fn optimise(&self, module: &Path) -> Result<(), Error> {
        let optimised = module.with_extension("optimised");
        let mut optimiser = Command::new("wasm-opt");
        optimiser.arg(format!("-O{}", self.release_level)).args(FEATURES).arg(module);
        // A browser compiles a hot function whole, and would be slow to take up one that had swallowed its callees.
        optimiser.arg("--one-caller-inline-max-function-size=20");
        match tool::run(optimiser.arg("-o").arg(&optimised)) {
            Ok(()) => fs::rename(&optimised, module).explain("replace", module),
            Err(error) => {
                eprintln!("warning: {error}; going on without it");
                Ok(())
            }
        }
    }
}
