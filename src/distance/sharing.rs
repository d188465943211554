//! Sharing a pass among the threads, so that the word that is found does not depend on their number.
//!
//! The work is cut into *tasks*. Each starts from the same bounds and learns nothing from the others, and their
//! findings are merged in order.

use std::sync::OnceLock;

use super::visitor::Halt;
use super::visitor::{DoTask, Visitor};
use crate::parallel;
use crate::progress::Progress;

/// So many tasks are collected before the threads work them off.
pub const MOST_WAITING_TASKS: usize = 1024;

/// A search that can send out copies of itself, and take in what they find.
pub trait Sharable: Visitor + Sized + Send + Sync {
    fn progress(&self) -> &Progress;

    /// A copy that knows all that this one does, and has taken no step.
    fn fork(&self) -> Self;

    fn join(&mut self, fork: Self) -> Result<(), Halt>;
}

/// A fork that has done its task.
struct Returned<S> {
    fork: S,
    outcome: Result<(), Halt>,
}

/// Has a fork of the search `work` on each of so many `tasks`.
pub fn work_off<S: Sharable>(search: &mut S, tasks: usize, work: &DoTask<'_>) -> Result<(), Halt> {
    let returned: Vec<OnceLock<Returned<S>>> = (0..tasks).map(|_| OnceLock::new()).collect();
    let original = &*search;
    parallel::until_one_fails(tasks, &|number| {
        if original.progress().check().is_err() {
            return false;
        }
        let mut fork = original.fork();
        let outcome = work(number, &mut fork);
        returned[number].get_or_init(|| Returned { fork, outcome }).outcome.is_ok()
    });
    for task in returned {
        // Only an interruption leaves a gap before the first task that halts.
        let Returned { fork, outcome } = task.into_inner().ok_or(Halt)?;
        search.join(fork)?;
        outcome?;
    }
    Ok(())
}
