//! The agreement of `ALPHAGAMMA_SYSTEM` with `ALPHAGAMMA_AGAINST`.
#![no_main]

alphagamma_fuzz::target!(Agreement);
