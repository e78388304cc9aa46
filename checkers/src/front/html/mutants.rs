//! The page of `mutants`.

use itertools::Itertools;
use maud::html;

use super::charts::found_against_time;
use super::page;
use crate::studies::mutants::Mutant;

pub(crate) fn mutants(mutants: &[Mutant]) -> String {
    let found = mutants.iter().map(|mutant| &mutant.first).filter(|timing| timing.counterexample.is_some());
    let seconds = found.map(|timing| timing.seconds).collect_vec();
    let body = html! {
        p { "Found " (seconds.len()) " of " (mutants.len()) ". Each time is to the first counterexample, and the median over seeds." }
        div.wide { (found_against_time(&seconds, mutants.len())) }
        @for group in mutants.chunk_by(|a, b| a.held_out == b.held_out) {
            h2 { @if group[0].held_out { "Held out of tuning" } @else { "Used in tuning" } }
            div.wide { table {
                tr {
                    th { "bug" } th { "property" }
                    @for timing in &group[0].strategies { th.number { (timing.strategy) } }
                    th.number { "nodes" } th { "counterexample" }
                }
                @for mutant in group {
                    tr {
                        td { (mutant.system) br; span.faint { (mutant.about) } }
                        td { (mutant.property) }
                        @for timing in &mutant.strategies {
                            @if timing.counterexample.is_some() {
                                td.number { (format!("{:.1} ms", 1000.0 * timing.seconds)) }
                            } @else {
                                td.number.refuted { "missed" }
                            }
                        }
                        @let found = mutant.first.counterexample.as_ref();
                        td.number { @if let Some(found) = found { (found.size) } }
                        td { @if let Some(found) = found { code { (found.program) } } }
                    }
                }
            } }
        }
    };
    page("seeded bugs", body)
}
