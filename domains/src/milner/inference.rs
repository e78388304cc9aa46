//! The state that the rules work on: the environment H, and the substitution.

use alphagamma_semantics::{Expr, Features, Id, Name, Op, Program, Scope, deeper};

use super::simple::Premises;
use super::{Rules, primitives};
use crate::herbrand::{Clash, Exhausted, Polytype, Store, Term};
use crate::system::{Explanation, NO_FIXPOINT, NO_RULE, READABLE, Rejection, Verdict, trace};

/// Why a rule gives no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// A premise of the named rule is false of this subexpression.
    Untypable(&'static str, Id),
    /// A fixpoint was not reached within the bound on iterations.
    NoFixpoint,
    /// The budget of work ran out.
    Exhausted,
    /// A rule cannot tell whether its premises hold, for this reason.
    Undecided(&'static str),
}

impl Failure {
    pub(crate) const NO_RULE: Failure = Failure::Undecided(NO_RULE);
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Failure {
        Failure::Exhausted
    }
}

impl From<Failure> for Verdict {
    fn from(failure: Failure) -> Verdict {
        match failure {
            Failure::Untypable(rule, at) => Verdict::Untypable(Rejection::new(rule, at)),
            Failure::NoFixpoint => Verdict::Unknown(NO_FIXPOINT),
            Failure::Exhausted => Exhausted.into(),
            Failure::Undecided(reason) => Verdict::Unknown(reason),
        }
    }
}

/// The τ of `H ⊢ e : τ`.
pub type Judgement = Result<Term, Failure>;

/// What a rule keeps of a name beside its type in H.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Note {
    pub(crate) term: Term,
    /// The node that binds the name, and where in H it does so.
    pub(crate) binder: Id,
    pub(crate) position: usize,
}

/// The typing of one program, under way.
#[non_exhaustive]
pub struct Inference<'a> {
    /// The program.
    pub program: &'a Program,
    /// The rules of the system.
    pub rules: &'a Rules,
    /// The types, and the substitution found so far.
    pub store: &'a mut Store,
    /// The environment H.
    pub environment: &'a mut Scope<Polytype>,
    /// A binder that hides a name in H does not hide its note.
    pub(crate) notes: &'a mut Scope<Note>,
    /// The variables of annotations that nothing quantifies, each with the fields that it follows if it is a row.
    pub(super) unknowns: &'a mut Scope<(Term, Vec<Name>)>,
    /// What [`Rules::is_value`] said of each node so far.
    pub(super) values: &'a mut Vec<bool>,
    /// The most iterations of a fixpoint.
    pub(super) iterations: u32,
    /// The node whose rule was entered last.
    pub(crate) at: Id,
    /// Present when somebody will read it.
    pub(crate) explanation: Option<&'a mut Explanation>,
    /// The conclusions so far, if it is.
    pub(super) judged: Vec<super::derivation::Judged>,
}

