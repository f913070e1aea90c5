//! Compiles an ordered conjunction into the steps of a join.

use std::rc::Rc;

use rulesmith_logic::Span;
use rulesmith_logic::syntax::{Relation as Comparison, Sign};

use crate::clause::{AtomExpr, Conjunction, Expr, Goal, PredicateId, SetGoal, Slot};
use crate::evaluate::Pattern;
use crate::order::{Known, Move, order};
use crate::relation::{Relation, Shape};

/// A plain atom of a join.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub predicate: PredicateId,
    /// Its place among the goals, which decides the rows that it sees in a semi-naive round.
    pub goal: usize,
    pub occurrence: usize,
}

#[derive(Debug)]
pub(crate) enum Step {
    /// Matches each row, or each row of an index's key.
    Scan {
        source: Source,
        index: Option<(usize, Box<[Expr]>)>,
        patterns: Box<[Pattern]>,
    },
    Lookup {
        source: Source,
        arguments: Box<[Expr]>,
    },
    Negation {
        twice: bool,
        atom: AtomExpr,
        occurrence: usize,
    },
    Compare(Expr, Comparison, Expr),
    Match(Pattern, Expr),
    Solve {
        expr: Expr,
        unknown: Slot,
        target: Expr,
    },
    Range {
        slot: Slot,
        is_known: bool,
        low: Expr,
        high: Expr,
        span: Span,
    },
    Values(Rc<SetGoal>, Slot),
    Set(Rc<SetGoal>),
}

/// Plans a safe conjunction, starting with the goal `first` if that is given.
pub(crate) fn plan(
    conjunction: &Conjunction,
    first: Option<usize>,
    relations: &mut [Relation],
) -> Rc<[Step]> {
    let (moves, _) = order(conjunction, first, |predicate| relations[predicate].visible);
    let known = &mut Known::on_entry(conjunction);
    let step = |Move { goal, values_of }| match &conjunction.goals[goal] {
        &Goal::Atom { sign: Sign::Plain, ref atom, occurrence } => atom_step(
            Source { predicate: atom.predicate, goal, occurrence },
            &atom.arguments,
            known,
            relations,
        ),
        &Goal::Atom { sign, ref atom, occurrence } => {
            Step::Negation { twice: sign == Sign::NotNot, atom: atom.clone(), occurrence }
        }
        Goal::Compare(left, relation, right) => match (known.covers(left), known.covers(right)) {
            (true, true) => Step::Compare(left.clone(), *relation, right.clone()),
            (true, false) => assignment(right, left, known),
            _ => assignment(left, right, known),
        },
        &Goal::Range { slot, ref low, ref high, span } => {
            Step::Range { slot, is_known: !known.add(slot), low: low.clone(), high: high.clone(), span }
        }
        Goal::Set(set) => match values_of {
            Some(slot) => {
                known.add(slot);
                Step::Values(set.clone(), slot)
            }
            None => Step::Set(set.clone()),
        },
    };
    moves.into_iter().map(step).collect()
}

fn atom_step(source: Source, arguments: &[Expr], known: &mut Known, relations: &mut [Relation]) -> Step {
    if arguments.iter().all(|argument| known.covers(argument)) {
        return Step::Lookup { source, arguments: arguments.into() };
    }
    let mut key = Vec::new();
    let shapes = shapes(arguments, known, &mut key);
    let selects = shapes.iter().any(|shape| *shape != Shape::Any);
    let index = selects.then(|| (relations[source.predicate].index_for(shapes), key.into()));
    Step::Scan { source, index, patterns: arguments.iter().map(|it| pattern(it, known)).collect() }
}

fn shapes(exprs: &[Expr], known: &Known, key: &mut Vec<Expr>) -> Box<[Shape]> {
    let shape = |expr: &Expr| match expr {
        Expr::Function { name, negated, arguments } => {
            Shape::Function { name: *name, negated: *negated, arguments: shapes(arguments, known, key) }
        }
        _ if known.covers(expr) => {
            key.push(expr.clone());
            Shape::Key
        }
        _ => Shape::Any,
    };
    exprs.iter().map(shape).collect()
}

fn pattern(expr: &Expr, known: &mut Known) -> Pattern {
    match *expr {
        Expr::Value(value) => Pattern::Value(value),
        Expr::Slot(slot) if known.add(slot) => Pattern::Bind(slot),
        Expr::Slot(slot) => Pattern::Same(slot),
        Expr::Function { name, negated, ref arguments } => Pattern::Function {
            name,
            negated,
            arguments: arguments.iter().map(|it| pattern(it, known)).collect(),
        },
        Expr::Chain(_) => unreachable!("lowering moves arithmetic out of the terms that are matched"),
    }
}

fn assignment(open: &Expr, target: &Expr, known: &mut Known) -> Step {
    if !matches!(open, Expr::Chain(_)) {
        return Step::Match(pattern(open, known), target.clone());
    }
    let mut unknown = 0;
    open.each_slot(&mut |slot| unknown = if known.add(slot) { slot } else { unknown });
    Step::Solve { expr: open.clone(), unknown, target: target.clone() }
}
