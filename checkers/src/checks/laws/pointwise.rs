//! The laws of a transformer whose concrete operation works on single values.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::crew::{Member, Sweep};
use super::erased::{self, Erased};
use super::images::{Graph, Images, affordable, for_each_bit, has_bit};
use super::judge::{Input, Judge};
use super::operation::{Few, borrowed};
use super::search::Search;
use super::tally::{Case, Tally};
use super::{Counterexample, DomainSlice, Engine, Law, Laws, Operation};
use crate::engine::catch;
use alphagamma_domains::lattice::{Domain, Lattice};

/// The most tuples of values that an operation is run on, to apply it to one tuple of sets.
const TUPLES: usize = 1 << 16;

/// The most results of an operation that are gathered into images, for each case of the budget.
const WORK: u64 = 1000;

/// An operation from values and elements of `D` to those of `R`.
pub(super) type Between<'a, D, R> = Operation<
    'a,
    <D as Domain>::Value,
    <R as Domain>::Value,
    <D as Lattice>::Element,
    <R as Lattice>::Element,
>;

impl<X, Y: Clone + Eq + std::hash::Hash, A, B> Operation<'_, X, Y, A, B> {
    /// The same operation on sets of values. A value outside the slice takes the whole result with
    /// it, unless the operation is `restricted` to the slice.
    pub(super) fn lifted(&self, restricted: bool) -> Operation<'_, Vec<X>, Vec<Y>, A, B> {
        let on_sets = move |sets: &[&Vec<X>]| {
            let tuples =
                sets.iter().try_fold(1usize, |n, set| n.checked_mul(set.len())).filter(|n| *n <= TUPLES)?;
            let (mut image, mut seen) = (Vec::with_capacity(tuples.min(16)), FxHashSet::default());
            let mut x = Few::new();
            for mut row in 0..tuples {
                x.clear();
                for set in sets {
                    x.push(&set[row % set.len()]);
                    row /= set.len();
                }
                let is_outside = |y: &Y| self.outside.as_ref() == Some(y);
                let Some(y) = (self.concrete)(&x).filter(|y| !(restricted && is_outside(y))) else {
                    continue;
                };
                if is_outside(&y) {
                    return None;
                }
                if if tuples <= 16 { !image.contains(&y) } else { seen.insert(y.clone()) } {
                    image.push(y);
                }
            }
            Some(image)
        };
        Operation::new(&self.name, self.arity, on_sets, &self.transformer)
    }
}

/// Checks `sound`, `best` and `forward-complete` in one pass. Says whether it is sound on the listed values.
pub(super) fn check<D: Domain + 'static, R: Domain + 'static>(
    laws: &mut Laws,
    from: &DomainSlice<D>,
    to: &DomainSlice<R>,
    operation: &Between<D, R>,
) -> bool {
    let all = [Law::Sound, Law::Best, Law::ForwardComplete];
    // Where z3 is asked, what it answers may depend on what it was asked before.
    let shared =
        laws.crew.as_mut().map(Member::next_sweep).filter(|_| from.has_all_values && operation.arity > 1);
    let helps = laws.crew.as_ref().and_then(|member| member.helps.as_ref());
    let settings = helps.unwrap_or(&laws.settings);
    if !all.iter().any(|law| settings.wants(*law))
        || helps.is_some() && (shared.is_none() || settings.bytes.is_some())
    {
        return false;
    }
    let mut judge = Judge::new(settings, from, to, operation);
    let rows = shared.unwrap_or_default();
    let work = |judge: &mut Judge<D, R>| {
        if let Some(Err(panic)) = settings.bytes.is_none().then(|| sweep(judge, settings.cases, &rows)) {
            judge.sound.fail((0, 0), Engine::Exhaustive, || *panic);
        }
    };
    if helps.is_some() {
        rows.help(|| {
            work(&mut judge);
            judge.tallies().map(std::mem::take)
        });
        return false;
    }
    work(&mut judge);
    for more in rows.collect() {
        judge.tallies().into_iter().zip(more).for_each(|(own, more)| own.add(more));
    }
    let test = |a: &[&Erased], x: &[&Erased]| sound_at(&judge, &Erased::all(a), &Erased::all(x));
    let (elements, values) = (erased::pool(&from.elements.pool), erased::pool(&from.values));
    let search =
        Search { first: (&elements, operation.arity), second: (&values, operation.arity), test: &test };
    let mut sound = Tally { is_cut: judge.sound.is_cut, ..Default::default() };
    if judge.sound.failure.is_none() {
        search.run_beyond(&laws.settings, &mut sound);
    }
    let tallies = judge.finish(sound);
    let is_sound =
        matches!(tallies[0], Tally { failure: None, undecided: None, skipped: 0, is_cut: false, .. });
    for (law, tally) in all.into_iter().zip(tallies) {
        laws.conclude((law, Some(&operation.name), &from.label()), tally);
    }
    is_sound
}

