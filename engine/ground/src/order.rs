//! Chooses the order in which a conjunction's goals are joined. A clause is safe if there is one.

use std::collections::VecDeque;

use rulesmith_logic::syntax::{Binary, Relation, Sign, Unary};
use rustc_hash::FxHashSet;

use crate::clause::{AtomExpr, Conjunction, Expr, Goal, Link, PredicateId, SetKind, Slot};

/// Each choice looks at this many goals, unless none of them can run, so that a long body is not quadratic.
pub(crate) const LOOKAHEAD: usize = 64;

/// The slots that have values.
#[derive(Clone, Debug)]
pub(crate) struct Known {
    first_local: Slot,
    locals: FxHashSet<Slot>,
}

impl Known {
    pub fn on_entry(conjunction: &Conjunction) -> Self {
        Self { first_local: conjunction.first_local, locals: FxHashSet::default() }
    }

    pub fn has(&self, slot: Slot) -> bool {
        slot < self.first_local || self.locals.contains(&slot)
    }

    /// Gives whether the slot is new.
    pub fn add(&mut self, slot: Slot) -> bool {
        slot >= self.first_local && self.locals.insert(slot)
    }

    /// How often slots without a value stand in a term.
    pub fn gaps(&self, expr: &Expr) -> usize {
        let mut count = 0;
        expr.each_slot(&mut |slot| count += usize::from(!self.has(slot)));
        count
    }

    pub fn covers(&self, expr: &Expr) -> bool {
        self.gaps(expr) == 0
    }
}

/// Kinds of work, the one to do soonest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Comparison,
    Lookup,
    Assignment,
    /// Whether it multiplies the matches so far by unrelated ones, and its fan-out in sixteenths of a bit.
    Search(bool, u32),
    /// Undoing a product finds only whole factors, so any other way to the variable comes first.
    Division,
    AggregateValues,
    Set,
}

/// Runs a goal, or with `values_of`, only lists the values that an aggregate can give a slot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub goal: usize,
    pub values_of: Option<Slot>,
}

/// The moves, and the slots known after them. If the conjunction is unsafe, some goals are left out.
pub(crate) fn order(
    conjunction: &Conjunction,
    first: Option<usize>,
    rows: impl Fn(PredicateId) -> u32,
) -> (Vec<Move>, Known) {
    let (goals, mut known) = (&conjunction.goals, Known::on_entry(conjunction));
    let mut moves = Vec::with_capacity(goals.len());
    let mut waiting: VecDeque<usize> = (0..goals.len()).filter(|&goal| Some(goal) != first).collect();
    let mut next = first.map(|goal| Move { goal, values_of: None });
    let mut lookahead = LOOKAHEAD;
    loop {
        if let Some(chosen) = next.take() {
            match chosen.values_of {
                Some(slot) => _ = known.add(slot),
                None => goals[chosen.goal].each_slot(&mut |slot| _ = known.add(slot)),
            }
            moves.push(chosen);
        }
        let candidates = waiting.iter().enumerate().take(LOOKAHEAD);
        let costs = candidates.filter_map(|(place, &goal)| Some((cost(&goals[goal], &known, &rows)?, place)));
        match costs.min() {
            Some(((_, values_of), place)) => {
                next = Some(Move { goal: waiting[place], values_of });
                lookahead = LOOKAHEAD;
                if values_of.is_none() {
                    waiting.remove(place);
                }
            }
            None if lookahead >= waiting.len() => return (moves, known),
            None => {
                waiting.rotate_left(LOOKAHEAD);
                lookahead += LOOKAHEAD;
            }
        }
    }
}

/// A logarithm in sixteenths, in integers so that every platform plans alike.
fn bits(count: u64) -> u32 {
    let whole = count.max(1).ilog2();
    16 * whole + (count.max(1) << 4 >> whole) as u32 - 16
}

