//! The run of a witness, up to the operation that goes wrong.

use std::ops::Range;

use alphagamma_semantics::{Conventions, Evaluated, Expr, Machine, Op, Outcome, Program};
use itertools::Itertools;

use super::derivation::{rule, term};

const FUEL: u64 = 50_000;
/// How many of the last steps are shown, and the most characters of a term or a value in one.
const STEPS: usize = 8;
const WIDEST: usize = 70;

pub(crate) struct Run {
    /// How many steps come before those shown.
    pub(crate) omitted: usize,
    /// Each operation with its value.
    pub(crate) steps: Vec<(String, String)>,
    pub(crate) witness: String,
    /// The bytes of the operation that goes wrong.
    pub(crate) fault: Range<usize>,
    pub(crate) cause: String,
}

fn short(text: String) -> String {
    text.char_indices().nth(WIDEST).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

/// The places of the evaluations that the one at `place` needed, in order.
fn needed(trace: &[Evaluated], place: usize) -> Vec<usize> {
    let inner = (0..place).rev().take_while(|earlier| trace[*earlier].depth > trace[place].depth);
    inner
        .filter(|earlier| trace[*earlier].depth == trace[place].depth + 1)
        .collect_vec()
        .into_iter()
        .rev()
        .collect()
}

impl Run {
    /// `None` unless the witness goes wrong soon.
    pub(super) fn of(witness: &str, conventions: Conventions) -> Option<Run> {
        let (program, mut machine) = (witness.parse::<Program>().ok()?, Machine::following(conventions));
        let (Outcome::Wrong, trace) = machine.trace(&program, FUEL, Vec::new()) else { return None };
        let inner = |place: &usize| needed(&trace, *place).into_iter().find(|place| trace[*place].is_wrong);
        let first = std::iter::successors(trace.len().checked_sub(1), inner).last()?;
        let is_step = |place: &usize| {
            let expr = program[trace[*place].at];
            let builds = matches!(
                expr,
                Expr::Binary(Op::Pair | Op::Cons, ..) | Expr::Unary(..) | Expr::Record(..) | Expr::Extend(..)
            );
            !builds
                && !expr.construct().binds
                && (1..=expr.construct().passes_on).contains(&expr.children().len())
        };
        let (steps, operands) = ((0..first).filter(is_step).collect_vec(), needed(&trace, first));
        let (omitted, at) = (steps.len().saturating_sub(STEPS), trace[first].at);
        let (_, trace) = machine.trace(&program, FUEL, [&steps[omitted..], &operands].concat());
        let value = |place: usize| short(trace[place].value.clone().unwrap_or("wrong".into()));
        let term = |place: usize| short(term(&program, trace[place].at));
        let cause = match (program[at], &operands[..]) {
            (Expr::App(..), &[function, argument, ..]) => {
                let function = Some(value(function))
                    .filter(|it| it != "<fun>")
                    .unwrap_or_else(|| format!("`{}`", term(function)));
                format!("{function} cannot be applied to {}", value(argument))
            }
            (Expr::Field(label, _) | Expr::With(label, ..), &[record, ..]) => {
                format!("{} has no field `{label}`", value(record))
            }
            (expr, []) => format!("`{}` has no meaning here", rule(expr)),
            (expr, all) => {
                format!("`{}` cannot take {}", rule(expr), all.iter().map(|it| value(*it)).join(" and "))
            }
        };
        let steps = steps[omitted..].iter().map(|step| (term(*step), value(*step))).collect();
        Some(Run { omitted, steps, witness: witness.into(), fault: program.span(at)?, cause })
    }

    pub(super) fn text(&self) -> String {
        let omitted = (self.omitted > 0).then(|| format!("after {} earlier steps", self.omitted));
        let steps = self.steps.iter().map(|(term, value)| format!("{term}  gives  {value}"));
        let width = |bytes: Range<usize>| self.witness.get(bytes).map_or(0, |text| text.chars().count());
        let carets = format!(
            "{}{} {}",
            " ".repeat(width(0..self.fault.start)),
            "^".repeat(width(self.fault.clone())),
            self.cause
        );
        omitted.into_iter().chain(steps).chain([self.witness.clone(), carets]).join("\n")
    }
}
