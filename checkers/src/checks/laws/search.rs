//! The engines that try a law on tuples of inputs: every tuple, random ones, or a fuzzer's.

use std::ops::ControlFlow;

use arbitrary::Unstructured;
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::erased::Erased;
use super::operation::{Few, borrowed};
use super::slice::Pool;
use super::tally::{Case, Tally};
use super::{Engine, Settings};

/// The most steps spent on shrinking one counterexample.
const SHRINKS: usize = 20_000;

/// A law over elements of two pools.
type Test<'a> = &'a dyn Fn(&[&Erased], &[&Erased]) -> Option<Case>;

/// So many inputs from one pool.
pub(super) type Inputs<'a> = (&'a Pool<Erased>, usize);

/// Visits the index tuples below `sizes` in order of their greatest index, so that a search cut
/// short has covered the simplest elements in full.
fn smallest_first(sizes: &[usize], visit: &mut dyn FnMut(&[usize]) -> ControlFlow<()>) -> ControlFlow<()> {
    fn fill(
        (sizes, greatest): (&[usize], usize),
        tuple: &mut Vec<usize>,
        visit: &mut dyn FnMut(&[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((size, later)) = sizes.split_first() else { return visit(tuple) };
        let can_wait = tuple.contains(&greatest) || later.iter().any(|size| *size > greatest);
        for index in (if can_wait { 0 } else { greatest })..(greatest + 1).min(*size) {
            tuple.push(index);
            if later.is_empty() {
                visit(tuple)?
            } else {
                fill((later, greatest), tuple, visit)?
            }
            tuple.pop();
        }
        ControlFlow::Continue(())
    }
    let shells = if sizes.contains(&0) { 0 } else { sizes.iter().copied().max().unwrap_or(1) };
    (0..shells).try_for_each(|greatest| fill((sizes, greatest), &mut Vec::new(), visit))
}

fn runner(seed: u64) -> TestRunner {
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    TestRunner::new_with_rng(Config { failure_persistence: None, ..Config::default() }, rng)
}

impl Tally {
    /// Adds what a search finds of a law whose inputs are all of one kind.
    pub fn search(
        mut self,
        settings: &Settings,
        budget: u64,
        inputs: Inputs,
        test: &dyn Fn(&[&Erased]) -> Option<Case>,
    ) -> Tally {
        Search { first: inputs, second: (inputs.0, 0), test: &|x, _| test(x) }
            .run(settings, budget, &mut self);
        self
    }
}

/// One law, with where its inputs come from.
pub(super) struct Search<'a> {
    pub first: Inputs<'a>,
    pub second: Inputs<'a>,
    pub test: Test<'a>,
}

impl Search<'_> {
    /// Tries up to `budget` tuples of the slice, and random ones if there is more to try.
    pub fn run(&self, settings: &Settings, budget: u64, tally: &mut Tally) {
        if settings.bytes.is_none() && tally.failure.is_none() {
            self.enumerate(budget, tally);
        }
        self.run_beyond(settings, tally);
    }

    /// Tries only inputs that are not enumerated.
    pub fn run_beyond(&self, settings: &Settings, tally: &mut Tally) {
        let has_more = tally.is_cut || self.first.0.beyond.is_some() || self.second.0.beyond.is_some();
        match &settings.bytes {
            _ if tally.failure.is_some() => {}
            Some(bytes) => self.draw(&mut Unstructured::new(bytes), tally),
            None if has_more && self.first.1 + self.second.1 > 0 => self.sample(settings, tally),
            None => {}
        }
    }

    fn judge(&self, first: &[&Erased], second: &[&Erased]) -> Option<Case> {
        Case::catch(|| (self.test)(first, second))
    }

    fn record(&self, engine: Engine, first: &[&Erased], second: &[&Erased], tally: &mut Tally) {
        let inputs = || [self.first.0.show_all(first), self.second.0.show_all(second)].concat();
        tally.record(engine, self.judge(first, second), inputs);
    }

    fn enumerate(&self, mut budget: u64, tally: &mut Tally) {
        let ((first, m), (second, n)) = (self.first, self.second);
        let sizes = [vec![first.items.len(); m], vec![second.items.len(); n]].concat();
        let (mut left, mut right) = (Vec::new(), Vec::new());
        let stopped = smallest_first(&sizes, &mut |tuple| {
            if budget == 0 || tally.failure.is_some() {
                return ControlFlow::Break(());
            }
            budget -= 1;
            left.clear();
            right.clear();
            for (position, index) in tuple.iter().enumerate() {
                if position < m { left.push(&first.items[*index]) } else { right.push(&second.items[*index]) }
            }
            self.record(Engine::Exhaustive, &left, &right, tally);
            ControlFlow::Continue(())
        });
        tally.is_cut |= stopped.is_break() || (m > 0 && first.is_cut) || (n > 0 && second.is_cut);
        tally.is_partial |= tally.is_cut;
    }

    fn sample(&self, settings: &Settings, tally: &mut Tally) {
        fn several((pool, count): Inputs) -> Option<Vec<BoxedStrategy<Erased>>> {
            (0..count).map(|_| pool.strategy()).collect()
        }
        let Some(strategy) = several(self.first).zip(several(self.second)) else { return };
        let fails = |(s, t): &(Vec<Erased>, Vec<Erased>)| {
            matches!(self.judge(&borrowed(s), &borrowed(t)), Some(Case::Fails(_)))
        };
        let mut runner = runner(settings.seed);
        for _ in 0..settings.samples {
            // A strategy that filters may give up. The count of samples then says how far it got.
            let Ok(mut tree) = strategy.new_tree(&mut runner) else { return };
            let mut input = tree.current();
            if fails(&input) {
                let mut has_moved = tree.simplify();
                for _ in 0..SHRINKS {
                    if !has_moved {
                        break;
                    }
                    let simpler = tree.current();
                    has_moved = if fails(&simpler) {
                        input = simpler;
                        tree.simplify()
                    } else {
                        tree.complicate()
                    };
                }
            }
            self.record(Engine::Proptest, &borrowed(&input.0), &borrowed(&input.1), tally);
            if tally.failure.is_some() {
                return;
            }
        }
    }

    /// Each input is an item that the bytes choose, or what the strategy draws from a seed in them.
    fn draw(&self, bytes: &mut Unstructured, tally: &mut Tally) {
        fn several((pool, count): Inputs, bytes: &mut Unstructured) -> Option<Few<Erased>> {
            let one = |_| match &pool.beyond {
                Some(beyond) if bytes.arbitrary().ok()? => {
                    Some(beyond.new_tree(&mut runner(bytes.arbitrary().ok()?)).ok()?.current())
                }
                _ => bytes.choose(&pool.items).ok().cloned(),
            };
            (0..count).map(one).collect()
        }
        tally.is_partial = true;
        tally.engine = Engine::Bytes;
        if let Some((s, t)) = several(self.first, bytes).zip(several(self.second, bytes)) {
            self.record(Engine::Bytes, &borrowed(&s), &borrowed(&t), tally);
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn every_tuple_is_visited_once_and_by_its_greatest_index() {
        for sizes in [&[][..], &[3], &[4, 2], &[2, 5, 3], &[3, 0]] {
            let mut seen = Vec::new();
            let _ = smallest_first(sizes, &mut |tuple| {
                seen.push(tuple.to_vec());
                ControlFlow::Continue(())
            });
            assert_eq!(seen.len(), sizes.iter().product::<usize>());
            assert!(seen.iter().all_unique());
            assert!(seen.is_sorted_by_key(|tuple| tuple.iter().max().copied()));
        }
    }
}
