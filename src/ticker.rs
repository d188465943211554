//! Doing something at intervals, however long the steps of a computation take.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::error::Result;

/// Does `work`, and meanwhile calls `tick` on a thread of its own, since those of the pool may all be busy for hours.
///
/// `gap` turns the time so far into the wait for the next tick. A tick that fails is the last one, and its
/// error is returned once the work has ended.
pub fn with_ticks<T>(
    gap: impl Fn(Duration) -> Duration + Sync,
    mut tick: impl FnMut() -> Result<()> + Send,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let mut outcome = None;
    tick_during(&gap, &mut tick, Box::new(|| outcome = Some(work())))?;
    outcome.expect("the work has been done")
}

/// Not generic, so that threads and channels are compiled once.
fn tick_during(
    gap: &(dyn Fn(Duration) -> Duration + Sync),
    tick: &mut (dyn FnMut() -> Result<()> + Send),
    work: Box<dyn FnOnce() + '_>,
) -> Result<()> {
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
        work();
        drop(working);
        ticker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
