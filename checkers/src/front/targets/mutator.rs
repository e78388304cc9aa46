//! Mutation that knows what a target's bytes stand for, and the inputs that a corpus starts from.

use std::cell::RefCell;

use alphagamma_rules::Source;
use alphagamma_semantics::{Features, Program};
use arbitrary::Unstructured;
use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;

use super::{Target, with_property};
use crate::sources::generate::strategies::program_from;
use crate::sources::generate::{Grammar, Growth};

/// Bytes that start so are a program's text, which the mutator writes.
const TEXT: &str = "(*text*)";
/// The most nodes of a program that is grown further.
const LARGEST: usize = 40;
/// The style of growth changes once in so many mutations, and a text is a new seed once in so many.
const STYLE: u32 = 200;
const SEEDS: u32 = 50;

/// The closed program that some bytes stand for.
pub(crate) fn program_of(bytes: &[u8], features: Features) -> Program {
    let text = bytes.strip_prefix(TEXT.as_bytes()).and_then(|text| std::str::from_utf8(text).ok());
    let written = text.and_then(|text| text.parse::<Program>().ok());
    let is_usable =
        |program: &Program| program.check_closed().is_ok() && features.contains(program.features());
    written.filter(is_usable).unwrap_or_else(|| program_from(&mut Unstructured::new(bytes), features))
}

thread_local! {
    /// The generator, and the last parent, from which the next takes parts.
    static GROWTH: RefCell<Option<(Growth, Program)>> = const { RefCell::new(None) };
}

fn grown(parent: Program, features: Features, rng: &mut Rng) -> Program {
    GROWTH.with_borrow_mut(|state| {
        let is_new = state.is_none();
        let (growth, donor) =
            state.get_or_insert_with(|| (Growth::new(Grammar::of(features)), parent.clone()));
        if is_new || rng.u32(..STYLE) == 0 {
            growth.restart(rng.u64(..));
        }
        let mut child = Program::new();
        if parent.size() > LARGEST || parent.hides_a_primitive() {
            growth.write(&mut child);
        } else {
            growth.cross(&parent, donor, &mut child);
            *donor = parent;
        }
        child
    })
}

/// A table of the subsets of two values, with every key.
fn table() -> String {
    let name = |set: usize| ["none", "zero", "one", "any"][set];
    let rows = |f: fn(usize, usize) -> usize| {
        (0..4).cartesian_product(0..4).map(|(a, b)| [a, b, f(a, b)].map(name)).collect_vec()
    };
    let flips = (0..4).map(|set| [set, set >> 1 | set << 1 & 2].map(name)).collect_vec();
    let order = (0..4)
        .cartesian_product(0..4)
        .filter(|(a, b)| a & b == *a)
        .map(|(a, b)| [a, b].map(name))
        .collect_vec();
    let table = json!({
        "version": 1, "values": "u1", "concrete": [0, 1], "sample": false, "ordered": false, "leq": order,
        "elements": { "none": [], "zero": [0], "one": [1], "any": [0, 1] },
        "join": rows(|a, b| a | b), "meet": rows(|a, b| a & b), "widen": rows(|a, b| a | b), "narrow": rows(|a, b| a & b),
        "operations": { "not": { "abstract": flips }, "flip": { "abstract": flips, "concrete": [[0, 1], [1, 0]] } },
    });
    table.to_string().replace("],", "],\n")
}

/// The text with one of its lines or words dropped, doubled, or put in the place of another.
fn respliced(text: &str, rng: &mut Rng) -> Option<String> {
    let by_lines = rng.bool() && text.contains('\n');
    let mut parts =
        text.split_inclusive(|c: char| if by_lines { c == '\n' } else { !c.is_alphanumeric() }).collect_vec();
    let [from, to] = [rng.choice(0..parts.len())?, rng.choice(0..parts.len())?];
    match rng.u8(..4) {
        0 => _ = parts.remove(to),
        1 => parts.insert(to, parts[from]),
        _ => parts[to] = parts[from],
    }
    Some(parts.concat())
}

/// An input that is near `bytes`, or `None` to leave the change to libFuzzer.
pub fn mutate(target: Target, bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    let rng = &mut Rng::with_seed(seed.into());
    if let Some(features) = with_property(target, |features, _| features) {
        return Some(format!("{TEXT}{}", grown(program_of(bytes, features), features, rng)).into());
    }
    let (text, is_seed) = (String::from_utf8_lossy(bytes), bytes.len() < 4 || rng.u32(..SEEDS) == 0);
    let changed = match target {
        Target::Parser if is_seed || rng.u8(..4) == 0 => {
            let parent = text.parse().ok().filter(|it: &Program| it.check_closed().is_ok());
            grown(parent.unwrap_or_else(|| program_of(bytes, Features::ALL)), Features::ALL, rng).to_string()
        }
        Target::Table if is_seed => table(),
        Target::Rules if is_seed => {
            Source::shipped(rng.choice(Source::shipped_names().collect_vec())?)?.text().into()
        }
        Target::Parser | Target::Table | Target::Rules if rng.u8(..3) > 0 => respliced(&text, rng)?,
        _ => return None,
    };
    Some(changed.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checks::laws::{Settings, Table};

    #[test]
    fn mutants_are_programs_that_differ_and_the_seeds_are_well_formed() {
        let (mut bytes, mut seen) = (Vec::new(), Vec::new());
        for seed in 0..300 {
            bytes = mutate(Target::Soundness, &bytes, seed).unwrap();
            let text = std::str::from_utf8(&bytes).unwrap();
            assert_eq!(program_of(&bytes, Features::ML), text.parse().unwrap());
            seen.push(bytes.clone());
        }
        assert!(seen.iter().unique().count() > 200);
        table().parse::<Table>().unwrap().check("seed", Settings::default()).assert();
    }
}
