//! A run with every value that it computes on its way.

use super::environment::Environment;
use super::machine::Run;
use super::value::Datum;
use super::{Machine, Outcome, Value};
use crate::{Id, Program, deeper};

/// A subexpression that has been evaluated. Those that it needed come just before it, one deeper.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Evaluated {
    /// The subexpression.
    pub at: Id,
    /// How many evaluations were waiting for it.
    pub depth: u32,
    /// Its value, or `None` for *wrong*.
    pub value: Option<Value>,
}

impl Machine {
    /// As [`eval`](Machine::eval), with each evaluation that came to its end.
    #[doc(hidden)]
    pub fn trace(&mut self, program: &Program, fuel: u64) -> (Outcome<Value>, Vec<Evaluated>) {
        self.trace = Some(Vec::new());
        (self.eval(program, fuel), self.trace.take().unwrap_or_default())
    }

    #[cold]
    pub(super) fn traced(&mut self, at: Id, r: Environment) -> Run {
        self.depth += 1;
        let result = deeper(|| self.rules(at, r));
        self.depth -= 1;
        if let (Some(trace), Ok(datum)) = (&mut self.trace, result) {
            let value = (!matches!(datum, Datum::Wrong)).then_some(Value(datum));
            trace.push(Evaluated { at, depth: self.depth, value });
        }
        result
    }
}
