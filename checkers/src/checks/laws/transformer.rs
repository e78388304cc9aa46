//! The laws of a transformer, stated on Galois connections (Cousot §8 and §9).

use std::cell::{Cell, RefCell};

use super::erased::{Erased, Rule};
use super::operation::{Few, borrowed};
use super::slice::Pool;
use super::tally::{Case, Tally};
use super::{About, Cause, Counterexample, Law, Laws, Settings};

/// On how many inputs an incomplete transformer is compared with the best one.
const COMPARISONS: u32 = 2000;

impl Rule<'_> {
    pub fn about(&self, law: Law) -> About<'_> {
        (law, Some(&self.operation.name), &self.from.label)
    }

    /// `f♯(a) = result`, as text.
    fn gives(&self, a: &[&Erased], result: &Erased) -> String {
        format!(
            "{} = {}",
            self.operation.abstract_call(&self.from.upper.pool.show_all(a)),
            self.to.upper.show(result)
        )
    }

    /// `f(γ(a))`, or a part of it.
    pub fn image(&self, a: &[&Erased]) -> Option<Erased> {
        self.operation.run(&self.from.gammas(a)?)
    }

    pub fn is_exact(&self, a: &[&Erased]) -> bool {
        a.iter().all(|a| self.from.is_exact(a))
    }

    /// `f(γ(a)) ⊑ γ(f♯(a))`, or what is the same, `α(f(γ(a))) ⊑ f♯(a)`.
    pub fn sound(&self, laws: &mut Laws) {
        laws.forall(self.about(Law::Sound), (&self.from.upper.pool, self.operation.arity), &|a| {
            let (result, image) = ((self.operation.transformer)(a)?, self.image(a)?);
            let by_alpha = || Some(self.to.upper.leq(&self.to.alpha(&image)?, &result));
            let holds = self.to.describes(&result, &image).or_else(by_alpha)?;
            let case = Case::check(holds, || {
                let text = format!(
                    "{}, whose γ does not cover {}",
                    self.gives(a, &result),
                    self.to.lower.show(&image)
                );
                let expected = self.to.alpha(&image).map(|best| self.to.upper.show(&best));
                Counterexample { expected, ..Counterexample::new(text).got(self.to.upper.show(&result)) }
            });
            Case::as_far_as(self.is_exact(a), case)
        });
    }

    /// `f♯(a) = α(f(γ(a)))`. The search goes on past a failure, to count the others.
    pub fn best(&self, laws: &mut Laws) {
        if !laws.settings.wants(Law::Best) || !self.to.has_alpha() {
            return;
        }
        let imprecise = Cell::new(0);
        let test = |a: &[&Erased]| {
            let (result, best) = ((self.operation.transformer)(a)?, self.to.alpha(&self.image(a)?)?);
            let (upper, is_exact) = (&self.to.upper, self.is_exact(a));
            let (is_sound, is_tight) = (upper.leq(&best, &result), upper.leq(&result, &best));
            let case = |verb: &str| {
                let text = format!("{}, but {verb} {}", self.gives(a, &result), upper.show(&best));
                Counterexample::new(text).got(upper.show(&result)).wanted(upper.show(&best))
            };
            match (is_sound, is_tight, is_exact) {
                (true, true, false) => Some(Case::Partly),
                (true, false, false) => {
                    Case::undecided(case("the part of γ that is in the slice needs only"))
                }
                _ => {
                    imprecise.set(imprecise.get() + u64::from(is_sound && !is_tight));
                    Case::check(is_sound && is_tight, || case("the best answer is"))
                }
            }
        };
        let mut tally = self.search(&laws.settings, &self.from.upper.pool, &test);
        if tally.failure.is_some() && tally.sampled == 0 {
            imprecise.set(0);
            let unsampled = Settings { samples: 0, ..laws.settings.clone() };
            let all = self.search(&unsampled, &self.from.upper.pool, &|a| test(a).map(|_| Case::Holds));
            (tally.cases, tally.imprecise) = (all.cases, Some(imprecise.get()));
        }
        laws.conclude(self.about(Law::Best), tally);
    }

    fn search(
        &self,
        settings: &Settings,
        pool: &Pool<Erased>,
        test: &dyn Fn(&[&Erased]) -> Option<Case>,
    ) -> Tally {
        Tally::default().search(settings, settings.cases, (pool, self.operation.arity), test)
    }

    /// `f(γ(a)) = γ(f♯(a))`.
    pub fn forward_complete(&self, laws: &mut Laws) {
        laws.forall(self.about(Law::ForwardComplete), (&self.from.upper.pool, self.operation.arity), &|a| {
            let result =
                (self.operation.transformer)(a).filter(|b| self.is_exact(a) && self.to.is_exact(b))?;
            let (image, meaning, lower) = (self.image(a)?, self.to.gamma(&result)?, &self.to.lower);
            Case::check(lower.same(&image, &meaning), || {
                let (gives, meaning, image) =
                    (self.gives(a, &result), lower.show(&meaning), lower.show(&image));
                Counterexample::new(format!("{gives}, whose γ is {meaning}, but the operation gives {image}"))
                    .got(self.to.upper.show(&result))
            })
        });
    }

    /// `f♯` is monotone in each argument, and strict.
    pub fn monotone_and_strict(&self, laws: &mut Laws) {
        let (from, to, arity) = (&self.from.upper, &self.to.upper, self.operation.arity);
        let Some(others) = arity.checked_sub(1) else { return };
        laws.forall(self.about(Law::Monotone), (&from.pool, arity + 1), &|all| {
            let (a, greater, mut case) = (&all[..arity], all[arity], Case::Vacuous);
            for position in (0..arity).filter(|i| from.leq(a[*i], greater)) {
                let mut b = Few::from_slice(a);
                b[position] = greater;
                let (low, high) = ((self.operation.transformer)(a)?, (self.operation.transformer)(&b)?);
                if !to.leq(&low, &high) {
                    let text =
                        format!("{}, which is not below {}", self.gives(a, &low), self.gives(&b, &high));
                    return Case::check(false, || Counterexample::new(text).got(to.show(&low)));
                }
                case = Case::Holds;
            }
            Some(case)
        });
        if !(from.offers(|_, _| from.bottom()) && to.offers(|_, _| to.bottom())) {
            return;
        }
        laws.forall(self.about(Law::Strict), (&from.pool, others), &|rest| {
            let (nothing, expected) = (from.bottom()?, to.bottom()?);
            for position in 0..arity {
                let mut a = Few::from_slice(rest);
                a.insert(position, &nothing);
                let result = (self.operation.transformer)(&a)?;
                if !to.same(&result, &expected) {
                    let case = Counterexample::new(self.gives(&a, &result)).on(from.pool.show_all(&a));
                    return Case::check(false, || case.got(to.show(&result)).wanted(to.show(&expected)));
                }
            }
            Some(Case::Holds)
        });
    }

    /// `α(f(X)) = f♯(α(X))`, and if not, whether `α ∘ f ∘ γ` would do better.
    ///
    /// `can_prove` says whether the concrete slice stands for all that the verdict speaks of.
    pub fn complete(&self, laws: &mut Laws, can_prove: bool) {
        if !laws.settings.wants(Law::Complete) || !self.from.has_alpha() || !self.to.has_alpha() {
            return;
        }
        let upper = &self.to.upper;
        let sides = |x: &[&Erased]| {
            let a = self.from.alphas(x)?;
            Some((self.to.alpha(&(self.operation.concrete)(x)?)?, self.operation.transform(&a)?, a))
        };
        let alpha_of =
            |x: &[&Erased]| format!("α({})", self.operation.call(&self.from.lower.pool.show_all(x)));
        // The best transformer loses at `x` if it does so on a part of γ already.
        let loss_of_best = |precise: &Erased, a: &[Erased]| {
            let best = self.to.alpha(&self.image(&borrowed(a))?)?;
            Some(Some(best).filter(|best| !upper.leq(best, precise)))
        };
        let cause = Cell::new(None);
        let mut tally = self.search(&laws.settings, &self.from.lower.pool, &|x| {
            let (precise, result, a) = sides(x)?;
            Case::check(upper.same(&precise, &result), || {
                cause.set(
                    loss_of_best(&precise, &a).map(|loss| loss.map_or(Cause::Transformer, |_| Cause::Domain)),
                );
                let text = format!(
                    "{} = {}, but {}",
                    alpha_of(x),
                    upper.show(&precise),
                    self.gives(&borrowed(&a), &result)
                );
                Counterexample::new(text).got(upper.show(&result)).wanted(upper.show(&precise))
            })
        });
        let elsewhere = RefCell::new(" here".to_owned());
        if tally.failure.is_some() && cause.get() != Some(Cause::Domain) {
            let comparisons = Cell::new(0);
            self.search(&laws.settings, &self.from.lower.pool, &|x| {
                let (precise, result, a) = sides(x)?;
                if upper.same(&precise, &result) {
                    return Some(Case::Holds);
                }
                comparisons.set(comparisons.get() + 1);
                if let Some(best) = loss_of_best(&precise, &a).flatten() {
                    cause.set(Some(Cause::Domain));
                    elsewhere.replace(format!(
                        ": it gives {} where {} = {}",
                        upper.show(&best),
                        alpha_of(x),
                        upper.show(&precise)
                    ));
                }
                // This search is run for its effect, and a failure is what ends it.
                Case::check(
                    cause.get() != Some(Cause::Domain) && comparisons.get() < COMPARISONS,
                    Counterexample::default,
                )
            });
        }
        if let (Some((.., case)), Some(cause)) = (&mut tally.failure, cause.get()) {
            tally.cause = Some(cause);
            case.add_line(match cause {
                Cause::Domain => format!(
                    "the domain is the cause, for even the best transformer loses{}",
                    elsewhere.take()
                ),
                Cause::Transformer => {
                    "the transformer is the cause: on this slice the best one loses nothing here".into()
                }
            });
        }
        tally.is_partial |= !can_prove;
        laws.conclude(self.about(Law::Complete), tally);
    }
}
