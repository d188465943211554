//! What a search for the lightest word of one code keeps from pass to pass.

use super::sharing::Sharable;
use super::watcher::Watcher;
use super::window::{Bounds, Halt};
use crate::progress::Progress;

/// A step takes from a nanosecond to some microseconds, by the length of a word.
const STEPS_PER_CHECK: u64 = 1 << 14;
/// Showing the bounds takes a lock that all threads share.
const STEPS_PER_REPORT: u64 = 1 << 20;

/// A search for the lightest word of one code. It watches the passes, and halts them when its bounds are settled.
#[derive(Clone)]
pub struct WordSearch<'a, W> {
    pub progress: &'a Progress,
    pub bounds: Bounds,
    /// The first word that was seen of the weight `bounds.upper`.
    pub word: W,
    /// The work so far. It decides how the search goes on, and so which word is found.
    pub steps: u64,
    /// It halts after so many, even within a pass.
    pub most_steps: u64,
}

impl<'a, W> WordSearch<'a, W> {
    /// `filler` is any word.
    #[inline(always)]
    pub fn new(bounds: Bounds, filler: W, progress: &'a Progress) -> Self {
        Self { progress, bounds, word: filler, steps: 0, most_steps: u64::MAX }
    }

    /// The same search, with its word in another layout.
    pub fn with_word<Other>(&self, word: Other) -> WordSearch<'a, Other> {
        let Self { progress, bounds, steps, most_steps, .. } = *self;
        WordSearch { progress, bounds, word, steps, most_steps }
    }

    /// Takes note of a word that is lighter than all so far.
    #[inline(always)]
    pub fn keep(&mut self, word: &W, weight: u64)
    where
        W: Clone,
    {
        self.bounds.lower_upper_to(weight);
        self.word.clone_from(word);
    }
}

impl<W: Clone> Watcher<W> for WordSearch<'_, W> {
    fn heaviest_wanted(&self) -> u64 {
        self.bounds.heaviest_wanted
    }

    fn shown_below(&self) -> u64 {
        self.bounds.upper
    }

    #[cold]
    fn meet(&mut self, word: &W, weight: u64) -> Result<(), Halt> {
        if weight >= self.bounds.upper {
            return Ok(());
        }
        self.keep(word, weight);
        if self.bounds.are_settled() { Err(Halt) } else { Ok(()) }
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
}

impl<W: Clone + Send + Sync> Sharable for WordSearch<'_, W> {
    fn progress(&self) -> &Progress {
        self.progress
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn fork(&self) -> Self {
        Self { steps: 0, most_steps: self.most_steps.saturating_sub(self.steps), ..self.clone() }
    }

    fn join(&mut self, fork: Self) -> Result<(), Halt> {
        self.meet(&fork.word, fork.bounds.upper)?;
        self.count_steps(fork.steps)
    }
}
