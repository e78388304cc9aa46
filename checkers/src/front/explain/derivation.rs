//! The derivation that accepted a program, and where it parts from that of a sound system.

use std::collections::BTreeMap;

use alphagamma_domains::{System, TypeSystem};
use alphagamma_semantics::{Expr, Id, Name, Program};
use itertools::Itertools;

/// The most nodes of a program whose derivation is shown.
const LARGEST: usize = 200;

/// One use of a rule.
pub(crate) struct Node {
    pub(crate) rule: &'static str,
    pub(crate) context: String,
    pub(crate) term: String,
    /// `None` for a subexpression that got no type.
    pub(crate) ty: Option<String>,
    pub(crate) premises: Vec<Node>,
    /// Whether the sound relative parts from it here.
    pub(crate) is_suspect: bool,
}

#[derive(Clone, PartialEq)]
struct Sequent {
    context: Vec<(Name, String)>,
    ty: String,
}

impl Sequent {
    fn context(&self) -> String {
        self.context.iter().map(|(x, ty)| format!("{x} : {ty}")).join(", ")
    }

    fn text(&self) -> String {
        if self.context.is_empty() { self.ty.clone() } else { format!("{} |- {}", self.context(), self.ty) }
    }
}

/// What a system concludes of each subexpression: at the time, and in the end.
struct Conclusions {
    first: BTreeMap<Id, Sequent>,
    solved: BTreeMap<Id, Sequent>,
    /// Whether a context is given to a rule, and not found by it.
    is_inherited: bool,
}

impl Conclusions {
    fn of(system: &mut dyn TypeSystem, program: &Program) -> Conclusions {
        // A system that types open programs is compositional, so each subexpression has its own typing.
        let (is_inherited, mut first, mut solved) =
            (!system.types_open_programs(), BTreeMap::new(), BTreeMap::new());
        if is_inherited {
            for (at, conclusion) in system.explain(program).derivation {
                first.insert(at, Sequent { context: conclusion.first.context, ty: conclusion.first.ty });
                solved.extend(conclusion.solved.map(|it| (at, Sequent { context: it.context, ty: it.ty })));
            }
            return Conclusions { first, solved, is_inherited };
        }
        for (at, _) in program.nodes() {
            let verdict = system.infer(&program.subprogram(at));
            let sequent = match verdict.typing() {
                Some(typing) => {
                    let context =
                        typing.environment().into_iter().map(|(x, ty)| (x, ty.to_string())).collect();
                    Sequent { context, ty: typing.result().to_string() }
                }
                None if verdict.accepts() == Some(false) => continue,
                None => Sequent { context: Vec::new(), ty: UNWRITTEN.into() },
            };
            first.insert(at, sequent);
        }
        Conclusions { first, solved, is_inherited }
    }
}

/// The type of a subexpression of which the system decides nothing alone.
const UNWRITTEN: &str = "?";

/// The derivation of an accepted program, and in a sentence where a sound relative parts from it.
pub(super) fn of(mut system: System, program: &Program) -> Option<(Node, Option<String>)> {
    if program.size() > LARGEST || system.infer(program).accepts() != Some(true) {
        return None;
    }
    let own = Conclusions::of(&mut system, program);
    let verdict = system.infer(program);
    let parting = system.original().and_then(|(name, mut sound)| {
        let other = Some(sound.infer(program)).filter(|other| *other != verdict)?;
        let at_the_end =
            || (program.root(), format!("the very end: it answers {verdict}, and {name} {other}"));
        Some(parting(program, &own, &Conclusions::of(&mut *sound, program), name).unwrap_or_else(at_the_end))
    });
    let (suspect, sentence) = parting.unzip();
    own.first.contains_key(&program.root()).then(|| (node(program, program.root(), &own, suspect), sentence))
}

/// The smallest subexpression around `at` that `fits`.
fn around(program: &Program, at: Id, fits: impl Fn(Id) -> bool) -> Option<Id> {
    let mut wholes = program.nodes().map(|(whole, _)| whole).skip(at.index() + 1);
    wholes.find(|whole| whole.index() - at.index() < program.size_of(*whole) && fits(*whole))
}

