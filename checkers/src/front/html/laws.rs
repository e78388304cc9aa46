//! The page of `laws`.

use itertools::Itertools;
use maud::{Markup, html};

use super::hasse::{Cover, diagram};
use super::{badge, page};
use crate::checks::laws::{Finding, Law, Report};
use crate::engine::{Status, thousands};

/// Beyond this many counterexamples, no more copies of the diagram are drawn.
const MAX_DIAGRAMS: usize = 12;

fn hasse(report: &Report, marked: &[usize]) -> Markup {
    let Some(lattice) = &report.diagram else { return html! {} };
    let covers =
        lattice.covers.iter().map(|&[lower, upper]| Cover { lower, upper, label: String::new(), line: None });
    diagram(&lattice.elements, &covers.collect_vec(), marked)
}

/// A verdict. A law that need not hold is never red.
fn outcome(finding: &Finding) -> Markup {
    match finding.verdict {
        Status::Refuted | Status::Unknown if !finding.required => {
            html! { span.faint { (finding.outcome()) ", not required" } }
        }
        verdict => badge(verdict),
    }
}

fn details(report: &Report, finding: &Finding, is_drawn: bool) -> Markup {
    let Some(found) = finding.counterexample.as_ref().or(finding.undecided.as_ref()) else { return html! {} };
    let is_program = matches!(finding.law, Law::ProgramSound | Law::ProgramEnds | Law::ProgramBest);
    html! {
        h3 { (finding.title()) " · " (outcome(finding)) @if let Some(extent) = finding.extent() { " on " (extent) } }
        dl {
            dt { "law" } dd { (finding.law.statement()) }
            @if !found.inputs.is_empty() && !is_program { dt { "inputs" } dd { code { (found.inputs.join(", ")) } } }
            @if let Some(result) = &found.result { dt { "gives" } dd { code { (result) } } }
            @if let Some(expected) = &found.expected { dt { "should give" } dd { code { (expected) } } }
            dt { "why" } dd { code { (found.explanation) } }
            @if let Some(built) = &found.built { dt { "built as" } dd { code { (built) } } }
        }
        @if is_drawn && !found.elements.is_empty() {
            details { summary { "Where these lie in the lattice" } (hasse(report, &found.elements)) }
        }
    }
}

pub(crate) fn laws(report: &Report) -> String {
    let faults = report.faults();
    let excused =
        report.laws.iter().filter(|it| !it.is_in_the_way() && it.counterexample.is_some()).collect_vec();
    let body = html! {
        p { "Verdict: " (badge(report.verdict)) }
        @for note in &report.notes { p.faint { (note) } }
        @for (index, finding) in faults.iter().enumerate() { (details(report, finding, index < MAX_DIAGRAMS)) }
        @if faults.is_empty() { (hasse(report, &[])) }
        @if !excused.is_empty() {
            details {
                summary { "Where it is imprecise, or breaks a law that is not required (" (excused.len()) ")" }
                @for (index, finding) in excused.iter().enumerate() { (details(report, finding, index < MAX_DIAGRAMS)) }
            }
        }
        details open[faults.is_empty()] {
            summary { "Every law (" (report.laws.len()) ")" }
            @for group in report.laws.chunk_by(|a, b| a.slice == b.slice) {
                p.faint { "over " (group[0].slice) }
                div.wide { table {
                    tr { th { "law" } th { "verdict" } th.number { "cases" } th.number { "in part" } th.number { "left the slice" } }
                    @for finding in group {
                        tr {
                            td title=(finding.law.statement()) { (finding.title()) }
                            td { (outcome(finding)) }
                            td.number { (thousands(finding.cases.saturating_add(finding.sampled))) }
                            td.number { (thousands(finding.partly)) }
                            td.number { (thousands(finding.skipped)) }
                        }
                    }
                } }
            }
        }
    };
    page(&format!("laws of {}", report.domain), body)
}
