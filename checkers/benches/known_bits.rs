//! `sound` and `best` of binary known-bits transformers on every pair of patterns.
//!
//! At 6 bits the law checker runs on one core beside two nested loops. At 9 bits it runs alone, on all cores.

use std::hint::black_box;

use alphagamma::Status;
use alphagamma::domains::numeric::known_bits::{Bits, KnownBits, Pattern};
use alphagamma::domains::numeric::{bugs, low_bits};
use alphagamma::laws::{DomainSlice, Law, Laws, Operation, Settings};
use divan::Bencher;

/// Whether the transformer is sound, and on how many pairs it is not the best.
type Answer = (bool, u64);

/// A product or a sum. `OP` is a constant, so that each loop has it inline.
fn concrete<const OP: char>(bits: u32, x: u64, y: u64) -> u64 {
    (if OP == '×' { x * y } else { x + y }) & low_bits(bits)
}

/// A product has LLVM's rule, which is not the best.
fn transformer<const OP: char>() -> fn(&KnownBits, &Bits, &Bits) -> Bits {
    black_box(if OP == '×' { bugs::MUL_ENDS_ONLY.mul } else { KnownBits::new(1).add })
}

#[divan::bench(consts = ['+', '×'], args = [6], sample_count = 20)]
fn law_checker<const OP: char>(bits: u32) -> Answer {
    check::<OP>(bits, Some(1))
}

#[divan::bench(consts = ['+', '×'], args = [9], sample_count = 1)]
fn on_all_cores<const OP: char>(bits: u32) -> Answer {
    check::<OP>(bits, None)
}

fn check<const OP: char>(bits: u32, jobs: Option<usize>) -> Answer {
    let mut settings = Settings::default();
    (settings.cases, settings.only, settings.jobs) = (u64::MAX, vec![Law::Sound, Law::Best], jobs);
    let add = |laws: &mut Laws| {
        let (domain, transformer) = (KnownBits::new(bits), transformer::<OP>());
        let slice = DomainSlice::new(domain, domain.elements(), 0..=low_bits(bits)).with_all_values();
        let f = |x: &u64, y: &u64| Some(concrete::<OP>(bits, *x, *y));
        laws.operation(&slice, Operation::binary("f", f, |a, b| transformer(&domain, a, b)));
    };
    let report = Laws::with_settings("known-bits", settings).on_all_cores(add).report();
    let [sound, best] = &report.laws[..] else { panic!("expected two findings:\n{report}") };
    assert_eq!(sound.cases, (3u64.pow(bits) + 1).pow(2));
    (sound.verdict == Status::Proved, best.imprecise.unwrap_or(0))
}

/// As LLVM's tests do: try every word, and keep those that fit the pattern.
#[divan::bench(consts = ['+', '×'], args = [6], sample_count = 5)]
fn loop_over_all_words<const OP: char>(bencher: Bencher, bits: u32) {
    nested_loop::<OP, _>(bencher, bits, |a| (0..=low_bits(bits)).filter(move |x| x & !a.unknown == a.ones));
}

#[divan::bench(consts = ['+', '×'], args = [6], sample_count = 5)]
fn loop_over_the_patterns_words<const OP: char>(bencher: Bencher, bits: u32) {
    nested_loop::<OP, _>(bencher, bits, Pattern::words);
}

/// For each pair of patterns, runs the operation on each pair of their `words`.
fn nested_loop<const OP: char, Words: Iterator<Item = u64>>(
    bencher: Bencher,
    bits: u32,
    words: impl Fn(Pattern) -> Words,
) {
    let (domain, transformer, expected) =
        (KnownBits::new(bits), transformer::<OP>(), law_checker::<OP>(bits));
    let patterns: Vec<Pattern> = domain.elements().into_iter().flatten().collect();
    bencher.bench_local(|| {
        let (mut is_sound, mut imprecise) = (true, 0);
        for a in &patterns {
            for b in &patterns {
                let (mut all, mut any) = (u64::MAX, 0);
                for x in words(*a) {
                    for result in words(*b).map(|y| concrete::<OP>(bits, x, y)) {
                        (all, any) = (all & result, any | result);
                    }
                }
                let (best, result) =
                    (Pattern::new(all, all ^ any), transformer(&domain, &Some(*a), &Some(*b)));
                is_sound &= result.is_some_and(|r| (best.unknown | (best.ones ^ r.ones)) & !r.unknown == 0);
                imprecise += u64::from(result != Some(best));
            }
        }
        assert_eq!((is_sound, imprecise), expected);
    });
}

fn main() {
    divan::main();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
}
