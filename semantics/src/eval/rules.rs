//! `S⟦e⟧R`, one case for each construct (Cousot §3; Emerich §4.2.3 for overloading).
//!
//! ⊥ is the error of a [`Run`], so `?` makes a rule ⊥-strict. *Wrong* is a value: an operator
//! evaluates both operands before it looks at either, and so ⊥ wins over *wrong*.

use super::environment::Environment;
use super::load::Instruction;
use super::machine::{Machine, Run, Stop};
use super::value::Datum;
use crate::{Expr, Id, Op, deeper};

const MAX_DEPTH: u32 = 2_000_000;

impl Machine {
    /// `S⟦e⟧R` for an operand, which costs stack.
    #[inline]
    pub(super) fn meaning(&mut self, e: Id, r: Environment) -> Run {
        if self.trace.is_some() {
            return self.traced(e, r);
        }
        // Most operands are variables, which need no call.
        if let Instruction { expr: Expr::Var(_), binder } = self.code[e.index()] {
            self.step()?;
            return self.variable(binder, r);
        }
        self.depth += 1;
        let result = match self.depth {
            MAX_DEPTH.. => Err(Stop::OutOfFuel),
            depth if depth % 32 == 0 => deeper(|| self.rules(e, r)),
            _ => self.rules(e, r),
        };
        self.depth -= 1;
        result
    }

    /// A rule whose result is the meaning of another expression goes round the loop, so that a call
    /// in tail position costs no stack.
    pub(super) fn rules(&mut self, mut e: Id, mut r: Environment) -> Run {
        loop {
            self.step()?;
            let Instruction { expr, binder } = self.code[e.index()];
            (e, r) = match expr {
                Expr::Var(_) => return self.variable(binder, r),
                Expr::Prim(prim) => return Ok(Datum::Prim(prim)),
                Expr::Int(n) => {
                    return n.small().map_or_else(|| self.integer(n.big()), |n| Ok(Datum::Int(n)));
                }
                Expr::Bool(b) => return Ok(Datum::Bool(b)),
                Expr::Unit => return Ok(Datum::Unit),
                Expr::Nil => return Ok(Datum::Nil),
                Expr::Bits(bits) => return self.vector(bits.as_slice()),
                // A closure keeps the variables and the table of its definition.
                Expr::Fun(_, body) | Expr::FunAnnot(_, _, body) => return Ok(Datum::Closure(body, r)),
                // Both operands, left first; then the function, which is strict in wrong.
                Expr::App(e1, e2) => match (self.meaning(e1, r)?, self.meaning(e2, r)?) {
                    (_, Datum::Wrong) => return Ok(Datum::Wrong),
                    (Datum::Closure(body, closed), u) => (body, self.frames.bind(closed, u)),
                    (f, u) => return self.call(f, u),
                },
                // The right operand is evaluated only if the left one does not decide.
                Expr::Binary(op @ (Op::And | Op::Or), e1, e2) => {
                    let result = match self.meaning(e1, r)? {
                        Datum::Bool(b) if b == (op == Op::And) => self.meaning(e2, r)?,
                        decided => decided,
                    };
                    return Ok(if matches!(result, Datum::Bool(_)) { result } else { Datum::Wrong });
                }
                Expr::Binary(op, e1, e2) => {
                    let (u1, u2) = (self.meaning(e1, r)?, self.meaning(e2, r)?);
                    return self.operator(op, u1, u2);
                }
                Expr::Deref(e1) => {
                    let Datum::Ref(cell) = self.meaning(e1, r)? else { return Ok(Datum::Wrong) };
                    return Ok(self.cells[cell as usize]);
                }
                // The first branch when the test is zero, or true.
                Expr::Ifz(test, e1, e2) | Expr::If(test, e1, e2) => {
                    let on_integers = matches!(expr, Expr::Ifz(..));
                    let first = match self.choices {
                        None => self.test(on_integers, test, r)?,
                        Some(_) => self.choose(on_integers, test, r)?,
                    };
                    let Some(first) = first else { return Ok(Datum::Wrong) };
                    (if first { e1 } else { e2 }, r)
                }
                // S⟦(λx. e2) e1⟧
                Expr::Let(_, e1, e2) | Expr::LetAnnot(_, _, e1, e2) => match self.meaning(e1, r)? {
                    Datum::Wrong => return Ok(Datum::Wrong),
                    u => (e2, self.frames.bind(r, u)),
                },
                // The least fixpoint: f is ⊥ until its body has a value.
                Expr::Rec(_, body) | Expr::RecAnnot(_, _, body) => {
                    let inner = self.frames.bind(r, Datum::Pending);
                    let value = self.meaning(body, inner)?;
                    self.frames.patch(inner, value);
                    return Ok(value);
                }
                // S⟦e⟧ R[resolveₙ(f) / f] O[[] / f]
                Expr::Overload(f, scheme, body) => {
                    let declared = self.declare(f, r);
                    (body, self.frames.bind(declared, Datum::Resolver(f, scheme.arity() as u32)))
                }
                // S⟦e2⟧ R O[O(f)[S⟦e1⟧R / ⟨c₁ … cₙ⟩] / f], if f is declared and admits the arity.
                Expr::Instance(f, tags, e1, e2) => {
                    let declared = matches!(self.frames.get(r, binder), Datum::Resolver(..));
                    match self.define(f, tags, e1, r)? {
                        Some(extended) if declared => (e2, extended),
                        _ => return Ok(Datum::Wrong),
                    }
                }
                // Types do nothing at run time.
                Expr::Annot(_, e1) | Expr::Declare(_, e1) => (e1, r),
                Expr::Match(..) | Expr::Arm(..) => match self.select(e, r)? {
                    Some(arm) => arm,
                    None => return Ok(Datum::Wrong),
                },
                Expr::Nullary(_) | Expr::Unary(..) => return self.data(expr, r),
                Expr::Record(..) | Expr::Extend(..) | Expr::Field(..) | Expr::With(..) => {
                    return self.data(expr, r);
                }
            };
            if self.trace.is_some() {
                return self.traced(e, r);
            }
        }
    }

