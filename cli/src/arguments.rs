//! The command line's grammar.

mod inspect;
mod solve;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
pub use inspect::{Encodings, Query, Timeline};
use rulesmith_protocol::{Dialect, Encoding, Learner, Options, QuestionMethod};
pub use solve::Solve;

use crate::{class, editing, explain, hosting, modal, ontology, stochastic};

/// Learns logic rules from examples, and solves answer set programs.
#[derive(Debug, Parser)]
#[command(name = "rulesmith", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    #[command(flatten)]
    Hosting(Box<hosting::Command>),
    /// Find answer sets, with clingo's flags and output
    #[command(
        after_help = "Examples:\n  rulesmith solve queens.lp -c n=8 0\n  rulesmith solve plan.lp --opt-mode=optN --outf=2"
    )]
    Solve(Box<Solve>),
    /// Learn rules from a task's examples
    #[command(after_help = "Example:\n  rulesmith learn theory.lp examples.lp bias.lp --all")]
    Learn(Box<Learn>),
    /// Find the questions that best separate rival hypotheses
    #[command(after_help = "Example:\n  rulesmith ask norms.lp --interactive")]
    Ask(Ask),
    /// Find the values that make a goal true in the learned or revised theory
    #[command(
        after_help = "Example:\n  rulesmith query calls.lp --goal 'do(accept_call(C,bob),T)' --step day2"
    )]
    Query(Query),
    /// Draw the events, violations and fluents of each trace
    #[command(after_help = "Example:\n  rulesmith timeline norms.lp use-case.lp --as-written")]
    Timeline(Timeline),
    /// Ground ASPAL's three top theories for a task, and compare their sizes
    #[command(after_help = "Example:\n  rulesmith encodings beans.lp")]
    Encodings(Encodings),
    /// Report problems, and whether the theory as written fits its examples
    #[command(after_help = "Example:\n  rulesmith check theory.lp examples.lp")]
    Check(Check),
    #[command(flatten)]
    Explain(Box<explain::Command>),
    #[command(flatten)]
    Editing(Box<editing::Command>),
    #[command(flatten)]
    Class(Box<class::Command>),
    #[command(flatten)]
    Ontology(Box<ontology::Command>),
    #[command(flatten)]
    Stochastic(Box<stochastic::Command>),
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
pub struct Ask {
    /// Files, or folders of `.lp` files; `-` is standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Ask the questions, until one candidate is left or none separates the rest
    #[arg(long)]
    pub interactive: bool,
    /// Also print the thesis's `hyp` program, and the sets of literals that reject each candidate
    #[arg(long)]
    pub steps: bool,
    #[command(flatten)]
    pub method: Method,
    #[command(flatten)]
    pub learner: LearnerChoice,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Learn {
    /// Files, or folders of `.lp` files; `-` is standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    learner: LearnerChoice,
    #[command(flatten)]
    method: Method,
    /// Give every equally small hypothesis
    #[arg(long)]
    all: bool,
    /// Try this many explanations of the examples, cheapest first
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iter: Option<u32>,
    /// End at the first hypothesis that costs no more than this
    #[arg(long, value_name = "N")]
    stop_at_cost: Option<u64>,
    /// Where the random numbers start
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Let a Popper task's examples be wrong, at a cost of 1 each
    #[arg(long)]
    noisy: bool,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    threads: Option<u32>,
    /// Also print the learner's working: XHAIL's kernel, or ASPAL's program
    #[arg(long)]
    pub steps: bool,
    /// Put the first hypothesis into the files, in the place of any revisable rules that it changes
    #[arg(long)]
    pub write: bool,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub explaining: explain::Flags,
    #[command(flatten)]
    pub ontology: ontology::Flags,
    #[command(flatten)]
    pub stochastic: stochastic::Flags,
    #[command(flatten)]
    pub modal: modal::Flags,
}

/// The flags of every command that may learn.
#[derive(Debug, Args)]
pub struct LearnerChoice {
    /// The learner; by default the task decides
    #[arg(long, value_parser = one_of(Learner::ALL, Learner::name))]
    learner: Option<Learner>,
    /// ASPAL's top theory, by default double-negation; giving one chooses that learner
    #[arg(long, value_parser = one_of(Encoding::ALL, Encoding::name))]
    encoding: Option<Encoding>,
    /// Search this many times as long before settling for less than a proof; 0 never settles
    #[arg(long, value_name = "N")]
    effort: Option<u32>,
}

#[derive(Debug, Args)]
pub struct Method {
    /// How to find questions: from consequences, or by the thesis's Algorithm 1
    #[arg(long, value_name = "METHOD", default_value = "exact", value_parser = one_of(QuestionMethod::ALL, QuestionMethod::name))]
    questions: QuestionMethod,
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    all: [T; N],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.map(name))
        .try_map(move |text| all.into_iter().find(|&it| name(it) == text).ok_or("there is none of that name"))
}

impl LearnerChoice {
    fn options(&self, common: &Common) -> Options {
        let Self { learner, encoding, effort } = *self;
        Options { learner, encoding, effort, ..common.options() }
    }
}

impl Ask {
    pub fn options(&self) -> Options {
        Options { questions: self.method.questions, ..self.learner.options(&self.common) }
    }
}

impl Learn {
    pub fn options(&self) -> Options {
        let Self { all, iter, stop_at_cost, seed, noisy, threads, method: Method { questions }, .. } = *self;
        let (ontology, stochastic, modal) =
            (self.ontology.options(), self.stochastic.options(), self.modal.options());
        Options {
            all,
            iter,
            stop_at_cost,
            seed,
            noisy,
            threads,
            explaining: self.explaining.options(),
            questions,
            ontology,
            stochastic,
            modal,
            ..self.learner.options(&self.common)
        }
    }
}
