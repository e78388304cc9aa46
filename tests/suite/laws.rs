//! The law checker: it catches each seeded bug by its law, and raises no false alarm.

mod builtins;
mod command;
mod engines;
mod every_law;
mod levels;
mod live;
mod pipes;
#[cfg(feature = "z3")]
mod proofs;
mod tables;
mod verdicts;

use alphagamma::laws::{Counterexample, Finding, Law, Report, Settings};

/// The default settings, for some laws only.
fn only(laws: &[Law]) -> Settings {
    let mut settings = Settings::default();
    settings.only = laws.to_vec();
    settings
}

/// The finding on `law`. `operation` is empty for a law of the domain itself.
#[track_caller]
fn finding<'a>(report: &'a Report, law: Law, operation: &str) -> &'a Finding {
    let operation = Some(operation).filter(|name| !name.is_empty());
    report.finding(law, operation).unwrap_or_else(|| panic!("{law} was not checked:\n{report}"))
}

#[track_caller]
fn counterexample<'a>(report: &'a Report, law: Law, operation: &str) -> &'a Counterexample {
    let found = finding(report, law, operation).counterexample.as_ref();
    found.unwrap_or_else(|| panic!("{law} was not refuted:\n{report}"))
}
