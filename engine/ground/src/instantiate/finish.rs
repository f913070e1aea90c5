//! What can be settled only once every rule is ground: externals, costs and what is shown.

use rulesmith_logic::propositional::GroundRule;
use rustc_hash::FxHashSet;

use super::Grounder;
use crate::clause::Predicate;
use crate::grounded::{Grounded, rows};

impl Grounder<'_, '_> {
    pub(super) fn finish(mut self) -> Grounded {
        self.assign_externals();
        self.add_objectives();
        self.print_directives();
        self.relations.iter_mut().for_each(|relation| relation.indexes.clear());
        Grounded {
            program: self.output.program,
            warnings: self.bindings.warnings,
            predicates: self.program.predicates.clone(),
            relations: self.relations,
            shown: self.program.shown.as_ref().map(|shown| shown.iter().copied().collect()),
            projected: self.program.projected.clone(),
        }
    }

    /// The last value given to an external atom holds, unless a rule derives the atom.
    fn assign_externals(&mut self) {
        let (terms, mut settled) = (&*self.bindings.terms, FxHashSet::default());
        for rule in self.output.program.rules().filter(|_| !self.externals.is_empty()) {
            if let GroundRule::Disjunctive { head, .. } | GroundRule::Choice { head, .. } = rule {
                settled.extend(head);
            }
        }
        for &(atom, value) in self.externals.iter().rev().filter(|(atom, _)| settled.insert(*atom)) {
            match (&mut self.output.printer, &terms.show_briefly(value)[..]) {
                (Some(printer), value) => {
                    let line = format!("#external {}. [{value}]", printer.name(atom));
                    (printer.line)(line);
                }
                (None, "true") => self.output.define(&[atom], &[]),
                (None, "free") => self.output.program.add(GroundRule::Choice { head: &[atom], body: &[] }),
                (None, _) => {}
            }
        }
    }

    fn add_objectives(&mut self) {
        let Some(costs) = self.program.predicates.get_index_of(&Predicate::Cost) else { return };
        for (row, atom) in rows(&self.relations[costs]) {
            let [weight, priority] =
                [row[0], row[1]].map(|it| self.bindings.terms.as_integer(it).unwrap_or(0));
            let objective = self.output.program.objectives.entry(priority).or_default();
            match atom {
                Some(atom) => objective.literals.push((atom.positive(), weight.into())),
                None => objective.offset += i64::from(weight),
            }
        }
    }

    fn print_directives(&mut self) {
        let Some(printer) = &mut self.output.printer else { return };
        if self.program.shown.as_ref().is_some_and(Vec::is_empty) {
            (printer.line)("#show.".to_owned());
        }
        for (keyword, signatures) in [("#show", &self.program.shown), ("#project", &self.program.projected)] {
            for &signature in signatures.iter().flatten() {
                (printer.line)(format!("{keyword} {}.", self.bindings.terms.show_signature(signature)));
            }
        }
    }
}
