//! The pages of rule files: their rules, derivations, searches and mutants.

use alphagamma_rules::Rules;
use itertools::Itertools;
use maud::{Markup, html};

use super::charts::uses;
use super::{badge, page};
use crate::engine::thousands;
use crate::front::typeset::{self, Block, Font, Line, Tree};
use crate::search::rule_file::RuleJob;
use crate::search::{Counterexample, Report};
use crate::studies::rule_mutants::Outcome;

fn line(line: &Line) -> Markup {
    html! {
        span.math {
            @for atom in line {
                @if atom.spaced { " " }
                @match atom.font {
                    Font::Italic => i { (atom.text) },
                    Font::Keyword => b { (atom.text) },
                    Font::Symbol => (atom.text),
                }
                ("′".repeat(atom.primes))
                @if !atom.subscript.is_empty() { sub { (atom.subscript) } }
            }
        }
    }
}

fn tree(whole: &Tree) -> Markup {
    let Some(name) = &whole.name else { return line(&whole.conclusion) };
    html! {
        div.rule {
            div.premises { @for premise in &whole.premises { (tree(premise)) } }
            (line(&whole.conclusion))
            small { (name) }
        }
    }
}

fn blocks(all: &[Block]) -> Markup {
    html! {
        @for block in all {
            @match block {
                Block::Heading(title, form) => h3 { (title) @if !form.is_empty() { span.frame { (line(form)) } } },
                Block::Grammar(left, alternatives) => p.grammar {
                    (line(left)) " "
                    @for (index, it) in alternatives.iter().enumerate() { @if index > 0 { span.faint { " | " } } (line(it)) }
                },
                Block::Trees(trees) => div.trees { @for it in trees { (tree(it)) } },
                Block::Rows(rows) => div.rows { @for (label, it) in rows { span.faint { (label) } (line(it)) } },
            }
        }
    }
}

/// A page of rules, or of a derivation.
pub(crate) fn typeset(title: &str, all: &[Block]) -> String {
    page(title, blocks(all))
}

fn bindings(found: &Counterexample) -> Markup {
    html! { dl { @for (name, value) in found.bindings() { dt { (name) } dd { code { (value) } } } } }
}

fn search(rules: &Rules, report: &Report) -> Markup {
    let index = rules.properties().iter().position(|property| property.name == report.property);
    let explained =
        report.counterexample.as_ref().and_then(|found| RuleJob::new(rules, index?)?.explain(found));
    html! {
        h2 { (report.property) ": " (badge(report.verdict)) @if report.interrupted { " (interrupted)" } }
        @if let Some(reason) = &report.reason { p { (reason) } }
        p.faint {
            (thousands(report.cases)) " cases in " (format!("{:.3}", report.seconds)) " s, with seed " (report.seed)
            ". The premises held in " (thousands(report.accepted)) ", and " (thousands(report.undecided)) " were undecided."
        }
        @if let Some(found) = &report.counterexample {
            (bindings(found))
            @if let Some(explained) = explained {
                @if !explained.derivations.is_empty() { h3 { "The premises hold" } }
                (blocks(&explained.derivations.iter().map(typeset::derivation).collect_vec()))
                h3 { "The conclusion does not" }
                (blocks(&explained.failures.iter().map(typeset::failure).collect_vec()))
            }
            @if let Some(replay) = &report.replay { pre { (replay) } }
        } @else {
            @if !report.never_accepted.is_empty() { p { "Never used: " code { (report.never_accepted.join(" ")) } } }
            details { summary { "How often each rule was used" } (uses(&report.coverage)) }
        }
    }
}

/// The page of `fuzz --rules`. `lapses` are the examples that did not pass.
pub(crate) fn properties(rules: &Rules, lapses: &[String], reports: &[Report]) -> String {
    let body = html! {
        @for lapse in lapses { pre.refuted { (lapse) } }
        @for report in reports { (search(rules, report)) }
        details { summary { "The rules" } (blocks(&typeset::calculus(rules))) }
    };
    page(&[rules.name()].into_iter().chain(rules.variant_name()).join(", variant "), body)
}

/// The page of `mutants --rules`.
pub(crate) fn changes(rules: &Rules, outcomes: &[Outcome]) -> String {
    let body = html! {
        p { "A change that is refuted was noticed by a property. One that passed was not." }
        div.wide { table {
            tr { th { "change" } th { "verdict" } th { "property" } th.number { "cases" } th { "counterexample" } }
            @for outcome in outcomes {
                tr {
                    td { code { (outcome.change) } }
                    td { (badge(outcome.verdict)) }
                    td { @if let Some(property) = &outcome.property { (property) } }
                    td.number { (thousands(outcome.cases)) }
                    td {
                        @if let Some(found) = &outcome.counterexample { (bindings(found)) }
                        @if let Some(reason) = &outcome.reason { (reason) }
                    }
                }
            }
        } }
    };
    page(&format!("mutants of {}", rules.name()), body)
}
