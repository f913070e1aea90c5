//! What can be read, but is probably a mistake.

use rulesmith_logic::{Diagnostic, Signature, Span};
use rustc_hash::FxHashMap;

use super::{MOST_ERRORS, Reader};
use crate::Base;

impl Reader<'_> {
    /// A `)` that comes too late makes the next facts into arguments of this one.
    pub(super) fn misplaced_brackets(&self) -> Vec<Diagnostic> {
        let (base, classes) = (&*self.base, self.base.classes());
        let doubt = |(&Signature { name, arity, .. }, &span): (&Signature, &Span)| {
            let is_class =
                base.terms.find_function(name, false, &[]).is_some_and(|it| classes.contains_key(&it));
            let places =
                base.declared.get(&name).map(Vec::len).filter(|&it| it > 0).or(is_class.then_some(1))?;
            let message =
                format!("`{}` has {arity} arguments here, and {places} elsewhere", base.terms.text(name));
            (places < arity as usize)
                .then(|| Diagnostic::warning("wrong-arity", span, message).note("is a `)` misplaced?"))
        };
        self.nested.iter().filter_map(doubt).take(MOST_ERRORS).collect()
    }
}

impl Base {
    /// The first contradiction of each kind. What is asserted counts as true all the same.
    pub(super) fn contradictions(&self) -> Vec<Diagnostic> {
        let rows = |it: Signature| self.denied.rows(it).map(move |row| (it, row));
        let denied = self.denied.signatures().flat_map(rows).find(|&(it, row)| self.facts.contains(it, row));
        let denied =
            denied.map(|(it, row)| format!("`{}` both holds and is denied", self.show_fact(it, row)));
        let shared =
            self.facts.rows(self.instance).take_while(|_| !self.disjoint.is_empty()).find_map(|row| {
                let rival = self
                    .rivals(row[1])
                    .iter()
                    .find(|&&it| self.facts.contains(self.instance, &[row[0], it]))?;
                let [object, class, rival] = [row[0], row[1], *rival].map(|it| self.show(it));
                Some(format!("`{object}` is in both `{class}` and `{rival}`, which are disjoint"))
            });
        let is_broken = |it: &Signature| it.arity > 0 && self.functions.get(&it.name) == Some(&false);
        let twice = self.facts.signatures().filter(is_broken).find_map(|it| {
            let mut seen = FxHashMap::default();
            let pair =
                self.facts.rows(it).find_map(|row| Some([seen.insert(&row[..row.len() - 1], row)?, row]))?;
            let [first, second] = pair.map(|row| self.show_fact(it, row));
            Some(format!("a function has two values: `{first}` and `{second}`"))
        });
        let warning = |message| {
            Diagnostic::warning("contradiction", Span::NOWHERE, message)
                .note("each fact counts as true all the same")
        };
        [denied, shared, twice].into_iter().flatten().map(warning).collect()
    }
}
