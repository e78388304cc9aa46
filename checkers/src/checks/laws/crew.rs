//! The tuples of a slice, shared out among threads.
//!
//! A slice and its operations need not be `Sync`, so each thread builds its own by running the same code.
//! The leader checks every law. The helpers check only `sound`, `best` and `forward-complete`, on the
//! rows of each sweep that nobody has taken yet, and hand their tallies in.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};
use std::thread;

use rustc_hash::FxHashMap;

use super::tally::Tally;
use super::{Law, Laws, Settings};
use crate::engine::catch;

/// One sweep of one operation.
#[derive(Debug, Default)]
pub(super) struct Sweep {
    next_row: AtomicUsize,
    /// Each helper reads this while it works, so the leader can wait for them all.
    working: RwLock<()>,
    tallies: Mutex<Vec<[Tally; 3]>>,
}

/// One thread's place in the crew.
#[derive(Clone, Debug)]
pub(super) struct Member {
    sweeps: Arc<Mutex<FxHashMap<usize, Arc<Sweep>>>>,
    /// How many it has come to.
    count: usize,
    /// For a helper, the leader's settings. Its own want no law.
    pub helps: Option<Settings>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Member {
    pub fn next_sweep(&mut self) -> Arc<Sweep> {
        self.count += 1;
        Arc::clone(locked(&self.sweeps).entry(self.count).or_default())
    }
}

impl Sweep {
    pub fn take_row(&self) -> usize {
        self.next_row.fetch_add(1, Relaxed)
    }

    pub fn help(&self, work: impl FnOnce() -> [Tally; 3]) {
        let _working = self.working.read();
        let tallies = work();
        locked(&self.tallies).push(tallies);
    }

    /// For the leader, once no row is left: what the helpers found.
    pub fn collect(&self) -> Vec<[Tally; 3]> {
        let _done = self.working.write();
        std::mem::take(&mut locked(&self.tallies))
    }
}

impl Laws {
    /// Runs `check` once on each core, and shares the tuples of each [`operation`](Laws::operation) and
    /// [`conversion`](Laws::conversion) out among them, if its slice has all values. `check` must build
    /// the same slices each time. The verdicts and counterexamples are those of one core.
    pub fn on_all_cores(&mut self, check: impl Fn(&mut Laws) + Sync) -> &mut Self {
        let jobs =
            self.settings.jobs.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        let leader = Member { sweeps: Arc::default(), count: 0, helps: None };
        // No slice is checked for this law.
        let idle = Settings { only: vec![Law::ProgramEnds], require: Vec::new(), ..self.settings.clone() };
        thread::scope(|scope| {
            for _ in 1..if self.crew.is_some() { 1 } else { jobs } {
                let mut helper = Laws::with_settings(&self.name, idle.clone());
                helper.crew = Some(Member { helps: Some(self.settings.clone()), ..leader.clone() });
                // The leader runs the same code, so it meets a panic too. With fewer threads the result is the same.
                _ = thread::Builder::new().spawn_scoped(scope, || catch(|| check(&mut { helper })));
            }
            let is_outermost = self.crew.is_none();
            self.crew.get_or_insert(leader);
            check(self);
            self.crew.take_if(|_| is_outermost);
        });
        self
    }
}
