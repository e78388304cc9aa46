//! Rule files beside PLT Redex, on Redex's benchmark. It needs `racket`. See docs/redex.md.
//!
//! The tables go to standard output, and counterexamples and differences to standard error. The
//! tools take turns, so one core is used, and all times are CPU time.
//!
//! | argument | meaning |
//! |---|---|
//! | `agreement`, `rates`, `race` | runs only these parts |
//! | `plot` | only draws the stored table of `race` |
//! | the name of a model | runs only these models |
//! | `terms=2000` | the terms of a model on which the tools are compared |
//! | `rate=10` | our seconds on a model without a bug, if a million cases take longer |
//! | `ours=10`, `redex=1` | the seconds of one try at a bug |

mod agreement;
mod models;
mod peer;
mod plot;
mod race;
mod rates;

use self::models::MODELS;
use self::peer::{Peer, number};

const PARTS: [&str; 3] = ["agreement", "rates", "race"];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let setting = |name: &str, default: f64| {
        arguments.iter().find_map(|it| it.strip_prefix(name)?.strip_prefix('=')).map_or(default, number)
    };
    let is_named = |name: &str| arguments.iter().any(|it| it == name);
    let is_wanted = |name: &str, all: &[&str]| is_named(name) || !all.iter().any(|it| is_named(it));
    let models: Vec<_> = MODELS.into_iter().filter(|it| is_wanted(it.0, &MODELS.map(|it| it.0))).collect();
    if is_named("plot") {
        return plot::run();
    }
    let mut peer = Peer::start();
    if is_wanted("agreement", &PARTS) {
        agreement::run(&mut peer, &models, setting("terms", 2000.0) as usize);
    }
    if is_wanted("rates", &PARTS) {
        rates::run(&mut peer, &models, setting("rate", 10.0));
    }
    if is_wanted("race", &PARTS) {
        race::run(&mut peer, &models, [setting("ours", 10.0), setting("redex", 1.0)]);
    }
}
