//! clingo's text output.

use std::fmt::Display;
use std::io::{self, Write};

use rulesmith_protocol::{EnumMode, SolveStatus};

use super::{Format, NAME, Summary, Witness};
use crate::arguments::Solve;
use crate::terminal::Out;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only a ground program.
    Nothing,
    Answers,
    All,
}

pub struct Text {
    detail: Detail,
    is_solving: bool,
    /// What stands before and after each atom, and between two.
    around: (String, String),
    between: String,
}

impl Text {
    pub fn new(detail: Detail, arguments: &Solve) -> Self {
        Self {
            detail,
            is_solving: false,
            around: arguments.out_atomf.clone(),
            between: arguments.out_ifs.clone(),
        }
    }
}

fn spaced(costs: &[i64]) -> String {
    costs.iter().map(i64::to_string).collect::<Vec<_>>().join(" ")
}

impl Format for Text {
    fn begin(&mut self, inputs: &[String], out: &mut Out) -> io::Result<()> {
        if self.detail != Detail::All {
            return Ok(());
        }
        let first = if inputs[0] == "-" { "stdin" } else { &inputs[0] };
        writeln!(out, "{NAME}\nReading from {first}{}", if inputs.len() > 1 { " ..." } else { "" })
    }

    fn solving(&mut self, out: &mut Out) -> io::Result<()> {
        let is_news = !std::mem::replace(&mut self.is_solving, true);
        if is_news && self.detail == Detail::All { writeln!(out, "Solving...") } else { Ok(()) }
    }

    fn witness(&mut self, witness: &Witness, out: &mut Out) -> io::Result<()> {
        if witness.with_atoms {
            if self.detail == Detail::All {
                writeln!(out, "Answer: {} (Time: {:.3}s)", witness.answer.number, witness.seconds)?;
            }
            for (place, atom) in witness.answer.atoms.iter().enumerate() {
                let parts =
                    [if place == 0 { "" } else { &self.between }, &self.around.0, atom, &self.around.1];
                parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
            }
            writeln!(out)?;
            if let Some((certain, open)) = witness.consequences {
                writeln!(out, "Consequences: [{certain};{}]", certain + open)?;
            }
        }
        if witness.with_costs {
            writeln!(out, "Optimization: {}", spaced(&witness.answer.costs))
        } else {
            Ok(())
        }
    }

    fn ground(&mut self, lines: &[String], out: &mut Out) -> io::Result<()> {
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn end(&mut self, summary: &Summary, out: &mut Out) -> io::Result<()> {
        match self.detail {
            Detail::Nothing => return Ok(()),
            Detail::Answers => return writeln!(out, "{}", summary.result()),
            Detail::All => writeln!(out, "{}\n", summary.result())?,
        }
        let (solving, statistics) = (summary.solving, &summary.solving.statistics);
        let mut row = |name: &str, value: &dyn Display| writeln!(out, "{name:<13}: {value}");
        let more = if solving.exhausted { "" } else { "+" };
        summary.limit().map_or(Ok(()), |limit| row(limit, &1))?;
        row("Models", &format!("{}{more}", solving.models))?;
        if !solving.costs.is_empty() {
            row("  Optimum", &if solving.status == SolveStatus::Optimum { "yes" } else { "unknown" })?;
            if solving.optimal_models > 1 {
                row("  Optimal", &solving.optimal_models)?;
            }
            row("Optimization", &spaced(&solving.costs))?;
        }
        if let Some(count) = solving.consequences {
            let name = if summary.enum_mode == EnumMode::Brave { "  Brave" } else { "  Cautious" };
            row(name, &if solving.exhausted { "yes" } else { "unknown" })?;
            row("Consequences", &format!("{count}{more}"))?;
        }
        row("Calls", &1)?;
        let (total, search) = (summary.seconds(), statistics.solving_seconds);
        let (first, unsat) = (statistics.first_model_seconds, statistics.unsat_seconds);
        row(
            "Time",
            &format!("{total:.3}s (Solving: {search:.2}s 1st Model: {first:.2}s Unsat: {unsat:.2}s)"),
        )?;
        row("CPU Time", &format!("{:.3}s", summary.cpu_seconds()))?;
        let groups: [&[(&str, u64)]; 2] = [
            &[
                ("Choices", statistics.choices),
                ("Conflicts", statistics.conflicts),
                ("Restarts", statistics.restarts),
            ],
            &[
                ("Rules", statistics.rules),
                ("Atoms", statistics.atoms),
                ("Variables", statistics.variables),
                ("Constraints", statistics.constraints),
            ],
        ];
        for group in groups.iter().filter(|_| summary.with_statistics) {
            writeln!(out)?;
            group.iter().try_for_each(|(name, count)| writeln!(out, "{name:<13}: {count}"))?;
        }
        Ok(())
    }
}
