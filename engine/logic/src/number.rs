//! Numbers: 32-bit integers, as in clingo, and exact decimals.

use std::cmp::Ordering;
use std::fmt;

/// The most digits that a decimal may have after its point.
pub const MOST_PLACES: u8 = 18;

/// The number `digits / 10^places`, with no trailing zero after the point: `2.0` is the integer 2.
///
/// Equal numbers are therefore equal terms, and a join needs no special case for decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    digits: i64,
    places: u8,
}

impl From<i32> for Number {
    fn from(value: i32) -> Self {
        Self { digits: value.into(), places: 0 }
    }
}

impl Number {
    /// `None` if the number is a whole one beyond 32 bits, or a decimal with too many digits.
    pub fn new(mut digits: i128, mut places: u32) -> Option<Self> {
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        if places == 0 {
            return i32::try_from(digits).ok().map(Self::from);
        }
        let places = u8::try_from(places).ok().filter(|&places| places <= MOST_PLACES)?;
        Some(Self { digits: i64::try_from(digits).ok()?, places })
    }

    /// Reads digits with an optional minus sign and an optional point, such as `-31.5`.
    pub fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let fraction = fraction.trim_end_matches('0');
        Self::new(format!("{whole}{fraction}").parse().ok()?, u32::try_from(fraction.len()).ok()?)
    }

    pub fn integer(self) -> Option<i32> {
        (self.places == 0).then_some(self.digits as i32)
    }

    pub fn digits(self) -> i128 {
        self.digits.into()
    }

    pub fn places(self) -> u32 {
        self.places.into()
    }

    /// The digits of both numbers at a common number of places, and that number.
    pub fn aligned(self, other: Self) -> (i128, i128, u32) {
        let places = self.places().max(other.places());
        let scale = |number: Self| number.digits() * 10i128.pow(places - number.places());
        (scale(self), scale(other), places)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let (left, right, _) = self.aligned(*other);
        left.cmp(&right)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.places == 0 {
            return write!(f, "{}", self.digits);
        }
        let (size, unit) = (self.digits.unsigned_abs(), 10u64.pow(self.places()));
        let sign = if self.digits < 0 { "-" } else { "" };
        write!(f, "{sign}{}.{:0width$}", size / unit, size % unit, width = self.places.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_and_print_exactly() {
        for (text, printed) in [("31.50", "31.5"), ("-0.05", "-0.05"), ("2.000", "2"), ("-0.0", "0")] {
            assert_eq!(Number::parse(text).unwrap().to_string(), printed);
        }
        assert_eq!(Number::parse("2147483648"), None);
        assert_eq!(Number::parse("0.0000000000000000001"), None);
    }

    #[test]
    fn decimals_compare_by_value_with_integers() {
        let numbers = ["-2", "-1.5", "0.09", "0.1", "1", "1.000001", "10"].map(|n| Number::parse(n).unwrap());
        assert!(numbers.windows(2).all(|pair| pair[0] < pair[1]));
    }
}
