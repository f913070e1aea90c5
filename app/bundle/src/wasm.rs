//! From a crate to a WebAssembly module and the JavaScript that binds it.

use std::fs;
use std::path::Path;
use std::process::Command;

use wasm_bindgen_cli_support::Bindgen;

use crate::files::{self, Explain};
use crate::tool::{self, WASM_TARGET};
use crate::{Error, Profile};

/// One of the two modules.
pub struct Part {
    name: &'static str,
    package: &'static str,
    rustflags: &'static str,
    dev_level: &'static str,
    /// The level of optimisation, as both rustc and `wasm-opt` spell it.
    release_level: &'static str,
    /// Whether to optimise it as one unit, which merges many functions into their callers.
    is_whole: bool,
}

/// Built for size. Erasing the types of views makes it smaller, and much quicker to compile.
pub const PAGE: Part = Part {
    name: "page",
    package: "rulesmith-app",
    rustflags: "--cfg=erase_components",
    dev_level: "1",
    release_level: "z",
    is_whole: true,
};

/// Built for speed, with as much stack as a native main thread. Its functions stay small, because a browser
/// optimises large ones first, however cold they are, and the hot ones wait.
pub const ENGINE: Part = Part {
    name: "engine",
    package: "rulesmith-solver-wasm",
    rustflags: "-Clink-arg=-zstack-size=8388608",
    dev_level: "1",
    release_level: "3",
    is_whole: false,
};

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
    /// Leaves `NAME.js` and `NAME_bg.wasm` in the folder `bound`.
    pub fn build(
        &self,
        workspace: &Path,
        target: &Path,
        bound: &Path,
        profile: Profile,
    ) -> Result<(), Error> {
        tool::run(self.cargo(profile).current_dir(workspace).arg("--target-dir").arg(target))?;
        let module = target.join(WASM_TARGET).join("release").join(self.package.replace('-', "_") + ".wasm");
        let optimiser = (profile == Profile::Release)
            .then(|| tool::answer(Command::new("wasm-opt").arg("--version")))
            .flatten();
        let mut input = files::read(&module)?;
        input.extend(optimiser.iter().flat_map(|version| version.bytes()));

        fs::create_dir_all(bound).explain("create", bound)?;
        files::when_changed(&bound.join(self.name).with_extension("stamp"), &input, || {
            self.bind(&module, bound, profile)?;
            if optimiser.is_some() {
                self.optimise(bound)?;
            }
            Ok(())
        })
    }

    /// Every variant adjusts `release` and has no profile of its own, so that all share the compiled macros.
    fn cargo(&self, profile: Profile) -> Command {
        let mut cargo = tool::cargo();
        cargo.args(["build", "--release", "--target", WASM_TARGET, "--package", self.package]);
        cargo.env("CARGO_ENCODED_RUSTFLAGS", self.rustflags);
        match profile {
            Profile::Release => cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", self.release_level),
            Profile::Dev => cargo.envs([
                ("CARGO_PROFILE_RELEASE_OPT_LEVEL", self.dev_level),
                ("CARGO_PROFILE_RELEASE_INCREMENTAL", "true"),
            ]),
        };
        if profile == Profile::Dev || !self.is_whole {
            cargo
                .envs([("CARGO_PROFILE_RELEASE_LTO", "off"), ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "256")]);
        }
        cargo
    }

    fn bind(&self, module: &Path, bound: &Path, profile: Profile) -> Result<(), Error> {
        Bindgen::new()
            .input_path(module)
            .out_name(self.name)
            .typescript(false)
            .omit_default_module_path(true)
            .remove_name_section(profile == Profile::Release)
            .remove_producers_section(true)
            .web(true)
            .and_then(|bindgen| bindgen.generate(bound))
            .explain("bind", module)
    }

    /// An old `wasm-opt` refuses newer instructions. That costs some speed, and should not stop the build.
    fn optimise(&self, bound: &Path) -> Result<(), Error> {
        let module = bound.join(format!("{}_bg.wasm", self.name));
        let optimised = module.with_extension("optimised");
        let mut optimiser = Command::new("wasm-opt");
        optimiser.arg(format!("-O{}", self.release_level)).args(FEATURES).arg(&module);
        // A browser compiles a hot function whole, and would be slow to take up one that had swallowed its callees.
        optimiser.arg("--one-caller-inline-max-function-size=20");
        match tool::run(optimiser.arg("-o").arg(&optimised)) {
            Ok(()) => fs::rename(&optimised, &module).explain("replace", &module),
            Err(error) => {
                eprintln!("warning: {error}; going on without it");
                Ok(())
            }
        }
    }
}
