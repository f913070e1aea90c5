//! Values. Data is stored once, so equal data has equal numbers.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::Table;
use crate::program::Name;
use crate::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Data(u32),
    /// A place in the evaluator's memory.
    Function(u32),
    /// A place in the evaluator's table of reasons.
    Unknown(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Constructor(u32),
    Tuple,
    /// Sorted and without repeats, if it is plain.
    Set,
    Text(Name),
    /// A function on a finite type: arguments and results in turn.
    Graph,
    /// One of the prover's individuals of an abstract type.
    Individual(Type, u32),
}

#[derive(Debug, Default)]
pub struct Values {
    table: Table<(Tag, Rc<[Value]>)>,
    is_plain: Vec<bool>,
}

impl Values {
    pub fn make(&mut self, tag: Tag, items: &[Value]) -> Value {
        let (number, is_new) = self.table.insert_full((tag, items.into()));
        if is_new {
            self.is_plain.push(items.iter().all(|&item| self.is_plain(item)));
        }
        Value::Data(number as u32)
    }

    pub fn set(&mut self, mut items: Vec<Value>, names: &Table<Rc<str>>) -> Value {
        if items.iter().all(|&item| self.is_plain(item)) {
            items.sort_by(|&one, &other| self.compare(one, other, names));
            items.dedup();
        }
        self.make(Tag::Set, &items)
    }

    /// Whether it is data through and through, with no function and nothing unknown.
    pub fn is_plain(&self, value: Value) -> bool {
        match value {
            Value::Bool(_) | Value::Int(_) => true,
            Value::Data(number) => self.is_plain[number as usize],
            Value::Function(_) | Value::Unknown(_) => false,
        }
    }

    pub fn view(&self, value: Value) -> Option<(Tag, &Rc<[Value]>)> {
        let Value::Data(number) = value else { return None };
        let (tag, items) = &self.table[number as usize];
        Some((*tag, items))
    }

    /// The elements of a listed set.
    pub fn elements(&self, value: Value) -> Option<&Rc<[Value]>> {
        self.view(value).filter(|it| it.0 == Tag::Set).map(|it| it.1)
    }

    /// Orders plain values of one type: by constructor, as declared, and then from left to right.
    pub fn compare(&self, mut one: Value, mut other: Value, names: &Table<Rc<str>>) -> Ordering {
        loop {
            let ((tag, items), (other_tag, others)) = match (one, other, self.view(one), self.view(other)) {
                (Value::Int(one), Value::Int(other), ..) => return one.cmp(&other),
                (Value::Bool(one), Value::Bool(other), ..) => return one.cmp(&other),
                (.., Some(one), Some(other)) => (one, other),
                _ => return Ordering::Equal,
            };
            let by_tag = match (tag, other_tag) {
                (Tag::Text(one), Tag::Text(other)) => names[one.0 as usize].cmp(&names[other.0 as usize]),
                (Tag::Constructor(one), Tag::Constructor(other))
                | (Tag::Individual(_, one), Tag::Individual(_, other)) => one.cmp(&other),
                _ => Ordering::Equal,
            };
            match items.iter().zip(others.iter()).find(|(one, other)| one != other) {
                Some(pair) if by_tag.is_eq() => (one, other) = (*pair.0, *pair.1),
                _ => return by_tag.then(items.len().cmp(&others.len())),
            }
        }
    }
}
