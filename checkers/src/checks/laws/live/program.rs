//! Small programs over three variables, with assignments, branches and loops.

use itertools::Itertools;

use super::description::{Description, Meaning, Method};
use super::subject::{Linear, NAMES, Point};
use crate::checks::laws::stock::Values;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    Variable(usize),
    Constant(i128),
}

/// One call of a transformer.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    /// The variable gets the operand.
    Set(usize, Operand),
    /// The variable gets the result of a stock operation.
    Apply(usize, Method, Vec<Operand>),
    Test(Method, [Operand; 2]),
    /// An operation of a relational domain.
    Linear(Method, Linear),
}

/// A test, or `None` for a free choice.
pub(super) type Guard = Option<Action>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Statement {
    Do(Action),
    If(Guard, [Vec<Statement>; 2]),
    While(Guard, Vec<Statement>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Program {
    /// The states that it may start in.
    pub starts: Vec<Point>,
    pub body: Vec<Statement>,
}

impl Operand {
    fn text(self, values: Values) -> String {
        match self {
            Operand::Variable(variable) => NAMES[variable].into(),
            Operand::Constant(n) => values.write(n),
        }
    }
}

impl Action {
    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Action::Set(_, operand) => std::slice::from_mut(operand),
            Action::Apply(_, _, operands) => operands,
            Action::Test(_, operands) => operands,
            Action::Linear(..) => &mut [],
        }
    }

    /// The test that holds where this one fails, if the domain has it.
    pub fn negation(&self, about: &Description) -> Guard {
        let (Action::Test(method, _) | Action::Linear(method, _)) = self else { return None };
        let pairs = [("-eq", "-ne"), ("-slt", "-sle"), ("-ult", "-ule")];
        let name = about.name(*method);
        let (own, other) =
            pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).find(|it| name.contains(it.0))?;
        let (opposite, is_order) = (about.named(&name.replace(own, other))?, own.len() == 4);
        match *self {
            _ if matches!(about.meaning(opposite), Some(Meaning::Own(_))) => None,
            Action::Test(_, operands) if !is_order => Some(Action::Test(opposite, operands)),
            Action::Linear(_, linear) if !is_order => Some(Action::Linear(opposite, linear)),
            // With a NaN both orders fail, and a word's negation may wrap.
            Action::Test(_, [x, y]) if about.values != Values::Floats => Some(Action::Test(opposite, [y, x])),
            Action::Linear(_, it) if about.values == Values::Integers && own.starts_with("-s") => {
                let negated =
                    Linear { coefficients: it.coefficients.map(|c| -c), constant: -it.constant, ..it };
                Some(Action::Linear(opposite, negated))
            }
            _ => None,
        }
    }

    fn text(&self, about: &Description) -> String {
        let call = |method: Method, arguments: String| {
            format!("{}({arguments})", about.name(method).trim_start_matches("assume-"))
        };
        let list = |operands: &[Operand]| operands.iter().map(|it| it.text(about.values)).join(", ");
        match self {
            Action::Set(target, operand) => format!("{} := {}", NAMES[*target], operand.text(about.values)),
            Action::Apply(target, method, operands) => {
                format!("{} := {}", NAMES[*target], call(*method, list(operands)))
            }
            Action::Test(method, operands) => call(*method, list(operands)),
            Action::Linear(method, linear) => match about.meaning(*method) {
                Some(Meaning::Assign) => linear.text(*method, about),
                Some(Meaning::Assume(_)) => call(*method, linear.text(*method, about) + ", 0"),
                _ => call(*method, linear.text(*method, about)),
            },
        }
    }
}

impl Statement {
    pub fn blocks(&self) -> &[Vec<Statement>] {
        match self {
            Statement::Do(_) => &[],
            Statement::If(_, branches) => branches,
            Statement::While(_, body) => std::slice::from_ref(body),
        }
    }

    pub fn parts_mut(&mut self) -> (Option<&mut Action>, &mut [Vec<Statement>]) {
        match self {
            Statement::Do(action) => (Some(action), &mut []),
            Statement::If(guard, branches) => (guard.as_mut(), branches),
            Statement::While(guard, body) => (guard.as_mut(), std::slice::from_mut(body)),
        }
    }

    /// The lines that it takes: its own, those of its blocks, and an `else`.
    pub fn lines(&self) -> usize {
        let has_else = matches!(self, Statement::If(_, [_, other]) if !other.is_empty());
        1 + self.blocks().iter().map(|block| lines(block)).sum::<usize>() + usize::from(has_else)
    }

    fn write(&self, indent: usize, about: &Description, out: &mut Vec<String>) {
        let guard = |guard: &Guard| guard.as_ref().map_or("*".into(), |test| test.text(about));
        let head = match self {
            Statement::Do(action) => action.text(about),
            Statement::If(test, _) => format!("if {}", guard(test)),
            Statement::While(test, _) => format!("while {}", guard(test)),
        };
        out.push(" ".repeat(indent) + &head);
        for (place, block) in self.blocks().iter().enumerate() {
            out.extend((place > 0 && !block.is_empty()).then(|| " ".repeat(indent) + "else"));
            block.iter().for_each(|statement| statement.write(indent + 2, about, out));
        }
    }
}

pub(super) fn lines(block: &[Statement]) -> usize {
    block.iter().map(Statement::lines).sum()
}

/// Each statement of a block that starts at line `first`, with its line.
pub(super) fn numbered(block: &[Statement], first: usize) -> impl Iterator<Item = (usize, &Statement)> {
    block
        .iter()
        .scan(first, |line, statement| Some((std::mem::replace(line, *line + statement.lines()), statement)))
}

/// How many variables a program has.
pub(super) fn variables(about: &Description) -> usize {
    if about.variables == 1 { NAMES.len() } else { about.variables }
}

impl Program {
    pub fn size(&self) -> usize {
        self.starts.len() + lines(&self.body)
    }

    /// Its statements, which are numbered from 1.
    pub fn text(&self, about: &Description) -> Vec<String> {
        let mut out = Vec::new();
        self.body.iter().for_each(|statement| statement.write(0, about, &mut out));
        out
    }
}
