//! What is counted of each law of a live domain, and the verdicts that follow.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::description::{Description, Method};
use super::input::Check;
use super::job::Search;
use super::trial::{Holds, Step, Stop};
use crate::checks::laws::{Counterexample, Engine, Finding, Law, Settings};
use crate::engine::report::Coverage;
use crate::engine::{Status, shortfall};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Count {
    /// Inputs that put the law to the test, from the list and at random.
    Listed,
    Drawn,
    /// Listed inputs of which the law says nothing.
    Vacuous,
    Failed,
    /// An element could not be had, or an answer did not come.
    Skipped,
    /// A result is none of the listed elements.
    Novel,
    /// The subject died or hung once, and not when asked again.
    Unrepeated,
}

use Count::{Drawn, Failed, Listed, Novel, Skipped, Unrepeated, Vacuous};

impl Count {
    pub const ALL: [Count; 7] = [Listed, Drawn, Vacuous, Failed, Skipped, Novel, Unrepeated];

    /// Its name in a stored search.
    pub fn key(self, Check(law, method): Check, about: &Description) -> String {
        format!("{self:?} {law} {}", method.map_or("", |method| about.name(method)))
    }

    /// What the outcome of an input for `aim` adds to.
    pub fn of(aim: Check, outcome: &Step<Holds>, is_drawn: bool) -> Vec<(Check, Count)> {
        let tested = if is_drawn { Drawn } else { Listed };
        let [ends, best] = [Law::ProgramEnds, Law::ProgramBest].map(|law| Check(law, None));
        let mut counts = match outcome {
            Ok(holds) => {
                let precision = holds
                    .is_best
                    .iter()
                    .flat_map(|it| [Some(tested), it.is_err().then_some(Failed)])
                    .flatten();
                let own = [Some(tested), holds.is_novel.then_some(Novel)]
                    .into_iter()
                    .flatten()
                    .map(|count| (aim, count));
                own.chain(precision.map(|count| (best, count))).collect()
            }
            Err(Stop::Fails(fault)) if fault.check == aim || fault.check == ends => {
                vec![(fault.check, tested), (fault.check, Failed)]
            }
            Err(Stop::Fails(fault))
                if matches!(fault.check.0, Law::Total | Law::Valid) && aim.0 == Law::Sound =>
            {
                vec![(aim, Skipped), (fault.check, Failed)]
            }
            Err(Stop::Vacuous) if is_drawn => Vec::new(),
            Err(Stop::Vacuous) => vec![(aim, Vacuous)],
            Err(_) => vec![(aim, Skipped)],
        };
        if counts.contains(&(Check(Law::ProgramSound, None), tested)) {
            counts.push((ends, tested));
        }
        counts
    }
}

/// What was found of a law. It `is_firm` if it refutes the law, and else it only casts doubt on it.
#[derive(Clone)]
pub(super) struct Seen {
    pub case: Counterexample,
    pub is_firm: bool,
}

/// A search at one moment.
pub(super) struct Standing<'a> {
    pub search: &'a Search,
    pub settings: &'a Settings,
    pub coverage: &'a Coverage,
    pub seen: &'a FxHashMap<Check, Seen>,
}

