//! Domains in Rust: at full width, with stock operations, on all cores, and for soundness alone.

use alphagamma::Status;
use alphagamma::domains::lattice::{Domain, Lattice};
use alphagamma::domains::numeric::intervals::{self, Intervals};
use alphagamma::domains::numeric::known_bits::{self, Bits, KnownBits, Pattern};
use alphagamma::domains::numeric::{bugs, low_bits};
use alphagamma::laws::{DomainSlice, Float, Law, Laws, Live, Operation, Report, Settings, Table};
use serde_json::{Value, json};

use super::{counterexample, finding, only};

fn laws() -> Laws {
    let mut settings = Settings::default();
    (settings.cases, settings.time) = (6000, None);
    Laws::with_settings("live", settings)
}

#[test]
fn a_bug_above_32_bits_is_found_and_the_right_rule_passes() {
    let check = |domain: KnownBits| {
        let live = Live::new(domain, "u64").binary("add", move |a, b| (domain.add)(&domain, a, b));
        laws().live(live.binary("and", known_bits::and)).unwrap().report()
    };
    check(KnownBits::new(64)).assert();
    assert!(
        counterexample(&check(bugs::CARRIES_IN_32_BITS), Law::Sound, "add")
            .explanation
            .contains("4294967296")
    );
}

#[test]
fn integers_with_widening_pass_and_a_panic_is_a_finding() {
    let live =
        |domain: Intervals| Live::new(domain, "int").binary("add", intervals::add).binary("mul", domain.mul);
    laws().live(live(Intervals::PLAIN)).unwrap().report().assert();
    let report =
        laws().live(live(bugs::MUL_TWO_CORNERS).unary("neg", |_| panic!("not yet"))).unwrap().report();
    assert!(counterexample(&report, Law::Total, "neg").explanation.contains("not yet"));
    assert_eq!(finding(&report, Law::Sound, "mul").verdict, Status::Refuted);
    assert!(laws().live(Live::new(Intervals::PLAIN, "int").unary("add", intervals::neg)).is_err());
}

#[test]
fn a_reduction_that_adds_values_is_sound_and_not_exact() {
    let live = Live::new(KnownBits::new(8), "u8").reduce(|a| a.map(|a| Pattern::new(a.ones, a.unknown | 1)));
    let report = laws().live(live.binary("xor", known_bits::xor)).unwrap().report();
    assert_eq!(
        (report.verdict, finding(&report, Law::ReduceExact, "reduce").verdict),
        (Status::Passed, Status::Refuted)
    );
    assert_eq!(finding(&report, Law::ProgramBest, "").verdict, Status::Refuted);
}

/// Whether the sign bit may be clear, and whether it may be set. Each may be a NaN.
struct SignBit;

impl Lattice for SignBit {
    type Element = [bool; 2];
    fn leq(&self, a: &[bool; 2], b: &[bool; 2]) -> bool {
        a[0] <= b[0] && a[1] <= b[1]
    }
    fn join(&self, a: &[bool; 2], b: &[bool; 2]) -> Option<[bool; 2]> {
        Some([a[0] | b[0], a[1] | b[1]])
    }
}

impl Domain for SignBit {
    type Value = Float;
    fn contains(&self, a: &[bool; 2], x: &Float) -> bool {
        x.0.is_nan() || a[usize::from(x.0.is_sign_negative())]
    }
    fn singleton(&self, x: &Float) -> Option<[bool; 2]> {
        Some([x.0.is_sign_positive(), x.0.is_sign_negative()])
    }
}

#[test]
fn the_root_of_minus_zero_is_found_live_and_on_a_slice() {
    let live = Live::new(SignBit, "f64").unary("neg", |a| [a[1], a[0]]).unary("sqrt", |_| [true, false]);
    let slice = DomainSlice::new(SignBit, [[true, false], [false, true]], [0.0, -0.0, -1.0].map(Float));
    let root = Operation::stock("f64", "sqrt", |_| [true, false]).unwrap();
    let report = laws().live(live).unwrap().report();
    assert_eq!(finding(&report, Law::Sound, "neg").verdict, Status::Passed);
    for report in [report, laws().operation(&slice, root).report()] {
        assert_eq!(counterexample(&report, Law::Sound, "sqrt").witness, ["-0.0"]);
    }
}

/// The parity of x + y, if it is known.
struct ParityOfSum;

impl Lattice for ParityOfSum {
    type Element = Option<bool>;
    fn leq(&self, a: &Option<bool>, b: &Option<bool>) -> bool {
        a == b || b.is_none()
    }
    fn join(&self, a: &Option<bool>, b: &Option<bool>) -> Option<Option<bool>> {
        Some(a.filter(|_| a == b))
    }
}

