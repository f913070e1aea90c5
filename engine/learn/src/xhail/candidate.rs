//! A selection from the frames, as rules.

use std::collections::BTreeSet;

use rulesmith_logic::print::Print;
use rulesmith_logic::task::{Hypothesis, Task};
use rulesmith_logic::{Budget, Terms};

use super::Found;
use super::frames::Frames;
use super::induce::Selection;
use super::record::Kept;
use crate::instance::{Filler, Instance, Skeleton, guarded_rule};
use crate::{Stopped, judge};

/// A rule with more variables than this is only compared with others as it is numbered.
const MOST_RENAMED: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Candidate {
    /// Its cost is that of its rules alone.
    hypothesis: Hypothesis,
    pub kept: Kept,
    pub skeletons: Vec<Skeleton>,
    /// Equal for hypotheses that differ only in order and in the names of variables.
    pub identity: Vec<(Instance, BTreeSet<Instance>)>,
}

impl Candidate {
    pub fn new(task: &Task, frames: &Frames, selection: &Selection, terms: &mut Terms) -> Self {
        let mut candidate = Self::default();
        for (&number, optional) in selection {
            let Some((frame, origin)) = frames.get_index(number) else { continue };
            let body: Vec<&Instance> =
                frame.spine.iter().chain(optional.iter().map(|&it| &frame.optional[it])).collect();
            let Hypothesis { rules, cost } = &mut candidate.hypothesis;
            rules.push(guarded_rule(task, &frame.head, &body, terms).0);
            cost.add(task.head_modes[frame.head.mode].weight);
            body.iter().for_each(|general| cost.add(task.body_modes[general.mode].weight));
            let places = origin.spine.iter().chain(optional.iter().map(|&it| &origin.optional[it]));
            candidate
                .kept
                .extend(places.map(|&place| Some(place)).chain([None]).map(|it| (origin.clause, it)));
            candidate.skeletons.push((frame.head.clone(), body.iter().copied().cloned().collect()));
            candidate.identity.push((frame.head.clone(), least_renaming(&frame.head, &body)));
        }
        candidate.hypothesis.rules.sort_by_cached_key(|rule| (rule.span, rule.body.len(), rule.show(terms)));
        candidate.identity.sort();
        candidate
    }

    /// Checks the rules by plain grounding and solving. `None` if they do not fit the examples.
    pub fn verify(&self, task: &Task, terms: &mut Terms, budget: &Budget) -> Result<Option<Found>, Stopped> {
        let (verdict, mut hypothesis) =
            (judge(task, &self.hypothesis.rules, terms, budget)?, self.hypothesis.clone());
        hypothesis.cost.merge(&verdict.penalty);
        Ok(verdict.fits.then_some(Found { hypothesis, verdict }))
    }
}

/// The least body that renumbering the variables outside the head gives.
fn least_renaming(head: &Instance, body: &[&Instance]) -> BTreeSet<Instance> {
    let count = |instance: &Instance| {
        instance
            .fillers
            .iter()
            .filter_map(|it| if let Filler::Variable(it) = it { Some(it + 1) } else { None })
            .max()
    };
    let fixed = count(head).unwrap_or(0);
    let total = body.iter().filter_map(|it| count(it)).max().unwrap_or(0).max(fixed);
    let mut orders = vec![Vec::from_iter(0..total)];
    for last in (fixed + 1..total).filter(|_| total - fixed <= MOST_RENAMED) {
        for (mut order, other) in
            orders.clone().into_iter().flat_map(|it| std::iter::repeat(it).zip(fixed..last))
        {
            order.swap(other, last);
            orders.push(order);
        }
    }
    let renamed = |order: &Vec<usize>| {
        let filler =
            |it: &Filler| if let Filler::Variable(it) = it { Filler::Variable(order[*it]) } else { *it };
        body.iter()
            .map(|it| Instance { mode: it.mode, fillers: it.fillers.iter().map(filler).collect() })
            .collect()
    };
    orders.iter().map(renamed).min().unwrap_or_default()
}
