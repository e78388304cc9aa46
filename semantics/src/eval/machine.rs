//! The state of a run: code, heap and fuel.

use num_bigint::BigInt;

use super::collecting::Choices;
use super::dispatch::{Call, Entry};
use super::environment::{Environment, Frames};
use super::load::{Code, Instruction};
use super::value::Datum;
use super::{Conventions, Outcome, Value};
use crate::{Program, Scope};

/// An evaluator that keeps its memory from run to run, so that a run allocates nothing.
///
/// Nothing is collected during a run. One that needs more than 512 MiB of heap, or calls nested
/// two million deep, ends as [`Outcome::OutOfFuel`].
#[derive(Clone, Default)]
pub struct Machine {
    pub(super) code: Vec<Instruction>,
    pub(super) scope: Scope<usize>,
    pub(super) frames: Frames,
    pub(super) cells: Vec<Datum>,
    pub(super) integers: Vec<BigInt>,
    pub(super) bits: Vec<bool>,
    pub(super) tables: Vec<Entry>,
    pub(super) calls: Vec<Call>,
    /// The cells of the pairs that the recorder was given.
    pub(super) recorded: Vec<u32>,
    /// The bytes held by `integers`.
    pub(super) integer_bytes: usize,
    pub(super) dispatches: u64,
    pub(super) fuel: u64,
    pub(super) depth: u32,
    /// The branches to take, when conditionals are free choices.
    pub(super) choices: Option<Choices>,
    pub(super) conventions: Conventions,
    /// Present when somebody will read it.
    pub(super) trace: Option<super::trace::Trace>,
}

/// Why a run stops without a value. *Wrong* is not here: it is a value, over which these win.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    Diverges,
    Fails,
    OutOfFuel,
    /// Under free choice, this path adds no outcome of its own.
    Abandoned,
}

pub(super) type Run = Result<Datum, Stop>;

const MAX_HEAP_BYTES: usize = 1 << 29;

impl Machine {
    /// A machine with nothing loaded.
    pub fn new() -> Machine {
        Machine::default()
    }

    /// Forgets all code and values, then loads and runs `program`.
    pub fn eval(&mut self, program: &Program, fuel: u64) -> Outcome<Value> {
        self.code.clear();
        let code = self.load(program);
        self.run(code, fuel)
    }

    /// Forgets all values, then runs loaded code for at most `fuel` steps.
    #[inline]
    pub fn run(&mut self, code: Code, fuel: u64) -> Outcome<Value> {
        self.forget_values();
        self.run_more(code, fuel)
    }

    /// Runs loaded code, and keeps the values and the store of earlier runs.
    #[inline]
    pub fn run_more(&mut self, code: Code, fuel: u64) -> Outcome<Value> {
        (self.fuel, self.depth) = (fuel, 0);
        self.recorded.clear();
        outcome(self.meaning(code.root, Environment::default()))
    }

    /// Applies one value to another.
    #[inline]
    pub fn apply(&mut self, function: Value, argument: Value, fuel: u64) -> Outcome<Value> {
        (self.fuel, self.depth) = (fuel, 0);
        outcome(self.call(function.0, argument.0))
    }

    /// The fuel that the last run left over.
    #[inline]
    pub fn fuel_left(&self) -> u64 {
        self.fuel
    }

    #[inline]
    pub(super) fn forget_values(&mut self) {
        self.frames.clear();
        self.cells.clear();
        self.integers.clear();
        self.bits.clear();
        self.tables.clear();
        self.calls.clear();
        self.recorded.clear();
        self.integer_bytes = 0;
        self.dispatches = 0;
    }

    /// Pays for one step.
    #[inline]
    pub(super) fn step(&mut self) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
        if self.fuel % 4096 == 4095 { self.spend(0) } else { Ok(()) }
    }

    /// Pays for `steps` at once, and checks the size of the heap.
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(steps as u64).ok_or(Stop::OutOfFuel)?;
        let records = self.frames.len() + self.cells.len() + self.tables.len() + self.calls.len();
        let heap = 32 * (records + self.integers.len()) + self.bits.len() + self.integer_bytes;
        if heap > MAX_HEAP_BYTES { Err(Stop::OutOfFuel) } else { Ok(()) }
    }

    /// Stores values in consecutive cells, and gives the place of the first.
    #[inline]
    pub(super) fn store<const N: usize>(&mut self, values: [Datum; N]) -> u32 {
        self.cells.extend(values);
        (self.cells.len() - N) as u32
    }
}

#[inline]
pub(super) fn outcome(run: Run) -> Outcome<Value> {
    match run {
        Ok(Datum::Wrong) => Outcome::Wrong,
        Ok(datum) => Outcome::Value(Value(datum)),
        Err(Stop::Diverges) => Outcome::Diverges,
        Err(Stop::Fails) => Outcome::Fails,
        Err(Stop::OutOfFuel | Stop::Abandoned) => Outcome::OutOfFuel,
    }
}
