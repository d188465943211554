//! The symmetry that lets one information set do the work of many.

use super::form::WeightedForm;
use crate::algebra::howell::HowellForm;

/// Rotating the columns by `step`, and multiplying those that wrap by `factor`, maps the code to itself.
/// With a factor of 1, any symbols may also be multiplied by units that keep the weight.
#[derive(Clone, Copy)]
pub struct Shift {
    pub step: usize,
    pub factor: u32,
}

impl Shift {
    /// Whether this shift keeps weights, or the one with 1 or −1 for its factor serves as well. That goes for all codes
    /// between `least` and `greatest`, which may be one code.
    pub(super) fn can_keep(self, greatest: WeightedForm<'_>, least: &dyn HowellForm) -> bool {
        greatest.weight.is_kept_by(self.factor, greatest.ring)
            || self.works_with_factor(1, greatest, least)
            || self.works_with_factor(greatest.ring.neg(1), greatest, least)
    }

    /// It does if the least code has the words by which the two shifts of each row of the greatest differ:
    ///
    /// ```text
    ///                      ..step                     | step..
    /// (factor − other)·(the last entries of the row)  |   0
    /// ```
    fn works_with_factor(self, other: u32, greatest: WeightedForm<'_>, least: &dyn HowellForm) -> bool {
        let WeightedForm { ring, columns, rows, .. } = greatest;
        let excess = ring.sub(self.factor, other);
        let mut last_columns = vec![0; self.step * rows.row_count()];
        for (column, entries) in (columns - self.step..).zip(last_columns.chunks_mut(rows.row_count())) {
            rows.write_column(column, entries);
        }
        let mut difference = vec![0; columns];
        for row in 0..rows.row_count() {
            for (entry, entries) in difference.iter_mut().zip(last_columns.chunks(rows.row_count())) {
                *entry = ring.mul(excess, entries[row]);
            }
            if !least.contains(&difference) {
                return false;
            }
        }
        true
    }
}
