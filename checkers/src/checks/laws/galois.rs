//! The laws of a Galois connection (Emerich §3.2.2).

use super::erased::Erased;
use super::search::Search;
use super::tally::{Case, Tally};
use super::{Counterexample, Law, Laws, Level};

pub(super) fn check(laws: &mut Laws, level: &Level<Erased, Erased>) {
    gamma(laws, level);
    if level.has_alpha() {
        adjunction(laws, level);
        alpha(laws, level);
        round_trips(laws, level);
    }
}

impl Level<Erased, Erased> {
    /// The simplest concrete element that `is_wrong`, or else `fallback`, as text.
    fn simplest(&self, fallback: &Erased, is_wrong: impl Fn(&Erased) -> bool) -> String {
        self.lower.show(self.lower.pool.items.iter().find(|c| is_wrong(c)).unwrap_or(fallback))
    }

    /// `γ(a) ⊑ γ(b)`.
    fn included(&self, a: &Erased, b: &Erased) -> Option<Case> {
        let meaning = self.gamma(a)?;
        let case = Case::check(self.describes(b, &meaning)?, || {
            let lost = self.simplest(&meaning, |c| {
                (self.describes(a, c), self.describes(b, c)) == (Some(true), Some(false))
            });
            let (a, b) = (self.upper.show(a), self.upper.show(b));
            Counterexample::new(format!("{a} ⊑ {b}, but {lost} is within γ({a}) and not within γ({b})"))
        });
        Case::as_far_as(self.is_exact(a), case)
    }

    /// `γ(a) ⊓ γ(b) ⊑ γ(meet)`. Without a concrete meet, it is asked of each concrete element.
    fn keeps_common(&self, a: &Erased, b: &Erased, meet: &Erased) -> Option<Case> {
        let common = self.lower.meet(&self.gamma(a)?, &self.gamma(b)?);
        let is_lost = |c: &Erased| {
            [(a, true), (b, true), (meet, false)]
                .iter()
                .all(|(x, is_in)| self.describes(x, c) == Some(*is_in))
        };
        let lost = match &common {
            Some(common) => Some(common).filter(|c| is_lost(c)),
            None => self.lower.pool.items.iter().find(|c| is_lost(c)),
        };
        let Some(lost) = lost else {
            let is_whole = self.is_exact(meet) && (common.is_some() || !self.lower.pool.is_cut);
            return Case::as_far_as(is_whole && (self.is_exact(a) || self.is_exact(b)), Some(Case::Holds));
        };
        Case::check(false, || {
            let (lost, meet) = (self.simplest(lost, is_lost), self.upper.show(meet));
            Counterexample::new(format!("{lost} is within γ of both, and not within γ of their meet {meet}"))
                .got(meet)
        })
    }
}

fn gamma(laws: &mut Laws, level: &Level<Erased, Erased>) {
    let (upper, about) = (&level.upper, |law| (law, None, level.label.as_str()));
    let budget = laws.settings.cases.div_ceil(level.cost);
    laws.forall_within(
        budget,
        about(Law::GammaMonotone),
        (&upper.pool, 2),
        &|a| match upper.leq(a[0], a[1]) {
            true => level.included(a[0], a[1]),
            false => Some(Case::Vacuous),
        },
    );
    laws.forall(about(Law::GammaKeepsTop), (&level.lower.pool, 1), &|c| {
        Case::check(level.describes(&upper.top()?, c[0])?, || Counterexample::new("it is not within γ(⊤)"))
    });
    laws.forall_within(budget, about(Law::GammaKeepsMeets), (&upper.pool, 2), &|a| {
        let meet = upper.meet(a[0], a[1])?;
        let meaning = level.gamma(&meet)?;
        let Some(smaller) = a.iter().find(|a| level.describes(a, &meaning) == Some(false)) else {
            return level.keeps_common(a[0], a[1], &meet);
        };
        Case::check(false, || {
            let (meet, smaller) = (upper.show(&meet), upper.show(smaller));
            Counterexample::new(format!("their meet is {meet}, and γ({meet}) is not within γ({smaller})"))
                .got(meet)
        })
    });
}

fn adjunction(laws: &mut Laws, level: &Level<Erased, Erased>) {
    if !laws.settings.wants(Law::Adjunction) {
        return;
    }
    let test = |c: &[&Erased], a: &[&Erased]| {
        let best = level.alpha(c[0])?;
        let is_below = level.upper.leq(&best, a[0]);
        Case::check(is_below == level.describes(a[0], c[0])?, || {
            let (best, [below, within]) =
                (level.upper.show(&best), if is_below { ["", "not "] } else { ["not ", ""] });
            Counterexample::new(format!("α(X) = {best} is {below}below a, but X is {within}within γ(a)"))
                .got(best)
        })
    };
    let mut tally = Tally::default();
    let search = Search { first: (&level.lower.pool, 1), second: (&level.upper.pool, 1), test: &test };
    search.run(&laws.settings, laws.settings.cases, &mut tally);
    laws.conclude((Law::Adjunction, None, &level.label), tally);
}

fn alpha(laws: &mut Laws, level: &Level<Erased, Erased>) {
    let (lower, upper, about) = (&level.lower, &level.upper, |law| (law, None, level.label.as_str()));
    laws.forall(about(Law::AlphaMonotone), (&lower.pool, 2), &|c| {
        if !lower.leq(c[0], c[1]) {
            return Some(Case::Vacuous);
        }
        let (a, b) = (level.alpha(c[0])?, level.alpha(c[1])?);
        Case::check(upper.leq(&a, &b), || {
            Counterexample::new(format!("α(X) = {} is not below α(Y) = {}", upper.show(&a), upper.show(&b)))
        })
    });
    laws.forall(about(Law::AlphaKeepsJoins), (&lower.pool, 2), &|c| {
        let joined = upper.join(&level.alpha(c[0])?, &level.alpha(c[1])?)?;
        let best = level.alpha(&lower.join(c[0], c[1])?)?;
        Case::check(upper.same(&joined, &best), || {
            let (joined, best) = (upper.show(&joined), upper.show(&best));
            Counterexample::new(format!("α(X) ⊔ α(Y) = {joined}, but α(X ∪ Y) = {best}"))
                .got(joined)
                .wanted(best)
        })
    });
}

fn round_trips(laws: &mut Laws, level: &Level<Erased, Erased>) {
    let (upper, about) = (&level.upper, |law| (law, None, level.label.as_str()));
    laws.forall(about(Law::Extensive), (&level.lower.pool, 1), &|c| {
        let best = level.alpha(c[0])?;
        Case::check(level.describes(&best, c[0])?, || {
            Counterexample::new(format!("α(X) = {}, whose γ misses some of X", upper.show(&best)))
                .got(upper.show(&best))
        })
    });
    let came_back =
        |back: &Erased| Counterexample::new(format!("α(γ(a)) = {}", upper.show(back))).got(upper.show(back));
    laws.forall(about(Law::Reductive), (&upper.pool, 1), &|a| {
        let back = level.alpha(&level.gamma(a[0])?)?;
        Case::as_far_as(level.is_exact(a[0]), Case::check(upper.leq(&back, a[0]), || came_back(&back)))
    });
    laws.forall(about(Law::Insertion), (&upper.pool, 1), &|a| {
        let back = level.alpha(&level.gamma(a[0])?)?;
        let holds = upper.same(&back, a[0]);
        // A part of γ(a) may well have a smaller α.
        if holds || level.is_exact(a[0]) { Case::check(holds, || came_back(&back)) } else { None }
    });
}
