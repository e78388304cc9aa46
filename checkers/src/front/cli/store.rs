//! `--out` and `--resume`, and the progress of searches. A file holds one report a line.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::files::{Page, keep_apart, load, move_aside, save};
use super::output::Error;
use crate::engine::thousands;
use crate::search::Report;

/// How often `--out` is written during a search.
pub(super) const CHECKPOINT: Duration = Duration::from_millis(800);

#[derive(clap::Args)]
pub(super) struct Storage {
    /// Write the report to this file: every second, on a finding, at the end and on Ctrl-C. Without --resume, one that is there already is moved aside
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Go on from the report in --out, if it exists. --cases then counts its cases too
    #[arg(long, requires = "out")]
    resume: bool,
}

/// The reports of some searches, one for each property, as they were last saved.
pub(super) struct Store<'a> {
    path: Option<&'a Path>,
    reports: Vec<Report>,
    saved: Instant,
    spinner: Option<ProgressBar>,
}

impl Storage {
    /// Refuses to write the report or the page over one of `inputs`, or over each other.
    pub(super) fn keep_apart(&self, page: &Page, role: &str, inputs: &[String]) -> Result<(), Error> {
        self.out.iter().try_for_each(|path| keep_apart("--out", path, role, inputs))?;
        page.keep_apart(role, inputs)?;
        page.keep_apart("the report of --out", &self.out)
    }

    /// The reports to start from. With `--resume` those are the stored ones, where there are any.
    /// The reports of a rule file's other properties stay in the file.
    pub(super) fn begin(&self, fresh: Vec<Report>) -> Result<(Store<'_>, Vec<Report>), Error> {
        let path = self.out.as_deref().filter(|_| !fresh.is_empty());
        let mut store = Store { path, reports: Vec::new(), saved: Instant::now(), spinner: None };
        let Some(path) = path else { return Ok((store, fresh)) };
        if self.resume && path.exists() {
            store.reports = load(path)?
        } else {
            move_aside(path)?
        }
        let mut all = Vec::new();
        for fresh in fresh {
            let own = store.reports.iter().find(|stored| stored.property == fresh.property);
            let before = match (own, store.reports.first()) {
                (Some(stored), _) => stored.clone().resumed_as(&fresh),
                (None, Some(other)) if fresh.is_of_rules() => {
                    Report { property: fresh.property.clone(), ..other.clone() }
                        .resumed_as(&fresh)
                        .map(|_| fresh)
                }
                (None, Some(other)) => other.clone().resumed_as(&fresh),
                (None, None) => Ok(fresh),
            };
            let mut before = before.map_err(|error| Error::at(path, format!("cannot resume: {error}")))?;
            before.interrupted |= before.counterexample.is_none();
            store.put(before.clone());
            all.push(before);
        }
        // A file that cannot be written is an error now, and not after the search.
        store.save().map(|()| (store, all))
    }
}

impl Store<'_> {
    fn put(&mut self, report: Report) {
        match self.reports.iter_mut().find(|stored| stored.property == report.property) {
            Some(stored) => *stored = report,
            None => self.reports.push(report),
        }
    }

    fn save(&mut self) -> Result<(), Error> {
        self.saved = Instant::now();
        self.path.map_or(Ok(()), |path| save(path, &self.reports))
    }

    /// Shows how far a search is, and saves it if that is due.
    pub(super) fn progress(&mut self, report: &Report, add_replay: impl Fn(&mut Report)) {
        let [cases, accepted] = [report.cases, report.accepted].map(thousands);
        let counts = match report.is_of_rules() {
            true => format!("{}: {cases} cases, premises held in {accepted}", report.property),
            false => format!("{cases} programs, {accepted} accepted"),
        };
        let spinner = self.spinner.get_or_insert_with(ProgressBar::new_spinner);
        spinner.set_message(format!("{counts}, {:.0} s", report.seconds));
        spinner.tick();
        let is_known = |stored: &Report| {
            stored.property == report.property && stored.counterexample == report.counterexample
        };
        if self.path.is_some() && (self.saved.elapsed() >= CHECKPOINT || !self.reports.iter().any(is_known)) {
            let mut report = report.clone();
            add_replay(&mut report);
            self.put(report);
            // A failure here may pass. The last write reports it if it does not.
            _ = self.save();
        }
    }

    /// Saves the report of a search that has ended.
    pub(super) fn finish(&mut self, report: &Report) -> Result<(), Error> {
        self.spinner.take().inspect(|spinner| spinner.finish_and_clear());
        self.put(report.clone());
        self.save()
    }
}
