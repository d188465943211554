//! The tasks of one part of a search, which its threads take and hand back.

use std::collections::VecDeque;
use std::sync::Mutex;

use super::tree::Path;
use crate::progress::lock;

/// Beyond so many waiting tasks the newest go first, which are small and so keep the list from growing.
const MOST_WAITING: usize = 4096;

/// Which of the waiting tasks goes first.
#[derive(Clone, Copy)]
pub enum Precedence {
    /// It meets good codes early, whose distances then rule out many digits.
    Oldest,
    /// For codes without digits. They are met in the order of the index, so a tie never wins, and needs no proof.
    Lowest,
}

/// How far a part has come. With the incumbents, this is all that it needs to resume.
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
pub struct Tasks(Mutex<Queues>);

/// The open tasks, by whether a thread has them.
struct Queues {
    waiting: VecDeque<Path>,
    running: Vec<Path>,
    probes: u64,
    is_stopped: bool,
}

impl Tasks {
    pub fn new(agenda: Agenda) -> Self {
        let waiting = agenda.open.into();
        Self(Mutex::new(Queues { waiting, running: Vec::new(), probes: agenda.probes, is_stopped: false }))
    }

    /// The running tasks come last, so that after a restart a long distance does not hold up the others again.
    pub fn agenda(&self) -> Agenda {
        let queues = lock(&self.0);
        Agenda { open: queues.waiting.iter().chain(&queues.running).cloned().collect(), probes: queues.probes }
    }

    /// Hands out no more tasks. Those that are running may still come back.
    pub fn stop(&self) {
        lock(&self.0).is_stopped = true;
    }

    /// The next task, unless `most_running` are running already.
    pub(super) fn take(&self, precedence: Precedence, most_running: usize) -> Option<Path> {
        let mut queues = lock(&self.0);
        if queues.is_stopped || queues.running.len() >= most_running {
            return None;
        }
        let waiting = &mut queues.waiting;
        let task = match precedence {
            Precedence::Oldest if waiting.len() > MOST_WAITING => waiting.pop_back(),
            Precedence::Oldest => waiting.pop_front(),
            Precedence::Lowest => waiting.remove((0..waiting.len()).min_by_key(|&place| &waiting[place])?),
        }?;
        queues.running.push(task.clone());
        Some(task)
    }

    /// Replaces a running task by the ones that are `left` of it, which come with the deepest first.
    pub(super) fn hand_back(&self, task: &Path, left: Vec<Path>, probes: u64) {
        let mut queues = lock(&self.0);
        let place = queues.running.iter().position(|running| running == task).expect("the task was taken");
        queues.running.remove(place);
        queues.waiting.extend(left.into_iter().rev());
        queues.probes += probes;
    }
}
