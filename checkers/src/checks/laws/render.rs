//! A report as text: what is wrong, and then a line for each other verdict. `{:#}` adds every detail.

use std::fmt;

use itertools::Itertools;

use super::{Engine, Finding, Law, Report};
use crate::engine::{Status, printable, thousands};

/// The most names in a line that sums findings up.
const NAMED: usize = 30;

impl Finding {
    pub(crate) fn title(&self) -> String {
        self.operation
            .as_ref()
            .map_or_else(|| self.law.to_string(), |name| format!("{}: {}", printable(name), self.law))
    }

    /// Whether it keeps the domain from passing.
    pub(crate) fn is_in_the_way(&self) -> bool {
        self.required && matches!(self.verdict, Status::Refuted | Status::Unknown)
    }

    /// Its verdict, in which a law that need not hold is not called refuted.
    pub(crate) fn outcome(&self) -> String {
        if self.verdict == Status::Refuted && !self.required { "no".into() } else { self.verdict.to_string() }
    }

    /// As in `3 of 1,000 inputs`, if the failures were counted.
    pub(crate) fn extent(&self) -> Option<String> {
        let failing =
            self.failing.or(self.imprecise).filter(|n| *n > 0 && self.verdict == Status::Refuted)?;
        Some(format!(
            "{} of {} inputs",
            thousands(failing),
            thousands(self.cases.saturating_add(self.sampled))
        ))
    }

    fn share(&self) -> Option<f64> {
        let imprecise = self.imprecise.filter(|n| *n > 0)?;
        Some(100.0 * imprecise as f64 / self.cases.saturating_add(self.sampled) as f64)
    }

    /// What the verdict rests on.
    fn evidence(&self) -> String {
        let mut parts = Vec::new();
        match (self.extent(), self.share()) {
            (Some(extent), Some(share)) => parts.push(format!("imprecise on {extent} ({share:.1}%)")),
            (Some(extent), None) => parts.push(format!("fails on {extent}")),
            _ if self.verdict == Status::Refuted => parts.push("see above".into()),
            _ => {
                let counts = [
                    (self.cases, "tried"),
                    (self.partly, "of them in part"),
                    (self.sampled, "random"),
                    (self.skipped, "left the slice"),
                ];
                parts.extend(counts.iter().filter(|(n, _)| *n > 0).map(|(n, what)| format!("{n} {what}")));
            }
        }
        match (self.engine, self.verdict) {
            (Engine::Z3, Status::Proved) => parts.push("every value by z3".into()),
            (Engine::Symbolic, Status::Proved) => parts.push("every input by z3".into()),
            (Engine::Z3 | Engine::Symbolic, Status::Refuted) => parts.push("found by z3".into()),
            (Engine::Proptest, Status::Refuted) => parts.push("found by proptest".into()),
            _ => {}
        }
        parts.join(", ")
    }

    fn explain(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(case) = self.counterexample.as_ref().or(self.undecided.as_ref()) else { return Ok(()) };
        let extent = self.extent().map_or(String::new(), |extent| format!(" on {extent}"));
        let aside = if self.required { "" } else { ", but not required" };
        write!(f, "{} is {}{extent}{aside}", self.title(), self.verdict)?;
        if self.law != Law::Sound || f.alternate() {
            write!(f, ": {}", self.law.statement())?;
        }
        writeln!(f)?;
        let are_shown = self.law.is_soundness()
            && case.inputs.iter().all(|input| case.explanation.contains(&*printable(input)));
        if !case.inputs.is_empty() && !are_shown && self.law != Law::ProgramBest {
            writeln!(f, "  on {}", printable(&case.inputs.join(" and ")))?;
        }
        case.explanation.lines().try_for_each(|line| writeln!(f, "  {}", printable(line)))?;
        case.built
            .iter()
            .filter(|_| f.alternate())
            .collect_vec()
            .into_iter()
            .try_for_each(|term| writeln!(f, "  it is built as {}", printable(term)))
    }
}

