//! `alphagamma laws --command`.

use std::process::Command;

use serde_json::Value;

use crate::common::{Run, command, finish, root, run, stored, wait_until};

/// `--command` for a domain of `subjects.py`. On a loaded machine only a real hang may reach the time-out.
fn subject(name: &str) -> String {
    format!("laws --command 'python3 -S tests/suite/laws/subjects.py {name}' --timeout 60s")
}

/// The required laws that do not hold, as `OPERATION: LAW`, with their findings.
fn faults(report: &Value) -> Vec<(String, &Value)> {
    let is_fault =
        |it: &&Value| it["required"] == true && it["verdict"] != "passed" && it["verdict"] != "proved";
    let title =
        |it: &Value| format!("{}: {}", it["operation"].as_str().unwrap_or(""), it["law"].as_str().unwrap());
    report["laws"].as_array().unwrap().iter().filter(is_fault).map(|it| (title(it), it)).collect()
}

/// Runs the command on a subject whose `answer` is that of a right domain of constants, but for `change`.
fn constants(change: &str, flags: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        "import json, sys, time
for n, line in enumerate(sys.stdin):
    name, *a = json.loads(line)
    answer = {{'describe': lambda: {{'values': 'u8', 'operations': ['not']}}, 'singleton': lambda: a[0],
        'join': lambda: a[0] if a[0] == a[1] else None, 'contains': lambda: a[0] in (None, a[1]),
        'not': lambda: None if a[0] is None else 255 - a[0]}}[name]()
    {change}
    print(json.dumps(answer), flush=True)
"
    );
    std::fs::write(folder.path().join("domain.py"), script).unwrap();
    run(&format!("laws --command 'python3 -S {}/domain.py' --cases 2000 {flags}", folder.path().display()))
}

#[test]
fn sound_domains_pass_with_no_flag() {
    for name in ["i64", "i5", "registers", "wrapped", "floats", "zones"] {
        let result = run(&format!("{} --cases 7000", subject(name)));
        assert_eq!(result.status, 0, "{result:?}");
        assert!(result.out.lines().count() <= 6, "{}", result.out);
    }
}

#[test]
fn each_kind_of_reported_bug_is_found_and_shrunk() {
    for (name, title, inputs) in [
        ("registers truncated-bounds", "reduce: sound", "[0, 4294967296, 0, 4294967297]"),
        ("registers whole-word", "assume-ult-32: sound", "[4294967296, 4294967296, 4294967296, 0]"),
        ("registers low-bound", "zext-32: sound", "[1, 4294967296, 0, 4294967297]"),
        ("registers top-carry", "add: sound", "9223372036854775807"),
        ("i64 threshold-outside", "widen: valid", "[0, 0]"),
        ("wrapped raises", "udiv: total", "[0, 0]"),
        ("floats -0", "neg: sound", "[\"+0\"]"),
        ("floats nan", "mul: sound", "[\"+inf\"]"),
        ("zones negation", "assign: sound", ":= -y"),
        ("i64 narrow-short", "narrow: sound", "9223372036854775807"),
        ("i64 own", "double: sound", "101]"),
        ("i64 dies", "mul: total", "[1, 1]"),
    ] {
        let result = run(&format!("{} --cases 3000 --json --sound", subject(name)));
        let report = result.json();
        let all = faults(&report);
        let found = all.iter().find(|it| it.0 == title).unwrap_or_else(|| panic!("{name}: {all:?}")).1;
        let shown = found["counterexample"]["inputs"].as_array().unwrap();
        assert!(shown.iter().any(|input| input.as_str().unwrap().contains(inputs)), "{name}: {found}");
        assert!(result.status == 1 && found["failing"].as_u64() > Some(0), "{name}");
    }
}

#[test]
#[ignore = "`.ci/long` runs it"]
fn bugs_at_one_boundary_are_found() {
    for bug in ["mul-corner", "sdiv-least", "shift-by-63", "less-at-31", "add-in-32", "abs-least"] {
        assert_eq!(run(&format!("{} --cases 20000", subject(&format!("i64 {bug}")))).status, 1, "{bug}");
    }
}

#[test]
fn a_widening_that_does_not_end_is_shown_and_is_no_pass() {
    for name in ["zones closes", "i64 widen-is-join"] {
        let result = run(&format!("{} --cases 200 --law widen-ends", subject(name)));
        assert!(result.status == 3 && result.out.contains("still climbing after 1000 steps"), "{result:?}");
    }
    let result = run(&format!("{} --cases 20 --law program-ends", subject("i64 widen-is-join")));
    assert!(result.status == 3 && result.out.contains("while"), "{result:?}");
}

#[test]
fn a_program_shows_what_no_single_call_does() {
    let result = run(&format!("{} --cases 1000", subject("i64 leq-ignores-high")));
    assert_eq!(result.status, 1);
    let lines: Vec<&str> = result.out.lines().take_while(|line| !line.is_empty()).collect();
    assert!(lines[0].starts_with("program-sound is refuted") && lines.len() <= 7, "{}", result.out);
    assert!(result.out.contains("the invariant is") && result.out.contains("the run is"), "{}", result.out);
}

