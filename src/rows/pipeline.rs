//! Doing tasks on the thread pool and delivering their results in order, in bounded memory.

use std::collections::VecDeque;

use crossbeam_channel::{Receiver, bounded};
use crossbeam_queue::SegQueue;
use rayon::ScopeFifo;

use crate::error::{Error, Result};

/// Results that may wait for an older one, for each thread.
const RESULTS_PER_THREAD: usize = 3;
/// The same for results that are made ahead, which are larger.
const AHEAD_PER_THREAD: usize = 2;

/// Slow work that a delivery leaves behind and that need not hold up the next one.
pub type Chore<'a> = Box<dyn FnOnce() -> Result<()> + Send + 'a>;

/// What one thread needs to do tasks. It is kept from one task to the next.
pub trait Worker: Send {
    type Task: Send;
    type Out: Default + Send;

    /// Overwrites `out`, which may be left from an earlier task.
    fn work(&mut self, task: &Self::Task, out: &mut Self::Out) -> Result<()>;
}

/// Workers are made by `new_worker` as they are needed. The calling thread delivers.
/// With one thread it also does the work, so that one means exactly one.
pub fn ordered<'a, W: Worker>(
    threads: usize,
    tasks: impl Iterator<Item = Result<W::Task>>,
    new_worker: impl Fn() -> W + Sync,
    deliver: impl FnMut(&W::Task, &W::Out) -> Result<Option<Chore<'a>>>,
) -> Result<()> {
    if threads == 1 {
        on_this_thread(tasks, new_worker(), deliver)
    } else {
        on_the_pool(threads * RESULTS_PER_THREAD, tasks, &new_worker, deliver)
    }
}

/// As [`ordered`], for a caller that fetches each result when it needs it. It returns once all that was started has ended.
pub fn ahead<W: Worker, T>(
    threads: usize,
    mut tasks: impl Iterator<Item = Result<W::Task>>,
    new_worker: impl Fn() -> W + Sync,
    fetch: impl FnOnce(&mut dyn Iterator<Item = Result<W::Out>>) -> T,
) -> T {
    if threads == 1 {
        let mut worker = new_worker();
        return fetch(&mut tasks.map(|task| {
            let mut out = W::Out::default();
            worker.work(&task?, &mut out)?;
            Ok(out)
        }));
    }
    let workers = Workers { new_worker: &new_worker, idle: SegQueue::new() };
    rayon::in_place_scope_fifo(|scope| {
        let mut started = VecDeque::new();
        fetch(&mut std::iter::from_fn(|| {
            for task in tasks.by_ref().take(threads * AHEAD_PER_THREAD - started.len()) {
                started.push_back(task.map(|task| workers.start(scope, task, W::Out::default())));
            }
            let oldest = started.pop_front()?;
            Some(oldest.and_then(|result| wait_for(&result)).map(|done| done.out))
        }))
    })
}

fn on_this_thread<'a, W: Worker>(
    tasks: impl Iterator<Item = Result<W::Task>>,
    mut worker: W,
    mut deliver: impl FnMut(&W::Task, &W::Out) -> Result<Option<Chore<'a>>>,
) -> Result<()> {
    let mut out = W::Out::default();
    for task in tasks {
        let task = task?;
        worker.work(&task, &mut out)?;
        if let Some(chore) = deliver(&task, &out)? {
            chore()?;
        }
    }
    Ok(())
}

/// After a failure nothing more is started or delivered. It returns once all that was started has ended.
fn on_the_pool<'a, W: Worker>(
    most_started: usize,
    mut tasks: impl Iterator<Item = Result<W::Task>>,
    new_worker: &(dyn Fn() -> W + Sync),
    mut deliver: impl FnMut(&W::Task, &W::Out) -> Result<Option<Chore<'a>>>,
) -> Result<()> {
    let workers = Workers { new_worker, idle: SegQueue::new() };
    let chores = Chores { outcomes: SegQueue::new() };
    // The oldest task goes first, also if the calling thread is one of the pool and takes some itself.
    rayon::in_place_scope_fifo(|scope| {
        let mut started = VecDeque::new();
        let mut spare_outs = Vec::new();
        loop {
            // 1. Start tasks, as far as their results may wait.
            while started.len() < most_started {
                let Some(task) = tasks.next() else { break };
                let out = spare_outs.pop().unwrap_or_default();
                started.push_back(workers.start(scope, task?, out));
            }
            // 2. Deliver the oldest.
            let Some(oldest) = started.pop_front() else { return Ok(()) };
            let Done { task, out } = wait_for(&oldest)?;
            if let Some(chore) = deliver(&task, &out)? {
                chores.start(scope, chore);
            }
            spare_outs.push(out);
            // 3. Stop if a chore has failed.
            chores.take_outcomes()?;
        }
    })?;
    chores.take_outcomes()
}

/// A task with its result.
struct Done<W: Worker> {
    task: W::Task,
    out: W::Out,
}

/// The workers of a pipeline. There are only as many as have been busy at once.
struct Workers<'a, W> {
    new_worker: &'a (dyn Fn() -> W + Sync),
    idle: SegQueue<W>,
}

impl<W: Worker> Workers<'_, W> {
    /// Returns where the result will arrive.
    fn start<'s>(&'s self, scope: &ScopeFifo<'s>, task: W::Task, mut out: W::Out) -> Receiver<Result<Done<W>>> {
        let (sender, result) = bounded(1);
        scope.spawn_fifo(move |_| {
            let mut worker = self.idle.pop().unwrap_or_else(self.new_worker);
            let outcome = worker.work(&task, &mut out);
            self.idle.push(worker);
            // Nobody listens any more after a failure.
            let _ = sender.send(outcome.map(|()| Done { task, out }));
        });
        result
    }
}

/// The chores that deliveries have left behind.
struct Chores {
    outcomes: SegQueue<Result<()>>,
}

impl Chores {
    fn start<'s>(&'s self, scope: &ScopeFifo<'s>, chore: Chore<'s>) {
        scope.spawn_fifo(move |_| self.outcomes.push(chore()));
    }

    /// Fails if one of those that have ended since the last call has failed.
    fn take_outcomes(&self) -> Result<()> {
        while let Some(outcome) = self.outcomes.pop() {
            outcome?;
        }
        Ok(())
    }
}

/// A thread of the pool must work while it waits, or its own tasks might never start.
fn wait_for<T>(result: &Receiver<Result<T>>) -> Result<T> {
    while result.is_empty() {
        let turn = rayon::yield_local();
        if turn != Some(rayon::Yield::Executed) {
            break;
        }
    }
    // Without a result the worker has panicked, which the scope passes on.
    result.recv().unwrap_or(Err(Error::Interrupted))
}
