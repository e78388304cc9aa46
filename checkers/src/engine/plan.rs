//! The settings of a search, and the sequence of chunks that they stand for.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Clock, Numbering};

/// How long a search goes on if nothing else limits it.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

/// How a search is cut into chunks. A stored search is resumed by the numbers of its chunks, so a
/// change here needs a new revision of the plan in reports.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The enumeration has the start to itself, for the sizes that fit in this many cases.
    opening: u64,
    /// Short chunks come first, so that many styles are tried early. Long ones reach deeper.
    shortest: u64,
    doublings: u64,
    /// After this many chunks, a chunk may be twice as long.
    patience: u64,
    /// After the opening, which chunks enumerate. The periods are prime to the usual numbers of
    /// shards, so each gets its share of both kinds.
    enumerates: fn(u64) -> bool,
}

impl Pace {
    /// An enumerated case costs a fast subject a quarter of what a grown one does.
    const FAST: Pace = Pace {
        opening: 3000,
        shortest: 512,
        doublings: 6,
        patience: 8,
        enumerates: |n| matches!(n % 11, 1 | 4 | 7 | 9) && n > 8,
    };
    const SLOW: Pace =
        Pace { opening: 300, shortest: 128, doublings: 4, patience: 8, enumerates: |n| n % 23 == 6 };
    /// For cases whose growth changes its style within a chunk, and so soon wants long ones. An
    /// enumerated case seldom meets the premises, and costs a tenth of what a grown one does.
    pub(crate) const DEEP: Pace = Pace {
        opening: 100,
        shortest: 128,
        doublings: 8,
        patience: 1,
        enumerates: |n| matches!(n % 11, 0 | 1 | 3 | 4 | 6 | 7 | 9) && n > 5,
    };
    /// For a search that no fault ends, and whose enumeration may come to an end.
    pub(crate) const SWEEP: Pace =
        Pace { opening: 0, shortest: 1024, doublings: 0, patience: 1, enumerates: |n| n % 3 != 0 };
}

/// Where a search gets its cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strategy {
    /// Enumeration first, then growth with a share of enumeration.
    #[default]
    Mixed,
    /// Every closed program, smallest first.
    Enumerate,
    /// Random changes to the programs that the subject accepts.
    Grow,
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

/// The settings of a search that do not depend on its kind of case.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setup {
    pub(crate) seed: u64,
    pub(crate) cases: Option<u64>,
    pub(crate) time: Option<Duration>,
    /// When `time` began to run, if that was before the search.
    pub(crate) since: Option<Instant>,
    /// Whether a survey came first, which has half of the default time.
    pub(crate) is_surveyed: bool,
    /// How much of the default time earlier rounds of this search have used.
    pub(crate) spent: Duration,
    pub(crate) jobs: Option<usize>,
    pub(crate) strategy: Strategy,
    pub(crate) max_size: Option<usize>,
    /// I - 1 and N - 1 of `--shard I/N`.
    pub(crate) shard: (u64, u64),
}

impl Setup {
    /// The deadline for everything: the search, and whatever comes before and after it.
    pub(crate) fn clock(&self) -> Clock {
        Clock::new(self.since.unwrap_or_else(Instant::now), self.time)
    }

    /// The time for trying cases.
    pub(crate) fn search_time(&self) -> Option<Duration> {
        let default = if self.is_surveyed { DEFAULT_TIME / 2 } else { DEFAULT_TIME };
        let is_unbounded = self.cases.is_none() && self.max_size.is_none();
        self.time.or(is_unbounded.then(|| default.saturating_sub(self.spent)))
    }

    /// The deadline for trying cases, from now on.
    pub(super) fn search_clock(&self) -> Clock {
        self.search_time().map_or(self.clock(), |time| self.clock().within(time))
    }
}

/// Where the cases of a chunk come from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Enumeration,
    /// Growth from nothing, with this seed.
    Growth(u64),
}

/// A piece of a search that depends on no other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chunk {
    /// Its place among the chunks of its shard.
    pub(super) number: u64,
    pub(super) source: Source,
    /// The first number of the enumeration that no chunk before it covers.
    pub(super) enumerated: u64,
    pub(super) length: u64,
}

/// The chunks of one shard, in order.
pub(super) struct Plan {
    setup: Setup,
    pace: Pace,
    /// The cases that the enumeration gets to itself at the start, and in all.
    opening: u64,
    pub(super) total: u64,
    /// The chunks of all shards so far, and the cases that they enumerate.
    drawn: u64,
    enumerated: u64,
}

impl Plan {
    pub(super) fn new(setup: &Setup, slow: bool, pace: Option<Pace>, numbering: &Numbering) -> Plan {
        let pace = pace.unwrap_or(if slow { Pace::SLOW } else { Pace::FAST });
        let numbered = numbering.whole_sizes_within(u64::MAX - 1);
        Plan {
            setup: setup.clone(),
            opening: numbering.whole_sizes_within(pace.opening),
            total: setup.max_size.map_or(numbered, |size| numbering.up_to(size).min(numbered)),
            pace,
            drawn: 0,
            enumerated: 0,
        }
    }

    /// The next chunk of any shard.
    fn draw(&mut self) -> Option<Chunk> {
        let mut rng =
            fastrand::Rng::with_seed(fastrand::Rng::with_seed(self.setup.seed).u64(..) ^ self.drawn);
        let length =
            self.pace.shortest << rng.u64(..=(self.drawn / self.pace.patience).min(self.pace.doublings));
        let left = self.total - self.enumerated;
        let enumerates = match self.setup.strategy {
            Strategy::Enumerate => true,
            Strategy::Grow => false,
            Strategy::Mixed => {
                self.enumerated < self.opening || (left > 0 && (self.pace.enumerates)(self.drawn))
            }
        };
        let (source, length) = if enumerates {
            (Source::Enumeration, length.min(left))
        } else {
            (Source::Growth(rng.u64(..)), length)
        };
        let chunk = Chunk {
            number: self.drawn / (self.setup.shard.1 + 1),
            source,
            enumerated: self.enumerated,
            length,
        };
        self.drawn += 1;
        self.enumerated += if enumerates { length } else { 0 };
        (length > 0).then_some(chunk)
    }
}

impl Iterator for Plan {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        loop {
            let ours = self.drawn % (self.setup.shard.1 + 1) == self.setup.shard.0;
            let chunk = self.draw()?;
            if ours {
                return Some(chunk);
            }
        }
    }
}
