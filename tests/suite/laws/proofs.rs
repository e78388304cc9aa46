//! Transformers over words, for every input.

use std::time::Duration;

use alphagamma::Status;
use alphagamma::laws::{Law, Laws, Report, Settings, Word, WordDomain, builtin};

use super::{counterexample, finding};

const RANGES: WordDomain<2> =
    WordDomain::new(|[low, high]| low.ule(high), |[low, high], x| low.ule(x) & x.ule(high));

fn patient() -> Settings {
    let mut settings = Settings::default();
    settings.solver_time = Duration::from_secs(120);
    settings
}

fn prove(name: &str, transformer: fn([Word; 2], [Word; 2]) -> [Word; 2]) -> Report {
    Laws::with_settings("ranges", patient()).prove(&RANGES, 64, name, transformer).unwrap().report()
}

#[test]
fn the_built_in_transformers_are_sound_and_best_and_the_bug_needs_33_bits() {
    for (name, laws) in [("all-known-bits", 10), ("all-intervals", 2)] {
        let report = builtin(name).unwrap().check(patient());
        assert_eq!(
            report.laws.iter().filter(|law| law.verdict == Status::Proved).count(),
            laws,
            "{report:#}"
        );
    }
    let report = builtin("all-known-bits/carries-in-32-bits").unwrap().check(patient());
    assert!(counterexample(&report, Law::Sound, "add").explanation.ends_with("= 0x100000000"), "{report}");
}

#[test]
fn an_imprecise_an_unsound_and_an_ill_formed_result_are_told_apart() {
    let coarse = prove("umin", |[a, b], _| [a.with(0), b]);
    assert_eq!(
        (coarse.verdict, finding(&coarse, Law::Best, "umin").verdict),
        (Status::Proved, Status::Refuted)
    );
    let wraps = prove("add", |[a, b], [c, d]| [a + c, b + d]);
    assert!(counterexample(&wraps, Law::Sound, "add").explanation.contains("leaves out"));
    let loose = WordDomain::new(|[flag]| flag.ule(flag.with(1)), |[flag], _| flag.with(1));
    let report = Laws::new("flags").prove(&loose, 8, "neg", |[flag], _| [flag + 1]).unwrap().report();
    assert!(counterexample(&report, Law::Sound, "neg").explanation.ends_with("not valid"));
}

#[test]
fn code_that_hides_from_z3_and_a_domain_without_elements_prove_nothing() {
    let hides = prove("not", |[a, b], _| if a.value().is_some() { [!b, !a] } else { [a, b] });
    let empty = WordDomain::new(|[a]| a.with(0), |[a], _| a);
    let vacuous = Laws::new("empty").prove(&empty, 8, "not", |a, _| a).unwrap().report();
    assert_eq!([hides.verdict, vacuous.verdict], [Status::Unknown; 2]);
}

/// No solver shows in a second that this is the product at 64 bits.
#[test]
fn a_time_out_is_unknown_and_names_the_width_that_was_proved() {
    let constants = WordDomain::new(|[a]| a.with(1), |[a], x| a.equals(x));
    let mut settings = super::only(&[Law::Sound]);
    settings.solver_time = Duration::from_secs(1);
    let split = |[a]: [Word; 1], [b]: [Word; 1]| [(a | b) * (a & b) + (a & !b) * (!a & b)];
    let report =
        Laws::with_settings("constants", settings).prove(&constants, 64, "mul", split).unwrap().report();
    let doubt = finding(&report, Law::Sound, "mul").undecided.as_ref().unwrap();
    assert!(report.verdict == Status::Unknown && doubt.explanation.contains("it is proved at"), "{report}");
}
