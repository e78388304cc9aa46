//! Random inputs: values at the boundaries of their type and elsewhere, and what is built of them.

use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;

use super::description::{Description, Meaning, Method};
use super::input::{Call, Chain, Check, Input, Term};
use super::probes::{landmarks, next};
use super::program::{Action, Guard, Operand, Program, Statement, variables};
use super::subject::{Linear, Point};
use crate::checks::laws::stock::{Values, float, of_float};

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
/// How deep the statements of a program nest.
const DEPTH: usize = 2;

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

    fn signed(&mut self, n: i128) -> i128 {
        if self.chance(35) { -n } else { n }
    }

    /// The width at which values are drawn.
    fn bits(&mut self) -> u32 {
        self.about.values.bits().unwrap_or_else(|| if self.rng.u32(..8) == 0 { 72 } else { 63 })
    }

    fn small(&mut self) -> i128 {
        let limit = self.pick(&[1, 3, 3, 9, 70]);
        let n = self.rng.i128(0..=limit);
        let n = self.signed(n);
        self.about.values.of(n)
    }

    fn value(&mut self) -> i128 {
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
    fn near(&mut self, n: i128) -> i128 {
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
    fn point(&mut self, variables: usize) -> Point {
        let is_small = variables > 1 && self.chance(70);
        (0..variables).fold(Point::default(), |point, v| {
            point.with(v, if is_small { self.small() } else { self.value() })
        })
    }

    fn beside(&mut self, point: Point, variables: usize) -> Point {
        let moved = self.rng.usize(..variables);
        (0..variables).fold(point, |it, v| {
            if v == moved || self.chance(50) { it.with(v, self.near(it.at[v])) } else { it }
        })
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

    fn program(&mut self) -> Program {
        let variables = variables(&self.about);
        let mut starts = vec![self.point(variables)];
        for _ in 0..self.rng.usize(..3) {
            starts.push(self.beside(starts[0], variables));
        }
        Program { starts, body: self.block(DEPTH) }
    }

    fn block(&mut self, depth: usize) -> Vec<Statement> {
        (0..self.rng.usize(1..=1 + depth.max(1))).filter_map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: usize) -> Option<Statement> {
        // On ℤ nothing but a widening keeps a loop's numbers small.
        let can_loop = self.about.has(Method::Widen) || self.about.values != Values::Integers;
        Some(match self.rng.u32(..100) {
            0..20 if depth > 0 => {
                let guard = self.guard();
                Statement::If(
                    guard,
                    [self.block(depth - 1), if self.chance(50) { self.block(0) } else { Vec::new() }],
                )
            }
            20..50 if depth > 0 && can_loop && (depth == DEPTH || self.chance(25)) => {
                let (guard, mut body) = (self.guard(), self.block(depth - 1));
                body.extend(self.chance(70).then(|| self.count(&guard)).flatten().map(Statement::Do));
                Statement::While(guard, body)
            }
            _ => Statement::Do(self.action()?),
        })
    }

    /// One of the operations that programs may use, of those whose meaning `fits`.
    fn operation(&mut self, fits: impl Fn(&str, Meaning) -> bool) -> Option<Method> {
        let all = self
            .about
            .operations
            .iter()
            .positions(|(name, meaning)| fits(name, *meaning))
            .map(Method::Operation);
        self.rng.choice(
            all.filter(|it| !self.aims.excused.contains(it) && !self.about.is_cast(*it)).collect_vec(),
        )
    }

    fn operand(&mut self) -> Operand {
        match self.rng.u32(..10) {
            0..5 => Operand::Variable(self.rng.usize(..3)),
            5..8 => Operand::Constant(self.small()),
            _ => Operand::Constant(self.value()),
        }
    }

    fn guard(&mut self) -> Guard {
        let is_test = |_: &str, meaning| match meaning {
            Meaning::Stock(stock) | Meaning::Assume(stock) => stock.is_test,
            _ => false,
        };
        let method = self.operation(is_test).filter(|_| self.chance(85))?;
        if self.about.variables > 1 {
            return Some(Action::Linear(method, self.linear()));
        }
        let mut operands = [Operand::Variable(self.rng.usize(..3)), self.operand()];
        self.rng.shuffle(&mut operands);
        Some(Action::Test(method, operands))
    }

    /// A step of a counter that the guard looks at.
    fn count(&mut self, guard: &Guard) -> Option<Action> {
        let by = self.pick(&[1, 1, 1, 2, 3]);
        let (variable, is_down) = match guard {
            Some(Action::Test(_, [Operand::Variable(variable), _])) => (*variable, false),
            Some(Action::Test(_, [_, Operand::Variable(variable)])) => (*variable, true),
            Some(Action::Linear(_, it)) => {
                it.coefficients.iter().find_position(|c| **c != 0).map(|(v, c)| (v, *c < 0))?
            }
            _ => (self.rng.usize(..variables(&self.about)), self.chance(30)),
        };
        let constant = self.about.values.of(if is_down { -by } else { by });
        let method = self.operation(|name, meaning| {
            matches!((name, meaning), ("add", Meaning::Stock(_)) | (_, Meaning::Assign))
        })?;
        Some(match self.about.variables {
            1 => Action::Apply(
                variable,
                method,
                vec![Operand::Variable(variable), Operand::Constant(constant)],
            ),
            _ => Action::Linear(
                method,
                Linear { variable, coefficients: [0, 1, 2].map(|v| (v == variable).into()), constant },
            ),
        })
    }

    fn action(&mut self) -> Option<Action> {
        if self.about.variables > 1 {
            let forgets = self.chance(10);
            let method = self.operation(|_, it| {
                matches!(it, Meaning::Assign) || forgets && matches!(it, Meaning::Forget)
            })?;
            return Some(Action::Linear(method, self.linear()));
        }
        let target = self.rng.usize(..3);
        let method = self.operation(|_, meaning| matches!(meaning, Meaning::Stock(stock) if !stock.is_test));
        let Some((method, stock)) =
            method.and_then(|it| Some((it, self.about.stock(it)?))).filter(|_| self.chance(85))
        else {
            return Some(Action::Set(target, self.operand()));
        };
        let is_steep = self.about.values == Values::Integers && self.about.name(method) == "mul";
        let second = match () {
            () if stock.is_shift => Operand::Constant(self.amount() % 8),
            () if is_steep => Operand::Constant(self.small()),
            () => self.operand(),
        };
        Some(Action::Apply(
            target,
            method,
            [Operand::Variable(self.rng.usize(..3)), second][..stock.arity].to_vec(),
        ))
    }
}
