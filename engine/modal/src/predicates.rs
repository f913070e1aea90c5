//! Standard predicates, and the space of them that a rewrite system spans.

mod implication;
mod rewriting;

use std::rc::Rc;

use rulesmith_logic::Span;
use rustc_hash::FxHashMap;

use crate::Table;
use crate::limits::{Halt, PREDICATE_DEPTH};
use crate::program::{Constant, Kind, Prefix, Primitive, Program, Role, Term};
use crate::text::syntax::{Op, Rewrite};
use crate::types::Type;
use crate::values::Value;

/// A standard predicate, or a part of one. Each is stored once for each type that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Predicate(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Something with no predicate inside, by the number of its text.
    Leaf(u32),
    /// A transformation and its arguments.
    Call(Constant),
    Prefix(Prefix),
    /// The first factor of a chain, and its tail.
    Then,
    /// `None` is `_`. Its part is the old list.
    Covered(Option<i64>, Option<i64>),
}

#[derive(Debug)]
struct Facts {
    depth: u32,
    role: Role,
    term: Option<Term>,
    children: Option<Rc<[Predicate]>>,
    /// Whether all that it can be rewritten to implies it.
    narrows: Option<bool>,
}

/// A rewrite, and the only type of individuals that it is for, if it names one.
pub type Rule = (Rc<Rewrite>, Option<Type>);

#[derive(Debug)]
pub struct Space {
    rules: Vec<Rule>,
    /// The constant that is being learned.
    target: Option<Constant>,
    /// Whether the arguments of `andN` and `orN` are kept in order as predicates are built.
    sorts: bool,
    table: Table<(Shape, Rc<[Predicate]>, Type)>,
    facts: Vec<Facts>,
    texts: Table<String>,
    /// For each type, the bodies of the rewrites of each head.
    bodies: FxHashMap<Type, Rc<crate::Map<Predicate, Vec<Predicate>>>>,
}

impl Space {
    pub fn shape(&self, predicate: Predicate) -> Shape {
        self.table[predicate.0 as usize].0
    }

    pub fn parts(&self, predicate: Predicate) -> Rc<[Predicate]> {
        self.table[predicate.0 as usize].1.clone()
    }

    fn type_of(&self, predicate: Predicate) -> Type {
        self.table[predicate.0 as usize].2
    }

    pub fn role(&self, predicate: Predicate) -> Role {
        self.facts[predicate.0 as usize].role
    }

    fn make(
        &mut self,
        shape: Shape,
        mut parts: Vec<Predicate>,
        ty: Type,
        role: Role,
    ) -> Result<Predicate, Halt> {
        if self.sorts && matches!(role, Role::And | Role::Or) {
            parts.sort_by_key(|&part| (self.role(part) == Role::Top, part));
        }
        let depth = parts.iter().map(|part| self.facts[part.0 as usize].depth + 1).max().unwrap_or(0);
        if depth > PREDICATE_DEPTH {
            return Err(Halt::PredicateDepth);
        }
        let (number, is_new) = self.table.insert_full((shape, parts.into(), ty));
        self.facts.extend(is_new.then_some(Facts { depth, role, term: None, children: None, narrows: None }));
        Ok(Predicate(number as u32))
    }

    fn with_parts(&mut self, like: Predicate, parts: Vec<Predicate>) -> Result<Predicate, Halt> {
        self.make(self.shape(like), parts, self.type_of(like), self.role(like))
    }

    fn leaf(&mut self, program: &Program, term: Term) -> Result<Predicate, Halt> {
        let text = self.texts.insert_full(program.show(term).text).0 as u32;
        let role =
            Some(program.role(term)).filter(|it| matches!(it, Role::Top | Role::Bottom)).unwrap_or(Role::Own);
        let leaf = self.make(Shape::Leaf(text), Vec::new(), program[term].ty, role)?;
        self.facts[leaf.0 as usize].term.get_or_insert(term);
        Ok(leaf)
    }

    /// `top`, for individuals of a type.
    pub fn top(&mut self, program: &mut Program, of: Type) -> Result<Predicate, Halt> {
        let ty = program.types.predicate(of);
        let term = program.add(Kind::Constant(program.constant_named["top"]), &[], ty, Span::NOWHERE);
        self.leaf(program, term)
    }

