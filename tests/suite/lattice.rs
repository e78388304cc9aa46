//! `alphagamma lattice`, and the page that it writes.

use std::process::{Command, Output};

use alphagamma::relations::{Lattice, Order, Survey};
use alphagamma::{Agreement, Status, System, check};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/generated/lattice.md");
const MARKER: &str = "<!-- The rest of this page is written by `alphagamma lattice --mermaid`. -->\n\n";

fn lattice(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_alphagamma-under-test")).arg("lattice").args(arguments).output().unwrap()
}

/// The cells of each row of the tables: claim, source, verdict, and a program for each side.
fn rows(markdown: &str) -> Vec<Vec<&str>> {
    markdown.lines().filter(|line| line.starts_with("| `")).map(|row| row.split(" | ").collect()).collect()
}

/// Which programs a search finds depends on its generators. So does whether it finds one for a pair of
/// which nothing is claimed. The claims and the other verdicts do not.
#[test]
#[ignore = "`.ci/long` runs it"]
fn the_page_has_the_claims_and_verdicts_of_a_survey() {
    let (lattice, page) =
        (Survey::new().cases(10_000).run().unwrap(), std::fs::read_to_string(PAGE).unwrap());
    assert_eq!(lattice.verdict, Status::Passed, "{lattice}");
    let settled = |markdown: &str| -> Vec<String> {
        let open = |row: &[&str]| row[0].contains('∥') && row[1].is_empty();
        rows(markdown).iter().map(|row| row[..if open(row) { 2 } else { 3 }].join(" | ")).collect()
    };
    assert_eq!(settled(page.split_once(MARKER).unwrap().1), settled(&lattice.markdown()));
}

#[test]
fn systems_on_slices_are_told_from_one_without_an_occurs_check() {
    for name in ["monotype", "polytype-ml", "polytype"] {
        let faulty = Agreement::inclusion(
            System::named("damas-milner/no-occurs-check").unwrap(),
            System::named(name).unwrap(),
        );
        let report = check(&faulty, &"(fun y -> 0) (fun x -> x x)".parse().unwrap());
        assert_eq!(report.verdict, Status::Refuted, "{name}");
    }
}

#[test]
fn each_program_on_the_page_tells_its_systems_apart() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let mut replayed = 0;
    for row in rows(page.split_once(MARKER).unwrap().1) {
        let cells: Vec<Vec<&str>> = row.iter().map(|cell| cell.split('`').collect()).collect();
        let (left, right) = (cells[0][1], cells[0][3]);
        for (subject, other, cell) in [(left, right, &cells[3]), (right, left, &cells[4])] {
            let Some(program) = cell.get(1) else { continue };
            let inclusion =
                Agreement::inclusion(System::named(subject).unwrap(), System::named(other).unwrap());
            let report = check(&inclusion, &program.replace("\\|", "|").parse().unwrap());
            assert_eq!(report.verdict, Status::Refuted, "{row:?}");
            replayed += 1;
        }
    }
    assert!(replayed >= 50, "{replayed}");
}

#[test]
fn a_short_survey_refutes_nothing_new_and_lacks_some_programs() {
    let output = lattice(&["--json", "--cases", "10", "--seed", "7"]);
    let found: Lattice = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((found.verdict, found.seed, output.status.code()), (Status::Unknown, 7, Some(3)), "{found}");
    let sources = ["Thm. 5", "Thm. 12.1", "Thm. 12.2", "Thm. 13", "Thm. 20", "Thm. 21"];
    for source in sources.into_iter().chain(["Prop. 6", "Prop. 24", "Prop. 25", "Prop. 26"]) {
        assert!(
            found.relations().any(|r| r.source.as_ref().is_some_and(|s| s.ends_with(source))),
            "{source}"
        );
    }
    let related =
        found.relations().filter(|relation| relation.drawn && relation.claim != Order::Incomparable);
    let drawn: Vec<&String> = related.flat_map(|relation| [&relation.left, &relation.right]).collect();
    let systems =
        alphagamma::domains::entries().filter(|entry| entry.kind == alphagamma::domains::Kind::System);
    for name in systems.map(|entry| entry.example()) {
        assert!(drawn.contains(&&name), "{name} is in no diagram");
    }
}

#[test]
fn a_slice_too_large_is_refused_with_its_size() {
    let output = lattice(&["--depth", "4"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the slice of depth 4 and width 1 has "));
}
