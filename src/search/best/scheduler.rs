//! Keeping every thread of the pool at a task, with none waiting for another.

use std::sync::{Mutex, OnceLock};

use rayon::Scope;

use super::descent::{Descent, TaskResult};
use super::incumbents::Incumbents;
use super::problem::Problem;
use super::tasks::Tasks;
use super::tree::Path;
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::listing::request::job::Part;
use crate::progress::{Progress, lock};

/// What the threads share while they work off the tasks of one part.
struct Scheduler<'a> {
    problem: &'a Problem,
    incumbents: &'a Incumbents,
    part: Part,
    tasks: &'a Tasks,
    progress: &'a Progress,
    /// Descents are used again, for what they have worked out.
    idle: Mutex<Vec<Descent<'a>>>,
    first_error: OnceLock<Error>,
}

/// Works until no task is left, the tasks are stopped, or one fails. A task that fails stays open.
pub fn work_off(
    problem: &Problem,
    incumbents: &Incumbents,
    part: Part,
    tasks: &Tasks,
    progress: &Progress,
) -> Result<()> {
    let open = tasks.agenda().open;
    open.iter().try_for_each(|task| problem.tree.check(task))?;
    let total = approximate(&problem.tree.listing.count());
    progress.begin(total);
    progress.advance(total - problem.tree.codes_in_tasks(&open));

    let scheduler =
        Scheduler { problem, incumbents, part, tasks, progress, idle: Mutex::default(), first_error: OnceLock::new() };
    rayon::scope(|scope| scheduler.start_tasks(scope));
    if let Some(error) = scheduler.first_error.into_inner() {
        return Err(error);
    }
    // The shares of the tasks were rounded.
    progress.begin(total);
    progress.advance(total - problem.tree.codes_in_tasks(&tasks.agenda().open));
    Ok(())
}

impl Scheduler<'_> {
    /// No more tasks run than there are threads. So a thread that has none helps with another's long distance.
    fn start_tasks<'scope>(&'scope self, scope: &Scope<'scope>) {
        while let Some(task) = self.tasks.take(self.problem.precedence, rayon::current_num_threads()) {
            scope.spawn(move |scope| {
                if let Err(error) = self.do_task(&task) {
                    self.tasks.stop();
                    self.first_error.get_or_init(|| error);
                }
                self.start_tasks(scope);
            });
        }
    }

    fn do_task(&self, task: &Path) -> Result<()> {
        let idle = lock(&self.idle).pop();
        let mut descent = idle.unwrap_or_else(|| Descent::new(self.problem, self.incumbents, self.part, self.progress));
        let TaskResult { left, probes } = descent.run(task)?;
        if !descent.is_bloated() {
            lock(&self.idle).push(descent);
        }
        self.progress.advance(self.problem.tree.codes_in_task(task) - self.problem.tree.codes_in_tasks(&left));
        self.tasks.hand_back(task, left, probes);
        Ok(())
    }
}
