//! The stock concrete operations, for the pipe, for tables and for Rust.

mod concrete;
mod values;

use itertools::Itertools;

pub use concrete::{Concrete, Float};
pub(super) use values::{Values, float, of_float};

use super::Operation;
use crate::engine::printable;

/// Values or an operation that the stock lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StockError {
    /// No type of values has this name.
    #[error("`{}` is no type of values; write uN or iN, with N from 1 to 64, or int or f64", printable(.0))]
    Values(String),
    /// These values have no operation of this name.
    #[error("`{}` is no stock operation on {values}; those are {known}", printable(.name))]
    Operation {
        /// The name.
        name: String,
        /// The type of the values.
        values: String,
        /// The names that there are.
        known: String,
    },
    /// A domain says something of itself that makes no sense, as this explains.
    #[error("{0}")]
    Declaration(String),
}

/// The result before it wraps, or `None` where it is undefined. A test gives 1 or 0.
pub(super) type Rule = fn(Values, i128, i128) -> Option<i128>;

/// The amount of a shift, if it is less than the width.
fn amount(t: Values, y: i128) -> Option<u32> {
    t.unsigned(y).filter(|y| *y < t.bits().unwrap_or(127).into()).map(|y| y as u32)
}

fn times(t: Values, x: i128, y: i128) -> Option<i128> {
    if t == Values::Integers { x.checked_mul(y) } else { Some(x.wrapping_mul(y)) }
}

pub(super) const OF_INTEGERS: &[(&str, usize, Rule)] = &[
    ("add", 2, |_, x, y| x.checked_add(y)),
    ("sub", 2, |_, x, y| x.checked_sub(y)),
    ("mul", 2, times),
    ("neg", 1, |_, x, _| x.checked_neg()),
    ("abs", 1, |t, x, _| t.signed(x).checked_abs()),
    ("udiv", 2, |t, x, y| t.unsigned(x)?.checked_div(t.unsigned(y)?)),
    ("sdiv", 2, |t, x, y| t.signed(x).checked_div(t.signed(y))),
    ("urem", 2, |t, x, y| t.unsigned(x)?.checked_rem(t.unsigned(y)?)),
    ("srem", 2, |t, x, y| t.signed(x).checked_rem(t.signed(y))),
    ("and", 2, |_, x, y| Some(x & y)),
    ("or", 2, |_, x, y| Some(x | y)),
    ("xor", 2, |_, x, y| Some(x ^ y)),
    ("not", 1, |_, x, _| Some(!x)),
    ("shl", 2, |t, x, y| times(t, x, 1 << amount(t, y)?)),
    ("lshr", 2, |t, x, y| Some(t.unsigned(x)? >> amount(t, y)?)),
    ("ashr", 2, |t, x, y| Some(t.signed(x) >> amount(t, y)?)),
    ("umin", 2, |t, x, y| Some(t.unsigned(x)?.min(t.unsigned(y)?))),
    ("umax", 2, |t, x, y| Some(t.unsigned(x)?.max(t.unsigned(y)?))),
    ("smin", 2, |t, x, y| Some(t.signed(x).min(t.signed(y)))),
    ("smax", 2, |t, x, y| Some(t.signed(x).max(t.signed(y)))),
    ("assume-eq", 2, |t, x, y| Some((t.signed(x) == t.signed(y)).into())),
    ("assume-ne", 2, |t, x, y| Some((t.signed(x) != t.signed(y)).into())),
    ("assume-slt", 2, |t, x, y| Some((t.signed(x) < t.signed(y)).into())),
    ("assume-sle", 2, |t, x, y| Some((t.signed(x) <= t.signed(y)).into())),
    ("assume-ult", 2, |t, x, y| Some((t.unsigned(x)? < t.unsigned(y)?).into())),
    ("assume-ule", 2, |t, x, y| Some((t.unsigned(x)? <= t.unsigned(y)?).into())),
];

/// IEEE 754's `minimum` or `maximum`: a NaN wins, and −0 is less than 0.
fn extreme(x: i128, y: i128, is_least: bool) -> Option<i128> {
    let is_first = float(x).total_cmp(&float(y)).is_lt() == is_least;
    Some(if float(x).is_nan() || (is_first && !float(y).is_nan()) { x } else { y })
}

