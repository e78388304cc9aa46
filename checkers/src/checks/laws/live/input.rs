//! The inputs of a live domain. Each says how to build its elements, so any copy of the subject can
//! be asked about it, and it can be shrunk.

use std::borrow::Cow;

use itertools::Itertools;

use super::description::{Description, Method};
use super::program::Program;
use super::subject::{Linear, Point};
use crate::checks::laws::Law;

/// A law, and the method or operation that it is asked of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Check(pub Law, pub Option<Method>);

/// How to build an element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Singleton(Point),
    Call(Call),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub method: Method,
    pub arguments: Vec<Term>,
    pub linear: Option<Linear>,
    /// Which of the two results of a test is meant.
    pub side: usize,
}

impl Call {
    /// Its arguments. Where one must be above the other, it is joined with it.
    pub fn ordered(&self, about: &Description) -> Cow<'_, [Term]> {
        let greater = match self.method {
            Method::Narrow => 0,
            Method::Widen if about.is_ordered => 1,
            _ => return Cow::Borrowed(&self.arguments),
        };
        let mut arguments = self.arguments.clone();
        arguments[greater] = Term::call(Method::Join, self.arguments.clone());
        Cow::Owned(arguments)
    }
}

impl Term {
    pub fn call(method: Method, arguments: Vec<Term>) -> Term {
        Term::Call(Call { method, arguments, linear: None, side: 0 })
    }

    /// The join of the singletons of two points.
    pub fn span(first: Point, second: Point) -> Term {
        Term::call(Method::Join, vec![Term::Singleton(first), Term::Singleton(second)])
    }

    pub fn arguments(&self) -> &[Term] {
        if let Term::Call(call) = self { &call.arguments } else { &[] }
    }

    pub fn method(&self) -> Method {
        if let Term::Call(call) = self { call.method } else { Method::Singleton }
    }

    /// ⊤ counts as larger than the join of two values, which says more to a reader.
    pub fn size(&self) -> usize {
        let own = if self.method() == Method::Top { 4 } else { 1 };
        own + self.arguments().iter().map(Term::size).sum::<usize>()
    }

    /// As in `add(join(1, 5), 2)`, where a value stands for its singleton.
    pub fn text(&self, about: &Description) -> String {
        let call = match self {
            Term::Singleton(point) => return point.write(about),
            Term::Call(call) => call,
        };
        let arguments = call.ordered(about);
        let arguments = arguments.iter().map(|argument| argument.text(about));
        let mut arguments = arguments.chain(call.linear.map(|linear| linear.text(call.method, about)));
        let side = if about.is_test(call.method) { ["[0]", "[1]"][call.side] } else { "" };
        format!("{}({}){side}", about.name(call.method), arguments.join(", "))
    }
}

/// A walk without end: from `start`, the `steps` again and again.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Chain {
    pub start: Point,
    pub steps: Vec<Point>,
    /// How many of its points are joined before widening begins.
    pub delay: usize,
    /// Whether it goes the opposite way too.
    pub is_mirrored: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Input {
    /// A law of the outermost call of the term, such as `sound`.
    Term(Law, Term),
    /// A law of three elements.
    Triple(Law, Vec<Term>),
    Chain(Chain),
    Program(Program),
}

impl Default for Input {
    fn default() -> Input {
        Input::Term(Law::Sound, Term::Singleton(Point::default()))
    }
}

impl Input {
    /// `check` of these terms, which are its method's arguments or else three.
    pub fn of(Check(law, method): Check, arguments: Vec<Term>, linear: Option<Linear>) -> Input {
        match method {
            Some(method) => Input::Term(law, Term::Call(Call { method, arguments, linear, side: 0 })),
            None => Input::Triple(law, arguments),
        }
    }

    /// What it is there to check.
    pub fn aim(&self) -> Check {
        match self {
            Input::Term(law, term) => Check(*law, Some(term.method())),
            Input::Triple(law, _) => Check(*law, None),
            Input::Chain(_) => Check(Law::WidenEnds, None),
            Input::Program(_) => Check(Law::ProgramSound, None),
        }
    }

    /// The terms whose elements it needs.
    pub fn arguments(&self) -> &[Term] {
        match self {
            Input::Term(_, term) => term.arguments(),
            Input::Triple(_, terms) => terms,
            Input::Chain(_) | Input::Program(_) => &[],
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Input::Chain(chain) => 1 + chain.steps.len() + chain.delay + usize::from(chain.is_mirrored),
            Input::Program(program) => program.size(),
            _ => 1 + self.arguments().iter().map(Term::size).sum::<usize>(),
        }
    }
}