    /// `R(x)`. An overloaded name takes the table of the place where it is read.
    #[inline]
    fn variable(&mut self, binder: u32, r: Environment) -> Run {
        match self.frames.get(r, binder) {
            Datum::Pending => Err(Stop::Diverges),
            Datum::Resolver(f, arity) => Ok(self.dispatcher(f, arity, r.table)),
            value => Ok(value),
        }
    }

    /// Whether a test selects the first branch, or `None` if it is of the wrong kind.
    #[inline]
    pub(super) fn test(&mut self, on_integers: bool, e: Id, r: Environment) -> Result<Option<bool>, Stop> {
        Ok(match (on_integers, self.meaning(e, r)?) {
            (true, Datum::Int(n)) => Some(n == 0),
            (true, Datum::Big(_)) => Some(false),
            (false, Datum::Bool(b)) => Some(b),
            _ => None,
        })
    }

    /// `↓(f)(u)`, and *wrong* unless `f` is a function.
    pub(super) fn call(&mut self, f: Datum, u: Datum) -> Run {
        match (f, u) {
            (_, Datum::Wrong) => Ok(Datum::Wrong),
            (Datum::Closure(body, closed), _) => {
                let r = self.frames.bind(closed, u);
                self.meaning(body, r)
            }
            (Datum::Prim(prim), _) => self.primitive(prim, u),
            (Datum::Partial(prim, start, length), _) => self.bitwise(prim, (start, length), u),
            (Datum::Dispatcher(call), _) => self.dispatch(call, u),
            (Datum::Recorder, Datum::Pair(at)) => {
                self.recorded.push(at);
                Ok(self.cells[at as usize + 1])
            }
            _ => Ok(Datum::Wrong),
        }
    }
}
