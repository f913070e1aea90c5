//! Drops learned clauses that have stopped being useful.

use super::Search;
use super::clauses::{Target, Watch};
use super::trail::{Reason, Trail};
use crate::literal::Literal;

/// A clause that spanned no more levels than this when it was learned is kept for good.
pub(super) const LASTING_GLUE: u32 = 2;
/// What taking part in a conflict adds to a clause's activity.
pub(super) const ONE_USE: u32 = 4;

impl Search {
    /// Drops the two thirds of the learned clauses that are least used for their length and glue,
    /// and any clause added since the start that level 0 satisfies.
    #[inline(never)]
    pub(super) fn forget(&mut self) {
        let Self { clauses, trail, watches, first_learned, .. } = self;
        let first = *first_learned;
        let is_reason = |trail: &Trail, clause: u32, implied: Literal| {
            trail.is_true(implied) && trail.causes[implied.variable()].reason == Reason::Clause(clause)
        };
        let mut doomed: Vec<u32> =
            clauses.since(first).filter(|&clause| clauses.glue(clause) > LASTING_GLUE).collect();
        doomed.sort_by_cached_key(|&clause| {
            let burden = clauses.literals(clause).len() as u64 * u64::from(clauses.glue(clause));
            ((1 + u64::from(clauses.activity(clause))) << 24) / burden
        });
        for &clause in &doomed {
            clauses.set_activity(clause, clauses.activity(clause) - clauses.activity(clause).div_ceil(5));
        }
        doomed.truncate(doomed.len() * 2 / 3);
        doomed.sort_unstable();

        let mut watched: Vec<_> = clauses.since(first).flat_map(|it| &clauses.literals(it)[..2]).collect();
        watched.sort_unstable();
        watched.dedup();
        for literal in watched {
            watches[literal.index()]
                .retain(|watch| !matches!(watch.target(), Target::Clause(it) if it >= first));
        }
        self.ticks += u64::from(clauses.end() - first) / 8;
        let mut doomed = doomed.into_iter().peekable();
        clauses.compact(first, |old, new, literals| {
            let unwanted = doomed.next_if_eq(&old).is_some()
                || literals.iter().any(|&literal| trail.is_true(literal) && trail.level_of(literal) == 0);
            if is_reason(trail, old, literals[0]) {
                trail.causes[literals[0].variable()].reason = Reason::Clause(new);
            } else if unwanted {
                return false;
            }
            watches[literals[0].index()].push(Watch::clause(new, literals[1]));
            watches[literals[1].index()].push(Watch::clause(new, literals[0]));
            true
        });
    }
}
