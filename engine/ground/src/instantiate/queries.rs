//! Runs the joins of a query, in which every atom is a fact.

use std::ops::ControlFlow;

use rulesmith_logic::{Budget, Limit, Terms, Value};
use rustc_hash::FxHashSet;

use super::Grounder;
use crate::clause::{Matches, SafeProgram};
use crate::evaluate::Row;
use crate::output::Status;
use crate::query::Compiled;
use crate::relation::Relation;

/// Calls `found` with the number of an input and the wanted values, for each match of a query.
pub(crate) fn answer<'i>(
    query: &Compiled,
    relations: &mut Vec<Relation>,
    inputs: impl Iterator<Item = &'i [Value]>,
    terms: &mut Terms,
    budget: &Budget,
    found: &mut dyn FnMut(usize, &[Value]) -> ControlFlow<()>,
) -> Result<(), Limit> {
    let program = SafeProgram::default();
    let mut grounder = Grounder::new(&program, None, terms, budget);
    // All atoms of a query are one occurrence, which is derived in a stage that is over.
    (grounder.last_stage, grounder.stage) = (vec![0], 1);
    grounder.bindings.slots = vec![Value::INFIMUM; query.slots];
    grounder.relations = std::mem::take(relations);
    let result = grounder.each_input(query, inputs, found);
    *relations = grounder.relations;
    result
}

impl Grounder<'_, '_> {
    fn each_input<'i>(
        &mut self,
        query: &Compiled,
        inputs: impl Iterator<Item = &'i [Value]>,
        found: &mut dyn FnMut(usize, &[Value]) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let (mut flow, mut row) = (ControlFlow::Continue(()), Row::new());
        for (number, input) in inputs.enumerate() {
            self.bindings.slots[..input.len()].copy_from_slice(input);
            self.join(&query.conjunction, None, |grounder, _| {
                row.clear();
                row.extend(query.wanted.iter().map(|&slot| grounder.bindings.slots[slot]));
                flow = found(number, &row);
                Ok(if query.has_one_answer { ControlFlow::Break(()) } else { flow })
            })?;
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn matches_status(&mut self, matches: &Matches) -> Result<Status, Limit> {
        let (mut holds, mut seen) = (matches.least == 0, FxHashSet::default());
        if !holds {
            self.join(&matches.condition, None, |grounder, _| {
                holds = matches.counted.is_none_or(|slot| {
                    seen.insert(grounder.bindings.slots[slot]);
                    seen.len() >= matches.least as usize
                });
                Ok(if holds { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
        }
        Ok(if holds == matches.negated { Status::False } else { Status::True })
    }
}
