//! `sound`, `best` and `forward-complete` at one abstract input whose image is known.
//!
//! Where γ of an input reaches past the listed values, the image is only a part of the real one.
//! It can still refute `sound` and confirm `best`. For the opposite verdicts the solver is asked,
//! and each of its models is run before it is believed.

use itertools::Itertools;

use super::images::has_bit;
use super::memo::Memo;
use super::operation::borrowed;
use super::pointwise::Between;
use super::tally::{Rank, Tally};
use super::{Counterexample, DomainSlice, Engine, Law, Settings};
use crate::engine::catch;
use alphagamma_domains::lattice::{Domain, Lattice};

/// The most values that the solver adds to an image, to find its α. Each sets a bit of a word at least.
const ROUNDS: usize = 130;

/// One tuple of elements.
pub(super) struct Input<'a, A> {
    pub a: &'a [&'a A],
    pub rank: Rank,
    /// Whether all of its γ is among the listed values.
    pub is_exact: bool,
    /// Whether the operation gives a value there that the slice has no name for.
    pub leaves: bool,
    /// Its image, in which bit `i` is the `i`th listed value.
    pub bits: &'a [u64],
}

impl<A> Input<'_, A> {
    /// What it takes to show that a value is not in the image.
    fn engine(&self) -> Engine {
        if self.is_exact { Engine::Exhaustive } else { Engine::Z3 }
    }
}

/// What the solver is to find a concrete result for.
pub(super) enum Goal<'a, R: Domain> {
    Outside(&'a R::Element),
    Equal(&'a R::Value),
}

/// Arguments within γ of the elements that reach the goal, `None` if there are none, or why it is not known.
pub(super) type Solve<'a, D, R> = Box<
    dyn Fn(&[&<D as Lattice>::Element], &Goal<R>) -> Result<Option<Vec<<D as Domain>::Value>>, String> + 'a,
>;

/// Arguments, and what the operation gives on them.
type Run<D, R> = (Vec<<D as Domain>::Value>, <R as Domain>::Value);

pub(super) struct Judge<'a, D: Domain, R: Domain> {
    pub from: &'a DomainSlice<D>,
    pub to: &'a DomainSlice<R>,
    pub operation: &'a Between<'a, D, R>,
    solve: Option<Solve<'a, D, R>>,
    /// Whether α of a growing set may grow for ever, as a widening suggests.
    has_infinite_chains: bool,
    wants_best: bool,
    wants_forward: bool,
    pub sound: Tally,
    best: Tally,
    forward: Tally,
    memo: Memo<R::Element>,
}

impl<'a, D: Domain + 'static, R: Domain + 'static> Judge<'a, D, R> {
    pub fn new(
        settings: &Settings,
        from: &'a DomainSlice<D>,
        to: &'a DomainSlice<R>,
        operation: &'a Between<D, R>,
    ) -> Self {
        #[cfg(feature = "z3")]
        let solve = super::smt::solver(settings, from, to, operation);
        #[cfg(not(feature = "z3"))]
        let solve = None;
        Judge {
            from,
            to,
            operation,
            solve,
            has_infinite_chains: to.elements.offers(|a, _| to.elements.widen(a, a)),
            wants_best: settings.wants(Law::Best),
            wants_forward: settings.wants(Law::ForwardComplete),
            sound: Tally::default(),
            best: Tally { imprecise: Some(0), ..Tally::default() },
            forward: Tally::default(),
            memo: Memo::default(),
        }
    }

    pub fn tallies(&mut self) -> [&mut Tally; 3] {
        [&mut self.sound, &mut self.best, &mut self.forward]
    }

    /// The three tallies, with what sampling found about soundness. The other two laws imply it.
    pub fn finish(mut self, sampled: Tally) -> [Tally; 3] {
        self.sound.sampled = sampled.sampled;
        self.sound.is_partial |= sampled.is_partial;
        if sampled.engine == Engine::Bytes {
            self.sound.engine = Engine::Bytes;
        }
        self.sound.failure = self.sound.failure.or(sampled.failure);
        self.best.engine = self.sound.engine;
        for tally in [&mut self.best, &mut self.forward] {
            tally.is_partial |= self.sound.is_partial || self.sound.partly > 0;
            tally.undecided = tally.undecided.take().or_else(|| self.sound.undecided.clone());
            if let Some((rank, engine, case)) = &self.sound.failure
                && (tally.failure.is_none() || (sampled.sampled == 0 && tally.wants(*rank)))
            {
                tally.failure = Some((*rank, *engine, case.clone()));
            }
        }
        [self.sound, self.best, self.forward]
    }

    pub fn show(&self, a: &[&D::Element]) -> Vec<String> {
        self.from.elements.pool.show_all(a)
    }

