//! When to stop: at a deadline, or when the user asks.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Set by the command line on a signal. Every search of the process then ends with what it has.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

thread_local! {
    static OF_THIS_THREAD: Cell<Clock> = const { Cell::new(Clock(None)) };
}

/// Whether the search that this thread works for is over. A judgement of many steps asks between
/// them, and gives up if so; the search does not count it.
pub(crate) fn is_too_late() -> bool {
    OF_THIS_THREAD.get().is_over()
}

/// A deadline, or none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock(Option<Instant>);

impl Clock {
    pub(crate) fn new(start: Instant, limit: Option<Duration>) -> Clock {
        Clock(limit.and_then(|limit| start.checked_add(limit)))
    }

    /// Whether the deadline has passed, or the process was interrupted.
    pub(crate) fn is_over(self) -> bool {
        interrupted() || self.left().is_zero()
    }

    /// Runs `work` with this as the deadline of [`is_too_late`].
    pub(crate) fn bounding<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = OF_THIS_THREAD.replace(self);
        let result = work();
        OF_THIS_THREAD.set(outer);
        result
    }

    pub(crate) fn left(self) -> Duration {
        self.0.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The same deadline, or `limit` from now if that is sooner.
    pub(crate) fn within(self, limit: Duration) -> Clock {
        Clock::new(Instant::now(), Some(self.left().min(limit)))
    }

    /// The deadline put off by `more`.
    pub(crate) fn later(self, more: Duration) -> Clock {
        Clock(self.0.and_then(|deadline| deadline.checked_add(more)))
    }
}
