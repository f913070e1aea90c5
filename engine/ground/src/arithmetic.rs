//! The operators on values. Integers behave as in clingo.

use rulesmith_logic::syntax::{Binary, Unary};
use rulesmith_logic::{Number, Terms, Value, View};

/// The digits after the point that a quotient of decimals keeps.
const QUOTIENT_PLACES: u32 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Undefined,
    /// The result needs more than 32 bits, and this is what it wraps round to.
    Overflow(Value),
}

fn integer(exact: i64, terms: &mut Terms) -> Result<Value, Fault> {
    let wrapped = terms.integer(exact as i32);
    if i32::try_from(exact).is_ok() { Ok(wrapped) } else { Err(Fault::Overflow(wrapped)) }
}

pub fn unary(operator: Unary, value: Value, terms: &mut Terms) -> Result<Value, Fault> {
    match (operator, terms.view(value)) {
        (Unary::Minus, View::Function { name, negated, arguments }) => {
            let arguments = arguments.to_vec();
            Ok(terms.signed_function(name, !negated, &arguments))
        }
        (Unary::Complement, View::Number(number)) => {
            Ok(terms.integer(!number.integer().ok_or(Fault::Undefined)?))
        }
        (Unary::Absolute, View::Number(number)) if number.digits() >= 0 => Ok(value),
        (_, View::Number(_)) => binary(Binary::Subtract, terms.integer(0), value, terms),
        _ => Err(Fault::Undefined),
    }
}

#[inline]
pub fn binary(operator: Binary, left: Value, right: Value, terms: &mut Terms) -> Result<Value, Fault> {
    let (Some(a), Some(b)) = (terms.as_integer(left), terms.as_integer(right)) else {
        let numbers = terms.as_number(left).zip(terms.as_number(right));
        let result = numbers.and_then(|(a, b)| decimal(operator, a, b));
        return result.map(|number| terms.number(number)).ok_or(Fault::Undefined);
    };
    let (wide_a, wide_b) = (i64::from(a), i64::from(b));
    let exact = match operator {
        Binary::Add => wide_a + wide_b,
        Binary::Subtract => wide_a - wide_b,
        Binary::Multiply => wide_a * wide_b,
        Binary::Divide => {
            a.checked_div(b).map(i64::from).or(wide_a.checked_div(wide_b)).ok_or(Fault::Undefined)?
        }
        Binary::Modulo if b != 0 => a.wrapping_rem(b).into(),
        Binary::And => wide_a & wide_b,
        Binary::Or => wide_a | wide_b,
        Binary::Xor => wide_a ^ wide_b,
        Binary::Power if b < 0 && a != 0 => 0,
        Binary::Power if b >= 0 => match a.overflowing_pow(b.unsigned_abs()) {
            (wrapped, true) => return Err(Fault::Overflow(terms.integer(wrapped))),
            (power, false) => power.into(),
        },
        Binary::Modulo | Binary::Power | Binary::Interval => return Err(Fault::Undefined),
    };
    integer(exact, terms)
}

#[cold]
fn decimal(operator: Binary, left: Number, right: Number) -> Option<Number> {
    let (a, b, places) = left.aligned(right);
    match operator {
        Binary::Add => Number::new(a + b, places),
        Binary::Subtract => Number::new(a - b, places),
        Binary::Multiply => Number::new(left.digits() * right.digits(), left.places() + right.places()),
        Binary::Divide => {
            Number::new(a.checked_mul(10i128.pow(QUOTIENT_PLACES))?.checked_div(b)?, QUOTIENT_PLACES)
        }
        Binary::Modulo => Number::new(a.checked_rem(b)?, places),
        Binary::Power => {
            let exponent = u32::try_from(right.integer()?).ok()?;
            Number::new(left.digits().checked_pow(exponent)?, left.places().checked_mul(exponent)?)
        }
        Binary::And | Binary::Or | Binary::Xor | Binary::Interval => None,
    }
}

/// The result, whether or not it wrapped round.
pub fn wrapping(result: Result<Value, Fault>) -> Option<Value> {
    match result {
        Ok(value) | Err(Fault::Overflow(value)) => Some(value),
        Err(Fault::Undefined) => None,
    }
}
