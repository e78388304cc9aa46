//! A whole check of a live domain: the search, then shrinking, then confirmation.

use std::sync::Arc;
use std::time::{Duration, Instant};

use alphagamma_domains::lattice::Domain;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::description::{Description, Method};
use super::draw::Aims;
use super::findings::{Seen, Standing};
use super::input::Check;
use super::job::{Inputs, Search};
use super::session::Session;
use super::shrink::Hit;
use super::subject::{Patience, Source};
use super::trial::{Effort, Stop, fault_of};
use super::universe::Universe;
use super::{Live, algebra, pipe};
use crate::checks::laws::{Concrete, Law, Laws, Report, Settings, StockError};
use crate::engine::report::Report as Progress;
use crate::engine::{self, Broken, Clock, Numbering, Setup, digest};

/// The share of the time that goes to the search, which leaves the rest for shrinking; and that share
/// if nothing that must hold has failed by then.
const SEARCHING: [f64; 2] = [0.75, 0.93];
/// The most time for shrinking, and how long past the deadline a finding may still be confirmed.
const SHRINKING: Duration = Duration::from_secs(20);
const GRACE: Duration = Duration::from_millis(500);
/// While an input that hangs is shrunk, an answer is waited for this many times less.
const HASTE: u32 = 5;
/// So few inputs in the time are worth a note.
const FEW: u64 = 2000;

impl Laws {
    /// Checks a domain at its full width, on elements that it builds itself, within the
    /// [time](Settings::time) and the [cases](Settings::cases) of the settings.
    ///
    /// # Errors
    /// If the stock lacks its values, or one of its operations.
    pub fn live<D>(&mut self, domain: Live<D>) -> Result<&mut Self, StockError>
    where
        D: Domain<Value: Concrete, Element: Send> + Send + Sync + 'static,
    {
        let found = check(self, domain.source()?, Instant::now(), None, &mut |_| {});
        let found = found.map_err(|broken| StockError::Declaration(broken.0))?;
        self.findings.extend(found.laws);
        self.notes.extend(found.notes);
        Ok(self)
    }
}

/// Checks the domain behind `command`, which has `timeout` for each answer. It goes on from a `stored`
/// report, and gives `progress` others that can be stored.
pub(crate) fn check_command(
    command: &str,
    timeout: Duration,
    settings: Settings,
    stored: Option<Report>,
    progress: &mut dyn FnMut(Report),
) -> Result<Report, Broken> {
    let start = Instant::now();
    let source = pipe::open(command, timeout, Clock::new(start, settings.time))?;
    check(&Laws::with_settings(command, settings), source, start, stored, progress)
}

/// The laws that the domain gives enough for, and that are wanted.
fn checks(about: &Description, settings: &Settings) -> Vec<Check> {
    let calls = about.builders().filter(|it| *it != Method::Bottom).map(|it| Check(Law::Sound, Some(it)));
    let each =
        |law| [None].into_iter().chain(about.methods.iter().copied().map(Some)).map(move |it| Check(law, it));
    let (has_widening, has_order) = (about.has(Method::Widen), about.has(Method::Leq));
    let whole = [
        (Law::WidenEnds, has_widening),
        (Law::ProgramSound, true),
        (Law::ProgramEnds, has_widening && has_order),
        (Law::ProgramBest, has_order),
    ];
    let all = calls.chain(each(Law::Total)).chain(each(Law::Valid).filter(|_| about.has(Method::Valid)));
    let all = all
        .chain(whole.into_iter().filter(|law| law.1).map(|law| Check(law.0, None)))
        .chain(algebra::checks(about));
    // Any call can raise or give an ill-formed result, so the inputs for `sound` are those of two more laws.
    all.filter(|Check(law, _)| {
        settings.wants(*law)
            || *law == Law::Sound && [Law::Total, Law::Valid].iter().any(|it| settings.wants(*it))
    })
    .collect()
}

fn is_required(Check(law, method): Check, about: &Description, settings: &Settings) -> bool {
    settings.requires_live(law, method.map(|it| about.name(it)))
}

