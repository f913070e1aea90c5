//! The steps of ASDD and MSDD, in words.

use std::cmp::Reverse;
use std::ops::Range;

use rulesmith_logic::trail::{Mark, Step};

use super::lattice::{Lattice, ROOT};
use super::{Operators, Search};
use crate::Rule;
use crate::rule::Speller;

/// How many sets a step shows.
const MOST_SETS: usize = 6;
/// How many of MSDD's expansions, and of the rules that Filter drops, are steps of their own.
pub(super) const MOST_EXPANSIONS: usize = 25;
pub(super) const MOST_DROPPED: usize = 4;

impl Search<'_> {
    fn narrate(&self, mark: Mark, mut describe: impl FnMut(&Speller) -> Step) {
        if self.is_watched {
            self.budget.narrate(mark, || describe(&Speller::new(self.data)));
        }
    }

    /// ASDD has found all the large sets of `k` elements.
    pub(super) fn narrate_level(&self, lattice: &Lattice, k: usize, sets: Range<u32>) {
        let Some(level) = lattice.levels.get(k - 1) else { return };
        self.narrate(Mark::Kept, |speller| {
            let action = match k {
                1 => "Level 1: count each condition and each effect".to_owned(),
                _ => format!("Level {k}: join the sets of level {} that differ in one element", k - 1),
            };
            let fates = [
                (level.pruned, "Pruned for a missing subset"),
                (level.infrequent, "Too rare"),
                (level.filtered, "Dropped by AprioriFilter"),
                (level.bodies + level.rules, "Kept"),
            ];
            let fates = fates.iter().filter(|it| it.0 > 0).map(|(count, fate)| format!(" {fate}: {count}."));
            let shown = if sets.len() > MOST_SETS { " The commonest are shown." } else { "" };
            let effect = format!("Candidates: {}.{}{shown}", level.candidates, String::from_iter(fates));
            Step { added: commonest(lattice, sets.clone(), speller), ..Step::new(action, effect) }
        });
    }

    /// MSDD has given a set its children.
    pub(super) fn narrate_expansion(&self, lattice: &Lattice, set: u32, candidates: usize) {
        self.narrate(Mark::Kept, |speller| {
            let (children, support) = (lattice[set].children.clone(), lattice[set].support);
            let action = match set {
                ROOT => "Expand the empty set".to_owned(),
                _ => format!("Expand `{}`", speller.spell_items(&lattice.items(set))),
            };
            let effect = format!(
                "No open set matches more steps than its {support}. Of {candidates} ways to add an element, {} reach the minimum support.",
                children.len()
            );
            Step { added: commonest(lattice, children, speller), ..Step::new(action, effect) }
        });
    }

    pub(super) fn narrate_expansions(&self, lattice: &Lattice, count: usize) {
        self.narrate(Mark::Note, |_| {
            let effect = format!("The search expands {count} sets in all, and finds {}.", lattice.len() - 1);
            Step::new("Go on in the same way", effect)
        });
    }

    pub(super) fn narrate_dropped(&self, lattice: &Lattice, rule: u32, general: u32) {
        self.narrate(Mark::Refused, |speller| {
            let effect = format!(
                "Its further conditions barely change the probability: G is below {}. The more general rule stays.",
                self.settings.filter
            );
            let [rules, removed] = [general, rule].map(|it| vec![spell(lattice, it, speller)]);
            Step { rules, removed, ..Step::new("Filter: drop a rule that says nothing new", effect) }
        });
    }

    pub(super) fn narrate_end(&self, lattice: &Lattice, operators: &Operators) {
        self.narrate(Mark::Kept, |speller| {
            let found: u64 = lattice.levels.iter().map(|level| level.rules).sum();
            let all: usize = operators.sets.iter().map(|set| set.outcomes.len()).sum();
            let effect = format!(
                "Filter keeps {} of {found} rules. Each gets the other outcomes of its conditions, so that their probabilities sum to 1. That makes {all} rules.",
                operators.kept
            );
            let conditional = operators.sets.iter().filter(|set| !set.body.is_empty() && set.outcomes.len() > 1);
            let shown = conditional.max_by_key(|set| set.body_support).map(|set| set.rules(self.data, speller, None));
            Step { rules: shown.iter().flatten().map(Rule::with_support).collect(), ..Step::new("Add the complements", effect) }
        });
    }
}

/// Rules come before bodies, as they say more.
fn commonest(lattice: &Lattice, sets: Range<u32>, speller: &Speller) -> Vec<String> {
    let (mut sets, rank) =
        (Vec::from_iter(sets), |&set: &u32| (!lattice.is_rule(set), Reverse(lattice[set].support), set));
    if sets.len() > MOST_SETS {
        sets.select_nth_unstable_by_key(MOST_SETS, rank);
        sets.truncate(MOST_SETS);
    }
    sets.sort_unstable_by_key(rank);
    sets.into_iter().map(|set| spell(lattice, set, speller)).collect()
}

fn spell(lattice: &Lattice, set: u32, speller: &Speller) -> String {
    let (body, support) = (lattice[set].parent, lattice[set].support);
    if !lattice.is_rule(set) {
        return format!("{}  % {support}", speller.spell_items(&lattice.items(set)));
    }
    let rule = Rule {
        p: support as f64 / lattice[body].support as f64,
        effect: speller.spell_items(&[lattice[set].item]),
        conditions: speller.spell_items(&lattice.items(body)),
        support,
        body_support: lattice[body].support,
        standing: None,
    };
    rule.with_support()
}
