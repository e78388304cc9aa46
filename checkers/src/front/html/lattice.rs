//! The page of `lattice`.

use itertools::Itertools;
use maud::{Markup, html};

use super::hasse::{Cover, diagram};
use super::{badge, page};
use crate::engine::{Status, thousands};
use crate::studies::relations::{Diagram, Lattice};

/// The graph with its edges numbered, and the program of each edge under it.
fn picture(of: &Diagram) -> Markup {
    let graph = of.graph();
    let covers = graph.edges.iter().zip(1..).map(|(edge, n)| Cover {
        lower: edge.lower,
        upper: edge.upper,
        label: format!("{n}"),
        line: [Some("theorem"), None, Some("testing")][edge.basis as usize],
    });
    let refuted = of.relations.iter().filter(|relation| relation.verdict == Status::Refuted);
    let offenders = refuted.flat_map(|relation| [&*relation.left, &*relation.right]).collect_vec();
    let marked = graph.nodes.iter().positions(|class| class.iter().any(|system| offenders.contains(system)));
    html! {
        (diagram(&graph.labels, &covers.collect_vec(), &marked.collect_vec()))
        ol {
            @for edge in &graph.edges {
                li { @if let Some(found) = edge.program { code { (found.program) } } @else { "no difference found" } }
            }
        }
    }
}

pub(crate) fn lattice(lattice: &Lattice) -> String {
    let body = html! {
        p {
            "Verdict: " (badge(lattice.verdict)) ", on " (thousands(lattice.cases)) " programs with seed " (lattice.seed) ". "
            "A system derives every typing of those below it, and each edge has a program that shows the difference. "
            "A thick edge is a paper's theorem and a thin one its remark. A dashed edge, or ≟, rests on testing alone. "
            "The systems of a refuted claim are marked."
        }
        @for part in &lattice.diagrams {
            h2 { (part.title) }
            (picture(part))
            details { summary { "Each claim (" (part.relations.len()) ")" } div.wide { table {
                tr { th { "claim" } th { "verdict" } th.number { "programs" } th { "told apart by" } }
                @for relation in &part.relations {
                    tr {
                        td {
                            (relation.left) " " (relation.claim) " " (relation.right)
                            @if let Some(source) = &relation.source { br; span.faint { (source) } }
                        }
                        td { (badge(relation.verdict)) }
                        td.number { (thousands(relation.cases)) }
                        td {
                            @for (system, found) in relation.separations() {
                                div { code { (found.program) " : " (found.ty) } span.faint { " in " (system) " only" @if found.known { "; known, and not found" } } }
                            }
                        }
                    }
                }
            } } }
        }
    };
    page("how the systems relate", body)
}
