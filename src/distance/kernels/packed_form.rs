//! A code as the inner loops take it.

use crate::algebra::echelon::Pivot;
use crate::algebra::galois_ring::GaloisRing;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::distance::metric::Metric;

/// A [`WeightedForm`](crate::distance::form::WeightedForm) in one layout.
pub struct PackedForm<'a, V> {
    pub ring: Modulus,
    pub columns: usize,
    pub weight: Metric,
    /// The column of a pivot 1 is clear in all other rows.
    pub pivots: &'a [Pivot<V>],
}

/// Not derived, since that would ask the same of `V`.
impl<V> Clone for PackedForm<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for PackedForm<'_, V> {}

impl<V: Vector> PackedForm<'_, V> {
    /// Whether the layout can hold a field larger than F_3 symbol by symbol. If not, no code for that is compiled.
    pub const MAY_MULTIPLY: bool = V::DEGREE > 1 || V::MODULUS.is_none();

    #[inline(always)]
    pub fn weigh(&self, word: &V) -> u64 {
        self.weight.of(word, self.ring)
    }

    /// How many rows belong to each pivot. Over a field they are those of a whole symbol.
    #[inline(always)]
    pub fn rows_per_pivot(&self) -> usize {
        if const { V::DEGREE > 1 } { V::DEGREE } else { self.weight.rows_per_pivot(self.ring) }
    }

    /// As [`Metric::field_of_layout`].
    #[inline(always)]
    pub fn field_of_layout(&self) -> Option<GaloisRing> {
        if const { !Self::MAY_MULTIPLY } {
            return None;
        }
        self.weight.field_of_layout(self.ring, V::DEGREE).and_then(|_| GaloisRing::new(self.ring, V::DEGREE))
    }

    /// The weight of a word on the columns up to and including `column`. Half a symbol weighs no more than the whole.
    #[inline(always)]
    pub fn weigh_through(&self, word: &V, column: usize) -> u64 {
        self.weight.of_first_columns(word, column + 1, self.ring)
    }

    /// As [`Metric::as_constant`].
    #[inline(always)]
    pub fn with_constant_weight<T>(self, hot_loop: impl FnOnce(Self) -> T) -> T {
        self.weight.as_constant::<V, T>(
            #[inline(always)]
            |weight| hot_loop(Self { weight, ..self }),
        )
    }
}
