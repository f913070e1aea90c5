//! Nested-loop joins, with a stack of cursors in place of recursion.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::rc::Rc;

use rulesmith_logic::{Limit, Span, Value};
use smallvec::SmallVec;

use super::Grounder;
use crate::clause::{AtomExpr, Conjunction, Expr};
use crate::evaluate::{Pattern, Row};
use crate::order::LOOKAHEAD;
use crate::output::Status;
use crate::plan::{Source, Step, plan};
use crate::relation::NONE;

/// Where a step with several matches will go on.
#[derive(Clone, Copy, Debug)]
struct Cursor {
    step: usize,
    /// The length of the body before the step.
    height: usize,
    position: Position,
}

#[derive(Clone, Copy, Debug)]
enum Position {
    Rows {
        next: u32,
        end: u32,
    },
    /// Down an index's chain, over the rows from `start` to `end`.
    Chain {
        next: u32,
        start: u32,
        end: u32,
    },
    Integers {
        next: i64,
        last: i64,
    },
    /// Down the join's stack of values, to this height.
    Values(usize),
}

impl Grounder<'_, '_> {
    /// Calls `found` for each match, with the place in `self.body` where the match's open literals start.
    pub(super) fn join(
        &mut self,
        conjunction: &Conjunction,
        recent: Option<usize>,
        mut found: impl FnMut(&mut Self, usize) -> Result<ControlFlow<()>, Limit>,
    ) -> Result<(), Limit> {
        let (steps, base) = (self.plan(conjunction, recent)?, self.body.len());
        let (mut cursors, mut values) = (SmallVec::<[Cursor; 8]>::new(), Vec::new());
        let mut place = 0;
        'search: loop {
            self.budget.charge(1)?;
            loop {
                let Some(step) = steps.get(place) else {
                    if found(self, base)?.is_break() {
                        break 'search;
                    }
                    break;
                };
                match self.enter(step, recent, &mut values)? {
                    ControlFlow::Continue(()) => place += 1,
                    ControlFlow::Break(None) => break,
                    ControlFlow::Break(Some(position)) => {
                        cursors.push(Cursor { step: place, height: self.body.len(), position });
                        break;
                    }
                }
            }
            loop {
                let Some(cursor) = cursors.last_mut() else { break 'search };
                self.body.truncate(cursor.height);
                if self.advance(&steps[cursor.step], &mut cursor.position, &mut values)? {
                    place = cursor.step + 1;
                    break;
                }
                cursors.pop();
            }
        }
        self.body.truncate(base);
        Ok(())
    }

    /// Relations grow while a stage runs, so a plan is made anew at ever longer intervals.
    fn plan(&mut self, conjunction: &Conjunction, recent: Option<usize>) -> Result<Rc<[Step]>, Limit> {
        let size = conjunction.goals.len();
        let first = recent.filter(|_| size <= LOOKAHEAD);
        let (steps, runs) = self.plans.entry((conjunction.id, first)).or_insert_with(|| (Rc::from([]), 0));
        if *runs == 0 || first.is_some() && runs.is_power_of_two() && runs.ilog2().is_multiple_of(2) {
            self.budget.charge(8 * (size * size.min(LOOKAHEAD)) as u64)?;
            *steps = plan(conjunction, first, &mut self.relations);
        }
        *runs = runs.saturating_add(1);
        Ok(steps.clone())
    }

    /// The rows that an atom sees. Each match with a recent row is found once: by its first such atom.
    #[inline]
    fn window(&self, source: &Source, recent: Option<usize>) -> (u32, u32) {
        let relation = &self.relations[source.predicate];
        match recent.map(|recent| source.goal.cmp(&recent)) {
            Some(Ordering::Equal) => (relation.settled, relation.visible),
            Some(Ordering::Less) if self.is_growing(source.occurrence) => (0, relation.settled),
            _ => (0, relation.visible),
        }
    }

    /// Runs a step. It passes, or it fails, or it gives the position from which to list its matches.
    #[inline]
    fn enter(
        &mut self,
        step: &Step,
        recent: Option<usize>,
        values: &mut Vec<Value>,
    ) -> Result<ControlFlow<Option<Position>>, Limit> {
        let passed = match step {
            Step::Scan { source, index: None, .. } => {
                let (next, end) = self.window(source, recent);
                return Ok(ControlFlow::Break(Some(Position::Rows { next, end })));
            }
            Step::Scan { source, index: Some((index, key)), .. } => {
                let ((start, end), mut row) = (self.window(source, recent), Row::new());
                let relation = &mut self.relations[source.predicate];
                self.budget.charge(relation.update_index(*index, self.bindings.terms).into())?;
                self.bindings.fill(key, &mut row);
                let next = relation.indexes[*index].first(&row);
                return Ok(ControlFlow::Break((next != NONE).then_some(Position::Chain {
                    next,
                    start,
                    end,
                })));
            }
            Step::Lookup { source, arguments } => self.look_up(source, arguments, recent).is_some(),
            Step::Negation { twice, atom, occurrence } => {
                let status = self.negation(*twice, atom, *occurrence)?;
                self.assume(status)
            }
            Step::Compare(left, relation, right) => {
                match (self.bindings.value(left), self.bindings.value(right)) {
                    (Some(left), Some(right)) => relation.holds(self.bindings.terms.compare(left, right)),
                    _ => false,
                }
            }
            Step::Match(pattern, expr) => (self.bindings.value(expr))
                .is_some_and(|value| pattern.matches(value, &mut self.bindings.slots, self.bindings.terms)),
            Step::Solve { expr, unknown, target } => {
                self.bindings.value(target).and_then(|it| self.bindings.solve(expr, *unknown, it)).is_some()
            }
            Step::Range { slot, is_known, low, high, span } => match self.ends(low, high, *span) {
                Some((next, last)) if !is_known => {
                    return Ok(ControlFlow::Break(Some(Position::Integers { next, last })));
                }
                Some((low, high)) => (self.bindings.terms.as_integer(self.bindings.slots[*slot]))
                    .is_some_and(|integer| (low..=high).contains(&integer.into())),
                None => false,
            },
            Step::Values(set, _) => {
                let height = values.len();
                values.extend(self.aggregate_values(set)?.into_iter().rev());
                return Ok(ControlFlow::Break(Some(Position::Values(height))));
            }
            Step::Set(set) => {
                let status = self.set_status(set)?;
                self.assume(status)
            }
        };
        Ok(if passed { ControlFlow::Continue(()) } else { ControlFlow::Break(None) })
    }

