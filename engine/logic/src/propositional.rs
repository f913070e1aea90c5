//! Ground programs over numbered atoms: what the grounder writes and the solver reads.

use std::collections::BTreeMap;
use std::ops::Not;

/// A ground atom. The atoms of a program are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AtomId(pub u32);

impl AtomId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }

    #[inline]
    pub fn negative(self) -> Lit {
        Lit(self.0 << 1 | 1)
    }
}

/// An atom, or `not` an atom.
///
/// `!` flips the sign, which is right for truth values. In a rule's body `not not a` is not `a`,
/// because it gives no positive dependency; there it needs an atom of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    pub fn atom(self) -> AtomId {
        AtomId(self.0 >> 1)
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroundRule<'a> {
    /// If the body holds, one of the head atoms does. With no head it is a constraint.
    Disjunctive { head: &'a [AtomId], body: &'a [Lit] },
    /// If the body holds, any of the head atoms may.
    Choice { head: &'a [AtomId], body: &'a [Lit] },
    /// The head holds if the weights of the true literals reach the bound. Weights are positive.
    Weight { head: AtomId, bound: i64, body: &'a [Lit], weights: &'a [i64] },
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Disjunctive,
    Choice,
    Weight,
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    kind: Kind,
    heads: u32,
    literals: u32,
}

/// The cost at one priority: `offset` plus the weight of each true literal.
///
/// Weights may be negative or zero, and a literal may stand more than once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    pub offset: i64,
    pub literals: Vec<(Lit, i64)>,
}

/// Rules laid end to end. They may repeat, and so may the atoms within one.
#[derive(Clone, Debug, Default)]
pub struct GroundProgram {
    atoms: u32,
    shapes: Vec<Shape>,
    heads: Vec<AtomId>,
    literals: Vec<Lit>,
    /// For each weight rule, its bound and then its weights.
    weights: Vec<i64>,
    /// What to minimise, by priority. Higher priorities count first.
    pub objectives: BTreeMap<i32, Objective>,
}

impl GroundProgram {
    /// A new atom, which is false unless a rule derives it.
    #[inline]
    pub fn new_atom(&mut self) -> AtomId {
        self.atoms += 1;
        AtomId(self.atoms - 1)
    }

    pub fn atom_count(&self) -> usize {
        self.atoms as usize
    }

    pub fn rule_count(&self) -> usize {
        self.shapes.len()
    }

    #[inline]
    pub fn add(&mut self, rule: GroundRule<'_>) {
        let (kind, head, body) = match &rule {
            GroundRule::Disjunctive { head, body } => (Kind::Disjunctive, *head, *body),
            GroundRule::Choice { head, body } => (Kind::Choice, *head, *body),
            GroundRule::Weight { head, bound, body, weights } => {
                assert_eq!(body.len(), weights.len(), "each literal of a weight rule has one weight");
                self.weights.push(*bound);
                self.weights.extend_from_slice(weights);
                (Kind::Weight, std::slice::from_ref(head), *body)
            }
        };
        self.shapes.push(Shape { kind, heads: head.len() as u32, literals: body.len() as u32 });
        self.heads.extend_from_slice(head);
        self.literals.extend_from_slice(body);
    }

    /// Adds the rules of another program, over new atoms. Gives the number that its atom 0 has here.
    pub fn append(&mut self, other: Self) -> u32 {
        let offset = self.atoms;
        if offset == 0 && self.shapes.is_empty() {
            *self = Self { objectives: std::mem::take(&mut self.objectives), ..other };
            return 0;
        }
        self.atoms += other.atoms;
        self.shapes.extend(other.shapes);
        self.heads.extend(other.heads.iter().map(|atom| AtomId(atom.0 + offset)));
        self.literals.extend(other.literals.iter().map(|lit| Lit(lit.0 + 2 * offset)));
        self.weights.extend(other.weights);
        offset
    }

    pub fn rules(&self) -> impl Iterator<Item = GroundRule<'_>> + Clone {
        fn take<'a, T>(items: &mut &'a [T], count: u32) -> &'a [T] {
            let (taken, rest) = items.split_at(count as usize);
            *items = rest;
            taken
        }
        let (mut heads, mut literals, mut weights) = (&self.heads[..], &self.literals[..], &self.weights[..]);
        self.shapes.iter().map(move |shape| {
            let (head, body) = (take(&mut heads, shape.heads), take(&mut literals, shape.literals));
            match shape.kind {
                Kind::Disjunctive => GroundRule::Disjunctive { head, body },
                Kind::Choice => GroundRule::Choice { head, body },
                Kind::Weight => {
                    let numbers = take(&mut weights, shape.literals + 1);
                    GroundRule::Weight { head: head[0], bound: numbers[0], body, weights: &numbers[1..] }
                }
            }
        })
    }
}
