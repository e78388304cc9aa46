//! Adds up what the engines saw of one law.

use super::{Cause, Counterexample, Engine};
use crate::engine::{Status, catch, shortfall};

/// What a law says of one input. Laws answer an `Option` of it, `None` if a result left the slice.
pub(super) enum Case {
    Holds,
    /// Its premise is false, so it holds without having been put to the test.
    Vacuous,
    /// It holds as far as the slice can tell, which is no proof.
    Partly,
    Undecided(Box<Counterexample>),
    Fails(Box<Counterexample>),
}

impl Case {
    /// `Holds` if `holds`, and else fails for the reason given.
    #[inline]
    pub fn check(holds: bool, otherwise: impl FnOnce() -> Counterexample) -> Option<Case> {
        Some(if holds { Case::Holds } else { Case::Fails(Box::new(otherwise())) })
    }

    /// What `test` says. A panic fails.
    #[inline]
    pub fn catch(test: impl FnOnce() -> Option<Case>) -> Option<Case> {
        catch(test).unwrap_or_else(|panic| Case::check(false, || Counterexample::lines(panic)))
    }

    /// What is left of a verdict that holds, unless what it rests on `is_whole`.
    pub fn as_far_as(is_whole: bool, case: Option<Case>) -> Option<Case> {
        if !is_whole && matches!(case, Some(Case::Holds)) { Some(Case::Partly) } else { case }
    }

    pub fn undecided(case: Counterexample) -> Option<Case> {
        Some(Case::Undecided(Box::new(case)))
    }
}

/// How late an input comes in the slice: the greatest of its indices, then their sum and its row.
pub(super) type Rank = (usize, usize);

#[derive(Debug, Default)]
pub(super) struct Tally {
    pub cases: u64,
    /// Of the `cases`, those that were [`Case::Vacuous`], and those that were [`Case::Partly`].
    pub vacuous: u64,
    pub partly: u64,
    pub sampled: u64,
    pub skipped: u64,
    /// Whether something that a proof needs was not tried.
    pub is_partial: bool,
    /// Whether that includes inputs of the slice, so that sampling it may find more.
    pub is_cut: bool,
    pub engine: Engine,
    pub failure: Option<(Rank, Engine, Counterexample)>,
    pub undecided: Option<Counterexample>,
    /// On how many of the `cases` it fails, where the search goes on past the first.
    pub failing: u64,
    pub imprecise: Option<u64>,
    pub cause: Option<Cause>,
}

impl Tally {
    /// Whether a failure at `rank` would be the smallest so far.
    #[inline]
    pub fn wants(&self, rank: Rank) -> bool {
        self.failure.as_ref().is_none_or(|(known, ..)| rank < *known)
    }

    #[inline]
    pub fn fail(&mut self, rank: Rank, engine: Engine, case: impl FnOnce() -> Counterexample) {
        if self.wants(rank) {
            self.failure = Some((rank, engine, case()));
        }
    }

    /// Adds what another thread saw of the same law.
    pub fn add(&mut self, other: Tally) {
        self.cases += other.cases;
        self.vacuous += other.vacuous;
        self.partly += other.partly;
        self.skipped += other.skipped;
        self.failing += other.failing;
        self.imprecise = self.imprecise.zip(other.imprecise).map(|(own, more)| own + more);
        self.is_partial |= other.is_partial;
        other.failure.into_iter().for_each(|(rank, engine, case)| self.fail(rank, engine, || case));
        self.undecided = self.undecided.take().or(other.undecided);
    }

    pub fn doubt(&mut self, case: impl FnOnce() -> Counterexample) {
        self.undecided.get_or_insert_with(case);
    }

    /// A proof needs every input of the slice decided in full.
    pub fn verdict(&self) -> Status {
        match self {
            Tally { failure: Some(_), .. } => Status::Refuted,
            Tally { undecided: Some(_), .. } => Status::Unknown,
            Tally { cases: 1.., partly: 0, skipped: 0, is_partial: false, .. } => Status::Proved,
            _ => Status::Passed,
        }
    }

    /// Why too little was decided for a pass, if so. Inputs with a false premise do not make up for
    /// those that left the slice, and do not count at all for a law that `needs_premise`.
    pub fn shortfall(&self, needs_premise: bool) -> Option<String> {
        let tested = match self.skipped {
            0 => self.cases + self.sampled - if needs_premise { self.vacuous } else { 0 },
            _ => self.cases - self.vacuous,
        };
        shortfall(self.cases + self.sampled + self.skipped, tested, self.skipped, !self.is_cut)
    }

    /// Counts one input. `inputs` writes it out, for a case that has not done so itself.
    #[inline]
    pub fn record(&mut self, engine: Engine, case: Option<Case>, inputs: impl FnOnce() -> Vec<String>) {
        let complete =
            |case: Box<Counterexample>| if case.inputs.is_empty() { case.on(inputs()) } else { *case };
        let Some(case) = case else {
            self.skipped += u64::from(engine == Engine::Exhaustive);
            return;
        };
        match case {
            Case::Holds => {}
            Case::Vacuous => self.vacuous += u64::from(engine == Engine::Exhaustive),
            Case::Partly => self.partly += u64::from(engine == Engine::Exhaustive),
            Case::Undecided(case) => self.doubt(|| complete(case)),
            Case::Fails(case) => self.fail((0, 0), engine, || complete(case)),
        }
        *(if engine == Engine::Exhaustive { &mut self.cases } else { &mut self.sampled }) += 1;
    }
}
