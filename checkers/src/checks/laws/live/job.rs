//! The inputs of a live domain as a job of the engine.
//!
//! One run is to find all that is wrong with a domain. So no fault ends the search: each is counted,
//! and the smallest of each law is kept on a board.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draw::{Aims, Draw};
use super::findings::Count;
use super::input::{Check, Input};
use super::session::Session;
use super::shrink::Hit;
use super::subject::{Patience, Source};
use super::trial::{Effort, Holds, Step, Stop, Trial, fault_of};
use super::universe::Universe;
use crate::checks::laws::Law;
use crate::engine::report::{Counterexample, Coverage};
use crate::engine::{self, Broken, Clock, Grade, Job, Judged, Numbering, Pace, Shrinker};

/// How many inputs are judged together.
const BATCH: usize = 64;

/// What the jobs of one search share.
pub(super) struct Search {
    pub source: Source,
    pub universe: Universe,
    /// The laws that are counted.
    pub checks: Vec<Check>,
    pub aims: Arc<Aims>,
    pub numbering: Numbering,
    pub patience: Patience,
    /// Copies of the subject that nobody is asking. Some take seconds to start.
    pub idle: Mutex<Vec<Session>>,
    pub board: Mutex<FxHashMap<Check, Hit>>,
}

impl Search {
    pub fn board(&self) -> MutexGuard<'_, FxHashMap<Check, Hit>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Session>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A copy of the subject that has been asked nothing.
    pub fn fresh(&self) -> Result<Session, Broken> {
        (self.source.start)().map(Session::new)
    }

    pub fn session(&self) -> Result<Session, Broken> {
        let idle = self.idle().pop();
        idle.filter(|it| !it.is_spent.get()).map_or_else(|| self.fresh(), Ok)
    }

    /// Runs `work` with a trial that asks nothing of a method that has killed the subject, unless it `is_bold`.
    pub fn trial<T>(
        &self,
        session: &Session,
        effort: Effort,
        is_bold: bool,
        work: impl FnOnce(&Trial) -> T,
    ) -> T {
        let deadly = self
            .board()
            .values()
            .filter(|hit| hit.fault.is_fatal && !is_bold)
            .flat_map(|hit| hit.fault.check.1)
            .collect_vec();
        work(&Trial { about: &self.source.about, session, universe: &self.universe, deadly: &deadly, effort })
    }

    pub fn judge(
        &self,
        session: &Session,
        inputs: &[&Input],
        effort: Effort,
        is_bold: bool,
        patience: Patience,
    ) -> Result<Vec<Step<Holds>>, Broken> {
        self.trial(session, effort, is_bold, |trial| {
            session.run(inputs.iter().map(|input| trial.judge(input)), patience)
        })
    }

    fn post(&self, input: &Input, outcome: &Step<Holds>) {
        let Some(fault) = fault_of(outcome) else { return };
        let key = |input: &Input| input.weight(self.source.about.values);
        let mut board = self.board();
        let is_better = |old: &Hit| {
            let order = (fault.is_doubt, !fault.is_fatal, key(input)).cmp(&(
                old.fault.is_doubt,
                !old.fault.is_fatal,
                key(&old.input),
            ));
            order.then_with(|| fault.case.explanation.cmp(&old.fault.case.explanation)).is_lt()
        };
        if board.get(&fault.check).is_none_or(is_better) {
            board.insert(fault.check, Hit { input: input.clone(), fault: fault.clone() });
        }
    }
}

pub(super) struct Inputs<'a> {
    search: &'a Search,
    session: Option<Session>,
    draw: Draw,
    /// The outcomes of the inputs that were announced.
    ready: Result<VecDeque<Step<Holds>>, Broken>,
    /// What is to be counted of the input just judged.
    counts: Vec<(Check, Count)>,
}

