//! A limit on work that is only worth doing if it is quick.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::progress::Progress;

/// Limited work may hold so many contributions at once, at about 100 bytes each.
const MOST_CONTRIBUTIONS: usize = 1 << 18;

/// Work is charged before it is done, by rough estimates and not by the clock. So hopeless work is refused at
/// once, and whether a job stays within its limit depends on the job alone.
pub struct Budget<'a> {
    pub progress: &'a Progress,
    /// `None` if there is no limit.
    nanoseconds_left: Option<AtomicU64>,
}

impl<'a> Budget<'a> {
    pub fn unlimited(progress: &'a Progress) -> Self {
        Self { progress, nanoseconds_left: None }
    }

    /// What `work` gives, or `None` if it would take longer than about `limit` on one core.
    pub fn within<T>(
        limit: Duration,
        progress: &Progress,
        work: impl FnOnce(&Budget<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let budget = Budget { progress, nanoseconds_left: Some(AtomicU64::new(limit.as_nanos() as u64)) };
        match work(&budget) {
            Err(Error::Interrupted) => progress.check().map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    /// Fails with [`Error::Interrupted`] if that is more than is left, or if the work has been cancelled.
    /// [`Budget::within`] tells the two apart.
    #[inline]
    pub fn charge(&self, nanoseconds: f64) -> Result<()> {
        if let Some(left) = &self.nanoseconds_left {
            let take = |left: u64| left.checked_sub(nanoseconds as u64);
            left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).map_err(|_| Error::Interrupted)?;
        }
        self.progress.check()
    }

    /// Likewise fails if the work is limited, and these are too many.
    pub fn hold(&self, contributions: usize) -> Result<()> {
        if self.nanoseconds_left.is_some() && contributions > MOST_CONTRIBUTIONS {
            return Err(Error::Interrupted);
        }
        self.progress.check()
    }
}
