//! The parsers of programs and of types, on raw bytes.
#![no_main]

alphagamma_fuzz::target!(Parser);
