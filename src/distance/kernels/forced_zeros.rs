//! A pass for the Hamming weight over a large field, whose cost does not depend on the field.
//!
//! The zeros of a lightest word determine it, up to a factor. So if it is made of w rows, it is the one word in their
//! span that vanishes in some w − 1 other columns. Trying those columns is cheaper than trying (p − 1)^(w−1) factors.
//! A column that is passed over has an entry, and is charged to the caps.

use multiversion::multiversion;

use super::packed_form::PackedForm;
use crate::algebra::vector::Vector;
use crate::distance::sharing::MOST_WAITING_TASKS;
use crate::distance::visitor::Halt;
use crate::distance::visitor::Visitor;
use crate::distance::zero_plan::{OtherColumn, STEPS_PER_CLEARING, other_columns};

/// Shows `search` a lightest word, if one keeps to the `caps`. There is one of those for each column.
pub fn run<V: Vector>(
    form: PackedForm<'_, V>,
    caps: &[u64],
    is_shared: bool,
    search: &mut dyn Visitor,
) -> Result<(), Halt> {
    let pivot_columns: Vec<usize> = form.pivots.iter().map(|pivot| pivot.column).collect();
    let pass = ZeroPass { form, caps, other_columns: other_columns(&pivot_columns, caps) };
    let mut solver = Solver::new(&pass, search);
    if !is_shared {
        return solver.solve_for_longer_sets(&mut Vec::new());
    }

    // The threads share out the sets of rows by their first two. The single rows are done here.
    let mut sets = Vec::new();
    for first in pass.rows_after(&[]) {
        solver.solve_for(&[first])?;
        for second in pass.rows_after(&[first]) {
            sets.push(vec![first, second]);
        }
    }
    for tasks in sets.chunks(MOST_WAITING_TASKS) {
        search.run_tasks(tasks.len(), &|number, fork| {
            let set = &tasks[number];
            let mut solver = Solver::new(&pass, fork);
            solver.solve_for(set)?;
            solver.solve_for_longer_sets(&mut set.clone())
        })?;
    }
    Ok(())
}

/// What the tasks of one pass have in common.
struct ZeroPass<'a, V> {
    form: PackedForm<'a, V>,
    caps: &'a [u64],
    other_columns: Vec<OtherColumn>,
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
    visitor: &'a mut dyn Visitor,
    /// A basis of the span of the current rows, then one of its words with one more zero, and so on, end to end.
    bases: Vec<V>,
}

impl<'a, V: Vector> Solver<'a, V> {
    fn new(pass: &'a ZeroPass<'a, V>, visitor: &'a mut dyn Visitor) -> Self {
        Self { pass, visitor, bases: Vec::new() }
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
        if weight < solver.visitor.shown_below() {
            solver.visitor.meet(word, weight)?;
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
        solver.visitor.count_steps(STEPS_PER_CLEARING * (end - start - 1) as u64)?;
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
