//! Lowers a query to conjunctions. Parts that share no open variable become searches of their own, so that a
//! failure in one never retries the others: a generalised rule has many such parts.

use std::rc::Rc;

use rulesmith_logic::syntax::{Relation as Comparison, Sign};
use rulesmith_logic::{Budget, Limit, Name, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Argument, Condition, Facts, Query, Variable, components};
use crate::clause::{AtomExpr, Conjunction, Expr, Goal, Matches, SetGoal, SetKind, Slot};

/// Deeper than this, parts stay in one join, since each level is a call.
const MOST_LEVELS: usize = 12;

#[derive(Debug)]
pub(crate) struct Compiled {
    pub conjunction: Conjunction,
    pub slots: usize,
    pub wanted: Vec<Slot>,
    pub has_one_answer: bool,
}

struct Compiler<'a> {
    facts: &'a mut Facts,
    terms: &'a mut Terms,
    budget: &'a Budget<'a>,
    slot_of: FxHashMap<Variable, Slot>,
    slots: usize,
    ids: usize,
}

/// A condition, and the variables that it waits for.
type Open<'c> = (&'c Condition, Vec<Variable>);

pub(super) fn compile(
    Query { conditions, given, wanted }: Query<'_>,
    facts: &mut Facts,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Compiled, Limit> {
    let slot_of = (0..given).map(|variable| (variable, variable as Slot)).collect();
    let mut compiler = Compiler { facts, terms, budget, slot_of, slots: given as usize, ids: 0 };
    let has_one_answer = wanted.iter().all(|&variable| variable < given);
    let (conjunction, wanted) = compiler.conjunction(conditions.iter().collect(), wanted, 0)?;
    Ok(Compiled { conjunction, slots: compiler.slots, wanted, has_one_answer })
}

impl Compiler<'_> {
    /// Gives also the slots of the wanted variables.
    fn conjunction(
        &mut self,
        conditions: Vec<&Condition>,
        wanted: &[Variable],
        level: usize,
    ) -> Result<(Conjunction, Vec<Slot>), Limit> {
        let first_local = self.slots;
        let mut bound = FxHashSet::default();
        conditions
            .iter()
            .filter(|it| it.is_atom())
            .for_each(|it| it.each_variable(&mut |it| _ = bound.insert(it)));
        let mut open: Vec<Open<'_>> = conditions.into_iter().map(|it| (it, it.variables())).collect();
        let lists_answers = wanted.iter().any(|it| !self.slot_of.contains_key(it));
        let (mut goals, mut nested, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            self.budget.charge(4 * open.len() as u64)?;
            for (_, waits) in &mut open {
                waits.retain(|it| bound.contains(it) && !self.slot_of.contains_key(it));
            }
            for (condition, _) in open.extract_if(.., |(_, waits)| waits.is_empty()) {
                if !self.plain_goals(condition, &mut goals) {
                    nested.push(condition);
                }
            }
            let groups = components(open.drain(..));
            let is_alone = !lists_answers && groups.len() == 1 && nested.is_empty() && parts.is_empty();
            for group in groups {
                let is_wanted = group.iter().flat_map(|it| &it.1).any(|it| wanted.contains(it));
                if is_alone || is_wanted || level >= MOST_LEVELS {
                    open.extend(group);
                } else {
                    parts.push(Vec::from_iter(group.into_iter().map(|it| it.0)));
                }
            }
            let Some(next) = self.next_atom(&open) else { break };
            for &variable in &open[next].1 {
                self.slot_of.insert(variable, self.slots);
                self.slots += 1;
            }
        }
        parts.sort_by_key(Vec::len);
        for part in parts {
            goals.push(self.search(part, None, 1, false, level)?);
        }
        for condition in nested {
            goals.push(match condition {
                Condition::AtLeast(least, counted, inner) => {
                    self.search(inner.iter().collect(), Some(*counted), *least, false, level)?
                }
                Condition::Not(inner) => self.search(inner.iter().collect(), None, 1, true, level)?,
                _ => unreachable!("only these have conditions inside"),
            });
        }
        let wanted = wanted.iter().map(|variable| self.slot_of[variable]).collect();
        self.slot_of.retain(|_, slot| *slot < first_local);
        self.ids += 1;
        Ok((Conjunction { id: self.ids, goals, first_local }, wanted))
    }

    /// The atom to match next: one that is linked to what is known, with the fewest open variables.
    fn next_atom(&self, open: &[Open<'_>]) -> Option<usize> {
        let rank = |(place, (condition, waits)): (usize, &Open<'_>)| {
            let Condition::Atom(signature, _) = condition else { return None };
            let mut is_linked = false;
            condition.each_variable(&mut |it| is_linked |= !waits.contains(&it));
            Some((!is_linked, waits.len(), if is_linked { 0 } else { self.facts.count(*signature) }, place))
        };
        open.iter().enumerate().filter_map(rank).min().map(|rank| rank.3)
    }

    fn search(
        &mut self,
        conditions: Vec<&Condition>,
        counted: Option<Variable>,
        least: u32,
        negated: bool,
        level: usize,
    ) -> Result<Goal, Limit> {
        let mut globals = Vec::new();
        conditions.iter().for_each(|it| it.each_variable(&mut |it| globals.extend(self.slot_of.get(&it))));
        let (condition, counted) = self.conjunction(conditions, counted.as_slice(), level + 1)?;
        let id = condition.id;
        let kind = SetKind::Matches(Matches { condition, counted: counted.first().copied(), least, negated });
        Ok(Goal::Set(Rc::new(SetGoal { id, globals, kind })))
    }

    /// Adds the goals of a condition whose variables have slots, unless it needs a search of its own.
    fn plain_goals(&mut self, condition: &Condition, goals: &mut Vec<Goal>) -> bool {
        let (sign, condition) = match condition {
            Condition::Not(inner) if inner.len() == 1 && inner[0].is_atom() => (Sign::Not, &inner[0]),
            _ => (Sign::Plain, condition),
        };
        match condition {
            Condition::Atom(signature, arguments) => {
                let Some(arguments) = arguments.iter().map(|it| self.expr(it)).collect() else {
                    return false;
                };
                let atom = AtomExpr { predicate: self.facts.predicate(*signature), arguments };
                goals.push(Goal::Atom { sign, atom, occurrence: 0 });
            }
            Condition::Compare(left, relation, right) => {
                let [left, right] = [left, right].map(|it| self.expr(it).expect("the query is safe"));
                let greater = match relation {
                    Comparison::Less | Comparison::LessOrEqual => Some(right.clone()),
                    Comparison::Greater | Comparison::GreaterOrEqual => Some(left.clone()),
                    Comparison::Equal | Comparison::NotEqual => None,
                };
                goals.push(Goal::Compare(left, *relation, right));
                // The empty tuple is the least term that is above all numbers.
                let above = Expr::Value(self.terms.function(Name::TUPLE, &[]));
                let doubtful =
                    greater.filter(|it| it.as_value().is_none_or(|it| self.terms.as_number(it).is_none()));
                goals.extend(doubtful.map(|greater| Goal::Compare(greater, Comparison::Less, above)));
            }
            Condition::Not(_) | Condition::AtLeast(..) => return false,
        }
        true
    }

    fn expr(&self, argument: &Argument) -> Option<Expr> {
        Some(match argument {
            Argument::Variable(variable) => Expr::Slot(*self.slot_of.get(variable)?),
            Argument::Value(value) => Expr::Value(*value),
            Argument::Function(name, arguments) => {
                let arguments = arguments.iter().map(|it| self.expr(it)).collect::<Option<_>>()?;
                Expr::Function { name: *name, negated: false, arguments }
            }
        })
    }
}