    pub fn read(&mut self, program: &mut Program, term: Term) -> Result<Predicate, Halt> {
        let (node, (head, arguments)) = (program[term].clone(), program.spine(term));
        let is_predicate = |program: &Program, it: Term| {
            program.types.as_function(program[it].ty).is_some_and(|it| it.1 == Type::BOOL)
        };
        let number = |it: Term| match program[it].kind {
            Kind::Value(Value::Int(number)) => Some(Some(number)),
            kind => (kind == Kind::Hole).then_some(None),
        };
        let role = program.role(head);
        let (shape, parts) = match (node.kind, program[head].kind, &arguments[..]) {
            (Kind::Prefix(prefix), ..) => (Shape::Prefix(prefix), vec![self.read(program, node.parts[0])?]),
            (Kind::Chain, ..) if node.ops[0] == Op::Compose => return self.read_chain(program, term),
            (.., &[from, to, list]) if role == Role::Primitive(Primitive::Covered) => {
                match number(from).zip(number(to)) {
                    Some((from, to)) => (Shape::Covered(from, to), vec![self.leaf(program, list)?]),
                    None => return self.leaf(program, term),
                }
            }
            (_, Kind::Constant(constant), _) if arguments.iter().any(|&it| is_predicate(program, it)) => {
                let mut parts = Vec::new();
                for argument in arguments {
                    parts.push(if is_predicate(program, argument) {
                        self.read(program, argument)?
                    } else {
                        self.leaf(program, argument)?
                    });
                }
                (Shape::Call(constant), parts)
            }
            _ => return self.leaf(program, term),
        };
        self.make(shape, parts, node.ty, role)
    }

    fn read_chain(&mut self, program: &mut Program, chain: Term) -> Result<Predicate, Halt> {
        let result = program.types.parts(program[chain].ty)[1];
        let (mut left, mut tail) = (vec![chain], None);
        while let Some(term) = left.pop() {
            if program[term].ops.first() == Some(&Op::Compose) {
                left.extend(&program[term].parts);
                continue;
            }
            let (factor, from) = (self.read(program, term)?, program.types.parts(program[term].ty)[0]);
            tail = Some(match tail {
                None => factor,
                Some(tail) => self.make(
                    Shape::Then,
                    vec![factor, tail],
                    program.types.function(from, result),
                    Role::Own,
                )?,
            });
        }
        tail.ok_or(Halt::PredicateDepth)
    }

    pub fn term(&mut self, program: &mut Program, predicate: Predicate) -> Term {
        if let Some(term) = self.facts[predicate.0 as usize].term {
            return term;
        }
        let (ty, mut parts) = (self.type_of(predicate), Vec::new());
        for &part in self.parts(predicate).iter() {
            parts.push(self.term(program, part));
        }
        let (kind, constant) = match self.shape(predicate) {
            Shape::Prefix(prefix) => (Kind::Prefix(prefix), None),
            Shape::Call(constant) => (Kind::Apply, Some(constant)),
            Shape::Covered(from, to) => {
                let number = |it: Option<i64>| it.map_or(Kind::Hole, |it| Kind::Value(Value::Int(it)));
                parts.splice(
                    0..0,
                    [from, to].map(|it| program.add(number(it), &[], Type::INT, Span::NOWHERE)),
                );
                (Kind::Apply, Some(program.constant_named["covered"]))
            }
            Shape::Then | Shape::Leaf(_) => {
                let tail = parts.pop_if(|tail| program[*tail].ops.first() == Some(&Op::Compose));
                parts.extend(tail.iter().flat_map(|&tail| &program[tail].parts));
                (Kind::Chain, None)
            }
        };
        if let Some(constant) = constant {
            let whole = parts.iter().rfold(ty, |to, &part| program.types.function(program[part].ty, to));
            parts.insert(0, program.add(Kind::Constant(constant), &[], whole, Span::NOWHERE));
        }
        let term = program.add(kind, &parts, ty, Span::NOWHERE);
        if kind == Kind::Chain {
            program[term].ops = vec![Op::Compose; parts.len() - 1].into();
        }
        *self.facts[predicate.0 as usize].term.insert(term)
    }

    /// The form in which the arguments of each `andN` and `orN` are in order.
    pub fn regular(&mut self, predicate: Predicate) -> Result<Predicate, Halt> {
        if self.sorts {
            return Ok(predicate);
        }
        let mut parts =
            self.parts(predicate).iter().map(|&part| self.regular(part)).collect::<Result<Vec<_>, _>>()?;
        if matches!(self.role(predicate), Role::And | Role::Or) {
            parts.sort_by_key(|&part| (self.role(part) == Role::Top, part));
        }
        self.with_parts(predicate, parts)
    }
}
