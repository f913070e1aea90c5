//! Empirical simplification (Russ, section 5): a condition that keeps no negative example out is dropped.

use std::cmp::Reverse;

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::{Budget, Limit};
use rustc_hash::FxHashMap;

use crate::rule::{bound, chosen, drop_unlinked};
use crate::study::{Found, Study, spread};

/// How many negative examples are asked which conditions matter most.
const SAMPLE: usize = 200;

/// For each variable, the atom that first links it to the head, and whether that is read from its first place.
fn sources(body: &[Condition], given: Variable) -> FxHashMap<Variable, (usize, Variable, bool)> {
    let (mut sources, mut reached, mut next) = (FxHashMap::default(), Vec::from_iter(0..given), 0);
    let variables = Vec::from_iter(body.iter().map(Condition::variables));
    while let Some(&from) = reached.get(next) {
        for place in (0..body.len()).filter(|&it| body[it].is_atom() && variables[it].contains(&from)) {
            for &variable in &variables[place] {
                if variable >= given && !sources.contains_key(&variable) {
                    sources.insert(variable, (place, from, variables[place][0] == from));
                    reached.push(variable);
                }
            }
        }
        next += 1;
    }
    sources
}

impl Study<'_> {
    /// The order in which to try dropping conditions. Which of two that do the same work is left depends on it, so
    /// those go first that keep fewest negatives out alone, then far ones, then those that name an individual.
    fn order(&mut self, body: &[Condition], budget: &Budget) -> Result<Vec<usize>, Limit> {
        let (sources, outer, negatives) =
            (sources(body, self.given()), bound(body, 0), &self.problem.negatives);
        let sample = spread(negatives, SAMPLE);
        let (mut worth, mut remoteness) = (vec![0; body.len()], Vec::new());
        for (place, condition) in body.iter().enumerate() {
            let (mut is_on, mut backward) = (vec![false; body.len()], 0);
            for mut variable in condition.variables().into_iter().filter(|it| outer.contains(it)) {
                while let Some(&(atom, from, is_forward)) = sources.get(&variable) {
                    backward += usize::from(!std::mem::replace(&mut is_on[atom], true) && !is_forward);
                    variable = from;
                }
            }
            is_on[place] = true;
            let alone = chosen(body, &is_on);
            let excluded =
                self.covered(&alone, &sample, usize::MAX, budget)?.map_or(0, |it| sample.len() - it.len());
            // A link is worth as much as the best test that it leads to.
            worth
                .iter_mut()
                .zip(is_on)
                .filter(|it| it.1)
                .for_each(|(worth, _)| *worth = excluded.max(*worth));
            let is_constant = |it: &Argument| matches!(it, Argument::Value(_));
            let names_one = matches!(condition, Condition::Atom(it, all) if *it != self.base.instance && all.iter().any(is_constant));
            remoteness.push((alone.len(), names_one, backward, place));
        }
        let mut order = Vec::from_iter(0..body.len());
        order.sort_by_key(|&it| (worth[it], Reverse(remoteness[it])));
        Ok(order)
    }

    /// Drops what it can of the conditions that `may_go` allows.
    pub fn simplify(
        &mut self,
        rule: Found,
        may_go: fn(&Condition) -> bool,
        budget: &Budget,
    ) -> Result<Found, Limit> {
        let (body, most) = (&rule.body, rule.negatives.len());
        if !body.iter().any(may_go) {
            return Ok(rule);
        }
        let mut waiting = self.order(body, budget)?;
        waiting.retain(|&it| may_go(&body[it]));
        // To drop several at once gives the same result, and spares most passes over all negative examples.
        let (mut is_on, mut stride) = (vec![true; body.len()], waiting.len().div_ceil(2));
        while !waiting.is_empty() {
            let mut fewer = is_on.clone();
            waiting.iter().take(stride).for_each(|&it| fewer[it] = false);
            drop_unlinked(body, self.given(), &mut fewer);
            if self.covered(&chosen(body, &fewer), &self.problem.negatives, most, budget)?.is_some() {
                waiting.retain(|&it| fewer[it]);
                (is_on, stride) = (fewer, 2 * stride);
            } else if stride.min(waiting.len()) == 1 {
                waiting.remove(0);
            } else {
                stride = stride.min(waiting.len()) / 2;
            }
            stride = stride.min(waiting.len()).max(1);
        }
        let body = chosen(body, &is_on);
        let positives = self.covered(&body, &self.problem.positives, usize::MAX, budget)?;
        Ok(positives.map_or(rule.clone(), |positives| Found { body, positives, negatives: rule.negatives }))
    }
}
