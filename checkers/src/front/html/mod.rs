//! Reports as self-contained pages: no script, and nothing fetched. The templates escape all text.

mod account;
mod charts;
mod errata;
mod fuzz;
mod hasse;
mod lattice;
mod laws;
mod mutants;
mod rules;

use maud::{DOCTYPE, Markup, PreEscaped, html};

pub(crate) use errata::errata;
pub(crate) use fuzz::fuzz;
pub(crate) use lattice::lattice;
pub(crate) use laws::laws;
pub(crate) use mutants::mutants;
pub(crate) use rules::{changes, properties, typeset};

use crate::engine::Status;
use crate::search::Counterexample;

fn page(title: &str, body: Markup) -> String {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · alphagamma" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header { span.faint { "alphagamma" } h1 { (title) } }
                main { (body) }
                footer { "alphagamma " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    markup.into_string()
}

/// Sentences, with code between backticks.
fn prose(text: &str) -> Markup {
    html! { @for (i, part) in text.split('`').enumerate() { @if i % 2 == 1 { code { (part) } } @else { (part) } } }
}

fn badge(status: Status) -> Markup {
    html! { span class={ "badge " (status) } { (status) } }
}

fn counterexample(found: &Counterexample) -> Markup {
    let parts =
        [("program", Some(&found.program)), ("type", found.ty.as_ref()), ("witness", found.witness.as_ref())];
    html! {
        dl {
            @for earlier in &found.history { dt { "after" } dd { code { (earlier) } } }
            @for (label, text) in parts {
                @if let Some(text) = text { dt { (label) } dd { code { (text) } } }
            }
            @for (label, text) in &found.evidence {
                dt { (label) } dd { @if text.contains('\n') { pre { (text) } } @else { code { (text) } } }
            }
            dt { (found.kind) } dd { (found.cause) }
        }
    }
}
