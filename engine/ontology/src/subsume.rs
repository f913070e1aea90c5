//! Removes the conditions that the others imply, whatever the facts are: Plotkin's reduction, with classes and ranges.
//!
//! An atom is redundant if the rule can be mapped into the rest of itself. That is a query: the rest is frozen into
//! facts, and the engine's join looks for the mapping.

use std::ops::ControlFlow;

use rulesmith_ground::query::{Argument, Condition, Facts, Query, Variable, components};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Budget, Limit, Number, Value};
use rustc_hash::FxHashSet;

use crate::Base;
use crate::rule::{bound, chosen, drop_unlinked};

/// One mapping may be sought for this many steps. If that does not settle it, the atom stays.
const MOST_STEPS: u64 = 50_000;

/// A variable that is at least, or at most, a number.
fn range(condition: &Condition, base: &Base) -> Option<(Variable, Relation, Number)> {
    match *condition {
        Condition::Compare(
            Argument::Variable(variable),
            how @ (Relation::GreaterOrEqual | Relation::LessOrEqual),
            Argument::Value(limit),
        ) => Some((variable, how, base.terms.as_number(limit)?)),
        _ => None,
    }
}

/// Whether one condition says all that another does about the same thing.
fn implies(strong: &Condition, weak: &Condition, base: &Base) -> bool {
    if let (Some(strong), Some(weak)) = (range(strong, base), range(weak, base)) {
        return (strong.0, strong.1) == (weak.0, weak.1) && weak.1.holds(strong.2.cmp(&weak.2));
    }
    let member = |it| {
        if let &Condition::Atom(signature, ref all) = it { base.membership(signature, all) } else { None }
    };
    match (member(strong), member(weak)) {
        (Some(strong), Some(weak)) => {
            strong.0 == weak.0 && base.hierarchy.ancestors(strong.1).contains(&weak.1)
        }
        _ => strong == weak,
    }
}

/// The body without what follows from the rest of it and from `fixed`.
pub(crate) fn reduce(
    body: &[Condition],
    fixed: &[Condition],
    given: Variable,
    base: &mut Base,
    budget: &Budget,
) -> Result<Vec<Condition>, Limit> {
    let mut is_on = vec![true; body.len()];
    for place in (0..body.len()).rev() {
        budget.charge(body.len() as u64)?;
        let mut others =
            (0..body.len()).filter(|&it| it != place && is_on[it]).map(|it| &body[it]).chain(fixed);
        is_on[place] = !others.any(|other| implies(other, &body[place], base));
    }
    // Other kinds of condition are not mapped, so their variables must stay where they are.
    let mut pinned = bound(fixed, given);
    body.iter()
        .filter(|it| !it.is_atom() && range(it, base).is_none())
        .for_each(|it| pinned.extend(it.variables()));
    for place in (0..body.len()).rev() {
        let Condition::Atom(signature, _) = &body[place] else { continue };
        let others = (0..body.len()).filter(|&it| it != place && is_on[it]).map(|it| &body[it]);
        let rest = Vec::from_iter(others.chain(fixed));
        let has_twin = rest.iter().any(|it| matches!(it, Condition::Atom(its, _) if its == signature));
        if !is_on[place] || *signature == base.instance || !has_twin {
            continue;
        }
        let mapped = (0..body.len())
            .filter(|&it| is_on[it] && (body[it].is_atom() || range(&body[it], base).is_some()));
        let loose =
            |it: usize| Vec::from_iter(body[it].variables().into_iter().filter(|it| !pinned.contains(it)));
        let part = components(mapped.map(|it| (it, loose(it))))
            .into_iter()
            .find(|it| it.iter().any(|it| it.0 == place));
        let part = Vec::from_iter(part.into_iter().flatten().map(|it| &body[it.0]));
        if maps_into(&part, &rest, &pinned, base, budget)? {
            is_on[place] = false;
            drop_unlinked(body, given, &mut is_on);
        }
    }
    Ok(chosen(body, &is_on))
}

fn maps_into(
    part: &[&Condition],
    rest: &[&Condition],
    pinned: &FxHashSet<Variable>,
    base: &mut Base,
    budget: &Budget,
) -> Result<bool, Limit> {
    budget.charge(8 * rest.len() as u64)?;
    let last = part.iter().chain(rest).flat_map(|it| it.variables()).max().unwrap_or_default();
    let (name, within) = (base.terms.name("#frozen"), base.relation("#within", 2));
    let number = |it: usize| Value::small(it as i32).expect("a rule is short");
    let frozen = Vec::from_iter((0..=last as usize).map(|it| base.terms.function(name, &[number(it)])));
    let (mut facts, mut constants) = (Facts::default(), Vec::new());
    for condition in rest {
        let Condition::Atom(signature, arguments) = condition else { continue };
        let row = Vec::from_iter(arguments.iter().map(|it| it.value(&frozen, &mut base.terms)));
        constants.extend(row.iter().filter_map(|&it| Some((it, base.terms.as_number(it)?))));
        facts.insert(*signature, &row);
        for class in if *signature == base.instance { base.hierarchy.above(&row[1..]) } else { Vec::new() } {
            facts.insert(*signature, &[row[0], class]);
        }
    }
    let held = |it: &Argument| {
        it.map(&mut |it| {
            if pinned.contains(&it) { Argument::Value(frozen[it as usize]) } else { Argument::Variable(it) }
        })
    };
    let mut conditions = Vec::new();
    for (place, condition) in part.iter().enumerate() {
        if let Condition::Atom(signature, arguments) = condition {
            conditions.push(Condition::Atom(*signature, arguments.iter().map(held).collect()));
        } else if let Some((variable, how, limit)) = range(condition, base) {
            // A range becomes a relation, which holds of all that are known to lie within it.
            let ranges = rest.iter().filter_map(|it| range(it, base)).filter(|it| it.1 == how);
            let known = ranges.map(|it| (frozen[it.0 as usize], it.2)).chain(constants.iter().copied());
            known
                .filter(|it| how.holds(it.1.cmp(&limit)))
                .for_each(|it| _ = facts.insert(within, &[it.0, number(place)]));
            conditions.push(Condition::Atom(
                within,
                vec![held(&Argument::Variable(variable)), Argument::Value(number(place))],
            ));
        }
    }
    let (query, mut is_mapped) = (Query { conditions: &conditions, given: 0, wanted: &[] }, false);
    _ = budget.within(MOST_STEPS, |budget| {
        facts.answer(query, [&[][..]], &mut base.terms, budget, |_, _| {
            is_mapped = true;
            ControlFlow::Break(())
        })
    });
    budget.check().map(|()| is_mapped)
}
