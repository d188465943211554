//! The best code of each type, by branch and bound over shapes and digits.
//!
//! A code matters only if it beats the record of its type, and it is no better than its subcodes. Ties
//! go to the lower index, so the result does not depend on the order in which codes are met.
//!
//! A node of the tree is a *path*: a section, a slice for each group, and then counters. A *task* is a
//! node together with its later siblings. One that takes long hands back what it has not done as new
//! tasks, so the records and the open tasks are the whole state of a search.

mod block;
mod descent;
mod orbits;
mod records;
mod space;
mod types;

use std::collections::VecDeque;
use std::sync::Mutex;

use rayon::prelude::*;

use self::descent::Descent;
use self::records::Records;
use self::space::Space;
use crate::algebra::digits::approximate;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::error::Result;
use crate::listing::job::Job;
use crate::progress::{Progress, lock};
use crate::weights::Weight;

/// The state is whole between rounds of so many tasks for each thread.
const TASKS_PER_THREAD: usize = 16;
/// Up to this many open tasks, the oldest go first, which meets good codes early.
const MOST_OPEN_TASKS: usize = 4096;

pub type Path = Vec<u32>;

#[derive(Clone)]
pub struct State {
    pub open: VecDeque<Path>,
    /// Codes with their distances, in order of type.
    pub records: Vec<(Code, u64)>,
    /// How many subcodes have been searched for light words.
    pub distances: u64,
}

impl State {
    pub fn new() -> Self {
        Self { open: [vec![0]].into(), records: Vec::new(), distances: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }
}

/// Takes `state` to its end for the job's part. After each round, `pause` gets the state, and may
/// return records from elsewhere.
pub fn run(
    job: &Job,
    metric: Weight,
    state: &mut State,
    progress: &Progress,
    mut pause: impl FnMut(&State) -> Result<Vec<(Code, u64)>>,
) -> Result<()> {
    let (space, records) = (Space::new(job, metric)?, Records::default());
    state.open.iter().try_for_each(|path| space.check(path))?;
    let (total, mut settled, idle) = (approximate(&space.listing.count()), 0.0, Mutex::new(Vec::new()));
    progress.begin(total);
    records.offer_all(state.records.clone());
    state.records = records.holders();
    while !state.is_done() {
        let count = state.open.len().min(TASKS_PER_THREAD * rayon::current_num_threads());
        let first = if state.open.len() > MOST_OPEN_TASKS { state.open.len() - count } else { 0 };
        let work = |path: &Path| {
            let worker = lock(&idle).pop().filter(|worker: &Descent<'_>| !worker.is_bloated());
            let mut worker = worker.unwrap_or_else(|| Descent::new(&space, &records, progress));
            let outcome = worker.run(path);
            lock(&idle).push(worker);
            outcome
        };
        let outcomes = state.open.par_iter().skip(first).take(count).map(work).collect::<Result<Vec<_>>>()?;
        state.open.drain(first..first + count);
        for (left, distances) in outcomes {
            state.open.extend(left.into_iter().rev());
            state.distances += distances;
        }
        let now = total - state.open.iter().map(|path| space.codes_in_task(path)).sum::<f64>();
        progress.advance(now - std::mem::replace(&mut settled, now));
        state.records = records.holders();
        records.offer_all(pause(state)?);
    }
    Ok(())
}

impl Family {
    /// For each [`Code::gray_type`] but that of the zero code, in increasing order, the code with the
    /// greatest Lee distance and that distance. On a tie the lowest index wins.
    ///
    /// Searches all codes, or only the self-dual ones, on the current rayon thread pool. [`Job::best`]
    /// has more choices.
    ///
    /// ```
    /// use constacyclic::{Family, Progress};
    ///
    /// let best = Family::new(4, 7, 1)?.best_codes(false, &Progress::new())?;
    /// assert!(best.iter().any(|(code, d_lee)| code.gray_type() == [6, 0] && *d_lee >= 6));
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn best_codes(&self, self_dual: bool, progress: &Progress) -> Result<Vec<(Code, u64)>> {
        let mut state = State::new();
        run(&Job::new(self).self_dual(self_dual), Weight::Lee, &mut state, progress, |_| Ok(Vec::new()))?;
        Ok(state.records)
    }
}
