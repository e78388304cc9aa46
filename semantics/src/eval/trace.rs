//! A run with every value that it computes on its way.

use super::environment::Environment;
use super::machine::Run;
use super::value::Datum;
use super::{Machine, Outcome, Value};
use crate::{Id, Program, deeper};

/// A subexpression that has been evaluated. Those that it needed come just before it, one deeper.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluated {
    /// The subexpression.
    pub at: Id,
    /// How many evaluations were waiting for it.
    pub depth: u32,
    /// Whether it gave *wrong*.
    pub is_wrong: bool,
    /// If that was asked for, its value as it was then. The store may change it later.
    pub value: Option<String>,
}

/// The evaluations so far, and the places among them whose values are wanted.
pub(super) type Trace = Box<(Vec<Evaluated>, Vec<usize>)>;

impl Machine {
    /// As [`eval`](Machine::eval), with each evaluation that came to its end, and the values of those
    /// at the places `shown`.
    #[doc(hidden)]
    pub fn trace(
        &mut self,
        program: &Program,
        fuel: u64,
        shown: Vec<usize>,
    ) -> (Outcome<Value>, Vec<Evaluated>) {
        self.trace = Some(Box::new((Vec::new(), shown)));
        (self.eval(program, fuel), self.trace.take().unwrap_or_default().0)
    }

    #[cold]
    pub(super) fn traced(&mut self, at: Id, r: Environment) -> Run {
        self.depth += 1;
        let datum = deeper(|| self.rules(at, r))?;
        self.depth -= 1;
        let is_wrong = matches!(datum, Datum::Wrong);
        let is_shown = self.trace.as_deref().is_some_and(|(earlier, shown)| shown.contains(&earlier.len()));
        let evaluated = Evaluated {
            at,
            depth: self.depth,
            is_wrong,
            value: (is_shown && !is_wrong).then(|| self.show(Value(datum))),
        };
        self.trace.iter_mut().for_each(|trace| trace.0.push(evaluated.clone()));
        Ok(datum)
    }
}
