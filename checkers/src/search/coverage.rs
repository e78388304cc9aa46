//! What accepted programs exercise: a counter for each construct, for each feature, and for dispatch.

use alphagamma_semantics::{Construct, Features, Program};

use super::Coverage;
use crate::sources::generate::dispatches;

const DISPATCHING: usize = Construct::ALL.len();
const FEATURES: usize = DISPATCHING + 1;

#[inline]
pub(super) fn count(program: &Program, counters: &mut Vec<u64>) {
    if counters.is_empty() {
        counters.resize(FEATURES + Features::ALL.iter().count(), 0);
    }
    program.rows().for_each(|row| counters[row] += 1);
    counters[DISPATCHING] += u64::from(dispatches(program));
    program.features().places().for_each(|place| counters[FEATURES + place] += 1);
}

/// Every construct of `features` is listed, so that one that was never accepted shows.
pub(super) fn named(counters: &[u64], features: Features) -> Coverage {
    let counter = |index: usize| counters.get(index).copied().unwrap_or(0);
    let rules = Construct::ALL
        .iter()
        .enumerate()
        .filter(|(_, it)| features.contains(it.features) && it.name != "type");
    let used = Features::ALL.iter().zip(FEATURES..).filter(|(one, _)| features.contains(*one));
    Coverage {
        dispatching: counter(DISPATCHING),
        rules: rules.map(|(row, construct)| (construct.name.to_string(), counter(row))).collect(),
        features: used.map(|(one, index)| (one.to_string(), counter(index))).collect(),
        ..Coverage::default()
    }
}
