//! Conditional literals in bodies: one implication for each instance of the condition.

use std::ops::ControlFlow::{Break, Continue};

use rulesmith_logic::propositional::Lit;
use rulesmith_logic::{Limit, Lists};

use super::Grounder;
use super::aggregates::undecided;
use crate::clause::Conjunction;
use crate::output::{Printer, Saturation, Status};

/// The implications that facts do not satisfy. Each has a condition, and literals of which one must follow.
#[derive(Default)]
struct Implications {
    conditions: Lists<Lit>,
    consequents: Lists<Lit>,
}

impl Implications {
    fn iter(&self) -> impl Iterator<Item = (&[Lit], &[Lit])> {
        self.conditions.iter().zip(self.consequents.iter())
    }

    fn text(&self, printer: &Printer) -> String {
        let text = |(condition, consequents): (&[Lit], &[Lit])| match consequents {
            [] => printer.given("#false", ":", condition),
            [only] => printer.given(&printer.literal(*only), ":", condition),
            several => {
                let gains: String =
                    several.iter().map(|&it| format!("; 1 : {}", printer.literal(it))).collect();
                format!("#sum {{ {}{gains} }} >= 0", printer.given("-1", ":", condition))
            }
        };
        self.iter().map(text).collect::<Vec<_>>().join("; ")
    }
}

impl Grounder<'_, '_> {
    pub(super) fn conditional_status(
        &mut self,
        condition: &Conjunction,
        alternatives: &[Conjunction],
    ) -> Result<Status, Limit> {
        let (mut implications, mut is_refuted) = (Implications::default(), false);
        self.join(condition, None, |grounder, start| {
            let (mut consequents, mut is_satisfied) = (Vec::new(), false);
            for alternative in alternatives {
                grounder.join(alternative, None, |grounder, start| {
                    consequents.extend_from_slice(&grounder.body[start..]);
                    is_satisfied |= grounder.body.len() == start;
                    Ok(if is_satisfied { Break(()) } else { Continue(()) })
                })?;
            }
            if !is_satisfied {
                is_refuted = consequents.is_empty() && grounder.body.len() == start;
                implications.conditions.push(grounder.body[start..].iter().copied());
                implications.consequents.push(consequents);
            }
            Ok(if is_refuted { Break(()) } else { Continue(()) })
        })?;
        let is_recursive = self.is_recursive(condition);
        if is_refuted || implications.conditions.is_empty() && !(self.is_scouting && is_recursive) {
            return Ok((!is_refuted).into());
        }
        if self.is_scouting {
            return Ok(undecided());
        }
        let output = &mut self.output;
        if output.printer.is_some() {
            return Ok(Status::Open(output.atom(|printer| implications.text(printer)).positive()));
        }
        let may_loop = is_recursive && implications.consequents.items().iter().any(|lit| !lit.is_negative());
        let mut saturation = may_loop.then(|| Saturation::new(output));
        let mut parts = Vec::new();
        for (condition, consequents) in implications.iter() {
            let excused = match &mut saturation {
                Some(saturation) => saturation.fails(condition, output),
                None => {
                    let holds = output.any_of(std::iter::once(condition));
                    output.not(holds)
                }
            };
            let ways: Vec<Status> =
                consequents.iter().map(|&lit| Status::Open(lit)).chain([excused]).collect();
            parts.push(output.any(&ways));
        }
        let all = output.all(&parts);
        Ok(saturation.map_or(all, |saturation| saturation.finish(all, output)))
    }
}
