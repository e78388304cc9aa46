//! The time to the first counterexample of each bug. Redex's check must fail on each of ours.

use alphagamma_rules::Rules;
use cpu_time::ThreadTime;

use crate::models::{self, Bug};
use crate::peer::{GENERATORS, Peer, number};

/// The tries of which the median is taken.
const OUR_SEEDS: usize = 5;
const THEIR_SEEDS: usize = 3;

/// The median of some tries, of which a miss is infinite. It stops when most have missed.
fn median(tries: usize, mut seconds: impl FnMut(u64) -> f64) -> f64 {
    let mut all = Vec::new();
    while all.len() < tries && all.iter().filter(|it: &&f64| it.is_infinite()).count() <= tries / 2 {
        all.push(seconds(all.len() as u64 + 1));
    }
    all.sort_by(f64::total_cmp);
    all.get(tries / 2).copied().unwrap_or(f64::INFINITY)
}

/// Redex's best generator, and its time. None runs for longer than the best before it took.
fn theirs(peer: &mut Peer, name: &str, limit: f64) -> (&'static str, f64) {
    GENERATORS.iter().fold(("", f64::INFINITY), |best, generator| {
        let limit = limit.min(best.1).to_string();
        let time = median(THEIR_SEEDS, |seed| {
            number(&peer.ask(&["search", name, Bug::property(name), generator, &seed.to_string(), &limit])[0])
        });
        if time < best.1 { (generator, time) } else { best }
    })
}

/// Our counterexamples, as found and shrunk, and those that Redex blames on the bug too.
#[derive(Default)]
struct Checked {
    all: usize,
    confirmed: usize,
}

/// Our time, and the median size of the shrunk counterexamples.
fn ours(
    peer: &mut Peer,
    (model, rules): (&str, &Rules),
    name: &str,
    limit: f64,
    checked: &mut Checked,
) -> (f64, String) {
    // let-poly fails its own check, so only a program that gets stuck shows the unsoundness of bug 2.
    let (property, mut sizes) = (Bug::property(name), Vec::new());
    let mut bug = Bug::new(rules, name, if name == "let-poly-2" { "progress" } else { property });
    let time = median(OUR_SEEDS, |seed| {
        let start = ThreadTime::now();
        let found = bug.hunt(seed, |_| Some(start.elapsed().as_secs_f64()).filter(|time| *time <= limit));
        let Some(mut found) = found else { return f64::INFINITY };
        let small = bug.faulty.shrink(&found.cases[1]);
        if bug.is_to_blame(&small) {
            found.cases[1] = small;
        }
        for case in &found.cases {
            let [with, without] = [name, model].map(|it| peer.check(it, property, &bug.faulty, case).0);
            checked.all += 1;
            if with == "fails" && matches!(&without[..], "passes" | "ill-typed") {
                checked.confirmed += 1;
            } else {
                eprintln!(
                    "{name}: Redex {with}, and {without} without it: {}",
                    models::text(&bug.faulty, case)
                );
            }
        }
        eprintln!("{name}: {}", models::text(&bug.faulty, &found.cases[1]));
        sizes.push(bug.faulty.size(&found.cases[1]));
        found.cost
    });
    sizes.sort_unstable();
    (time, sizes.get(sizes.len() / 2).map_or(String::new(), usize::to_string))
}

/// Gives us and each generator of Redex up to these seconds for a try.
pub fn run(peer: &mut Peer, models: &[(&str, &[&str])], [our_limit, their_limit]: [f64; 2]) {
    println!("\n| bug | alphagamma, ms | nodes | Redex, ms | its generator |\n|---|--:|--:|--:|---|");
    let mut checked = Checked::default();
    for (model, _) in models {
        let rules = models::load(model);
        for name in rules.variants() {
            let (our_time, size) = ours(peer, (model, &rules), name, our_limit, &mut checked);
            let (generator, their_time) =
                if their_limit > 0.0 { theirs(peer, name, their_limit) } else { ("", f64::INFINITY) };
            let [our_cell, their_cell] =
                [(our_time, our_limit, 1), (their_time, their_limit, 0)].map(|(time, limit, digits)| {
                    match time.is_finite() {
                        true => format!("{:.digits$}", 1000.0 * time),
                        false => format!("not in {limit} s"),
                    }
                });
            println!("| {name} | {our_cell} | {size} | {their_cell} | {generator} |");
        }
    }
    println!("\nRedex confirms {} of our {} counterexamples.", checked.confirmed, checked.all);
}
