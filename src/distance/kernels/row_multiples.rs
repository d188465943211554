//! All that a word can have on a pivot 1 that is a whole symbol, as the multiples of its row.

use super::packed_form::PackedForm;
use crate::algebra::echelon::Pivot;
use crate::algebra::vector::Vector;

/// Goes through the multiples that are not zero, with one addition for each.
pub struct RowMultiples<'a, V> {
    form: PackedForm<'a, V>,
    /// Those of the pivot.
    rows: &'a [Pivot<V>],
    /// How many have been made, and how many there are.
    made: u32,
    count: u32,
    /// For a pivot with one row, the last positive one.
    last: V,
}

/// A multiple of a row, and the weight of its symbol on the pivot.
pub struct Multiple<V> {
    pub word: V,
    pub cost: u64,
}

impl<'a, V: Vector> RowMultiples<'a, V> {
    #[inline(always)]
    pub fn of(form: PackedForm<'a, V>, row: usize) -> Self {
        let rows = &form.pivots[row..row + form.rows_per_pivot()];
        let count = form.ring.q.pow(rows.len() as u32) - 1;
        Self { form, rows, made: 0, count, last: rows[0].row.clone() }
    }
}

impl<V: Vector> Iterator for RowMultiples<'_, V> {
    type Item = Multiple<V>;

    /// With one row, the factors are 1, −1, 2, −2, …. Several span the multiples over F_p, in the order of a Gray code.
    #[inline(always)]
    fn next(&mut self) -> Option<Multiple<V>> {
        let PackedForm { ring, weight, .. } = self.form;
        if self.made == self.count {
            return None;
        }
        self.made += 1;
        if self.rows.len() > 1 {
            if self.made > 1 {
                self.last.add(&self.rows[zeros_at_end(self.made, V::MODULUS.unwrap_or(ring.p))].row, ring);
            }
            return Some(Multiple { word: self.last.clone(), cost: 1 });
        }
        let cost = weight.of_entry(self.made.div_ceil(2), ring);
        if self.made.is_multiple_of(2) {
            return Some(Multiple { word: self.last.scaled(ring.q - 1, ring), cost });
        }
        if self.made > 1 {
            self.last.add(&self.rows[0].row, ring);
        }
        Some(Multiple { word: self.last.clone(), cost })
    }
}

/// Of a positive number in base p.
#[inline(always)]
fn zeros_at_end(mut number: u32, p: u32) -> usize {
    let mut zeros = 0;
    while number.is_multiple_of(p) {
        number /= p;
        zeros += 1;
    }
    zeros
}