    /// `f♯(a) = result`, followed by `rest`.
    fn case(&self, a: &[&D::Element], result: &R::Element, rest: &str) -> Counterexample {
        let (inputs, result) = (self.show(a), self.to.elements.show(result));
        let text = format!("{} = {result}, {rest}", self.operation.abstract_call(&inputs));
        Counterexample::new(text).on(inputs).got(result)
    }

    pub fn unsound(
        &self,
        a: &[&D::Element],
        result: &R::Element,
        x: &[&D::Value],
        y: &R::Value,
    ) -> Counterexample {
        let witness = self.from.values.show_all(x);
        let rest =
            format!("which leaves out {} = {}", self.operation.call(&witness), (self.to.values.show)(y));
        Counterexample { witness, ..self.case(a, result, &rest) }
    }

    /// Judges one input. `decode` writes its image.
    #[inline]
    pub fn visit(
        &mut self,
        input: &Input<D::Element>,
        image: &mut Vec<R::Value>,
        decode: impl Fn(&mut Vec<R::Value>),
    ) {
        let outcome = catch(|| {
            let result = (self.operation.transformer)(input.a);
            let is_plain =
                input.is_exact && !input.leaves && !(self.wants_forward && self.forward.wants(input.rank));
            let known =
                result.as_ref().filter(|_| is_plain).and_then(|result| self.memo.get(input.bits, result));
            if let Some(is_best) = known.filter(|is_best| *is_best || !self.best.wants(input.rank)) {
                self.sound.cases += 1;
                self.best.cases += u64::from(self.wants_best);
                return *self.best.imprecise.get_or_insert(0) += u64::from(!is_best);
            }
            decode(image);
            let Some(result) = result.filter(|_| !(input.leaves && image.is_empty())) else {
                return self.tallies().into_iter().for_each(|tally| tally.skipped += 1);
            };
            if !self.is_sound(input, &result, image) {
                self.best.cases += 1;
            } else if input.leaves {
                self.best.skipped += 1;
                self.forward.skipped += 1;
            } else {
                let imprecise = self.best.imprecise;
                if self.wants_forward && self.forward.wants(input.rank) {
                    self.check_forward(input, &result, image.len());
                }
                if self.wants_best {
                    self.check_best(input, &result, image);
                }
                if is_plain && !image.is_empty() {
                    self.memo.put(input.bits, result, self.best.imprecise == imprecise);
                }
            }
        });
        if let Err(panic) = outcome {
            self.sound.failing += 1;
            let case = Counterexample::lines(panic).on(self.show(input.a));
            self.sound.fail(input.rank, Engine::Exhaustive, || case);
        }
    }

    /// Asks the solver, and runs its model.
    fn ask(&self, a: &[&D::Element], goal: &Goal<R>) -> Result<Option<Run<D, R>>, String> {
        let solve =
            self.solve.as_ref().ok_or("γ reaches past the listed values, and z3 has no formula to go on")?;
        let Some(x) = solve(a, goal)? else { return Ok(None) };
        let is_reached = |y: &R::Value| match goal {
            Goal::Outside(element) => !self.to.domain.contains(element, y),
            Goal::Equal(value) => y == *value,
        };
        let is_within = a.iter().zip(&x).all(|(a, x)| self.from.domain.contains(a, x));
        match catch(|| self.operation.run(&x)).ok().flatten().filter(|y| is_within && is_reached(y)) {
            Some(y) => Ok(Some((x, y))),
            None => Err(format!(
                "z3's model {} did not hold when run: a formula and the code disagree there",
                self.operation.call(&self.from.values.show_all(&borrowed(&x)))
            )),
        }
    }

    /// Whether nothing shows `result` to be unsound.
    #[inline]
    fn is_sound(&mut self, input: &Input<D::Element>, result: &R::Element, image: &[R::Value]) -> bool {
        self.sound.cases += 1;
        let to = &*self.to.domain;
        if !image.iter().all(|y| to.contains(result, y)) {
            self.sound.failing += 1;
            if self.sound.wants(input.rank) {
                let mut case = self.listed_witness(input.a, result);
                case.expected =
                    to.alpha(image).filter(|_| input.is_exact && !input.leaves).map(|best| to.show(&best));
                self.sound.fail(input.rank, Engine::Exhaustive, || case);
            }
            return false;
        }
        if input.is_exact || self.solve.is_none() || !self.sound.wants(input.rank) {
            self.sound.vacuous += u64::from(image.is_empty());
            self.sound.partly += u64::from(input.leaves || !input.is_exact);
            return true;
        }
        self.sound.engine = Engine::Z3;
        match self.ask(input.a, &Goal::Outside(result)) {
            Ok(None) => true,
            Ok(Some((x, y))) => {
                let case = self.unsound(input.a, result, &borrowed(&x), &y);
                self.sound.fail(input.rank, Engine::Z3, || case);
                false
            }
            Err(why) => {
                let case = self.case(input.a, result, &format!("but {why}"));
                self.sound.doubt(|| case);
                true
            }
        }
    }

