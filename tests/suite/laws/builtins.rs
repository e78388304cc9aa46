//! The built-in domains and their variants.

use alphagamma::Status;
use alphagamma::laws::{Cause, Law, Report, Settings, builtin, builtins, check_arbitrary};

use super::{counterexample, finding, only};

fn check(name: &str, laws: &[Law]) -> Report {
    builtin(name).expect(name).check(only(laws))
}

#[test]
fn no_correct_domain_raises_an_alarm_in_a_short_check() {
    let mut settings = Settings::default();
    (settings.cases, settings.samples) = (20_000, 32);
    check_correct_domains(settings);
}

#[test]
#[ignore = "`.ci/long` runs it"]
fn no_correct_domain_raises_an_alarm() {
    check_correct_domains(Settings::default());
}

fn check_correct_domains(mut settings: Settings) {
    // z3 decides each of their questions at once, so only a loaded machine could reach a limit.
    settings.solver_time = std::time::Duration::from_secs(120);
    // `proofs.rs` has those that no slice bounds.
    for domain in builtins().filter(|domain| domain.breaks.is_none() && !domain.name.starts_with("all-")) {
        domain.check(settings.clone()).assert();
    }
}

#[test]
fn each_variant_breaks_its_law_and_its_parent_keeps_it() {
    for (variant, law) in builtins().filter_map(|domain| Some((domain, domain.breaks?))) {
        let is_refuted = |name| check(name, &[law]).laws.iter().any(|found| found.verdict == Status::Refuted);
        let (parent, _) = variant.name.split_once('/').expect("a variant is named after its parent");
        assert!(is_refuted(variant.name) && !is_refuted(parent), "{}", variant.name);
    }
}

#[test]
fn the_nine_reported_bugs_are_caught_on_a_minimal_input() {
    #[rustfmt::skip]
    let bugs = [
        ("unsigned-intervals/truncate-each-bound", Law::Sound, "truncate", "[1, 16]", "[1, 15]"),
        ("intervals/mul-two-corners", Law::Sound, "mul", "[-1, 0]; [0, 1]", "[0, 0]"),
        ("intervals/and-either-operand", Law::Sound, "and", "[-1, 0]; [0, 1]", "[0, 0]"),
        ("intervals/infinity-times-zero", Law::Sound, "mul", "[-∞, ∞]; [0, 0]", "[-∞, -∞]"),
        ("congruences/euclid-parentheses", Law::MeetLowerBound, "", "0 mod 5; 1 mod 2", "0 mod 10"),
        ("known-bits/extend-value-only", Law::Sound, "sign-extend", "?0", "00?0"),
        ("known-bits/mul-ends-only", Law::Best, "mul", "000?; 0010", "00??"),
        ("intervals/widen-from-new", Law::WidenUpperBound, "", "[0, 1]; [0, 0]", "[0, 0]"),
        ("threshold-intervals/narrow-outwards", Law::NarrowBelow, "", "[5, 5]; [0, 0]", "[0, 0]"),
    ];
    for (name, law, operation, inputs, result) in bugs {
        let report = check(name, &[law]);
        let case = counterexample(&report, law, operation);
        assert_eq!(
            (case.inputs.join("; ").as_str(), case.result.as_deref()),
            (inputs, Some(result)),
            "{name}"
        );
    }
}

#[test]
fn two_of_them_break_a_second_law() {
    let commutes = check("congruences/euclid-parentheses", &[Law::MeetCommutative]);
    assert_eq!(counterexample(&commutes, Law::MeetCommutative, "").inputs, ["1 mod 2", "0 mod 5"]);
    let ends = check("intervals/widen-from-new", &[Law::WidenEnds]);
    assert_eq!(counterexample(&ends, Law::WidenEnds, "").inputs, ["[0, 0]", "[0, 1]", "[0, 0]"]);
}

#[test]
fn an_imprecise_transformer_is_sound_and_gets_a_share() {
    let report = check("known-bits/mul-ends-only", &[Law::Sound, Law::Best]);
    let best = finding(&report, Law::Best, "mul");
    assert_eq!(report.verdict, Status::Proved);
    assert_eq!(counterexample(&report, Law::Best, "mul").expected.as_deref(), Some("00?0"));
    assert!(best.cases == 82 * 82 && (1..best.cases).contains(&best.imprecise.unwrap()));
}

#[test]
fn parity_is_complete_and_sign_is_complete_for_products_only() {
    let (parity, sign) =
        (check("parity", &[Law::Sound, Law::Complete]), check("sign", &[Law::Sound, Law::Complete]));
    for (report, operation) in [(&parity, "add"), (&parity, "mul"), (&sign, "mul")] {
        assert_eq!(finding(report, Law::Complete, operation).verdict, Status::Proved);
    }
    assert_eq!(counterexample(&sign, Law::Complete, "add").inputs, ["{1}", "{-1}"]);
    assert_eq!(finding(&sign, Law::Complete, "add").cause, Some(Cause::Domain));
}

#[cfg(feature = "z3")]
#[test]
fn z3_finds_an_unsoundness_above_32_bits() {
    let report = check("known-bits-64/carries-in-32-bits", &[Law::Sound]);
    assert_eq!(finding(&report, Law::Sound, "add").engine, alphagamma::laws::Engine::Z3);
    assert_eq!(counterexample(&report, Law::Sound, "add").witness, ["0xffffffff", "0x1"]);
}

#[test]
fn a_fuzzers_bytes_refute_a_bug_and_no_correct_domain() {
    let bytes = |seed: u64| {
        (0..48)
            .map(|i| ((seed * 48 + i).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8)
            .collect::<Vec<_>>()
    };
    for seed in 0..60 {
        check_arbitrary(&bytes(seed)[..seed as usize % 48]).assert();
    }
    let is_refuted = |seed| {
        let mut settings = only(&[Law::Sound]);
        settings.bytes = Some(bytes(seed));
        builtin("intervals/mul-two-corners").unwrap().check(settings).verdict == Status::Refuted
    };
    assert!((0..60).any(is_refuted));
}
