//! What a search for the lightest word of one code keeps from pass to pass.

use std::sync::Arc;

use super::objective::Valuation;
use super::sharing::{Sharable, work_off};
use super::visitor::Halt;
use super::visitor::{DoTask, Visitor, Word};
use super::window::Bounds;
use crate::progress::Progress;

/// A step takes from a nanosecond to some microseconds, by the length of a word.
const STEPS_PER_CHECK: u64 = 1 << 14;
/// Showing the bounds takes a lock that all threads share.
const STEPS_PER_REPORT: u64 = 1 << 20;

/// A search for the lightest word of one code. It watches the passes, and halts them when its bounds are settled.
#[derive(Clone)]
pub struct WordSearch<'a> {
    pub progress: &'a Progress,
    pub bounds: Bounds,
    /// The first word that was seen of the weight `bounds.upper`. It is left empty if only the weight is wanted.
    pub word: Vec<u32>,
    /// The work so far. It decides how the search goes on, and so which word is found.
    pub steps: u64,
    /// It halts after so many, even within a pass.
    pub most_steps: u64,
    /// `None` if the objective is the weight.
    pub valuation: Option<Arc<Valuation>>,
    /// The column of the code at which the words of the current pass start.
    pub first_column: usize,
}

impl<'a> WordSearch<'a> {
    pub fn new(bounds: Bounds, progress: &'a Progress) -> Self {
        Self { progress, bounds, word: Vec::new(), steps: 0, most_steps: u64::MAX, valuation: None, first_column: 0 }
    }

    /// Takes note of a word with this value.
    pub fn offer(&mut self, word: &dyn Word, value: u64) -> Result<(), Halt> {
        if value >= self.bounds.upper {
            return Ok(());
        }
        self.bounds.lower_upper_to(value);
        word.unpack(&mut self.word);
        if self.bounds.are_settled() { Err(Halt) } else { Ok(()) }
    }
}

impl Visitor for WordSearch<'_> {
    fn heaviest_wanted(&self) -> u64 {
        self.bounds.heaviest_wanted
    }

    fn shown_below(&self) -> u64 {
        self.bounds.least_useless_weight()
    }

    #[cold]
    fn meet(&mut self, word: &dyn Word, weight: u64) -> Result<(), Halt> {
        let Some(valuation) = &self.valuation else { return self.offer(word, weight) };
        let mut entries = vec![0; valuation.code().columns];
        word.unpack(&mut entries);
        entries.rotate_right(self.first_column);
        self.offer(word, valuation.of(&entries, weight))
    }

    fn count_steps(&mut self, steps: u64) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps > self.most_steps {
            return Err(Halt);
        }
        if self.steps % STEPS_PER_CHECK >= steps {
            return Ok(());
        }
        if self.steps % STEPS_PER_REPORT < steps {
            self.bounds.report(self.progress);
        }
        self.progress.check().map_err(|_| Halt)
    }

    fn run_tasks(&mut self, tasks: usize, work: &DoTask<'_>) -> Result<(), Halt> {
        work_off(self, tasks, work)
    }
}

impl Sharable for WordSearch<'_> {
    fn progress(&self) -> &Progress {
        self.progress
    }

    fn fork(&self) -> Self {
        Self { steps: 0, most_steps: self.most_steps.saturating_sub(self.steps), ..self.clone() }
    }

    fn join(&mut self, fork: Self) -> Result<(), Halt> {
        self.offer(&fork.word, fork.bounds.upper)?;
        self.count_steps(fork.steps)
    }
}
