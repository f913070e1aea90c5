//! When to restart, and when to forget.

const RESTART_UNIT: u64 = 100;
const FIRST_FORGETTING: u64 = 2000;
const FORGETTING_GROWTH: u64 = 100;

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    /// The state of Knuth's "reluctant doubling", whose second number runs through Luby's sequence.
    luby: (u64, u64),
    since_restart: u64,
    since_forgetting: u64,
    forgetting_interval: u64,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { luby: (1, 1), since_restart: 0, since_forgetting: 0, forgetting_interval: FIRST_FORGETTING }
    }
}

impl Schedule {
    pub fn note_conflict(&mut self) {
        self.since_restart += 1;
        self.since_forgetting += 1;
    }

    #[inline]
    pub fn take_restart(&mut self) -> bool {
        let (count, length) = self.luby;
        let due = self.since_restart >= length * RESTART_UNIT;
        if due {
            self.since_restart = 0;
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
