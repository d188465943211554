//! The tasks of one part of a search, which its threads take and hand back.

use std::collections::VecDeque;
use std::sync::Mutex;

use super::space::Path;
use crate::progress::lock;

/// Up to this many waiting tasks, the oldest go first, which meets good codes early. Beyond it the newest do,
/// which are small and so keep the list from growing.
const MOST_WAITING: usize = 4096;

/// How far a part has come. With the records, this is all that it needs to resume.
pub struct Agenda {
    /// The tasks that are left.
    pub open: Vec<Path>,
    pub probes: u64,
}

impl Agenda {
    /// One task, which is the whole tree.
    pub fn at_the_start() -> Self {
        Self { open: vec![vec![0]], probes: 0 }
    }
}

/// An [`Agenda`] in use. A task stays open until it is handed back, so the agenda can be saved at any moment.
pub struct Tasks(Mutex<Lists>);

struct Lists {
    waiting: VecDeque<Path>,
    running: Vec<Path>,
    probes: u64,
    is_stopped: bool,
}

impl Tasks {
    pub fn new(agenda: Agenda) -> Self {
        let waiting = agenda.open.into();
        Self(Mutex::new(Lists { waiting, running: Vec::new(), probes: agenda.probes, is_stopped: false }))
    }

    /// The running tasks come last, so that after a restart a long distance does not hold up the others again.
    pub fn agenda(&self) -> Agenda {
        let lists = lock(&self.0);
        Agenda { open: lists.waiting.iter().chain(&lists.running).cloned().collect(), probes: lists.probes }
    }

    /// Hands out no more tasks. Those that are running may still come back.
    pub fn stop(&self) {
        lock(&self.0).is_stopped = true;
    }

    /// The next task, unless `most_running` are running already.
    pub(super) fn take(&self, most_running: usize) -> Option<Path> {
        let mut lists = lock(&self.0);
        if lists.is_stopped || lists.running.len() >= most_running {
            return None;
        }
        let is_crowded = lists.waiting.len() > MOST_WAITING;
        let task = if is_crowded { lists.waiting.pop_back() } else { lists.waiting.pop_front() }?;
        lists.running.push(task.clone());
        Some(task)
    }

    /// Replaces a running task by the ones that are `left` of it, which come with the deepest first.
    pub(super) fn hand_back(&self, task: &Path, left: Vec<Path>, probes: u64) {
        let mut lists = lock(&self.0);
        let place = lists.running.iter().position(|running| running == task).expect("the task was taken");
        lists.running.remove(place);
        lists.waiting.extend(left.into_iter().rev());
        lists.probes += probes;
    }
}