/// As in `sound (add, mul), total, and 20 other laws`.
fn summary(findings: &[&Finding], spelt_out: impl Fn(&Finding) -> bool) -> String {
    let (named, others): (Vec<&Finding>, Vec<_>) = findings.iter().partition(|finding| spelt_out(finding));
    let with_share = |name: &str, finding: &Finding| match finding.share() {
        Some(share) => format!("{} {:.0}%", printable(name), share.ceil()),
        None if finding.verdict == Status::Passed && finding.partly > 0 => {
            format!("{} in part", printable(name))
        }
        None => printable(name).into(),
    };
    let mut parts = named
        .iter()
        .map(|finding| finding.law)
        .unique()
        .map(|law| {
            let of_law = named.iter().filter(|finding| finding.law == law).collect_vec();
            let operations = of_law
                .iter()
                .filter_map(|it| Some(with_share(it.operation.as_ref()?, it)))
                .unique()
                .collect_vec();
            match operations.len() {
                0 => with_share(law.name(), of_law[0]),
                1..=NAMED => format!("{law} ({})", operations.join(", ")),
                many => format!("{law} ({many} operations)"),
            }
        })
        .collect_vec();
    match others.iter().map(|finding| finding.law).unique().collect_vec()[..] {
        ref few if few.len() <= 6 => parts.extend(few.iter().map(Law::to_string)),
        ref many => {
            parts.push(format!("{} {}laws", many.len(), if parts.is_empty() { "" } else { "other " }))
        }
    }
    parts.join(", ")
}

impl Report {
    /// The findings that keep it from passing: refutations first, and of those the unsound operations.
    pub(crate) fn faults(&self) -> Vec<&Finding> {
        let order =
            |it: &&Finding| (it.verdict != Status::Refuted, it.law != Law::Sound, !it.law.is_soundness());
        self.laws.iter().filter(|finding| finding.is_in_the_way()).sorted_by_key(order).collect()
    }

    fn write_briefly(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults = self.faults();
        // What follows from a fault, and what it kept from being tried, is only named.
        let worst = faults.first().filter(|it| it.verdict == Status::Refuted).map(|it| it.law);
        let follows = |it: &Finding| match &it.undecided {
            Some(doubt) => worst.is_some() && doubt.inputs.is_empty(),
            None => worst == Some(Law::Sound) && (it.law == Law::ProgramSound || !it.law.is_soundness()),
        };
        let is_unsound = |it: &Finding| {
            let sound = it.operation.as_deref().and_then(|name| self.finding(Law::Sound, Some(name)));
            sound.is_some_and(|sound| sound.verdict == Status::Refuted)
        };
        let (named, explained): (Vec<&Finding>, Vec<_>) = faults.into_iter().partition(|it| follows(it));
        explained.iter().try_for_each(|finding| finding.explain(f))?;
        if !explained.is_empty() {
            writeln!(f)?;
        }
        let line = |it: &Finding| match it.verdict {
            Status::Refuted if it.required => "also refuted",
            Status::Refuted if it.law.is_optional() => "imprecise",
            Status::Refuted => "not required",
            Status::Unknown => "unknown",
            Status::Proved => "proved",
            Status::Passed => "passed",
        };
        let rest = named
            .into_iter()
            .chain(
                self.laws
                    .iter()
                    .filter(|it| !it.is_in_the_way() && (it.law.is_soundness() || !is_unsound(it))),
            )
            .collect_vec();
        for label in ["also refuted", "unknown", "not required", "imprecise", "proved", "passed"] {
            let findings = rest.iter().copied().filter(|it| line(it) == label).collect_vec();
            let spelt_out = |it: &Finding| match it.verdict {
                Status::Refuted => it.required || it.law.is_soundness() || it.share().is_some(),
                _ => it.law.is_soundness() || it.law == Law::Best && it.verdict == Status::Proved,
            };
            if !findings.is_empty() {
                writeln!(f, "{label:12}  {}", summary(&findings, spelt_out))?;
            }
        }
        let sound = self.laws.iter().find(|it| it.law == Law::Sound).or(self.laws.first());
        sound.map_or(Ok(()), |finding| writeln!(f, "{:12}  {}", "over", printable(&finding.slice)))
    }

    fn write_fully(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let others = self.laws.iter().filter(|finding| !finding.is_in_the_way());
        for finding in self
            .faults()
            .into_iter()
            .chain(others.filter(|it| matches!(it.verdict, Status::Refuted | Status::Unknown)))
        {
            finding.explain(f)?;
            writeln!(f)?;
        }
        let width = self.laws.iter().map(|finding| finding.title().chars().count()).max().unwrap_or(0);
        for group in self.laws.chunk_by(|a, b| a.slice == b.slice) {
            writeln!(f, "over {}", printable(&group[0].slice))?;
            group.iter().try_for_each(|it| {
                writeln!(f, "  {:width$}  {:7}  {}", it.title(), it.outcome(), it.evidence())
            })?;
        }
        writeln!(f)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            self.write_fully(f)?
        } else {
            self.write_briefly(f)?
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {}", printable(note)))?;
        write!(f, "{}: {}", printable(&self.domain), self.verdict)
    }
}
