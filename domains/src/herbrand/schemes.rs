//! Type schemes: Cousot's `gen` and `elim` (§17).
//!
//! `ftv(H)` is never computed. A variable's level says which `let`s can see it, so generalising
//! takes time in the size of the type and not of the environment.

use super::Constructor;
use super::store::{Exhausted, GENERIC, Node, Store, Term};

/// A parametric polytype `∀'b₁ … 'bₙ. τ`. With no quantifier it is a monotype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polytype(pub(super) Term);

impl Polytype {
    /// `τ`, with no quantifier.
    #[inline]
    pub fn monomorphic(term: Term) -> Polytype {
        Polytype(term)
    }

    /// The body `τ`, in which the quantified variables stand for themselves. It is for looking at:
    /// unify an [instance](Store::instantiate) instead.
    #[inline]
    pub fn body(self) -> Term {
        self.0
    }
}

impl Store {
    /// Starts a definition. The variables made until [`leave`](Store::leave) can then be
    /// generalised, unless they become part of an older variable's type.
    #[inline]
    pub fn enter(&mut self) {
        self.level += 1;
    }

    /// Ends what [`enter`](Store::enter) started.
    #[inline]
    pub fn leave(&mut self) {
        self.level -= 1;
    }

    /// `gen_H(τ)`: quantifies the variables of the definition just left that are not free in H.
    #[inline]
    pub fn generalize(&mut self, term: Term) -> Result<Polytype, Exhausted> {
        self.traversal += 1;
        self.quantify(0, term).map(|()| Polytype(term))
    }

    /// The variables that a polytype quantifies.
    pub(crate) fn quantified(&mut self, polytype: Polytype) -> Vec<Term> {
        let mut found = Vec::new();
        _ = self.variables(polytype.0, GENERIC, &mut found);
        found
    }

    fn quantify(&mut self, depth: u32, term: Term) -> Result<(), Exhausted> {
        let term = self.find(term);
        let cell = *self.cell(term);
        if cell.level <= self.level || cell.visited == self.traversal {
            return Ok(());
        }
        self.note(term, 0);
        self.cell_mut(term).level = GENERIC;
        if cell.head.is_none() {
            return Ok(());
        }
        self.descend(depth, |store, depth| {
            store.quantify(depth, cell.operands[0])?;
            store.quantify(depth, cell.operands[1])?;
            store.tighten(term);
            Ok(())
        })
    }

    /// Quantifies nothing of the definition just left: its variables become free in H.
    pub fn restrict(&mut self, term: Term) -> Result<Polytype, Exhausted> {
        self.traversal += 1;
        self.lower(0, term, self.level, None).map_err(|_| Exhausted)?;
        Ok(Polytype(term))
    }

    /// `gen(τ)`: quantifies every variable, free in H or not, in a copy of the term.
    pub fn generalize_all(&mut self, term: Term) -> Result<Polytype, Exhausted> {
        self.traversal += 1;
        self.copy(0, term, 1, GENERIC).map(Polytype)
    }

    /// `elim(π)`, with fresh variables for the quantified ones.
    #[inline]
    pub fn instantiate(&mut self, polytype: Polytype) -> Result<Term, Exhausted> {
        let term = self.find(polytype.0);
        if self.cell(term).level != GENERIC {
            return Ok(term);
        }
        self.traversal += 1;
        self.copy(0, term, GENERIC, self.level)
    }

    /// A copy of a term with all its variables renamed apart.
    pub fn rename(&mut self, term: Term) -> Result<Term, Exhausted> {
        self.traversal += 1;
        self.copy(0, term, 1, self.level)
    }

    /// Copies a term, with fresh variables at `level` for those at `from` or above.
    pub(super) fn copy(&mut self, depth: u32, term: Term, from: u32, level: u32) -> Result<Term, Exhausted> {
        let term = self.find(term);
        let cell = *self.cell(term);
        if cell.level < from {
            return Ok(term);
        }
        if let Some(copy) = self.noted(term) {
            return Ok(Term(copy));
        }
        let copy = self.descend(depth, |store, depth| {
            let Some(head) = cell.head else { return Ok(store.push(None, cell.operands, level)) };
            let left = store.copy(depth, cell.operands[0], from, level)?;
            let right = store.copy(depth, cell.operands[1], from, level)?;
            Ok::<_, Exhausted>(store.apply(head, [left, right]))
        })?;
        self.note(term, copy.0);
        Ok(copy)
    }

    /// Whether a variable is quantified.
    pub fn is_generic(&mut self, variable: Term) -> bool {
        let variable = self.find(variable);
        self.cell(variable).level == GENERIC
    }

    /// `π₁ ≤ π₂`: whether the first comes from the second by instantiating quantified variables.
    /// Nothing is bound.
    pub fn subsumed(&mut self, specific: Polytype, general: Polytype) -> Result<bool, Exhausted> {
        self.traversal += 1;
        self.matches(0, specific.0, general.0, true)
    }

    /// Whether two terms are the same under the substitution. Nothing is bound.
    pub fn equal(&mut self, a: Term, b: Term) -> Result<bool, Exhausted> {
        self.matches(0, a, b, false)
    }

    fn matches(
        &mut self,
        depth: u32,
        term: Term,
        pattern: Term,
        instantiate: bool,
    ) -> Result<bool, Exhausted> {
        let (term, pattern) = (self.find(term), self.find(pattern));
        let open = instantiate && self.cell(pattern).level == GENERIC;
        if !open && term == pattern {
            return Ok(true);
        }
        self.descend(depth, |store, depth| {
            if open {
                if let Some(earlier) = store.noted(pattern) {
                    return store.matches(depth, term, Term(earlier), false);
                }
                store.note(pattern, term.0);
            }
            Ok(match (store.node(term), store.node(pattern)) {
                (_, Node::Var(_)) => open,
                (Node::Apply(f, a), Node::Apply(g, b)) if f == g && f != Constructor::Int => {
                    store.matches(depth, a[0], b[0], open)? && store.matches(depth, a[1], b[1], open)?
                }
                _ => false,
            })
        })
    }
}