pub(super) const OF_FLOATS: &[(&str, usize, Rule)] = &[
    ("add", 2, |_, x, y| Some(of_float(float(x) + float(y)))),
    ("sub", 2, |_, x, y| Some(of_float(float(x) - float(y)))),
    ("mul", 2, |_, x, y| Some(of_float(float(x) * float(y)))),
    ("div", 2, |_, x, y| Some(of_float(float(x) / float(y)))),
    ("neg", 1, |_, x, _| Some(of_float(-float(x)))),
    ("abs", 1, |_, x, _| Some(of_float(float(x).abs()))),
    ("sqrt", 1, |_, x, _| Some(of_float(float(x).sqrt()))),
    ("floor", 1, |_, x, _| Some(of_float(float(x).floor()))),
    ("ceil", 1, |_, x, _| Some(of_float(float(x).ceil()))),
    ("min", 2, |_, x, y| extreme(x, y, true)),
    ("max", 2, |_, x, y| extreme(x, y, false)),
    ("assume-eq", 2, |_, x, y| Some((float(x) == float(y)).into())),
    ("assume-ne", 2, |_, x, y| Some((float(x) != float(y)).into())),
    ("assume-slt", 2, |_, x, y| Some((float(x) < float(y)).into())),
    ("assume-sle", 2, |_, x, y| Some((float(x) <= float(y)).into())),
];

/// One stock operation on one type of values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stock {
    rule: Rule,
    pub arity: usize,
    pub is_test: bool,
    pub is_shift: bool,
    /// How it reads its arguments, which may be by their low bits alone.
    view: Values,
    /// The type of its result.
    pub result: Values,
}

impl Stock {
    pub fn named(values: Values, name: &str) -> Result<Stock, StockError> {
        let table = if values == Values::Floats { OF_FLOATS } else { OF_INTEGERS };
        let (is_test, is_shift) = (name.starts_with("assume-"), ["shl", "lshr", "ashr"].contains(&name));
        let same =
            Stock { rule: |_, x, _| Some(x), arity: 1, is_test, is_shift, view: values, result: values };
        let listed = |name: &str| {
            let (_, arity, rule) = table.iter().find(|row| row.0 == name)?;
            Some(Stock { rule: *rule, arity: *arity, ..same })
        };
        let with_width = || {
            let (stem, bits) = name.rsplit_once('-').filter(|_| values != Values::Floats)?;
            let bits = bits.parse().ok().filter(|bits| (1..=64).contains(bits))?;
            let (other, is_narrower) = (values.resized(bits), values.bits().is_none_or(|own| bits < own));
            let cast =
                if is_narrower { Stock { view: other, ..same } } else { Stock { result: other, ..same } };
            match stem {
                "trunc" if is_narrower => Some(Stock { result: other, ..same }),
                "zext" => Some(Stock { rule: |t, x, _| t.unsigned(x), ..cast }),
                "sext" => Some(Stock { rule: |t, x, _| Some(t.signed(x)), ..cast }),
                _ if is_test && is_narrower => Some(Stock { view: other, ..listed(stem)? }),
                _ => None,
            }
        };
        listed(name).or((name == "reduce").then_some(same)).or_else(with_width).ok_or_else(|| {
            let casts = ["trunc-N", "zext-N", "sext-N"].into_iter().filter(|_| values != Values::Floats);
            let known = table.iter().map(|row| row.0).chain(casts).join(", ");
            StockError::Operation { name: name.into(), values: values.to_string(), known }
        })
    }

    /// Its result, or `None` where it is undefined. `y` means nothing to an operation of one argument.
    #[inline]
    pub fn apply(&self, x: i128, y: i128) -> Option<i128> {
        (self.rule)(self.view, x, y).map(|result| self.result.wrap(result))
    }

    /// Whether a test holds, or `None` where it is undefined.
    #[inline]
    pub fn holds(&self, x: i128, y: i128) -> Option<bool> {
        (self.rule)(self.view, x, y).map(|truth| truth != 0)
    }

    /// Whether it is defined on all arguments.
    pub fn is_total(&self) -> bool {
        [(1, 0), (-1, -1)].into_iter().all(|(x, y)| self.apply(self.view.of(x), self.view.of(y)).is_some())
    }

    /// As a function of values. A test gives the argument on `side`, and is undefined where it fails.
    pub fn on(&self, x: &[i128], side: usize) -> Option<i128> {
        let (first, last) = (*x.first()?, *x.last()?);
        if self.is_test {
            self.holds(first, last)?.then_some([first, last][side])
        } else {
            self.apply(first, last)
        }
    }
}

impl<'a, X: Concrete, Y: Concrete, A, B> Operation<'a, X, Y, A, B> {
    /// The stock operation `name` on `values` such as `"u8"`, `"int"` or `"f64"`, with its transformer.
    /// That of a test, such as `assume-slt`, refines its first argument.
    ///
    /// # Errors
    /// If the stock has no such values or operation.
    pub fn stock(
        values: &str,
        name: &str,
        transformer: impl Fn(&[&A]) -> B + 'a,
    ) -> Result<Self, StockError> {
        let stock = Stock::named(values.parse()?, name)?;
        let concrete =
            move |x: &[&X]| Y::from_numbers(&[stock.on(&[x.first()?.number()?, x.last()?.number()?], 0)?]);
        Ok(Operation::new(name, stock.arity, concrete, move |a| Some(transformer(a))))
    }
}