fn rule(program: &Program, at: Id) -> &'static str {
    match program[at] {
        Expr::Prim(_) => "primitive",
        Expr::Arm(..) => "match",
        Expr::Extend(..) => "record",
        other => other.construct().name,
    }
}

/// The first node, in the order of inference, whose rule concludes something else in the two systems.
fn parting(program: &Program, own: &Conclusions, sound: &Conclusions, name: &str) -> Option<(Id, String)> {
    let text = |at: Id| program.subprogram(at).to_string();
    let blame = |at: Id, how: String| {
        Some((at, format!("the rule `{}`, on `{}`: {how}", rule(program, at), text(at))))
    };
    for (at, expr) in program.nodes() {
        match (own.first.get(&at), sound.first.get(&at)) {
            (Some(ours), Some(theirs))
                if ours == theirs || [ours, theirs].iter().any(|it| it.ty == UNWRITTEN) => {}
            (Some(ours), Some(theirs)) => {
                let differing = ours.context.iter().zip(&theirs.context).find(|(a, b)| a != b);
                let Some(((x, ty), (_, other))) =
                    differing.filter(|_| own.is_inherited && expr.children().len() == 0)
                else {
                    return blame(at, format!("it concludes {}, and {name} {}", ours.text(), theirs.text()));
                };
                // A definition gives its name a polytype. Any other type was changed since the node before.
                let defines =
                    |binder: &Id| program[*binder].construct().passes_on < program[*binder].children().len();
                let holds_both = |whole: Id| whole.index() - at.index() + 1 < program.size_of(whole);
                let culprit =
                    binder(program, at, *x).filter(defines).or_else(|| around(program, at, holds_both));
                return blame(
                    culprit.unwrap_or(at),
                    format!("it gives {x} : {ty}, and {name} {x} : {other}"),
                );
            }
            (Some(ours), None) => {
                return blame(at, format!("it concludes {}, and {name} nothing", ours.text()));
            }
            // It stands for a chain of arms or fields, whose last node has the conclusion.
            (None, _) if expr.pattern().is_some() || is_record(expr) => {}
            (None, _) => {
                let whole = around(program, at, |whole| own.first.contains_key(&whole))?;
                let part = program[whole].children().find(|child| *child >= at)?;
                if !sound.first.contains_key(&whole) {
                    return blame(
                        whole,
                        format!("it gives a type with none for `{}`, and {name} does not", text(part)),
                    );
                }
            }
        }
    }
    None
}

fn is_record(expr: Expr) -> bool {
    matches!(expr, Expr::Record(..) | Expr::Extend(..))
}

/// The node that binds `x` around `at`.
fn binder(program: &Program, at: Id, x: Name) -> Option<Id> {
    let mut found = None;
    program.walk(|id, scope| found = found.or(scope.get(x).copied().filter(|_| id == at)));
    found
}

fn node(program: &Program, at: Id, all: &Conclusions, suspect: Option<Id>) -> Node {
    let sequent = all.solved.get(&at).or(all.first.get(&at));
    let mut premises = program[at].children().map(|child| node(program, child, all, suspect)).collect_vec();
    premises.retain(|_| sequent.is_some() || program[at].pattern().is_some() || is_record(program[at]));
    // The arms of a match, and the fields of a record, are premises of one rule.
    if program[at].construct().continues && premises[0].ty.is_none() {
        let earlier = premises.remove(0);
        premises.splice(..0, earlier.premises);
    }
    Node {
        rule: rule(program, at),
        context: sequent.map(Sequent::context).unwrap_or_default(),
        term: program.subprogram(at).to_string(),
        ty: sequent.map(|sequent| sequent.ty.clone()),
        premises,
        is_suspect: suspect == Some(at),
    }
}

impl Node {
    /// One line for each rule, above its premises.
    pub(super) fn text(&self) -> String {
        let Node { rule, context, term, .. } = self;
        let (turnstile, mark) =
            (if context.is_empty() { "" } else { " |- " }, if self.is_suspect { "  <--" } else { "" });
        let own = match &self.ty {
            Some(ty) => format!("{context}{turnstile}{term} : {ty}  ({rule}){mark}"),
            None => format!("{term}  (no type)"),
        };
        let premises =
            self.premises.iter().map(|premise| format!("  {}", premise.text().replace('\n', "\n  ")));
        [own].into_iter().chain(premises).join("\n")
    }
}
