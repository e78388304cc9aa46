//! Whether widening ends on a chain that leaves every slice.
//!
//! Each step widens by the next point of a walk that the element does not contain, so each is a true
//! ascent, whatever the domain's order says.

use itertools::Itertools;

use super::description::Method;
use super::input::{Chain, Check};
use super::subject::Point;
use super::trial::{STEPS, Step, Stop, Trial};
use crate::checks::laws::stock::{Values, float, of_float};
use crate::checks::laws::{Counterexample, Law};

/// How many steps a report shows.
const SHOWN: usize = 3;
/// The walk looks this many binary digits ahead.
const HORIZON: u32 = 100;

impl Chain {
    /// Where it is after `n` steps forwards, or backwards if `sign` is -1.
    fn point(&self, n: i128, sign: i128, values: Values) -> Point {
        let length = self.steps.len() as i128;
        let coordinate = |v: usize| {
            let times = |place: usize| sign * (n / length + i128::from((place as i128) < n % length));
            let moves = self.steps.iter().enumerate().map(|(place, step)| (times(place), step.at[v]));
            match values {
                Values::Floats if v > 0 => 0,
                Values::Floats => {
                    of_float(moves.fold(float(self.start.at[v]), |x, (k, by)| x + k as f64 * float(by)))
                }
                _ => values
                    .wrap(moves.fold(self.start.at[v], |x, (k, by)| x.saturating_add(k.saturating_mul(by)))),
            }
        };
        Point { at: [0, 1, 2].map(coordinate), scale: 0 }
    }
}

impl Trial<'_> {
    pub async fn widening_ends(&self, chain: &Chain) -> Step<()> {
        let (values, signs) = (self.about.values, if chain.is_mirrored { &[1, -1][..] } else { &[1] });
        let (mut n, mut gap, mut scale) = (chain.delay as i128, 1, 0);
        let mut element = self.alpha((0..=n).map(|n| chain.point(n, 1, values))).await?;
        let mut case = Counterexample::default().on(vec![self.show(element)]);
        for steps in 0.. {
            if self.is_endless(steps)? {
                break;
            }
            if n >> 90 > 0 && values == Values::Integers && self.about.variables == 1 {
                (n, gap, scale) = (n >> 40, (gap >> 40).max(1), scale + 40);
            }
            let point = |n: i128, sign: i128| Point { scale, ..chain.point(n, sign, values) };
            // The usual gap first, then a few more steps, then ever greater leaps.
            let usual = if gap <= 8 { 1 } else { gap };
            let leaps = (3..values.bits().unwrap_or(HORIZON)).step_by(3).map(|bits| 1 << bits);
            let mut found = None;
            for gaps in [
                vec![usual],
                (2..=4).map(|times| times * usual).collect(),
                leaps.filter(|leap| *leap > usual).collect(),
            ] {
                let gaps = gaps.into_iter().filter(|gap| (n + gap) >> (HORIZON + 10) == 0).collect_vec();
                let truths = self.contain(gaps.iter().map(|gap| (element, point(n + gap, 1)))).await?;
                found = truths.iter().position(|truth| *truth == Some(false)).map(|place| gaps[place]);
                if found.is_some() {
                    break;
                }
            }
            let Some(found) = found else { return Ok(()) };
            (n, gap) = (n + found, found);
            let new = self.alpha(signs.iter().map(|sign| point(n, *sign))).await?;
            let joined = self.call(Method::Join, &[element, new]).await?;
            let widened = self.call(Method::Widen, &[element, joined]).await?;
            if widened == element {
                // It has lost the new point, which is for `sound` to report.
                return Err(Stop::Skipped);
            }
            if steps < SHOWN {
                case.add_line(format!(
                    "{} ∇ {} = {}",
                    self.show(element),
                    self.show(joined),
                    self.show(widened)
                ));
            }
            element = widened;
        }
        case.add_line(format!("and it is still climbing after {STEPS} steps, at {}", self.show(element)));
        self.fail(Check(Law::WidenEnds, None), case)
    }
}
