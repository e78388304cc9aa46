//! The collecting semantics of a program: the states of its runs, as far as they are followed.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::description::{Description, Meaning};
use super::program::{Action, Guard, Operand, Program, Statement, lines, numbered};
use super::subject::Point;

/// The most turns of a loop, the most states at one place, and the most steps of all runs.
const TURNS: usize = 40;
const STATES: usize = 64;
const STEPS: usize = 5000;

/// A state after a line, and the step before it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub line: usize,
    pub state: Point,
    before: Option<usize>,
}

pub(super) struct Runs<'a> {
    about: &'a Description,
    pub steps: Vec<Step>,
    /// For the line of each loop, and then for the end, the steps that reach it.
    pub reached: Vec<(usize, Vec<usize>)>,
    /// Whether there are no other runs.
    pub is_whole: bool,
}

impl<'a> Runs<'a> {
    pub fn of(program: &Program, about: &'a Description) -> Runs<'a> {
        let steps =
            program.starts.iter().map(|state| Step { line: 0, state: *state, before: None }).collect();
        let mut runs = Runs { about, steps, reached: Vec::new(), is_whole: true };
        let last = runs.block(&program.body, 1, (0..program.starts.len()).collect());
        runs.reached.push((1 + lines(&program.body), last));
        runs
    }

    /// The run that ends in a step, from its start.
    pub fn up_to(&self, last: usize) -> Vec<Step> {
        let places = std::iter::successors(Some(last), |place| self.steps[*place].before).collect_vec();
        places.into_iter().rev().map(|place| self.steps[place]).collect()
    }

    fn block(&mut self, block: &[Statement], first: usize, mut now: Vec<usize>) -> Vec<usize> {
        for (line, statement) in numbered(block, first) {
            now = match statement {
                Statement::Do(action) => self.act(action, line, &now),
                Statement::If(guard, [then, other]) => {
                    let [yes, no] = [true, false].map(|truth| self.passing(guard, truth, &now));
                    [self.block(then, line + 1, yes), self.block(other, line + 2 + lines(then), no)].concat()
                }
                Statement::While(guard, body) => self.repeat(guard, body, line, now),
            };
            now = now.into_iter().unique_by(|step| self.steps[*step].state).collect();
            self.is_whole &= now.len() <= STATES;
            now.truncate(STATES);
        }
        now
    }

    fn repeat(&mut self, guard: &Guard, body: &[Statement], line: usize, mut new: Vec<usize>) -> Vec<usize> {
        let (mut head, mut seen) = (Vec::new(), FxHashSet::default());
        for turn in 0.. {
            new.retain(|step| seen.insert(self.steps[*step].state));
            head.extend(&new);
            if new.is_empty() || turn == TURNS || self.steps.len() > STEPS {
                break;
            }
            new = self.block(body, line + 1, self.passing(guard, true, &new));
        }
        self.is_whole &= new.is_empty();
        let leaving = self.passing(guard, false, &head);
        match self.reached.iter_mut().find(|place| place.0 == line) {
            Some((_, earlier)) => earlier.extend(head),
            None => self.reached.push((line, head)),
        }
        leaving
    }

    fn passing(&self, guard: &Guard, truth: bool, now: &[usize]) -> Vec<usize> {
        let holds = |test: &Action, state: &Point| match (test, self.about) {
            (Action::Test(method, [x, y]), about) => {
                about.stock(*method)?.holds(value(*x, state), value(*y, state))
            }
            (Action::Linear(method, linear), about) => match about.meaning(*method)? {
                Meaning::Assume(test) => test.holds(linear.at(state, about.values)?, 0),
                _ => None,
            },
            _ => None,
        };
        let passes = |step: &usize| {
            guard.as_ref().is_none_or(|test| holds(test, &self.steps[*step].state) == Some(truth))
        };
        now.iter().copied().filter(passes).collect()
    }

    fn act(&mut self, action: &Action, line: usize, now: &[usize]) -> Vec<usize> {
        let (about, start) = (self.about, self.steps.len());
        for before in now {
            let state = self.steps[*before].state;
            let after = match action {
                Action::Set(target, operand) => vec![state.with(*target, value(*operand, &state))],
                Action::Apply(target, method, operands) => {
                    let x = operands.iter().map(|operand| value(*operand, &state)).collect_vec();
                    about
                        .stock(*method)
                        .and_then(|stock| stock.on(&x, 0))
                        .map(|y| state.with(*target, y))
                        .into_iter()
                        .collect()
                }
                Action::Linear(method, linear) => {
                    about.meaning(*method).map_or(Vec::new(), |it| it.successors(linear, &state, about))
                }
                Action::Test(..) => Vec::new(),
            };
            // A result may be too large to hold, and a forgotten variable has more values than are tried.
            self.is_whole &= after.len() == 1;
            self.steps.extend(after.into_iter().map(|state| Step { line, state, before: Some(*before) }));
        }
        (start..self.steps.len()).collect()
    }
}

fn value(operand: Operand, state: &Point) -> i128 {
    match operand {
        Operand::Variable(variable) => state.at[variable],
        Operand::Constant(n) => n,
    }
}
