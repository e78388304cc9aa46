//! A machine word that is either a number or a term of z3.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Shl, Shr, Sub};

use alphagamma_domains::numeric::low_bits;
use z3::ast::{BV, Bool, Int};

use super::integers;

thread_local! {
    /// The terms of this thread's symbolic words, which are indices so that they can be copied.
    /// One that is linear in the unknowns is kept as an integer too.
    static TERMS: RefCell<Vec<(BV, Option<Int>)>> = const { RefCell::new(Vec::new()) };
}

/// A word of 1 to 64 bits. Code that is written over it runs on numbers, and can be shown to z3.
///
/// Arithmetic wraps, `>>` shifts zeros in, and a `u64` can stand for the right operand. A comparison
/// gives a word of one bit, which `&`, `|` and `!` combine and [`select`](Word::select) branches on.
/// Division by zero and long shifts give what SMT-LIB says. Operands must have the same width.
///
/// ```
/// use alphagamma::laws::Word;
///
/// let (x, y) = (Word::new(8, 200), Word::new(8, 100));
/// assert_eq!((x + y).ult(x).select(x.with(255), x + y).value(), Some(255));
/// ```
#[derive(Clone, Copy)]
pub struct Word {
    bits: u32,
    content: Content,
    /// A term belongs to the thread that made it.
    thread: PhantomData<*const ()>,
}

#[derive(Clone, Copy)]
enum Content {
    Number(u64),
    Term(usize),
}

/// Runs `work`, and then frees the terms that it made.
pub(super) fn scoped<T>(work: impl FnOnce() -> T) -> T {
    let before = TERMS.with_borrow(Vec::len);
    let result = work();
    TERMS.with_borrow_mut(|terms| terms.truncate(before));
    result
}

impl Word {
    /// The low `bits` bits of `value`.
    ///
    /// # Panics
    /// Unless `bits` is from 1 to 64.
    pub fn new(bits: u32, value: u64) -> Word {
        assert!((1..=64).contains(&bits), "a word has 1 to 64 bits, and not {bits}");
        Word { bits, content: Content::Number(value & low_bits(bits)), thread: PhantomData }
    }

    /// Its width.
    pub fn bits(self) -> u32 {
        self.bits
    }

    /// Its number, or `None` while z3 is looking at the code.
    pub fn value(self) -> Option<u64> {
        if let Content::Number(n) = self.content { Some(n) } else { None }
    }

    /// Another word of its width.
    pub fn with(self, value: u64) -> Word {
        Word::new(self.bits, value)
    }

    pub(super) fn of_term(term: BV) -> Word {
        let (bits, place) = (term.get_size(), TERMS.with_borrow(Vec::len));
        TERMS.with_borrow_mut(|terms| terms.push((term, None)));
        Word { bits, content: Content::Term(place), thread: PhantomData }
    }

    pub(super) fn term(self) -> BV {
        match self.content {
            Content::Number(n) => BV::from_u64(n, self.bits),
            Content::Term(place) => TERMS.with_borrow(|terms| terms[place].0.clone()),
        }
    }

    pub(super) fn integer(self) -> Option<Int> {
        match self.content {
            Content::Number(n) => Some(Int::from_u64(n)),
            Content::Term(place) => TERMS.with_borrow(|terms| terms[place].1.clone()),
        }
    }

    /// Gives a term that was just made its form as an integer, if it has one.
    pub(super) fn also(self, integer: impl FnOnce() -> Option<Int>) -> Word {
        if let Content::Term(place) = self.content {
            let integer = integer();
            TERMS.with_borrow_mut(|terms| terms[place].1 = integer);
        }
        self
    }

    /// That it is not zero.
    pub(super) fn holds(self) -> Bool {
        self.term().ne(self.with(0).term())
    }

    fn signed(self, n: u64) -> i64 {
        (n << (64 - self.bits)).cast_signed() >> (64 - self.bits)
    }

    fn numbers(self, other: Word) -> Option<(u64, u64)> {
        assert!(self.bits == other.bits, "the operands have {} and {} bits", self.bits, other.bits);
        self.value().zip(other.value())
    }

    fn binary(self, other: Word, number: impl Fn(u64, u64) -> u64, term: impl Fn(&BV, BV) -> BV) -> Word {
        match self.numbers(other) {
            Some((x, y)) => self.with(number(x, y)),
            None => Word::of_term(term(&self.term(), other.term())),
        }
    }

    fn compare(self, other: Word, truth: impl Fn(u64, u64) -> bool, term: impl Fn(&BV, BV) -> Bool) -> Word {
        match self.numbers(other) {
            Some((x, y)) => Word::new(1, truth(x, y).into()),
            None => {
                Word::of_term(term(&self.term(), other.term()).ite(&BV::from_u64(1, 1), &BV::from_u64(0, 1)))
            }
        }
    }

    /// `then` if it is not zero, and else `otherwise`.
    pub fn select(self, then: Word, otherwise: Word) -> Word {
        then.numbers(otherwise);
        match self.value() {
            Some(0) => otherwise,
            Some(_) => then,
            None => Word::of_term(self.holds().ite(&then.term(), &otherwise.term()))
                .also(|| integers::select(self, then, otherwise)),
        }
    }

    /// Whether the two are equal.
    pub fn equals(self, other: Word) -> Word {
        self.compare(other, |x, y| x == y, |x, y| x.eq(y)).also(|| integers::equals(self, other))
    }

