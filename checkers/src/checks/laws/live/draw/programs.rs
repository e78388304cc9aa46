//! Random programs over the operations that a domain has.

use itertools::Itertools;

use super::Draw;
use crate::checks::laws::live::description::{Meaning, Method};
use crate::checks::laws::live::program::{Action, Guard, Operand, Program, Statement, variables};
use crate::checks::laws::live::subject::Linear;
use crate::checks::laws::stock::Values;

/// How deep the statements of a program nest.
const DEPTH: usize = 2;

impl Draw {
    pub(super) fn program(&mut self) -> Program {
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
