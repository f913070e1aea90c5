//! What each frame does with the value that it was waiting for.

use smallvec::SmallVec;

use super::memory::{Cells, Function, Key};
use super::{Frame, Machine, Reason, Scan, State};
use crate::beliefs::Context;
use crate::program::{Kind, Prefix, Primitive, Term};
use crate::text::syntax::{Logic, Op};
use crate::values::{Tag, Value};

impl Machine<'_> {
    pub(super) fn resume(&mut self, frame: Frame, value: Value) -> State {
        match frame {
            Frame::Parts { term, scope, place } => {
                let value = self.blur(value);
                self.operands.push(value);
                self.parts(term, scope, place + 1)
            }
            Frame::Argument(argument) => State::Apply(value, argument),
            Frame::Function(function) => State::Apply(function, value),
            Frame::If { term, scope, place } => {
                let Value::Bool(truth) = value else { return State::Return(self.blur(value)) };
                let (parts, place) = (&self.program[term].parts, place + if truth { 1 } else { 2 });
                if !truth && place as usize + 1 < parts.len() {
                    self.frames.push(Frame::If { term, scope, place });
                }
                State::Evaluate(parts[place as usize], scope)
            }
            Frame::Junction { term, scope, place, so_far } => {
                let (op, count) = (self.program[term].ops[0], self.program[term].parts.len());
                let value = if op.negates(place as usize, count) { self.negate(value) } else { value };
                let (so_far, place) = (self.join(op == Op::And, so_far, value), place + 1);
                if so_far == Value::Bool(op != Op::And) || place as usize == count {
                    return State::Return(so_far);
                }
                self.frames.push(Frame::Junction { term, scope, place, so_far });
                State::Evaluate(self.program[term].parts[place as usize], scope)
            }
            Frame::Leave { prefix, context } => State::Return(self.leave(prefix, context, value)),
            Frame::Scan(scan) => {
                let all = self.program[scan.term].kind == Kind::Prefix(Prefix::Always);
                let so_far = self.join(all, scan.so_far, value);
                if so_far == Value::Bool(!all) || self.is_last(scan) {
                    return State::Return(so_far);
                }
                State::Scan(Scan { back: scan.back + 1, so_far, ..scan })
            }
            Frame::Bound { term, scope } => self.range_over(term, scope, value),
            Frame::Sweep { how, predicate, items, place, so_far } => {
                let so_far = match (so_far, value) {
                    (Value::Int(count), Value::Bool(truth)) => Value::Int(count + i64::from(truth)),
                    (Value::Int(_), open) => return State::Return(self.blur(open)),
                    _ => self.join(how == Primitive::All, so_far, value),
                };
                if so_far == Value::Bool(how != Primitive::All) {
                    return State::Return(so_far);
                }
                self.sweep(how, predicate, items, place + 1, so_far)
            }
            Frame::Tests { chain, scope, place, mut open } => {
                let (parts, number) = (&self.program[chain].parts, Value::Int(i64::from(place / 2 + 1)));
                if let Value::Unknown(_) = value {
                    self.operands.push(number);
                    open += 1;
                }
                if value != Value::Bool(true) && place as usize + 3 < parts.len() {
                    self.frames.push(Frame::Tests { chain, scope, place: place + 2, open });
                    return State::Evaluate(parts[place as usize + 2], scope);
                }
                self.operands.push(if value == Value::Bool(true) { number } else { Value::Int(0) });
                let numbers = self.last_operands(open as usize + 1);
                State::Return(self.program.values.make(Tag::Tuple, &numbers))
            }
            Frame::Covered { from, to } => State::Return(match self.is_covered(value, from, to) {
                Some(truth) => Value::Bool(truth),
                None => self.unusable(value, Reason::OldTest),
            }),
            Frame::Remember(key) => {
                let varies = !matches!(key, Key::Constant(constant, ..) if self.program[constant].is_rigid);
                let value = match value {
                    Value::Function(_) if varies => self.memory.function(Function::Stored(value)),
                    _ => value,
                };
                if self.may_hold_a_function(value) {
                    self.memory.pin();
                }
                self.memory.results.insert(key, value);
                State::Return(value)
            }
            Frame::Release(mark) => {
                if !self.may_hold_a_function(value) {
                    self.memory.release(mark);
                }
                State::Return(value)
            }
        }
    }

    fn may_hold_a_function(&self, value: Value) -> bool {
        !matches!(value, Value::Unknown(_)) && !self.program.values.is_plain(value)
    }

    /// Whether a scan has come to the time from which nothing changes.
    pub(super) fn is_last(&self, scan: Scan) -> bool {
        scan.scope.context.earlier(scan.back).time >= self.beliefs.far_past()
    }

    fn leave(&mut self, prefix: Prefix, context: Context, value: Value) -> Value {
        match (prefix, value) {
            (Prefix::Not, _) => self.negate(value),
            (Prefix::Modal(..), _) if self.doubt(value) == Some(context) => Value::Bool(false),
            (Prefix::Modal(Logic::Necessity, _), Value::Bool(true))
            | (Prefix::Dia(_), Value::Bool(false)) => value,
            (Prefix::Modal(Logic::Necessity, _) | Prefix::Dia(_), _) => {
                self.unusable(value, Reason::Necessity)
            }
            (_, Value::Function(_)) => self.memory.function(Function::Under(prefix, context, value)),
            _ => value,
        }
    }

    fn last_operands(&mut self, count: usize) -> SmallVec<[Value; 4]> {
        self.operands.drain(self.operands.len() - count..).collect()
    }

    /// Finishes a term whose parts are the last operands.
    pub(super) fn combine(&mut self, term: Term) -> State {
        let values = self.last_operands(self.program[term].parts.len());
        let node = &self.program[term];
        match (node.kind, node.ops.first()) {
            (Kind::Apply, _) => {
                self.frames.extend(values[2..].iter().rev().copied().map(Frame::Argument));
                State::Apply(values[0], values[1])
            }
            (Kind::Build(Tag::Set), _) => {
                State::Return(self.program.values.set(values.to_vec(), &self.program.names))
            }
            (Kind::Build(tag), _) => State::Return(self.program.values.make(tag, &values)),
            (Kind::Section(op), _) => self.function(Function::Section(op, values[0])),
            (_, Some(Op::In)) if !matches!(values[1], Value::Function(_)) => {
                State::Return(self.look_up(values[1], values[0]))
            }
            (_, Some(Op::In)) => State::Apply(values[1], values[0]),
            (_, Some(Op::Compose)) => {
                let stages =
                    values.into_iter().fold(Cells::NONE, |cells, stage| self.memory.push(cells, stage));
                self.function(Function::Compose(stages))
            }
            _ => State::Return((1..values.len()).fold(values[0], |left, place| {
                self.operate(self.program[term].ops[place - 1], left, values[place])
            })),
        }
    }
}
