//! A derivation, typeset, and the run of a witness.

use maud::{Markup, html};

use super::prose;
use crate::front::explain::{Account, Node, Run};

/// Types and terms with the arrows and the Greek letters of a paper.
fn set(text: &str) -> String {
    let arrows = text.replace("->", "→").replace(" * ", " × ");
    let mut pieces = arrows.split('\'');
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |all, piece| {
        let mut rest = piece.chars();
        let greek = rest
            .next()
            .and_then(|letter| "αβγδεζηθικ".chars().nth((letter as usize).checked_sub('a' as usize)?));
        match greek.filter(|_| !rest.as_str().starts_with(char::is_alphanumeric)) {
            Some(greek) => format!("{all}{greek}{}", rest.as_str()),
            None => format!("{all}'{piece}"),
        }
    })
}

fn tree(node: &Node) -> Markup {
    let Some(ty) = &node.ty else {
        return html! { span.math { code { (node.term) } span.faint { " is not typed" } } };
    };
    html! {
        div.rule.suspect[node.is_suspect] {
            div.premises { @for premise in &node.premises { (tree(premise)) } }
            span.math { (set(&node.context)) " ⊢ " code { (node.term) } " : " (set(ty)) }
            small { (node.rule) }
        }
    }
}

fn run(run: &Run) -> Markup {
    let part = |bytes: std::ops::Range<usize>| run.witness.get(bytes).unwrap_or_default();
    html! {
        @if run.omitted > 0 { p.faint { "after " (run.omitted) " earlier steps" } }
        @if !run.steps.is_empty() {
            ol.steps { @for (term, value) in &run.steps { li { code { (term) } span.faint { " gives " } code { (value) } } } }
        }
        pre { (part(0..run.fault.start)) mark { (part(run.fault.clone())) } (part(run.fault.end..run.witness.len())) }
        p.refuted { (prose(&run.cause)) }
    }
}

pub(super) fn account(account: &Account, is_open: bool) -> Markup {
    html! {
        @if let Some(derivation) = &account.derivation {
            details open[is_open] {
                summary { "The derivation that accepts it" }
                div.trees tabindex="0" { (tree(derivation)) }
                @if let Some(parting) = &account.parting { p { "It parts from the sound system at " (prose(parting)) } }
            }
        }
        @if let Some(found) = &account.run {
            details open[is_open] { summary { "The run that goes wrong" } (run(found)) }
        }
    }
}
