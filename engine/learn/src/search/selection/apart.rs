//! A noisy table of examples about one thing each, as a task of joint cases.
//!
//! Where no learned atom is read and the background has one answer set, each example can be judged alone. Choosing
//! among ready rules is then far quicker than the solver's search over edits.

use std::collections::BTreeSet;
use std::rc::Rc;

use rulesmith_logic::syntax::Atom;
use rulesmith_logic::task::{BiasLimits, Case, Joint, Mode, Role, Space, Task};
use rulesmith_logic::{Budget, Terms};

use super::openings::read_predicates;
use crate::Stopped;
use crate::contexts::Contexts;

/// With fewer weights than this the other search is quick, and shows more of its work.
const FEWEST_WEIGHTS: usize = 20;
/// Each example keeps a byte or two for each other of its case, and a copy of the case's context.
const MOST_PAIRS: usize = 50_000_000;
const MOST_COPIES: usize = 500_000;

/// Whether a task has the form, as far as its modes and examples show.
pub fn may_come_apart(task: &Task) -> bool {
    let modes = || task.head_modes.iter().chain(&task.body_modes);
    let variables = |mode: &Mode| mode.places.iter().filter(|it| it.role != Role::Constant).count();
    let mut types = task.places().filter(|it| it.role != Role::Constant).map(|it| it.type_name);
    let first = types.next();
    let weights = || task.examples().filter_map(|it| it.penalty);
    let total = |each: fn(&Case) -> usize| {
        task.cases
            .iter()
            .map(|case| case.examples.len().saturating_mul(each(case)))
            .fold(0, usize::saturating_add)
    };
    task.space.is_none()
        && !task.revises()
        && task.displayed.is_empty()
        && task.limits.rules.is_none()
        && task.limits.variables != Some(0)
        && weights().count() >= FEWEST_WEIGHTS
        && weights().chain(modes().map(|it| it.weight)).all(|it| it.priority == 1)
        && modes().all(|it| it.at_most.is_none())
        && task.head_modes.iter().all(|it| variables(it) == 1)
        && task.places().all(|it| it.role != Role::Output)
        && types.all(|it| Some(it) == first)
        && total(|case| case.examples.len()) <= MOST_PAIRS
        && total(|case| case.context.len()) <= MOST_COPIES
}

/// A task with the same hypotheses and costs, and a joint case for each example. `None` unless they are independent.
pub fn apart(task: &Task, terms: &mut Terms, budget: &Budget) -> Result<Option<Task>, Stopped> {
    let learned = BTreeSet::from_iter(
        task.head_modes.iter().filter_map(|it| it.scheme.atom()).flat_map(Atom::signatures),
    );
    if !may_come_apart(task)
        || learned.iter().any(|it| it.negated)
        || !learned.is_disjoint(&read_predicates(task))
    {
        return Ok(None);
    }
    let mut cases = Vec::new();
    for case in &task.cases {
        for example in &case.examples {
            let joint = Joint { included: vec![example.atom.clone()], excluded: Vec::new() };
            cases.push(Case {
                name: case.name.clone(),
                context: case.context.clone(),
                examples: vec![example.clone()],
                joint: Some(joint),
                span: example.span,
            });
        }
    }
    let (limits, space) = (BiasLimits { variables: Some(1), ..task.limits }, Some(Rc::new(Space::default())));
    let joint = Task { cases, limits, space, ..task.with_background(task.background.clone()) };
    let mut contexts = Contexts::of(&joint, &[], terms, budget)?;
    for number in 0..contexts.list.len() {
        if contexts.ground(number, &[], &[], terms, budget)?.program.rule_count() > 0 {
            return Ok(None);
        }
    }
    Ok(Some(joint).filter(|_| task.cases.iter().all(|case| !case.examples.is_empty())))
}
