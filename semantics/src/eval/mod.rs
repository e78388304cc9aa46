//! The denotational semantics (Cousot §3), call by value, with fuel.

mod collecting;
mod conventions;
mod data;
mod dispatch;
mod environment;
mod load;
mod machine;
mod primitives;
mod rules;
mod trace;
mod value;

pub use collecting::collect_free_choice;
pub use conventions::{Assignment, Conventions};
pub use load::Code;
pub use machine::Machine;
#[doc(hidden)]
pub use trace::Evaluated;
pub use value::{Value, View};

use crate::Program;

/// Every way in which a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Outcome<V> {
    /// A value.
    Value(V),
    /// A run-time type error, Cousot's Ω. It belongs to no type.
    Wrong,
    /// ⊥, for certain: `f` was read while `rec f = e` was being evaluated. It belongs to every type.
    Diverges,
    /// The head or the tail of `[]`, or a value that no arm takes. Like ⊥, it belongs to every type.
    Fails,
    /// The run was cut off, which proves nothing.
    OutOfFuel,
}

impl<V> Outcome<V> {
    /// The same outcome, with `f` applied to its value.
    pub fn map<W>(self, f: impl FnOnce(V) -> W) -> Outcome<W> {
        match self {
            Outcome::Value(value) => Outcome::Value(f(value)),
            Outcome::Wrong => Outcome::Wrong,
            Outcome::Diverges => Outcome::Diverges,
            Outcome::Fails => Outcome::Fails,
            Outcome::OutOfFuel => Outcome::OutOfFuel,
        }
    }

    /// `value`, `wrong`, `diverges`, `fails` or `out-of-fuel`.
    pub fn name(&self) -> &'static str {
        match self {
            Outcome::Value(_) => "value",
            Outcome::Wrong => "wrong",
            Outcome::Diverges => "diverges",
            Outcome::Fails => "fails",
            Outcome::OutOfFuel => "out-of-fuel",
        }
    }
}

/// The value, or else the name of the outcome.
impl<V: std::fmt::Display> std::fmt::Display for Outcome<V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Outcome::Value(value) => value.fmt(f),
            _ => f.pad(self.name()),
        }
    }
}

/// `S⟦e⟧`: runs a program for at most `fuel` steps, and prints its value. The standard collecting
/// semantics `{S⟦e⟧}` (Cousot §4) is the set of this one outcome.
///
/// A free variable reads as *wrong*. To run many programs, or to look into a value, use a [`Machine`].
pub fn eval(program: &Program, fuel: u64) -> Outcome<String> {
    let mut machine = Machine::new();
    machine.eval(program, fuel).map(|value| machine.show(value))
}
