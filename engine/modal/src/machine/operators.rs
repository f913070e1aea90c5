//! Operations on values, in three-valued logic.

use super::{Machine, Reason};
use crate::program::Primitive;
use crate::text::syntax::Op;
use crate::values::{Tag, Value};

impl Machine<'_> {
    pub(super) fn negate(&mut self, value: Value) -> Value {
        if let Value::Bool(truth) = value { Value::Bool(!truth) } else { self.blur(value) }
    }

    /// A conjunction if `all`, and otherwise a disjunction.
    pub(super) fn join(&mut self, all: bool, one: Value, other: Value) -> Value {
        match (one, other) {
            (Value::Bool(truth), rest) | (rest, Value::Bool(truth)) => {
                if truth == all {
                    rest
                } else {
                    Value::Bool(truth)
                }
            }
            _ if !all => self.blur(one),
            _ if self.doubt(other).is_some() => other,
            _ => one,
        }
    }

    fn equal(&mut self, one: Value, other: Value) -> Value {
        let values = &self.program.values;
        if values.is_plain(one) && values.is_plain(other) {
            return Value::Bool(one == other);
        }
        let (mut left, mut seen, mut open) = (vec![(one, other)], rustc_hash::FxHashSet::default(), None);
        while let Some((one, other)) = left.pop() {
            match (values.view(one), values.view(other)) {
                _ if values.is_plain(one) && values.is_plain(other) => {
                    if one != other {
                        return Value::Bool(false);
                    }
                }
                (Some((tag, items)), Some((other_tag, others))) if tag != Tag::Set => {
                    if tag != other_tag {
                        return Value::Bool(false);
                    } else if seen.insert((one, other)) {
                        left.extend(items.iter().copied().zip(others.iter().copied()));
                    }
                }
                _ => {
                    open = open.or(Some(self.reason(one).or(self.reason(other)).unwrap_or(Reason::Functions)))
                }
            }
        }
        let verdict = open.map_or(Value::Bool(true), |reason| self.unknown(reason));
        self.blur(verdict)
    }

    /// Any operator that needs both its operands, other than `in` and `>>>`.
    pub fn operate(&mut self, op: Op, left: Value, right: Value) -> Value {
        let number = match (op, left, right) {
            (Op::Equal | Op::Iff, ..) => return self.equal(left, right),
            (Op::Unequal, ..) => {
                let verdict = self.equal(left, right);
                return self.negate(verdict);
            }
            (Op::Plus, Value::Int(left), Value::Int(right)) => left.checked_add(right),
            (Op::Minus, Value::Int(left), Value::Int(right)) => left.checked_sub(right),
            (Op::Times, Value::Int(left), Value::Int(right)) => left.checked_mul(right),
            (Op::Less, Value::Int(left), Value::Int(right)) => return Value::Bool(left < right),
            (Op::AtMost, Value::Int(left), Value::Int(right)) => return Value::Bool(left <= right),
            (Op::Greater, Value::Int(left), Value::Int(right)) => return Value::Bool(left > right),
            (Op::AtLeast, Value::Int(left), Value::Int(right)) => return Value::Bool(left >= right),
            (_, Value::Int(_), open) | (_, open, _) => return open,
        };
        number.map_or_else(|| self.unknown(Reason::Overflow), Value::Int)
    }

    /// Rounds down.
    pub(super) fn divide(&mut self, how: Primitive, left: Value, right: Value) -> Value {
        match (left, right) {
            (_, Value::Int(0)) => self.unknown(Reason::DivisionByZero),
            (Value::Int(left), Value::Int(right)) => {
                let (left, right) = (i128::from(left), i128::from(right));
                let quotient = (left * right.signum()).div_euclid(right.abs());
                let result = if how == Primitive::Div { quotient } else { left - quotient * right };
                result.try_into().map_or_else(|_| self.unknown(Reason::Overflow), Value::Int)
            }
            (Value::Int(_), open) | (open, _) => open,
        }
    }

    /// Applies a listed set or a graph.
    pub(super) fn look_up(&mut self, function: Value, argument: Value) -> Value {
        let values = &self.program.values;
        match values.view(function) {
            Some((Tag::Set, items)) if values.is_plain(function) && values.is_plain(argument) => {
                Value::Bool(match items.len() {
                    0..32 => items.contains(&argument),
                    _ => items
                        .binary_search_by(|&item| values.compare(item, argument, &self.program.names))
                        .is_ok(),
                })
            }
            Some((Tag::Set, items)) => items.clone().iter().fold(Value::Bool(false), |so_far, &item| {
                let verdict = self.equal(item, argument);
                self.join(false, so_far, verdict)
            }),
            Some((_, items)) => match items.chunks(2).find(|pair| pair[0] == argument) {
                Some(pair) => pair[1],
                None => self.unusable(argument, Reason::Functions),
            },
            None => self.unusable(function, Reason::Functions),
        }
    }
}
