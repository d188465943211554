//! The link between a long computation and whoever watches it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// Lets another thread watch a long computation, or stop it.
///
/// ```
/// use constacyclic::{Error, Family, Job, Progress};
///
/// let progress = Progress::new();
/// progress.cancel();
/// let listed = Job::new(&Family::new(8, 14, 3)?).list(std::io::sink(), &progress);
/// assert!(matches!(listed, Err(Error::Interrupted)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    /// That of another progress, which stops this one too.
    superior_cancelled: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    state: Mutex<State>,
}

/// Floats, since a listing can have more positions than any machine integer.
#[derive(Debug, Default)]
struct State {
    done: f64,
    total: f64,
    bounds: Option<(u64, u64)>,
    is_table: bool,
}

impl Progress {
    /// A handle that nothing has used yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the computation return [`Error::Interrupted`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// About how many codes have been dealt with, and how many there are to deal with.
    pub fn codes(&self) -> (f64, f64) {
        let state = self.state();
        (state.done, state.total)
    }

    /// Whether a family's table is being built. [`Progress::codes`] then counts pairs of ideals.
    pub fn is_building_table(&self) -> bool {
        self.state().is_table
    }

    /// The lower and upper bound of a distance search that is taking long.
    pub fn distance_bounds(&self) -> Option<(u64, u64)> {
        self.state().bounds
    }

    pub(crate) fn expiring_after(limit: Duration) -> Self {
        Self { deadline: Some(Instant::now() + limit), ..Self::default() }
    }

    /// For a side task, which stops when this computation does, but can also be cancelled alone.
    pub(crate) fn subordinate(&self) -> Self {
        Self { superior_cancelled: Some(self.cancelled.clone()), deadline: self.deadline, ..Self::default() }
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        let expired = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        let is_set = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
        if expired || is_set(&self.cancelled) || self.superior_cancelled.as_ref().is_some_and(is_set) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    pub(crate) fn begin(&self, total: f64) {
        *self.state() = State { total, ..State::default() };
    }

    pub(crate) fn begin_table(&self, pairs: f64) {
        *self.state() = State { total: pairs, is_table: true, ..State::default() };
    }

    pub(crate) fn advance(&self, codes: f64) {
        self.state().done += codes;
    }

    pub(crate) fn set_distance_bounds(&self, bounds: Option<(u64, u64)>) {
        self.state().bounds = bounds;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}

/// Locks even after a panic elsewhere, which is already on its way to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
