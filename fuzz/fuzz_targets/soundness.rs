//! The soundness of the system that `ALPHAGAMMA_SYSTEM` names.
#![no_main]

alphagamma_fuzz::target!(Soundness);
