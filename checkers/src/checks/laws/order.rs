//! The laws of one lattice: its order, joins, meets, widening and narrowing.

use super::chains::Step;
use super::erased::Erased;
use super::tally::Case;
use super::{Counterexample, Law, Laws, Slice};

pub(super) fn check(laws: &mut Laws, slice: &Slice<Erased>) {
    order(laws, slice);
    use Law::*;
    let join = [JoinUpperBound, JoinLeast, JoinCommutative, JoinAssociative, JoinIdempotent, JoinAbsorption];
    let meet =
        [MeetLowerBound, MeetGreatest, MeetCommutative, MeetAssociative, MeetIdempotent, MeetAbsorption];
    semilattice(laws, slice, join, ["⊔", "⊓", "above", "below"]);
    semilattice(laws, &slice.reversed(), meet, ["⊓", "⊔", "below", "above"]);
    widening(laws, slice);
    narrowing(laws, slice);
}

impl Laws {
    /// Checks a law of `arity` elements of `slice`.
    fn elements(
        &mut self,
        law: Law,
        slice: &Slice<Erased>,
        arity: usize,
        test: &dyn Fn(&[&Erased]) -> Option<Case>,
    ) {
        self.forall((law, None, &slice.label), (&slice.pool, arity), test);
    }
}

fn order(laws: &mut Laws, s: &Slice<Erased>) {
    let because = |text: &'static str| move || Counterexample::new(text);
    laws.elements(Law::Reflexive, s, 1, &|x| {
        Case::check(s.leq(x[0], x[0]), because("it is not below itself"))
    });
    laws.elements(Law::Transitive, s, 3, &|x| {
        let holds = !(s.leq(x[0], x[1]) && s.leq(x[1], x[2])) || s.leq(x[0], x[2]);
        Case::check(holds, because("each is below the next, but the first is not below the last"))
    });
    laws.elements(Law::Antisymmetric, s, 2, &|x| {
        let holds = !s.same(x[0], x[1]) || s.lattice.equal(x[0], x[1]);
        Case::check(holds, because("each is below the other, but they are not equal"))
    });
    laws.elements(Law::Equality, s, 2, &|x| match s.lattice.equal(x[0], x[1]) {
        true => Case::check(s.same(x[0], x[1]), because("they are equal, but one is not below the other")),
        false => Case::check(x[0] != x[1], because("it is not equal to itself")),
    });
    laws.elements(Law::BottomLeast, s, 1, &|x| {
        Case::check(s.leq(&s.bottom()?, x[0]), because("⊥ is not below it"))
    });
    laws.elements(Law::TopGreatest, s, 1, &|x| {
        Case::check(s.leq(x[0], &s.top()?), because("it is not below ⊤"))
    });
}

/// `result` came of `x[0] sign x[1]`, and is at fault.
fn fault(s: &Slice<Erased>, x: &[&Erased], sign: &str, result: &Erased, fault: String) -> Counterexample {
    let result = s.show(result);
    Counterexample::new(format!("{} {sign} {} = {result}, {fault}", s.show(x[0]), s.show(x[1]))).got(result)
}

/// `result`, which came of `x[0] sign x[1]`, is at or above each of `bounds`.
fn bounds(
    s: &Slice<Erased>,
    x: &[&Erased],
    [sign, above]: [&str; 2],
    result: &Erased,
    bounds: &[&Erased],
) -> Option<Case> {
    match bounds.iter().find(|bound| !s.leq(bound, result)) {
        None => Some(Case::Holds),
        Some(missed) => Case::check(false, || {
            fault(s, x, sign, result, format!("which is not {above} {}", s.show(missed)))
        }),
    }
}

