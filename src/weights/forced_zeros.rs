//! A pass for the Hamming weight over a large field, whose cost does not depend on the field.
//!
//! The zeros of a lightest word determine it, up to a factor. So if it is made of w rows, it is the one word in their
//! span that vanishes in some w − 1 other columns. Trying those columns is cheaper than trying (p − 1)^(w−1) factors.
//! A column that is passed over has an entry, and is charged to the caps.

use multiversion::multiversion;

use super::form::WeightedForm;
use super::image_weight::ImageWeight;
use super::sharing::{MOST_WAITING_SHARES, Sharable, work_off};
use super::watcher::Watcher;
use super::window::Halt;
use crate::algebra::vector::Vector;

/// What it costs to clear one column in one row, and to weigh the result.
const STEPS_PER_CLEARING: u64 = 12;
/// The threads share out the sets of rows by their first so many.
const ROWS_PER_SHARE: usize = 2;

/// For these `caps`, one for each column. `None` if this way is not for such a form.
pub fn expected_steps<V>(form: WeightedForm<'_, V>, caps: &[u64]) -> Option<f64> {
    // Over F_2 and F_3 there are hardly any factors to try.
    if form.weight != ImageWeight::HAMMING || form.ring.s > 1 || form.ring.p <= 3 {
        return None;
    }
    let most_rows = caps[form.pivots[form.pivots.len() - 1].column] as usize;
    let mut sets_by_size = vec![0.0; most_rows + 1];
    sets_by_size[0] = 1.0;
    for pivot in form.pivots {
        for size in (1..=caps[pivot.column] as usize).rev() {
            sets_by_size[size] += sets_by_size[size - 1];
        }
    }
    let later_caps: Vec<u64> = other_columns(form, caps).iter().map(|column| column.cap).collect();
    let clearings: f64 =
        (1..=most_rows).map(|rows| sets_by_size[rows] * clearings_for_one_set(rows, &later_caps)).sum();
    Some(STEPS_PER_CLEARING as f64 * clearings)
}

/// For a set of so many rows, and the caps of the columns without a pivot.
fn clearings_for_one_set(rows: usize, caps: &[u64]) -> f64 {
    // The choices so far that still leave several words, by their number of zeros.
    let mut by_zeros = vec![0.0; rows];
    by_zeros[0] = 1.0;
    let mut clearings = 1.0;
    for (earlier_columns, &cap) in caps.iter().enumerate() {
        for zeros in (0..(rows - 1).min(earlier_columns + 1)).rev() {
            clearings += by_zeros[zeros] * (rows - 1 - zeros) as f64;
            by_zeros[zeros + 1] += by_zeros[zeros];
            let weight_if_passed_over = rows + earlier_columns + 1 - zeros;
            if weight_if_passed_over as u64 > cap {
                by_zeros[zeros] = 0.0;
            }
        }
    }
    clearings
}

/// Shows `search` a lightest word, if one keeps to the `caps`. There is one of those for each column.
pub fn run<V: Vector, S: Sharable + Watcher<V>>(
    form: WeightedForm<'_, V>,
    caps: &[u64],
    is_shared: bool,
    search: &mut S,
) -> Result<(), Halt> {
    let pass = ZeroPass { form, caps, other_columns: other_columns(form, caps) };
    let mut solver = Solver::new(&pass, search);
    if !is_shared {
        return solver.solve_for_longer_sets(&mut Vec::new());
    }

    // The shorter sets are done here, on the way to the shares.
    let mut sets = vec![Vec::new()];
    for size in 1..=ROWS_PER_SHARE {
        sets = sets.iter().flat_map(|set| pass.rows_after(set).map(|row| [&set[..], &[row]].concat())).collect();
        if size < ROWS_PER_SHARE {
            sets.iter().try_for_each(|set| solver.solve_for(set))?;
        }
    }
    for shares in sets.chunks(MOST_WAITING_SHARES) {
        work_off(search, shares, |fork, set| {
            let mut solver = Solver::new(&pass, fork);
            solver.solve_for(set)?;
            solver.solve_for_longer_sets(&mut set.clone())
        })?;
    }
    Ok(())
}

