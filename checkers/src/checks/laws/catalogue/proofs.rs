//! The built-in transformers that are written over [`Word`], and so are proved for every input.

use super::Builtin;
use crate::checks::laws::{Law, Laws, Word, WordDomain};

#[rustfmt::skip]
pub(super) const DOMAINS: &[Builtin] = &[
    Builtin::new("all-known-bits", "every pattern of 64 bits, by z3", known_bits),
    Builtin::new("all-known-bits/carries-in-32-bits", "addition loses unknown carries above 32 bits",
        |laws| prove(laws, &KNOWN_BITS, "add", add_with_short_carries)).breaking(Law::Sound),
    Builtin::new("all-intervals", "every interval of unsigned 64-bit words, by z3", |laws| prove(laws, &RANGES, "add", add_ranges)),
];

type Pair = [Word; 2];
type Transformer = fn(Pair, Pair) -> Pair;

/// The bits that are known to be 1, and those that are unknown.
const KNOWN_BITS: WordDomain<2> = WordDomain::new(
    |[ones, unknown]| (ones & unknown).equals(ones.with(0)),
    |[ones, unknown], x| (x & !unknown).equals(ones),
);

/// The least and the greatest word.
const RANGES: WordDomain<2> =
    WordDomain::new(|[low, high]| low.ule(high), |[low, high], x| low.ule(x) & x.ule(high));

fn prove(laws: &mut Laws, domain: &WordDomain<2>, name: &str, transformer: Transformer) {
    if let Err(error) = laws.prove(domain, 64, name, transformer) {
        laws.notes.push(error.to_string());
    }
}

fn known_bits(laws: &mut Laws) {
    let all: [(&str, Transformer); 5] = [
        ("add", add),
        ("sub", |[a, m], [b, n]| between(a - (b | n), (a | m) - b, m | n)),
        ("and", |[a, m], [b, n]| [a & b, (a | m) & (b | n) & !(a & b)]),
        ("or", |[a, m], [b, n]| [a | b, (m | n) & !(a | b)]),
        ("xor", |[a, m], [b, n]| pattern(a ^ b, m | n)),
    ];
    all.into_iter().for_each(|(name, transformer)| prove(laws, &KNOWN_BITS, name, transformer));
}

fn pattern(word: Word, unknown: Word) -> Pair {
    [word & !unknown, unknown]
}

/// A carry is unknown where the two extreme results differ in it.
fn between(least: Word, greatest: Word, unknown: Word) -> Pair {
    pattern(least, (least ^ greatest) | unknown)
}

fn add([a, m]: Pair, [b, n]: Pair) -> Pair {
    between(a + b, (a | m) + (b | n), m | n)
}

/// It is right at every width up to 32 bits.
fn add_with_short_carries(x: Pair, y: Pair) -> Pair {
    let [ones, unknown] = add(x, y);
    [ones, (unknown & 0xffff_ffff) | x[1] | y[1]]
}

/// The sums of the ends if both wrap or neither does, and else ⊤.
fn add_ranges([a, b]: Pair, [c, d]: Pair) -> Pair {
    let is_in_step = (a + c).ult(a).equals((b + d).ult(b));
    [is_in_step.select(a + c, a.with(0)), is_in_step.select(b + d, a.with(u64::MAX))]
}
