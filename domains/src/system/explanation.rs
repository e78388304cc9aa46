//! What a system says beyond its verdict.

use std::collections::BTreeMap;
use std::fmt::Display;

use alphagamma_semantics::{Id, Name, Program};

use crate::herbrand::{Clash, Exhausted};
use crate::types::Type;

/// The details of a verdict, for a person to read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// For a rejection: what the rule expected of the subexpression at fault, and what it found.
    pub mismatch: Option<(String, String)>,
    /// Any further cause.
    pub note: Option<String>,
    /// The iterates of each fixpoint, one a line, with the places where it was widened.
    pub trace: Vec<String>,
    /// For a small program, what the rule of each subexpression concluded, if the system keeps that.
    #[doc(hidden)]
    pub derivation: BTreeMap<Id, Conclusion>,
    /// The innermost subexpression whose rule gave no conclusion, if the system keeps that.
    #[doc(hidden)]
    pub failed: Option<Id>,
}

/// `H ⊢ e : τ`, with as much of H as `e` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sequent {
    /// The variables and their types.
    pub context: Vec<(Name, String)>,
    /// τ
    pub ty: String,
}

/// What a rule concluded of a subexpression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conclusion {
    /// The first time, as it was then. A fixpoint comes to a subexpression many times.
    pub first: Sequent,
    /// The last time, and where the system can say so, with all that was found afterwards.
    pub last: Sequent,
}

/// The most nodes of a program whose derivation is kept.
const DERIVED: usize = 200;

/// The free variables of `e`, if its conclusion is to be kept.
pub(crate) fn read_by(program: &Program, e: Id) -> Option<Vec<Name>> {
    (program.size() <= DERIVED).then(|| program.subprogram(e).free_variables())
}

impl Sequent {
    /// From the types of the names, which that of the subexpression follows.
    pub(crate) fn new(names: &[Name], types: Option<Vec<String>>) -> Sequent {
        let mut types = types.unwrap_or_else(|| vec![TOO_LARGE.into()]);
        Sequent { ty: types.pop().unwrap_or_default(), context: names.iter().copied().zip(types).collect() }
    }
}

impl Explanation {
    /// What a run of inference writes down.
    pub(crate) fn of<T>(solve: impl FnOnce(Option<&mut Explanation>) -> T) -> Explanation {
        let mut explanation = Explanation::default();
        solve(Some(&mut explanation));
        explanation
    }

    pub(crate) fn conclude(&mut self, e: Id, sequent: Sequent) {
        let new = || Conclusion { first: sequent.clone(), last: sequent.clone() };
        self.derivation.entry(e).or_insert_with(new).last = sequent.clone();
    }

    /// Notes that the rule of `e` gave no conclusion.
    pub(crate) fn fail(explanation: &mut Option<&mut Explanation>, e: Id) {
        explanation.iter_mut().for_each(|explanation| _ = explanation.failed.get_or_insert(e));
    }

    /// Says why the expected type and the one found were not unified.
    pub(crate) fn clash(&mut self, types: Result<Vec<Type>, Exhausted>, clash: Clash) {
        self.mismatch = types.ok().map(|types| (types[0].to_string(), types[1].to_string()));
        self.note = (clash == Clash::Occurs).then(|| clash.to_string());
    }
}

/// The most symbols of an iterate that a trace shows.
pub(crate) const READABLE: usize = 1000;
pub(crate) const TOO_LARGE: &str = "(too large to show)";

/// Adds a line on `rec f` to the trace, if one is kept and has room. `show` fails on a large iterate.
#[inline]
pub(crate) fn trace<T: Display>(
    explanation: &mut Option<&mut Explanation>,
    (f, step): (Name, impl Display),
    stable: bool,
    show: impl FnOnce() -> Option<T>,
) {
    if let Some(explanation) = explanation.as_mut().filter(|explanation| explanation.trace.len() < 10_000) {
        let shown = show().map_or(TOO_LARGE.to_string(), |iterate| iterate.to_string());
        explanation
            .trace
            .push(format!("rec {f}, {step}: {shown}{}", if stable { "  (fixpoint)" } else { "" }));
    }
}