    /// `<`, without a sign.
    pub fn ult(self, other: Word) -> Word {
        self.compare(other, |x, y| x < y, |x, y| x.bvult(y)).also(|| integers::ult(self, other))
    }

    /// `≤`, without a sign.
    pub fn ule(self, other: Word) -> Word {
        !other.ult(self)
    }

    /// `<`, in two's complement.
    pub fn slt(self, other: Word) -> Word {
        self.compare(other, |x, y| self.signed(x) < self.signed(y), |x, y| x.bvslt(y))
            .also(|| integers::slt(self, other))
    }

    /// `≤`, in two's complement.
    pub fn sle(self, other: Word) -> Word {
        !other.slt(self)
    }

    /// The shift to the right that repeats the sign.
    pub fn ashr(self, amount: Word) -> Word {
        self.binary(amount, |x, y| (self.signed(x) >> y.min(63)).cast_unsigned(), |x, y| x.bvashr(y))
    }

    /// The quotient, without a sign.
    pub fn udiv(self, other: Word) -> Word {
        self.binary(other, |x, y| x.checked_div(y).unwrap_or(u64::MAX), |x, y| x.bvudiv(y))
    }

    /// The remainder, without a sign.
    pub fn urem(self, other: Word) -> Word {
        self.binary(other, |x, y| x.checked_rem(y).unwrap_or(x), |x, y| x.bvurem(y))
    }

    /// The quotient in two's complement, rounded towards zero.
    pub fn sdiv(self, other: Word) -> Word {
        let quotient = |x: i64, y: i64| {
            if y != 0 {
                x.wrapping_div(y)
            } else if x < 0 {
                1
            } else {
                -1
            }
        };
        self.binary(
            other,
            |x, y| quotient(self.signed(x), self.signed(y)).cast_unsigned(),
            |x, y| x.bvsdiv(y),
        )
    }

    /// The remainder of [`sdiv`](Word::sdiv).
    pub fn srem(self, other: Word) -> Word {
        let remainder = |x: i64, y: i64| if y == 0 { x } else { x.wrapping_rem(y) };
        self.binary(
            other,
            |x, y| remainder(self.signed(x), self.signed(y)).cast_unsigned(),
            |x, y| x.bvsrem(y),
        )
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $number:expr, $term:ident, $integer:expr;)*) => {$(
        impl $operator for Word {
            type Output = Word;
            fn $method(self, other: Word) -> Word {
                self.binary(other, $number, |x, y| x.$term(y)).also(|| $integer(self, other))
            }
        }

        impl $operator<u64> for Word {
            type Output = Word;
            fn $method(self, other: u64) -> Word {
                self.$method(self.with(other))
            }
        }
    )*};
}

operators! {
    Add add u64::wrapping_add, bvadd, integers::add;
    Sub sub u64::wrapping_sub, bvsub, integers::sub;
    Mul mul u64::wrapping_mul, bvmul, integers::none;
    BitAnd bitand u64::bitand, bvand, integers::and;
    BitOr bitor u64::bitor, bvor, integers::or;
    BitXor bitxor u64::bitxor, bvxor, integers::xor;
    Shl shl |x: u64, y| x.unbounded_shl(y.min(64) as u32), bvshl, integers::none;
    Shr shr |x: u64, y| x.unbounded_shr(y.min(64) as u32), bvlshr, integers::none;
}

impl Not for Word {
    type Output = Word;
    fn not(self) -> Word {
        self.binary(self, |x, _| !x, |x, _| x.bvnot()).also(|| integers::not(self))
    }
}

impl Neg for Word {
    type Output = Word;
    fn neg(self) -> Word {
        self.with(0) - self
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value() {
            Some(n @ 0..1000) => write!(f, "{n}"),
            Some(n) => write!(f, "{n:#x}"),
            None => write!(f, "a word of {} bits", self.bits),
        }
    }
}

/// Where the stock operation `name` is defined, and what it gives. A test gives `x` where it holds.
pub(super) fn stock(name: &str, x: Word, y: Word) -> Option<(Word, Word)> {
    let (always, zero) = (Word::new(1, 1), x.with(0));
    let (divides, is_short) = (!y.equals(zero), y.ule(y.with(u64::from(y.bits) - 1)));
    Some(match name {
        "add" => (always, x + y),
        "sub" => (always, x - y),
        "mul" => (always, x * y),
        "neg" => (always, -x),
        "abs" => (always, x.slt(zero).select(-x, x)),
        "udiv" => (divides, x.udiv(y)),
        "sdiv" => (divides, x.sdiv(y)),
        "urem" => (divides, x.urem(y)),
        "srem" => (divides, x.srem(y)),
        "and" => (always, x & y),
        "or" => (always, x | y),
        "xor" => (always, x ^ y),
        "not" => (always, !x),
        "shl" => (is_short, x << y),
        "lshr" => (is_short, x >> y),
        "ashr" => (is_short, x.ashr(y)),
        "umin" => (always, x.ult(y).select(x, y)),
        "umax" => (always, x.ult(y).select(y, x)),
        "smin" => (always, x.slt(y).select(x, y)),
        "smax" => (always, x.slt(y).select(y, x)),
        "assume-eq" => (x.equals(y), x),
        "assume-ne" => (!x.equals(y), x),
        "assume-slt" => (x.slt(y), x),
        "assume-sle" => (x.sle(y), x),
        "assume-ult" => (x.ult(y), x),
        "assume-ule" => (x.ule(y), x),
        "reduce" => (always, x),
        _ => return None,
    })
}
