//! `alphagamma laws`, as a script runs it.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn laws(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_alphagamma-under-test"))
        .arg("laws")
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn table(table: &Value, arguments: &[&str]) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, table.to_string()).unwrap();
    let path = file.path().to_str().unwrap();
    let (status, out, error) = laws(&[&["--table", path], arguments].concat());
    (status, out.replace(path, "FILE"), error.replace(path, "FILE"))
}

/// The table of signs, with a negation that forgets what it knew of zero.
fn imprecise() -> Value {
    let mut signs = super::tables::signs();
    signs["operations"]["negate"]["abstract"][2] = json!(["zero", "top"]);
    signs
}

#[test]
fn an_imprecise_domain_fails_only_if_precision_is_required() {
    let (status, out, _) = table(&imprecise(), &[]);
    assert_eq!(status, 0);
    insta::assert_snapshot!(out);
    let page = tempfile::NamedTempFile::new().unwrap();
    table(&imprecise(), &["--html", page.path().to_str().unwrap()]);
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("no, not required") && !page.contains(">refuted<"), "{page}");
    assert_eq!(table(&imprecise(), &["--require", "best"]).0, 1);
    assert_eq!(table(&imprecise(), &["--require", "complete"]).0, 1);
    assert_eq!(table(&super::tables::signs(), &["--require", "best", "--require", "complete"]).0, 0);
}

#[test]
fn json_is_one_object_with_the_promised_keys() {
    let (status, out, _) = laws(&["known-bits/extend-value-only", "--law", "sound", "--json"]);
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &report["verdict"], &report["version"]), (1, &json!("refuted"), &json!(1)));
    let last = report["laws"].as_array().unwrap().last().unwrap();
    let found = ["law", "operation", "verdict"].map(|key| last[key].as_str().unwrap());
    assert_eq!(
        (found, &last["counterexample"]["inputs"]),
        (["sound", "sign-extend", "refuted"], &json!(["?0"]))
    );
}

#[test]
fn an_allowed_law_does_not_count_and_one_that_cannot_be_checked_is_unknown() {
    assert_eq!(laws(&["known-bits/extend-value-only", "--law", "sound", "--allow", "sound"]).0, 0);
    assert_eq!(table(&json!({ "elements": { "a": [] } }), &["--require", "best"]).0, 3);
}

#[test]
fn text_json_and_page_count_the_rows_that_are_null() {
    let mut signs = super::tables::signs();
    signs["operations"]["negate"]["abstract"][1][1] = Value::Null;
    let page = tempfile::NamedTempFile::new().unwrap();
    let (status, out, _) = table(&signs, &["--law", "sound", "--html", page.path().to_str().unwrap()]);
    assert!(status == 0 && out.contains("negate: sound  passed   4 tried, 1 left the slice"), "{out}");
    let page = std::fs::read_to_string(page).unwrap();
    assert!(
        page.contains("left the slice") && page.contains(">1</td>") && !page.contains(">proved<"),
        "{page}"
    );
    let report: Value = serde_json::from_str(&table(&signs, &["--law", "sound", "--json"]).1).unwrap();
    assert_eq!((&report["verdict"], &report["laws"][0]["skipped"]), (&json!("passed"), &json!(1)));
}

/// The signal is sent while z3 is at work, which is most of the time that this check takes.
#[cfg(all(unix, feature = "z3"))]
#[test]
fn the_first_signal_ends_it() {
    const SCRIPT: &str = "
import signal, subprocess, sys, time
for number, wait in [(signal.SIGINT, 0.2), (signal.SIGINT, 0.4), (signal.SIGINT, 0.6), (signal.SIGTERM, 0.2)]:
    signal.signal(number, signal.SIG_DFL)
    child = subprocess.Popen([sys.argv[1], 'laws', 'known-bits-64', '--law', 'best', '--samples', '4000000000'])
    time.sleep(wait)
    child.send_signal(number)
    try:
        assert child.wait(20) == -number
    finally:
        child.kill()
";
    let run = Command::new("python3").args(["-c", SCRIPT, crate::common::BINARY]).output().unwrap();
    assert!(run.status.success() && run.stdout.is_empty(), "{run:?}");
}

#[test]
fn bad_input_exits_with_2_and_its_cause() {
    let runs = [
        (laws(&["intervalls"]), "did you mean `intervals`?"),
        (laws(&["sign", "--require", "good"]), "there is no law `good`"),
        (laws(&[]), "required"),
        (
            table(&json!({ "elements": { "a": 1 } }), &["--json"]),
            "FILE: elements.a: expected a list, found 1",
        ),
    ];
    for ((status, out, error), cause) in runs {
        assert!(status == 2 && out.is_empty() && error.contains(cause), "{error}");
    }
}
