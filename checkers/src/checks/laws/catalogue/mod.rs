//! The domains that `laws NAME` knows.

mod constraints;
mod cousot;
#[cfg(feature = "z3")]
mod formulas;
mod herbrand;
mod integers;
#[cfg(feature = "z3")]
mod proofs;
mod relational;
mod simon;
mod words;

use arbitrary::Unstructured;

use super::{Law, Laws, Report, Settings};
use crate::checks::chain::Quantifier::{Exists, ForAll};
use crate::checks::chain::Restriction::{Printed, Repaired};

/// A built-in domain with its slice and its operations.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Builtin {
    /// `DOMAIN`, or `DOMAIN/NAME` for a variant with one rule replaced.
    pub name: &'static str,
    /// What it is, in one line.
    pub description: &'static str,
    /// For a seeded bug, the law that it is known to break. No check looks at this.
    pub breaks: Option<Law>,
    run: fn(&mut Laws),
}

impl Builtin {
    const fn new(name: &'static str, description: &'static str, run: fn(&mut Laws)) -> Builtin {
        Builtin { name, description, breaks: None, run }
    }

    const fn breaking(self, law: Law) -> Builtin {
        Builtin { breaks: Some(law), ..self }
    }

    /// Checks its laws.
    pub fn check(&self, settings: Settings) -> Report {
        let mut laws = Laws::with_settings(self.name, settings);
        (self.run)(&mut laws);
        laws.report()
    }
}

/// The lattices under the type systems, and the Galois connections between them.
#[rustfmt::skip]
const TYPES: &[Builtin] = &[
    Builtin::new("herbrand", "types with variables, as sets of monotypes (Cousot §11)", herbrand::check),
    Builtin::new("constraints", "the constraints of type variables, as sets of monotypes (Emerich §4.2.1)", constraints::check),
    Builtin::new("type-vectors", "vectors of types that share variables (Simon §4.3)", relational::vectors),
    Builtin::new("simon-chain", "values, vectors of monotypes and of polytypes, repaired (Simon, Figures 4 to 6)", |laws| simon::check(laws, ForAll, Repaired)),
    Builtin::new("simon-chain/printed-alpha", "α gives a function the types of some argument", |laws| simon::check(laws, Exists, Repaired)).breaking(Law::Adjunction),
    Builtin::new("simon-chain/printed-restriction", "the monotype restriction restricts nothing", |laws| simon::check(laws, ForAll, Printed)).breaking(Law::Best),
    Builtin::new("affine", "affine equalities, with a join (Simon §5)", relational::affine),
    Builtin::new("collecting", "collecting polytypes, and polytypes from them (Cousot §14, §16)", cousot::collecting),
    Builtin::new("polytype", "sets of polytype typings, and type schemes from them (Cousot §6, §17)", cousot::polytype),
    Builtin::new("parametric", "parametric typings, from sets of typings (Cousot §17)", cousot::parametric),
    Builtin::new("monotype", "sets of monotype typings, between polytypes and Hindley (Cousot §7, Prop. 6)", cousot::monotype),
];

/// Every built-in domain, each followed by its variants.
pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    #[cfg(feature = "z3")]
    return sliced().chain(proofs::DOMAINS);
    #[cfg(not(feature = "z3"))]
    sliced()
}

/// Those that are checked on a slice.
fn sliced() -> impl Iterator<Item = &'static Builtin> {
    [integers::DOMAINS, words::DOMAINS, TYPES].into_iter().flatten()
}

/// The built-in domain called `name`.
pub fn builtin(name: &str) -> Option<&'static Builtin> {
    builtins().find(|domain| domain.name == name)
}

/// For a fuzzer: `bytes` choose a built-in domain that has no seeded bug, and one input for each of its laws.
///
/// A report that is `refuted` is a bug in that domain or in the checker.
#[doc(hidden)]
pub fn check_arbitrary(bytes: &[u8]) -> Report {
    let correct: Vec<&Builtin> = sliced().filter(|domain| domain.breaks.is_none()).collect();
    let mut bytes = Unstructured::new(bytes);
    let domain = correct[bytes.choose_index(correct.len()).unwrap_or(0)];
    domain.check(Settings { bytes: Some(bytes.take_rest().to_vec()), ..Settings::default() })
}

/// `slice` or `operation`, with `.method(arguments)` applied if z3 is there to use it.
macro_rules! with_z3 {
    ($subject:expr, $($call:tt)*) => {{
        let subject = $subject;
        #[cfg(feature = "z3")]
        let subject = subject.$($call)*;
        subject
    }};
}
use with_z3;

/// Says in the report that a domain with formulas was checked without them.
fn note_missing_z3(laws: &mut Laws) {
    if cfg!(not(feature = "z3")) {
        laws.notes
            .push("this build has no z3, so concrete values beyond the listed ones were only sampled".into());
    }
}
