//! When to restart, and when to forget.
//!
//! Two ways to restart take turns, each for longer every time. Eager restarts, whenever recent clauses are worse
//! than usual, suit refutations. Patient ones, by Luby's sequence, leave time to complete a model.

const FIRST_TURN: u64 = 1000;
const PATIENT_UNIT: u64 = 100;
const SHORTEST_EAGER_RUN: u64 = 10;
/// How much worse than usual the recent glue must be for an eager restart.
const MARGIN: f64 = 1.1;
/// How many conflicts the two averages of glue span.
const RECENT: u64 = 33;
const USUAL: u64 = 10_000;

/// Most of a hard search goes into visiting learned clauses, so few are kept at first.
const FIRST_FORGETTING: u64 = 1000;
const FORGETTING_GROWTH: u64 = 30;

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    conflicts: u64,
    /// The even turns are eager.
    turn: u64,
    turn_ends: u64,
    recent_glue: f64,
    usual_glue: f64,
    /// The state of Knuth's "reluctant doubling", whose second number runs through Luby's sequence.
    luby: (u64, u64),
    since_restart: u64,
    since_forgetting: u64,
    forgetting_interval: u64,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            conflicts: 0,
            turn: 0,
            turn_ends: FIRST_TURN,
            recent_glue: 0.0,
            usual_glue: 0.0,
            luby: (1, 1),
            since_restart: 0,
            since_forgetting: 0,
            forgetting_interval: FIRST_FORGETTING,
        }
    }
}

impl Schedule {
    pub fn note_learned(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        self.since_forgetting += 1;
        self.recent_glue += (f64::from(glue) - self.recent_glue) / self.conflicts.min(RECENT) as f64;
        self.usual_glue += (f64::from(glue) - self.usual_glue) / self.conflicts.min(USUAL) as f64;
        if self.conflicts == self.turn_ends {
            self.turn += 1;
            self.turn_ends += FIRST_TURN * (self.turn / 2 + 1).pow(2);
        }
    }

    #[inline]
    pub fn take_restart(&mut self) -> bool {
        let ((count, length), is_eager) = (self.luby, self.turn.is_multiple_of(2));
        let due = if is_eager {
            self.since_restart >= SHORTEST_EAGER_RUN && self.recent_glue > MARGIN * self.usual_glue
        } else {
            self.since_restart >= length * PATIENT_UNIT
        };
        if due {
            self.since_restart = 0;
        }
        if due && !is_eager {
            self.luby =
                if count & count.wrapping_neg() == length { (count + 1, 1) } else { (count, 2 * length) };
        }
        due
    }

    #[inline]
    pub fn take_forgetting(&mut self) -> bool {
        let due = self.since_forgetting >= self.forgetting_interval;
        if due {
            self.since_forgetting = 0;
            self.forgetting_interval += FORGETTING_GROWTH;
        }
        due
    }
}
