//! The solver's own variables, which stand for atoms, bodies, and classes of equivalent ones.

use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub u32);

impl Literal {
    /// Variable 0 is always true.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    #[inline]
    pub fn positive(variable: usize) -> Self {
        Self((variable as u32) << 1)
    }

    #[inline]
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Sorts a disjunction and drops repeats and `FALSE`. Gives `false` if it always holds.
#[inline]
pub(crate) fn tidy_clause(literals: &mut Vec<Literal>) -> bool {
    literals.sort_unstable();
    literals.dedup();
    if literals.first() == Some(&Literal::TRUE) || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
        return false;
    }
    if literals.first() == Some(&Literal::FALSE) {
        literals.remove(0);
    }
    true
}
