//! The Rust types that stock operations work on.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::values::{float, of_float};

/// A Rust type for the values of stock operations: a primitive integer, a [`Float`], or an array of
/// two or three integers for the states of a relational domain.
pub trait Concrete: Sized {
    /// How many numbers it holds.
    #[doc(hidden)]
    const VARIABLES: usize = 1;

    /// The value of these numbers, if they fit.
    #[doc(hidden)]
    fn from_numbers(numbers: &[i128]) -> Option<Self>;

    /// Its one number.
    #[doc(hidden)]
    fn number(&self) -> Option<i128>;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Concrete for $integer {
            fn from_numbers(numbers: &[i128]) -> Option<Self> {
                Self::try_from(*numbers.first()?).ok()
            }

            fn number(&self) -> Option<i128> {
                Some(i128::from(*self))
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 i8 i16 i32 i64 i128);

impl<T: Concrete, const N: usize> Concrete for [T; N] {
    const VARIABLES: usize = N;

    fn from_numbers(numbers: &[i128]) -> Option<Self> {
        let all: Option<Vec<T>> = numbers.chunks(1).take(N).map(T::from_numbers).collect();
        all?.try_into().ok()
    }

    fn number(&self) -> Option<i128> {
        None
    }
}

/// An `f64` as a concrete value: NaN equals itself, and −0 is not 0.
#[derive(Clone, Copy)]
pub struct Float(pub f64);

impl PartialEq for Float {
    fn eq(&self, other: &Float) -> bool {
        self.number() == other.number()
    }
}

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number().hash(state);
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Concrete for Float {
    fn from_numbers(numbers: &[i128]) -> Option<Float> {
        Some(Float(float(*numbers.first()?)))
    }

    fn number(&self) -> Option<i128> {
        Some(of_float(self.0))
    }
}
