//! The derivation that accepted a program.

use std::collections::BTreeMap;

use alphagamma_domains::TypeSystem;
use alphagamma_semantics::{Expr, Features, Id, Name, Program};
use itertools::Itertools;

/// One use of a rule.
pub(crate) struct Node {
    pub(crate) rule: &'static str,
    pub(crate) context: String,
    pub(crate) term: String,
    /// `None` for a subexpression that was not typed.
    pub(crate) ty: Option<String>,
    pub(crate) premises: Vec<Node>,
    /// Whether the sound relative parts from it here.
    pub(crate) is_suspect: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Sequent {
    pub context: Vec<(Name, String)>,
    ty: String,
}

/// The type of a subexpression of which the system decides nothing alone.
const OPEN: &str = "?";

impl Sequent {
    fn context(&self) -> String {
        self.context.iter().map(|(x, ty)| format!("{x} : {ty}")).join(", ")
    }

    pub fn text(&self) -> String {
        if self.context.is_empty() { self.ty.clone() } else { format!("{} |- {}", self.context(), self.ty) }
    }

    pub fn is_open(&self) -> bool {
        self.ty == OPEN
    }
}

/// What a system concludes of each subexpression.
#[derive(Default)]
pub(super) struct Conclusions {
    /// When it first came to each, and in the end.
    pub first: BTreeMap<Id, Sequent>,
    last: BTreeMap<Id, Sequent>,
    /// The first subexpression whose rule gave no conclusion.
    pub failed: Option<Id>,
    /// Whether a context is given to a rule, and not found by it.
    pub is_inherited: bool,
}

impl Conclusions {
    pub fn of(system: &mut dyn TypeSystem, program: &Program) -> Conclusions {
        let mut all = Conclusions { is_inherited: !system.types_open_programs(), ..Conclusions::default() };
        if all.is_inherited {
            let explanation = system.explain(program);
            for (at, it) in explanation.derivation {
                all.first.insert(at, Sequent { context: it.first.context, ty: it.first.ty });
                all.last.insert(at, Sequent { context: it.last.context, ty: it.last.ty });
            }
            return Conclusions { failed: explanation.failed, ..all };
        }
        // A system that types open programs is compositional, so each subexpression has its own typing.
        for (at, _) in program.nodes() {
            let part = program.subprogram(at);
            let (verdict, is_closed) = (system.infer(&part), part.check_closed().is_ok());
            // An instance means nothing without its declaration.
            let is_torn = part.features().contains(Features::OVERLOAD) && !is_closed;
            let sequent = match verdict.typing() {
                Some(typing) => {
                    let context =
                        typing.environment().into_iter().map(|(x, ty)| (x, ty.to_string())).collect();
                    Sequent { context, ty: typing.result().to_string() }
                }
                None if verdict.accepts() == Some(false) && !is_torn => {
                    all.failed.get_or_insert(at);
                    continue;
                }
                None => Sequent { context: Vec::new(), ty: OPEN.into() },
            };
            all.first.insert(at, sequent);
        }
        Conclusions { last: all.first.clone(), ..all }
    }

    pub fn node(&self, program: &Program, at: Id, suspect: Option<Id>) -> Node {
        let (expr, sequent) = (program[at], self.last.get(&at));
        // The arms of a match, and the fields of a record, are premises of one rule.
        let is_link = expr.pattern().is_some() || matches!(expr, Expr::Record(..) | Expr::Extend(..));
        let children = expr.children().filter(|_| sequent.is_some() || is_link);
        let mut premises = children.map(|child| self.node(program, child, suspect)).collect_vec();
        if expr.construct().continues && premises[0].ty.is_none() {
            let earlier = premises.remove(0);
            premises.splice(..0, earlier.premises);
        }
        Node {
            rule: rule(expr),
            context: sequent.map(Sequent::context).unwrap_or_default(),
            term: term(program, at),
            ty: sequent.map(|sequent| sequent.ty.clone()),
            premises,
            is_suspect: suspect == Some(at),
        }
    }
}

pub(super) fn rule(expr: Expr) -> &'static str {
    match expr {
        Expr::Prim(_) => "primitive",
        Expr::Arm(..) => "match",
        Expr::Extend(..) => "record",
        other => other.construct().name,
    }
}

/// A subexpression, without the declarations of its datatypes.
pub(super) fn term(program: &Program, at: Id) -> String {
    program.subprogram(at).to_string().rsplit(";;").next().unwrap_or_default().trim().into()
}

impl Node {
    /// One line for each rule, which its premises follow.
    pub(super) fn text(&self) -> String {
        let Node { rule, context, term, .. } = self;
        let (turnstile, mark) =
            (if context.is_empty() { "" } else { " |- " }, if self.is_suspect { "  <--" } else { "" });
        let own = match &self.ty {
            Some(ty) => format!("{context}{turnstile}{term} : {ty}  ({rule}){mark}"),
            None => format!("{term}  (not typed)"),
        };
        let premises =
            self.premises.iter().map(|premise| format!("  {}", premise.text().replace('\n', "\n  ")));
        [own].into_iter().chain(premises).join("\n")
    }
}
