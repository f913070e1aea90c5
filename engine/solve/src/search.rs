//! Conflict-driven search over clauses, inequalities and loops.
//!
//! Models are listed without recording them. After each, the last decision not yet flipped is flipped,
//! and its level becomes the floor, which no backjump or restart may go below.

mod analyse;
mod clauses;
mod constraints;
mod forget;
mod linear;
mod minimality;
mod order;
mod propagate;
mod schedule;
mod trail;
mod unfounded;

use rulesmith_logic::{Budget, Limit, Lists};

use crate::Statistics;
use crate::literal::{Literal, tidy_clause};
use trail::{Reason, Trail};
pub(crate) use unfounded::{Foundation, LoopProgram, Part};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Model,
    /// There is no model, or no further one.
    Exhausted,
    /// The allowance of conflicts was used up.
    Undecided,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    trail: Trail,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// For each literal, those that the first binary clauses force when it is false.
    binaries: Lists<Literal>,
    clauses: clauses::Clauses,
    /// The clauses before this offset never move.
    first_learned: u32,
    original_clauses: usize,
    watches: Vec<Vec<clauses::Watch>>,
    /// Unit clauses that are not yet on level 0.
    units: Vec<Literal>,
    linear: linear::Linear,
    loops: Option<unfounded::Loops>,
    minimality: Vec<minimality::Minimality>,
    order: order::Order,
    schedule: schedule::Schedule,
    analysis: analyse::Analysis,
    conflict: Vec<Literal>,
    conflict_clause: Option<u32>,
    /// The first levels are one for each of these.
    assumptions: Vec<Literal>,
    core: Vec<Literal>,
    /// The levels whose decision has been flipped, in order.
    flipped: Vec<u32>,
    /// Whether there is no model whatever is assumed.
    refuted: bool,
    /// Work not yet charged to the budget.
    ticks: u64,
    counts: Statistics,
}

impl Search {
    pub fn variables(&self) -> usize {
        self.trail.causes.len()
    }

    pub fn statistics(&self) -> Statistics {
        let constraints = (self.original_clauses + self.linear.len()) as u64;
        Statistics { variables: self.variables() as u64 - 1, constraints, ..self.counts }
    }

