//! Checks loops through disjunctive heads, where finding an unfounded set is itself a search.

use std::collections::BTreeMap;

use rulesmith_logic::{Budget, Limit, Lists};
use rustc_hash::FxHashMap;

use super::trail::Trail;
use super::unfounded::{Foundation, LoopProgram, Part};
use super::{Answer, Search};
use crate::inequality::Inequality;
use crate::literal::Literal;

#[derive(Clone, Copy, Debug)]
struct Atom {
    /// In the main search.
    holds: Literal,
    /// In the inner search: whether it is in the unfounded set, and whether it is true and outside it.
    unfounded: Literal,
    kept: Literal,
}

#[derive(Clone, Debug)]
struct Rule {
    head: Vec<Atom>,
    foundation: Foundation,
    parts: Vec<(Part, Option<Atom>)>,
}

/// Looks for an unfounded set among one component's true atoms.
#[derive(Clone, Debug)]
pub(super) struct Minimality {
    inner: Search,
    /// Literals of the main search, and the copies that are assumed to match them.
    copies: BTreeMap<Literal, Literal>,
    atoms: Vec<Atom>,
    rules: Vec<Rule>,
}

impl Minimality {
    /// One check for each component with a head cycle.
    pub fn all(program: &LoopProgram, budget: &Budget) -> Result<Vec<Self>, Limit> {
        let component = |atom: u32| program.atoms[atom as usize].1;
        let mut checks = BTreeMap::new();
        for (head, _) in &program.disjunctions {
            if let std::collections::btree_map::Entry::Vacant(entry) = checks.entry(component(head[0])) {
                let inner = Search::new(1, &Lists::default(), budget)?;
                entry.insert(Self { inner, copies: BTreeMap::new(), atoms: Vec::new(), rules: Vec::new() });
            }
        }
        let mut atoms = FxHashMap::default();
        for (number, (holds, component)) in (0u32..).zip(&program.atoms) {
            atoms.extend(checks.get_mut(component).map(|check| (number, check.add_atom(*holds))));
        }
        let single = program.supports.iter().map(|(atom, body)| (std::slice::from_ref(atom), *body));
        for (head, body) in single.chain(program.disjunctions.iter().map(|(head, body)| (&head[..], *body))) {
            budget.charge(1)?;
            let Some(check) = checks.get_mut(&component(head[0])) else { continue };
            let parts = program.parts[body as usize].iter();
            check.add_rule(Rule {
                head: head.iter().map(|atom| atoms[atom]).collect(),
                foundation: program.foundations[body as usize],
                parts: parts.map(|&part| (part, part.atom.map(|atom| atoms[&atom]))).collect(),
            });
        }
        for check in checks.values_mut() {
            check.inner.add_clause(check.atoms.iter().map(|atom| atom.unfounded));
        }
        Ok(checks.into_values().collect())
    }

    fn copy(&mut self, outer: Literal) -> Literal {
        let variable = Literal::positive(outer.variable());
        let copy = *self.copies.entry(variable).or_insert_with(|| self.inner.new_literal());
        copy.negated_if(outer.is_negative())
    }

    fn add_atom(&mut self, holds: Literal) -> Atom {
        let (copy, unfounded, kept) = (self.copy(holds), self.inner.new_literal(), self.inner.new_literal());
        self.inner.add_clause([!copy, unfounded, kept]);
        for clause in [[!unfounded, copy], [!kept, copy], [!unfounded, !kept]] {
            self.inner.add_clause(clause);
        }
        self.atoms.push(Atom { holds, unfounded, kept });
        Atom { holds, unfounded, kept }
    }

    /// Demands that a rule found no atom of the set.
    fn add_rule(&mut self, rule: Rule) {
        let mut excuses = vec![!self.copy(rule.foundation.holds)];
        match &rule.head[..] {
            [only] => excuses.push(!only.unfounded),
            several => excuses.extend(several.iter().map(|atom| atom.kept)),
        }
        if let Some(bound) = rule.foundation.bound {
            let falls_short = self.inner.new_literal();
            let terms: Vec<_> = (rule.parts.iter())
                .map(|(part, atom)| (atom.map_or_else(|| self.copy(part.literal), |it| it.kept), part.weight))
                .collect();
            self.inner.add_inequality(Inequality::at_most(&terms, bound - 1).given(falls_short));
            excuses.push(falls_short);
        } else {
            excuses.extend(rule.parts.iter().filter_map(|(_, atom)| atom.map(|atom| atom.unfounded)));
        }
        self.inner.add_clause(excuses);
        self.rules.push(rule);
    }

    /// A clause that a total assignment breaks by having an unfounded set, if it has one.
    pub fn objection(&mut self, trail: &Trail, budget: &Budget) -> Result<Option<Vec<Literal>>, Limit> {
        let assumptions: Vec<Literal> =
            self.copies.iter().map(|(&outer, copy)| copy.negated_if(trail.is_false(outer))).collect();
        if self.inner.solve(&assumptions, u64::MAX, budget)? != Answer::Model {
            return Ok(None);
        }
        budget.charge(self.rules.len() as u64)?;
        let unfounded = |atom: &Atom| self.inner.holds(atom.unfounded);
        let earliest = self.atoms.iter().filter(|it| unfounded(it)).min_by_key(|it| trail.level_of(it.holds));
        let mut clause: Vec<Literal> = earliest.map(|atom| !atom.holds).into_iter().collect();
        for Rule { foundation, parts, head } in self.rules.iter().filter(|it| it.head.iter().any(unfounded)) {
            if foundation.bound.is_none()
                && parts.iter().any(|(_, atom)| atom.as_ref().is_some_and(unfounded))
            {
                continue;
            }
            if trail.is_false(foundation.holds) {
                clause.push(foundation.holds);
            } else if foundation.bound.is_some() {
                clause.extend(parts.iter().map(|(part, _)| part.literal).filter(|&it| trail.is_false(it)));
            } else {
                clause.extend(head.iter().find(|atom| self.inner.holds(atom.kept)).map(|atom| !atom.holds));
            }
        }
        Ok(Some(clause))
    }
}
