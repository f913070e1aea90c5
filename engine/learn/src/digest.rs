//! Works out once the part of a background that no hypothesis can change, and keeps only the facts that are read.
//!
//! A learner grounds its task many times. In a long stream nearly all of the log is of no use to today's rules.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rulesmith_ground::{Refusal, check, ground};
use rulesmith_logic::syntax::{Atom, Head, Program, Rule};
use rulesmith_logic::task::Task;
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Budget, Diagnostic, Signature, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Stopped;

/// A task on which every revision of `theory` does as it does on this one, and the warnings that finding it gave.
pub(crate) fn digest<'t>(
    task: &'t Task,
    theory: &[Rule],
    terms: &mut Terms,
    budget: &Budget,
) -> Result<(Cow<'t, Task>, Vec<Diagnostic>), Stopped> {
    let unchanged = Ok((Cow::Borrowed(task), Vec::new()));
    let open = open_predicates(task, theory);
    let is_fixed = |rule: &&Rule| matches!(&rule.head, Head::Atom(head) if head.signatures().all(|it| !open.contains(&it)));
    let (fixed, kept): (Vec<&Rule>, Vec<&Rule>) = task.background.rules.iter().partition(is_fixed);
    let Program { tables, constants, weak_constraints, externals, shown_terms, projected_atoms, .. } =
        &task.background;
    let part = |is_open: bool| Program {
        tables: tables
            .iter()
            .filter(|(it, _)| open.contains(it) == is_open)
            .map(|(&it, table)| (it, table.clone()))
            .collect(),
        constants: constants.clone(),
        ..Program::default()
    };
    let grounded = match check(&part(false), fixed, terms, budget) {
        Ok(safe) => ground(&safe, terms, budget)?,
        // The whole task gives all of its errors together.
        Err(Refusal::Errors(_)) => return unchanged,
        Err(Refusal::Limit(limit)) => return Err(limit.into()),
    };
    // A loop through negation is not settled by grounding.
    if grounded.program.rule_count() > 0 {
        return unchanged;
    }
    let mut digested = task.with_background(Program {
        rules: kept.into_iter().cloned().collect(),
        weak_constraints: weak_constraints.clone(),
        externals: externals.clone(),
        shown_terms: shown_terms.clone(),
        projected_atoms: projected_atoms.clone(),
        ..part(true)
    });
    for signature in read_predicates(&digested, theory) {
        for (row, _) in grounded.atoms(signature) {
            budget.charge(1)?;
            digested.background.tables.entry(signature).or_default().push(row);
        }
    }
    Ok((Cow::Owned(digested), grounded.warnings))
}

/// The predicates that a hypothesis, a case or a choice has a say in.
pub(crate) fn open_predicates(task: &Task, theory: &[Rule]) -> FxHashSet<Signature> {
    let mut waiting: Vec<Signature> = Vec::new();
    let mut open_heads = |part: &dyn Visit| {
        part.each_atom(&mut |atom, position| {
            waiting.extend(atom.signatures().filter(|_| position == Position::Head))
        });
    };
    theory.iter().chain(task.cases.iter().flat_map(|case| &case.context)).for_each(|rule| open_heads(rule));
    open_heads(&task.background.externals);
    let mut dependants: FxHashMap<Signature, Vec<Signature>> = FxHashMap::default();
    for rule in &task.background.rules {
        match &rule.head {
            Head::Atom(head) if rule.body.is_empty() && head.alternatives().len() == 1 => {}
            Head::Atom(head) => {
                let mut heads = Vec::from_iter(head.signatures());
                heads.dedup();
                let mut last = None;
                rule.each_atom(&mut |atom, _| {
                    for signature in atom.signatures().filter(|&it| last.replace(it) != Some(it)) {
                        dependants.entry(signature).or_default().extend(&heads);
                    }
                });
            }
            _ => open_heads(rule),
        }
    }
    waiting.extend(task.head_modes.iter().filter_map(|mode| mode.scheme.atom()).flat_map(Atom::signatures));
    let mut open = FxHashSet::default();
    while let Some(signature) = waiting.pop() {
        if open.insert(signature) {
            waiting.extend(dependants.remove(&signature).into_iter().flatten());
        }
    }
    open
}

/// In order. `p` and `-p` constrain each other, so both count.
fn read_predicates(task: &Task, theory: &[Rule]) -> BTreeSet<Signature> {
    let places = task.places();
    let mut read: FxHashSet<Signature> =
        places.map(|place| place.type_signature()).chain(task.displayed.iter().copied()).collect();
    read.extend(task.background.tables.keys());
    let mut note = |atom: &Atom, _| read.extend(atom.signatures());
    task.each_atom(&mut note);
    theory.iter().for_each(|rule| rule.each_atom(&mut note));
    read.into_iter().flat_map(|it| [it, Signature { negated: !it.negated, ..it }]).collect()
}