    /// Whether a literal is true in the model just found.
    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.trail.is_true(literal)
    }

    /// After a search that found no first model: assumptions that cannot all hold.
    pub fn core(&self) -> &[Literal] {
        &self.core
    }

    /// Makes a literal the value that its variable is next decided to have.
    pub fn prefer(&mut self, literal: Literal) {
        self.order.prefer(literal);
    }

    /// Returns to level 0.
    pub fn reset(&mut self) {
        self.flipped.clear();
        self.backtrack(0);
    }

    /// Looks for a first model, through at most `conflicts` conflicts.
    pub fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: u64,
        budget: &Budget,
    ) -> Result<Answer, Limit> {
        // The levels of assumptions that the last search shared stay in place.
        let shared = self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
        let keep = self.flipped.is_empty() && self.units.is_empty();
        self.flipped.clear();
        self.backtrack(if keep { shared as u32 } else { 0 });
        assumptions.clone_into(&mut self.assumptions);
        self.core.clear();
        self.assert_units();
        self.run(self.counts.conflicts.saturating_add(conflicts), budget)
    }

    /// After a model, looks for one that is new since `solve`: on `projection`, if that is given.
    pub fn next_model(&mut self, projection: Option<&[Literal]>, budget: &Budget) -> Result<Answer, Limit> {
        if let Some(projection) = projection {
            // Only decisions on projected literals may be flipped, so the model is reached again by those.
            let model: Vec<Literal> = projection.iter().map(|&it| it.negated_if(!self.holds(it))).collect();
            self.ticks += model.len() as u64;
            self.backtrack(self.floor().max(self.assumptions.len() as u32));
            for literal in model {
                if self.trail.is_open(literal) {
                    self.decide(literal);
                    let consistent = self.propagate();
                    debug_assert!(consistent, "part of a model has no conflict");
                }
            }
        }
        if self.flip() { self.run(u64::MAX, budget) } else { Ok(Answer::Exhausted) }
    }

    /// Whether it is plain, without more search, that no model follows the one just found.
    pub fn is_last_model(&self) -> bool {
        self.trail.level() as usize == self.assumptions.len() + self.flipped.len()
    }

    fn floor(&self) -> u32 {
        self.flipped.last().copied().unwrap_or(0)
    }

    /// A browser optimises a function only for its next call. So this loop, which may be entered just once,
    /// leaves all its work to functions that are never inlined.
    #[inline(never)]
    fn run(&mut self, last_conflict: u64, budget: &Budget) -> Result<Answer, Limit> {
        while !self.refuted {
            budget.charge(1 + std::mem::take(&mut self.ticks))?;
            if self.propagate() {
                if self.counts.conflicts >= last_conflict {
                    return Ok(Answer::Undecided);
                }
                self.maintain()?;
                if let Some(&assumption) = self.assumptions.get(self.trail.level() as usize) {
                    if self.trail.is_false(assumption) {
                        self.find_core(assumption);
                        return Ok(Answer::Exhausted);
                    }
                    self.decide(assumption);
                    continue;
                }
                if self.choose() {
                    continue;
                }
                if self.is_minimal(budget)? {
                    return Ok(Answer::Model);
                }
            }
            budget.record(|work| work.conflicts += 1);
            if !self.resolve_conflict() {
                break;
            }
        }
        Ok(Answer::Exhausted)
    }

    /// Makes the next decision. Gives `false` if every variable is assigned.
    #[inline(never)]
    fn choose(&mut self) -> bool {
        let Some(literal) = self.order.next(&self.trail) else { return false };
        self.counts.choices += 1;
        self.decide(literal);
        true
    }

    #[inline(never)]
    fn maintain(&mut self) -> Result<(), Limit> {
        if self.schedule.take_restart() {
            self.counts.restarts += 1;
            self.restart();
        }
        if self.schedule.take_forgetting() {
            self.forget();
        }
        if self.clauses.is_full() {
            return Err(Limit::Memory { bytes: 4 * u64::from(self.clauses.end()) });
        }
        Ok(())
    }

    /// Backtracks, but keeps the decisions that would only be made again.
    fn restart(&mut self) {
        let lowest = self.floor().max(self.assumptions.len() as u32);
        let next = self.order.next(&self.trail).map_or(0.0, |literal| self.order.activity(literal));
        let starts = self.trail.level_starts.iter().skip(lowest as usize);
        let kept =
            starts.take_while(|&&start| self.order.activity(self.trail.literals[start as usize]) > next);
        self.backtrack(lowest + kept.count() as u32);
    }

    /// Opens a level. It stays empty if the literal is an assumption that already holds.
    #[inline]
    fn decide(&mut self, literal: Literal) {
        self.trail.open_level();
        if self.trail.is_open(literal) {
            self.trail.assign(literal, Reason::Decision);
        }
    }

    fn backtrack(&mut self, level: u32) {
        if level >= self.trail.level() {
            return;
        }
        self.trail.undo_to(level, |literal| {
            self.order.prefer(literal);
            self.order.restore(literal.variable());
        });
        self.propagated = self.propagated.min(self.trail.literals.len());
        self.linear.undo_to(level);
        if let Some(loops) = &mut self.loops {
            loops.undo_to(&self.trail);
        }
    }

    /// Moves the unit clauses to level 0, if the search is there.
    fn assert_units(&mut self) {
        while self.trail.level() == 0
            && let Some(unit) = self.units.pop()
        {
            self.refuted |= self.trail.is_false(unit);
            if self.trail.is_open(unit) {
                self.trail.assign(unit, Reason::Decision);
            }
        }
    }

    /// Learns from the conflict and backjumps. Gives `false` if nothing is left to search.
    #[inline(never)]
    fn resolve_conflict(&mut self) -> bool {
        self.counts.conflicts += 1;
        let level = self.conflict.iter().map(|&literal| self.trail.level_of(literal)).max().unwrap_or(0);
        self.backtrack(level);
        if level <= self.floor() {
            self.conflict.clear();
            self.conflict_clause = None;
            self.refuted |= level == 0;
            return self.flip();
        }
        let glue = self.analyse();
        self.schedule.note_learned(glue);
        let learned = std::mem::take(&mut self.analysis.learned);
        self.backtrack(learned.get(1).map_or(0, |&literal| self.trail.level_of(literal)).max(self.floor()));
        let reason = self.attach(&learned, glue);
        if let Reason::Clause(clause) = reason {
            self.clauses.set_activity(clause, forget::ONE_USE);
        }
        self.trail.assign(learned[0], reason);
        self.assert_units();
        self.analysis.learned = learned;
        true
    }

    /// Leaves the current level, all of whose models have been found. Gives `false` if none is left.
    fn flip(&mut self) -> bool {
        let mut level = self.trail.level();
        while let Some(flipped) = self.flipped.pop_if(|flipped| *flipped >= level) {
            level -= u32::from(flipped == level);
        }
        if level as usize <= self.assumptions.len() {
            self.reset();
            return false;
        }
        let decision = self.trail.literals[self.trail.level_starts[level as usize - 1] as usize];
        self.backtrack(level - 1);
        self.decide(!decision);
        self.flipped.push(level);
        true
    }

    /// Checks a total assignment against the head cycles, and sets the conflict if it fails.
    #[inline(never)]
    fn is_minimal(&mut self, budget: &Budget) -> Result<bool, Limit> {
        for check in &mut self.minimality {
            let Some(mut clause) = check.objection(&self.trail, budget)? else { continue };
            tidy_clause(&mut clause);
            clause.retain(|&literal| self.trail.level_of(literal) > 0);
            clause.sort_by_key(|&literal| std::cmp::Reverse(self.trail.level_of(literal)));
            // With one literal on its highest level, analysis learns this very clause.
            if clause.len() > 1 && self.trail.level_of(clause[0]) == self.trail.level_of(clause[1]) {
                self.attach(&clause, 3);
            }
            self.conflict = clause;
            return Ok(false);
        }
        Ok(true)
    }
}
