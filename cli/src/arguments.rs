//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use rulesmith_protocol::{Dialect, EnumMode, Learner, OptMode, Options, Print};

/// Learns logic rules from examples, and solves answer set programs.
#[derive(Debug, Parser)]
#[command(name = "rulesmith", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Serve the workbench
    #[command(after_help = "Example:\n  rulesmith serve --port 3000")]
    Serve(Serve),
    /// Find answer sets, with clingo's flags and output
    #[command(
        after_help = "Examples:\n  rulesmith solve queens.lp -c n=8 0\n  rulesmith solve plan.lp --opt-mode=optN --outf=2"
    )]
    Solve(Box<Solve>),
    /// Learn rules from a task's examples
    #[command(after_help = "Example:\n  rulesmith learn theory.lp examples.lp bias.lp --all")]
    Learn(Learn),
    /// Report problems, and whether the theory as written fits its examples
    #[command(after_help = "Example:\n  rulesmith check theory.lp examples.lp")]
    Check(Check),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

impl Arguments {
    /// clingo attaches optional values to short flags, as in `-q1`, which clap wants as `-q=1`.
    pub fn from_environment() -> Self {
        Self::parse_from(std::env::args_os().map(|argument| match argument.as_encoded_bytes() {
            [b'-', flag @ (b'q' | b's' | b'V'), value @ ..]
                if value.first().is_some_and(u8::is_ascii_digit) =>
            {
                OsString::from(format!("-{}={}", char::from(*flag), String::from_utf8_lossy(value)))
            }
            _ => argument,
        }))
    }
}

#[derive(Debug, Args)]
pub struct Serve {
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1")]
    pub host: String,
    /// The port; 0 is any free one
    #[arg(long, default_value_t = 8080)]
    pub port: u16,
    /// Serve a built workbench from this folder, not the one inside the binary
    #[arg(long, value_name = "DIR")]
    pub site: Option<PathBuf>,
}

/// The flags of every command that runs the engine.
#[derive(Debug, Args)]
pub struct Common {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Stop after this much wall time; 0 is never
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,
    /// Stop at this much memory; 0 is never
    #[arg(long, value_name = "MB", default_value_t = 2048)]
    memory_limit: u64,
    /// Give a constant a value, whatever `#const` says
    #[arg(short = 'c', long = "const", value_name = "NAME=TERM")]
    constants: Vec<String>,
    /// Read the text in this dialect, not the one that it seems to be in
    #[arg(long)]
    dialect: Option<DialectName>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum DialectName {
    Clingo5,
    Gringo3,
}

fn seconds(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|it: &f64| it.is_finite() && *it >= 0.0)
        .ok_or("give a number of seconds, 0 or more".into())
}

impl Common {
    pub fn options(&self) -> Options {
        Options {
            dialect: self.dialect.map(|name| match name {
                DialectName::Clingo5 => Dialect::Clingo5,
                DialectName::Gringo3 => Dialect::Gringo3,
            }),
            time_limit: self.time_limit,
            memory_limit: Some(self.memory_limit),
            constants: self.constants.clone(),
            ..Options::default()
        }
    }
}

