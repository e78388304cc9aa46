//! Systems in the style of Milner's algorithm W, one function for each rule (Cousot §17).
//!
//! A system is a table of [`Rules`]. To try a rule of your own, copy a table and replace one entry:
//!
//! ```
//! use alphagamma_domains::TypeSystem;
//! use alphagamma_domains::milner::Rules;
//!
//! let mut rules = Rules::DAMAS_MILNER;
//! rules.generalize = |inference, _, ty| Ok(inference.store.restrict(ty)?);
//! let program = "let id x = x in id id".parse()?;
//! assert_eq!(rules.into_system("no-polymorphism").infer(&program).to_string(), "untypable");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod damas_milner;
mod derivation;
mod inference;
mod milner_mycroft;
pub(crate) mod ml;
pub(crate) mod primitives;
mod rules;
mod seeded;
pub(crate) mod simple;
mod solver;
mod value_restriction;

pub(crate) use inference::Note;
pub use inference::{Failure, Inference, Judgement};
pub use rules::Rules;
pub(crate) use seeded::SEEDED;
pub use solver::RuleSystem;

use crate::system::{Definitions, Entry, Kind, Recursion};

pub(crate) const SYSTEMS: &[Entry] = &[
    Entry::new(
        "damas-milner",
        Kind::System,
        "ML: polymorphic let, monomorphic recursion (Cousot §17)",
        |p| Rules::DAMAS_MILNER.boxed(p),
    )
    .below("polytype-ml")
    .ruled_by(Definitions::Lets, Recursion::Monomorphic),
    Entry::new(
        "milner-mycroft",
        Kind::System,
        "polymorphic recursion as a greatest fixpoint (Cousot §17)",
        |p| Rules::MILNER_MYCROFT.boxed(p),
    )
    .below("polytype")
    .ruled_by(Definitions::Lets, Recursion::REC_P),
    Entry::new(
        "value-restriction",
        Kind::System,
        "Damas-Milner with references, generalising values only",
        |p| Rules::VALUE_RESTRICTION.boxed(p),
    )
    .below("damas-milner")
    .ruled_by(Definitions::Values, Recursion::Monomorphic),
    Entry::new(
        "milner-mycroft/printed-let",
        Kind::Printed,
        "let does not ask that the bound expression has a type",
        |p| {
            Rules {
                let_in: milner_mycroft::printed_let,
                var: milner_mycroft::printed_var,
                ..Rules::MILNER_MYCROFT
            }
            .boxed(p)
        },
    ),
    Entry::new(
        "milner-mycroft/printed-elim",
        Kind::Printed,
        "elim instantiates λ-bound variables like let-bound ones",
        |p| Rules::PRINTED_ELIM.boxed(p),
    ),
];