/// The laws of the join. On the reversed slice they are those of the meet.
fn semilattice(laws: &mut Laws, s: &Slice<Erased>, names: [Law; 6], words: [&str; 4]) {
    if !s.offers(|a, b| s.join(a, b)) {
        return;
    }
    let [bound, least, commutative, associative, idempotent, absorption] = names;
    let [join, meet, above, below] = words;
    let equation = |left: Erased, right: &Erased, sides: &dyn Fn() -> [String; 2]| {
        Case::check(s.same(&left, right), || {
            let ([one, other], left, right) = (sides(), s.show(&left), s.show(right));
            Counterexample::new(format!("{one} = {left}, but {other} = {right}")).got(left).wanted(right)
        })
    };
    laws.elements(bound, s, 2, &|x| bounds(s, x, [join, above], &s.join(x[0], x[1])?, x));
    laws.elements(least, s, 3, &|x| {
        if !(s.leq(x[0], x[2]) && s.leq(x[1], x[2])) {
            return Some(Case::Vacuous);
        }
        let result = s.join(x[0], x[1])?;
        Case::check(s.leq(&result, x[2]), || {
            fault(
                s,
                x,
                join,
                &result,
                format!("which is not {below} {}, though both operands are", s.show(x[2])),
            )
        })
    });
    laws.elements(commutative, s, 2, &|x| {
        equation(s.join(x[0], x[1])?, &s.join(x[1], x[0])?, &|| {
            [format!("a {join} b"), format!("b {join} a")]
        })
    });
    laws.elements(associative, s, 3, &|x| {
        let sides = || [format!("(a {join} b) {join} c"), format!("a {join} (b {join} c)")];
        equation(s.join(&s.join(x[0], x[1])?, x[2])?, &s.join(x[0], &s.join(x[1], x[2])?)?, &sides)
    });
    laws.elements(idempotent, s, 1, &|x| {
        equation(s.join(x[0], x[0])?, x[0], &|| [format!("a {join} a"), "a".into()])
    });
    laws.elements(absorption, s, 2, &|x| {
        equation(s.join(x[0], &s.meet(x[0], x[1])?)?, x[0], &|| {
            [format!("a {join} (a {meet} b)"), "a".into()]
        })
    });
}

fn widening(laws: &mut Laws, s: &Slice<Erased>) {
    let is_allowed = |old: &Erased, new: &Erased| !s.lattice.expects_ordered() || s.leq(old, new);
    let widen = Step { sign: "∇", is_allowed: &is_allowed, apply: &|old, new| s.widen(old, new) };
    if widen.is_offered(s) {
        widen.law(laws, Law::WidenUpperBound, s, &|x, result| bounds(s, x, ["∇", "above"], result, x));
        widen.ends(laws, Law::WidenEnds, s);
    }
}

fn narrowing(laws: &mut Laws, s: &Slice<Erased>) {
    let is_allowed = |old: &Erased, new: &Erased| !s.lattice.expects_ordered() || s.leq(new, old);
    let narrow = Step { sign: "Δ", is_allowed: &is_allowed, apply: &|old, new| s.lattice.narrow(old, new) };
    if !narrow.is_offered(s) {
        return;
    }
    let reversed = s.reversed();
    narrow.law(laws, Law::NarrowBelow, s, &|x, result| bounds(&reversed, x, ["Δ", "below"], result, &x[..1]));
    narrow.law(laws, Law::NarrowAbove, s, &|x, result| {
        let is_below_both = |c: &&Erased| x.iter().all(|a| s.leq(c, a));
        let above = |lower: &[&Erased]| bounds(s, x, ["Δ", "above"], result, lower);
        match x.iter().copied().find(is_below_both).cloned().or_else(|| s.meet(x[0], x[1])) {
            Some(meet) => above(&[&meet]),
            // Without a meet, the lower bounds in the slice stand for it.
            None => Case::as_far_as(false, above(&Vec::from_iter(s.pool.items.iter().filter(is_below_both)))),
        }
    });
    narrow.ends(laws, Law::NarrowEnds, s);
}

impl Step<'_> {
    fn is_offered(&self, s: &Slice<Erased>) -> bool {
        s.offers(|old, new| (self.is_allowed)(old, new).then(|| (self.apply)(old, new))?)
    }

    /// Checks a law of two operands and their result.
    fn law(
        &self,
        laws: &mut Laws,
        law: Law,
        s: &Slice<Erased>,
        test: &impl Fn(&[&Erased], &Erased) -> Option<Case>,
    ) {
        laws.elements(law, s, 2, &|x| match (self.is_allowed)(x[0], x[1]) {
            true => test(x, &(self.apply)(x[0], x[1])?),
            false => Some(Case::Vacuous),
        });
    }
}
