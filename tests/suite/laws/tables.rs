//! Domains as tables.

use alphagamma::Status;
use alphagamma::laws::{Law, Report, Settings, Table};
use serde_json::{Value, json};

use super::{counterexample, finding};

pub(super) fn signs() -> Value {
    serde_json::from_str(include_str!("../../../docs/sign.json")).unwrap()
}

pub(super) fn check(table: &Value) -> Report {
    table.to_string().parse::<Table>().unwrap().check("table", Settings::default())
}

#[test]
fn a_right_table_is_proved_and_a_wrong_row_is_found() {
    let mut table = signs();
    assert_eq!(check(&table).verdict, Status::Proved);
    table["operations"]["negate"]["abstract"][1] = json!(["neg", "neg"]);
    let report = check(&table);
    let case = counterexample(&report, Law::Sound, "negate");
    assert_eq!(case.explanation, "negate♯(neg) = neg, which leaves out negate(-1) = 1");
    let drawn = &report.diagram.as_ref().unwrap().elements;
    assert_eq!(case.elements.iter().map(|i| &drawn[*i]).collect::<Vec<_>>(), ["neg", "pos"]);
}

#[test]
fn a_given_order_is_judged_against_gamma() {
    let report =
        check(&json!({ "elements": { "a": [0], "b": [1] }, "leq": [["a", "a"], ["b", "b"], ["a", "b"]] }));
    assert_eq!(counterexample(&report, Law::GammaMonotone, "").inputs, ["a", "b"]);
}

#[test]
fn values_are_any_json_and_two_names_may_mean_one_set() {
    let table = json!({
        "concrete": [null, "x", [1, 2], { "a": 1, "b": 2.5 }],
        "elements": { "one": [{ "b": 2.5, "a": 1 }], "same": [{ "a": 1, "b": 2.5 }], "all": [null, "x", [1, 2], { "a": 1, "b": 2.5 }] },
    });
    assert_eq!(check(&table).verdict, Status::Proved);
}

#[test]
fn a_result_that_leaves_the_slice_is_no_counterexample() {
    let table = json!({
        "elements": { "none": [], "zero": [0], "pos": [1] },
        "operations": { "next": { "concrete": [[0, 1], [1, 2]], "abstract": [["none", null], ["zero", "pos"], ["pos", "pos"]] } },
    });
    let report = check(&table);
    assert!(report.laws.iter().all(|found| found.counterexample.is_none()), "{report}");
    assert_eq!((finding(&report, Law::Best, "next").skipped, report.notes.len()), (2, 1));
}

#[test]
fn no_name_steers_the_terminal_or_starts_a_line() {
    let name = "x\u{1b}[2J\u{9b}\u{202e}\r\nforged: proved\n";
    let is_inert = |text: &str| {
        !text.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r'])
            && text.lines().all(|line| !line.trim_start().starts_with("forged"))
    };
    let mut table = json!({
        "elements": { name: [name], "b": [1] },
        "widen": [[name, name, "b"], [name, "b", "b"], ["b", name, name], ["b", "b", name]],
        "operations": { name: { "concrete": [[name, 1], [1, 2]], "abstract": [[name, name], ["b", "b"]] } },
    });
    let report = table.to_string().parse::<Table>().unwrap().check(name, Settings::default());
    assert!(is_inert(&report.to_string()), "{:?}", report.to_string());
    assert!(is_inert(&format!("{report:#}")), "{report:#}");
    assert!(report.to_string().contains(r"♯(x\u{1b}[2J\u{9b}\u{202e}\r\nforged: proved\n)"), "{report}");
    assert_eq!(counterexample(&report, Law::Sound, name).inputs, [name]);

    table["operations"][name]["abstract"][0][0] = json!(format!("{name}?"));
    for text in [table.to_string(), "\u{9b}".into(), format!("{{{0}: 1, {0}: 2}}", json!(name))] {
        let error = text.parse::<Table>().unwrap_err().to_string();
        assert!(is_inert(&error), "{error:?}");
    }
}