    /// Binds a step's next match, if it has one.
    #[inline]
    fn advance(
        &mut self,
        step: &Step,
        position: &mut Position,
        values: &mut Vec<Value>,
    ) -> Result<bool, Limit> {
        match (step, position) {
            (Step::Scan { source, patterns, .. }, Position::Rows { next, end }) => {
                while *next < *end {
                    *next += 1;
                    if self.try_row(source, *next - 1, patterns)? {
                        return Ok(true);
                    }
                }
            }
            (
                Step::Scan { source, patterns, index: Some((index, _)) },
                Position::Chain { next, start, end },
            ) => {
                while *next != NONE && *next >= *start {
                    let row = *next;
                    *next = self.relations[source.predicate].indexes[*index].after(row);
                    if row < *end && self.try_row(source, row, patterns)? {
                        return Ok(true);
                    }
                }
            }
            (Step::Range { slot, .. }, Position::Integers { next, last }) if *next <= *last => {
                self.bindings.slots[*slot] = self.bindings.terms.integer(*next as i32);
                *next += 1;
                return Ok(true);
            }
            (Step::Values(_, slot), Position::Values(height)) if values.len() > *height => {
                return Ok(values.pop().map(|value| self.bindings.slots[*slot] = value).is_some());
            }
            _ => {}
        }
        Ok(false)
    }

    #[inline]
    fn try_row(&mut self, source: &Source, row: u32, patterns: &[Pattern]) -> Result<bool, Limit> {
        let (relation, bindings) = (&self.relations[source.predicate], &mut self.bindings);
        let mut columns = patterns.iter().zip(relation.rows.get(row));
        if !columns.all(|(pattern, &value)| pattern.matches(value, &mut bindings.slots, bindings.terms)) {
            return self.budget.charge(1).map(|()| false);
        }
        if let Some(atom) = relation.atom(row) {
            self.body.push(atom.positive());
        }
        Ok(true)
    }

    #[inline]
    fn look_up(&mut self, source: &Source, arguments: &[Expr], recent: Option<usize>) -> Option<()> {
        let ((start, end), mut row) = (self.window(source, recent), Row::new());
        self.bindings.fill(arguments, &mut row)?;
        let relation = &self.relations[source.predicate];
        let found = relation.rows.find(&row).filter(|number| (start..end).contains(number))?;
        if let Some(atom) = relation.atom(found) {
            self.body.push(atom.positive());
        }
        Some(())
    }

    #[inline]
    fn assume(&mut self, status: Status) -> bool {
        if let Status::Open(lit) = status {
            self.body.push(lit);
        }
        status != Status::False
    }

    fn negation(&mut self, twice: bool, atom: &AtomExpr, occurrence: usize) -> Result<Status, Limit> {
        let mut row = Row::new();
        if self.bindings.fill(&atom.arguments, &mut row).is_none() {
            return Ok(Status::False);
        }
        let relation = &self.relations[atom.predicate];
        let absent = match relation.rows.find(&row) {
            Some(number) => relation.atom(number).map_or(Status::False, |atom| Status::Open(atom.negative())),
            None if self.is_growing(occurrence) => {
                let name = self.name_if_printing(atom.predicate, &row)?;
                let awaited = self.relations[atom.predicate].await_atom(&row, || self.output.atom(|_| name));
                Status::Open(awaited.negative())
            }
            None => Status::True,
        };
        Ok(if twice { self.output.not(absent) } else { absent })
    }

    fn ends(&mut self, low: &Expr, high: &Expr, span: Span) -> Option<(i64, i64)> {
        let (low, high) = (self.bindings.value(low)?, self.bindings.value(high)?);
        let ends = self.bindings.terms.as_integer(low).zip(self.bindings.terms.as_integer(high));
        if ends.is_none() {
            self.bindings.warn("undefined-arithmetic", span, |terms| {
                let interval = format!("{}..{}", terms.show_briefly(low), terms.show_briefly(high));
                (
                    format!("`{interval}` is undefined"),
                    "both ends must be integers; a name gets its value from `#const`",
                )
            });
        }
        ends.map(|(low, high)| (low.into(), high.into()))
    }
}
