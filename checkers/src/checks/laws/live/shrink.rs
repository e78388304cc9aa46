//! The smallest input that breaks a law in the same way.

use itertools::Itertools;

use super::description::{Description, Method};
use super::input::{Call, Chain, Input, Term};
use super::probes::{extremes, landmarks};
use super::program::{Action, Operand, Program, Statement};
use super::subject::{Linear, Point};
use super::trial::{Fault, Stop, Trial, fault_of};
use crate::checks::laws::Law;
use crate::checks::laws::stock::{Values, float, of_float};

/// An input, and the law that it breaks.
#[derive(Clone)]
pub(super) struct Hit {
    pub input: Input,
    pub fault: Fault,
}

impl Input {
    /// Calls `visit` on each of its values. A chain's steps are none.
    fn each_value(&mut self, visit: &mut dyn FnMut(&mut i128)) {
        fn of_term(term: &mut Term, visit: &mut dyn FnMut(&mut i128)) {
            match term {
                Term::Singleton(point) => point.at.iter_mut().for_each(visit),
                Term::Call(call) => {
                    call.arguments.iter_mut().for_each(|argument| of_term(argument, visit));
                    call.linear.iter_mut().for_each(|linear| visit(&mut linear.constant));
                }
            }
        }
        fn of_block(block: &mut [Statement], visit: &mut dyn FnMut(&mut i128)) {
            for (action, blocks) in block.iter_mut().map(Statement::parts_mut) {
                match action {
                    Some(Action::Linear(_, linear)) => visit(&mut linear.constant),
                    Some(action) => action.operands_mut().iter_mut().for_each(|operand| {
                        if let Operand::Constant(n) = operand {
                            visit(n);
                        }
                    }),
                    None => {}
                }
                blocks.iter_mut().for_each(|block| of_block(block, visit));
            }
        }
        match self {
            Input::Term(_, term) => of_term(term, visit),
            Input::Triple(_, terms) => terms.iter_mut().for_each(|term| of_term(term, visit)),
            Input::Chain(chain) => chain.start.at.iter_mut().for_each(visit),
            Input::Program(Program { starts, body }) => {
                starts.iter_mut().flat_map(|start| &mut start.at).for_each(&mut *visit);
                of_block(body, visit);
            }
        }
    }

    fn values(&self) -> Vec<i128> {
        let mut all = Vec::new();
        self.clone().each_value(&mut |n| all.push(*n));
        all
    }

    /// Less for an input that is easier to read. Shrinking lowers it at each step.
    pub fn weight(&self, values: Values) -> (usize, u128, u32) {
        let sum = self.values().into_iter().map(|n| values.weight(n)).fold(0, u128::saturating_add);
        let linear = if let Input::Term(_, Term::Call(call)) = self { call.linear } else { None };
        let coefficients =
            linear.iter().flat_map(|it| it.coefficients).map(|c| u32::from(c.unsigned_abs())).sum();
        // A fault in one call is shown best by that call.
        let detour = if let Input::Term(..) = self { 0 } else { 1000 };
        (detour + self.size(), sum, coefficients)
    }

    /// The same with each value changed, by its place and itself.
    fn with_values(&self, change: impl Fn(usize, i128) -> i128) -> Input {
        let (mut input, mut place) = (self.clone(), 0);
        input.each_value(&mut |n| (*n, place) = (change(place, *n), place + 1));
        input
    }

    /// Changes of one value, of all copies of a value, and of all values at once.
    fn with_smaller_values(&self, values: Values) -> Vec<Input> {
        let (all, mut smaller) = (self.values(), Vec::new());
        for (place, old) in all.iter().copied().enumerate().filter(|(_, n)| *n != 0) {
            for new in simpler(old, values) {
                smaller.push(self.with_values(|at, n| if at == place { new } else { n }));
                smaller.push(self.with_values(|_, n| if n == old { new } else { n }));
                if values != Values::Floats {
                    let is_close = |n: i128| n != 0 && n.abs_diff(old) <= old.unsigned_abs() / 2;
                    smaller.push(
                        self.with_values(|_, n| if is_close(n) { values.wrap(n - old + new) } else { n }),
                    );
                }
            }
        }
        if values != Values::Floats {
            smaller.extend([32, 16, 8, 4, 2, 1].map(|bits| self.with_values(|_, n| n >> bits)));
        }
        smaller
    }
}

/// Values of less weight than `n`.
fn simpler(n: i128, values: Values) -> Vec<i128> {
    let others = if values == Values::Floats {
        let x = float(n);
        let rounded = format!("{x:.0e}").parse().unwrap_or(x);
        [2.0, 0.5, 1e308, 1e-308, -x, x.trunc(), rounded, x / 2.0].map(of_float).to_vec()
    } else {
        let (size, top) = (n.abs(), n.unsigned_abs().max(1).ilog2());
        let powers = [top / 2, top.saturating_sub(1), top]
            .into_iter()
            .flat_map(|bit| [1 << bit, (1 << bit) - 1, (1 << bit) + 1]);
        let steps = (0..=top).filter(|bit| size >> bit & 1 == 1).rev().take(6).map(|bit| size - (1 << bit));
        let sizes = powers.chain(steps).chain([
            2,
            3,
            size & 0xffff_ffff,
            size / 2,
            size - size / 4,
            size - size / 16,
            size - 1,
        ]);
        sizes.map(|size| size * n.signum()).chain([-n]).collect()
    };
    let all = landmarks(values).into_iter().chain(others).filter(|it| values.wrap(*it) == *it);
    all.filter(|it| values.weight(*it) < values.weight(n)).unique().collect()
}