#[test]
fn a_small_width_is_exhaustive_and_precision_counts_on_request() {
    let check = |name, flags| run(&format!("{} --cases 25000 --json {flags}", subject(name)));
    let report = check("wrapped", "--require best").json();
    let laws = report["laws"].as_array().unwrap();
    let udiv = laws.iter().find(|it| it["operation"] == "udiv" && it["law"] == "sound").unwrap();
    assert_eq!(
        (&report["verdict"], &udiv["verdict"], &udiv["cases"]),
        (&"passed".into(), &"proved".into(), &(57 * 57).into())
    );
    let statuses = ["", "--require best", "--require best --allow best:not"]
        .map(|flags| check("wrapped coarse", flags).status);
    assert_eq!(statuses, [0, 1, 0]);
}

#[test]
fn the_result_does_not_depend_on_the_jobs_or_on_a_pause() {
    let (folder, subject) = (tempfile::tempdir().unwrap(), subject("registers low-bound"));
    let whole = run(&format!("{subject} --cases 4000 --jobs 1 --json")).json();
    assert_eq!(run(&format!("{subject} --cases 4000 --jobs 3 --json")).json(), whole);
    let resumed = format!("{subject} --json --resume --out {}/report.json", folder.path().display());
    run(&format!("{resumed} --cases 1500"));
    let counts = |report: &Value| {
        let laws = report["laws"].as_array().unwrap().iter();
        laws.map(|it| ["verdict", "cases", "sampled", "failing"].map(|key| it[key].clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(counts(&run(&format!("{resumed} --cases 4000")).json()), counts(&whole));
    let other = run(&format!("{resumed} --seed 1"));
    assert!(other.status == 2 && other.err.contains("cannot resume"), "{other:?}");
}

#[test]
fn a_killed_search_keeps_its_finding() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.json");
    let arguments = format!("{} --resume --out {}", subject("floats -0"), path.display());
    let mut child = command(&format!("{arguments} --time 10m")).spawn().unwrap();
    wait_until(|| path.exists() && stored(&path)["verdict"] == "refuted");
    child.kill().unwrap();
    finish(child);
    assert_eq!(run(&format!("{arguments} --cases 1")).status, 1);
}

#[test]
fn a_hang_is_a_finding_and_a_broken_protocol_is_an_error() {
    assert_eq!(constants("pass", "--timeout 60s").status, 0);
    let hangs = constants("if name == 'not' and a[0] == 128: time.sleep(600)", "--jobs 1");
    assert!(hangs.status == 1 && hangs.out.contains("not♯(128) gave no answer within 1s"), "{hangs:?}");
    let cut_short = constants("if name == 'not' and a[0] == 128: time.sleep(600)", "--timeout 10m --time 5s");
    assert!(cut_short.status == 3 && cut_short.out.contains("when the time ran out"), "{cut_short:?}");
    for (change, cause) in [
        ("if n == 50: print('null')", "out of step"),
        ("if name == 'contains': answer = 1", "not true or false"),
        ("if name == 'describe': answer['values'] = 'u65'", "`u65` is no type of values"),
        ("if name == 'describe': answer['operations'] = ['nand']", "`nand` is no stock operation"),
        ("if n == 0: print('hello')", "standard error"),
    ] {
        let result = constants(change, "--timeout 60s");
        assert!(result.status == 2 && result.err.contains(cause), "{change}: {result:?}");
    }
}

#[test]
fn a_domain_that_contains_nothing_is_refuted_and_too_few_inputs_are_no_pass() {
    assert_eq!(constants("if name == 'contains': answer = False", "--timeout 60s").status, 1);
    assert_eq!(run(&format!("{} --cases 10", subject("i64"))).status, 3);
}

/// Runs a shell command that must succeed.
fn shell(script: &str) {
    let output = Command::new("sh").args(["-c", script]).current_dir(root()).output().unwrap();
    assert!(output.status.success(), "{script}: {output:?}");
}

#[test]
fn claripy_gives_its_reported_bugs_in_one_run() {
    let folder = format!("{}/claripy", env!("CARGO_TARGET_TMPDIR"));
    shell(&format!(
        "test -d '{folder}/claripy' || python3 -m pip install --quiet --target '{folder}' claripy==9.2.213"
    ));
    let adapter = "laws --command 'python3 checkers/examples/domains/strided_interval.py 32' --timeout 60s";
    let report = finish(
        command(&format!("{adapter} --cases 12000 --json")).env("PYTHONPATH", folder).spawn().unwrap(),
    )
    .json();
    let refuted: Vec<String> =
        faults(&report).into_iter().filter(|it| it.1["verdict"] == "refuted").map(|it| it.0).collect();
    for operation in ["shl", "urem", "and", "sdiv", "widen"] {
        assert!(refuted.contains(&format!("{operation}: sound")), "{operation}: {refuted:?}");
    }
    assert!(
        !refuted.iter().any(|title| title.starts_with("add") || title.starts_with("join")),
        "{refuted:?}"
    );
}

#[test]
fn llvms_constant_range_passes_with_no_flag() {
    let binary = format!("{}/constant_range", env!("CARGO_TARGET_TMPDIR"));
    let flags = "$(PATH=$PATH:$(brew --prefix llvm 2>/dev/null)/bin llvm-config --cxxflags --ldflags --libs)";
    shell(&format!("c++ checkers/examples/domains/constant_range.cpp {flags} -std=c++17 -o '{binary}'"));
    for bits in [3, 64] {
        let result = run(&format!("laws --command '{binary} {bits}' --cases 10000 --timeout 60s"));
        assert_eq!(result.status, 0, "{result:?}");
    }
}