impl Domain for ParityOfSum {
    type Value = [u8; 2];
    fn contains(&self, a: &Option<bool>, [x, y]: &[u8; 2]) -> bool {
        a.is_none_or(|is_odd| is_odd == ((x ^ y) & 1 == 1))
    }
    fn singleton(&self, [x, y]: &[u8; 2]) -> Option<Option<bool>> {
        Some(Some((x ^ y) & 1 == 1))
    }
}

#[test]
fn a_relational_domain_must_forget() {
    let verdict = |forget: fn(&Option<bool>, usize, &[i128]) -> Option<bool>| {
        laws().live(Live::new(ParityOfSum, "u8").statement("forget", forget)).unwrap().report().verdict
    };
    assert_eq!([verdict(|_, _, _| None), verdict(|a, _, _| *a)], [Status::Passed, Status::Refuted]);
}

/// The counts of a nested loop over all words, which shares no code with the checker.
#[test]
fn any_number_of_cores_counts_what_a_nested_loop_does() {
    let domain = KnownBits::new(5);
    let faulty = |a: &Bits, b: &Bits| {
        (bugs::MUL_ENDS_ONLY.mul)(&domain, a, b).map(|it| Pattern::new(it.ones, it.unknown & !(it.ones << 4)))
    };
    let (mut unsound, mut imprecise) = (0, 0);
    for (a, b) in domain
        .elements()
        .iter()
        .flatten()
        .flat_map(|a| domain.elements().into_iter().flatten().map(move |b| (*a, b)))
    {
        let products: Vec<u64> = a.words().flat_map(|x| b.words().map(move |y| x * y % 32)).collect();
        let result = faulty(&Some(a), &Some(b)).unwrap();
        let is_sound = products.iter().all(|z| z & !result.unknown == result.ones);
        unsound += u64::from(!is_sound);
        imprecise += u64::from(
            is_sound && result.unknown != products.iter().fold(0, |bits, z| bits | (z ^ products[0])),
        );
    }
    let reports = [1, 4].map(|jobs| {
        let mut settings = only(&[Law::Sound, Law::Best]);
        settings.jobs = Some(jobs);
        let check = |laws: &mut Laws| {
            let slice = DomainSlice::new(domain, domain.elements(), 0..=low_bits(5)).with_all_values();
            laws.operation(&slice, Operation::stock("u5", "mul", |a| faulty(a[0], a[1])).unwrap());
        };
        Laws::with_settings("mul", settings).on_all_cores(check).report()
    });
    assert_eq!(format!("{:#}", reports[0]), format!("{:#}", reports[1]));
    let counts =
        (finding(&reports[1], Law::Sound, "mul").failing, finding(&reports[1], Law::Best, "mul").imprecise);
    assert!(unsound > 0 && counts == (Some(unsound), Some(imprecise)), "{counts:?}");
}

fn check(table: &Value, sound_only: bool) -> Report {
    let mut settings = Settings::default();
    settings.sound_only = sound_only;
    table.to_string().parse::<Table>().unwrap().check("table", settings)
}

#[test]
fn a_table_that_is_no_lattice_can_be_sound() {
    let rows = |least: &str| {
        json!([["0", "0", "any"], ["0", "any", least], ["any", "0", "any"], ["any", "any", "any"]])
    };
    let table = |least| json!({ "elements": { "0": [0], "any": [0, 1] }, "join": rows(least) });
    assert_eq!(
        [false, true].map(|flag| check(&table("any"), flag).verdict),
        [Status::Refuted, Status::Proved]
    );
    assert_eq!(counterexample(&check(&table("0"), true), Law::Sound, "join").witness, ["1"]);
}

#[test]
fn a_table_takes_stock_operations_and_a_sample_proves_nothing() {
    let less = |last: [&str; 2]| {
        let rows = json!([
            ["0", "0", ["0", "0"]],
            ["0", "any", ["0", "any"]],
            ["any", "0", ["0", "0"]],
            ["any", "any", last]
        ]);
        json!({ "values": "u1", "elements": { "0": [0], "any": [0, 1] }, "operations": { "assume-ult": { "abstract": rows } } })
    };
    let mut table = less(["0", "any"]);
    assert_eq!(check(&table, true).verdict, Status::Proved);
    assert_eq!(
        counterexample(&check(&less(["0", "0"]), true), Law::Sound, "assume-ult[1]").witness,
        ["0", "1"]
    );
    table["sample"] = true.into();
    assert_eq!(check(&table, false).verdict, Status::Passed);

    let zeros = r#"{ "values": "f64", "elements": { "zero": [0.0], "any": [0.0, -0.0, NaN] },
        "operations": { "neg": { "abstract": [["zero", "zero"], ["any", "any"]] } } }"#;
    let report = zeros.parse::<Table>().unwrap().check("zeros", Settings::default());
    assert!(counterexample(&report, Law::Sound, "neg").explanation.contains("-0.0"));
}
