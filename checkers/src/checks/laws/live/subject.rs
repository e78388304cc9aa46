//! The one interface to a live domain, whether it is behind a pipe or in Rust.

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;
use num_bigint::BigInt;

use super::description::{Description, Meaning, Method};
use crate::checks::laws::operation::Few;
use crate::checks::laws::stock::Values;
use crate::engine::{Broken, Clock};

/// The names of the variables of a state.
pub(super) const NAMES: [&str; 3] = ["x", "y", "z"];

/// An element, by the number that its subject gave it. Equal numbers mean equal representations.
pub(super) type Element = u32;

/// A value, or a state of up to three variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub at: [i128; 3],
    /// The power of two that multiplies it. Only a chain on ℤ climbs high enough to need one.
    pub scale: u32,
}

impl From<i128> for Point {
    fn from(n: i128) -> Point {
        Point { at: [n, 0, 0], scale: 0 }
    }
}

impl Point {
    pub fn with(mut self, variable: usize, n: i128) -> Point {
        self.at[variable] = n;
        self
    }

    /// Its JSON.
    pub fn write(&self, about: &Description) -> String {
        match about.variables {
            1 if self.scale > 0 => (BigInt::from(self.at[0]) << self.scale).to_string(),
            1 => about.values.write(self.at[0]),
            variables => format!("[{}]", self.at[..variables].iter().format(", ")),
        }
    }

    pub fn weight(&self, values: Values) -> u128 {
        self.at.iter().map(|n| values.weight(*n)).sum()
    }
}

/// What an operation on states is given beside its element: a variable, and a linear expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Linear {
    pub variable: usize,
    pub coefficients: [i8; 3],
    pub constant: i128,
}

impl Linear {
    pub fn at(&self, state: &Point, values: Values) -> Option<i128> {
        let mut terms = self.coefficients.iter().zip(state.at);
        let sum = terms.try_fold(self.constant, |sum, (c, x)| sum.checked_add(x.checked_mul((*c).into())?));
        sum.map(|sum| values.wrap(sum))
    }

    /// The coefficients, and then the constant.
    pub fn numbers(&self, variables: usize) -> Vec<i128> {
        self.coefficients[..variables].iter().map(|c| i128::from(*c)).chain([self.constant]).collect()
    }

    /// As in `x - 2y + 1`.
    fn expression(&self) -> String {
        let terms = self.coefficients.iter().zip(NAMES).filter(|(c, _)| **c != 0).map(|(c, name)| match c {
            1 => name.to_string(),
            -1 => format!("-{name}"),
            _ => format!("{c}{name}"),
        });
        let has_constant = self.constant != 0 || self.coefficients == [0; 3];
        terms.chain(has_constant.then(|| self.constant.to_string())).join(" + ").replace("+ -", "- ")
    }

    /// What `method` does with it, for a reader.
    pub fn text(&self, method: Method, about: &Description) -> String {
        match about.meaning(method) {
            Some(Meaning::Assign) => format!("{} := {}", NAMES[self.variable], self.expression()),
            Some(Meaning::Forget) => NAMES[self.variable].into(),
            _ => self.expression(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Request {
    Singleton(Point),
    Contains(Element, Point),
    /// Any other method, or a transformer.
    Call(Method, Few<Element>, Option<Linear>),
    /// The concrete operation that the subject has under this index.
    Concrete(usize, Vec<i128>),
}

impl Request {
    pub fn call(method: Method, elements: &[Element]) -> Request {
        Request::Call(method, Few::from_slice(elements), None)
    }

    pub fn method(&self) -> Method {
        match self {
            Request::Singleton(_) => Method::Singleton,
            Request::Contains(..) => Method::Contains,
            Request::Call(method, ..) => *method,
            Request::Concrete(..) => Method::Concrete,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Answer {
    /// One, or the two that a test refines.
    Elements(Few<Element>),
    Truth(bool),
    Value(i128),
    /// It is undefined there, or cannot be represented.
    Nothing,
    /// It raised, as this says, and can be asked again.
    Raised(Arc<str>),
    /// It died or hung, as this says.
    Fatal(Arc<str>),
    /// It had long been silent when the time ran out, as this says. That may be a hang.
    Silent(Arc<str>),
}

/// How long a subject is waited for.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub each: Duration,
    pub until: Clock,
}

/// One running copy of a live domain.
pub(super) trait Subject: Send {
    /// The answers, in order. They stop early if time runs out, or with a fatal or silent one; it is
    /// then asked nothing more.
    fn ask(&mut self, requests: &[Request], patience: Patience) -> Result<Vec<Answer>, Broken>;

    /// The representation of an element, which is the same in every copy that computes it.
    fn text(&self, element: Element) -> Arc<str>;

    /// An element for a reader.
    fn show(&self, element: Element) -> String {
        self.text(element).to_string()
    }

    /// Frees all elements.
    fn forget(&mut self);
}

/// A live domain: what it offers, and how to get a copy that has been asked nothing.
pub(super) struct Source {
    pub about: Arc<Description>,
    pub start: Box<dyn Fn() -> Result<Box<dyn Subject>, Broken> + Send + Sync>,
    /// The time for one answer from behind a pipe.
    pub timeout: Duration,
}
