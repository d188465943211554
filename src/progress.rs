//! The link between a long computation and whoever watches it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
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
    /// Only tests have this.
    checks_left: Option<Arc<AtomicI64>>,
    state: Mutex<State>,
}

/// Floats, since a listing can have more positions than any machine integer.
#[derive(Debug, Default)]
struct State {
    done: f64,
    total: f64,
    is_table: bool,
    /// The lower and upper bounds of the hard distances that are under way.
    distances: BTreeMap<Ticket, (u64, u64)>,
    tickets_given: u64,
}

/// Stands for one hard distance. An older one is less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket(u64);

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
    ///
    /// The second is infinite from 10^308 on. The first is then only what is known to be done, which may be 0.
    pub fn codes(&self) -> (f64, f64) {
        let state = self.state();
        // The share of a search is the difference of rounded totals, and may be ∞ − ∞.
        let done = if state.done.is_finite() { state.done.min(state.total).max(0.0) } else { 0.0 };
        (done, state.total)
    }

    /// Whether a family's table is being built. [`Progress::codes`] then counts pairs of ideals.
    pub fn is_building_table(&self) -> bool {
        self.state().is_table
    }

    /// The lower and upper bound of a distance that is taking long, or of the oldest of several. They only get closer,
    /// until that distance is found.
    pub fn distance_bounds(&self) -> Option<(u64, u64)> {
        self.state().distances.values().next().copied()
    }

    /// For a trial, which shows nothing, and stops when this computation does or its time is up.
    pub(crate) fn expiring_after(&self, limit: Duration) -> Self {
        Self {
            cancelled: self.cancelled.clone(),
            deadline: Some(Instant::now() + limit),
            checks_left: self.checks_left.clone(),
            ..Self::default()
        }
    }

    /// For a side task, which stops when this computation does, but can also be cancelled alone.
    pub(crate) fn subordinate(&self) -> Self {
        Self {
            superior_cancelled: Some(self.cancelled.clone()),
            deadline: self.deadline,
            checks_left: self.checks_left.clone(),
            ..Self::default()
        }
    }

    /// Every loop calls [`Progress::check`], so the number of those calls measures work without a clock. This one
    /// interrupts when the counter runs out.
    pub(crate) fn counting_down(checks_left: Arc<AtomicI64>) -> Self {
        Self { checks_left: Some(checks_left), ..Self::default() }
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        let expired = self.deadline.is_some_and(|deadline| Instant::now() > deadline)
            || self.checks_left.as_ref().is_some_and(|left| left.fetch_sub(1, Ordering::Relaxed) <= 0);
        let is_set = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
        if expired || is_set(&self.cancelled) || self.superior_cancelled.as_ref().is_some_and(is_set) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    pub(crate) fn begin(&self, total: f64) {
        let mut state = self.state();
        (state.done, state.total, state.is_table) = (0.0, total, false);
    }

    pub(crate) fn begin_table(&self, pairs: f64) {
        self.begin(pairs);
        self.state().is_table = true;
    }

    pub(crate) fn advance(&self, codes: f64) {
        self.state().done += codes;
    }

    pub(crate) fn begin_distance(&self) -> Ticket {
        let mut state = self.state();
        state.tickets_given += 1;
        Ticket(state.tickets_given)
    }

    /// Keeps the better of each bound.
    pub(crate) fn narrow_distance(&self, ticket: Ticket, lower: u64, upper: u64) {
        let mut state = self.state();
        let (known_lower, known_upper) = state.distances.entry(ticket).or_insert((lower, upper));
        *known_upper = upper.min(*known_upper);
        *known_lower = lower.max(*known_lower).min(*known_upper);
    }

    pub(crate) fn end_distance(&self, ticket: Ticket) {
        self.state().distances.remove(&ticket);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }
}

/// Locks even after a panic elsewhere, which is already on its way to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
