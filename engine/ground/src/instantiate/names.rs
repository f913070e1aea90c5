//! The text of ground atoms and of the statements that derive them.

use rulesmith_logic::propositional::Lit;
use rulesmith_logic::{Limit, Value, View};

use super::Grounder;
use crate::clause::{Predicate, PredicateId};
use crate::grounded::is_hidden;

/// Atoms of one name as a single pooled atom.
pub(super) fn pooled(atoms: &[&str]) -> String {
    let lists = atoms.iter().map(|atom| atom.split_once('(').map_or("", |(_, rest)| &rest[..rest.len() - 1]));
    match atoms {
        [] => "#true".to_owned(),
        [only] => (*only).to_owned(),
        [first, ..] => {
            format!("{}({})", first.split('(').next().unwrap_or(first), lists.collect::<Vec<_>>().join(";"))
        }
    }
}

impl Grounder<'_, '_> {
    #[inline]
    pub(super) fn name_if_printing(
        &mut self,
        predicate: PredicateId,
        row: &[Value],
    ) -> Result<String, Limit> {
        if self.output.printer.is_some() { self.name(predicate, row) } else { Ok(String::new()) }
    }

    fn name(&mut self, predicate: PredicateId, row: &[Value]) -> Result<String, Limit> {
        let term = match &self.program.predicates[predicate] {
            Predicate::Named(it) => self.bindings.terms.signed_function(it.name, it.negated, row),
            Predicate::Projection(template, _) => {
                let slots = std::mem::replace(&mut self.bindings.slots, row.to_vec());
                let atom = self.bindings.value(template);
                self.bindings.slots = slots;
                atom.unwrap_or(Value::INFIMUM)
            }
            Predicate::Cost | Predicate::Show | Predicate::Project => row[0],
        };
        self.bindings.terms.show_within(term, self.budget)
    }

    /// The members of a tuple, with commas between them.
    pub(super) fn list(&self, members: &[Value]) -> Result<String, Limit> {
        let texts = members.iter().map(|&member| self.bindings.terms.show_within(member, self.budget));
        Ok(texts.collect::<Result<Vec<_>, _>>()?.join(","))
    }

    pub(super) fn print_derivation(
        &mut self,
        predicate: PredicateId,
        row: &[Value],
        body: &[Lit],
    ) -> Result<(), Limit> {
        let (name, terms) = (self.name(predicate, row)?, &*self.bindings.terms);
        let tuple = match (&self.program.predicates[predicate], row.last().map(|&it| terms.view(it))) {
            (Predicate::Cost, Some(View::Function { arguments: tuple @ [_, ..], .. })) => {
                format!(",{}", self.list(tuple)?)
            }
            _ => String::new(),
        };
        let Some(printer) = &mut self.output.printer else { return Ok(()) };
        let line = match self.program.predicates[predicate] {
            Predicate::Named(_) if name.starts_with("#edge(") => printer.given(&name, ":", body) + ".",
            Predicate::Named(signature) if is_hidden(signature, terms) => return Ok(()),
            Predicate::Named(_) => printer.given(&name, ":-", body) + ".",
            Predicate::Projection(..) => return Ok(()),
            Predicate::Cost => {
                format!(":~ {}. [{name}@{}{tuple}]", printer.conjunction(body), terms.show(row[1]))
            }
            Predicate::Show => printer.given(&format!("#show {name}"), ":", body) + ".",
            Predicate::Project => format!("#project {name}."),
        };
        (printer.line)(line);
        Ok(())
    }
}