/// What the shares of one pass have in common.
struct ZeroPass<'a, V> {
    form: WeightedForm<'a, V>,
    caps: &'a [u64],
    other_columns: Vec<OtherColumn>,
}

/// A column without a pivot.
#[derive(Clone, Copy)]
struct OtherColumn {
    column: usize,
    /// The most that a word may weigh on all pivots, and on the other columns up to this one.
    cap: u64,
}

fn other_columns<V>(form: WeightedForm<'_, V>, caps: &[u64]) -> Vec<OtherColumn> {
    let last_pivot = form.pivots[form.pivots.len() - 1].column;
    let has_no_pivot = |&column: &usize| form.pivots.binary_search_by_key(&column, |pivot| pivot.column).is_err();
    (0..form.columns)
        .filter(has_no_pivot)
        .map(|column| OtherColumn { column, cap: caps[column.max(last_pivot)] })
        .collect()
}

impl<V> ZeroPass<'_, V> {
    /// The later rows that the caps let a rising set of rows take.
    fn rows_after(&self, set: &[usize]) -> impl Iterator<Item = usize> + use<'_, V> {
        let size = set.len() as u64;
        let first = set.last().map_or(0, |last| last + 1);
        (first..self.form.pivots.len()).filter(move |&row| size < self.caps[self.form.pivots[row].column])
    }
}

/// One thread's work on a pass.
struct Solver<'a, V> {
    pass: &'a ZeroPass<'a, V>,
    watcher: &'a mut dyn Watcher<V>,
    /// A basis of the span of the current rows, then one of its words with one more zero, and so on, end to end.
    bases: Vec<V>,
}

impl<'a, V: Vector> Solver<'a, V> {
    fn new(pass: &'a ZeroPass<'a, V>, watcher: &'a mut dyn Watcher<V>) -> Self {
        Self { pass, watcher, bases: Vec::new() }
    }

    fn solve_for_longer_sets(&mut self, set: &mut Vec<usize>) -> Result<(), Halt> {
        for row in self.pass.rows_after(set) {
            set.push(row);
            self.solve_for(set)?;
            self.solve_for_longer_sets(set)?;
            set.pop();
        }
        Ok(())
    }

    fn solve_for(&mut self, set: &[usize]) -> Result<(), Halt> {
        self.bases.clear();
        self.bases.extend(set.iter().map(|&row| self.pass.form.pivots[row].row.clone()));
        force_zeros(self, 0, &self.pass.other_columns, set.len() as u64)
    }
}

/// Cuts the span of the last basis, which begins at `start`, down by zeros in some of the `columns`, until one word is
/// left. The words that are sought have `spent` so much before those.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn force_zeros<V: Vector>(
    solver: &mut Solver<'_, V>,
    start: usize,
    columns: &[OtherColumn],
    mut spent: u64,
) -> Result<(), Halt> {
    let form = solver.pass.form;
    let end = solver.bases.len();
    if let [word] = &solver.bases[start..] {
        let weight = form.weigh(word);
        if weight < solver.watcher.shown_below() {
            solver.watcher.meet(word, weight)?;
        }
        return Ok(());
    }
    for (i, &OtherColumn { column, cap }) in columns.iter().enumerate() {
        let Some(clearing_row) = (start..end).find(|&row| solver.bases[row].get(column) != 0) else { continue };

        // 1. The word may vanish here. Multiplying crosswise saves an inverse.
        for row in (start..end).filter(|&row| row != clearing_row) {
            let (row, clearing_row) = (&solver.bases[row], &solver.bases[clearing_row]);
            let mut cleared = row.scaled(clearing_row.get(column), form.ring);
            cleared.add_scaled(clearing_row, form.ring.neg(row.get(column)), form.ring);
            solver.bases.push(cleared);
        }
        solver.watcher.count_steps(STEPS_PER_CLEARING * (end - start - 1) as u64)?;
        force_zeros(solver, end, &columns[i + 1..], spent)?;
        solver.bases.truncate(end);

        // 2. Or else it has an entry here.
        spent += 1;
        if spent > cap {
            break;
        }
    }
    Ok(())
}
