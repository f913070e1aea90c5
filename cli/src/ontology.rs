//! The flags and the output of rules over ontologies.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use rulesmith_protocol::ontology::{Answers, Learning, Listing, Options, Report, Rule};
use rulesmith_protocol::{self as protocol, Outcome, counted};

use crate::arguments::Common;
use crate::messages;
use crate::tasks::{self, Wishes};
use crate::terminal::Out;

/// How many conclusions of a learned rule are printed.
const MOST_FACTS: usize = 10;

/// The flags that `learn` has for rules over ontologies.
#[derive(Debug, clap::Args)]
#[group(id = "ontology")]
#[command(next_help_heading = "Rules over ontologies")]
pub struct Flags {
    /// What to learn: an atom such as '(Platoon ?x)', a name, or a table's COLUMN or COLUMN=VALUE
    #[arg(long)]
    target: Option<String>,
    /// A formula whose bindings are the examples; by default the target's type
    #[arg(long, value_name = "FORMULA")]
    among: Option<String>,
    /// Positive examples, such as 'road-1,road-3' or '(ann bob)'
    #[arg(long, value_name = "LIST")]
    positive: Vec<String>,
    /// Negative examples; with both lists, no others count
    #[arg(long, value_name = "LIST")]
    negative: Vec<String>,
    /// Examples that take no part
    #[arg(long, value_name = "LIST")]
    leave_out: Vec<String>,
    /// Let the lists correct the labels in the files, and not replace them
    #[arg(long)]
    keep_labels: bool,
    /// Count an example as negative only if the target is known to be false of it
    #[arg(long)]
    open_world: bool,
    /// Drop the conditions that keep no negative example out
    #[arg(long)]
    simplify: bool,
    /// Use facts up to N - 2 links from an example; by default 3, and up to 5 while examples are left
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    depth: Option<u32>,
    /// The share of all negative examples that one rule may cover [default: 0]
    #[arg(long, value_name = "R", value_parser = share)]
    noise: Option<f64>,
    /// A class, relation or column that no rule may use
    #[arg(long, value_name = "NAME")]
    taboo: Vec<String>,
    /// The most rounds of generalisation, or rules of foil [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iterations: Option<u32>,
    /// Let a variable stand for a whole compound term
    #[arg(long)]
    variables_match_functions: bool,
    /// Learn a rule even from a single positive example
    #[arg(long)]
    singleton_rules: bool,
    /// Keep lgg from negation, counting and inequality, as in Russ's report
    #[arg(long)]
    no_extensions: bool,
    /// How much of the search goes to standard error, from 0 to 3; by default 3, on a terminal only
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=3))]
    verbosity: Option<u8>,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("give a number from 0 to 1, such as 0.05")
}

impl Flags {
    pub fn options(&self) -> Options {
        Options {
            target: self.target.clone(),
            among: self.among.clone(),
            positive: self.positive.clone(),
            negative: self.negative.clone(),
            leave_out: self.leave_out.clone(),
            keep_labels: self.keep_labels,
            open_world: self.open_world,
            simplify: self.simplify,
            variables_match_functions: self.variables_match_functions,
            singleton_rules: self.singleton_rules,
            depth: self.depth,
            iterations: self.iterations,
            noise: self.noise,
            taboo: self.taboo.clone(),
            verbosity: self.verbosity,
            no_extensions: self.no_extensions,
            ..Options::default()
        }
    }
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Measure a rule against a knowledge base: F, P, N and U
    #[command(
        after_help = "Example:\n  rulesmith score units.kif --rule '(=> (and (superior-unit ?y ?c) (Company ?c)) (Platoon ?y))'"
    )]
    Score {
        /// KIF, Turtle, `.lp` facts or tables; `-` is standard input
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        /// The rule, in KIF or in clingo's syntax
        #[arg(long)]
        rule: String,
        /// Leave out the conditions with these numbers
        #[arg(long, value_name = "N", value_delimiter = ',')]
        without: Vec<u32>,
        #[command(flatten)]
        common: Common,
    },
}

pub fn run(Command::Score { paths, rule, without, common }: &Command, out: &mut Out) -> io::Result<u8> {
    let ontology = Options { rule: Some(rule.clone()), without: without.clone(), ..Options::default() };
    let options = protocol::Options { ontology, print_limit: Some(u64::MAX), ..common.options() };
    tasks::run(
        protocol::Command::Score,
        paths,
        options,
        Wishes { json: common.json, ..Wishes::default() },
        out,
    )
}

