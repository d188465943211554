//! The search for the lightest word of one code: passes that cover more and more, until they meet the lightest seen.

use super::enumeration::Pass;
use super::form::WeightedForm;
use super::lists::Lists;
use super::passes::Passes;
use super::sharing::{Sharable, run_on_all_threads};
use super::watcher::Watcher;
use super::window::{Bounds, Halt, Window};
use crate::algebra::vector::Vector;
use crate::progress::Progress;

/// Steps between two looks at the outside world: some milliseconds.
const STEPS_PER_REPORT: u64 = 1 << 20;
/// After so many steps, passes are cut into shares for the threads. It is so even on one thread,
/// since the word that is found must not depend on their number.
const STEPS_BEFORE_SHARING: u64 = 1 << 21;

/// A search for the lightest word of one code, which lasts over many passes.
#[derive(Clone)]
pub struct WordSearch<'a, V> {
    pub form: WeightedForm<'a, V>,
    pub progress: &'a Progress,
    pub bounds: Bounds,
    /// The first word that was seen of the weight `bounds.upper`.
    pub word: V,
    /// The work so far. It decides how the search goes on, and so which word is found.
    pub steps: u64,
}

impl<'a, V: Vector> WordSearch<'a, V> {
    #[inline(always)]
    pub fn new(form: WeightedForm<'a, V>, window: Window, progress: &'a Progress) -> Self {
        Self { form, progress, bounds: Bounds::new(window, form.divisor()), word: form.pivots[0].row.clone(), steps: 0 }
    }

    /// Takes note of a word that is not zero.
    #[inline(always)]
    pub fn weigh(&mut self, word: &V) -> Result<(), Halt> {
        let weight = self.form.weigh(word);
        if weight < self.bounds.upper { self.meet(word, weight) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn weigh_rows(&mut self) -> Result<(), Halt> {
        for pivot in self.form.pivots {
            self.weigh(&pivot.row)?;
        }
        Ok(())
    }

    /// Whether it has gone on for long enough to show its bounds.
    pub fn may_have_reported(&self) -> bool {
        self.steps >= STEPS_PER_REPORT
    }

    /// Raises the lower bound until it meets the limit. No cover begins after `effort` steps.
    /// `shift_step` is that of a shift which maps the code to itself and keeps weights.
    pub fn close_bounds(&mut self, shift_step: Option<usize>, effort: u64, lists: &mut Lists<V>) -> Result<(), Halt> {
        let mut passes = Passes::new(self.form, shift_step);
        while self.bounds.are_apart() && self.steps <= effort {
            let Bounds { lower, divisor, .. } = self.bounds;
            let cover = passes.cover(passes.next_weight(lower, self.bounds.heaviest_wanted(), divisor));
            passes.for_each(cover, |pass, rotation| self.rotated_pass(pass, rotation.start, lists))?;
            self.bounds.lower = cover.covered + divisor;
        }
        Ok(())
    }

    /// A lighter word that it finds is rotated back, even if that word stops the search.
    fn rotated_pass(&mut self, pass: &Pass<'_, V>, start: usize, lists: &mut Lists<V>) -> Result<(), Halt> {
        self.progress.check().map_err(|_| Halt)?;
        let upper_before = self.bounds.upper;
        let outcome = if self.steps < STEPS_BEFORE_SHARING {
            pass.run(lists, self)
        } else {
            run_on_all_threads(pass, lists, self)
        };
        if start > 0 && self.bounds.upper < upper_before {
            self.word = self.word.rotated(self.form.columns - start, self.form.columns);
        }
        outcome
    }
}

impl<V: Vector> Watcher<V> for WordSearch<'_, V> {
    fn heaviest_wanted(&self) -> u64 {
        self.bounds.heaviest_wanted()
    }

    fn shown_below(&self) -> u64 {
        self.bounds.upper
    }

    #[cold]
    fn meet(&mut self, word: &V, weight: u64) -> Result<(), Halt> {
        if weight >= self.bounds.upper {
            return Ok(());
        }
        self.bounds.upper = weight;
        self.bounds.limit = self.bounds.limit.min(weight);
        self.word.clone_from(word);
        if self.bounds.are_settled_by(weight) { Err(Halt) } else { Ok(()) }
    }

    fn count_steps(&mut self, steps: u64) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps % STEPS_PER_REPORT < steps { self.bounds.report(self.progress) } else { Ok(()) }
    }
}

impl<V: Vector> Sharable for WordSearch<'_, V> {
    fn progress(&self) -> &Progress {
        self.progress
    }

    fn fork(&self) -> Self {
        Self { steps: 0, ..self.clone() }
    }

    fn join(&mut self, fork: Self) -> Result<(), Halt> {
        self.weigh(&fork.word)?;
        self.count_steps(fork.steps)
    }
}
