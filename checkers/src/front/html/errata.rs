//! The page of `errata`.

use alphagamma_domains::System;
use maud::html;

use super::account::account;
use super::{badge, page, prose};
use crate::front::explain::Account;
use crate::studies::errata::{Replay, Row, by_standing, rows};

pub(crate) fn errata(replays: &[Replay]) -> String {
    let body = html! {
        @if replays.len() > 1 {
            @let counts = |famous| by_standing(replays.iter().filter(|replay| replay.erratum.famous == famous));
            p { "In the four papers: " (counts(false)) ". Famous rules: " (counts(true)) "." }
            div.wide { table {
                tr { th { "id" } th { "standing" } th { "kind" } th { "verdict" } th { "what it shows" } }
                @for Replay { erratum, first, .. } in replays {
                    tr {
                        td { a href={ "#" (erratum.id) } { (erratum.id) } }
                        td { (erratum.standing) }
                        td { (erratum.fault().unwrap_or_default()) }
                        td { @if erratum.fault().is_some() { (badge(first.verdict)) } }
                        td { (prose(erratum.title)) }
                    }
                }
            } }
        }
        @for replay in replays {
            h2 id=(replay.erratum.id) { (replay.erratum.id) ": " (prose(replay.erratum.title)) }
            dl {
                @for (label, row) in rows(replay) {
                    dt { (label) }
                    dd {
                        @match row {
                            Row::Prose(text) => (prose(&text)),
                            Row::Code(text) => code { (text) },
                            Row::Formula(text) => code { (text) },
                        }
                    }
                }
            }
            @if let Some((found, program)) = replay.first.counterexample.as_ref().and_then(|it| Some((it, it.program.as_ref()?))) {
                @if let Ok(system) = System::named(replay.first.system) {
                    (account(&Account::of(Some(system), program, found.witness.as_deref()), replays.len() == 1))
                }
            }
        }
    };
    page("errata", body)
}
