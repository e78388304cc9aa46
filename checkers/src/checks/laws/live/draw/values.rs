//! Values at the boundaries of their type, near one another, and at random.

use super::Draw;
use crate::checks::laws::live::probes::{landmarks, next};
use crate::checks::laws::live::subject::Point;
use crate::checks::laws::stock::{Values, float, of_float};

impl Draw {
    fn signed(&mut self, n: i128) -> i128 {
        if self.chance(35) { -n } else { n }
    }

    /// The width at which values are drawn.
    pub(super) fn bits(&mut self) -> u32 {
        self.about.values.bits().unwrap_or_else(|| if self.rng.u32(..8) == 0 { 72 } else { 63 })
    }

    pub(super) fn small(&mut self) -> i128 {
        let limit = self.pick(&[1, 3, 3, 9, 70]);
        let n = self.rng.i128(0..=limit);
        let n = self.signed(n);
        self.about.values.of(n)
    }

    pub(super) fn value(&mut self) -> i128 {
        let (values, bits) = (self.about.values, self.bits());
        if values == Values::Floats {
            return self.float();
        }
        let boundary = match self.rng.u32(..100) {
            0..30 => return self.small(),
            30..50 => self.pick(&[0, 1 << (bits - 1)]),
            // The ends of the narrower machine types, and of the integers that a float holds.
            50..67 => 1 << self.pick(&[7, 8, 15, 16, 24, 31, 31, 32, 32, 53]).min(bits - 1),
            67..84 => 1 << self.rng.u32(..bits),
            _ => {
                let width = if self.chance(50) { bits } else { self.rng.u32(1..=bits) };
                self.rng.i128(0..1 << width)
            }
        };
        values.wrap(self.signed(boundary) + self.pick(&[0, 0, 0, -1, -1, 1, 1, -2, 2]))
    }

    fn float(&mut self) -> i128 {
        let ends = [
            f64::MAX,
            f64::MIN_POSITIVE,
            5e-324,
            0.5,
            0.1,
            2f64.powi(31),
            2f64.powi(52),
            2f64.powi(53),
            2f64.powi(63),
        ];
        let x = match self.rng.u32(..10) {
            0..3 => return self.pick(&landmarks(Values::Floats)),
            3..5 => return self.small(),
            5..7 => self.pick(&ends) * self.pick(&[1.0, 1.0, 1.0, 0.5]) + self.pick(&[0.0, 0.0, 0.0, 0.5]),
            7 => 2f64.powi(self.rng.i32(-1022..1024)),
            8 if self.chance(70) => 2f64.powi(self.rng.i32(0..64)) + self.pick(&[0.0, 0.5, -0.5, 1.0]),
            8 => self.rng.f64() * 10.0,
            _ => f64::from_bits(self.rng.u64(..)),
        };
        of_float(if self.chance(40) { -x } else { x })
    }

    /// A value that has something to do with `n`.
    pub(super) fn near(&mut self, n: i128) -> i128 {
        let (values, bits) = (self.about.values, self.bits());
        if values == Values::Floats {
            return self.pick(&[
                next(n, 1, values),
                next(n, -1, values),
                of_float(-float(n)),
                of_float(float(n) + 1.0),
            ]);
        }
        let power = if self.chance(40) { 1 << (bits / 2) } else { 1 << self.rng.u32(..bits) };
        values.wrap(match self.rng.u32(..10) {
            0..4 => n + self.pick(&[1, -1]),
            4..6 => n + self.rng.i128(-8..=8),
            6 => n ^ power,
            7 => n + self.signed(power),
            8 => n + self.signed(power) + self.pick(&[1, -1]),
            _ => self.pick(&[-n, !n, 2 * n, n / 2]),
        })
    }

    /// A point with so many variables. With several, it is mostly near the origin, where relations show.
    pub(super) fn point(&mut self, variables: usize) -> Point {
        let is_small = variables > 1 && self.chance(70);
        (0..variables).fold(Point::default(), |point, v| {
            point.with(v, if is_small { self.small() } else { self.value() })
        })
    }

    pub(super) fn beside(&mut self, point: Point, variables: usize) -> Point {
        let moved = self.rng.usize(..variables);
        (0..variables).fold(point, |it, v| {
            if v == moved || self.chance(50) { it.with(v, self.near(it.at[v])) } else { it }
        })
    }
}
