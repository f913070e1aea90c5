//! clingo's JSON output, written as the answer sets come.

use std::io::{self, Write};

use rulesmith_protocol::{EnumMode, SolveStatus};
use serde_json::{Value, json};

use super::{Format, NAME, Summary, Witness};
use crate::terminal::Out;

#[derive(Default)]
pub struct Json {
    /// Whether the list of witnesses, or of ground statements, has begun.
    is_listing: bool,
}

impl Json {
    fn item(&mut self, list: &str, out: &mut Out) -> io::Result<()> {
        match std::mem::replace(&mut self.is_listing, true) {
            false => write!(out, ",\n      \"{list}\": [\n        "),
            true => write!(out, ",\n        "),
        }
    }
}

fn yes_or_no(truth: bool) -> Value {
    if truth { "yes" } else { "no" }.into()
}

fn rounded(seconds: f64) -> f64 {
    (seconds * 1000.0).round() / 1000.0
}

impl Format for Json {
    fn begin(&mut self, inputs: &[String], out: &mut Out) -> io::Result<()> {
        let inputs: Vec<&str> = inputs.iter().map(|name| if name == "-" { "stdin" } else { name }).collect();
        write!(out, "{{\n  \"Solver\": {},\n  \"Input\": {},\n", json!(NAME), json!(inputs))?;
        write!(out, "  \"Call\": [\n    {{\n      \"Start\": 0.0")
    }

    fn witness(&mut self, witness: &Witness, out: &mut Out) -> io::Result<()> {
        self.item("Witnesses", out)?;
        write!(out, "{{\"Time\": {:.3}", witness.seconds)?;
        if witness.with_atoms {
            write!(out, ", \"Value\": ")?;
            serde_json::to_writer(&mut *out, &witness.answer.atoms)?;
        }
        if let Some((certain, open)) = witness.consequences {
            write!(out, ", \"Consequences\": {}", json!({"True": certain, "Open": open}))?;
        }
        if witness.with_costs {
            write!(out, ", \"Costs\": {}", json!(witness.answer.costs))?;
        }
        write!(out, "}}")
    }

    fn ground(&mut self, lines: &[String], out: &mut Out) -> io::Result<()> {
        lines
            .iter()
            .try_for_each(|line| self.item("Ground", out).and_then(|()| write!(out, "{}", json!(line))))
    }

    fn end(&mut self, summary: &Summary, out: &mut Out) -> io::Result<()> {
        let (solving, statistics) = (summary.solving, &summary.solving.statistics);
        let mut models = json!({"Number": solving.models, "More": yes_or_no(!solving.exhausted)});
        if !solving.costs.is_empty() {
            models["Optimum"] = yes_or_no(solving.status == SolveStatus::Optimum);
            models["Optimal"] = solving.optimal_models.into();
            models["Costs"] = json!(solving.costs);
        }
        if let Some(count) = solving.consequences {
            let is_brave = summary.enum_mode == EnumMode::Brave;
            models[if is_brave { "Brave" } else { "Cautious" }] =
                if solving.exhausted { "yes" } else { "unknown" }.into();
            models["Consequences"] = count.into();
        }
        let time = json!({
            "Total": rounded(summary.seconds()),
            "Solve": rounded(statistics.solving_seconds),
            "Model": rounded(statistics.first_model_seconds),
            "Unsat": rounded(statistics.unsat_seconds),
            "CPU": rounded(summary.cpu_seconds()),
        });
        let mut fields = vec![("Result", summary.result().into())];
        fields.extend(summary.limit().map(|limit| (limit, 1.into())));
        fields.extend([("Models", models), ("Calls", 1.into()), ("Time", time)]);
        if summary.with_statistics {
            let counts = json!({
                "Core": {"Choices": statistics.choices, "Conflicts": statistics.conflicts, "Restarts": statistics.restarts},
                "LP": {"Rules": {"Original": statistics.rules}, "Atoms": statistics.atoms},
                "Problem": {"Variables": statistics.variables, "Constraints": {"Sum": statistics.constraints}},
            });
            fields.push(("Stats", counts));
        }
        if let Some(outcome) = summary.outcome {
            fields.extend([("Dialect", json!(outcome.dialect)), ("Diagnostics", json!(outcome.diagnostics))]);
        }
        let close = if self.is_listing { "\n      ]" } else { "" };
        write!(out, "{close},\n      \"Stop\": {:.3}\n    }}\n  ]", summary.seconds())?;
        fields.iter().try_for_each(|(name, value)| write!(out, ",\n  \"{name}\": {value}"))?;
        writeln!(out, "\n}}")
    }
}
