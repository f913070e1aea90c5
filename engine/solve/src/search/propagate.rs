//! Draws every consequence of the assignment.

use super::Search;
use super::clauses::{RESUME, Target, Watch};
use super::trail::Reason;
use crate::literal::Literal;

impl Search {
    /// Gives `false` on a conflict, whose false literals are then in `self.conflict`.
    #[inline(never)]
    pub(super) fn propagate(&mut self) -> bool {
        loop {
            while let Some(&literal) = self.trail.literals.get(self.propagated) {
                self.propagated += 1;
                if !(self.visit_binaries(!literal) && self.visit_watches(!literal)) {
                    return false;
                }
            }
            let Some(loops) = &mut self.loops else { return true };
            if !loops.propagate(&mut self.trail, &mut self.conflict, &mut self.ticks) {
                return false;
            }
            if self.propagated == self.trail.literals.len() {
                return true;
            }
        }
    }

    #[inline]
    fn visit_binaries(&mut self, falsified: Literal) -> bool {
        if falsified.index() >= self.binaries.len() {
            return true;
        }
        let others = &self.binaries[falsified.index()];
        self.ticks += 1 + others.len() as u64 / 16;
        for &other in others {
            match self.trail.value(other) {
                0 => self.trail.assign(other, Reason::Binary(falsified)),
                1.. => {}
                _ => {
                    self.conflict.extend([falsified, other]);
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Literal) -> bool {
        if self.watches[falsified.index()].is_empty() {
            return true;
        }
        let mut list = std::mem::take(&mut self.watches[falsified.index()]);
        let (watches, trail) = (&mut list[..], &mut self.trail);
        let (mut read, mut kept, mut consistent) = (0, 0, true);
        self.ticks += 1 + watches.len() as u64 / 4;
        while read < watches.len() {
            let watch = watches[read];
            watches[kept] = watch;
            (read, kept) = (read + 1, kept + 1);
            if trail.is_true(watch.blocker) {
                continue;
            }
            match watch.target() {
                Target::Clause(clause) => {
                    let (header, literals) = self.clauses.open(clause);
                    let other = Literal(literals[0].0 ^ literals[1].0 ^ falsified.0);
                    watches[kept - 1].blocker = other;
                    if trail.is_true(other) {
                        continue;
                    }
                    let resume = header[RESUME].index();
                    let free = |part: &[Literal]| part.iter().position(|&it| !trail.is_false(it));
                    let found = free(&literals[resume..])
                        .map(|place| place + resume)
                        .or_else(|| free(&literals[2..resume]).map(|place| place + 2));
                    if let Some(place) = found {
                        let replacement = literals[place];
                        header[RESUME] = Literal(place as u32);
                        if trail.is_true(replacement) {
                            watches[kept - 1].blocker = replacement;
                            continue;
                        }
                        (literals[0], literals[1], literals[place]) = (other, replacement, falsified);
                        self.watches[replacement.index()].push(Watch::clause(clause, other));
                        kept -= 1;
                        continue;
                    }
                    if trail.is_open(other) {
                        (literals[0], literals[1]) = (other, falsified);
                        trail.assign(other, Reason::Clause(clause));
                        continue;
                    }
                    self.conflict.extend_from_slice(literals);
                    self.conflict_clause = Some(clause);
                }
                Target::Binary if trail.is_open(watch.blocker) => {
                    trail.assign(watch.blocker, Reason::Binary(falsified));
                    continue;
                }
                Target::Binary => self.conflict.extend([falsified, watch.blocker]),
                Target::Term(term) => {
                    let Some(counter) = self.linear.falsify(term, trail) else { continue };
                    self.linear.explain_conflict(counter, &mut self.conflict);
                }
            }
            consistent = false;
            break;
        }
        if kept < read {
            list.drain(kept..read);
        }
        self.watches[falsified.index()] = list;
        consistent
    }
}