/// Whether `new` has every key of `old`, with its value.
fn has_all_of(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| has_all_of(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| has_all_of(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn a_table_and_a_report_of_version_1_open_whole() {
    let stored: Value = serde_json::from_str(include_str!("../../stored/laws-1.json")).unwrap();
    let opened: Report = serde_json::from_value(stored.clone()).unwrap();
    assert!(has_all_of(&json!(opened), &stored));

    // The report is that of the table, which uses every key of the format.
    let table: Table = include_str!("../../stored/table-1.json").parse().unwrap();
    let report = table.check(&opened.domain, Settings::default());
    assert!(has_all_of(&json!(report), &stored), "{report}\n\n{opened}");
}

#[test]
fn a_malformed_table_gets_the_place_and_the_cause() {
    let with = |rest: &str| format!(r#"{{"elements": {{"a": [0]}}, {rest}}}"#);
    let operation = |rest: &str| with(&format!(r#""operations": {{"f": {{{rest}}}}}"#));
    let many: serde_json::Map<_, _> = (0..2000).map(|i| (i.to_string(), json!([]))).collect();
    #[rustfmt::skip]
    let cases = [
        ("{".into(), "line 1 column 1: not JSON: EOF while parsing an object"),
        ("[".repeat(100_000), "line 1 column 128: not JSON: recursion limit exceeded"),
        ("{“elements”: {}}".into(), "line 1 column 2: not JSON: key must be a string, found `“` (U+201C)"),
        ("{\"elements\":\u{a0}−1}".into(), "elements: expected an object, found -1"),
        ("[]".into(), "the table: expected an object, found []"),
        ("{}".into(), r#"the table: the key "elements" is missing"#),
        (r#"{"elements": {}}"#.into(), "elements: expected at least one element, found {}"),
        (r#"{"elements": {"a": [], "a": []}}"#.into(), r#"line 1 column 26: the key "a" appears twice"#),
        (with(r#""version": 2"#), "version: version 2 is not known"),
        (with(r#""joins": []"#), "joins: unknown key; expected one of version, values, concrete"),
        (with(r#""concrete": [1]"#), "elements.a[0]: 0 is not one of the concrete values"),
        (with(r#""leq": [["a", "b"]]"#), r#"leq[0][1]: "b" is not one of the elements"#),
        (with(r#""join": [["a", "a"]]"#), "join[0]: expected a row of 3 entries, found 2"),
        (with(r#""meet": [["a", 1, "a"]]"#), "meet[0][1]: expected the name of an element, found 1"),
        (operation(r#""abstract": [[]]"#), "operations.f.abstract[0]: expected arguments and a result"),
        (operation(r#""abstract": [["a", "a"], ["a", null]]"#), "operations.f.abstract[1]: row 0 gives another result"),
        (operation(r#""abstract": [["a", "a"]], "concrete": [[0]]"#), "operations.f.concrete[0]: expected a row of 2"),
        (operation(r#""abstract": [["a", "a", "a", "a", "a", "a"]]"#), "operations.f.abstract[0]: more than 4 arguments"),
        (r#"{"elements": {"a": [], "b": []}, "join": [["a", "a", "a"]]}"#.into(), r#"join: there is no row for ["a","b"]"#),
        (json!({ "elements": many }).to_string(), "elements: more than 1024 elements"),
        (" ".repeat(Table::MAX_BYTES + 1), "the table: more than 16777216 bytes"),
    ];
    for (text, message) in cases {
        let error = text.parse::<Table>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn integers_beyond_64_bits_stay_apart() {
    let (a, b) = (1_u128 << 64, (1_u128 << 64) + 1);
    let table = format!(
        r#"{{"elements": {{"bot": [], "a": [{a}], "b": [{b}], "top": [{a}, {b}]}}, "operations": {{"f": {{
            "concrete": [[{a}, {b}]], "abstract": [["bot", "bot"], ["a", "a"], ["b", "b"], ["top", "top"]]}}}}}}"#
    );
    let report = table.parse::<Table>().unwrap().check("table", Settings::default());
    assert_eq!(finding(&report, Law::Sound, "f").verdict, Status::Refuted);
}
