//! The stock operations, and [`Word`] on numbers, against z3's own.

use itertools::{Itertools, iproduct};
use z3::ast::{Ast, BV, Int};
use z3::{SatResult, Solver};

use super::word::{Word, stock};
use crate::checks::laws::stock::{OF_FLOATS, OF_INTEGERS, Stock, Values, of_float};

/// All words of a small width, and those at the boundaries of a large one.
fn words(bits: u32) -> Vec<u64> {
    let near = |n: u64| [n.wrapping_sub(1), n, n.wrapping_add(1)];
    let all = [0, 3, bits.into(), 1 << (bits / 2), 1 << (bits - 1), 0x9e37_79b9_7f4a_7c15]
        .into_iter()
        .flat_map(near);
    all.filter_map(|n| Word::new(bits, n).value()).unique().collect()
}

#[test]
fn on_words_the_stock_and_the_numbers_agree_with_z3() {
    let by_z3 = |word: Word| {
        let number = word.term().simplify().as_u64();
        assert!(word.integer().is_none_or(|integer| integer.simplify().as_u64() == number));
        number.unwrap()
    };
    for (bits, (name, ..)) in iproduct!([1, 3, 32, 64], OF_INTEGERS) {
        for (x, y) in iproduct!(words(bits), words(bits)) {
            let [s, t] = [x, y].map(|n| Word::of_term(BV::from_u64(n, bits)).also(|| Some(Int::from_u64(n))));
            let expected = stock(name, s, t).map(|(is_defined, z)| (by_z3(is_defined), by_z3(z))).unwrap();
            let (is_defined, z) = stock(name, s.with(x), t.with(y)).unwrap();
            assert_eq!(is_defined.value().zip(z.value()), Some(expected), "{name} {x} {y} at {bits}");
            for values in [Values::Unsigned(bits), Values::Signed(bits)] {
                let found = Stock::named(values, name).unwrap().on(&[x, y].map(|n| values.wrap(n.into())), 0);
                assert_eq!(
                    found,
                    (expected.0 == 1).then(|| values.wrap(expected.1.into())),
                    "{name} {x} {y} on {values}"
                );
            }
        }
    }
}

#[test]
fn casts_agree_with_z3() {
    for x in words(32) {
        let (term, values) = (BV::from_u64(x, 32), Values::Unsigned(32));
        let low = term.extract(7, 0);
        let casts = [
            ("trunc-8", low.clone()),
            ("zext-8", low.zero_ext(24)),
            ("sext-8", low.sign_ext(24)),
            ("zext-64", term.zero_ext(32)),
            ("sext-64", term.sign_ext(32)),
        ];
        for (name, expected) in casts {
            let found = Stock::named(values, name).unwrap().on(&[x.into()], 0);
            assert_eq!(found, expected.simplify().as_u64().map(i128::from), "{name} {x}");
        }
        let is_below = low.bvslt(BV::from_u64(3, 8)).simplify().as_bool();
        assert_eq!(Stock::named(values, "assume-slt-8").unwrap().holds(x.into(), 0x103), is_below);
    }
}

/// Where no result leaves 64 bits, an operation on ℤ is the one on words.
#[test]
fn integers_agree_with_wide_words() {
    for ((name, ..), x, y) in iproduct!(OF_INTEGERS, -9..=9, -9..=9) {
        let [exact, wide] =
            [Values::Integers, Values::Signed(64)].map(|it| Stock::named(it, name).unwrap().on(&[x, y], 0));
        let is_unsigned = name.starts_with(['u', 'l']) || name.starts_with("assume-u");
        assert_eq!(exact, wide.filter(|_| !is_unsigned || x >= 0 && y >= 0), "{name} {x} {y}");
    }
}

#[test]
fn floats_agree_with_z3() {
    let values = [0.0, -0.0, 1.0, -2.5, 0.1, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN]
        .map(of_float);
    let literal = |n: i128| format!("((_ to_fp 11 53) #x{n:016x})");
    for (name, ..) in OF_FLOATS {
        let stock = Stock::named(Values::Floats, name).unwrap();
        let claims = iproduct!(values, values).map(|(m, n)| {
            let (x, y) = (literal(m), literal(n));
            // SMT-LIB's fp.min drops a NaN and leaves the zeros open, so these two are spelt out.
            let extreme = |first: &str, second: &str| {
                format!("(ite (fp.isNaN {x}) {x} (ite (fp.isNaN {y}) {y} (ite (or (fp.lt {x} {y}) (and (fp.eq {x} {y}) (fp.isNegative {x}))) {first} {second})))")
            };
            let term = match *name {
                "add" | "sub" | "mul" | "div" => format!("(fp.{name} RNE {x} {y})"),
                "neg" | "abs" => format!("(fp.{name} {x})"),
                "sqrt" => format!("(fp.sqrt RNE {x})"),
                "floor" => format!("(fp.roundToIntegral RTN {x})"),
                "ceil" => format!("(fp.roundToIntegral RTP {x})"),
                "min" => extreme(&x, &y),
                "max" => extreme(&y, &x),
                "assume-eq" => format!("(fp.eq {x} {y})"),
                "assume-ne" => format!("(not (fp.eq {x} {y}))"),
                "assume-slt" => format!("(fp.lt {x} {y})"),
                _ => format!("(fp.leq {x} {y})"),
            };
            let found = if stock.is_test { stock.holds(m, n).unwrap().to_string() } else { literal(stock.apply(m, n).unwrap()) };
            format!("(= {term} {found})")
        });
        let solver = Solver::new();
        solver.from_string(format!("(assert (not (and {})))", claims.format(" ")));
        assert_eq!(solver.check(), SatResult::Unsat, "{name}");
    }
}
