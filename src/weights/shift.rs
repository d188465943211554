//! The symmetry that lets one information set do the work of many.

use super::form::WeightedForm;
use crate::algebra::echelon::Echelon;
use crate::algebra::vector::Vector;

/// Rotating the columns by `step`, and multiplying those that wrap by `factor`, maps the code to itself.
/// With a factor of 1, any letters may also be multiplied by units that keep the weight.
#[derive(Clone, Copy)]
pub struct Shift {
    pub step: usize,
    pub factor: u32,
}

impl Shift {
    /// Whether this shift keeps weights, or the one with 1 or −1 for its factor serves as well. That goes for all codes
    /// between `least` and `greatest`, which may be one code.
    pub(super) fn can_keep<V: Vector>(self, greatest: WeightedForm<'_, V>, least: &Echelon<V>) -> bool {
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
    fn works_with_factor<V: Vector>(self, other: u32, greatest: WeightedForm<'_, V>, least: &Echelon<V>) -> bool {
        let WeightedForm { ring, columns, pivots, .. } = greatest;
        let excess = ring.sub(self.factor, other);
        let mut difference = vec![0; columns];
        for pivot in pivots {
            for (entry, column) in difference.iter_mut().zip(columns - self.step..columns) {
                *entry = ring.mul(excess, pivot.row.get(column));
            }
            if !least.contains(&difference) {
                return false;
            }
        }
        true
    }
}
