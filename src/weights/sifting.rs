//! One search for many codes: the light words of their sum, by rising weight, for as long as that pays.

use super::enumeration::{Lists, Watcher};
use super::form::Form;
use super::passes::Passes;
use super::window::Halt;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Fewer codes are searched alone.
pub const FEWEST_CODES: usize = 3;
/// What a code costs that is searched alone, apart from its passes, in steps of an enumeration.
const STEPS_PER_CODE: f64 = 2000.0;
/// A code that would take more is searched on all threads, and shows its bounds. Nobody should wait for it here.
const MOST_STEPS_PER_CODE: f64 = 1e7;
/// What it costs to find the codes that hold a word.
const STEPS_PER_WORD: f64 = 150.0;

/// Some codes, and the lightest word that is known of each. A code is *open* while a lighter word would matter.
pub trait Marks {
    fn open_codes(&self) -> usize;

    /// No open code has a word that is lighter.
    fn lower(&self) -> u64;

    /// No open code needs a word that is heavier.
    fn heaviest_wanted(&self) -> u64;

    /// Marks the codes that hold a word. Returns how many those are.
    fn mark(&mut self, word: &[u32], weight: u64) -> usize;

    /// All words below this weight have been marked.
    fn raise_lower(&mut self, lower: u64);
}

/// The sum of the open codes, and one of them.
pub struct Sifting<'a, V> {
    pub supercode: Form<'a, V>,
    pub one_code: Form<'a, V>,
    /// That of a shift which keeps weights, and maps each of the codes to itself.
    pub step: Option<usize>,
}

impl<V: Vector> Sifting<'_, V> {
    /// It ends when no code is open, or the next weight would cost more than searching the open codes apart.
    pub fn run(&self, marks: &mut dyn Marks, lists: &mut Lists<V>, progress: &Progress) -> Result<()> {
        let divisor = self.supercode.divisor();
        let mut passes = Passes::new(self.supercode, self.step);
        let mut passes_alone = Passes::new(self.one_code, self.step);
        marks.raise_lower(marks.lower().next_multiple_of(divisor));

        while marks.open_codes() >= FEWEST_CODES {
            let covered = passes.next_weight(marks.lower(), marks.heaviest_wanted(), divisor);
            let together = passes.cheapest_cover(covered);
            let alone = passes_alone.cheapest_cover(covered);
            let mut marker = Marker {
                marks,
                progress,
                columns: self.supercode.columns,
                covered,
                start: 0,
                entries: Vec::new(),
                expected_steps: together.cost.steps + STEPS_PER_WORD * together.cost.words,
                steps_per_code: (STEPS_PER_CODE + alone.cost.steps).min(MOST_STEPS_PER_CODE),
                steps: 0.0,
                next_review: 0.0,
            };
            let outcome = marker.review().and_then(|()| {
                passes.for_each(together.cover, |pass, start| {
                    marker.start = start;
                    pass.run(lists, &mut marker)
                })
            });
            if outcome.is_err() {
                break;
            }
            marks.raise_lower(covered + divisor);
        }
        progress.check()
    }
}

/// Watches the passes that cover one weight, marks their words, and stops them if they no longer pay.
struct Marker<'a> {
    marks: &'a mut dyn Marks,
    progress: &'a Progress,
    columns: usize,
    covered: u64,
    /// The column at which the words of the current pass start.
    start: usize,
    entries: Vec<u32>,

    expected_steps: f64,
    steps_per_code: f64,
    steps: f64,
    next_review: f64,
}

impl Marker<'_> {
    fn spend(&mut self, steps: f64) -> std::result::Result<(), Halt> {
        self.steps += steps;
        if self.steps >= self.next_review || self.marks.open_codes() == 0 { self.review() } else { Ok(()) }
    }

    /// Fails if the rest would cost more than the codes that are still open. The marks so far stay true.
    fn review(&mut self) -> std::result::Result<(), Halt> {
        self.progress.check().map_err(|_| Halt)?;
        self.next_review = self.steps + 8.0 * STEPS_PER_CODE;
        // Codes that are far from random can take much longer than expected.
        let steps_left = (self.expected_steps - self.steps).max(self.steps / 2.0);
        let steps_apart = self.marks.open_codes() as f64 * self.steps_per_code;
        if steps_left < steps_apart { Ok(()) } else { Err(Halt) }
    }
}

impl<V: Vector> Watcher<V> for Marker<'_> {
    fn heaviest_wanted(&self) -> u64 {
        self.covered
    }

    fn shown_below(&self) -> u64 {
        self.covered + 1
    }

    fn meet(&mut self, word: &V, weight: u64) -> std::result::Result<(), Halt> {
        if weight < self.marks.lower() {
            return Ok(());
        }
        self.entries.clear();
        let first = self.columns - self.start;
        self.entries.extend((first..self.columns).map(|column| word.get(column)));
        self.entries.extend((0..first).map(|column| word.get(column)));
        let holders = self.marks.mark(&self.entries, weight);
        self.spend(STEPS_PER_WORD + holders as f64)
    }

    fn count_steps(&mut self, steps: u64) -> std::result::Result<(), Halt> {
        self.spend(steps as f64)
    }
}
