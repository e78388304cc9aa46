//! A domain written in any language, given as a table of a finite slice.

mod error;
mod json;
mod numbers;
mod read;

use std::str::FromStr;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

pub use error::{Problem, TableError};

use super::erased::Rule;
use super::operation::Few;
use super::stock::Stock;
use super::{DomainSlice, Law, Laws, Operation, Report, Settings};
use alphagamma_domains::lattice::{Domain, Lattice};

/// A function on indices. A result of `None` is outside the slice.
type Rows = FxHashMap<Few<usize>, Option<usize>>;

/// The value that stands for any concrete result outside the slice.
const OUTSIDE: usize = usize::MAX;

/// A domain and its operations, read from JSON with [`str::parse`].
///
/// ```
/// use alphagamma::laws::{Settings, Table};
///
/// let table: Table = r#"{ "elements": { "even": [0], "odd": [1], "any": [0, 1] } }"#.parse().unwrap();
/// table.check("parity", Settings::default()).assert();
/// ```
#[derive(Debug)]
pub struct Table {
    domain: Tabulated,
    operations: Vec<TabulatedOperation>,
}

/// Elements and values are indices, in the order of the file.
#[derive(Clone, Debug)]
struct Tabulated {
    names: Vec<String>,
    values: Vec<String>,
    gamma: Vec<FixedBitSet>,
    /// For each value, the elements that contain it.
    holders: Vec<FixedBitSet>,
    /// For each element, those at or above it, and how many they are.
    above: Vec<FixedBitSet>,
    heights: Vec<usize>,
    is_order_given: bool,
    is_ordered: bool,
    /// Whether there are other values than these.
    is_sample: bool,
    join: Rows,
    meet: Rows,
    widen: Rows,
    narrow: Rows,
}

#[derive(Debug)]
struct TabulatedOperation {
    name: String,
    arity: usize,
    concrete: Option<Concrete>,
    transformer: Rows,
}

#[derive(Debug)]
enum Concrete {
    Rows(Rows),
    /// Of a test, the argument on this side.
    Stock(numbers::Numbers, Stock, usize),
}

fn look_up(rows: &Rows, arguments: &[&usize]) -> Option<Option<usize>> {
    rows.get(&arguments.iter().map(|index| **index).collect::<Few<_>>()).copied()
}

impl FromStr for Table {
    type Err = TableError;

    fn from_str(text: &str) -> Result<Table, TableError> {
        read::read(text)
    }
}

impl Table {
    /// The longest text that is read.
    pub const MAX_BYTES: usize = 16 << 20;

    /// Checks every law that the table gives something for, and calls the domain `name`.
    pub fn check(&self, name: &str, mut settings: Settings) -> Report {
        let Tabulated { join, meet, widen, narrow, is_sample, is_order_given, .. } = &self.domain;
        // Inclusion on a sample is not the domain's order.
        let lacks_order = *is_sample && !is_order_given && !settings.sound_only;
        settings.sound_only |= lacks_order;
        // An operator whose rows are all `null` looks like none, and must not be passed over.
        let operators = [
            (join, Law::JoinUpperBound),
            (meet, Law::MeetLowerBound),
            (widen, Law::WidenUpperBound),
            (narrow, Law::NarrowBelow),
        ];
        for (rows, law) in operators {
            if !rows.is_empty() && settings.wants(law) && settings.requires(law, None) {
                settings.require.push(law);
            }
        }
        let mut laws = Laws::with_settings(name, settings);
        laws.notes.extend(
            lacks_order.then(|| {
                "the values are a sample and there is no `leq`, so only soundness is checked".into()
            }),
        );
        laws.on_all_cores(|laws| self.add_to(laws)).report()
    }

    fn add_to(&self, laws: &mut Laws) {
        let Tabulated { names, values, is_sample, .. } = &self.domain;
        let slice = DomainSlice::new(self.domain.clone(), 0..names.len(), 0..values.len());
        let slice = if *is_sample { slice } else { slice.with_all_values() };
        laws.domain(&slice);
        for TabulatedOperation { name, arity, concrete, transformer } in &self.operations {
            let run = |x: &[&usize]| match concrete.as_ref()? {
                Concrete::Rows(rows) => Some(look_up(rows, x)?.unwrap_or(OUTSIDE)),
                Concrete::Stock(numbers, stock, side) => numbers.apply(stock, x, *side),
            };
            let mut operation = Operation::new(name, *arity, run, |a: &[&usize]| look_up(transformer, a)?);
            match concrete {
                None => {
                    laws.notes.push(format!("{name}: it has no concrete rows, so `sound` is not checked"));
                    Rule::new(slice.level(), slice.level(), operation.lifted(false))
                        .monotone_and_strict(laws);
                    continue;
                }
                Some(Concrete::Rows(rows)) => {
                    if let outside @ 1.. = rows.values().filter(|result| result.is_none()).count() {
                        laws.notes.push(format!("{name}: {outside} of its {} concrete rows give a value outside `concrete`, and count for nothing", rows.len()));
                        operation.outside = Some(OUTSIDE);
                    }
                }
                Some(Concrete::Stock(numbers, stock, _)) => {
                    operation.outside = numbers.may_leave(stock).then_some(OUTSIDE)
                }
            }
            laws.operation(&slice, operation);
        }
    }
}

impl Lattice for Tabulated {
    type Element = usize;

    fn leq(&self, a: &usize, b: &usize) -> bool {
        self.above[*a][*b]
    }

    /// Under inclusion, two names for one set are one element.
    fn equal(&self, a: &usize, b: &usize) -> bool {
        a == b || (!self.is_order_given && self.leq(a, b) && self.leq(b, a))
    }

    fn bottom(&self) -> Option<usize> {
        self.heights.iter().position(|height| *height == self.names.len())
    }

    fn join(&self, a: &usize, b: &usize) -> Option<usize> {
        look_up(&self.join, &[a, b])?
    }

    fn meet(&self, a: &usize, b: &usize) -> Option<usize> {
        look_up(&self.meet, &[a, b])?
    }

    fn widen(&self, old: &usize, new: &usize) -> Option<usize> {
        look_up(&self.widen, &[old, new])?
    }

    fn narrow(&self, old: &usize, new: &usize) -> Option<usize> {
        look_up(&self.narrow, &[old, new])?
    }

    fn expects_ordered(&self) -> bool {
        self.is_ordered
    }

    fn show(&self, a: &usize) -> String {
        self.names[*a].clone()
    }
}

impl Domain for Tabulated {
    type Value = usize;

    fn contains(&self, a: &usize, value: &usize) -> bool {
        self.gamma[*a][*value]
    }

    /// The least element that contains the values, if there is one. Beside a sample of the values
    /// stands a sample of the elements, which may lack the true α.
    fn alpha(&self, values: &[usize]) -> Option<usize> {
        if self.is_sample {
            return None;
        }
        let mut holders = FixedBitSet::with_capacity(self.names.len());
        holders.insert_range(..);
        values.iter().for_each(|value| holders.intersect_with(&self.holders[*value]));
        let lowest = holders.ones().min_by_key(|a| std::cmp::Reverse(self.heights[*a]))?;
        holders.is_subset(&self.above[lowest]).then_some(lowest)
    }

    fn show_value(&self, value: &usize) -> String {
        self.values[*value].clone()
    }
}
