//! Doing tasks on the thread pool and delivering their results in order, in bounded memory.

use std::collections::VecDeque;

use crossbeam_channel::{Receiver, bounded, unbounded};

use crate::error::{Error, Result};

/// Results that may wait for an older one, for each thread.
const RESULTS_PER_THREAD: usize = 3;

/// Slow work that a delivery leaves behind and that need not hold up the next one.
pub type Chore<'a> = Box<dyn FnOnce() -> Result<()> + Send + 'a>;

/// Workers are made by `new_worker` as they are needed, and fill a recycled `Out` for each task. The
/// calling thread delivers. With one thread it also does the work, so that one means exactly one.
pub fn ordered<'a, Task: Send, Out: Default + Send, Worker: FnMut(&Task, &mut Out) -> Result<()> + Send>(
    threads: usize,
    mut tasks: impl Iterator<Item = Task>,
    new_worker: impl Fn() -> Worker + Sync,
    mut deliver: impl FnMut(Task, &Out) -> Result<Option<Chore<'a>>>,
) -> Result<()> {
    if threads == 1 {
        let (mut work, mut out) = (new_worker(), Out::default());
        return tasks.try_for_each(|task| {
            work(&task, &mut out).and_then(|()| deliver(task, &out))?.map_or(Ok(()), |chore| chore())
        });
    }
    let ((rest, idle), (report, chores_done)) = (unbounded::<Worker>(), unbounded::<Result<()>>());
    let (rest, idle, report, new_worker) = (&rest, &idle, &report, &new_worker);
    // The oldest task goes first, also if the calling thread is one of the pool and takes some itself.
    rayon::in_place_scope_fifo(|scope| {
        let (mut open, mut spare) = (VecDeque::new(), Vec::new());
        loop {
            while open.len() < threads * RESULTS_PER_THREAD
                && let Some(task) = tasks.next()
            {
                let ((send, result), mut out) = (bounded(1), spare.pop().unwrap_or_default());
                open.push_back(result);
                scope.spawn_fifo(move |_| {
                    let mut work = idle.try_recv().unwrap_or_else(|_| new_worker());
                    let outcome = work(&task, &mut out).map(|()| (task, out));
                    // Nobody listens any more after a failure.
                    let _ = (rest.send(work), send.send(outcome));
                });
            }
            let Some(result) = open.pop_front() else { return Ok(()) };
            let (task, out) = wait_for(&result)?;
            if let Some(chore) = deliver(task, &out)? {
                scope.spawn_fifo(move |_| drop(report.send(chore())));
            }
            spare.push(out);
            chores_done.try_iter().collect::<Result<()>>()?;
        }
    })?;
    chores_done.try_iter().collect()
}

/// A thread of the pool must work while it waits, or its own tasks might never start.
fn wait_for<T>(result: &Receiver<Result<T>>) -> Result<T> {
    while result.is_empty() && rayon::yield_local() == Some(rayon::Yield::Executed) {}
    // Without a result the worker has panicked, which the scope passes on.
    result.recv().unwrap_or(Err(Error::Interrupted))
}