fn cost(goal: &Goal, known: &Known, rows: &impl Fn(PredicateId) -> u32) -> Option<(Cost, Option<Slot>)> {
    let cost = match goal {
        Goal::Atom { atom, .. } if atom.arguments.iter().all(|it| known.covers(it)) => Cost::Lookup,
        Goal::Atom { sign: Sign::Plain, atom, .. } => search_cost(atom, known, rows(atom.predicate)),
        Goal::Atom { .. } => return None,
        Goal::Compare(left, relation, right) => match (known.covers(left), known.covers(right)) {
            (true, true) => Cost::Comparison,
            (true, false) if *relation == Relation::Equal => solving_cost(right, known)?,
            (false, true) if *relation == Relation::Equal => solving_cost(left, known)?,
            _ => return None,
        },
        Goal::Range { low, high, .. } if !(known.covers(low) && known.covers(high)) => return None,
        Goal::Range { slot, .. } if known.has(*slot) => Cost::Comparison,
        Goal::Range { low, high, .. } => match [low, high].map(|it| it.as_value()?.as_small()) {
            [Some(low), Some(high)] => Cost::Search(high > low, bits((high - low + 1).max(0) as u64)),
            _ => Cost::Search(false, bits(256)),
        },
        Goal::Set(set) if !set.globals.iter().all(|&slot| known.has(slot)) => return None,
        Goal::Set(set) if set.guards().iter().all(|(_, bound)| known.covers(bound)) => Cost::Set,
        Goal::Set(set) => {
            let SetKind::Aggregate(aggregate) = &set.kind else { return None };
            return aggregate.guards.iter().find_map(|guard| match *guard {
                (Relation::Equal, Expr::Slot(slot)) if aggregate.sign == Sign::Plain && !known.has(slot) => {
                    Some((Cost::AggregateValues, Some(slot)))
                }
                _ => None,
            });
        }
    };
    Some((cost, None))
}

/// Assumes that each place of an atom holds an equal share of its bits. A wide atom gets a discount,
/// as it spares the searches for all of its variables.
fn search_cost(atom: &AtomExpr, known: &Known, rows: u32) -> Cost {
    fn count(exprs: &[Expr], known: &Known, [places, open, linked]: &mut [u32; 3]) {
        for expr in exprs {
            match expr {
                Expr::Function { arguments, .. } => {
                    let mut inner = [0; 3];
                    count(arguments, known, &mut inner);
                    (*places, *open, *linked) = (*places + inner[0], *open + inner[1], *linked + inner[2]);
                }
                Expr::Slot(slot) if known.has(*slot) => (*places, *linked) = (*places + 1, *linked + 1),
                Expr::Slot(_) => (*places, *open) = (*places + 1, *open + 1),
                _ => *places += 1,
            }
        }
    }
    let mut counts = [0; 3];
    count(&atom.arguments, known, &mut counts);
    let [places, open, linked] = counts;
    let fan_out = bits(rows.into()) * open / places.max(1);
    Cost::Search(linked == 0 && rows > 1, 2 * fan_out / (1 + open))
}

/// The cost of giving a term's open slots the values that make it equal to a known value.
fn solving_cost(expr: &Expr, known: &Known) -> Option<Cost> {
    let Expr::Chain(chain) = expr else { return Some(Cost::Assignment) };
    if known.gaps(expr) != 1 {
        return None;
    }
    let is_factor = |it: &Expr| it.as_value().is_some_and(|value| value.as_small() != Some(0));
    let mut cost = Cost::Assignment;
    for (place, link) in chain.links.iter().enumerate().rev() {
        let inside = link.operand().filter(|operand| !known.covers(operand));
        match link {
            Link::Unary(Unary::Minus) | Link::Binary(Binary::Add | Binary::Subtract, _) => {}
            Link::Binary(Binary::Multiply, operand)
                if is_factor(operand) || inside.is_some() && place == 0 && is_factor(&chain.first) =>
            {
                cost = Cost::Division;
            }
            _ => return None,
        }
        if let Some(operand) = inside {
            return Some(cost.max(inner_cost(operand, known)?));
        }
    }
    Some(cost.max(inner_cost(&chain.first, known)?))
}

fn inner_cost(expr: &Expr, known: &Known) -> Option<Cost> {
    if matches!(expr, Expr::Function { .. }) { None } else { solving_cost(expr, known) }
}
