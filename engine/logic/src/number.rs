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

    /// Reads a number as data files write it: with a sign, an exponent, or a whole part beyond 32 bits.
    ///
    /// Gives also whether it is exact: digits after the point that do not fit are rounded away.
    /// `None` if the text is no number, or its whole part passes 64 bits.
    pub fn parse_datum(text: &str) -> Option<(Self, bool)> {
        let (whole, fraction, exponent) = datum_parts(text)?;
        let (mut digits, mut places, mut is_exact) = (0i128, -i64::from(exponent), true);
        for (place, digit) in whole.bytes().chain(fraction.bytes()).enumerate() {
            if digits < 10i128.pow(36) {
                digits = 10 * digits + i128::from(digit - b'0');
                places += i64::from(place >= whole.len());
            } else {
                is_exact &= digit == b'0';
                places -= i64::from(place < whole.len());
            }
        }
        let mut last = 0;
        while digits != 0 && places > 0 && (places > MOST_PLACES.into() || digits >= i64::MAX.into()) {
            (last, digits, places) = (digits % 10, digits / 10, places - 1);
            is_exact &= last == 0;
        }
        digits += i128::from(last >= 5 && places <= MOST_PLACES.into());
        if digits == 0 {
            return Some((0.into(), is_exact));
        }
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        let digits = digits.checked_mul(10i128.checked_pow(u32::try_from(-places.min(0)).ok()?)?)?;
        let digits = i64::try_from(if text.starts_with('-') { -digits } else { digits }).ok()?;
        Some((Self { digits, places: places.max(0) as u8 }, is_exact))
    }

    /// Whether a text has the form that [`Number::parse_datum`] reads, however large its value.
    pub fn is_datum(text: &str) -> bool {
        datum_parts(text).is_some()
    }

    pub fn integer(self) -> Option<i32> {
        i32::try_from(self.digits).ok().filter(|_| self.places == 0)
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

/// The digits before and after the point, and the exponent.
fn datum_parts(text: &str) -> Option<(&str, &str, i32)> {
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !text.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = mantissa != "." && whole.bytes().chain(fraction.bytes()).all(|it| it.is_ascii_digit());
    is_digits.then_some((whole, fraction, exponent.parse().ok()?))
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.places == other.places {
            return self.digits.cmp(&other.digits);
        }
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
    fn data_may_be_wide_or_scientific_and_says_when_it_is_rounded() {
        let read = |text| Number::parse_datum(text).map(|(number, is_exact)| (number.to_string(), is_exact));
        for (text, printed, is_exact) in [
            ("+4.0", "4", true),
            ("-.5", "-0.5", true),
            ("7.", "7", true),
            ("7.8e9", "7800000000", true),
            ("125E-5", "0.00125", true),
            ("0e999999", "0", true),
            ("1.50000000000000000000000000000000000000000", "1.5", true),
            ("3.14159265358979323886", "3.141592653589793239", false),
            ("5e-40", "0", false),
        ] {
            assert_eq!(read(text), Some((printed.to_owned(), is_exact)), "{text}");
        }
        for text in ["", ".", "-", "1-1st", "1e", "e5", "1.2.3", "1e30", "1e2147483647"] {
            assert_eq!(read(text), None, "{text}");
        }
        assert_eq!(Number::parse_datum("4294967297").unwrap().0.integer(), None);
    }

    #[test]
    fn decimals_compare_by_value_with_integers() {
        let numbers = ["-2", "-1.5", "0.09", "0.1", "1", "1.000001", "10"].map(|n| Number::parse(n).unwrap());
        assert!(numbers.windows(2).all(|pair| pair[0] < pair[1]));
    }
}
