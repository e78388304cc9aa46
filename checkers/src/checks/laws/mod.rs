//! Checks the laws of an abstract domain, and finds the smallest input that breaks each.
//!
//! ```
//! use alphagamma::Status;
//! use alphagamma::domains::numeric::flat::{Classes, Flat};
//! use alphagamma::domains::numeric::sign::{self, Sign, Signs};
//! use alphagamma::laws::{Cause, DomainSlice, Law, Laws, Operation};
//!
//! let signs = [Sign::Zero, Sign::Positive, Sign::Negative].map(Flat::Just);
//! let slice = DomainSlice::new(Classes(Signs), signs.into_iter().chain([Flat::Bottom, Flat::Top]), -4..=4);
//! let add = Operation::binary("add", |x: &i64, y| x.checked_add(*y), sign::add);
//! let report = Laws::new("sign").domain(&slice).operation(&slice, add).report();
//!
//! report.assert();
//! let complete = report.finding(Law::Complete, Some("add")).unwrap();
//! assert_eq!((complete.verdict, complete.cause), (Status::Refuted, Some(Cause::Domain)));
//! ```
//!
//! | to check | give | to |
//! |---|---|---|
//! | an order or a lattice | a [`Slice`] | [`Laws::lattice`] |
//! | a domain of sets of values | a [`DomainSlice`] | [`Laws::domain`], [`Laws::operation`], [`Laws::conversion`] |
//! | a domain that abstracts another | a [`Level`] | [`Laws::connection`], [`Laws::rule`], [`Laws::rule_between`] |
//! | a domain at its full width, with no list of elements | a [`Live`] | [`Laws::live`] |
//! | a transformer on words, for every input | a `WordDomain`, which needs z3 | `Laws::prove` |
//! | a domain in another language | its JSON | [`Table`] |

mod catalogue;
mod chains;
mod collecting;
mod crew;
mod erased;
mod fixpoint;
mod galois;
mod images;
mod judge;
mod law;
mod level;
mod live;
mod memo;
mod operation;
mod operators;
mod order;
mod pointwise;
mod render;
mod report;
mod search;
mod settings;
mod slice;
#[cfg(feature = "z3")]
mod smt;
mod stock;
#[cfg(feature = "z3")]
mod symbolic;
mod table;
mod tally;
mod transformer;

use std::fmt::Debug;

pub use catalogue::{Builtin, builtin, builtins, check_arbitrary};
pub use law::{Law, UnknownLaw};
pub use level::Level;
pub use live::Live;
pub(crate) use live::check_command;
pub use operation::Operation;
/// The versions of the crates whose types a slice takes.
pub use proptest;
pub use report::{Cause, Counterexample, Diagram, Engine, Finding, Report};
pub use settings::Settings;
pub use slice::{DomainSlice, Slice};
pub use stock::{Concrete, Float, StockError};
#[cfg(feature = "z3")]
pub use symbolic::{Word, WordDomain};
pub use table::{Problem, Table, TableError};
#[cfg(feature = "z3")]
pub use z3;

use crate::engine::Status;
use alphagamma_domains::lattice::Domain;
use erased::{Erased, Rule};
use itertools::Itertools;
use search::Inputs;
use tally::{Case, Tally};

/// A law, the operation that it is asked of, and the slice.
type About<'a> = (Law, Option<&'a str>, &'a str);

/// A check in progress. Each method checks more laws, and [`report`](Laws::report) gives the verdicts.
#[derive(Debug)]
pub struct Laws {
    name: String,
    settings: Settings,
    findings: Vec<Finding>,
    diagram: Option<Diagram>,
    notes: Vec<String>,
    crew: Option<crew::Member>,
}

impl Laws {
    /// Starts to check the domain called `name`, with the default settings.
    pub fn new(name: &str) -> Laws {
        Laws::with_settings(name, Settings::default())
    }

    /// Starts to check the domain called `name`.
    pub fn with_settings(name: &str, settings: Settings) -> Laws {
        Laws {
            name: name.into(),
            settings,
            findings: Vec::new(),
            diagram: None,
            notes: Vec::new(),
            crew: None,
        }
    }

