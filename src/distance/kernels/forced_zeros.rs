//! A pass for the Hamming weight over a large field, whose cost does not depend on the field.
//!
//! A word is *minimal* if no other has a smaller support within its own. Its zeros then determine it, up to a factor. So if
//! it is made of r rows, it is the one word in their span that vanishes at some r − 1 other coordinates. Trying those is
//! cheaper than trying the factors of the rows. A coordinate that is passed over has a symbol, and is charged to the caps.

use multiversion::multiversion;

use super::packed_form::PackedForm;
use crate::algebra::echelon::Echelon;
use crate::algebra::field_vector::{FieldVector, Tabulated};
use crate::algebra::galois_ring::GaloisRing;
use crate::algebra::howell::HowellForm;
use crate::algebra::vector::Vector;
use crate::distance::form::Pass;
use crate::distance::sharing::MOST_WAITING_TASKS;
use crate::distance::visitor::Halt;
use crate::distance::visitor::Visitor;
use crate::distance::zero_plan::{OtherCoordinate, other_coordinates, pivot_coordinates};

/// The visitor hears of the steps after so many clearings.
const CLEARINGS_BETWEEN_COUNTS: u64 = 64;

/// Shows `search` all minimal words that keep to the caps.
pub fn run<V: Vector>(form: &Echelon<V>, pass: &ZeroPass<'_>, search: &mut dyn Visitor) -> Result<(), Halt> {
    let degree = pass.field.degree;
    if const { PackedForm::<V>::MAY_MULTIPLY } && V::DEGREE == degree {
        solve(pass, &form.pivots.iter().step_by(degree).map(|pivot| pivot.row.clone()).collect::<Vec<V>>(), search)
    } else {
        run_through_tables(form, pass, search)
    }
}

fn run_through_tables(form: &dyn HowellForm, pass: &ZeroPass<'_>, search: &mut dyn Visitor) -> Result<(), Halt> {
    let rows = form.rows().step_by(pass.field.degree).map(|row| Tabulated::from_entries(&row, pass.field));
    solve(pass, &rows.collect::<Vec<Tabulated>>(), search)
}

/// There is one of the `rows` for each pivot.
fn solve<V: FieldVector>(pass: &ZeroPass<'_>, rows: &[V], search: &mut dyn Visitor) -> Result<(), Halt> {
    let mut solver = Solver::new(pass, rows, search);
    if !pass.is_shared {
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
            let mut solver = Solver::new(pass, rows, fork);
            solver.solve_for(set)?;
            solver.solve_for_longer_sets(&mut set.clone())
        })?;
    }
    Ok(())
}

/// What the tasks of one pass have in common.
pub struct ZeroPass<'a> {
    field: GaloisRing,
    columns: usize,
    caps: &'a [u64],
    /// Their coordinates.
    pivots: Vec<usize>,
    others: Vec<OtherCoordinate>,
    steps_per_clearing: u64,
    is_shared: bool,
}

impl<'a> ZeroPass<'a> {
    /// `caps` has one for each coordinate.
    pub fn new(form: &dyn HowellForm, pass: &Pass<'_>, caps: &'a [u64], steps_per_clearing: u64) -> Self {
        let degree = pass.weight.symbol_width();
        let field = GaloisRing::new(form.ring(), degree).expect("it is the field of the code");
        let pivots = pivot_coordinates(form, degree);
        let others = other_coordinates(&pivots, caps);
        Self { field, columns: form.columns(), caps, pivots, others, steps_per_clearing, is_shared: pass.is_shared }
    }

    /// The later rows that the caps let a rising set of rows take.
    fn rows_after(&self, set: &[usize]) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let size = set.len() as u64;
        let first = set.last().map_or(0, |last| last + 1);
        (first..self.pivots.len()).filter(move |&row| size < self.caps[self.pivots[row]])
    }
}

/// One thread's work on a pass.
struct Solver<'a, V> {
    pass: &'a ZeroPass<'a>,
    rows: &'a [V],
    visitor: &'a mut dyn Visitor,
    /// What the visitor said last.
    shown_below: u64,
    /// Those that it has not heard of.
    clearings: u64,
    /// A basis of the span of the current rows, then one of its words with one more zero, and so on, end to end.
    bases: Vec<V>,
}

impl<'a, V: FieldVector> Solver<'a, V> {
    fn new(pass: &'a ZeroPass<'a>, rows: &'a [V], visitor: &'a mut dyn Visitor) -> Self {
        Self { pass, rows, shown_below: visitor.shown_below(), visitor, clearings: 0, bases: Vec::new() }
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
        if let [row] = *set {
            return self.weigh(&self.rows[row]);
        }
        self.bases.clear();
        self.bases.extend(set.iter().map(|&row| self.rows[row].clone()));
        force_zeros(self, 0, &self.pass.others, set.len() as u64)
    }

    #[inline(always)]
    fn weigh(&mut self, word: &V) -> Result<(), Halt> {
        let weight = word.nonzero_symbols();
        if weight < self.shown_below { self.show(word, weight) } else { Ok(()) }
    }

    #[cold]
    fn show(&mut self, word: &V, weight: u64) -> Result<(), Halt> {
        self.visitor.meet(&word.entries(self.pass.columns, self.pass.field), weight)?;
        self.shown_below = self.visitor.shown_below();
        Ok(())
    }

    #[inline(always)]
    fn count(&mut self, clearings: usize) -> Result<(), Halt> {
        self.clearings += clearings as u64;
        if self.clearings < CLEARINGS_BETWEEN_COUNTS {
            return Ok(());
        }
        self.visitor.count_steps(self.pass.steps_per_clearing * std::mem::take(&mut self.clearings))
    }
}

/// Cuts the span of the last basis, which begins at `start` and has several words, down by zeros at some of the
/// `coordinates`, until one word is left. The words that are sought have `spent` so much before those.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn force_zeros<V: FieldVector>(
    solver: &mut Solver<'_, V>,
    start: usize,
    coordinates: &[OtherCoordinate],
    mut spent: u64,
) -> Result<(), Halt> {
    let field = solver.pass.field;
    let end = solver.bases.len();
    for (i, &OtherCoordinate { coordinate, cap }) in coordinates.iter().enumerate() {
        let Some(by) = (start..end).find(|&row| !solver.bases[row].vanishes_at(coordinate)) else { continue };

        // 1. The word may vanish here.
        solver.count(end - start - 1)?;
        if end - start == 2 {
            let other = if by == start { start + 1 } else { start };
            solver.weigh(&solver.bases[other].cleared(&solver.bases[by], coordinate, field))?;
        } else {
            for row in (start..end).filter(|&row| row != by) {
                solver.bases.push(solver.bases[row].cleared(&solver.bases[by], coordinate, field));
            }
            force_zeros(solver, end, &coordinates[i + 1..], spent)?;
            solver.bases.truncate(end);
        }

        // 2. Or else it has a symbol here.
        spent += 1;
        if spent > cap {
            break;
        }
    }
    Ok(())
}
