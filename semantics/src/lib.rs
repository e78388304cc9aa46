//! The language of alphagamma and its meaning. This crate gives types no meaning.
//!
//! ```
//! use alphagamma_semantics::{Outcome, Program, eval};
//!
//! let program: Program = "(λx. x - 1) 43".parse()?;
//! assert_eq!(program.to_string(), "(fun x -> x - 1) 43");
//! assert_eq!(eval(&program, 1000), Outcome::Value("42".to_string()));
//! # Ok::<(), alphagamma_semantics::SyntaxError>(())
//! ```

mod eval;
mod parse;
mod print;
mod syntax;

#[doc(hidden)]
pub use eval::Evaluated;
pub use eval::{Assignment, Code, Conventions, Machine, Outcome, Value, View, collect_free_choice, eval};
pub use parse::{MAX_NESTING, SyntaxError};
pub use syntax::{
    Annotation, Bits, Datatype, Expr, Features, Id, Integer, Name, Op, Pattern, PatternForm, Prim, Program,
    Scheme, SchemeSymbol, Scope, Tag, Tags, TypeForm, Unbound, UnknownFeature, Variant,
};
#[doc(hidden)]
pub use syntax::{Construct, Sort};

/// Runs `f`, on a new stack segment if little stack is left. Every pass that recurses over a
/// program or a type goes through this, so that depth costs memory and never overflows.
#[inline]
pub fn deeper<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, f)
}

/// The candidate that `word` is most likely a misspelling of, if any is close.
pub fn nearest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let length = word.chars().count();
    if length > 200 {
        return None;
    }
    let lower = word.to_lowercase();
    let distance = |candidate: &S| {
        let candidate = candidate.as_ref().to_lowercase();
        let edits = strsim::damerau_levenshtein(&lower, &candidate);
        if length >= 3 && candidate.contains(&lower) { edits.min(length / 3 + 1) } else { edits }
    };
    let scored = candidates.into_iter().map(|candidate| (distance(&candidate), candidate));
    scored.filter(|(edits, _)| *edits <= length / 3 + 1).min_by_key(|(edits, _)| *edits).map(|(_, best)| best)
}
