//! The small language that programs are rewritten into: no pools, no nested intervals, numbered variables.

use std::rc::Rc;

use rulesmith_logic::syntax::{Binary, Function, Relation, Sign, Unary};
use rulesmith_logic::{Name, Signature, Span, Value};

/// A variable of one clause.
pub(crate) type Slot = usize;
pub(crate) type PredicateId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Value(Value),
    Slot(Slot),
    Function { name: Name, negated: bool, arguments: Box<[Expr]> },
    Chain(Box<Chain>),
}

/// Arithmetic: each link acts on the result so far.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chain {
    pub first: Expr,
    pub links: Vec<Link>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    Unary(Unary),
    Binary(Binary, Expr),
}

impl Link {
    pub fn operand(&self) -> Option<&Expr> {
        match self {
            Self::Unary(_) => None,
            Self::Binary(_, operand) => Some(operand),
        }
    }
}

impl Expr {
    pub fn as_value(&self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(*value),
            _ => None,
        }
    }

    pub fn each_slot(&self, visit: &mut impl FnMut(Slot)) {
        match self {
            Self::Value(_) => {}
            Self::Slot(slot) => visit(*slot),
            Self::Function { arguments, .. } => arguments.iter().for_each(|it| it.each_slot(visit)),
            Self::Chain(chain) => {
                chain.first.each_slot(visit);
                chain.links.iter().filter_map(Link::operand).for_each(|it| it.each_slot(visit));
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct AtomExpr {
    pub predicate: PredicateId,
    pub arguments: Box<[Expr]>,
}

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// A plain atom's arguments hold no arithmetic. `occurrence` is unique in the program.
    Atom {
        sign: Sign,
        atom: AtomExpr,
        occurrence: usize,
    },
    Compare(Expr, Relation, Expr),
    Range {
        slot: Slot,
        low: Expr,
        high: Expr,
        span: Span,
    },
    Set(Rc<SetGoal>),
}

impl Goal {
    /// Visits the slots that the goal shares with the goals beside it.
    pub fn each_slot(&self, visit: &mut impl FnMut(Slot)) {
        match self {
            Self::Atom { atom, .. } => atom.arguments.iter().for_each(|it| it.each_slot(visit)),
            Self::Compare(left, _, right) => [left, right].iter().for_each(|it| it.each_slot(visit)),
            Self::Range { slot, low, high, .. } => {
                visit(*slot);
                [low, high].iter().for_each(|it| it.each_slot(visit));
            }
            Self::Set(set) => {
                set.globals.iter().for_each(|&slot| visit(slot));
                set.guards().iter().for_each(|(_, bound)| bound.each_slot(visit));
            }
        }
    }
}

/// Goals that must hold together.
#[derive(Clone, Debug)]
pub(crate) struct Conjunction {
    /// Unique in the program.
    pub id: usize,
    pub goals: Vec<Goal>,
    /// The slots before this one have their values from outside.
    pub first_local: Slot,
}

/// A goal about all instances of some conditions.
#[derive(Debug)]
pub(crate) struct SetGoal {
    /// Unique in the program.
    pub id: usize,
    /// The slots that the conditions take from the clause.
    pub globals: Vec<Slot>,
    pub kind: SetKind,
}

#[derive(Debug)]
pub(crate) enum SetKind {
    Aggregate(Aggregate),
    /// For each instance of the condition, an instance of one of the alternatives holds.
    Conditional {
        condition: Conjunction,
        alternatives: Vec<Conjunction>,
    },
    /// A part of a query, so that every atom is a fact.
    Matches(Matches),
}

/// The condition has a match, or matches with `least` values of one slot. The search ends once that is known.
#[derive(Debug)]
pub(crate) struct Matches {
    pub condition: Conjunction,
    pub counted: Option<Slot>,
    pub least: u32,
    pub negated: bool,
}

#[derive(Debug)]
pub(crate) struct Aggregate {
    pub sign: Sign,
    pub function: Function,
    pub elements: Vec<(Box<[Expr]>, Conjunction)>,
    /// Each bound is a value or a slot.
    pub guards: Vec<(Relation, Expr)>,
    pub span: Span,
}

impl SetGoal {
    pub fn guards(&self) -> &[(Relation, Expr)] {
        match &self.kind {
            SetKind::Aggregate(aggregate) => &aggregate.guards,
            SetKind::Conditional { .. } | SetKind::Matches(_) => &[],
        }
    }
}

/// `atom : condition` in a head. Each instance of the condition demands all instances of all `atoms`.
#[derive(Debug)]
pub(crate) struct Disjunct {
    pub condition: Conjunction,
    pub atoms: Vec<(AtomExpr, Conjunction)>,
}

#[derive(Debug)]
pub(crate) enum Head {
    Atom(AtomExpr),
    Choice(AtomExpr),
    /// A constraint, if it has no atoms of either kind.
    Disjunction(Vec<AtomExpr>, Vec<Disjunct>),
    External(AtomExpr, Slot),
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub head: Head,
    pub body: Conjunction,
    pub slots: usize,
    /// The statement that it came from.
    pub span: Span,
}

impl Clause {
    pub fn head_atoms(&self) -> impl Iterator<Item = &AtomExpr> {
        let (atoms, disjuncts): (&[AtomExpr], &[Disjunct]) = match &self.head {
            Head::Atom(atom) | Head::Choice(atom) | Head::External(atom, _) => {
                (std::slice::from_ref(atom), &[])
            }
            Head::Disjunction(atoms, disjuncts) => (atoms, disjuncts),
        };
        atoms.iter().chain(disjuncts.iter().flat_map(|it| &it.atoms).map(|(atom, _)| atom))
    }

    /// The conditions inside the clause, each after any condition that binds its variables.
    pub fn branches(&self) -> Vec<(Option<&Conjunction>, &Conjunction)> {
        let mut branches = Vec::new();
        for goal in &self.body.goals {
            let Goal::Set(set) = goal else { continue };
            match &set.kind {
                SetKind::Aggregate(aggregate) => {
                    branches.extend(aggregate.elements.iter().map(|it| (None, &it.1)))
                }
                SetKind::Conditional { condition, alternatives } => {
                    branches.push((None, condition));
                    branches.extend(alternatives.iter().map(|it| (Some(condition), it)));
                }
                SetKind::Matches(matches) => branches.push((None, &matches.condition)),
            }
        }
        if let Head::Disjunction(_, disjuncts) = &self.head {
            branches.extend(disjuncts.iter().map(|it| (None, &it.condition)));
        }
        branches
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    Named(Signature),
    /// What is left of an atom such as `p(X,_)`: an atom over slots, with `_` as a constant, and their number.
    Projection(Expr, usize),
    /// A weight, a priority and a tuple.
    Cost,
    /// A term of `#show`.
    Show,
    /// An atom of `#project`, as a term.
    Project,
}

impl Predicate {
    pub fn arity(&self) -> usize {
        match self {
            Self::Named(signature) => signature.arity as usize,
            Self::Projection(_, arity) => *arity,
            Self::Cost => 3,
            Self::Show | Self::Project => 1,
        }
    }
}

pub(crate) type Predicates = indexmap::IndexSet<Predicate, rustc_hash::FxBuildHasher>;

/// A program in which every variable gets its values from somewhere. Only [`crate::check`] makes one.
#[derive(Debug, Default)]
pub struct SafeProgram {
    pub(crate) predicates: Predicates,
    /// For each predicate, how many plain facts it has, and their arguments end to end.
    pub(crate) facts: Vec<(usize, Vec<Value>)>,
    pub(crate) clauses: Vec<Clause>,
    /// How many ids and occurrences have been given out.
    pub(crate) ids: usize,
    pub(crate) shown: Option<Vec<Signature>>,
    /// `None` if there is no `#project`.
    pub(crate) projected: Option<Vec<Signature>>,
}
