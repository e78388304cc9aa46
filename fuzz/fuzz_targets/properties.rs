//! The properties of the rule file in `ALPHAGAMMA_RULES`.
#![no_main]

alphagamma_fuzz::target!(Properties);
