//! What the engine needs to know of a kind of case.

use super::report::{Counterexample, Coverage};
use super::{Clock, Pace, Shrinker};

/// One thread's source of cases, and their judge.
pub(crate) trait Job: Send + Sized {
    /// A case. The default is a buffer to write one into.
    type Case: Clone + Default + Send;
    /// How a case refutes the claim.
    type Fault: Send;

    /// How its search is cut into chunks, if not by whether it is slow.
    const PACE: Option<Pace> = None;

    /// Another job, whose subject has been asked nothing.
    fn fresh(&self) -> Self;

    /// Whether a judgement takes a tenth of a millisecond or more.
    fn is_slow(&self) -> bool;

    /// How many cases are written before the first of them is judged.
    fn batch(&self) -> usize;

    /// How many cases of each size the enumeration has.
    fn numbering(&self) -> &Numbering;

    /// Makes `out` the case of the enumeration with this number.
    fn enumerated(&mut self, number: u64, out: &mut Self::Case);

    /// Starts growth from nothing. What follows depends on `seed` and the lessons alone.
    fn restart(&mut self, seed: u64);

    /// Makes `out` the next case of growth.
    fn grow(&mut self, out: &mut Self::Case);

    /// Leads growth by the [lesson](Judged::lesson) of one of its cases.
    fn learn(&mut self, _case: &Self::Case, _lesson: u32) {}

    /// Whether a case is left out of the search. It is then neither judged nor counted.
    fn skips(&self, _case: &Self::Case) -> bool {
        false
    }

    /// Announces the cases that `judge` is about to be given, in order.
    fn prefetch(&mut self, _cases: &[Self::Case]) {}

    /// Checks the claim on one case. Growth meets many near copies of each, so a `grown` case may
    /// get less effort.
    fn judge(&mut self, case: &Self::Case, grown: bool) -> Result<Judged<Self::Fault>, Broken>;

    /// Judges `case` with a subject that has been asked about `history` and nothing else. There is
    /// no fault if `clock` runs out first.
    fn alone(
        &self,
        history: &[Self::Case],
        case: &Self::Case,
        clock: Clock,
    ) -> Result<Option<Self::Fault>, Broken>;

    /// Lets go of its subject, which may be one of which only one can run at a time. Growth goes on.
    fn release(&mut self) {}

    /// Whether a fault that does not repeat may be put down to a busy machine.
    fn is_fleeting(_fault: &Self::Fault) -> bool {
        false
    }

    /// Whether two faults are of one kind. Shrinking keeps the kind.
    fn alike(first: &Self::Fault, second: &Self::Fault) -> bool;

    /// The number of nodes.
    fn size(&self, case: &Self::Case) -> usize;

    /// Adds what the accepted case just judged has exercised, in counters that `coverage` names.
    fn count(&mut self, case: &Self::Case, counters: &mut Vec<u64>);

    /// Adds why the case just judged was left undecided.
    fn count_undecided(&mut self, _counters: &mut Vec<u64>) {}

    /// The counters by name. Those past the end are zero.
    fn coverage(&self, counters: &[u64]) -> Coverage;

    /// Makes the shrinker's case smaller, and says whether none smaller in the enumeration fails so.
    fn shrink(shrinker: &mut Shrinker<Self>) -> bool;

    /// A hit as a report shows it.
    fn describe(&mut self, hit: &Hit<Self>) -> Counterexample;

    /// The history and the case that `describe` wrote.
    fn read(&self, found: &Counterexample) -> Option<(Vec<Self::Case>, Self::Case)>;
}

/// The subject broke its protocol, as this says. Its answers mean nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Broken(pub(crate) String);

/// What came of one case.
pub(crate) struct Judged<F> {
    /// Whether the subject accepted it, or its premises held.
    pub(crate) accepted: bool,
    pub(crate) grade: Grade,
    pub(crate) fault: Option<F>,
    /// All that growth learns from the answer, or 0. A checkpoint stores it for a slow subject, so
    /// that a resumed search grows the same cases without asking again.
    pub(crate) lesson: u32,
}

/// How far a case was decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grade {
    Undecided,
    /// The claim says nothing of it.
    Inapplicable,
    Tested,
    Proved,
}

/// A case that refutes the claim.
pub(crate) struct Hit<J: Job> {
    /// What the subject must be asked first.
    pub(crate) history: Vec<J::Case>,
    pub(crate) case: J::Case,
    pub(crate) fault: J::Fault,
}

/// For each size from 0 on, how many cases of an enumeration have at most that size.
#[derive(Clone, Debug)]
pub(crate) struct Numbering(pub(crate) Vec<u64>);

impl Numbering {
    /// The cases of at most `size` nodes, or `u64::MAX` if they are too many to number.
    pub(crate) fn up_to(&self, size: usize) -> u64 {
        self.0.get(size).copied().unwrap_or(u64::MAX)
    }

    /// The largest size of which all cases are among the first `count`.
    pub(crate) fn size_within(&self, count: u64) -> usize {
        self.0.iter().skip(1).take_while(|cases| **cases <= count).count()
    }

    /// The cases of the largest sizes that are wholly among the first `count`.
    pub(super) fn whole_sizes_within(&self, count: u64) -> u64 {
        self.up_to(self.size_within(count))
    }
}
