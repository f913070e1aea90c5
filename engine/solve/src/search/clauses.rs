//! Clauses in one arena, and who watches each literal.

use crate::literal::Literal;

/// What to visit when a literal becomes false.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// While this literal is true there is nothing to do.
    pub blocker: Literal,
    target: u32,
}

pub(super) enum Target {
    Clause(u32),
    /// The blocker is the clause's other literal.
    Binary,
    Term(u32),
}

const NOT_A_CLAUSE: u32 = 1 << 31;

impl Watch {
    pub fn clause(clause: u32, blocker: Literal) -> Self {
        Self { blocker, target: clause }
    }

    pub fn binary(other: Literal) -> Self {
        Self { blocker: other, target: u32::MAX }
    }

    pub fn term(term: u32) -> Self {
        Self { blocker: Literal::FALSE, target: term | NOT_A_CLAUSE }
    }

    #[inline]
    pub fn target(self) -> Target {
        match self.target {
            clause @ ..NOT_A_CLAUSE => Target::Clause(clause),
            u32::MAX => Target::Binary,
            term => Target::Term(term ^ NOT_A_CLAUSE),
        }
    }
}

/// The words before a clause's literals.
pub(super) const HEADER: usize = 4;
const LENGTH: usize = 0;
/// Where the last search for a new watch ended.
pub(super) const RESUME: usize = 1;
/// How many levels a learned clause spanned; 0 for a clause that must be kept.
const GLUE: usize = 2;
const ACTIVITY: usize = 3;

/// Clauses of three or more literals. Each is named by its offset, and watches its first two.
#[derive(Clone, Debug, Default)]
pub(super) struct Clauses {
    words: Vec<Literal>,
}

impl Clauses {
    pub fn push(&mut self, literals: &[Literal], glue: u32) -> u32 {
        let clause = self.end();
        self.words.extend([literals.len() as u32, 2, glue, 0].map(Literal));
        self.words.extend_from_slice(literals);
        clause
    }

    /// The offset of the next clause to be added.
    pub fn end(&self) -> u32 {
        self.words.len() as u32
    }

    /// Whether offsets are about to run out.
    pub fn is_full(&self) -> bool {
        self.end() > NOT_A_CLAUSE / 8 * 7
    }

    #[inline]
    pub fn literals(&self, clause: u32) -> &[Literal] {
        let rest = &self.words[clause as usize..];
        &rest[HEADER..][..rest[LENGTH].index()]
    }

    /// The header and the literals.
    #[inline]
    pub fn open(&mut self, clause: u32) -> (&mut [Literal], &mut [Literal]) {
        let (header, rest) = self.words[clause as usize..].split_at_mut(HEADER);
        let length = header[LENGTH].index();
        (header, &mut rest[..length])
    }

    #[inline]
    pub fn glue(&self, clause: u32) -> u32 {
        self.words[clause as usize + GLUE].0
    }

    pub fn set_glue(&mut self, clause: u32, glue: u32) {
        self.words[clause as usize + GLUE].0 = glue;
    }

    #[inline]
    pub fn activity(&self, clause: u32) -> u32 {
        self.words[clause as usize + ACTIVITY].0
    }

    #[inline]
    pub fn set_activity(&mut self, clause: u32, activity: u32) {
        self.words[clause as usize + ACTIVITY].0 = activity;
    }

    /// The clauses at `first` and after it.
    pub fn since(&self, first: u32) -> impl Iterator<Item = u32> {
        let within = |clause: u32| (clause < self.end()).then_some(clause);
        let next = move |&clause: &u32| within(clause + (HEADER + self.literals(clause).len()) as u32);
        std::iter::successors(within(first), next)
    }

    /// Closes the gaps left by the clauses from `first` on that `keep` refuses.
    /// `keep` sees a clause's old offset, the offset that it would move to, and its literals.
    pub fn compact(&mut self, first: u32, mut keep: impl FnMut(u32, u32, &[Literal]) -> bool) {
        let (mut from, mut to) = (first, first);
        while from < self.end() {
            let size = (HEADER + self.literals(from).len()) as u32;
            if keep(from, to, self.literals(from)) {
                self.words.copy_within(from as usize..(from + size) as usize, to as usize);
                to += size;
            }
            from += size;
        }
        self.words.truncate(to as usize);
    }
}
