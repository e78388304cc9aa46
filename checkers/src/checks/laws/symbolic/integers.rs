//! Words as integers. z3 takes seconds to compare two sums of 64 bits bit by bit, and no time in
//! linear arithmetic. So a question in which all is linear is asked over ℤ.

use z3::ast::{Bool, Int};

use super::Word;

fn greatest(word: Word) -> Int {
    Int::from_u64(alphagamma_domains::numeric::low_bits(word.bits()))
}

fn bit(truth: Bool) -> Option<Int> {
    Some(truth.ite(&Int::from_u64(1), &Int::from_u64(0)))
}

/// That an integer is the number of a word of this width.
pub(super) fn fits(integer: &Int, word: Word) -> Bool {
    integer.ge(0) & integer.le(greatest(word))
}

pub(super) fn holds(word: Word) -> Option<Bool> {
    Some(word.integer()?.ne(0))
}

pub(super) fn add(x: Word, y: Word) -> Option<Int> {
    let sum = x.integer()? + y.integer()?;
    Some(sum.gt(greatest(x)).ite(&(&sum - greatest(x) - 1), &sum))
}

pub(super) fn sub(x: Word, y: Word) -> Option<Int> {
    let difference = x.integer()? - y.integer()?;
    Some(difference.lt(0).ite(&(&difference + greatest(x) + 1), &difference))
}

pub(super) fn not(x: Word) -> Option<Int> {
    Some(greatest(x) - x.integer()?)
}

pub(super) fn select(condition: Word, then: Word, otherwise: Word) -> Option<Int> {
    Some(holds(condition)?.ite(&then.integer()?, &otherwise.integer()?))
}

pub(super) fn equals(x: Word, y: Word) -> Option<Int> {
    bit(x.integer()?.eq(y.integer()?))
}

pub(super) fn ult(x: Word, y: Word) -> Option<Int> {
    bit(x.integer()?.lt(y.integer()?))
}

/// Adding half of the range turns the signed order into the unsigned one.
pub(super) fn slt(x: Word, y: Word) -> Option<Int> {
    let half = x.with(1 << (x.bits() - 1));
    bit(add(x, half)?.lt(add(y, half)?))
}

/// Logic is linear on single bits only.
fn truths(x: Word, y: Word) -> Option<(Bool, Bool)> {
    holds(x).zip(holds(y)).filter(|_| x.bits() == 1)
}

pub(super) fn and(x: Word, y: Word) -> Option<Int> {
    truths(x, y).and_then(|(x, y)| bit(x & y))
}

pub(super) fn or(x: Word, y: Word) -> Option<Int> {
    truths(x, y).and_then(|(x, y)| bit(x | y))
}

pub(super) fn xor(x: Word, y: Word) -> Option<Int> {
    truths(x, y).and_then(|(x, y)| bit(x ^ y))
}

pub(super) fn none(_: Word, _: Word) -> Option<Int> {
    None
}