impl<'a> Inputs<'a> {
    pub fn new(search: &'a Search) -> Inputs<'a> {
        let draw = Draw::new(Arc::clone(&search.source.about), Arc::clone(&search.aims), 0);
        Inputs { search, session: None, draw, ready: Ok(VecDeque::new()), counts: Vec::new() }
    }

    fn ask(&mut self, inputs: &[&Input], effort: Effort) -> Result<Vec<Step<Holds>>, Broken> {
        let alive = self.session.take().filter(|session| !session.is_spent.get());
        let session = self.session.insert(alive.map_or_else(|| self.search.session(), Ok)?);
        session.tidy();
        self.search.judge(session, inputs, effort, false, self.search.patience)
    }

    fn outcomes(&mut self, inputs: &[Input]) -> Result<VecDeque<Step<Holds>>, Broken> {
        let mut outcomes = self.ask(&inputs.iter().collect_vec(), Effort::Search)?;
        for (input, outcome) in inputs.iter().zip(&mut outcomes) {
            let ending =
                Check(if let Input::Chain(_) = input { Law::WidenEnds } else { Law::ProgramEnds }, None);
            let is_known = || {
                [ending, Check(Law::WidenEnds, None)].iter().any(|it| self.search.board().contains_key(it))
            };
            let is_long = matches!(outcome, Err(Stop::Long)) && !is_known();
            // A death counts only if it comes again, since a busy machine can look like a hang.
            let is_fatal = fault_of(outcome).is_some_and(|fault| fault.is_fatal);
            if (is_long || is_fatal) && !self.search.patience.until.is_over() {
                let again = self.ask(&[input], Effort::Full)?.remove(0);
                if is_fatal && fault_of(&again).is_none() && !matches!(again, Err(Stop::Skipped)) {
                    self.counts
                        .push((fault_of(outcome).map_or(ending, |fault| fault.check), Count::Unrepeated));
                }
                *outcome = again;
            }
            self.search.post(input, outcome);
        }
        Ok(outcomes.into())
    }
}

impl Drop for Inputs<'_> {
    fn drop(&mut self) {
        self.search.idle().extend(self.session.take());
    }
}

impl Job for Inputs<'_> {
    type Case = Input;
    type Fault = Infallible;

    const PACE: Option<Pace> = Some(Pace::SWEEP);

    fn fresh(&self) -> Self {
        Inputs::new(self.search)
    }

    fn is_slow(&self) -> bool {
        false
    }

    fn batch(&self) -> usize {
        BATCH
    }

    fn numbering(&self) -> &Numbering {
        &self.search.numbering
    }

    fn enumerated(&mut self, number: u64, out: &mut Input) {
        let Search { universe, numbering, checks, source, .. } = self.search;
        let shell = numbering.size_within(number);
        let mut rest = number - numbering.up_to(shell);
        for check in checks {
            match rest.checked_sub(universe.inputs(*check, shell, &source.about)) {
                Some(later) => rest = later,
                None => return *out = universe.input(*check, shell, rest, &source.about),
            }
        }
    }

    fn restart(&mut self, seed: u64) {
        self.draw = Draw::new(Arc::clone(&self.search.source.about), Arc::clone(&self.search.aims), seed);
    }

    fn grow(&mut self, out: &mut Input) {
        *out = self.draw.input();
    }

    fn prefetch(&mut self, inputs: &[Input]) {
        self.ready = self.outcomes(inputs);
    }

    fn judge(&mut self, input: &Input, grown: bool) -> Result<Judged<Infallible>, Broken> {
        let outcome =
            self.ready.as_mut().map_err(|broken| broken.clone())?.pop_front().unwrap_or(Err(Stop::Undecided));
        self.counts.retain(|count| count.1 == Count::Unrepeated);
        self.counts.extend(Count::of(input.aim(), &outcome, grown));
        Ok(Judged { accepted: true, grade: Grade::Tested, fault: None, lesson: 0 })
    }

    fn size(&self, input: &Input) -> usize {
        input.size()
    }

    fn count(&mut self, _: &Input, counters: &mut Vec<u64>) {
        counters.resize(self.search.checks.len() * Count::ALL.len(), 0);
        for (check, count) in self.counts.drain(..) {
            if let Some(place) = self.search.checks.iter().position(|known| *known == check) {
                counters[place * Count::ALL.len() + count as usize] += 1;
            }
        }
    }

    fn coverage(&self, counters: &[u64]) -> Coverage {
        let all =
            self.search.checks.iter().cartesian_product(Count::ALL).zip(counters).filter(|it| *it.1 > 0);
        let rules =
            all.map(|((check, count), n)| (count.key(*check, &self.search.source.about), *n)).collect();
        Coverage { rules, ..Coverage::default() }
    }

    // The engine never has a hit of this job to confirm, shrink or store.

    fn alone(&self, _: &[Input], _: &Input, _: Clock) -> Result<Option<Infallible>, Broken> {
        Ok(None)
    }

    fn alike(fault: &Infallible, _: &Infallible) -> bool {
        match *fault {}
    }

    fn shrink(shrinker: &mut Shrinker<Self>) -> bool {
        match shrinker.best.fault {}
    }

    fn describe(&mut self, hit: &engine::Hit<Self>) -> Counterexample {
        match hit.fault {}
    }

    fn read(&self, _: &Counterexample) -> Option<(Vec<Input>, Input)> {
        None
    }
}
