//! The laws of the built-in domains.
#![no_main]

alphagamma_fuzz::target!(Laws);
