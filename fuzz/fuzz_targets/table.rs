//! The reader of domain tables, on raw bytes.
#![no_main]

alphagamma_fuzz::target!(Table);
