//! The values of a table as numbers of one type, for the stock operations.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::json::{Node, excerpt};
use super::{OUTSIDE, Problem, TableError};
use crate::checks::laws::stock::{Stock, Values};

#[derive(Clone, Debug)]
pub(super) struct Numbers {
    values: Values,
    numbers: Arc<[i128]>,
    places: Arc<FxHashMap<i128, usize>>,
}

impl Numbers {
    /// `node` names the type of the `listed` values.
    pub fn new(node: &Node, listed: &[&Value]) -> Result<Numbers, TableError> {
        let name = node.value.as_str().ok_or_else(|| node.expected("the name of a type, such as \"u4\""))?;
        let values: Values = name.parse().map_err(|error| node.error(Problem::Stock(error)))?;
        let (mut numbers, mut places) = (Vec::new(), FxHashMap::default());
        for value in listed {
            let number = values
                .read(&value.to_string())
                .filter(|number| places.insert(*number, numbers.len()).is_none());
            let expected = "a type that has each of the concrete values, and each in one spelling";
            numbers.push(number.ok_or_else(|| {
                node.error(Problem::Expected { expected, found: format!("the value {}", excerpt(value)) })
            })?);
        }
        Ok(Numbers { values, numbers: numbers.into(), places: Arc::new(places) })
    }

    /// Whether the type has no other values.
    pub fn are_all(&self) -> bool {
        self.values.bits().is_some_and(|bits| 1u128 << bits == self.numbers.len() as u128)
    }

    /// Whether a result of `stock` may be none of these.
    pub fn may_leave(&self, stock: &Stock) -> bool {
        !self.are_all() || stock.result != self.values
    }

    pub fn stock(&self, name: &str, node: &Node) -> Result<Stock, TableError> {
        Stock::named(self.values, name).map_err(|error| node.error(Problem::Stock(error)))
    }

    /// The place of what `stock` gives on the values at these places.
    pub fn apply(&self, stock: &Stock, places: &[&usize], side: usize) -> Option<usize> {
        let result = stock.on(&[self.numbers[**places.first()?], self.numbers[**places.last()?]], side)?;
        Some(self.places.get(&result).copied().unwrap_or(OUTSIDE))
    }
}
