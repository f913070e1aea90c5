//! What one match of a clause's body adds to the ground program.

use std::ops::ControlFlow::Continue;

use rulesmith_logic::propositional::{AtomId, GroundRule, Lit};
use rulesmith_logic::{Limit, Span, Value};

use super::Grounder;
use crate::clause::{AtomExpr, Clause, Disjunct, Head, Predicate, PredicateId};
use crate::evaluate::Row;
use crate::output::Status;

impl Grounder<'_, '_> {
    #[inline]
    pub(super) fn conclude(&mut self, clause: &Clause) -> Result<(), Limit> {
        let mut row = Row::new();
        match &clause.head {
            Head::Disjunction(atoms, disjuncts) => self.disjunction(atoms, disjuncts),
            Head::Atom(atom) | Head::Choice(atom) | Head::External(atom, _)
                if self.bindings.fill(&atom.arguments, &mut row).is_none() =>
            {
                Ok(())
            }
            Head::Atom(atom) if self.body.is_empty() => self.derive(atom.predicate, &row, &[], clause.span),
            Head::Atom(atom) => {
                let body = std::mem::take(&mut self.body);
                let outcome = self.derive(atom.predicate, &row, &body, clause.span);
                self.body = body;
                outcome
            }
            Head::Choice(atom) => {
                if let Some(atom) = self.possible(atom.predicate, &row)?.filter(|_| !self.is_scouting) {
                    self.count_rule();
                    match &mut self.output.printer {
                        Some(printer) => printer.rule(&format!("{{ {} }}", printer.name(atom)), &self.body),
                        None => {
                            self.output.program.add(GroundRule::Choice { head: &[atom], body: &self.body })
                        }
                    }
                }
                Ok(())
            }
            Head::External(atom, value) => {
                let atom = self.possible(atom.predicate, &row)?;
                self.externals.extend(atom.map(|atom| (atom, self.bindings.slots[*value])));
                Ok(())
            }
        }
    }

    fn count_rule(&self) {
        self.budget.record(|work| work.ground_rules += 1);
    }

    /// A row's number, and whether it is new.
    #[inline]
    fn insert(&mut self, predicate: PredicateId, row: &[Value]) -> Result<(u32, bool), Limit> {
        let relation = &mut self.relations[predicate];
        if relation.rows.is_full() {
            relation.rows.grow(0, self.budget)?;
        }
        let (number, is_new) = relation.rows.insert(row);
        if is_new {
            self.budget.record(|work| work.ground_atoms += 1);
            if number == relation.visible {
                self.grown.push(predicate);
            }
        }
        Ok((number, is_new))
    }

    /// Notes that an atom may hold. Gives `None` if it is a fact.
    #[inline]
    fn possible(&mut self, predicate: PredicateId, row: &[Value]) -> Result<Option<AtomId>, Limit> {
        let (number, is_new) = self.insert(predicate, row)?;
        if is_new {
            let name = self.name_if_printing(predicate, row)?;
            let atom = self.relations[predicate].awaited(row).unwrap_or_else(|| self.output.atom(|_| name));
            self.relations[predicate].set_atom(number, Some(atom));
        }
        Ok(self.relations[predicate].atom(number))
    }

    /// Adds the rule `predicate(row) :- body.`
    #[inline]
    pub(super) fn derive(
        &mut self,
        predicate: PredicateId,
        row: &[Value],
        body: &[Lit],
        span: Span,
    ) -> Result<(), Limit> {
        if matches!(self.program.predicates[predicate], Predicate::Cost) && !self.is_cost(row, span) {
            return Ok(());
        }
        let atom = if body.is_empty() {
            let (number, is_new) = self.insert(predicate, row)?;
            let relation = &mut self.relations[predicate];
            let atom = if is_new { relation.awaited(row) } else { relation.atom(number) };
            if !is_new && atom.is_none() {
                return Ok(());
            }
            relation.set_atom(number, None);
            atom
        } else {
            let Some(atom) = self.possible(predicate, row)?.filter(|_| !self.is_scouting) else {
                return Ok(());
            };
            self.count_rule();
            Some(atom)
        };
        if self.output.printer.is_some() {
            return self.print_derivation(predicate, row, body);
        }
        if let Some(atom) = atom {
            self.output.define(&[atom], body);
        }
        Ok(())
    }

