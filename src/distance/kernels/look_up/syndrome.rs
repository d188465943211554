//! The syndromes by which partial words and tails find each other.

use crate::algebra::echelon::Pivot;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::distance::kernels::packed_form::PackedForm;
use crate::hash::hash;

/// What it takes to find a syndrome, for a vector that already vanishes on the later pivots 1, as partial words do.
pub struct Syndromes<V> {
    ring: Modulus,
    symbol_width: usize,
    /// The first coordinate that does not count.
    end: usize,
    pivots_above_one: Vec<Pivot<V>>,
}

impl<V: Vector> Syndromes<V> {
    pub fn new(form: PackedForm<'_, V>, end: usize) -> Self {
        let mut pivots_above_one = Vec::new();
        for pivot in form.pivots {
            if pivot.lead > 1 {
                pivots_above_one.push(pivot.clone());
            }
        }
        Self { ring: form.ring, symbol_width: form.weight.symbol_width(), end, pivots_above_one }
    }

    /// Adds the rows that bring `vector` below each pivot from `coordinate` on. What it then has from there to the end
    /// is its syndrome, and the result is a hash of that.
    #[inline(always)]
    pub fn reduce_and_hash(&self, vector: &mut V, coordinate: usize) -> u64 {
        let first_column = coordinate * self.symbol_width;
        for pivot in &self.pivots_above_one {
            if pivot.column >= first_column {
                let (quotient, _) = self.ring.split(vector.get(pivot.column), pivot.lead);
                vector.add_scaled(&pivot.row, self.ring.neg(quotient), self.ring);
            }
        }
        let mut syndrome = vector.clone();
        syndrome.clear_before(first_column);
        syndrome.truncate(self.end * self.symbol_width);
        hash(syndrome)
    }
}
