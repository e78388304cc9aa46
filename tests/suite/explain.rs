//! `--explain`: the derivation, the rule at fault, and the run.

use alphagamma::domains::{Kind, entries};

use crate::common::run;

/// The row with this label, of the counterexample that a program is for a system.
fn row(system: &str, program: &str, label: &str) -> String {
    let report =
        run(&format!("check --system {system} --explain --json -e {}", shlex::try_quote(program).unwrap()))
            .json();
    let evidence = report["counterexample"]["evidence"].as_array().unwrap_or_else(|| panic!("{report}"));
    evidence.iter().find(|row| row[0] == label).map_or(String::new(), |row| row[1].as_str().unwrap().into())
}

#[test]
fn the_rule_that_a_variant_replaces_is_the_one_named() {
    for (system, program, rule) in [
        ("damas-milner/generalize-all", "fun x -> let y = x in y", "`let`"),
        ("damas-milner/cons-element", "0 :: []", "`::`"),
        ("milner-mycroft/printed-let", "let x = 0 0 in 0", "`let`"),
        ("value-restriction/unrestricted", "let x = ref [] in let _ = x := [0] in not (hd !x)", "`let`"),
        ("ml/first-arm", "match true with false -> true | _ -> 0", "`match`"),
        ("ml/update-retypes", "fun x -> {x with b = x}", "`with`"),
        ("ml/update-adds", "{{a = 0} with c = 0}", "`with`"),
        ("ml/rigid-escapes", "fun x -> let y : 'a. 'a = x in (0, y)", "`let-annot`"),
        ("damas-milner/swap-application", "true not", "`app`"),
        ("expansion/first-iterate", "rec x = fun y -> x", "`rec`"),
        ("hindley/no-gci", "fun x -> x x", "`app`"),
        ("monotype/either-branch", "not (if false then true else 0)", "`if`"),
        ("collecting/printed-minus", "0 - true", "`-`"),
        ("rec:2/last-iterate", "rec x = fun y -> x", "`rec`"),
        ("expansion/printed-app", "fun x -> x (not x)", "`app`"),
        ("sizes/constraints-off", "'1' ^ '1'", "`^`"),
    ] {
        let parting = row(system, program, "parts at");
        assert!(parting.starts_with(&format!("the rule {rule}")), "{system}: {parting}");
    }
}

#[test]
fn every_unsound_variant_shows_a_derivation_and_a_run() {
    for entry in entries().filter(|entry| entry.kind == Kind::Unsound) {
        let name = entry.name.replace(":K", ":2");
        let result = run(&format!("fuzz --system {name} --explain --cases 3000 --jobs 1"));
        if result.out.contains("  unsound  ") {
            let has_all =
                ["  derived  ", "  parts at  ", "  run  ", "^ "].iter().all(|part| result.out.contains(part));
            assert!(has_all, "{}", result.out);
        }
    }
}

#[test]
fn a_run_shows_values_as_they_were_and_points_at_the_first_fault() {
    let run = row(
        "value-restriction/unrestricted",
        "let x = ref [] in let _ = x := [0] in (not (hd !x), 1)",
        "run",
    );
    let lines: Vec<&str> = run.lines().collect();
    let [.., witness, carets] = lines[..] else { panic!("{run}") };
    assert_eq!(lines[0], "ref []  gives  {contents = []}");
    assert_eq!(&witness[carets.find('^').unwrap()..=carets.rfind('^').unwrap()], "not (hd !x)");
    assert!(carets.ends_with("`not` cannot be applied to 0"), "{run}");
}
