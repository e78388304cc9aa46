//! The reader of rule files, on raw bytes.
#![no_main]

alphagamma_fuzz::target!(Rules);
