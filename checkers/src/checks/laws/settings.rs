//! How hard the law checker tries, and what it insists on.

use std::time::Duration;

use super::Law;

/// Start from [`Settings::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The most inputs that are enumerated for one law. A law with more is `passed` at best. For a
    /// [`Live`](super::Live) domain, the most inputs of all laws together.
    pub cases: u64,
    /// How many random inputs are tried for one law, where there is more than was enumerated.
    pub samples: u32,
    /// The seed of those inputs.
    pub seed: u64,
    /// The time that z3 has for one question.
    pub solver_time: Duration,
    /// The laws to check, or all if this is empty.
    pub only: Vec<Law>,
    /// [Optional](Law::is_optional) laws that must hold too.
    pub require: Vec<Law>,
    /// Laws that are reported but need not hold, such as `join-least` for a domain that has no least bounds.
    pub allow: Vec<Law>,
    /// The same, each for the one operation that it names.
    pub allow_for: Vec<(Law, String)>,
    /// Whether to check soundness alone: that nothing loses a value or raises, and that widening ends.
    pub sound_only: bool,
    /// The most time for a [`Live`](super::Live) domain.
    pub time: Option<Duration>,
    /// The most threads. By default there is one for each core.
    pub jobs: Option<usize>,
    /// For a fuzzer: try each law on just one input, drawn from these bytes.
    pub bytes: Option<Vec<u8>>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            cases: 1_000_000,
            samples: 500,
            seed: 0,
            solver_time: Duration::from_secs(5),
            only: Vec::new(),
            require: Vec::new(),
            allow: Vec::new(),
            allow_for: Vec::new(),
            sound_only: false,
            time: Some(Duration::from_secs(10)),
            jobs: None,
            bytes: None,
        }
    }
}

impl Settings {
    pub(super) fn wants(&self, law: Law) -> bool {
        let by_default = self.only.is_empty() && (law.is_soundness() || !self.sound_only);
        by_default || self.only.contains(&law) || self.require.contains(&law)
    }

    pub(super) fn requires(&self, law: Law, operation: Option<&str>) -> bool {
        let is_excused =
            self.allow_for.iter().any(|(allowed, name)| *allowed == law && operation == Some(name));
        !is_excused && (self.require.contains(&law) || !(law.is_optional() || self.allow.contains(&law)))
    }

    /// A live domain must only be sound, unless more is asked for.
    pub(super) fn requires_live(&self, law: Law, operation: Option<&str>) -> bool {
        self.requires(law, operation) && (law.is_soundness() || self.require.contains(&law))
    }
}
