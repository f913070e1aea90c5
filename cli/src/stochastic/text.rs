//! Stochastic results for a person to read.

use std::io::{self, Write};

use rulesmith_protocol::stochastic::{
    Comparison, Log, Model, Point, Predictions, Report, Rule, Simulation, State, condition,
};
use rulesmith_protocol::{Outcome, counted};

use crate::terminal::Out;

pub fn print(report: &Report, outcome: &Outcome, out: &mut Out) -> io::Result<()> {
    match report {
        Report::Model(model) => match &model.problog {
            Some(program) => out.write_all(program.as_bytes()),
            None => print_model(model, outcome.seconds, out),
        },
        Report::Predictions(predictions) => print_predictions(predictions, out),
        Report::Simulation(simulation) => print_simulation(simulation, out),
        Report::Comparison(comparison) => print_comparison(comparison, out),
        Report::Log(log) => print_log(log, out),
    }
}

/// A value from a log must not act on the terminal.
fn inert(text: &str) -> String {
    text.chars()
        .map(|it| if it.is_control() { it.escape_default().to_string() } else { it.to_string() })
        .collect()
}

/// As `--query` takes it.
fn spell<'a>(state: &State, variables: impl Iterator<Item = &'a String>) -> String {
    inert(&Vec::from_iter(variables.map(|name| condition(name, &state[name]))).join(", "))
}

fn size(log: &Log) -> String {
    format!("{}, {} of them distinct", counted(log.steps, "step"), log.distinct_steps)
}

fn evidence(rule: &Rule) -> String {
    let precedence = rule.precedence.map(|it| format!("; precedes {}, yields to {}", it.wins, it.defeats));
    format!("% {} of {}{}", rule.support, rule.body_support, precedence.unwrap_or_default())
}

fn print_log(log: &Log, out: &mut Out) -> io::Result<()> {
    writeln!(out, "The log has {}.", size(log))?;
    let mut columns = log.variables.iter().chain([&log.actions]);
    columns
        .try_for_each(|column| writeln!(out, "{}: {}", inert(&column.name), inert(&column.values.join(", "))))
}

fn print_model(model: &Model, seconds: f64, out: &mut Out) -> io::Result<()> {
    let rules = counted(model.table.len() as u64, "rule");
    writeln!(out, "% {rules} from {} ({}, {seconds:.3} s)", size(&model.log), model.learner.name())?;
    for (size, level) in (1..).zip(model.search.iter().flat_map(|search| &search.levels)) {
        writeln!(
            out,
            "% Level {size}: kept {} of {}; {} pruned, {} below the minimum support, {} filtered",
            level.kept, level.candidates, level.pruned, level.infrequent, level.filtered
        )?;
    }
    for (text, rule) in model.hypotheses.iter().flat_map(|it| &it.rules).zip(&model.table) {
        writeln!(out, "{text}  {}", evidence(rule))?;
    }
    let Some(policy) = &model.policy else { return Ok(()) };
    let states = counted(policy.choices.len() as u64, "state");
    writeln!(out, "\n% A policy for {states}, with a discount of {}", policy.discount)?;
    policy.choices.iter().try_for_each(|choice| {
        let state = spell(&choice.state, model.log.variables.iter().map(|column| &column.name));
        writeln!(out, "{} <- {state}  % worth {:.3}", inert(&choice.action), choice.value)
    })
}

fn print_predictions(
    Predictions { variables, predictions, .. }: &Predictions,
    out: &mut Out,
) -> io::Result<()> {
    for prediction in predictions {
        let (state, action) =
            (spell(&prediction.state, variables.iter()), condition("action", &prediction.action));
        writeln!(out, "{state}, {}  % seen {}", inert(&action), counted(prediction.seen, "time"))?;
        for next in &prediction.next {
            let numbers = Vec::from_iter(next.rules.iter().map(|place| (place + 1).to_string())).join(" ");
            let reasons = if numbers.is_empty() { "" } else { "  % by " };
            writeln!(out, "  {:.4}  {}{reasons}{numbers}", next.p, spell(&next.state, variables.iter()))?;
        }
        if prediction.next.is_empty() {
            writeln!(out, "  The model does not know.")?;
        }
        for (number, rule) in (1..).zip(&prediction.rules) {
            let arrow = if rule.conditions.is_empty() { "" } else { " <- " };
            writeln!(
                out,
                "  [{number}] {:.4}: {}{arrow}{}  {}",
                rule.p,
                rule.effect,
                rule.conditions,
                evidence(rule)
            )?;
        }
    }
    Ok(())
}

/// The trial goes to standard error, so that the output is a log.
fn print_simulation(Simulation { log, trial, .. }: &Simulation, out: &mut Out) -> io::Result<()> {
    out.write_all(log.as_bytes())?;
    let Some(trial) = trial else { return Ok(()) };
    out.flush()?;
    let moves = counted(trial.moves, "move");
    writeln!(
        io::stderr(),
        "Over {moves} the policy earned {:.4} a move, and random moves {:.4}.",
        trial.policy,
        trial.random
    )
}

fn print_comparison(Comparison { moves, curves, .. }: &Comparison, out: &mut Out) -> io::Result<()> {
    let mut table = |title: &str, cell: fn(&Point) -> String| {
        let lengths = String::from_iter(moves.iter().map(|moves| format!("{moves:>10}")));
        writeln!(out, "{title:<14}{lengths}")?;
        for curve in curves {
            let cells = String::from_iter(curve.points.iter().map(|point| format!("{:>10}", cell(point))));
            writeln!(out, "  {:<12}{cells}", curve.learner.name())?;
        }
        writeln!(out)
    };
    table("Error", |point| format!("{:.1}", point.error))?;
    table("Distance", |point| format!("{:.3}", point.distance))?;
    table("Milliseconds", |point| format!("{:.1}", 1000.0 * point.seconds))
}