    /// Checks the order, ⊥ and ⊤, join and meet, widening and narrowing.
    pub fn lattice<E: Clone + Debug + PartialEq + 'static>(&mut self, slice: &Slice<E>) -> &mut Self {
        let slice = erased::slice(slice);
        if self.findings.is_empty() && self.settings.bytes.is_none() {
            self.diagram = slice.diagram();
        }
        order::check(self, &slice);
        self
    }

    /// Checks the lattice, and its Galois connection with sets of values.
    pub fn domain<D: Domain + 'static>(&mut self, slice: &DomainSlice<D>) -> &mut Self {
        if self.settings.sound_only {
            operators::check(self, slice);
        }
        self.lattice(&slice.elements).connection(slice.level())
    }

    /// Checks a transformer within one domain, and the fixpoints of its iteration.
    pub fn operation<D: Domain + 'static>(
        &mut self,
        slice: &DomainSlice<D>,
        operation: Operation<D::Value, D::Value, D::Element, D::Element>,
    ) -> &mut Self {
        self.on_values(slice, slice, &operation);
        // What stays within the slice is below the least fixpoint too, and so can still refute.
        Rule::new(slice.level(), slice.level(), operation.lifted(true))
            .fixpoints(self, operation.outside.is_none());
        self
    }

    /// Checks a transformer from one domain to another, such as a truncation or a comparison.
    pub fn conversion<D: Domain + 'static, R: Domain + 'static>(
        &mut self,
        from: &DomainSlice<D>,
        to: &DomainSlice<R>,
        operation: Operation<D::Value, R::Value, D::Element, R::Element>,
    ) -> &mut Self {
        self.on_values(from, to, &operation);
        self
    }

    /// Checks that α and γ form a Galois connection. It does not check the two lattices.
    pub fn connection<C, A>(&mut self, level: &Level<C, A>) -> &mut Self
    where
        C: Clone + Debug + PartialEq + 'static,
        A: Clone + Debug + PartialEq + 'static,
    {
        galois::check(self, &erased::level(level));
        self
    }

    /// Checks a transformer against that of a more precise domain, and the fixpoints of its iteration.
    pub fn rule<C, A>(&mut self, level: &Level<C, A>, operation: Operation<C, C, A, A>) -> &mut Self
    where
        C: Clone + Debug + PartialEq + 'static,
        A: Clone + Debug + PartialEq + 'static,
    {
        let transformer = Rule::new(level, level, operation);
        self.on_elements(&transformer);
        transformer.fixpoints(self, true);
        self
    }

    /// As [`rule`](Laws::rule) without the fixpoints, so the arguments and the result may have different connections.
    pub fn rule_between<X, Y, A, B>(
        &mut self,
        from: &Level<X, A>,
        to: &Level<Y, B>,
        operation: Operation<X, Y, A, B>,
    ) -> &mut Self
    where
        X: Clone + Debug + PartialEq + 'static,
        Y: Clone + Debug + PartialEq + 'static,
        A: Clone + Debug + PartialEq + 'static,
        B: Clone + Debug + PartialEq + 'static,
    {
        self.on_elements(&Rule::new(from, to, operation));
        self
    }

    /// Of the laws of [`rule_between`](Laws::rule_between), those that need no concrete inputs of their own.
    fn sound_and_best<X: level::Element, A: level::Element>(
        &mut self,
        from: &Level<X, A>,
        to: &Level<X, A>,
        operation: Operation<X, X, A, A>,
    ) {
        let transformer = Rule::new(from, to, operation);
        transformer.sound(self);
        transformer.best(self);
    }

    /// The verdicts so far.
    pub fn report(&self) -> Report {
        let (mut laws, mut notes) = (self.findings.clone(), self.notes.clone());
        for case in laws.iter_mut().filter_map(|finding| finding.counterexample.as_mut()) {
            let is_involved = |name: &String| {
                case.inputs.iter().chain(&case.result).chain(&case.expected).any(|n| n == name)
            };
            let drawn = self.diagram.iter().flat_map(|diagram| &diagram.elements);
            case.elements = drawn.positions(is_involved).collect();
        }
        let mut verdicts = laws.iter().filter(|law| law.required).map(|law| law.verdict).collect_vec();
        let asked = self.settings.require.iter().chain(&self.settings.only).unique();
        for law in asked.filter(|law| laws.iter().all(|finding| finding.law != **law)) {
            let is_required = self.settings.requires(*law, None);
            let wanted = if is_required { "required" } else { "asked for" };
            notes.push(format!("`{law}` is {wanted}, but the domain gives nothing to check it on"));
            verdicts.extend(is_required.then_some(Status::Unknown));
        }
        for (law, name) in &self.settings.allow_for {
            if laws.iter().all(|finding| finding.operation.as_ref() != Some(name)) {
                notes.push(format!("`{law}` is allowed for `{name}`, but no operation has that name"));
            }
        }
        if laws.is_empty() {
            notes.push("no law could be checked".into());
            verdicts.push(Status::Unknown);
        } else if verdicts.is_empty() {
            notes.push("none of these laws is required, so none can refute the domain".into());
            verdicts.extend(laws.iter().map(|law| law.verdict).filter(|verdict| *verdict == Status::Unknown));
        }
        let notes = notes.into_iter().unique().collect();
        let worst = [Status::Refuted, Status::Unknown, Status::Passed, Status::Proved];
        let verdict = worst.into_iter().find(|verdict| verdicts.contains(verdict)).unwrap_or(Status::Passed);
        Report {
            version: 1,
            domain: self.name.clone(),
            verdict,
            laws,
            diagram: self.diagram.clone(),
            notes,
            search: None,
        }
    }

    fn on_values<D: Domain + 'static, R: Domain + 'static>(
        &mut self,
        from: &DomainSlice<D>,
        to: &DomainSlice<R>,
        operation: &pointwise::Between<D, R>,
    ) {
        let start = self.findings.len();
        let is_sound = pointwise::check(self, from, to, operation);
        let transformer = Rule::new(from.level(), to.level(), operation.lifted(false));
        transformer.monotone_and_strict(self);
        transformer.complete(self, is_sound);
        self.sort_from(start);
    }

    fn sort_from(&mut self, start: usize) {
        self.findings[start..].sort_by_key(|finding| finding.law as usize);
    }

    fn on_elements(&mut self, transformer: &Rule) {
        transformer.sound(self);
        transformer.monotone_and_strict(self);
        transformer.best(self);
        transformer.complete(self, true);
        transformer.forward_complete(self);
    }

    /// Checks a law whose inputs are all of one kind.
    fn forall(&mut self, about: About, inputs: Inputs, test: &dyn Fn(&[&Erased]) -> Option<Case>) {
        self.forall_within(self.settings.cases, about, inputs, test);
    }

    /// The same, with at most `budget` inputs enumerated.
    fn forall_within(
        &mut self,
        budget: u64,
        about: About,
        inputs: Inputs,
        test: &dyn Fn(&[&Erased]) -> Option<Case>,
    ) {
        if self.settings.wants(about.0) {
            self.conclude(about, Tally::default().search(&self.settings, budget, inputs, test));
        }
    }

    /// Records a verdict. A law of the domain itself is left out if no input could be judged, for
    /// then the domain lacks a method. A law of an operation is asked only where it applies.
    fn conclude(&mut self, (law, operation, slice): About, mut tally: Tally) {
        let is_fuzzed = self.settings.bytes.is_some();
        let is_untried = tally.cases + tally.sampled == 0 && tally.verdict() == Status::Passed;
        if !self.settings.wants(law) || is_untried && (operation.is_none() || is_fuzzed) {
            return;
        }
        if let Some(why) = tally.shortfall(law == Law::Sound).filter(|_| !is_fuzzed) {
            tally.doubt(|| Counterexample::new(why));
        }
        let verdict = tally.verdict();
        self.findings.push(Finding {
            law,
            operation: operation.map(Into::into),
            verdict,
            required: self.settings.requires(law, operation),
            slice: slice.into(),
            engine: tally.failure.as_ref().map_or(tally.engine, |(_, engine, _)| *engine),
            cases: tally.cases,
            partly: tally.partly,
            sampled: tally.sampled,
            skipped: tally.skipped,
            undecided: tally.undecided.filter(|_| verdict == Status::Unknown),
            counterexample: tally.failure.map(|(.., case)| case),
            failing: Some(tally.failing).filter(|failing| *failing > 0),
            imprecise: tally.imprecise,
            cause: tally.cause,
        });
    }
}
