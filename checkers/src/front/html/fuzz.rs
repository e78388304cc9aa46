//! The page of `fuzz` and of `check`.

use itertools::Itertools;
use maud::html;

use super::account::account;
use super::charts::{bars, uses};
use super::{badge, counterexample, page};
use crate::engine::thousands;
use crate::front::explain::Account;
use crate::search::{Counterexample, Report};

pub(crate) fn fuzz(report: &Report, explain: impl Fn(&Counterexample) -> Account) -> String {
    let coverage = &report.coverage;
    let sizes = coverage.sizes.iter().enumerate().filter(|(_, (tried, _))| *tried > 0);
    let sizes = sizes.map(|(size, (tried, accepted))| (size.to_string(), *tried, *accepted)).collect_vec();
    let is_refuted = report.counterexample.is_some();
    let body = html! {
        p { "Verdict: " (badge(report.verdict)) @if let Some(reason) = &report.reason { ", since " (reason) } @if report.interrupted { " (interrupted)" } }
        @for (found, number) in report.findings().iter().zip(1..) {
            h2 { "Finding " (number) ", of " (found.size) " nodes" }
            (counterexample(found))
            (account(&explain(found), number == 1))
            @if let Some(replay) = &found.replay { pre { (replay) } }
        }
        @if let Some(found) = report.counterexample.as_ref().filter(|_| report.findings().is_empty()) {
            h2 { "Counterexample, of " (found.size) " nodes" }
            (counterexample(found))
            (account(&explain(found), true))
            @if let Some(replay) = &report.replay { p.faint { "To check it again:" } pre { (replay) } }
        }
        @if let Some(seen) = &report.unconfirmed {
            h2 { "Seen once, and not confirmed" }
            (counterexample(seen))
        }
        @if report.campaign.is_some() {
            details open[!is_refuted] {
                summary { "What was tried" }
                dl {
                    dt { "programs" } dd {
                        (thousands(report.cases)) " in " (format!("{:.3}", report.seconds)) " s, with seed " (report.seed) "; "
                        (thousands(report.accepted)) " accepted, " (thousands(report.undecided)) " undecided"
                    }
                    dt { "exhaustive" } dd { "up to " (coverage.exhaustive_up_to) " nodes" }
                    @if !report.never_accepted.is_empty() { dt { "never accepted" } dd { code { (report.never_accepted.join(" ")) } } }
                    dt { "features" } dd { (report.features.join(", ")) }
                    @if let Some(slice) = &report.slice { dt { "slice" } dd { (slice) } }
                    @if !report.assumed.is_empty() { dt { "assumed" } dd { @for line in &report.assumed { (line) br; } } }
                }
                @if !coverage.rules.is_empty() {
                    h3 { "Rules fired in accepted programs" }
                    (uses(coverage))
                }
                @if !sizes.is_empty() {
                    h3 { "Sizes tried" }
                    p.faint { "Programs by number of nodes. The stronger colour was accepted." }
                    (bars(&sizes))
                }
            }
        }
    };
    page(&report.claim(), body)
}
