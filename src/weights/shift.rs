//! The symmetry that lets one information set do the work of many.

use super::weight::EntryWeight;
use crate::algebra::echelon::Echelon;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;

/// Rotating the columns by `step`, and multiplying those that wrap by `factor`, maps the code to itself.
/// With a factor of 1, any columns may also be multiplied by units that keep the weight.
#[derive(Clone, Copy)]
pub struct Shift {
    pub step: usize,
    pub factor: u32,
}

impl Shift {
    /// Whether this shift keeps weights, or the one with 1 or −1 for its factor maps the code to itself too.
    pub(super) fn can_keep<V: Vector>(
        self,
        weight: EntryWeight,
        ring: Modulus,
        columns: usize,
        code: &Echelon<V>,
    ) -> bool {
        weight.is_kept_by(self.factor, ring)
            || self.works_with_factor(1, ring, columns, code)
            || self.works_with_factor(ring.neg(1), ring, columns, code)
    }

    /// It does if the code has the words by which the two shifts of each row differ:
    ///
    /// ```text
    ///                      ..step                     | step..
    /// (factor − other)·(the last entries of the row)  |   0
    /// ```
    fn works_with_factor<V: Vector>(self, other: u32, ring: Modulus, columns: usize, code: &Echelon<V>) -> bool {
        let excess = ring.sub(self.factor, other);
        let mut difference = vec![0; columns];
        for pivot in &code.pivots {
            for (entry, column) in difference.iter_mut().zip(columns - self.step..columns) {
                *entry = ring.mul(excess, pivot.row.get(column));
            }
            if !code.contains(&difference) {
                return false;
            }
        }
        true
    }
}