    /// The first listed arguments whose result is not in `result`.
    fn listed_witness(&self, a: &[&D::Element], result: &R::Element) -> Counterexample {
        let members = |a| self.from.values.items.iter().filter(move |x| self.from.domain.contains(a, x));
        let witness = a.iter().map(|a| members(*a)).multi_cartesian_product().find_map(|x| {
            let y = (self.operation.concrete)(&x).filter(|y| self.operation.outside.as_ref() != Some(y))?;
            (!self.to.domain.contains(result, &y)).then(|| self.unsound(a, result, &x, &y))
        });
        witness.unwrap_or_else(|| self.case(a, result, "which left out a result, but not when tried again"))
    }

    /// An element strictly below `result` that covers `image`, and whether it is `α(image)`.
    ///
    /// It is sought in the slice if there is no α, or if α of a part of the image says little: no
    /// finite part of `[0, ∞]` has that as its α.
    #[inline]
    fn rival(&self, result: &R::Element, image: &[R::Value], is_exact: bool) -> Option<(R::Element, bool)> {
        let to = &*self.to.domain;
        let alpha = to.alpha(image);
        match alpha {
            Some(best) if to.leq(result, &best) => return None,
            Some(best) if is_exact || !self.has_infinite_chains => return Some((best, true)),
            _ => {}
        }
        let is_rival = |b: &&R::Element| {
            to.leq(b, result) && !to.leq(result, b) && image.iter().all(|y| to.contains(b, y))
        };
        let least = self
            .to
            .elements
            .pool
            .items
            .iter()
            .filter(is_rival)
            .reduce(|b, c| if to.leq(c, b) { c } else { b })?;
        Some((least.clone(), alpha.is_some_and(|best| to.leq(least, &best))))
    }

    #[inline]
    fn check_best(&mut self, input: &Input<D::Element>, result: &R::Element, image: &mut Vec<R::Value>) {
        self.best.cases += 1;
        for round in 1.. {
            let Some((rival, is_alpha)) = self.rival(result, image, input.is_exact) else { return };
            let answer = match round {
                _ if input.is_exact => Ok(None),
                ROUNDS.. => Err(format!("z3 was still finding new results after {ROUNDS} of them")),
                _ => self.ask(input.a, &Goal::Outside(&rival)),
            };
            let show = || self.to.elements.show(&rival);
            match answer {
                Ok(Some((_, y))) => image.push(y),
                Ok(None) => {
                    *self.best.imprecise.get_or_insert(0) += 1;
                    if self.best.wants(input.rank) {
                        let better = if is_alpha { "the best answer" } else { "a better answer" };
                        let case =
                            self.case(input.a, result, &format!("but {better} is {}", show())).wanted(show());
                        self.best.fail(input.rank, input.engine(), || case);
                    }
                    return;
                }
                Err(why) => {
                    if self.best.undecided.is_none() {
                        let case =
                            self.case(input.a, result, &format!("where {} covers the results seen", show()));
                        self.best.undecided.insert(case).add_line(why);
                    }
                    return;
                }
            }
        }
    }

    /// Whether every value of `result` is reached.
    fn check_forward(&mut self, input: &Input<D::Element>, result: &R::Element, reached: usize) {
        let (to, values) = (&self.to.domain, &self.to.values.items);
        self.forward.cases += 1;
        self.forward.is_partial |= !self.to.has_all_values && to.cardinality(result) != Some(reached as u64);
        // The outer values may be reached only from arguments that are not listed.
        let inner = if input.is_exact { values.len() } else { values.len() / 2 };
        self.forward.is_partial |= inner < values.len();
        for (_, y) in values[..inner]
            .iter()
            .enumerate()
            .filter(|(i, y)| !has_bit(input.bits, *i) && to.contains(result, y))
        {
            let shown = (self.to.values.show)(y);
            let answer = if input.is_exact { Ok(None) } else { self.ask(input.a, &Goal::Equal(y)) };
            let unreached =
                |which| self.case(input.a, result, &format!("which holds {shown}, and no {which} give that"));
            match answer {
                Ok(Some(_)) => {}
                Ok(None) => {
                    let case = unreached("arguments");
                    return self.forward.fail(input.rank, input.engine(), || case);
                }
                Err(why) => {
                    let mut case = unreached("listed arguments");
                    case.add_line(why);
                    return self.forward.doubt(|| case);
                }
            }
        }
    }
}
