//! Raising the lower bound of a search in passes, after Brouwer and Zimmermann.
//!
//! Cut the n columns anywhere into runs. By the cycle lemma, a word of weight W has a rotation, to the start of a run,
//! that weighs at most W·t/n on its first t columns, for all ends t of runs at once. So a pass that sees all such
//! words, for each of those rotations, sees every weight up to W.

use std::collections::BTreeMap;

use super::window::Halt;
use super::word_search::WordSearch;
use crate::algebra::echelon::{Echelon, Pivot};
use crate::algebra::vector::Vector;

/// Without a shift, the columns are rotated to start at up to so many places.
const MOST_ROTATIONS: usize = 32;

/// For a code that a shift by `step` maps to itself: the runs are the steps, and one form serves for all rotations.
/// No pass begins after `effort` nodes.
pub fn with_shifts<V: Vector>(
    search: &mut WordSearch<'_, V>,
    pivots: &[Pivot<V>],
    step: usize,
    effort: u64,
) -> Result<(), Halt> {
    let end_of_run = |pivot: &Pivot<V>| (pivot.column / step + 1) * step;
    let mut budget = Budget::ZERO;
    let mut caps = Vec::with_capacity(pivots.len());
    while search.bounds.are_apart() && search.nodes <= effort {
        let covered = budget.raise(search, end_of_run(&pivots[pivots.len() - 1]));
        caps.clear();
        caps.extend(pivots.iter().map(|pivot| cap(covered, end_of_run(pivot), search.columns)));
        search.pass(pivots, &caps)?;
        search.bounds.lower = covered + search.bounds.divisor;
    }
    Ok(())
}

/// For any code. Each rotation takes an elimination, so there are more of them only as the search grows.
pub fn with_rotations<V: Vector>(search: &mut WordSearch<'_, V>, pivots: &[Pivot<V>]) -> Result<(), Halt> {
    let columns = search.columns;
    let mut budget = Budget::ZERO;
    let mut rotations = Rotations { columns, forms: BTreeMap::from([(0, pivots.to_vec())]) };
    while search.bounds.are_apart() {
        let count = (search.nodes as usize / (4 * pivots.len())).clamp(2, MOST_ROTATIONS).next_power_of_two();
        for k in 0..count {
            search.progress.check().map_err(|_| Halt)?;
            rotations.forms.entry(k * columns / count).or_insert_with_key(|&start| rotated_form(search, pivots, start));
        }
        let covered = budget.raise(search, rotations.shortest_prefix());
        for (&start, form) in &rotations.forms {
            let caps: Vec<u64> =
                form.iter().map(|pivot| cap(covered, rotations.end_of_run(start, pivot), columns)).collect();
            rotated_pass(search, start, form, &caps)?;
        }
        search.bounds.lower = covered + search.bounds.divisor;
    }
    Ok(())
}

/// What the lemma lets a word of this weight weigh on the first `prefix` columns.
fn cap(weight: u64, prefix: usize, columns: usize) -> u64 {
    prefix as u64 * weight / columns as u64
}

/// The weight that a pass allows on the runs that hold the pivots. Its cost depends on little else.
struct Budget(u64);

impl Budget {
    const ZERO: Self = Self(0);

    /// Raises the budget for the first `prefix` columns until it covers a weight that is not yet ruled out,
    /// and returns the greatest that it covers.
    fn raise<V>(&mut self, search: &WordSearch<'_, V>, prefix: usize) -> u64 {
        let bounds = &search.bounds;
        loop {
            // Large moduli need large budgets, so the steps grow.
            self.0 += 1 + self.0 / 12;
            // The greatest weight whose cap is within the budget.
            let affordable = ((self.0 + 1) * search.columns as u64 - 1) / prefix as u64;
            let wanted = affordable.min(bounds.heaviest_wanted());
            let covered = wanted - wanted % bounds.divisor;
            if covered >= bounds.lower {
                return covered;
            }
        }
    }
}

/// Howell forms of a code whose columns are rotated. The runs go from each start to the next.
struct Rotations<V> {
    columns: usize,
    /// By the column at which the rotation starts.
    forms: BTreeMap<usize, Vec<Pivot<V>>>,
}

impl<V> Rotations<V> {
    /// Where the run of a pivot ends, counted like its column from the `start` of its own rotation.
    fn end_of_run(&self, start: usize, pivot: &Pivot<V>) -> usize {
        let unrotated = (start + pivot.column) % self.columns;
        let next_start = self.forms.range(unrotated + 1..).next().map_or(self.columns, |(&next, _)| next);
        pivot.column + (next_start - unrotated)
    }

    /// The fewest columns, in whole runs, that hold all pivots of one of the forms.
    fn shortest_prefix(&self) -> usize {
        let prefixes = self.forms.iter().map(|(&start, form)| self.end_of_run(start, &form[form.len() - 1]));
        prefixes.min().expect("the form that starts at 0 is there")
    }
}

fn rotated_form<V: Vector>(search: &WordSearch<'_, V>, pivots: &[Pivot<V>], start: usize) -> Vec<Pivot<V>> {
    let mut form = Echelon::new_tidy(search.ring);
    for pivot in pivots {
        form.insert(rotated(&pivot.row, start, search.columns));
    }
    form.pivots
}

/// A pass over a rotated form. A lighter word that it finds is rotated back, even if that word stops the search.
fn rotated_pass<V: Vector>(
    search: &mut WordSearch<'_, V>,
    start: usize,
    form: &[Pivot<V>],
    caps: &[u64],
) -> Result<(), Halt> {
    let upper_before = search.bounds.upper;
    let outcome = search.pass(form, caps);
    if search.bounds.upper < upper_before {
        search.word = rotated(&search.word, search.columns - start, search.columns);
    }
    outcome
}

fn rotated<V: Vector>(word: &V, start: usize, columns: usize) -> V {
    let mut entries = word.entries(columns);
    entries.rotate_left(start);
    V::from_entries(&entries)
}
