//! Doing something at intervals, however long the steps of a computation take.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::error::Result;

/// Does `work`, and meanwhile calls `tick` on a thread of its own, since those of the pool may all be busy for hours.
///
/// `gap` turns the time so far into the wait for the next tick. A tick that fails is the last one, and its
/// error is returned once the work has ended.
pub fn with_ticks<T>(
    gap: impl Fn(Duration) -> Duration + Send,
    mut tick: impl FnMut() -> Result<()> + Send,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let begun = Instant::now();
    std::thread::scope(|scope| {
        // Nothing is sent: dropping the sender ends the wait.
        let (working, ended) = channel::<()>();
        let ticker = scope.spawn(move || {
            while ended.recv_timeout(gap(begun.elapsed())) == Err(RecvTimeoutError::Timeout) {
                tick()?;
            }
            Ok(())
        });
        let outcome = work();
        drop(working);
        match ticker.join() {
            Ok(ticks) => ticks.and(outcome),
            Err(panic) => std::panic::resume_unwind(panic),
        }
    })
}
