//! The implication preorder: when nothing below a predicate can cover more than it does.

use super::{Predicate, Shape, Space};
use crate::Table;
use crate::limits::Halt;
use crate::machine::Machine;
use crate::program::{Kind, Prefix, Primitive, Program, Role};
use crate::text::syntax::Op;
use crate::values::Value;

impl Space {
    /// Whether a stronger part at this place makes a stronger whole.
    pub fn is_monotone(&self, predicate: Predicate, place: usize) -> bool {
        match (self.shape(predicate), self.role(predicate)) {
            (Shape::Then, _) => place == 1,
            (Shape::Prefix(prefix), _) => prefix != Prefix::Not,
            (_, Role::Primitive(Primitive::Exists | Primitive::All)) => place == 0,
            // With one argument more than its rank, its last is the individual.
            (Shape::Call(_), Role::And | Role::Or) => {
                self.type_of(self.parts(predicate)[place]) == self.type_of(predicate)
            }
            _ => false,
        }
    }

    /// The numbers that a comparison such as `(>= 5)` is true of.
    fn interval(&self, predicate: Predicate, program: &Program) -> Option<(i128, i128)> {
        let node = &program[self.facts[predicate.0 as usize].term?];
        let (Kind::Section(op), Kind::Value(Value::Int(number))) =
            (node.kind, program[*node.parts.first()?].kind)
        else {
            return None;
        };
        let number = i128::from(number);
        match op {
            Op::Equal => Some((number, number)),
            Op::Less | Op::AtMost => Some((i128::MIN, number - i128::from(op == Op::Less))),
            Op::Greater | Op::AtLeast => Some((number + i128::from(op == Op::Greater), i128::MAX)),
            _ => None,
        }
    }

    /// A test that is sound, and incomplete. It looks `depth` levels down.
    fn implies(&self, one: Predicate, other: Predicate, program: &Program, depth: u32) -> bool {
        if one == other || self.role(other) == Role::Top || self.role(one) == Role::Bottom {
            return true;
        }
        let implies = |one, other| depth > 0 && self.implies(one, other, program, depth - 1);
        let (parts, others) = (self.parts(one), self.parts(other));
        let is_joined = |it, role, prefix| {
            (self.role(it) == role || self.shape(it) == Shape::Prefix(prefix))
                && (0..self.parts(it).len()).all(|place| self.is_monotone(it, place))
        };
        let is_partwise = self.shape(one) == self.shape(other)
            && !parts.is_empty()
            && parts.len() == others.len()
            && (0..parts.len()).all(|it| {
                parts[it] == others[it] || self.is_monotone(one, it) && implies(parts[it], others[it])
            });
        let intervals = self.interval(one, program).zip(self.interval(other, program));
        is_partwise
            || is_joined(one, Role::And, Prefix::Always) && parts.iter().any(|&part| implies(part, other))
            || is_joined(other, Role::Or, Prefix::Sometime) && others.iter().any(|&part| implies(one, part))
            || intervals.is_some_and(|(one, other)| other.0 <= one.0 && one.1 <= other.1)
    }

    /// Whether every predicate below this one, at any depth, implies it.
    pub fn narrows(&mut self, machine: &mut Machine, predicate: Predicate) -> Result<bool, Halt> {
        let (mut reached, mut next, mut narrows) = (Table::from_iter([predicate]), 0, true);
        while narrows && let Some(&part) = reached.get_index(next) {
            machine.budget.charge(4)?;
            next += 1;
            narrows = match self.facts[part.0 as usize].narrows {
                Some(known) => known,
                None => self.role(part) == Role::Top || self.narrows_here(machine, part, &mut reached)?,
            };
        }
        for part in reached.into_iter().take(if narrows { usize::MAX } else { 1 }) {
            self.facts[part.0 as usize].narrows = Some(narrows);
        }
        Ok(narrows)
    }

    /// Whether it narrows, provided that all that this adds to `reached` does.
    fn narrows_here(
        &mut self,
        machine: &mut Machine,
        predicate: Predicate,
        reached: &mut Table<Predicate>,
    ) -> Result<bool, Halt> {
        let (rewrites, mut changes) = (self.rewrites(machine, self.type_of(predicate))?, false);
        for &body in rewrites.get(&predicate).into_iter().flatten() {
            if !self.implies(body, predicate, &machine.program, 4) {
                return Ok(false);
            }
            reached.insert(body);
        }
        for (place, part, is_occurrence) in self.places(predicate) {
            if self.can_grow(machine, part, is_occurrence)? {
                if !self.is_monotone(predicate, place) {
                    return Ok(false);
                }
                changes = true;
                reached.insert(part);
            }
        }
        // A rewrite of a part may turn the whole into the head of another rewrite.
        Ok(!changes || rewrites.keys().all(|&head| self.shape(head) != self.shape(predicate)))
    }
}
