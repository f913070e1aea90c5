//! A ground program, and what its atoms stand for.

use std::cmp::Ordering;

use rulesmith_logic::propositional::{AtomId, GroundProgram};
use rulesmith_logic::{Diagnostic, Signature, Terms, Value};
use rustc_hash::FxHashSet;

use crate::clause::{Predicate, Predicates};
use crate::relation::Relation;

/// What grounding could tell of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// It is in every answer set.
    True,
    /// It is in none.
    False,
    /// It is in those that have this atom of the ground program.
    Open(AtomId),
}

/// An atom or a term that answer sets show.
#[derive(Clone, Copy, Debug)]
pub struct Shown<'a> {
    /// `None` for a term, which is then the only argument.
    pub signature: Option<Signature>,
    pub arguments: &'a [Value],
    /// `None` if every answer set shows it.
    pub atom: Option<AtomId>,
}

impl Shown<'_> {
    /// Terms first, then atoms by name, arity and arguments.
    pub fn compare(&self, other: &Self, terms: &Terms) -> Ordering {
        let key = |it: &Self| it.signature.map(|it| (terms.text(it.name), it.arity, it.negated));
        let mut pairs = self.arguments.iter().zip(other.arguments).map(|(&a, &b)| terms.compare(a, b));
        key(self).cmp(&key(other)).then_with(|| pairs.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
    }

    /// Appends it in clingo's syntax. Gives up, with `false`, once `out` is longer than `most` bytes.
    pub fn write_at_most(&self, terms: &Terms, out: &mut String, most: usize) -> bool {
        write_atom(self.signature, self.arguments, terms, out, most)
    }
}

pub(crate) fn write_atom(
    signature: Option<Signature>,
    arguments: &[Value],
    terms: &Terms,
    out: &mut String,
    most: usize,
) -> bool {
    let Some(signature) = signature else { return terms.write_at_most(arguments[0], out, most) };
    out.push_str(if signature.negated { "-" } else { "" });
    out.push_str(terms.text(signature.name));
    for (place, &argument) in arguments.iter().enumerate() {
        out.push(if place == 0 { '(' } else { ',' });
        if !terms.write_at_most(argument, out, most) {
            return false;
        }
    }
    out.push_str(if arguments.is_empty() { "" } else { ")" });
    true
}

/// Whether a predicate is a helper, whose name no text can spell.
pub(crate) fn is_hidden(signature: Signature, terms: &Terms) -> bool {
    terms.text(signature.name).starts_with('#')
}

#[derive(Debug)]
pub struct Grounded {
    pub program: GroundProgram,
    pub warnings: Vec<Diagnostic>,
    pub(crate) predicates: Predicates,
    pub(crate) relations: Vec<Relation>,
    pub(crate) shown: Option<FxHashSet<Signature>>,
    pub(crate) projected: Option<Vec<Signature>>,
}

impl Grounded {
    fn relation(&self, predicate: &Predicate) -> Option<&Relation> {
        self.predicates.get_index_of(predicate).map(|id| &self.relations[id])
    }

    pub fn truth(&self, signature: Signature, arguments: &[Value]) -> Truth {
        let found = self
            .relation(&Predicate::Named(signature))
            .and_then(|it| Some(it.atom(it.rows.find(arguments)?)));
        found.map_or(Truth::False, |atom| atom.map_or(Truth::True, Truth::Open))
    }

    /// The arguments of each atom of a predicate that may hold, and its atom unless it is a fact.
    pub fn atoms(&self, signature: Signature) -> impl Iterator<Item = (&[Value], Option<AtomId>)> {
        self.relation(&Predicate::Named(signature)).into_iter().flat_map(rows)
    }

    /// The predicates that the program names, helpers included.
    pub fn signatures(&self) -> impl Iterator<Item = Signature> {
        self.predicates.iter().filter_map(|it| if let Predicate::Named(it) = it { Some(*it) } else { None })
    }

    /// How many ground atoms there are, facts included.
    pub fn atom_count(&self) -> u64 {
        self.relations.iter().map(|relation| u64::from(relation.rows.len())).sum()
    }

    fn shown_relations(&self, terms: &Terms) -> impl Iterator<Item = (Option<Signature>, &Relation)> {
        self.predicates.iter().zip(&self.relations).filter_map(|(predicate, relation)| match *predicate {
            Predicate::Named(it) => {
                let is_shown = self.shown.as_ref().map_or(!is_hidden(it, terms), |shown| shown.contains(&it));
                is_shown.then_some((Some(it), relation))
            }
            Predicate::Show => Some((None, relation)),
            _ => None,
        })
    }

    /// All that an answer set may show, predicate by predicate.
    pub fn shown(&self, terms: &Terms) -> impl Iterator<Item = Shown<'_>> {
        self.shown_relations(terms).flat_map(|(signature, relation)| {
            rows(relation).map(move |(arguments, atom)| Shown { signature, arguments, atom })
        })
    }

    /// The shown atoms whose names do not start with `_`.
    pub fn public_atoms(&self, terms: &Terms) -> Vec<AtomId> {
        let is_private = |signature: &Signature| terms.text(signature.name).starts_with('_');
        let public = self.shown_relations(terms).filter(|(it, _)| !it.as_ref().is_some_and(is_private));
        public.flat_map(|(_, relation)| relation.open_rows()).map(|(_, atom)| atom).collect()
    }

    /// The atoms of `#project`, if the program has one.
    pub fn projected_atoms(&self, terms: &Terms) -> Option<Vec<AtomId>> {
        let projected = self.projected.as_ref()?;
        let listed = self.relation(&Predicate::Project).into_iter().flat_map(rows).filter_map(|(row, _)| {
            let (signature, arguments) = terms.as_atom(row[0])?;
            if let Truth::Open(atom) = self.truth(signature, arguments) { Some(atom) } else { None }
        });
        Some(
            projected
                .iter()
                .flat_map(|&it| self.atoms(it))
                .filter_map(|(_, atom)| atom)
                .chain(listed)
                .collect(),
        )
    }
}

pub(crate) fn rows(relation: &Relation) -> impl Iterator<Item = (&[Value], Option<AtomId>)> {
    (0..relation.rows.len()).map(|row| (relation.rows.get(row), relation.atom(row)))
}
