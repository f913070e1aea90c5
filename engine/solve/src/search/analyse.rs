//! Learns a clause from each conflict: the first unique implication point, minimised and shrunk.

use std::collections::BinaryHeap;

use super::Search;
use super::forget::{LASTING_GLUE, ONE_USE};
use super::trail::Reason;
use crate::literal::Literal;

/// How far minimisation follows reasons. It recurses, and a browser's stack is small.
const DEEPEST_MINIMISATION: u32 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    None,
    /// In the learned clause, or implied by it.
    Seen,
    /// Not implied by the learned clause.
    Needed,
}

/// Scratch space, clear between conflicts.
#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<u32>,
    /// A stack of reasons.
    reasons: Vec<Literal>,
    /// The levels whose stamp is the current one are those of the clause at hand.
    stamps: Vec<u64>,
    stamp: u64,
    /// Places on the trail that shrinking has yet to resolve. One may be there several times.
    frontier: BinaryHeap<u32>,
    pub learned: Vec<Literal>,
}

impl Analysis {
    pub fn add_variable(&mut self) {
        self.marks.push(Mark::None);
    }

    #[inline]
    fn mark(&mut self, literal: Literal, mark: Mark) {
        self.marks[literal.variable()] = mark;
        self.marked.push(literal.variable() as u32);
    }

    fn clear(&mut self) {
        for variable in self.marked.drain(..) {
            self.marks[variable as usize] = Mark::None;
        }
    }
}

/// Stamps the levels of a clause, and counts them.
#[inline]
fn count_levels(stamps: &mut [u64], stamp: &mut u64, levels: impl Iterator<Item = u32>) -> u32 {
    *stamp += 1;
    levels.map(|level| u32::from(std::mem::replace(&mut stamps[level as usize], *stamp) != *stamp)).sum()
}

impl Search {
    /// Pushes the false literals that make a literal's variable what it is.
    #[inline]
    fn push_reason(&mut self, reason: Reason) {
        let out = &mut self.analysis.reasons;
        match reason {
            Reason::Decision => {}
            Reason::Binary(other) => out.push(other),
            Reason::Clause(clause) => out.extend_from_slice(&self.clauses.literals(clause)[1..]),
            Reason::Linear(term) => self.linear.explain(term, out),
            Reason::Loop(set) => out.extend(self.loops.iter().flat_map(|loops| loops.reason(set))),
        }
    }

    /// Turns the conflict, which has a literal of the current level, into `analysis.learned`.
    /// Its first literal is the one to assert, and its second has the level to jump to. Gives its glue.
    pub(super) fn analyse(&mut self) -> u32 {
        let level = self.trail.level();
        if self.analysis.stamps.len() <= level as usize {
            self.analysis.stamps.resize(level as usize + 1, 0);
        }
        self.analysis.learned.clear();
        self.analysis.learned.push(Literal::FALSE);
        self.analysis.reasons.append(&mut self.conflict);
        if let Some(clause) = self.conflict_clause.take() {
            self.note_use(clause);
        }
        let (mut open, mut place) = (0, self.trail.literals.len());
        loop {
            let Analysis { reasons, marks, marked, learned, .. } = &mut self.analysis;
            self.ticks += 1 + reasons.len() as u64 / 4;
            for literal in reasons.drain(..) {
                let (variable, its_level) = (literal.variable(), self.trail.level_of(literal));
                if marks[variable] == Mark::None && its_level > 0 {
                    marks[variable] = Mark::Seen;
                    marked.push(variable as u32);
                    self.order.bump(variable);
                    if its_level == level { open += 1 } else { learned.push(literal) }
                }
            }
            place -= 1;
            while marks[self.trail.literals[place].variable()] == Mark::None {
                place -= 1;
            }
            let literal = self.trail.literals[place];
            open -= 1;
            if open == 0 {
                learned[0] = !literal;
                break;
            }
            let reason = self.trail.causes[literal.variable()].reason;
            if let Reason::Clause(clause) = reason {
                self.note_use(clause);
            }
            self.push_reason(reason);
        }
        self.minimise();
        self.analysis.clear();
        // What stays in the clause counts twice as much as what was resolved away.
        self.analysis.learned.iter().for_each(|literal| self.order.bump(literal.variable()));
        self.order.decay();
        let Analysis { learned, stamps, stamp, .. } = &mut self.analysis;
        if let Some(highest) = (1..learned.len()).max_by_key(|&place| self.trail.level_of(learned[place])) {
            learned.swap(1, highest);
        }
        count_levels(stamps, stamp, learned.iter().map(|&literal| self.trail.level_of(literal)))
    }

