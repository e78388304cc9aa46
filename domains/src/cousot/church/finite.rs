//! Rejecting a program whose types would have to contain themselves.
//!
//! Patterns from above cannot: `m = m -> m'` has a solution up to every depth. So before they are
//! tried, we collect equations that every derivation meets, and look for a cycle. Base types, and
//! the uses of a polymorphic variable, give no equation. This shares no code with the Herbrand domain.

use alphagamma_semantics::{Expr, Id, Op, Prim, Program, Scope};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Arrow,
    Pair,
    List,
}

#[derive(Clone, Copy)]
enum Class {
    Open,
    Built(Head, [usize; 2]),
    SameAs(usize),
}

/// Types that must be equal. The first are those of the nodes, and then of the variables that they bind.
struct Classes(Vec<Class>);

impl Classes {
    fn add(&mut self, class: Class) -> usize {
        self.0.push(class);
        self.0.len() - 1
    }

    fn find(&mut self, mut t: usize) -> usize {
        while let Class::SameAs(next) = self.0[t] {
            if let Class::SameAs(further) = self.0[next] {
                self.0[t] = Class::SameAs(further);
            }
            t = next;
        }
        t
    }

    fn equate(&mut self, a: usize, b: usize) {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            match (self.0[a], self.0[b]) {
                _ if a == b => {}
                (_, Class::Open) => self.0[b] = Class::SameAs(a),
                // Two heads that differ are left to the patterns.
                (Class::Built(one, _), Class::Built(other, _)) if one != other => {}
                (Class::Built(_, left), Class::Built(_, right)) => {
                    self.0[a] = Class::SameAs(b);
                    pending.extend(left.into_iter().zip(right));
                }
                _ => self.0[a] = Class::SameAs(b),
            }
        }
    }

    fn built(&mut self, t: usize, head: Head, parts: [usize; 2]) {
        let built = self.add(Class::Built(head, parts));
        self.equate(t, built);
    }

    /// Takes away the types that are part of no other, until none is left or a cycle is.
    fn has_cycle(&mut self) -> bool {
        let parts = |classes: &mut Classes, t: usize| match classes.0[t] {
            Class::Built(_, parts) => Some(parts.map(|part| classes.find(part))),
            _ => None,
        };
        let mut wholes = vec![0_usize; self.0.len()];
        (0..wholes.len()).flat_map(|t| parts(self, t)).flatten().for_each(|part| wholes[part] += 1);
        let mut free: Vec<usize> = (0..wholes.len()).filter(|t| wholes[*t] == 0).collect();
        while let Some(t) = free.pop() {
            for part in parts(self, t).into_iter().flatten() {
                wholes[part] -= 1;
                free.extend((wholes[part] == 0).then_some(part));
            }
        }
        wholes.iter().any(|count| *count > 0)
    }
}

/// Whether the equations have no finite solution. A `monomorphic` binder gives its variable one type.
pub(super) fn needs_infinite_type(program: &Program, monomorphic: fn(Expr) -> bool) -> bool {
    let (size, mut scope) = (program.size(), Scope::default());
    let mut types = Classes(vec![Class::Open; 2 * size]);
    // Backwards through the post-order, a binder comes just before its scope, which is its last child.
    let mut ends: Vec<usize> = Vec::new();
    for (id, expr) in program.nodes().rev() {
        while ends.pop_if(|first| *first > id.index()).is_some() {
            scope.pop();
        }
        let (t, x) = (id.index(), size + id.index());
        let child = |n: usize| expr.children().nth(n).map_or(t, Id::index);
        let [a, b, whole] = [(); 3].map(|()| types.add(Class::Open));
        let mut equal = |pairs: &[(usize, usize)]| pairs.iter().for_each(|(a, b)| types.equate(*a, *b));
        match expr {
            Expr::Var(name) => equal(scope.get(name).copied().flatten().map(|x| (t, x)).as_slice()),
            Expr::Let(..) => equal(&[(x, child(0)), (t, child(1))]),
            Expr::Rec(..) => equal(&[(x, child(0)), (t, child(0))]),
            Expr::If(..) | Expr::Ifz(..) => equal(&[(t, child(1)), (t, child(2))]),
            Expr::Fun(..) => types.built(t, Head::Arrow, [x, child(0)]),
            Expr::App(..) => types.built(child(0), Head::Arrow, [child(1), t]),
            Expr::Binary(Op::Pair, ..) => types.built(t, Head::Pair, [child(0), child(1)]),
            Expr::Binary(Op::Cons, ..) => {
                equal(&[(t, child(1))]);
                types.built(t, Head::List, [child(0); 2]);
            }
            Expr::Prim(prim @ (Prim::Fst | Prim::Snd)) => {
                types.built(whole, Head::Pair, [a, b]);
                types.built(t, Head::Arrow, [whole, if prim == Prim::Fst { a } else { b }]);
            }
            Expr::Prim(prim @ (Prim::Hd | Prim::Tl)) => {
                types.built(whole, Head::List, [a; 2]);
                types.built(t, Head::Arrow, [whole, if prim == Prim::Hd { a } else { whole }]);
            }
            _ => {}
        }
        if let Some((name, body)) = expr.binder().zip(expr.children().next_back()) {
            scope.push(name, monomorphic(expr).then_some(x));
            ends.push(t - program.size_of(body));
        }
    }
    types.has_cycle()
}