fn aims(checks: &[Check], about: &Description, settings: &Settings) -> Aims {
    let has = |laws: &[Law]| checks.iter().any(|check| laws.contains(&check.0));
    let programs = [Law::ProgramSound, Law::ProgramEnds, Law::ProgramBest];
    let has_own_inputs = |check: &&Check| {
        !matches!(check.0, Law::Total | Law::Valid | Law::WidenEnds) && !programs.contains(&check.0)
    };
    let (required, optional) =
        checks.iter().filter(has_own_inputs).partition(|check| is_required(**check, about, settings));
    let excused = about
        .builders()
        .filter(|method| !is_required(Check(Law::Sound, Some(*method)), about, settings))
        .collect();
    Aims { required, optional, has_chains: has(&[Law::WidenEnds]), has_programs: has(&programs), excused }
}

fn check(
    blank: &Laws,
    source: Source,
    start: Instant,
    stored: Option<Report>,
    progress: &mut dyn FnMut(Report),
) -> Result<Report, Broken> {
    let (settings, about) = (&blank.settings, Arc::clone(&source.about));
    let deadline = Clock::new(start, settings.time);
    let patience = Patience { each: source.timeout, until: deadline.later(GRACE) };
    let session = Session::new((source.start)()?);
    let universe = session.run([Universe::of(&about, &session)], patience)?.remove(0);
    let checks = checks(&about, settings);
    let in_shell = |shell| checks.iter().map(|check| universe.inputs(*check, shell, &about)).sum::<u64>();
    let totals = (0..universe.terms.len())
        .scan(0, |total, shell| Some(*total + in_shell(shell)).inspect(|sum| *total = *sum));
    let numbering = Numbering([0].into_iter().chain(totals).collect());
    let aims = Arc::new(aims(&checks, &about, settings));
    let search = Search {
        source,
        universe,
        checks,
        aims,
        numbering,
        patience,
        idle: vec![session].into(),
        board: Default::default(),
    };

    let (seed, cases, jobs) = (settings.seed, Some(settings.cases), settings.jobs);
    let setup = Setup { seed, cases, jobs, since: Some(start), ..Setup::default() };
    let (before, earlier) = resumed(&search, Progress::blank(&blank.name, "laws").of_search(&setup), stored)?;
    let report = |state: &Progress, found: FxHashMap<Check, Seen>| {
        let seen = earlier
            .clone()
            .into_iter()
            .chain(found.into_iter().filter(|it| it.1.is_firm || !earlier.contains_key(&it.0)))
            .collect();
        let findings =
            Standing { search: &search, settings, coverage: &state.coverage, seen: &seen }.findings();
        let mut laws = Laws::with_settings(&blank.name, settings.clone());
        laws.findings = findings.into_iter().filter(|finding| settings.wants(finding.law)).collect();
        if state.cases < FEW && settings.time.is_some() && settings.cases > state.cases {
            laws.notes.push(format!(
                "there was time for only {} inputs; a domain that starts or answers slowly needs more",
                state.cases
            ));
        }
        if settings.require.contains(&Law::Best) && about.all_values().is_none() {
            laws.notes.push("`best` is checked on words of up to 6 bits only".into());
        }
        laws.notes.extend(state.interrupted.then(|| "the search did not come to its end".into()));
        Report { search: Some(Box::new(state.clone())), ..laws.report() }
    };
    let as_found = || search.board().iter().map(|(check, hit)| (*check, seen(hit))).collect();
    let mut state = before;
    for share in SEARCHING.into_iter().filter(|_| !search.checks.is_empty()) {
        let setup = Setup { time: settings.time.map(|time| time.mul_f64(share)), ..setup.clone() };
        state = engine::search(&setup, &Inputs::new(&search), state, &mut |state| {
            progress(report(state, as_found()))
        });
        let has_failed = search.board().keys().any(|check| is_required(*check, &about, settings));
        if has_failed || state.error.is_some() || state.interrupted || state.cases >= settings.cases {
            break;
        }
    }
    if let Some(error) = state.error {
        return Err(Broken(error));
    }
    progress(report(&state, as_found()));
    Ok(report(&state, settle(&search, settings, deadline)?))
}

