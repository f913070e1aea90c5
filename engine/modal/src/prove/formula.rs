//! Propositional modal formulas, each stored once. Negation is a bit, so each is in negation normal form.

use std::ops::Not;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Table;
use crate::program::Modality;
use crate::text::syntax::Logic;

/// A formula is numbered after its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(truth: bool) -> Self {
        Self::TRUE.negated_if(!truth)
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// What a positive formula is. A negative one is the dual: a disjunction, a possibility, a `sometime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    True,
    Atom(u32),
    And,
    Box(Modality),
    Last,
    Always,
    /// Something that could not be translated. It and the next two never reach the tableau.
    Gap(u32),
    /// Its part, read in the world of a place that is still being translated.
    At(u32),
    /// Its part stands for a quantifier over an abstract type.
    Every,
}

#[derive(Debug)]
pub struct Formulas {
    table: Table<(Head, Rc<[Formula]>)>,
    has_place: Vec<bool>,
    /// The number of parts in all.
    pub size: u64,
}

impl Default for Formulas {
    fn default() -> Self {
        Self { table: Table::from_iter([(Head::True, Rc::from([]))]), has_place: vec![false], size: 0 }
    }
}

impl Formulas {
    pub fn head(&self, formula: Formula) -> Head {
        self.table[formula.index() / 2].0
    }

    /// The parts of a negative formula are negated.
    pub fn parts(&self, formula: Formula) -> impl DoubleEndedIterator<Item = Formula> + Clone + use<> {
        let parts = self.table[formula.index() / 2].1.clone();
        (0..parts.len()).map(move |place| parts[place].negated_if(formula.is_negative()))
    }

    pub fn operand(&self, formula: Formula) -> Formula {
        self.table[formula.index() / 2].1[0].negated_if(formula.is_negative())
    }

    pub fn has_place(&self, formula: Formula) -> bool {
        self.has_place[formula.index() / 2]
    }

    pub fn store(&mut self, head: Head, parts: &[Formula]) -> Formula {
        let (number, is_new) = self.table.insert_full((head, parts.into()));
        if is_new {
            self.has_place
                .push(matches!(head, Head::At(_)) || parts.iter().any(|&part| self.has_place(part)));
            self.size += parts.len() as u64 + 8;
        }
        Formula(2 * number as u32)
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts = Vec::new();
        for operand in operands {
            match self.head(operand) {
                Head::True if operand.is_negative() => return operand,
                Head::True | Head::And if !operand.is_negative() => parts.extend(self.parts(operand)),
                _ => parts.push(operand),
            }
        }
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Formula::TRUE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            _ => self.store(Head::And, &parts),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(operands.into_iter().map(Not::not))
    }

    pub fn iff(&mut self, one: Formula, other: Formula) -> Formula {
        let ways = [self.or([!one, other]), self.or([one, !other])];
        self.and(ways)
    }

    /// A formula with one part.
    pub fn unary(&mut self, head: Head, operand: Formula) -> Formula {
        match head {
            Head::Every => self.store(head, &[operand]),
            Head::Box((Logic::Necessity, _)) if operand == Formula::FALSE => self.store(head, &[operand]),
            _ if operand.positive() == Formula::TRUE => operand,
            Head::Last | Head::At(_) => {
                self.store(head, &[operand.positive()]).negated_if(operand.is_negative())
            }
            _ => self.store(head, &[operand]),
        }
    }

    /// `formula` with other parts.
    pub fn like(&mut self, formula: Formula, parts: &[Formula]) -> Formula {
        let is_negative = formula.is_negative();
        match (self.head(formula), parts) {
            (_, []) => return formula,
            (Head::And, _) => self.and(parts.iter().map(|part| part.negated_if(is_negative))),
            (head, _) => self.unary(head, parts[0].negated_if(is_negative)),
        }
        .negated_if(is_negative)
    }

    /// Works out a result for a formula from those for its parts, without recursion.
    /// A formula that `descends` refuses is treated as having no parts.
    pub fn fold<T: Copy>(
        &mut self,
        root: Formula,
        done: &mut FxHashMap<Formula, T>,
        descends: &dyn Fn(&Self, Formula) -> bool,
        combine: &mut dyn FnMut(&mut Self, Formula, &[T]) -> T,
    ) -> T {
        let mut left = vec![(root, false)];
        while let Some((formula, is_ready)) = left.pop() {
            if done.contains_key(&formula) {
                continue;
            }
            let parts = descends(self, formula).then(|| self.parts(formula)).into_iter().flatten();
            if is_ready {
                let results = Vec::from_iter(parts.map(|part| done[&part]));
                done.insert(formula, combine(self, formula, &results));
            } else {
                left.push((formula, true));
                left.extend(parts.rev().map(|part| (part, false)));
            }
        }
        done[&root]
    }

    /// The positive forms of some formulas and of their parts, parts first.
    pub fn within(
        &self,
        roots: impl IntoIterator<Item = Formula>,
        descends: impl Fn(Formula) -> bool,
    ) -> Vec<Formula> {
        let (mut left, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(formula) = left.pop().map(Formula::positive) {
            if seen.insert(formula) && descends(formula) {
                left.extend(self.parts(formula));
            }
        }
        let mut all = Vec::from_iter(seen);
        all.sort_unstable();
        all
    }
}
