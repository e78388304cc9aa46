//! The types of concrete values. Every value is held in an `i128`, a float as its bits.

use std::fmt;
use std::str::FromStr;

use super::StockError;

/// A type of concrete values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Unsigned(u32),
    Signed(u32),
    /// ℤ. A result beyond 128 bits has left the slice.
    Integers,
    Floats,
}

/// The float that `n` stands for.
pub(crate) fn float(n: i128) -> f64 {
    f64::from_bits(n as u64)
}

/// The number that stands for `x`. All NaNs are one value, and the two zeros are two.
pub(crate) fn of_float(x: f64) -> i128 {
    if x.is_nan() { f64::NAN } else { x }.to_bits().into()
}

impl Values {
    /// The width, if these are words.
    pub fn bits(self) -> Option<u32> {
        match self {
            Values::Unsigned(bits) | Values::Signed(bits) => Some(bits),
            Values::Integers | Values::Floats => None,
        }
    }

    /// Words of another width, with a sign if these have one.
    pub fn resized(self, bits: u32) -> Values {
        if matches!(self, Values::Unsigned(_)) { Values::Unsigned(bits) } else { Values::Signed(bits) }
    }

    /// `n` read without a sign. A negative integer of ℤ has no such reading.
    pub fn unsigned(self, n: i128) -> Option<i128> {
        self.bits().map_or((n >= 0).then_some(n), |bits| Some(n & ((1 << bits) - 1)))
    }

    /// `n` read in two's complement.
    pub fn signed(self, n: i128) -> i128 {
        self.bits().map_or(n, |bits| n << (128 - bits) >> (128 - bits))
    }

    /// The value of this type that `n` wraps to.
    pub fn wrap(self, n: i128) -> i128 {
        match self {
            Values::Unsigned(bits) => n & ((1 << bits) - 1),
            _ => self.signed(n),
        }
    }

    /// The value for a small integer.
    pub fn of(self, n: i128) -> i128 {
        if self == Values::Floats { of_float(n as f64) } else { self.wrap(n) }
    }

    /// The JSON of a value. A float that JSON has no number for is a string.
    pub fn write(self, n: i128) -> String {
        match float(n) {
            _ if self != Values::Floats => n.to_string(),
            x if x.is_nan() => "\"NaN\"".into(),
            f64::INFINITY => "\"Infinity\"".into(),
            f64::NEG_INFINITY => "\"-Infinity\"".into(),
            x => format!("{x:?}"),
        }
    }

    /// The value that `json` writes, if it is of this type.
    pub fn read(self, json: &str) -> Option<i128> {
        let text = json.trim().trim_matches('"');
        match self {
            Values::Floats => text.parse().ok().map(of_float),
            _ => text.parse().ok().filter(|n| self.wrap(*n) == *n),
        }
    }

    /// Less for a value that is easier to read.
    pub fn weight(self, n: i128) -> u128 {
        let of_integer = |n: i128| n.unsigned_abs().min(1 << 110) * 2 + u128::from(n < 0);
        match float(n) {
            _ if self != Values::Floats => of_integer(n),
            x if x.fract() == 0.0 && x.abs() < 1e3 => 2 * x.abs() as u128 + u128::from(x.is_sign_negative()),
            x if x.is_finite() => (self.write(n).len() as u128) << 64 | n as u128,
            x => 2000 + u128::from(x != f64::INFINITY),
        }
    }
}

impl FromStr for Values {
    type Err = StockError;

    fn from_str(name: &str) -> Result<Values, StockError> {
        let width = |sign| name.strip_prefix(sign)?.parse().ok().filter(|bits| (1..=64).contains(bits));
        let words = width('u').map(Values::Unsigned).or(width('i').map(Values::Signed));
        match name {
            "int" => Ok(Values::Integers),
            "f64" => Ok(Values::Floats),
            _ => words.ok_or_else(|| StockError::Values(name.into())),
        }
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Values::Unsigned(bits) => write!(f, "u{bits}"),
            Values::Signed(bits) => write!(f, "i{bits}"),
            Values::Integers => f.write_str("int"),
            Values::Floats => f.write_str("f64"),
        }
    }
}
