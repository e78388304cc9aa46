//! What the law checker found.

use serde::{Deserialize, Serialize};

use super::Law;
use crate::engine::{Status, printable};

/// The verdicts on one domain. It prints what is wrong first, and all details with `{:#}`. serde reads and writes it as `laws --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format, which is 1.
    pub version: u32,
    /// The domain's name.
    pub domain: String,
    /// The worst verdict among the required laws, or `unknown` if nothing could be checked.
    pub verdict: Status,
    /// One finding for each law that the domain gave something to check for.
    pub laws: Vec<Finding>,
    /// The first lattice checked, if its slice is small enough to draw.
    pub diagram: Option<Diagram>,
    /// What kept a check from being made in full.
    pub notes: Vec<String>,
    /// For a domain behind a pipe: how far its search has got, from which it can be resumed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) search: Option<Box<crate::engine::report::Report>>,
}

impl Report {
    /// The finding on `law`, for the operation so named or for the domain itself.
    pub fn finding(&self, law: Law, operation: Option<&str>) -> Option<&Finding> {
        self.laws.iter().find(|finding| finding.law == law && finding.operation.as_deref() == operation)
    }

    /// Ends a `#[test]`.
    ///
    /// # Panics
    /// With the whole report, if a required law is refuted or unknown.
    #[track_caller]
    pub fn assert(&self) {
        assert!(matches!(self.verdict, Status::Proved | Status::Passed), "\n{self}");
    }
}

/// The verdict on one law.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The law.
    pub law: Law,
    /// The operation that it was checked for, if it is a transformer's law.
    pub operation: Option<String>,
    /// `proved` speaks of the slice only, and needs all its inputs decided.
    pub verdict: Status,
    /// Whether it counts towards the report's verdict.
    pub required: bool,
    /// The slice that the inputs came from.
    pub slice: String,
    /// What found the counterexample, or else the strongest engine that covered the slice.
    pub engine: Engine,
    /// How many inputs of the slice were judged.
    pub cases: u64,
    /// How many of those were judged only in part, as where γ or a concrete result reaches past the listed values.
    #[serde(default)]
    pub partly: u64,
    /// How many random inputs were judged.
    pub sampled: u64,
    /// How many inputs were passed over because a result left the slice.
    pub skipped: u64,
    /// The smallest input that breaks the law.
    pub counterexample: Option<Counterexample>,
    /// For `unknown`: an input that could not be decided, and why.
    pub undecided: Option<Counterexample>,
    /// On how many of the inputs it fails, where they were counted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failing: Option<u64>,
    /// For `best`: on how many of the `cases` the answer was shown to be sound but not the best.
    pub imprecise: Option<u64>,
    /// For a refuted `complete`: what is to blame.
    pub cause: Option<Cause>,
}

/// A way to try a law.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// Every input of the slice, smallest first.
    #[default]
    Exhaustive,
    /// Random inputs, shrunk by proptest.
    Proptest,
    /// Every concrete value, for each abstract input of the slice.
    Z3,
    /// Inputs drawn from a fuzzer's bytes.
    Bytes,
    /// Elements that a live domain builds from values at the boundaries of their type, and at random.
    Random,
    /// Every input, since z3 has seen the transformer itself.
    Symbolic,
}

/// Why a transformer is not complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// Even α ∘ f ∘ γ is not complete, so no transformer on this domain is.
    Domain,
    /// α ∘ f ∘ γ lost nothing on the inputs where it was compared with this transformer.
    Transformer,
}

/// An input, and what happened on it. Elements and values are written as the domain shows them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The inputs, in the order in which the law's statement names them.
    pub inputs: Vec<String>,
    /// What the domain answered.
    pub result: Option<String>,
    /// What it should have answered, where the law says.
    pub expected: Option<String>,
    /// The concrete arguments that show it, for `sound`.
    pub witness: Vec<String>,
    /// What went wrong, in a sentence or two.
    pub explanation: String,
    /// For a live domain: the calls that build it, in which a value stands for its singleton.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub built: Option<String>,
    /// Where the inputs, the result and the expected result are in the report's [`Diagram`].
    pub elements: Vec<usize>,
}

impl Counterexample {
    pub(super) fn new(line: impl AsRef<str>) -> Counterexample {
        Counterexample { explanation: printable(line.as_ref()).into(), ..Counterexample::default() }
    }

    /// For a text whose line breaks are its own, as a panic's are.
    pub(super) fn lines(text: String) -> Counterexample {
        let mut case = Counterexample::default();
        text.lines().for_each(|line| case.add_line(line));
        case
    }

    /// Only this breaks a line, so no name in an explanation can.
    pub(super) fn add_line(&mut self, line: impl AsRef<str>) {
        self.explanation += if self.explanation.is_empty() { "" } else { "\n" };
        self.explanation += &printable(line.as_ref());
    }

    pub(super) fn on(self, inputs: Vec<String>) -> Counterexample {
        Counterexample { inputs, ..self }
    }

    pub(super) fn got(self, result: String) -> Counterexample {
        Counterexample { result: Some(result), ..self }
    }

    pub(super) fn wanted(self, expected: String) -> Counterexample {
        Counterexample { expected: Some(expected), ..self }
    }
}

/// A Hasse diagram.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagram {
    /// The elements of the slice.
    pub elements: Vec<String>,
    /// `[i, j]` says that element `i` is strictly below element `j`, with none between.
    /// If the order is not transitive, these can form a cycle.
    pub covers: Vec<[usize; 2]>,
}
