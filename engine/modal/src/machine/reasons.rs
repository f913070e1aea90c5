//! Why a value is unknown.

use super::Machine;
use crate::beliefs::Context;
use crate::limits::VALUES;
use crate::program::Constant;
use crate::types::Type;
use crate::values::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Undefined(Constant, Context),
    /// A horizon says that the last modality of this context fails for it. So it is false in one of the
    /// worlds there, though perhaps not in all. That survives a conjunction, and little else.
    Doubted(Context),
    /// It was doubted, and then used in a way that the horizon says nothing of.
    Horizon,
    NoEquation(Constant),
    NoMatch,
    Necessity,
    Infinite(Type),
    TooMany(Type),
    NotListed,
    Functions,
    NotAList,
    OldTest,
    DivisionByZero,
    Overflow,
}

impl Machine<'_> {
    pub(super) fn unknown(&mut self, reason: Reason) -> Value {
        Value::Unknown(self.reasons.insert_full(reason).0 as u32)
    }

    pub(super) fn doubt(&self, value: Value) -> Option<Context> {
        let Value::Unknown(number) = value else { return None };
        if let Reason::Doubted(context) = self.reasons[number as usize] { Some(context) } else { None }
    }

    /// The value, without any doubt that it carries.
    pub(super) fn blur(&mut self, value: Value) -> Value {
        if self.doubt(value).is_some() { self.unknown(Reason::Horizon) } else { value }
    }

    /// The result of an operation that cannot use `value`.
    pub(super) fn unusable(&mut self, value: Value, otherwise: Reason) -> Value {
        if let Value::Unknown(_) = value { self.blur(value) } else { self.unknown(otherwise) }
    }

    /// The reason for the first part of a value that is unknown, if a part is.
    pub fn reason(&self, value: Value) -> Option<Reason> {
        let (mut left, mut seen) = (vec![value], rustc_hash::FxHashSet::default());
        while let Some(value) = left.pop() {
            if let Value::Unknown(number) = value {
                return Some(self.reasons[number as usize]);
            } else if !self.program.values.is_plain(value) && seen.insert(value) {
                left.extend(self.program.values.view(value).into_iter().flat_map(|it| it.1.iter().rev()));
            }
        }
        None
    }

    pub fn explain(&self, reason: Reason) -> String {
        let program = &self.program;
        match reason {
            Reason::Undefined(constant, _) if program[constant].is_rigid => {
                format!("`{}` has no equation above this line", program[constant].name)
            }
            Reason::Undefined(constant, context) => {
                let (name, context) = (&program[constant].name, self.beliefs.show(context, program));
                let place = if context.is_empty() {
                    "in the actual world".to_owned()
                } else {
                    format!("under `{context}`")
                };
                format!("no definition of `{name}` applies {place}")
            }
            Reason::Doubted(_) | Reason::Horizon => {
                "a horizon says what was not believed, but not what was".to_owned()
            }
            Reason::NoEquation(constant) => {
                format!("no equation of `{}` fits its arguments", program[constant].name)
            }
            Reason::NoMatch => "an argument does not fit the pattern of a lambda".to_owned(),
            Reason::Necessity => "`box` and `dia` depend on whether any world is accessible".to_owned(),
            Reason::Infinite(ty) => format!("the values of `{}` cannot be listed", program.show_type(ty)),
            Reason::TooMany(ty) => {
                format!("`{}` has more than the limit of {VALUES} values", program.show_type(ty))
            }
            Reason::NotListed => "`setExists1`, `setAll` and `domCard` need a listed set".to_owned(),
            Reason::Functions => "evaluation cannot compare functions".to_owned(),
            Reason::NotAList => "`covered` needs a function that is defined by one chain of tests".to_owned(),
            Reason::OldTest => "a test that `covered` looks at is unknown".to_owned(),
            Reason::DivisionByZero => "there is a division by zero".to_owned(),
            Reason::Overflow => "a number does not fit in 64 bits".to_owned(),
        }
    }
}