    fn is_cost(&mut self, row: &[Value], span: Span) -> bool {
        let odd = row[..2].iter().find(|&&value| self.bindings.terms.as_integer(value).is_none());
        if let Some(&odd) = odd {
            self.bindings.warn("ignored-tuple", span, |terms| {
                let message = format!(
                    "`{}` is not an integer, so it cannot be a weight or a priority",
                    terms.show_briefly(odd)
                );
                (message, "this instance costs nothing")
            });
        }
        odd.is_none()
    }

    fn disjunction(&mut self, atoms: &[AtomExpr], disjuncts: &[Disjunct]) -> Result<(), Limit> {
        let mut rows = Vec::new();
        for atom in atoms {
            let mut row = Row::new();
            if self.bindings.fill(&atom.arguments, &mut row).is_none() {
                return Ok(());
            }
            rows.push((Vec::new(), vec![(atom.predicate, row)]));
        }
        let slots = (self.is_scouting).then(|| self.bindings.slots.clone());
        for disjunct in disjuncts {
            self.instances(disjunct, &mut rows)?;
        }
        if let Some(slots) = slots {
            self.bindings.slots = slots;
        }
        let is_fact = |(predicate, row): &(PredicateId, Row)| {
            let relation = &self.relations[*predicate];
            relation.rows.find(row).is_some_and(|number| relation.atom(number).is_none())
        };
        if rows.iter().any(|(condition, atoms)| condition.is_empty() && atoms.iter().all(is_fact)) {
            return Ok(());
        }
        let mut head = Vec::new();
        for (condition, atoms) in rows {
            let mut open = Vec::new();
            for (predicate, row) in atoms {
                open.extend(self.possible(predicate, &row)?);
            }
            head.extend((!self.is_scouting).then(|| self.disjunct(&open, &condition)));
        }
        if !self.is_scouting {
            self.count_rule();
            match &mut self.output.printer {
                Some(printer) => {
                    let names: Vec<&str> = head.iter().map(|&atom| printer.name(atom)).collect();
                    printer.rule(&names.join("; "), &self.body);
                }
                None => self.output.define(&head, &self.body),
            }
        }
        Ok(())
    }

    /// Lists each instance of a disjunct: its open conditions, and the atoms that it demands.
    fn instances(&mut self, disjunct: &Disjunct, out: &mut Vec<Instance>) -> Result<(), Limit> {
        self.join(&disjunct.condition, None, |grounder, start| {
            let mut atoms = Vec::new();
            for (atom, expansion) in &disjunct.atoms {
                grounder.join(expansion, None, |grounder, _| {
                    let mut row = Row::new();
                    atoms.extend(
                        grounder.bindings.fill(&atom.arguments, &mut row).map(|()| (atom.predicate, row)),
                    );
                    Ok(Continue(()))
                })?;
            }
            out.push((grounder.body[start..].to_vec(), atoms));
            Ok(Continue(()))
        })
    }

    /// An atom that stands in a head for "the condition holds, and so do all of these atoms".
    fn disjunct(&mut self, atoms: &[AtomId], condition: &[Lit]) -> AtomId {
        if let (&[only], []) = (atoms, condition) {
            return only;
        }
        let helper = self.output.atom(|printer| {
            let names: Vec<&str> = atoms.iter().map(|&atom| printer.name(atom)).collect();
            printer.given(&super::names::pooled(&names), ":", condition)
        });
        for &atom in atoms {
            self.output.define(&[atom], &[condition, &[helper.positive()]].concat());
        }
        let all: Vec<Lit> =
            atoms.iter().map(|atom| atom.positive()).chain(condition.iter().copied()).collect();
        self.output.define(&[helper], &all);
        let holds = self.output.any_of(std::iter::once(condition));
        if let Status::Open(fails) = self.output.not(holds) {
            self.output.define(&[], &[helper.positive(), fails]);
        }
        helper
    }
}

type Instance = (Vec<Lit>, Vec<(PredicateId, Row)>);