#[derive(Debug, Args)]
pub struct Check {
    /// Files, or folders of `.lp` files; `-` is standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Learn {
    /// Files, or folders of `.lp` files; `-` is standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// The learner
    #[arg(long)]
    learner: Option<LearnerName>,
    /// Give every equally small hypothesis
    #[arg(long)]
    all: bool,
    /// Try this many explanations of the examples, cheapest first
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iter: Option<u32>,
    /// Search each kernel this many times as long before settling for less than a proof; 0 never settles
    #[arg(long, value_name = "N")]
    effort: Option<u32>,
    /// End at the first hypothesis that costs no more than this
    #[arg(long, value_name = "N")]
    stop_at_cost: Option<u64>,
    /// Also print what was abduced, and the kernel
    #[arg(long)]
    pub steps: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum LearnerName {
    Xhail,
}

impl Learn {
    pub fn options(&self) -> Options {
        let Self { all, iter, effort, stop_at_cost, .. } = *self;
        let learner = self.learner.map(|LearnerName::Xhail| Learner::Xhail);
        Options { learner, all, iter, effort, stop_at_cost, ..self.common.options() }
    }
}

#[derive(Debug, Args)]
#[command(args_override_self = true)]
pub struct Solve {
    /// Files, and perhaps how many answer sets to find; with no file or `-`, standard input
    #[arg(value_name = "FILE|N")]
    inputs: Vec<PathBuf>,
    /// How many answer sets to find; 0 is all
    #[arg(short = 'n', long, value_name = "N")]
    models: Option<u64>,
    /// Print all answer sets (0), the last (1) or none (2); then likewise their costs
    #[arg(short, long, value_name = "M[,O]", num_args = 0..=1, require_equals = true, default_missing_value = "2", value_parser = quiet)]
    quiet: Option<(Print, Print)>,
    /// opt, optN, enum or ignore; then perhaps the highest cost to accept at each priority
    #[arg(long, value_name = "MODE[,BOUND...]", value_parser = opt_mode)]
    opt_mode: Option<(OptMode, Vec<i64>)>,
    /// List answer sets, or give the atoms of some (brave) or of all (cautious)
    #[arg(short, long, value_name = "MODE")]
    enum_mode: Option<EnumModeName>,
    /// Count answer sets as one if they agree on the `#project` atoms, or else on the shown ones
    #[arg(long, value_name = "no", num_args = 0..=1, require_equals = true, default_missing_value = "auto", value_parser = ["auto", "no"])]
    project: Option<String>,
    /// Print text (0), JSON (2) or nothing (3)
    #[arg(long, value_name = "N", default_value = "0", value_parser = ["0", "2", "3"])]
    pub outf: String,
    /// Print the ground program, and do not solve it
    #[arg(long)]
    text: bool,
    /// Print statistics
    #[arg(short, long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    pub stats: Option<u8>,
    /// With 0, print only the answer sets and the result
    #[arg(short = 'V', long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    pub verbose: Option<u8>,
    /// With `none`, print no warnings
    #[arg(short = 'W', long, value_name = "KIND")]
    pub warn: Vec<String>,
    /// clingo's tuning, which changes no answer: accepted and ignored
    #[arg(short = 't', long = "parallel-mode", aliases = ["configuration", "heuristic", "opt-strategy", "seed"], hide = true)]
    tuning: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum EnumModeName {
    #[value(aliases = ["bt", "record"])]
    Auto,
    Brave,
    Cautious,
}

fn quiet(text: &str) -> Result<(Print, Print), String> {
    let level = |part: &str| match part {
        "0" => Ok(Print::All),
        "1" => Ok(Print::Last),
        "2" => Ok(Print::None),
        _ => Err("each level is 0, 1 or 2".to_owned()),
    };
    let levels = text.split(',').map(level).collect::<Result<Vec<_>, _>>()?;
    Ok((levels[0], *levels.get(1).unwrap_or(&levels[0])))
}

fn opt_mode(text: &str) -> Result<(OptMode, Vec<i64>), String> {
    let mut parts = text.split(',');
    let mode = match &parts.next().unwrap_or_default().to_lowercase()[..] {
        "opt" => OptMode::Opt,
        "optn" => OptMode::OptN,
        "enum" => OptMode::Enum,
        "ignore" => OptMode::Ignore,
        _ => return Err("the modes are opt, optN, enum and ignore".to_owned()),
    };
    let bounds = parts.map(|part| part.parse().map_err(|_| format!("`{part}` is not an integer")));
    Ok((mode, bounds.collect::<Result<_, _>>()?))
}

impl Solve {
    fn count(input: &std::path::Path) -> Option<u64> {
        input.to_str()?.parse().ok()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        let files: Vec<PathBuf> =
            self.inputs.iter().filter(|it| Self::count(it).is_none()).cloned().collect();
        if files.is_empty() { vec!["-".into()] } else { files }
    }

    /// Which answer sets to print the atoms of, and which the costs of.
    pub fn printing(&self) -> (Print, Print) {
        if self.outf == "3" { (Print::None, Print::None) } else { self.quiet.unwrap_or_default() }
    }

    pub fn options(&self) -> Options {
        let (opt_mode, opt_bound) = self.opt_mode.clone().unwrap_or_default();
        Options {
            models: self.models.or(self.inputs.iter().rev().find_map(|it| Self::count(it))),
            opt_mode,
            opt_bound,
            enum_mode: match self.enum_mode {
                None | Some(EnumModeName::Auto) => EnumMode::Auto,
                Some(EnumModeName::Brave) => EnumMode::Brave,
                Some(EnumModeName::Cautious) => EnumMode::Cautious,
            },
            project: self.project.as_ref().is_some_and(|it| it != "no"),
            text: self.text,
            print: match self.printing() {
                (Print::All, _) | (_, Print::All) => Print::All,
                (Print::Last, _) | (_, Print::Last) => Print::Last,
                _ => Print::None,
            },
            ..self.common.options()
        }
    }
}
