//! Filter, AddRuleComplements and FormRuleSets.

use std::cmp::Reverse;

use rulesmith_logic::Limit;

use super::lattice::{Lattice, ROOT};
use super::narrating::MOST_DROPPED;
use super::{Operators, RuleSet, Search};

/// The most general rules go first, so what is given with a limit is sound as far as it goes.
pub(super) fn rule_sets(search: &Search, lattice: &Lattice) -> (Operators, Result<(), Limit>) {
    let mut operators = Operators { sets: fallbacks(search), levels: lattice.levels.clone(), kept: 0 };
    let finished = filter(search, lattice, &mut operators);
    let rank = |set: &RuleSet| (set.variable, Reverse(set.body.len()), Reverse(set.body_support));
    operators.sets.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| a.body.cmp(&b.body)));
    (operators, finished)
}

/// The rules with no conditions give every variable a prediction, whatever the minimum support.
fn fallbacks(Search { data, bits, .. }: &Search) -> Vec<RuleSet> {
    let set = |variable| {
        let supports = data.items(data.next_slot(variable)).map(|item| bits.count(bits.all(), bits.of(item)));
        let outcomes = (0..).zip(supports).filter(|&(_, support)| support > 0).collect();
        RuleSet { variable, body: Vec::new(), body_support: data.total(), outcomes }
    };
    (0..data.width()).map(set).collect()
}

/// Keeps each rule that no kept rule both subsumes and covers.
fn filter(search: &Search, lattice: &Lattice, operators: &mut Operators) -> Result<(), Limit> {
    // For a rule, whether it is kept; for a body, whether any of its rules is.
    let mut is_kept = vec![false; lattice.nodes.len()];
    let (mut bodies, mut next, mut told) = (vec![ROOT], 0, 0..MOST_DROPPED);
    while let Some(&set) = bodies.get(next) {
        next += 1;
        let children = &lattice[set].children;
        let first_rule = children.clone().find(|&child| lattice.is_rule(child)).unwrap_or(children.end);
        bodies.extend(children.start..first_rule);
        if first_rule == children.end {
            continue;
        }
        let body = lattice.items(set);
        let mut generals = lattice.subsets(&body, body.len());
        search.charge(generals.len())?;
        generals.retain(|&(general, _)| is_kept[general as usize]);
        let mut variables = Vec::new();
        for rule in first_rule..children.end {
            search.charge(generals.len() / 2 + 1)?;
            let (effect, counts) = (lattice[rule].item, (lattice[rule].support, lattice[set].support));
            let mut subsuming = generals.iter().filter_map(|&(general, _)| lattice.child(general, effect));
            let covers =
                |&it: &u32| is_kept[it as usize] && lattice.covers(it, counts, search.settings.filter);
            if let Some(general) = subsuming.find(covers) {
                told.next().inspect(|_| search.narrate_dropped(lattice, rule, general));
            } else {
                (is_kept[rule as usize], is_kept[set as usize]) = (true, true);
                operators.kept += 1;
                variables.push(search.data.slot_and_value(effect).0 - search.data.next_slot(0));
            }
        }
        variables.dedup();
        for variable in variables.into_iter().filter(|_| set != ROOT) {
            operators.sets.push(with_complements(search, lattice, set, &body, variable)?);
        }
    }
    Ok(())
}

/// A rule for every value of the variable that ever follows the body.
fn with_complements(
    search: &Search,
    lattice: &Lattice,
    set: u32,
    body: &[u32],
    variable: usize,
) -> Result<RuleSet, Limit> {
    let (effects, body_support) = (search.data.items(search.data.next_slot(variable)), lattice[set].support);
    let known = lattice.children(set).iter().filter(|rule| effects.contains(&rule.item));
    let mut outcomes = Vec::from_iter(known.map(|rule| (rule.item - effects.start, rule.support)));
    if outcomes.iter().map(|&(_, support)| support).sum::<u64>() < body_support {
        search.charge_counts(effects.len())?;
        let matching = search.bits.matching(body);
        let supports = effects.map(|effect| search.bits.count(&matching, search.bits.of(effect)));
        outcomes = (0..).zip(supports).filter(|&(_, support)| support > 0).collect();
    }
    search.allowance.charge(16)?;
    Ok(RuleSet { variable, body: body.to_vec(), body_support, outcomes })
}
