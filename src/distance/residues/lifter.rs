//! From the light residues that a pass meets to the light words above them.

use std::any::Any;

use multiversion::multiversion;

use super::bits::{BINARY, Residue, Word, as_bits};
use super::code::Z4Code;
use super::multipliers::Multipliers;
use crate::distance::metric::Metric;
use crate::distance::rotation::Rotation;
use crate::distance::sharing::{Sharable, work_off};
use crate::distance::visitor::Halt;
use crate::distance::visitor::{self, DoTask, Visitor};
use crate::distance::word_search::WordSearch;
use crate::progress::Progress;

/// What the elimination for one residue costs.
const STEPS_PER_RESIDUE: u64 = 400;

/// Watches a pass over the residue code, and shows a search the words above its residues.
pub struct Lifter<'a, 'p> {
    pub code: &'a Z4Code,
    pub multipliers: &'a Multipliers,
    /// That of the pass.
    pub rotation: &'a Rotation,
    pub heaviest_residue: u64,
    /// Above those residues, all words up to this weight are met.
    pub covered: u64,
    pub search: WordSearch<'p>,
}

impl Lifter<'_, '_> {
    #[inline(always)]
    fn must_meet(&self, weight: u64) -> bool {
        weight <= self.covered.min(self.search.bounds.heaviest_wanted)
    }

    #[inline(always)]
    fn weigh(&mut self, word: Word) -> Result<(), Halt> {
        let twos = (word.high & !word.low).count_ones();
        let weight = u64::from(word.low.count_ones()) + self.code.weight_of_two * u64::from(twos);
        if weight < self.search.bounds.upper {
            self.search.meet(&word.entries(self.code.columns), weight)
        } else {
            Ok(())
        }
    }
}

impl Visitor for Lifter<'_, '_> {
    fn heaviest_wanted(&self) -> u64 {
        self.heaviest_residue.min(self.search.bounds.heaviest_wanted)
    }

    fn shown_below(&self) -> u64 {
        self.heaviest_wanted() + 1
    }

    fn meet(&mut self, residue: &dyn visitor::Word, weight: u64) -> Result<(), Halt> {
        lift(self, (residue as &dyn Any).downcast_ref().expect("the pass is through the residue code"), weight)
    }

    fn count_steps(&mut self, steps: u64) -> Result<(), Halt> {
        self.search.count_steps(steps)
    }

    fn run_tasks(&mut self, tasks: usize, work: &DoTask<'_>) -> Result<(), Halt> {
        work_off(self, tasks, work)
    }
}

impl Sharable for Lifter<'_, '_> {
    fn progress(&self) -> &Progress {
        self.search.progress
    }

    fn fork(&self) -> Self {
        Self { search: self.search.fork(), ..*self }
    }

    fn join(&mut self, fork: Self) -> Result<(), Halt> {
        self.search.join(fork.search)
    }
}

/// Weighs the light words above a residue that has so many `ones`, unless an equivalent one stands for it.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn lift(lifter: &mut Lifter<'_, '_>, residue: &Residue, ones: u64) -> Result<(), Halt> {
    if !lifter.multipliers.pick(as_bits(residue))
        || !lifter.rotation.is_picked_for(residue, ones, Metric::HAMMING, BINARY)
    {
        return Ok(());
    }
    let above = lifter.code.words_above(as_bits(residue));
    let first = above.first();
    lifter.weigh(first)?;
    if lifter.must_meet(ones + lifter.code.weight_of_two) {
        add_twos(lifter, &above.torsion_rows(), first, ones)?;
    }
    lifter.count_steps(STEPS_PER_RESIDUE)
}

/// Weighs `word` plus twice the sums of a few `rows`. `spent` is the least that a word weighs with the rows
/// added so far, and each further row costs at least a two.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_twos(lifter: &mut Lifter<'_, '_>, rows: &[u128], word: Word, spent: u64) -> Result<(), Halt> {
    let two = lifter.code.weight_of_two;
    let can_afford_more = lifter.must_meet(spent + 2 * two);
    for (j, row) in rows.iter().enumerate() {
        let sum = Word { low: word.low, high: word.high ^ row };
        lifter.weigh(sum)?;
        if can_afford_more {
            add_twos(lifter, &rows[j + 1..], sum, spent + two)?;
        }
    }
    lifter.count_steps(rows.len() as u64)
}