impl Standing<'_> {
    fn count(&self, check: Check, count: Count) -> u64 {
        self.coverage.rules.get(&count.key(check, &self.search.source.about)).copied().unwrap_or(0)
    }

    /// The sum over the inputs for `sound`: of one method, or of all.
    fn of_calls(&self, method: Option<Method>, count: Count) -> u64 {
        let calls =
            self.search.checks.iter().filter(|it| it.0 == Law::Sound && (method.is_none() || it.1 == method));
        calls.map(|check| self.count(*check, count)).fold(0, u64::saturating_add)
    }

    /// One finding for each law, but `total` and `valid` have one for each method only where they fail.
    pub fn findings(&self) -> Vec<Finding> {
        let is_of_all = |law| matches!(law, Law::Total | Law::Valid);
        let is_marked = |check: &Check| self.seen.contains_key(check) || self.count(*check, Unrepeated) > 0;
        let checks = self.search.checks.iter().copied();
        let checks = checks.filter(|check| match check {
            Check(law, None) if is_of_all(*law) => {
                !self.search.checks.iter().any(|it| it.0 == *law && is_marked(it))
            }
            Check(law, Some(_)) if is_of_all(*law) => is_marked(check),
            _ => true,
        });
        let (slice, is_closed) = self.slice();
        checks.map(|check| self.finding(check, &slice, is_closed)).collect_vec()
    }

    /// What the inputs are made of, and whether the list holds every result that was seen.
    fn slice(&self) -> (String, bool) {
        let (about, universe) = (&self.search.source.about, &self.search.universe);
        let (values, elements) = (about.values, universe.terms.len());
        match (&universe.values, about.variables) {
            (Some(_), _) if self.of_calls(None, Novel) == 0 => {
                (format!("the {elements} elements that were built from all values of {values}"), true)
            }
            (Some(_), _) => {
                (format!("{elements} elements and others, built from all values of {values}"), false)
            }
            (None, 1) => {
                (format!("elements built from values of {values}, at its boundaries and at random"), false)
            }
            (None, variables) => {
                (format!("elements built from random states of {variables} variables of {values}"), false)
            }
        }
    }

    fn finding(&self, check: Check, slice: &str, is_closed: bool) -> Finding {
        let (Check(law, method), Search { source, universe, .. }) = (check, self.search);
        let (about, seen) = (&*source.about, self.seen.get(&check));
        let failed = self.count(check, Failed).max(seen.is_some().into());
        let [mut listed, mut drawn, vacuous, mut skipped] =
            [Listed, Drawn, Vacuous, Skipped].map(|count| match law {
                Law::Total | Law::Valid => {
                    self.of_calls(method.filter(|it| about.builders().contains(it)), count)
                }
                _ => self.count(check, count),
            });
        if matches!(law, Law::Total | Law::Valid) {
            drawn = drawn.saturating_add(std::mem::take(&mut skipped).min(failed));
        }
        // ⊤ has one input, however often it is drawn.
        let is_constant = method == Some(Method::Top);
        if is_constant {
            (listed, drawn) = (listed.saturating_add(drawn).min(1), 0);
        }
        let all: u64 = (0..universe.terms.len()).map(|shell| universe.inputs(check, shell, about)).sum();
        let is_listed = matches!(law, Law::Sound | Law::Best | Law::ReduceExact);
        let is_whole = is_closed && is_listed && skipped == 0 && listed.saturating_add(vacuous) == all;
        let tested = listed.saturating_add(drawn);
        let doubt = match self.count(check, Unrepeated) {
            0 if law.is_optional() || !law.is_soundness() => shortfall(tested, tested, 0, true),
            0 => shortfall(tested.saturating_add(skipped), tested, skipped, is_whole || is_constant),
            _ => Some("the subject died or hung once, and not when it was asked again".into()),
        };
        let (counterexample, undecided) = match seen {
            Some(Seen { case, is_firm: true }) => (Some(case.clone()), None),
            Some(Seen { case, .. }) => (None, Some(case.clone())),
            None => (None, doubt.map(Counterexample::new)),
        };
        let operation = method.map(|method| about.name(method).to_string());
        Finding {
            law,
            verdict: match (&counterexample, &undecided) {
                (Some(_), _) => Status::Refuted,
                (_, Some(_)) => Status::Unknown,
                _ if is_whole => Status::Proved,
                _ => Status::Passed,
            },
            required: self.settings.requires_live(law, operation.as_deref()),
            operation,
            slice: slice.into(),
            engine: if is_whole || drawn == 0 { Engine::Exhaustive } else { Engine::Random },
            cases: listed.saturating_add(vacuous),
            partly: 0,
            sampled: drawn.max(failed.saturating_sub(listed)),
            skipped,
            failing: counterexample.is_some().then_some(failed),
            imprecise: matches!(law, Law::Best | Law::ProgramBest).then_some(failed),
            counterexample,
            undecided,
            cause: None,
        }
    }
}
