//! Random inputs: the terms and the chains that are built of values.

mod programs;
mod values;

use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;

use super::description::{Description, Method};
use super::input::{Call, Chain, Check, Input, Term};
use super::subject::{Linear, Point};
use crate::checks::laws::stock::Values;

/// Inputs come in rounds of this length. One stretch of a round has the programs and the chains,
/// which take many exchanges and so are best asked together, and one has the laws that need not hold.
const ROUND: usize = 1024;
const PROGRAMS: std::ops::Range<usize> = 256..288;
const CHAINS: std::ops::Range<usize> = 288..312;
const OPTIONAL: std::ops::Range<usize> = 640..768;
/// How many terms are kept to be used again, since the members of those are known already.
const POOL: usize = 48;
/// The largest term that is an argument.
const LARGEST: usize = 12;

/// What a search is to try.
#[derive(Clone, Default)]
pub(super) struct Aims {
    /// The laws of terms that must hold, and the others.
    pub required: Vec<Check>,
    pub optional: Vec<Check>,
    pub has_chains: bool,
    pub has_programs: bool,
    /// The operations that may be unsound, and so are in no program.
    pub excused: Vec<Method>,
}

pub(super) struct Draw {
    about: Arc<Description>,
    aims: Arc<Aims>,
    rng: Rng,
    pool: Vec<Term>,
    place: usize,
    /// Where the rotation through the required laws, and through the others, has got to.
    turns: [usize; 2],
}

impl Draw {
    pub fn new(about: Arc<Description>, aims: Arc<Aims>, seed: u64) -> Draw {
        let mut rng = Rng::with_seed(seed);
        let turns = [rng.u16(..).into(), rng.u16(..).into()];
        Draw { about, aims, rng, pool: Vec::new(), place: 0, turns }
    }

