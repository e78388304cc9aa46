//! The state that the rules work on: one element `ρ ▷ s`, refined in place.

use alphagamma_semantics::{Expr, Features, Id, Name, Op, Program, Scope, deeper};
use itertools::Itertools;

use super::product::{Sizes, Summary};
use super::rules::{self, Rules};
use crate::herbrand::{Clash, Store, Term};
use crate::milner::simple::{self, Premises};
use crate::milner::{Failure, Judgement};
use crate::system::{
    Explanation, Iterations, Parameters, READABLE, Sequent, SystemError, TypeSystem, Verdict, read_by, trace,
};
use crate::types::{Shape, Typing};

/// A program variable's component of `ρ`.
#[derive(Clone, Debug)]
pub(super) enum Binding {
    /// `x ∈ 𝕏^λ`
    Lambda(Term),
    /// `x` is bound by `let` or `rec`, and heads a monomorphic group.
    Let(Summary),
}

/// The typing of one program, under way.
pub(super) struct Inference<'a> {
    pub(super) program: &'a Program,
    pub(super) rules: &'a Rules,
    pub(super) store: &'a mut Store,
    pub(super) sizes: &'a mut Sizes,
    pub(super) environment: &'a mut Scope<Binding>,
    /// The most iterations of a fixpoint.
    pub(super) iterations: u32,
    /// Present when somebody will read it.
    explanation: Option<&'a mut Explanation>,
}

impl Inference<'_> {
    fn dispatch(&mut self, e: Id) -> Judgement {
        self.store.tick()?;
        match self.program[e] {
            Expr::Var(x) => (self.rules.var)(self, x, e),
            Expr::Prim(prim) => self.store.primitive(prim).ok_or(Failure::NO_RULE),
            Expr::Int(_) => Ok(Term::INT),
            Expr::Bool(_) => Ok(Term::BOOL),
            Expr::Bits(bits) => Ok(self.sizes.vector(self.store, bits.as_slice().len())),
            Expr::Nil => Ok(simple::nil(self.store)),
            Expr::Fun(x, body) => simple::fun(self, x, body),
            Expr::App(e1, e2) => simple::app(self, e1, e2),
            Expr::Binary(Op::Pair, e1, e2) => simple::pair(self, e1, e2),
            Expr::Binary(Op::Cons, e1, e2) => simple::cons(self, e1, e2),
            Expr::Binary(Op::Concat, e1, e2) => (self.rules.concat)(self, e1, e2),
            Expr::Binary(op, e1, e2) => simple::operator(self, op, e1, e2),
            Expr::Ifz(test, e1, e2) => simple::conditional(self, Term::INT, test, e1, e2),
            Expr::If(test, e1, e2) => simple::conditional(self, Term::BOOL, test, e1, e2),
            Expr::Let(x, e1, e2) => (self.rules.let_in)(self, x, e1, e2),
            Expr::Rec(f, body) => rules::rec(self, f, body),
            _ => Err(Failure::NO_RULE),
        }
    }

    /// `T⟦e⟧ ρ[x ↦ t]`
    #[inline]
    pub(super) fn infer_under(&mut self, x: Name, binding: Binding, e: Id) -> Judgement {
        self.environment.push(x, binding);
        let result = self.infer(e);
        self.environment.pop();
        result
    }

    /// `ρ(x)`, for the variable at `at`.
    #[inline]
    pub(super) fn lookup(&self, x: Name, at: Id) -> Result<Binding, Failure> {
        self.environment.get(x).cloned().ok_or(Failure::Untypable("Var", at))
    }

    /// Types the definition `e` by `infer`, and projects out what its type does not mention.
    #[inline]
    pub(super) fn definition(
        &mut self,
        e: Id,
        infer: impl FnOnce(&mut Self) -> Judgement,
    ) -> Result<Summary, Failure> {
        let (mark, mut at) = (self.sizes.enter(self.store), e);
        let ty = infer(self)?;
        self.sizes.project(self.store, mark, ty, &mut at).map_err(|clash| self.reject("Sizes", at, clash))
    }

    /// A new instance of a summary, for the subexpression `at`.
    #[inline]
    pub(super) fn expand(&mut self, summary: &Summary, at: Id) -> Judgement {
        self.sizes.expand(self.store, summary, at).map_err(|clash| self.reject("Var", at, clash))
    }

    /// Notes that the rule of `e` has concluded `ty`, with the types of the λ-bound variables that it reads.
    fn conclude(&mut self, e: Id, ty: Term) {
        let Some(names) = self.explanation.as_ref().and_then(|_| read_by(self.program, e)) else { return };
        let bound =
            |x| if let Binding::Lambda(ty) = self.environment.get(x)? { Some((x, *ty)) } else { None };
        let (names, terms): (Vec<_>, Vec<_>) = names.into_iter().filter_map(bound).unzip();
        let ty = terms.iter().rfold(ty, |rest, term| self.store.arrow(*term, rest));
        let whole =
            self.sizes.export(self.store, &Summary { ty, from: 0, definitions: 0..0, conditions: 0..0 });
        let types = whole.ok().filter(|whole| whole.size() < READABLE).map(|whole| {
            let (mut types, mut rest) = (Vec::new(), whole.as_ref());
            while let (Shape::Arrow(domain, range), true) = (rest.shape(), types.len() < names.len()) {
                types.push(domain.to_string());
                rest = range;
            }
            types.into_iter().chain([rest.to_string()]).collect()
        });
        self.explanation
            .iter_mut()
            .for_each(|explanation| explanation.conclude(e, Sequent::new(&names, types.clone())));
    }

    #[cold]
    fn note_mismatch(&mut self, expected: Term, found: Term) {
        let Some(explanation) = &mut self.explanation else { return };
        let both =
            Summary { ty: self.store.pair(expected, found), from: 0, definitions: 0..0, conditions: 0..0 };
        if let Ok(both) = self.sizes.export(self.store, &both)
            && let Shape::Pair(expected, found) = both.shape()
        {
            explanation.mismatch = Some((expected.to_string(), found.to_string()));
        }
    }

    #[cold]
    fn reject(&mut self, rule: &'static str, at: Id, clash: Clash) -> Failure {
        if let Some(explanation) = &mut self.explanation {
            let conflict = self.sizes.conflict();
            explanation.note = match clash {
                Clash::Occurs => Some(clash.to_string()),
                _ if conflict.is_empty() => None,
                _ => Some(format!("no natural numbers satisfy {}", conflict.iter().format(", "))),
            };
        }
        if matches!(clash, Clash::Exhausted(_)) { Failure::Exhausted } else { Failure::Untypable(rule, at) }
    }

    /// Adds a fixpoint's iterate to the trace, if one is kept.
    pub(super) fn trace(&mut self, f: Name, step: u32, iterate: &Summary, stable: bool) {
        let show = || self.sizes.export(self.store, iterate).ok().filter(|ty| ty.size() < READABLE);
        trace(&mut self.explanation, (f, format_args!("iterate {step}")), stable, show);
    }
}

