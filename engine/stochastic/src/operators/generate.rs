//! Next states from operators: match, resolve by precedence, multiply, constrain, normalise.

use rulesmith_logic::{Budget, Limit};

use super::{Impossible, Operators, RuleSet, precedence};
use crate::bits::Bitsets;
use crate::prediction::likeliest_first;
use crate::{Data, Failure, Next, Prediction, Settings};

/// Twenty uncertain variables make a million states, so only the likeliest are followed.
const MOST_STATES: usize = 1 << 10;

#[derive(Debug)]
pub(crate) struct Generator<'m> {
    data: &'m Data,
    operators: &'m Operators,
    bits: Bitsets,
    impossible: Impossible<'m>,
}

impl<'m> Generator<'m> {
    pub fn new(
        data: &'m Data,
        operators: &'m Operators,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let (bits, impossible) = (Bitsets::of_all(data, budget)?, Impossible::new(data, settings, budget)?);
        Ok(Self { data, operators, bits, impossible })
    }

    /// For each variable, the rule set that is believed.
    pub fn in_force(&self, query: &[u32], budget: &Budget) -> Result<Vec<&'m RuleSet>, Limit> {
        let choose = |sets: &'m [RuleSet]| {
            budget.charge(sets.len() as u64 / 4 + 1)?;
            let matching = Vec::from_iter(sets.iter().filter(|set| set.matches(self.data, query)));
            precedence::in_force(&matching, self.data, &self.bits, budget)
        };
        self.operators.by_variable().map(choose).collect()
    }

    pub fn predict(&self, query: &[u32], budget: &Budget) -> Result<Prediction, Limit> {
        generate(&self.in_force(query, budget)?, &self.impossible, budget)
    }
}

/// Every combination of the sets' outcomes that is possible.
pub(super) fn generate(
    sets: &[&RuleSet],
    impossible: &Impossible,
    budget: &Budget,
) -> Result<Prediction, Limit> {
    let (mut states, mut is_partial) = (vec![Next { state: Vec::new(), p: 1.0 }], false);
    for set in sets {
        let mut longer = Vec::new();
        for Next { state, p } in &states {
            budget.charge(5 * set.outcomes.len() as u64)?;
            for &(value, support) in &set.outcomes {
                let state = [&state[..], &[value]].concat();
                if !impossible.excludes(&state) {
                    longer.push(Next { state, p: p * set.p(support) });
                }
            }
        }
        if longer.len() > MOST_STATES {
            likeliest_first(&mut longer);
            longer.truncate(MOST_STATES);
            is_partial = true;
        }
        states = longer;
    }
    Ok(Prediction { is_partial, ..Prediction::new(states) })
}
