//! Each law is refuted by some fault, and holds without it.

use alphagamma::Status;
use alphagamma::domains::lattice::{Domain, Lattice};
use alphagamma::laws::{DomainSlice, Law, Laws, Operation, Report};

/// The subsets of {0, 1, 2} as bits, with each rule open to replacement.
#[derive(Clone, Copy)]
struct Subsets {
    leq: fn(u8, u8) -> bool,
    equal: fn(u8, u8) -> bool,
    ends: [u8; 2],
    join: fn(u8, u8) -> u8,
    meet: fn(u8, u8) -> u8,
    widen: fn(u8, u8) -> u8,
    narrow: fn(u8, u8) -> u8,
    gamma: fn(u8) -> u8,
    alpha: fn(u8) -> u8,
    /// The transformer of `x ↦ x + 1 mod 3`.
    next: fn(u8) -> u8,
}

const RIGHT: Subsets = Subsets {
    leq: |a, b| a & !b == 0,
    equal: |a, b| a == b,
    ends: [0, 7],
    join: |a, b| a | b,
    meet: |a, b| a & b,
    widen: |a, b| a | b,
    narrow: |a, b| a & b,
    gamma: |a| a,
    alpha: |set| set,
    next: |a| (a << 1 | a >> 2) & 7,
};

impl Lattice for Subsets {
    type Element = u8;
    fn leq(&self, a: &u8, b: &u8) -> bool {
        (self.leq)(*a, *b)
    }
    fn equal(&self, a: &u8, b: &u8) -> bool {
        (self.equal)(*a, *b)
    }
    fn bottom(&self) -> Option<u8> {
        Some(self.ends[0])
    }
    fn top(&self) -> Option<u8> {
        Some(self.ends[1])
    }
    fn join(&self, a: &u8, b: &u8) -> Option<u8> {
        Some((self.join)(*a, *b))
    }
    fn meet(&self, a: &u8, b: &u8) -> Option<u8> {
        Some((self.meet)(*a, *b))
    }
    fn widen(&self, a: &u8, b: &u8) -> Option<u8> {
        Some((self.widen)(*a, *b))
    }
    fn narrow(&self, a: &u8, b: &u8) -> Option<u8> {
        Some((self.narrow)(*a, *b))
    }
}

impl Domain for Subsets {
    type Value = u8;
    fn contains(&self, a: &u8, x: &u8) -> bool {
        (self.gamma)(*a) >> x & 1 == 1
    }
    fn alpha(&self, values: &[u8]) -> Option<u8> {
        Some((self.alpha)(values.iter().fold(0, |set, x| set | 1 << x)))
    }
}

fn check(domain: Subsets) -> Report {
    let slice = DomainSlice::new(domain, 0..8, 0..3).with_all_values();
    let next = Operation::unary("next", |x: &u8| Some((x + 1) % 3), |a| (domain.next)(*a));
    Laws::new("subsets").domain(&slice).operation(&slice, next).report()
}

/// The others are of live domains, and `pipes.rs` and `live.rs` break them.
fn of_slices() -> impl Iterator<Item = &'static Law> {
    Law::ALL.iter().take_while(|law| **law != Law::Total)
}

#[test]
fn the_right_domain_is_proved_to_keep_every_law() {
    let report = check(RIGHT);
    assert!(report.laws.iter().all(|found| found.verdict == Status::Proved), "{report}");
    assert!(of_slices().all(|law| report.laws.iter().any(|found| found.law == *law)), "{report}");
    assert_eq!(report.diagram.map(|cube| (cube.elements.len(), cube.covers.len())), Some((8, 12)));
}

#[test]
fn every_law_catches_a_fault() {
    use Law::*;
    let faults: &[(Subsets, &[Law])] = &[
        (Subsets { leq: |a, b| a & !b == 0 && a != b, ..RIGHT }, &[Reflexive]),
        (Subsets { leq: |a, b| a & !b == 0 && (a, b) != (1, 7), ..RIGHT }, &[Transitive]),
        (Subsets { leq: |a, b| a & !b & 3 == 0, ..RIGHT }, &[Antisymmetric, GammaMonotone]),
        (Subsets { equal: |a, b| a & 3 == b & 3, ..RIGHT }, &[Equality]),
        (Subsets { ends: [1, 3], ..RIGHT }, &[BottomLeast, TopGreatest, GammaKeepsTop]),
        (Subsets { join: |a, _| a, ..RIGHT }, &[JoinUpperBound, JoinCommutative, AlphaKeepsJoins]),
        (Subsets { join: |_, _| 7, ..RIGHT }, &[JoinLeast, JoinIdempotent, JoinAbsorption]),
        (Subsets { join: |a, b| (a + b) / 2, ..RIGHT }, &[JoinAssociative]),
        (Subsets { meet: |a, _| a, ..RIGHT }, &[MeetLowerBound, MeetCommutative, GammaKeepsMeets]),
        (
            Subsets { meet: |_, _| 0, ..RIGHT },
            &[MeetGreatest, MeetIdempotent, MeetAbsorption, GammaKeepsMeets],
        ),
        (Subsets { meet: |a, b| (a + b) / 2, ..RIGHT }, &[MeetAssociative]),
        (Subsets { widen: |_, b| b, ..RIGHT }, &[WidenUpperBound, WidenEnds]),
        (Subsets { narrow: |_, b| b, ..RIGHT }, &[NarrowBelow, NarrowEnds]),
        (Subsets { narrow: |_, _| 0, ..RIGHT }, &[NarrowAbove]),
        (Subsets { alpha: |set| set & 3, ..RIGHT }, &[Adjunction, Extensive, Insertion]),
        (
            Subsets { alpha: |set| if set == 1 { 7 } else { set }, ..RIGHT },
            &[Adjunction, AlphaMonotone, Reductive],
        ),
        (Subsets { next: |a| a, ..RIGHT }, &[Sound, Best, Complete, FixpointTransfer]),
        (Subsets { next: |_| 7, ..RIGHT }, &[Strict, Best, Complete, ForwardComplete]),
        (Subsets { next: |a| if a == 1 { 7 } else { (RIGHT.next)(a) }, ..RIGHT }, &[Monotone]),
        (Subsets { gamma: |a| if a == 1 { 3 } else { a }, ..RIGHT }, &[TransferEquivalence]),
    ];
    for (domain, laws) in faults {
        let report = check(*domain);
        for law in *laws {
            assert!(
                report.laws.iter().any(|found| found.law == *law && found.counterexample.is_some()),
                "{law}:\n{report}"
            );
        }
    }
    assert!(of_slices().all(|law| faults.iter().any(|(_, laws)| laws.contains(law))));
}

#[test]
fn the_docs_state_every_law() {
    let page = include_str!("../../../docs/laws.md");
    for law in Law::ALL {
        assert!(page.contains(&format!("| `{law}` | {} |", law.statement())), "{law}");
    }
}

#[test]
fn the_guide_shows_its_example_which_takes_thirty_lines() {
    let example = include_str!("../../../checkers/examples/new_domain.rs");
    let (domain, harness) = example.split_once("// All that the checker needs.\n\n").unwrap();
    let imports = domain.lines().filter(|line| line.starts_with("use ")).count();
    assert!(imports + harness.lines().filter(|line| !line.is_empty()).count() <= 30);
    assert!(include_str!("../../../docs/guide-domains.md").contains(harness));
}