/// The state to start from, and what was found before it.
fn resumed(
    search: &Search,
    mut fresh: Progress,
    stored: Option<Report>,
) -> Result<(Progress, FxHashMap<Check, Seen>), Broken> {
    let about = &search.source.about;
    let methods = about.methods.iter().map(|method| about.name(*method)).join(" ");
    let inputs = format!(
        "{} {} {methods} {:?} {:?} {:?}",
        about.values, about.variables, search.checks, search.aims.required, search.numbering
    );
    fresh.identify_by([("domain and laws of digest".into(), digest([inputs.as_str()]))].into());
    let Some(stored) = stored else { return Ok((fresh, FxHashMap::default())) };
    let state = stored
        .search
        .ok_or_else(|| Broken("cannot resume: the report is of no search of a domain".into()))?;
    let state = state.resumed_as(&fresh).map_err(|error| Broken(format!("cannot resume: {error}")))?;
    let seen = stored.laws.into_iter().filter_map(|finding| {
        let check = Check(finding.law, finding.operation.and_then(|name| about.named(&name)));
        let is_firm = finding.counterexample.is_some();
        let case = finding.counterexample.or(finding.undecided.filter(|case| !case.inputs.is_empty()))?;
        Some((check, Seen { case, is_firm }))
    });
    Ok((state, seen.collect()))
}

fn seen(hit: &Hit) -> Seen {
    Seen { case: hit.fault.case.clone(), is_firm: !hit.fault.is_doubt }
}

/// Shrinks what was found, the required laws first, and asks a fresh subject about it again.
fn settle(search: &Search, settings: &Settings, deadline: Clock) -> Result<FxHashMap<Check, Seen>, Broken> {
    let about = &search.source.about;
    let found = search.checks.iter().filter_map(|check| search.board().get(check).cloned()).collect_vec();
    let (fatal, others): (Vec<_>, Vec<_>) = found.iter().cloned().partition(|hit| hit.fault.is_fatal);
    let (required, optional): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|hit| is_required(hit.fault.check, about, settings));
    let (until, mut settled) = (deadline.within(SHRINKING), FxHashMap::default());
    let groups = [required].into_iter().chain(fatal.into_iter().map(|hit| vec![hit])).chain([optional]);
    for originals in groups.filter(|group| !group.is_empty()) {
        settled.extend(originals.iter().map(|hit| (hit.fault.check, seen(hit))));
        let is_fatal = originals[0].fault.is_fatal;
        let each = search.source.timeout / if is_fatal { HASTE } else { 1 };
        // The time for one more answer is kept, to confirm a hang.
        let kept = if is_fatal { search.source.timeout } else { Duration::ZERO };
        let hasty = Patience { each, until: until.within(deadline.left().saturating_sub(kept)) };
        let mut hits = originals.clone();
        while !hasty.until.is_over() {
            let (session, before) =
                (search.session()?, hits.iter().map(|hit| hit.input.clone()).collect_vec());
            let shrinking = |trial: &super::trial::Trial| {
                session.run(hits.iter().map(|hit| trial.shrink(hit.clone())), hasty)
            };
            hits = search.trial(&session, Effort::Shrink, is_fatal, shrinking)?;
            if !session.is_spent.get() || hits.iter().map(|hit| &hit.input).eq(&before) {
                break;
            }
        }
        if search.patience.until.is_over() || is_fatal && hits[0].input == originals[0].input {
            continue;
        }
        let inputs =
            hits.iter().chain(originals.iter().filter(|_| !is_fatal)).map(|hit| &hit.input).collect_vec();
        let again = search.judge(&search.fresh()?, &inputs, Effort::Full, is_fatal, search.patience)?;
        for (place, hit) in hits.iter().enumerate() {
            let (check, outcomes) =
                (hit.fault.check, again.iter().skip(place).step_by(hits.len()).collect_vec());
            let has_no_answer =
                outcomes.iter().any(|it| matches!(it, Err(Stop::Undecided | Stop::Skipped | Stop::Fails(_))));
            match outcomes
                .iter()
                .filter_map(|it| fault_of(it))
                .find(|it| it.check == check && it.is_doubt == hit.fault.is_doubt)
            {
                Some(fault) => {
                    _ = settled.insert(check, seen(&Hit { input: hit.input.clone(), fault: fault.clone() }))
                }
                None if is_fatal || check.0.is_about_ending() => {}
                None if has_no_answer => _ = settled.insert(check, seen(hit)),
                None => {
                    let mut case = hit.fault.case.clone();
                    case.add_line("but a fresh copy of the domain answers otherwise, so it keeps state");
                    settled.insert(check, Seen { case, is_firm: false });
                }
            }
        }
    }
    Ok(settled)
}