/// Each list that has one item replaced by one of its `variants`.
fn varied<T: Clone>(items: &[T], variants: impl Fn(&T) -> Vec<Vec<T>>) -> Vec<Vec<T>> {
    let each = items
        .iter()
        .enumerate()
        .flat_map(|(place, item)| variants(item).into_iter().map(move |new| (place, new)));
    each.map(|(place, new)| [&items[..place], &new, &items[place + 1..]].concat()).collect()
}

fn smaller_blocks(block: &[Statement]) -> Vec<Vec<Statement>> {
    varied(block, |statement| {
        let mut all = [&[Vec::new()], statement.blocks()].concat();
        for (place, inner) in statement.blocks().iter().enumerate() {
            all.extend(smaller_blocks(inner).into_iter().map(|smaller| {
                let mut statement = statement.clone();
                statement.parts_mut().1[place] = smaller;
                vec![statement]
            }));
        }
        all
    })
}

/// The arguments of a term, and it with a smaller argument.
fn smaller_terms(term: &Term) -> Vec<Term> {
    let Term::Call(call) = term else { return Vec::new() };
    let inner =
        varied(&call.arguments, |it| smaller_terms(it).into_iter().map(|smaller| vec![smaller]).collect());
    call.arguments
        .iter()
        .cloned()
        .chain(inner.into_iter().map(|arguments| Term::Call(Call { arguments, ..call.clone() })))
        .collect()
}

impl Input {
    fn with_arguments(&self, arguments: Vec<Term>) -> Input {
        let linear = if let Input::Term(_, Term::Call(call)) = self { call.linear } else { None };
        Input::of(self.aim(), arguments, linear)
    }

    /// Changes of its shape.
    fn parts(&self, about: &Description) -> Vec<Input> {
        match self {
            Input::Chain(chain) => {
                let fewer =
                    varied(&chain.steps, |_| vec![Vec::new()]).into_iter().filter(|steps| !steps.is_empty());
                let sooner = (0..chain.delay).map(|delay| Chain { delay, ..chain.clone() });
                let all = fewer.map(|steps| Chain { steps, ..chain.clone() }).chain(sooner);
                all.chain([Chain { is_mirrored: false, ..chain.clone() }]).map(Input::Chain).collect()
            }
            Input::Program(Program { starts, body }) => {
                let fewer =
                    varied(starts, |_| vec![Vec::new()]).into_iter().filter(|starts| !starts.is_empty());
                let shorter =
                    smaller_blocks(body).into_iter().map(|body| Program { starts: starts.clone(), body });
                fewer
                    .map(|starts| Program { starts, body: body.clone() })
                    .chain(shorter)
                    .map(Input::Program)
                    .collect()
            }
            _ => {
                // The fault may be in building an argument.
                let mut all =
                    self.arguments().iter().map(|term| Input::Term(Law::Sound, term.clone())).collect_vec();
                let inner = varied(self.arguments(), |it| {
                    smaller_terms(it).into_iter().map(|term| vec![term]).collect()
                });
                all.extend(inner.into_iter().map(|arguments| self.with_arguments(arguments)));
                if let Input::Term(_, Term::Call(Call { arguments, linear: Some(linear), .. })) = self {
                    for (v, divisor) in (0..about.variables).cartesian_product([i8::MAX, 2]) {
                        let mut coefficients = linear.coefficients;
                        coefficients[v] /= divisor;
                        all.push(Input::of(
                            self.aim(),
                            arguments.clone(),
                            Some(Linear { coefficients, ..*linear }),
                        ));
                    }
                }
                all
            }
        }
    }
}

impl Trial<'_> {
    /// The input with an argument built straight from its extreme members.
    async fn rebuilt(&self, input: &Input) -> Vec<Input> {
        let mut all = Vec::new();
        for (place, argument) in
            input.arguments().iter().enumerate().filter(|it| it.1.method() != Method::Singleton)
        {
            let Ok(known) = self.evaluate(argument).await else { continue };
            let ends: Vec<Point> = extremes(&known.members, |point| *point, self.about);
            let spans = ends.iter().tuple_combinations().map(|(x, y)| Term::span(*x, *y));
            all.extend(ends.iter().copied().map(Term::Singleton).chain(spans).map(|term| {
                let mut arguments = input.arguments().to_vec();
                arguments[place] = term;
                input.with_arguments(arguments)
            }));
        }
        all
    }

    /// Takes the first smaller input that fails alike, again and again, for as long as the subject answers.
    pub async fn shrink(&self, mut best: Hit) -> Hit {
        let (values, is_endless) = (self.about.values, best.fault.check.0.is_about_ending());
        'smaller: while !self.session.is_spent.get() {
            let weight = best.input.weight(values);
            let all = [
                best.input.parts(self.about),
                self.rebuilt(&best.input).await,
                best.input.with_smaller_values(values),
            ];
            let all = all
                .into_iter()
                .flatten()
                .map(|input| (input.weight(values), input))
                .filter(|it| it.0 < weight);
            for (_, input) in all.sorted_by_key(|it| it.0).dedup() {
                let outcome = self.judge(&input).await;
                match (fault_of(&outcome), &outcome) {
                    (Some(fault), _)
                        if fault.check == best.fault.check
                            && (fault.is_fatal, fault.is_doubt)
                                == (best.fault.is_fatal, best.fault.is_doubt) =>
                    {
                        best = Hit { input, fault: fault.clone() };
                    }
                    (_, Err(Stop::Long)) if is_endless => best.input = input,
                    _ if self.session.is_spent.get() => break,
                    _ => continue,
                }
                continue 'smaller;
            }
            break;
        }
        best
    }
}