    pub fn input(&mut self) -> Input {
        let (aims, place) = (Arc::clone(&self.aims), self.place % ROUND);
        self.place += 1;
        let lists = [&aims.required, &aims.optional];
        let has_terms = lists.iter().any(|list| !list.is_empty());
        if aims.has_chains
            && (CHAINS.contains(&place) || !has_terms && (place % 2 == 0 || !aims.has_programs))
        {
            return Input::Chain(self.chain());
        }
        if aims.has_programs && PROGRAMS.contains(&place) || !has_terms {
            return Input::Program(self.program());
        }
        let list =
            usize::from(aims.required.is_empty() || OPTIONAL.contains(&place) && !aims.optional.is_empty());
        self.turns[list] += 1;
        match lists[list][self.turns[list] % lists[list].len()] {
            Check(law, Some(method)) => Input::Term(law, self.call(method)),
            Check(law, None) => Input::Triple(law, (0..3).map(|_| self.element()).collect()),
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// The singleton of a point, or its join with others.
    fn around(&mut self, point: Point) -> Term {
        let (variables, mut last) = (self.about.variables, point);
        if let Some(bits) =
            self.about.values.bits().filter(|bits| variables == 1 && *bits > 2 && self.rng.u32(..8) == 0)
        {
            // Words lie on a circle, and a join takes the short way, so a long arc is walked in steps.
            let (start, end) =
                (point.at[0], if self.chance(50) { self.near(point.at[0]) } else { self.value() });
            let length = (end - start).rem_euclid(1 << bits);
            let stops = [length / 3, 2 * length / 3, length]
                .map(|way| Point::from(self.about.values.wrap(start + way)));
            return stops.into_iter().fold(Term::Singleton(point), |arc, stop| {
                Term::call(Method::Join, vec![arc, Term::Singleton(stop)])
            });
        }
        (0..self.pick(&[0, 0, 1, 1, 1, 1, 1, 2])).fold(Term::Singleton(point), |term, _| {
            last = if self.chance(55) { self.beside(last, variables) } else { self.point(variables) };
            let mut pair = vec![term, Term::Singleton(last)];
            self.rng.shuffle(&mut pair);
            Term::call(Method::Join, pair)
        })
    }

    fn element(&mut self) -> Term {
        if self.pool.len() > 8 && self.chance(75) {
            let place = self.rng.usize(..self.pool.len());
            return self.pool[place].clone();
        }
        let about = Arc::clone(&self.about);
        let builders = about
            .builders()
            .filter(|it| !about.is_cast(*it) && !self.aims.excused.contains(it))
            .collect_vec();
        let method = (self.pool.len() > 8 && self.chance(25)).then(|| self.rng.choice(builders)).flatten();
        let built = method.map(|method| self.call(method)).filter(|term| term.size() <= LARGEST);
        let term = built.unwrap_or_else(|| {
            let point = self.point(about.variables);
            self.around(point)
        });
        if self.pool.len() == POOL {
            self.pool.swap_remove(self.rng.usize(..POOL));
        }
        self.pool.push(term.clone());
        term
    }

    /// One of the points that a term starts from.
    fn leaf(&mut self, term: &Term) -> Point {
        match (term, self.rng.choice(term.arguments())) {
            (Term::Singleton(point), _) => *point,
            (_, Some(argument)) => self.leaf(argument),
            _ => Point::default(),
        }
    }

    fn amount(&mut self) -> i128 {
        let bits = i128::from(self.bits());
        let any = self.rng.i128(0..bits);
        self.about
            .values
            .wrap(self.pick(&[0, 1, bits / 2 - 1, bits / 2, bits - 1, bits - 1, any, any, any]).max(0))
    }

    fn call(&mut self, method: Method) -> Term {
        let about = Arc::clone(&self.about);
        if method == Method::Singleton {
            return Term::Singleton(self.point(about.variables));
        }
        let mut arguments = (0..about.arity(method)).map(|_| self.element()).collect_vec();
        if about.stock(method).is_some_and(|stock| stock.is_shift)
            && (about.values == Values::Integers || self.chance(85))
        {
            let [x, y] = [self.amount(), self.amount()].map(Point::from);
            arguments[1] = if self.chance(40) { Term::Singleton(x) } else { Term::span(x, y) };
        } else if arguments.len() == 2 && self.chance(if about.is_test(method) { 50 } else { 15 }) {
            // The two touch, overlap or just miss each other.
            let leaf = self.leaf(&arguments[0]);
            let leaf = if self.chance(50) { leaf } else { self.beside(leaf, about.variables) };
            arguments[1] = self.around(leaf);
            self.rng.shuffle(&mut arguments);
        }
        let linear = (about.variables > 1 && about.meaning(method).is_some()).then(|| self.linear());
        Term::Call(Call {
            method,
            arguments,
            linear,
            side: usize::from(about.is_test(method) && self.chance(50)),
        })
    }

    fn linear(&mut self) -> Linear {
        let (variables, mut coefficients) = (self.about.variables, [0; 3]);
        for _ in 0..self.pick(&[0, 1, 1, 1, 2, 2, 2, 3]) {
            coefficients[self.rng.usize(..variables)] = self.pick(&[1, 1, 1, 1, -1, -1, -1, 2, -2, 3]);
        }
        let constant = if self.chance(85) { self.small() } else { self.value() };
        let (factor, values) = (self.pick(&[1, 1, 1, 1, 1, 2, 3]), self.about.values);
        let (coefficients, constant) =
            (coefficients.map(|c| c * factor), values.wrap(constant * i128::from(factor)));
        Linear { variable: self.rng.usize(..variables), coefficients, constant }
    }

    fn chain(&mut self) -> Chain {
        let (variables, values) = (self.about.variables, self.about.values);
        let step = |draw: &mut Draw| {
            let sizes: &[i128] =
                if variables == 1 { &[1, 1, 1, -1, -1, 2, -3, 1000] } else { &[0, 0, 0, 1, 1, 1, -1, 2] };
            let size = |n: i128| if values == Values::Floats { values.of(n) } else { n };
            (0..variables).fold(Point::default(), |point, v| point.with(v, size(draw.pick(sizes))))
        };
        let steps = (0..self.rng.usize(1..=variables)).map(|_| step(self)).collect();
        let start = if self.chance(50) { Point::default() } else { self.point(variables) };
        Chain { start, steps, delay: self.rng.usize(..3 * variables), is_mirrored: self.chance(20) }
    }
}
