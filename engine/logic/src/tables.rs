//! Facts that are already evaluated. A program that is ground again and again reads these at the speed of a copy.

use std::collections::BTreeMap;

use crate::syntax::{Atom, Head, Program, Rule, Term, TermKind};
use crate::{Name, Signature, Terms, Value};

/// The facts of one predicate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub rows: usize,
    /// The arguments of each fact, end to end.
    pub values: Vec<Value>,
}

pub type Tables = BTreeMap<Signature, Table>;

impl Table {
    pub fn push(&mut self, row: &[Value]) {
        self.rows += 1;
        self.values.extend_from_slice(row);
    }
}

impl Program {
    /// Moves each rule from `first` on that is a plain fact, with nothing to compute, into the tables.
    pub fn tabulate(&mut self, first: usize, terms: &mut Terms) {
        let constants = Vec::from_iter(self.constants.iter().map(|constant| constant.name));
        let mut is_moved = |rule: &mut Rule| {
            let (Head::Atom(atom), []) = (&rule.head, &rule.body[..]) else { return false };
            let ([arguments], Some(signature)) = (atom.alternatives(), atom.signatures().next()) else {
                return false;
            };
            values(arguments, &constants, terms)
                .map(|row| self.tables.entry(signature).or_default().push(&row))
                .is_some()
        };
        self.rules.extract_if(first.., |rule| is_moved(rule)).for_each(drop);
    }
}

/// An atom as a term, if it is plain: with no variable, nothing to compute, and none of the `#const` names given.
pub fn atom_value(atom: &Atom, constants: &[Name], terms: &mut Terms) -> Option<Value> {
    let [arguments] = atom.alternatives() else { return None };
    let arguments = values(arguments, constants, terms)?;
    Some(terms.signed_function(atom.name, atom.negated, &arguments))
}

fn values(list: &[Term], constants: &[Name], terms: &mut Terms) -> Option<Vec<Value>> {
    let value = |term: &Term| match &term.kind {
        TermKind::Value(value) => Some(*value),
        TermKind::Function(name, arguments) if !constants.contains(name) => {
            let arguments = values(arguments, constants, terms)?;
            Some(terms.function(*name, &arguments))
        }
        _ => None,
    };
    list.iter().map(value).collect()
}
