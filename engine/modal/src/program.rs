//! Typed terms, and the constants that they mention.

use std::rc::Rc;

use rulesmith_logic::Span;
use rustc_hash::FxHashMap;

use crate::Table;
use crate::text::syntax::{self, Logic, Op};
use crate::types::{Type, Types};
use crate::values::{Tag, Value, Values};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub u32);

pub type Prefix = syntax::Prefix<Name>;
pub type Modality = (Logic, Name);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constant(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Value(Value),
    /// How many variables were bound after it, and its name.
    Variable(u32, Name),
    Constant(Constant),
    /// One that takes arguments.
    Constructor(u32),
    /// The `_` of `covered _ _ g`, and a pattern that binds nothing.
    Hole,
    /// A pattern that binds a variable.
    Binder(Name),
    Apply,
    /// A tuple or a set; in a pattern, a constructor with its arguments too.
    Build(Tag),
    /// A pattern and a body, and how many variables the pattern binds.
    Lambda(u32),
    /// Its part is a lambda.
    Quantifier {
        all: bool,
    },
    If,
    Chain,
    Section(Op),
    Prefix(Prefix),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub parts: Box<[Term]>,
    /// The operators of a chain.
    pub ops: Box<[Op]>,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Exists,
    All,
    Card,
    Div,
    Mod,
    Covered,
}

/// What the learner knows of a constant of the prelude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Top,
    Bottom,
    And,
    Or,
    Primitive(Primitive),
    Own,
}

#[derive(Debug)]
pub struct Signature {
    pub name: Rc<str>,
    pub ty: Type,
    pub is_rigid: bool,
    pub role: Role,
    pub span: Span,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Rc<str>,
    /// A function from its fields.
    pub ty: Type,
    pub arity: usize,
    pub span: Span,
}

/// One equation.
#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Term>,
    pub body: Term,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Program {
    pub names: Table<Rc<str>>,
    pub types: Types,
    pub values: Values,
    pub constants: Vec<Signature>,
    pub constructors: Vec<Constructor>,
    pub constant_named: FxHashMap<Rc<str>, Constant>,
    pub constructor_named: FxHashMap<Rc<str>, u32>,
    pub nodes: Vec<Node>,
}

impl std::ops::Index<Term> for Program {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }
}

impl std::ops::IndexMut<Term> for Program {
    fn index_mut(&mut self, term: Term) -> &mut Node {
        &mut self.nodes[term.0 as usize]
    }
}

impl std::ops::Index<Constant> for Program {
    type Output = Signature;

    fn index(&self, constant: Constant) -> &Signature {
        &self.constants[constant.0 as usize]
    }
}

impl Program {
    pub fn name(&mut self, text: &Rc<str>) -> Name {
        Name(self.names.insert_full(text.clone()).0 as u32)
    }

    pub fn text(&self, name: Name) -> &str {
        &self.names[name.0 as usize]
    }

    pub fn add(&mut self, kind: Kind, parts: &[Term], ty: Type, span: Span) -> Term {
        self.nodes.push(Node { kind, parts: parts.into(), ops: Box::default(), ty, span });
        Term(self.nodes.len() as u32 - 1)
    }

    pub fn role(&self, term: Term) -> Role {
        if let Kind::Constant(constant) = self[term].kind { self[constant].role } else { Role::Own }
    }

    /// A function that is no application, and all that it is applied to.
    pub fn spine(&self, mut term: Term) -> (Term, Vec<Term>) {
        let mut arguments = Vec::new();
        while self[term].kind == Kind::Apply {
            arguments.splice(0..0, self[term].parts[1..].iter().copied());
            term = self[term].parts[0];
        }
        (term, arguments)
    }

    /// Every subterm, from left to right, with the number of variables that are bound around it.
    pub fn subterms(&self, term: Term) -> impl Iterator<Item = (Term, u32)> {
        let mut left = vec![(term, 0)];
        std::iter::from_fn(move || {
            let (term, bound) = left.pop()?;
            let more = if let Kind::Lambda(count) = self[term].kind { count } else { 0 };
            left.extend(self[term].parts.iter().rev().map(|&part| (part, bound + more)));
            Some((term, bound))
        })
    }

    /// Each mention of a constant that is not rigid.
    pub fn non_rigid(&self, term: Term) -> impl Iterator<Item = (Term, Constant)> {
        self.subterms(term).filter_map(|(term, _)| match self[term].kind {
            Kind::Constant(constant) if !self[constant].is_rigid => Some((term, constant)),
            _ => None,
        })
    }

    /// Whether it mentions one of the last `count` variables that were bound around it.
    pub fn mentions_last(&self, term: Term, count: u32) -> bool {
        self.subterms(term).any(|(term, bound)| {
            matches!(self[term].kind, Kind::Variable(place, _) if place >= bound && place - bound < count)
        })
    }

    /// Whether every value fits a pattern.
    pub fn is_irrefutable(&self, pattern: Term) -> bool {
        self.subterms(pattern)
            .all(|it| matches!(self[it.0].kind, Kind::Binder(_) | Kind::Hole | Kind::Build(Tag::Tuple)))
    }

    /// Whether some value fits both patterns.
    pub fn overlap(&self, one: Term, other: Term) -> bool {
        match (self[one].kind, self[other].kind) {
            (Kind::Value(one), Kind::Value(other)) => one == other,
            (Kind::Value(value), Kind::Build(_)) => self.fits(other, value, &mut |_| {}) != Ok(false),
            (Kind::Build(_), Kind::Value(_)) => self.overlap(other, one),
            (Kind::Build(tag), Kind::Build(other_tag)) => {
                tag == other_tag
                    && self[one].parts.iter().zip(&self[other].parts).all(|it| self.overlap(*it.0, *it.1))
            }
            _ => true,
        }
    }

    /// Matches a value to a pattern. `Err` holds the part of it that leaves the question open.
    pub fn fits(&self, pattern: Term, value: Value, bind: &mut impl FnMut(Value)) -> Result<bool, Value> {
        let node = &self[pattern];
        match (node.kind, self.values.view(value)) {
            (Kind::Hole, _) => Ok(true),
            (Kind::Binder(_), _) => {
                bind(value);
                Ok(true)
            }
            (Kind::Value(wanted), _) if self.values.is_plain(value) => Ok(wanted == value),
            (Kind::Value(wanted), Some((tag, _)))
                if self.values.view(wanted).is_some_and(|it| it.0 != tag) =>
            {
                Ok(false)
            }
            (Kind::Build(wanted), Some((tag, _))) if wanted != tag => Ok(false),
            (Kind::Build(_), Some((_, items))) => {
                let mut verdict = Ok(true);
                for (&part, &item) in node.parts.iter().zip(items.iter()) {
                    match self.fits(part, item, bind) {
                        Ok(false) => return Ok(false),
                        other => verdict = verdict.and(other),
                    }
                }
                verdict
            }
            _ => Err(value),
        }
    }
}