pub fn print(report: &Report, outcome: &Outcome, out: &mut Out) -> io::Result<()> {
    match report {
        Report::Learning(learning) => print_learning(learning, outcome, out),
        Report::Scoring(rule) => {
            writeln!(out, "{}\n{}\n{}\n", rule.english, rule.kif, rule.clingo)?;
            for (number, condition) in (1..).zip(&rule.conditions) {
                writeln!(
                    out,
                    "{number:>3}  {}{}",
                    condition.kif,
                    if condition.is_on { "" } else { "  (left out)" }
                )?;
            }
            writeln!(out, "\n{}", measures(rule, usize::MAX).join("\n"))
        }
        Report::Survey(survey) => writeln!(out, "The knowledge base can be read: {}.", survey.summary),
        Report::Answers(answers) => print_answers(answers, out),
    }
}

fn measures(rule: &Rule, most: usize) -> Vec<String> {
    let Some(scores) = &rule.scores else { return vec!["It has too many bindings to count.".to_owned()] };
    let (p, n, u) = (scores.confirmed, scores.refuted, scores.unknown);
    let mut lines = vec![format!("F {}  P {p:.2}  N {n:.2}  U {u:.2}", scores.frequency)];
    for (Listing { first, count }, noun) in
        [(&scores.new_facts, "new fact"), (&scores.contradictions, "false fact")]
    {
        lines.extend((*count > 0).then(|| format!("It concludes {}:", counted(*count, noun))));
        lines.extend(first.iter().take(most).map(|fact| format!("  {fact}")));
        let rest = count - first.len().min(most) as u64;
        lines.extend((rest > 0).then(|| format!("  and {rest} more")));
    }
    lines
}

/// Everything but the rules is a comment, so that the output is KIF, or for a program's facts, a program.
fn print_learning(learning: &Learning, outcome: &Outcome, out: &mut Out) -> io::Result<()> {
    for step in learning.steps.iter().filter(|_| learning.verbosity.is_some() || io::stderr().is_terminal()) {
        writeln!(io::stderr(), "Rule {}: {}. {}.", step.rule, step.action, step.effect)?;
        if !step.conditions.is_empty() {
            writeln!(io::stderr(), "    {}", step.conditions.join(" "))?;
        }
    }
    let mark = if learning.is_program { '%' } else { ';' };
    let comment =
        |text: &str, out: &mut Out| text.lines().try_for_each(|line| writeln!(out, "{mark} {line}"));
    let (learner, depth) = (learning.learner.name(), learning.depth);
    comment(&format!("{} ({learner}, depth {depth}, {:.3} s)", learning.claim, outcome.seconds), out)?;
    for rule in learning.hypotheses.iter().flat_map(|it| &it.details) {
        let [own, other] =
            if learning.is_program { [&rule.clingo, &rule.kif] } else { [&rule.kif, &rule.clingo] };
        writeln!(out)?;
        comment(&rule.english, out)?;
        writeln!(out, "{own}")?;
        comment(other, out)?;
        rule.coverage.map_or(Ok(()), |coverage| comment(&format!("It covers {coverage}."), out))?;
        comment(&measures(rule, MOST_FACTS).join("\n"), out)?;
    }
    out.flush()?;
    learning.diagnosis.iter().for_each(|reason| messages::print(reason, &Default::default()));
    Ok(())
}

fn print_answers(Answers { variables, rows, learn }: &Answers, out: &mut Out) -> io::Result<()> {
    for row in &rows.first {
        let bindings =
            Vec::from_iter(variables.iter().zip(row).map(|(name, value)| format!("{name} = {value}")));
        writeln!(out, "{}", if bindings.is_empty() { "Yes.".to_owned() } else { bindings.join(", ") })?;
    }
    if rows.count == 0 {
        writeln!(out, "Nothing is known to meet that.")?;
    }
    learn.iter().try_for_each(|target| {
        writeln!(out, "A rule might conclude it: try `rulesmith learn` with --target '{target}'.")
    })
}

pub fn exit_status(report: &Report) -> u8 {
    matches!(report, Report::Learning(learning) if learning.hypotheses.is_empty()).into()
}
