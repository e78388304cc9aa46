//! Fixpoint transfer (Cousot §15, Props. 18 and 19), and that widening ends a real iteration.
//!
//! An operation is iterated in its first argument, as in `loop { x = f(x, y) }`:
//! `F(X) = X ∪ f(X, Y)` and `F♯(a) = a ⊔ f♯(a, α(Y))`.

use super::erased::{Erased, Rule};
use super::operation::borrowed;
use super::tally::{Case, Tally};
use super::{Counterexample, Law, Laws};

/// The most concrete iterates that are computed. Each is below the least fixpoint.
const CONCRETE_STEPS: usize = 6;

/// The most abstract iterates that are computed.
const ABSTRACT_STEPS: usize = 1000;

/// One case here costs as much as this many cases of another law.
const COST: u64 = 100;

impl Rule<'_> {
    /// Nothing is proved of `f` unless it `is_whole`, and not only its part within the slice.
    pub fn fixpoints(&self, laws: &mut Laws, is_whole: bool) {
        let (lower, upper, arity) = (&self.from.lower, &self.from.upper, self.operation.arity);
        if arity == 0 {
            return;
        }
        let (sets, elements) = ((&lower.pool, arity), (&upper.pool, arity));
        let budget = laws.settings.cases.div_ceil(COST * self.from.cost);
        let tally = || Tally { is_partial: !is_whole, ..Tally::default() };
        let (has_alpha, has_join) = (self.from.has_alpha(), upper.offers(|a, b| upper.join(a, b)));
        let can_iterate = has_alpha && has_join && lower.offers(|x, y| lower.join(x, y));
        if can_iterate && laws.settings.wants(Law::FixpointTransfer) {
            let tally = tally().search(&laws.settings, budget, sets, &|x| self.transfers(x));
            laws.conclude(self.about(Law::FixpointTransfer), tally);
        }
        if has_alpha && laws.settings.wants(Law::TransferEquivalence) {
            let tally = tally()
                .search(&laws.settings, budget, sets, &|x| self.sound_on_sets_if_on_elements(x))
                .search(&laws.settings, budget, elements, &|a| self.sound_on_elements_if_on_sets(a));
            laws.conclude(self.about(Law::TransferEquivalence), tally);
        }
        if has_join && upper.offers(|a, _| upper.widen(a, a)) {
            laws.forall_within(budget, self.about(Law::WidenEnds), elements, &|a| {
                self.limit(a.iter().copied().cloned().collect())?
                    .map_or_else(Case::undecided, |_| Some(Case::Holds))
            });
        }
    }

    /// `F♯(a)`.
    fn step(&self, a: &[Erased]) -> Option<Erased> {
        self.from.upper.join(&a[0], &self.operation.transform(a)?)
    }

    /// Iterates `F♯` until it is stable, with widening if there is one.
    fn limit(&self, mut a: Vec<Erased>) -> Option<Result<Erased, Counterexample>> {
        let upper = &self.from.upper;
        for _ in 0..ABSTRACT_STEPS {
            let next = self.step(&a)?;
            if upper.leq(&next, &a[0]) {
                return Some(Ok(next));
            }
            a[0] = upper.widen(&a[0], &next).unwrap_or(next);
        }
        let (name, last) = (&self.operation.name, upper.show(&a[0]));
        Some(Err(Counterexample::new(format!(
            "iterating {name}♯ had not ended after {ABSTRACT_STEPS} steps, at {last}"
        ))))
    }

    /// Prop. 18: `α(lfp F) ⊑ lfp F♯`, both taken above the first argument.
    fn transfers(&self, start: &[&Erased]) -> Option<Case> {
        let level = &self.from;
        let mut a = level.alphas(start)?;
        let mut x: Vec<Erased> = start.iter().copied().cloned().collect();
        for steps in 0..CONCRETE_STEPS {
            let next = self.operation.run(&x).and_then(|image| level.lower.join(&x[0], &image));
            let Some((next, stepped)) = next.zip(self.step(&a)) else {
                return (steps > 0).then_some(Case::Partly);
            };
            a[0] = stepped;
            // The abstract iterates ascend, so their limit is needed only when one falls behind.
            if !level.describes(&a[0], &next)? {
                let limit = match self.limit(a.clone())? {
                    Ok(limit) => limit,
                    Err(unfinished) => return Case::undecided(unfinished),
                };
                if !level.describes(&limit, &next)? {
                    let (limit, next) = (level.upper.show(&limit), level.lower.show(&next));
                    let text = format!(
                        "the abstract iteration ends at {limit}, but the concrete one reaches {next}"
                    );
                    return Case::check(false, || Counterexample::new(text).got(limit));
                }
            }
            if level.lower.leq(&next, &x[0]) {
                return Some(Case::Holds);
            }
            if !(level.is_within)(&next) {
                break;
            }
            x[0] = next;
        }
        Some(Case::Partly)
    }

    /// `α(result) ⊑ f♯(a)`.
    fn covers(&self, a: &[&Erased], result: &Erased) -> Option<bool> {
        Some(self.from.upper.leq(&self.from.alpha(result)?, &(self.operation.transformer)(a)?))
    }

    /// Prop. 19, right to left, at `a = α(X)`.
    fn sound_on_sets_if_on_elements(&self, x: &[&Erased]) -> Option<Case> {
        let a = self.from.alphas(x)?;
        let a = borrowed(&a);
        if self.covers(&a, &(self.operation.concrete)(x)?)? || !self.covers(&a, &self.image(&a)?)? {
            return Some(Case::Holds);
        }
        let text = "f♯(α(X)) is above α(f(γ(α(X)))) and not above α(f(X)): γ ∘ α is not extensive, or α ∘ f is not monotone";
        Case::check(false, || Counterexample::new(text)).filter(|_| self.is_exact(&a))
    }

    /// Prop. 19, left to right, at `X = γ(a)`.
    fn sound_on_elements_if_on_sets(&self, a: &[&Erased]) -> Option<Case> {
        let x = self.from.gammas(a)?;
        let image = self.operation.run(&x)?;
        let holds =
            self.covers(a, &image)? || !self.covers(&borrowed(&self.from.alphas(&borrowed(&x))?), &image)?;
        let text = "α(f(γ(a))) is below f♯(α(γ(a))) and not below f♯(a): α ∘ γ is not reductive, or f♯ is not monotone";
        Case::check(holds, || Counterexample::new(text))
    }
}