    #[inline]
    fn note_use(&mut self, clause: u32) {
        let glue = self.clauses.glue(clause);
        if glue > LASTING_GLUE {
            self.clauses.set_activity(clause, self.clauses.activity(clause).saturating_add(ONE_USE));
            let levels = self.clauses.literals(clause).iter().map(|&literal| self.trail.level_of(literal));
            let now = count_levels(&mut self.analysis.stamps, &mut self.analysis.stamp, levels);
            self.clauses.set_glue(clause, now.clamp(LASTING_GLUE + 1, glue));
        }
    }

    /// Drops the literals that the others imply.
    fn minimise(&mut self) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        let levels = learned[1..].iter().map(|&literal| self.trail.level_of(literal));
        count_levels(&mut self.analysis.stamps, &mut self.analysis.stamp, levels);
        let asserted = learned[0];
        learned.retain(|&literal| literal == asserted || !self.has_implied_reason(literal, 0));
        self.shrink(&mut learned);
        self.analysis.learned = learned;
    }

    /// Replaces the literals of each level by one that implies them all (Fleury and Biere, 2021).
    ///
    /// It follows only binary clauses, which is cheap, and undoes what "at most one" does to a clause's length.
    fn shrink(&mut self, learned: &mut Vec<Literal>) {
        learned[1..].sort_unstable_by_key(|&literal| self.trail.causes[literal.variable()].place);
        let (mut start, mut kept) = (1, 1);
        while let Some(&first) = learned.get(start) {
            let level = self.trail.level_of(first);
            let count = learned[start..].iter().take_while(|&&it| self.trail.level_of(it) == level).count();
            if count > 1
                && let Some(cause) = self.common_cause(&learned[start..start + count], level)
            {
                learned[kept] = cause;
                kept += 1;
            } else {
                learned.copy_within(start..start + count, kept);
                kept += count;
            }
            start += count;
        }
        learned.truncate(kept);
    }

    /// The latest literal of a level whose falsity makes some others of that level false through binary clauses.
    fn common_cause(&mut self, literals: &[Literal], level: u32) -> Option<Literal> {
        let (frontier, trail) = (&mut self.analysis.frontier, &self.trail);
        frontier.clear();
        frontier.extend(literals.iter().map(|literal| trail.causes[literal.variable()].place));
        loop {
            self.ticks += 1;
            let place = frontier.pop()?;
            let literal = trail.literals[place as usize];
            match (frontier.peek(), trail.causes[literal.variable()].reason) {
                (None, _) => return Some(!literal),
                (Some(&next), _) if next == place => {}
                (_, Reason::Binary(other)) if trail.level_of(other) == level => {
                    frontier.push(trail.causes[other.variable()].place);
                }
                _ => return None,
            }
        }
    }

    fn has_implied_reason(&mut self, literal: Literal, depth: u32) -> bool {
        self.ticks += 1;
        match self.trail.causes[literal.variable()].reason {
            Reason::Decision => false,
            Reason::Binary(other) => self.is_implied(other, depth),
            Reason::Clause(clause) => (1..self.clauses.literals(clause).len())
                .all(|place| self.is_implied(self.clauses.literals(clause)[place], depth)),
            reason => {
                let start = self.analysis.reasons.len();
                self.push_reason(reason);
                let end = self.analysis.reasons.len();
                let implied = (start..end).all(|place| self.is_implied(self.analysis.reasons[place], depth));
                self.analysis.reasons.truncate(start);
                implied
            }
        }
    }

    #[inline]
    fn is_implied(&mut self, literal: Literal, depth: u32) -> bool {
        let (mark, level) = (self.analysis.marks[literal.variable()], self.trail.level_of(literal));
        if mark == Mark::Seen || level == 0 {
            return true;
        }
        let foreign = self.analysis.stamps[level as usize] != self.analysis.stamp;
        if mark == Mark::Needed || foreign || depth > DEEPEST_MINIMISATION {
            return false;
        }
        let implied = self.has_implied_reason(literal, depth + 1);
        self.analysis.mark(literal, if implied { Mark::Seen } else { Mark::Needed });
        implied
    }

    /// Sets `core` to a false assumption and the assumptions that make it false.
    pub(super) fn find_core(&mut self, failed: Literal) {
        self.core = vec![failed];
        self.analysis.mark(failed, Mark::Seen);
        let start = self.trail.level_starts.first().map_or(self.trail.literals.len(), |&it| it as usize);
        for place in (start..self.trail.literals.len()).rev() {
            let literal = self.trail.literals[place];
            if self.analysis.marks[literal.variable()] == Mark::None {
                continue;
            }
            match self.trail.causes[literal.variable()].reason {
                Reason::Decision => self.core.push(literal),
                reason => self.push_reason(reason),
            }
            while let Some(cause) = self.analysis.reasons.pop() {
                self.analysis.mark(cause, Mark::Seen);
            }
        }
        self.ticks += (self.trail.literals.len() - start) as u64;
        self.analysis.clear();
    }
}
