//! The semantic equations of Simon's Fig. 8, on whole vectors and with the `expand` of Def. 1.
//!
//! They are the specification of `expansion`, which computes the same in place. Eqs. (18), (21)
//! and (23) are repaired here, so that what a subexpression says of the environment is kept.

use std::collections::BTreeMap;

use alphagamma_semantics::{Expr, Features, Id, Name, Op, Program, Scope, deeper};

use super::arithmetic::Budget;
use super::relational::{Dimension, Relational, expand};
use super::{TypeVector, monomorphic_groups};
use crate::herbrand::{Store, Term};
use crate::milner::{Failure, primitives};
use crate::system::{
    Explanation, Iterations, Parameters, Sequent, SystemError, TypeSystem, Verdict, read_by, trace,
};
use crate::types::{Shape, Type};

/// The dimension of the result. That of a variable is the number of binders around its own.
pub(super) const KAPPA: Dimension = Dimension::MAX;

/// `T⟦e⟧ρ`. ⊥ is a failure, which says where it arose.
pub(super) type Denotation = Result<TypeVector, Failure>;

/// Fig. 8 as a type system. It gives the types of `expansion`, at a cost for each step in the size
/// of the whole environment.
#[derive(Clone, Copy)]
pub struct Equations {
    pub(super) app: fn(&mut Semantics<'_>, &TypeVector, Id, Id) -> Denotation,
    pub(super) let_in: fn(&mut Semantics<'_>, &TypeVector, Id, Name, [Id; 2]) -> Denotation,
    pub(super) conditional: fn(&mut Semantics<'_>, &TypeVector, Type, [Id; 3]) -> Denotation,
    pub(super) iterations: Iterations,
}

impl Equations {
    /// The equations, with the environment threaded through them.
    pub const REPAIRED: Equations = Equations { app, let_in, conditional, iterations: Iterations(None) };

    pub(super) fn boxed(self, parameters: &Parameters) -> Result<Box<dyn TypeSystem>, SystemError> {
        Ok(Box::new(Equations { iterations: Iterations(parameters.iterations), ..self }))
    }

    fn solve(&self, program: &Program, explanation: Option<&mut Explanation>) -> Denotation {
        let budget = Budget::for_size(self.iterations.effective_size(program));
        let (groups, scope) = (monomorphic_groups(program), Scope::default());
        let mut semantics = Semantics { program, equations: self, groups, scope, budget, explanation };
        semantics.of(program.root(), &TypeVector::new([]))
    }
}

impl TypeSystem for Equations {
    fn features(&self) -> Features {
        Features::ML
    }

    fn conditionals_are_free_choices(&self) -> bool {
        true
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.solve(program, None).map_or_else(Verdict::from, |rho| Verdict::typed(kappa(&rho)))
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        Explanation::of(|explanation| self.solve(program, explanation))
    }
}

/// The abstract semantics `T` of one program.
pub(super) struct Semantics<'a> {
    program: &'a Program,
    equations: &'a Equations,
    groups: BTreeMap<Option<Id>, Vec<Id>>,
    /// The node that binds each variable. Their order is the paper's ≺.
    scope: Scope<Id>,
    budget: Budget,
    explanation: Option<&'a mut Explanation>,
}

impl Semantics<'_> {
    /// `T⟦e⟧ρ`
    pub(super) fn of(&mut self, e: Id, rho: &TypeVector) -> Denotation {
        self.budget.spend(rho.size() as usize)?;
        deeper(|| match self.program[e] {
            Expr::Var(x) => var(self, rho, x, e),
            Expr::Fun(x, body) => abs(self, rho, e, x, body),
            Expr::App(e1, e2) => (self.equations.app)(self, rho, e1, e2),
            Expr::Let(x, e1, e2) => (self.equations.let_in)(self, rho, e, x, [e1, e2]),
            Expr::Rec(f, body) => rec(self, rho, e, f, body),
            Expr::Ifz(test, e1, e2) => (self.equations.conditional)(self, rho, Type::int(), [test, e1, e2]),
            Expr::If(test, e1, e2) => (self.equations.conditional)(self, rho, Type::bool(), [test, e1, e2]),
            // A constructor or an operator is a constant, applied to its operands as in eq. (22).
            other => {
                let ty = signature(other).ok_or(Failure::NO_RULE)?;
                other.children().try_fold(rho.gci(&TypeVector::new([(KAPPA, ty)]))?, |function, operand| {
                    let argument = self.of(operand, rho)?;
                    self.apply(&function, &argument, operand)
                })
            }
        })
        .inspect(|result| self.conclude(e, result))
        .inspect_err(|_| Explanation::fail(&mut self.explanation, e))
    }

    /// Notes what `T⟦e⟧ρ` says of κ and of every variable in scope.
    fn conclude(&mut self, e: Id, rho: &TypeVector) {
        if let Some(explanation) = self.explanation.as_mut().filter(|_| read_by(self.program, e).is_some()) {
            let (names, dimensions): (Vec<_>, Vec<_>) = self.scope.iter().map(|(x, _)| x).zip(0..).unzip();
            let types =
                dimensions.into_iter().chain([KAPPA]).map(|x| Some(rho.get(x)?.to_string())).collect();
            explanation.conclude(e, Sequent::new(&names, types));
        }
    }

    /// The dimension of the next variable to be bound.
    pub(super) fn next(&self) -> Dimension {
        self.scope.depth() as Dimension
    }

    /// `T⟦e⟧ρ`, where `binder` has bound `x` to the next dimension.
    pub(super) fn under(&mut self, binder: Id, x: Name, e: Id, rho: &TypeVector) -> Denotation {
        self.scope.push(x, binder);
        let result = self.of(e, rho);
        self.scope.pop();
        result
    }

    /// `gci(expected, found)`, where ⊥ is a failure of the named rule at `e`.
    pub(super) fn gci(
        &mut self,
        rule: &'static str,
        e: Id,
        expected: &TypeVector,
        found: &TypeVector,
    ) -> Denotation {
        let both = expected.gci(found)?;
        self.budget.spend(both.size() as usize)?;
        if !both.is_bottom() {
            return Ok(both);
        }
        if let Some(explanation) = &mut self.explanation {
            explanation.mismatch = Some((expected.to_string(), found.to_string()));
        }
        Err(Failure::Untypable(rule, e))
    }

    /// `ρ'[κ ↦ tᵣ]`, where `ρ' = gci(function, argument[κ ↦ argument(κ) -> a])` has `ρ'(κ) = tₐ -> tᵣ`.
    pub(super) fn apply(&mut self, function: &TypeVector, argument: &TypeVector, e: Id) -> Denotation {
        let call = argument.with(KAPPA, Type::arrow(&kappa(argument), &Type::var(argument.size())));
        let both = self.gci("App", e, function, &call)?;
        match kappa(&both).shape() {
            Shape::Arrow(_, result) => Ok(both.with(KAPPA, result.to_type())),
            _ => Err(Failure::Untypable("App", e)),
        }
    }
}

/// `ρ(κ)`
pub(super) fn kappa(rho: &TypeVector) -> Type {
    rho.get(KAPPA).unwrap_or_else(Type::bottom)
}

/// ```text
/// T⟦x⟧ρ = ∃y₁'…yₙ'. expand_{x y₁…yₙ, κ y₁'…yₙ'}(ρ)  where x ≺ yᵢ,  if x heads its group    (4)
/// T⟦x⟧ρ = ρ[κ ↦ ρ(x)]                                              otherwise               (5)
/// ```
fn var(t: &mut Semantics<'_>, rho: &TypeVector, name: Name, at: Id) -> Denotation {
    let unbound = Failure::Untypable("Var", at);
    let (x, binder) = t.scope.position(name).zip(t.scope.get(name)).ok_or(unbound)?;
    let (x, depth) = (x as Dimension, t.next());
    if !t.groups.contains_key(&Some(*binder)) {
        return Ok(rho.with(KAPPA, rho.get(x).ok_or(unbound)?));
    }
    t.budget.spend(((depth - x) as usize).pow(2) / 8)?;
    let copies: Vec<Dimension> = (x + 1..depth).map(|y| y + depth).collect();
    let pairs: Vec<_> = (x + 1..).zip(copies.iter().copied()).chain([(x, KAPPA)]).collect();
    Ok(expand(rho, &pairs)?.project(&copies))
}

/// ```text
/// T⟦fun x -> e⟧ρ = ∃x. ρ'[κ ↦ ρ'(x) -> ρ'(κ)]  where ρ' = T⟦e⟧ρ[x ↦ a]    (12)
/// ```
fn abs(t: &mut Semantics<'_>, rho: &TypeVector, binder: Id, name: Name, e: Id) -> Denotation {
    let x = t.next();
    let body = t.under(binder, name, e, &rho.add(&[x]))?;
    let parameter = body.get(x).ok_or(Failure::Untypable("Abs", e))?;
    Ok(body.with(KAPPA, Type::arrow(&parameter, &kappa(&body))).project(&[x]))
}

/// ```text
/// T⟦e₁ e₂⟧ρ = ρ'[κ ↦ tᵣ]  where ρ' = gci(T⟦e₁⟧ρ, ρ₂[κ ↦ ρ₂(κ) -> a]) and ρ₂ = T⟦e₂⟧ρ    (18)
/// ```
fn app(t: &mut Semantics<'_>, rho: &TypeVector, e1: Id, e2: Id) -> Denotation {
    let (function, argument) = (t.of(e1, rho)?, t.of(e2, rho)?);
    t.apply(&function, &argument, e2)
}

/// ```text
/// T⟦let x = e₁ in e₂⟧ρ = ∃x. T⟦e₂⟧(∃κ. ρ₁[x ↦ ρ₁(κ)])  where ρ₁ = T⟦e₁⟧ρ    (21)
/// ```
fn let_in(t: &mut Semantics<'_>, rho: &TypeVector, binder: Id, name: Name, [e1, e2]: [Id; 2]) -> Denotation {
    let x = t.next();
    let bound = t.of(e1, rho)?.swap(&[(x, KAPPA)]);
    Ok(t.under(binder, name, e2, &bound)?.project(&[x]))
}

/// ```text
/// T⟦rec f = e⟧ρ = gfp Ψ, from ρ[f ↦ a], with f for κ,  where Ψ(ρ) = ∃f. T⟦e⟧ρ, with κ for f    (21)
/// ```
fn rec(t: &mut Semantics<'_>, rho: &TypeVector, binder: Id, name: Name, e: Id) -> Denotation {
    let f = t.next();
    let mut iterate = rho.add(&[f]);
    for step in 1..=t.equations.iterations.on(t.program) {
        let result = t.under(binder, name, e, &iterate)?.project(&[f]);
        let next = result.swap(&[(f, KAPPA)]);
        let show = || Some(kappa(&result).canonical());
        trace(&mut t.explanation, (name, format_args!("iterate {step}")), next == iterate, show);
        if next == iterate {
            return Ok(result);
        }
        iterate = next;
    }
    Err(Failure::NoFixpoint)
}

/// ```text
/// T⟦ifz e then e₁ else e₂⟧ρ = gci(T⟦e₁⟧ρ', T⟦e₂⟧ρ')  where ρ' = ∃κ. gci(ρ[κ ↦ int], T⟦e⟧ρ)    (23)
/// ```
fn conditional(t: &mut Semantics<'_>, rho: &TypeVector, test: Type, [e, e1, e2]: [Id; 3]) -> Denotation {
    let found = t.of(e, rho)?;
    let tested = t.gci("If", e, &rho.with(KAPPA, test), &found)?.project(&[KAPPA]);
    let (first, second) = (t.of(e1, &tested)?, t.of(e2, &tested)?);
    t.gci("If", e2, &first, &second)
}

/// The curried type of a constant or an operator.
fn signature(expr: Expr) -> Option<Type> {
    let mut store = Store::new();
    let (a, b) = (store.fresh(), store.fresh());
    let (list, pair) = (store.list(a), store.pair(a, b));
    let mut binary = |left, right, result| {
        let partial = store.arrow(right, result);
        store.arrow(left, partial)
    };
    let term = match expr {
        Expr::Int(_) => Term::INT,
        Expr::Bool(_) => Term::BOOL,
        Expr::Nil => list,
        Expr::Binary(Op::Cons, ..) => binary(a, list, list),
        Expr::Binary(Op::Pair, ..) => binary(a, b, pair),
        Expr::Binary(op, ..) => {
            let (operand, result) = primitives::signature(op).ok()?;
            binary(operand, operand, result)
        }
        Expr::Prim(prim) => store.primitive(prim)?,
        _ => return None,
    };
    store.export(term).ok().filter(|_| Features::ML.contains(expr.features()))
}
