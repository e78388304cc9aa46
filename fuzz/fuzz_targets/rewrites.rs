//! The rewrites of `completeness`, against the evaluator.
#![no_main]

alphagamma_fuzz::target!(Rewrites);
