//! The run of a witness, up to the operation that goes wrong.

use std::ops::Range;

use alphagamma_semantics::{Conventions, Evaluated, Expr, Machine, Outcome, Program};
use itertools::Itertools;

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
        let (Outcome::Wrong, trace) = machine.trace(&program, FUEL) else { return None };
        let is_wrong = |place: &usize| trace[*place].value.is_none();
        let first = std::iter::successors(trace.len().checked_sub(1), |place| {
            needed(&trace, *place).into_iter().find(is_wrong)
        })
        .last()?;
        let value = |step: &Evaluated| step.value.map_or("wrong".into(), |value| short(machine.show(value)));
        let term = |step: &Evaluated| short(program.subprogram(step.at).to_string());
        let is_step = |step: &&Evaluated| {
            let (expr, construct) = (program[step.at], program[step.at].construct());
            expr.children().len() > 0
                && !construct.binds
                && construct.passes_on >= expr.children().len()
                && term(step) != value(step)
        };
        let steps = trace[..first].iter().filter(is_step).collect_vec();
        let (omitted, at) = (steps.len().saturating_sub(STEPS), trace[first].at);
        let operands = needed(&trace, first).into_iter().map(|place| match program[trace[place].at] {
            Expr::Prim(prim) => prim.spelling().into(),
            _ => value(&trace[place]),
        });
        let cause = match (program[at], &operands.collect_vec()[..]) {
            (Expr::App(..), [function, argument, ..]) => {
                format!("{function} cannot be applied to {argument}")
            }
            (expr, []) => format!("`{}` has no meaning here", expr.construct().name),
            (expr, operands) => format!("`{}` cannot take {}", expr.construct().name, operands.join(" and ")),
        };
        let steps = steps[omitted..].iter().map(|step| (term(step), value(step))).collect();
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