impl Inference<'_> {
    /// `H ⊢ e : τ`, by the rule for `e`'s construct.
    #[inline]
    pub fn infer(&mut self, e: Id) -> Judgement {
        if self.program.size_of(e) < 64 && self.explanation.is_none() {
            self.dispatch(e)
        } else {
            self.infer_slowly(e)
        }
    }

    #[cold]
    fn infer_slowly(&mut self, e: Id) -> Judgement {
        let ty = deeper(|| self.dispatch(e)).inspect_err(|_| Explanation::fail(&mut self.explanation, e))?;
        if self.explanation.is_some() {
            self.conclude(e, ty);
        }
        Ok(ty)
    }

    fn dispatch(&mut self, e: Id) -> Judgement {
        self.store.tick()?;
        self.at = e;
        let rules = self.rules;
        let has_bits = rules.features.contains(Features::BITS);
        match self.program[e] {
            Expr::Var(x) => (rules.var)(self, x),
            Expr::Prim(prim) => (rules.primitive)(self, prim),
            Expr::Int(_) => Ok(Term::INT),
            Expr::Bool(_) => Ok(Term::BOOL),
            Expr::Unit => Ok(Term::UNIT),
            Expr::Nil => (rules.nil)(self),
            Expr::Fun(x, body) => (rules.fun)(self, x, body),
            Expr::App(e1, e2) => (rules.app)(self, e1, e2),
            Expr::Binary(Op::Pair, e1, e2) => (rules.pair)(self, e1, e2),
            Expr::Binary(Op::Cons, e1, e2) => (rules.cons)(self, e1, e2),
            Expr::Binary(Op::Assign, e1, e2) => (rules.assign)(self, e1, e2),
            Expr::Binary(Op::Concat, e1, e2) if has_bits => primitives::concat(self, e1, e2),
            Expr::Binary(op, e1, e2) => (rules.operator)(self, op, e1, e2),
            Expr::Deref(e1) => (rules.deref)(self, e1),
            Expr::Ifz(test, e1, e2) => (rules.conditional)(self, Term::INT, test, e1, e2),
            Expr::If(test, e1, e2) => (rules.conditional)(self, Term::BOOL, test, e1, e2),
            Expr::Let(x, e1, e2) => (rules.let_in)(self, x, e1, e2),
            Expr::Rec(f, body) => (rules.rec)(self, f, body),
            Expr::Bits(bits) if has_bits => Ok(primitives::vector(self.store, bits.as_slice().len() as u64)),
            Expr::Overload(f, scheme, body) => (rules.overload)(self, f, scheme, body),
            Expr::Instance(f, tags, e1, e2) => (rules.instance)(self, f, tags, e1, e2),
            Expr::Annot(ty, e1) => (rules.annotations.annot)(self, ty, e1),
            Expr::FunAnnot(x, ty, body) => (rules.annotations.fun)(self, x, ty, body),
            Expr::LetAnnot(x, ty, e1, e2) => (rules.annotations.let_in)(self, x, ty, e1, e2),
            Expr::RecAnnot(f, ty, body) => (rules.annotations.rec)(self, f, ty, body),
            Expr::Declare(_, e1) => self.infer(e1),
            Expr::Nullary(variant) => (rules.data.construct)(self, variant, None),
            Expr::Unary(variant, e1) => (rules.data.construct)(self, variant, Some(e1)),
            Expr::Match(..) | Expr::Arm(..) => (rules.data.matching)(self, e),
            Expr::Record(..) | Expr::Extend(..) => (rules.records.record)(self, e),
            Expr::Field(a, e1) => (rules.records.field)(self, a, e1),
            Expr::With(a, e1, e2) => (rules.records.with)(self, a, e1, e2),
            _ => Err(Failure::NO_RULE),
        }
    }

    /// `H[x ← π] ⊢ e : τ`
    #[inline]
    pub fn infer_under(&mut self, x: Name, polytype: Polytype, e: Id) -> Judgement {
        self.environment.push(x, polytype);
        let result = self.infer(e);
        self.environment.pop();
        result
    }

    /// Runs `infer` as a definition, whose own type variables can be generalised afterwards.
    #[inline]
    pub fn definition(&mut self, infer: impl FnOnce(&mut Self) -> Judgement) -> Judgement {
        self.store.enter();
        let result = infer(self);
        self.store.leave();
        result
    }

    /// `H(x)`
    #[inline]
    pub fn lookup(&self, x: Name) -> Result<Polytype, Failure> {
        self.environment.get(x).copied().ok_or(self.reject("Var"))
    }

    /// The premise `H ⊢ e : expected` of the named rule.
    #[inline]
    pub fn check(&mut self, rule: &'static str, e: Id, expected: Term) -> Result<(), Failure> {
        Premises::check(self, rule, e, expected)
    }

    /// The premise of the named rule that the type `found` for `e` is the `expected` one.
    #[inline]
    pub fn equate(&mut self, rule: &'static str, e: Id, expected: Term, found: Term) -> Result<(), Failure> {
        match (self.rules.unify)(self.store, expected, found) {
            Ok(()) => Ok(()),
            Err(Clash::Exhausted(_)) => Err(Failure::Exhausted),
            Err(clash) => {
                if let Some(explanation) = &mut self.explanation {
                    explanation.clash((self.rules.export_all)(self.store, &[expected, found]), clash);
                }
                Err(Failure::Untypable(rule, e))
            }
        }
    }

    /// Whether `e` is a value, by [`Rules::is_value`].
    #[inline]
    pub fn is_value(&mut self, e: Id) -> bool {
        for index in self.values.len()..=e.index() {
            let answer = (self.rules.is_value)(self.program, Id::new(index), self.values);
            self.values.push(answer);
        }
        self.values[e.index()]
    }

    /// The failure of a rule that has no subexpression to blame.
    #[inline]
    pub(crate) fn reject(&self, rule: &'static str) -> Failure {
        Failure::Untypable(rule, self.at)
    }

    /// Adds a fixpoint's iterate to the trace, if one is kept.
    pub(super) fn trace(&mut self, f: Name, step: u32, iterate: Polytype, stable: bool) {
        let show = || self.store.export(iterate.body()).ok().filter(|ty| ty.size() < READABLE);
        trace(&mut self.explanation, (f, format_args!("iterate {step}")), stable, show);
    }
}

impl Premises for Inference<'_> {
    #[inline]
    fn store(&mut self) -> &mut Store {
        self.store
    }

    #[inline]
    fn infer(&mut self, e: Id) -> Judgement {
        self.infer(e)
    }

    #[inline]
    fn infer_given(&mut self, x: Name, t: Term, e: Id) -> Judgement {
        self.infer_under(x, Polytype::monomorphic(t), e)
    }

    #[inline]
    fn equate(&mut self, rule: &'static str, e: Id, expected: Term, found: Term) -> Result<(), Failure> {
        self.equate(rule, e, expected, found)
    }
}