/// Soundness at one tuple of values. An element that lacks its value is first joined with it.
fn sound_at<D: Domain + 'static, R: Domain + 'static>(
    judge: &Judge<D, R>,
    a: &[&D::Element],
    x: &[&D::Value],
) -> Option<Case> {
    let (domain, operation) = (&judge.from.domain, judge.operation);
    let around = |(a, x): (&&D::Element, &&D::Value)| match domain.contains(a, x) {
        true => Some((*a).clone()),
        false => domain.join(a, &domain.alpha(std::slice::from_ref(x))?).filter(|a| domain.contains(a, x)),
    };
    let a: Few<D::Element> = a.iter().zip(x).map(around).collect::<Option<_>>()?;
    let y = (operation.concrete)(x).filter(|y| operation.outside.as_ref() != Some(y))?;
    match catch(|| operation.transform(&a)) {
        Ok(result) => {
            let result = result?;
            Case::check(judge.to.domain.contains(&result, &y), || {
                judge.unsound(&borrowed(&a), &result, x, &y)
            })
        }
        Err(panic) => Case::check(false, || Counterexample::lines(panic).on(judge.show(&borrowed(&a)))),
    }
}

/// Shows `judge` every tuple of elements with its image. The error is a panic in γ or in `f`.
fn sweep<D: Domain + 'static, R: Domain + 'static>(
    judge: &mut Judge<D, R>,
    budget: u64,
    rows: &Sweep,
) -> Result<(), Box<Counterexample>> {
    let (from, operation) = (judge.from, judge.operation);
    let (elements, values) = (&from.elements.pool.items, &from.values.items);
    let count = affordable(elements.len(), operation.arity, budget);
    let graph = Graph::new((&*operation.concrete, operation.arity), values, &judge.to.values.items, count)
        .map_err(|(x, panic)| {
            Counterexample::lines(format!("the concrete operation {panic}")).on(from.values.show_all(&x))
        })?;
    let outside =
        operation.outside.as_ref().and_then(|outside| graph.results.iter().position(|y| y == outside));
    let mut image = Vec::new();
    let mut visit = |judge: &mut Judge<D, R>, a: &[&D::Element], rank, is_exact, bits: &[u64]| {
        let input = Input { a, rank, is_exact, leaves: outside.is_some_and(|bit| has_bit(bits, bit)), bits };
        judge.visit(&input, &mut image, |image| {
            image.clear();
            for_each_bit(bits, |bit| {
                if Some(bit) != outside {
                    image.push(graph.results[bit].clone());
                }
            });
        });
    };
    if operation.arity == 0 {
        let mut bits = vec![0; graph.results.len().div_ceil(64)];
        if let Some(bit) = operation.run(&[]).and_then(|y| graph.results.iter().position(|known| *known == y))
        {
            bits[bit / 64] = 1 << (bit % 64);
        }
        visit(judge, &[], (0, 0), true, &bits);
        return Ok(());
    }

    let (mut members, mut is_exact) = (Vec::new(), Vec::new());
    for a in &elements[..count] {
        let (mut inside, size) = catch(|| {
            (
                values.iter().positions(|x| from.domain.contains(a, x)).collect_vec(),
                from.domain.cardinality(a),
            )
        })
        .map_err(|panic| Counterexample::lines(format!("γ {panic}")).on(judge.show(&[a])))?;
        let size = if from.has_all_values { Some(inside.len() as u64) } else { size };
        inside.retain(|value| *value < graph.values);
        is_exact.push(size == Some(inside.len() as u64));
        members.push(inside);
    }
    // Each tuple of values of the later arguments costs one pass over the values of the first.
    let passes =
        affordable(usize::MAX, operation.arity - 1, budget.saturating_mul(WORK) / graph.values.max(1) as u64);
    let totals = members.iter().scan(0, |total, inside| {
        *total += inside.len();
        Some(*total)
    });
    let count = totals.take_while(|total| *total <= passes).count();
    let is_empty = |i: usize| is_exact[i] && members[i].is_empty();
    let mut images = Images::new(&graph, &members, operation.arity > 1);
    let places = (0..operation.arity as u32 - 1).rev().map(|place| count.pow(place));
    let all = count.pow(operation.arity as u32 - 1);
    for row in std::iter::repeat_with(|| rows.take_row()).take_while(|row| *row < all) {
        let others = places.clone().map(|place| row / place % count).collect_vec();
        images.fix(&others);
        let (greatest, sum) = (others.iter().copied().max().unwrap_or(0), others.iter().sum::<usize>());
        let (are_exact, has_empty) =
            (others.iter().all(|i| is_exact[*i]), others.iter().any(|i| is_empty(*i)));
        let mut a = Vec::new();
        for first in 0..count {
            match a.first_mut() {
                Some(slot) => *slot = &elements[first],
                None => a.extend([first].iter().chain(&others).map(|i| &elements[*i])),
            }
            let is_exact = (are_exact && is_exact[first]) || has_empty || is_empty(first);
            visit(judge, &a, (greatest.max(first), (sum + first) * all + row), is_exact, images.of(first));
        }
    }
    for tally in judge.tallies() {
        tally.is_partial |= count < elements.len();
        tally.is_cut = count < elements.len() || graph.values < values.len();
    }
    Ok(())
}
