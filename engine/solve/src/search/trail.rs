//! The partial assignment, in the order in which it was made.

use crate::literal::Literal;

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    /// The other literal of a binary clause; `FALSE` for a unit clause.
    Binary(Literal),
    Clause(u32),
    /// The literal's term in an inequality.
    Linear(u32),
    /// An unfounded set.
    Loop(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub level: u32,
    /// Its place among the trail's literals.
    pub place: u32,
    pub reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trail {
    /// For each literal: 1 if true, -1 if false, 0 if open.
    values: Vec<i8>,
    /// For each assigned variable.
    pub causes: Vec<Cause>,
    pub literals: Vec<Literal>,
    /// Where each level above 0 starts in `literals`.
    pub level_starts: Vec<u32>,
}

impl Trail {
    pub fn add_variable(&mut self) -> Literal {
        self.values.extend([0, 0]);
        self.causes.push(Cause { level: 0, place: 0, reason: Reason::Decision });
        Literal::positive(self.causes.len() - 1)
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> i8 {
        self.values[literal.index()]
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.value(literal) > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.value(literal) < 0
    }

    #[inline]
    pub fn is_open(&self, literal: Literal) -> bool {
        self.value(literal) == 0
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    #[inline]
    pub fn level_of(&self, literal: Literal) -> u32 {
        self.causes[literal.variable()].level
    }

    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        self.values[literal.index()] = 1;
        self.values[(!literal).index()] = -1;
        self.causes[literal.variable()] =
            Cause { level: self.level(), place: self.literals.len() as u32, reason };
        self.literals.push(literal);
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.literals.len() as u32);
    }

    /// Undoes every level above `level`, which must be below the current one.
    #[inline]
    pub fn undo_to(&mut self, level: u32, mut undone: impl FnMut(Literal)) {
        let start = self.level_starts[level as usize] as usize;
        self.level_starts.truncate(level as usize);
        for literal in self.literals.drain(start..) {
            self.values[literal.index()] = 0;
            self.values[(!literal).index()] = 0;
            undone(literal);
        }
    }
}
