//! Which values to ask an element about, when there are too many to ask about all.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::description::{Description, Meaning};
use super::subject::{Linear, Point};
use crate::checks::laws::stock::{Values, float, of_float};

/// How many values are asked about beside the extreme ones.
const OTHERS: usize = 2;

/// The orders in which a domain may bound a point.
fn keys(point: &Point, about: &Description) -> smallvec::SmallVec<[i128; 9]> {
    let (values, [x, y, z]) = (about.values, point.at);
    match (about.variables, float(x)) {
        (1, f) if values == Values::Floats => {
            let ordered = if f.is_sign_negative() { -1 - of_float(-f) } else { x };
            let special = [f.is_nan(), x == 0, x == of_float(-0.0)].map(i128::from);
            [if f.is_nan() { 0 } else { ordered }].into_iter().chain(special).collect()
        }
        (1, _) => {
            [values.signed(x), values.unsigned(x).unwrap_or(i128::MAX / 2 + x / 4)].into_iter().collect()
        }
        _ => {
            let pairs = [(x, y), (x, z), (y, z)].map(|(a, b)| [a.saturating_sub(b), a.saturating_add(b)]);
            [x, y, z].into_iter().chain(pairs.into_iter().flatten()).collect()
        }
    }
}

/// The places of the items that are least or greatest in one of the orders.
fn extreme_places<T>(items: &[T], point: impl Fn(&T) -> Point, about: &Description) -> Vec<usize> {
    let keys = items.iter().map(|item| keys(&point(item), about)).collect_vec();
    let orders = 0..keys.first().map_or(0, |keys| keys.len());
    let ends = orders.flat_map(|order| {
        [keys.iter().position_min_by_key(|it| it[order]), keys.iter().position_min_by_key(|it| !it[order])]
    });
    ends.flatten().sorted().dedup().collect()
}

pub(super) fn extremes<T: Copy>(items: &[T], point: impl Fn(&T) -> Point, about: &Description) -> Vec<T> {
    extreme_places(items, point, about).into_iter().map(|place| items[place]).collect()
}

/// The extreme items, and a few others that depend on nothing but the items.
pub(super) fn likeliest<T: Copy>(items: Vec<T>, point: impl Fn(&T) -> Point, about: &Description) -> Vec<T> {
    if items.len() <= 2 + OTHERS {
        return items;
    }
    let ends = extreme_places(&items, &point, about);
    let others = (0..items.len()).filter(|place| !ends.contains(place));
    let others = others
        .k_smallest_by_key(OTHERS, |place| FxBuildHasher.hash_one((items.len(), point(&items[*place]))));
    ends.iter().copied().chain(others).sorted().map(|place| items[place]).collect()
}

/// The value next to `n`, upwards or downwards.
pub(super) fn next(n: i128, by: i128, values: Values) -> i128 {
    match values {
        Values::Floats => of_float(if by > 0 { float(n).next_up() } else { float(n).next_down() }),
        _ => values.wrap(n.saturating_add(by)),
    }
}

/// A point, and for a single value its two neighbours.
pub(super) fn around(point: &Point, about: &Description) -> Vec<Point> {
    let neighbours = [-1, 1].map(|by| Point::from(next(point.at[0], by, about.values)));
    [*point].into_iter().chain(neighbours.into_iter().filter(|_| about.variables == 1)).collect()
}

/// The values at which the type itself changes: around zero, and at its ends.
pub(super) fn landmarks(values: Values) -> Vec<i128> {
    let half = 1 << values.bits().map_or(70, |bits| bits - 1);
    match values {
        Values::Floats => {
            [0.0, -0.0, 1.0, -1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(of_float).into()
        }
        _ => [0, 1, -1, half - 1, -half].map(|n| values.wrap(n)).into(),
    }
}

/// Points all over the type.
pub(super) fn far_and_near(about: &Description) -> Vec<Point> {
    match about.all_values() {
        Some(all) => all.into_iter().map(Point::from).collect(),
        None => {
            let marks = landmarks(about.values);
            let point = |i: usize| {
                (0..about.variables)
                    .fold(Point::default(), |p, v| p.with(v, marks[(i + v * i) % marks.len()]))
            };
            (0..marks.len()).map(point).collect()
        }
    }
}

/// Values that an element with these members may well contain too.
pub(super) fn probes(members: &[Point], about: &Description) -> Vec<Point> {
    let values = about.values;
    let ends = extremes(members, |point| *point, about);
    let (Some(first), Some(last)) = (ends.first(), ends.last()) else { return far_and_near(about) };
    let mut all = Vec::new();
    if about.variables > 1 {
        for v in 0..about.variables {
            all.extend([first.with(v, last.at[v]), last.with(v, first.at[v])]);
            all.extend([
                first.with(v, next(first.at[v], 1, values)),
                last.with(v, next(last.at[v], -1, values)),
            ]);
        }
        all.push(Point { at: [0, 1, 2].map(|v| first.at[v].midpoint(last.at[v])), scale: 0 });
    } else if members.len() == 1 {
        all.extend(around(first, about));
    } else {
        let numbers = ends.iter().map(|end| end.at[0]);
        let (low, high) = numbers.minmax().into_option().unwrap_or_default();
        let between = match values {
            Values::Floats => {
                vec![of_float(float(low).midpoint(float(high))), next(low, 1, values), next(high, -1, values)]
            }
            _ => {
                // The roundest number between the two, where the most bits change at once.
                let round = high & (-1 << (127 - ((low ^ high) | 1).leading_zeros()));
                let mixed = [low & high, low | high, low.midpoint(high)];
                [next(low, 1, values), next(high, -1, values), round, next(round, -1, values)]
                    .into_iter()
                    .chain(mixed)
                    .collect()
            }
        };
        all.extend(between.into_iter().chain(landmarks(values)).map(|n| Point::from(values.wrap(n))));
    }
    all.into_iter().filter(|point| !members.contains(point)).unique().collect()
}

impl Meaning {
    /// The states that an operation on states leads to. For `forget` they are only some of them.
    pub fn successors(&self, linear: &Linear, state: &Point, about: &Description) -> Vec<Point> {
        let (value, set) = (linear.at(state, about.values), |n| state.with(linear.variable, n));
        match self {
            Meaning::Assign => value.map(set).into_iter().collect(),
            Meaning::Assume(test) => {
                value.and_then(|n| test.holds(n, 0)?.then_some(*state)).into_iter().collect()
            }
            Meaning::Forget => landmarks(about.values).into_iter().map(set).chain([*state]).collect(),
            Meaning::Stock(_) | Meaning::Own(_) => Vec::new(),
        }
    }
}