impl Premises for Inference<'_> {
    #[inline]
    fn store(&mut self) -> &mut Store {
        self.store
    }

    /// `T⟦e⟧`: refines `ρ ▷ s`, and gives the type of κ.
    #[inline]
    fn infer(&mut self, e: Id) -> Judgement {
        if self.program.size_of(e) < 64 && self.explanation.is_none() {
            return self.dispatch(e);
        }
        deeper(|| self.dispatch(e))
            .inspect(|ty| self.conclude(e, *ty))
            .inspect_err(|_| Explanation::fail(&mut self.explanation, e))
    }

    #[inline]
    fn infer_given(&mut self, x: Name, t: Term, e: Id) -> Judgement {
        self.infer_under(x, Binding::Lambda(t), e)
    }

    #[inline]
    fn equate(&mut self, rule: &'static str, e: Id, expected: Term, found: Term) -> Result<(), Failure> {
        self.sizes.meet(self.store, expected, found, e).map_err(|clash| {
            self.note_mismatch(expected, found);
            self.reject(rule, e, clash)
        })
    }
}

/// The system that a table of [`Rules`] defines.
#[derive(Clone)]
struct Solver {
    rules: Rules,
    iterations: Iterations,
    store: Store,
    sizes: Sizes,
    environment: Scope<Binding>,
}

impl Rules {
    pub(super) fn boxed(self, parameters: &Parameters) -> Result<Box<dyn TypeSystem>, SystemError> {
        let (store, sizes, environment) = Default::default();
        let iterations = Iterations(parameters.iterations);
        Ok(Box::new(Solver { rules: self, iterations, store, sizes, environment }))
    }
}

impl Solver {
    /// Over the natural numbers sizes can descend for ever, as `|a + 1|`, `|a + 2|`, … do. Then the
    /// program is typed anew with the paper's fixpoints.
    fn solve(
        &mut self,
        program: &Program,
        mut explanation: Option<&mut Explanation>,
    ) -> Result<Typing, Failure> {
        match self.solve_by(self.rules, program, explanation.as_deref_mut()) {
            Err(Failure::NoFixpoint | Failure::Exhausted)
                if program.features().contains(Features::BITS | Features::REC) =>
            {
                if let Some(explanation) = &mut explanation {
                    explanation
                        .trace
                        .push("no fixpoint over the natural numbers; over the rationals:".into());
                }
                self.solve_by(self.rules.with_affine_fixpoints(), program, explanation)
            }
            decided => decided,
        }
    }

    fn solve_by(
        &mut self,
        rules: Rules,
        program: &Program,
        explanation: Option<&mut Explanation>,
    ) -> Result<Typing, Failure> {
        let size = self.iterations.effective_size(program);
        self.store.reset(size);
        self.sizes.reset(size);
        self.environment.clear();
        let mut inference = Inference {
            program,
            rules: &rules,
            store: &mut self.store,
            sizes: &mut self.sizes,
            environment: &mut self.environment,
            iterations: self.iterations.on(program),
            explanation,
        };
        let whole = inference.definition(program.root(), |h| h.infer(program.root()))?;
        Ok(Typing::from_canonical(self.sizes.export(&mut self.store, &whole)?))
    }
}

impl TypeSystem for Solver {
    fn features(&self) -> Features {
        self.rules.features
    }

    fn conditionals_are_free_choices(&self) -> bool {
        true
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.solve(program, None).map_or_else(Verdict::from, Verdict::Typed)
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        Explanation::of(|explanation| self.solve(program, explanation))
    }
}
