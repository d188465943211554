//! A code as the searches for light words take it.

use super::divisor;
use super::image_weight::ImageWeight;
use crate::algebra::echelon::Pivot;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;

/// A Howell form of a code that is not zero, and the weight in which its words are measured.
pub struct WeightedForm<'a, V> {
    pub ring: Modulus,
    pub columns: usize,
    pub weight: ImageWeight,
    /// The column of a pivot 1 is clear in all other rows.
    pub pivots: &'a [Pivot<V>],
}

/// Not derived, since that would ask the same of `V`.
impl<V> Clone for WeightedForm<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for WeightedForm<'_, V> {}

impl<V: Vector> WeightedForm<'_, V> {
    #[inline(always)]
    pub fn weigh(&self, word: &V) -> u64 {
        self.weight.of(word, self.ring)
    }

    /// The weight of a word on the columns up to and including `column`. Half a letter weighs no more than the whole.
    #[inline(always)]
    pub fn weigh_through(&self, word: &V, column: usize) -> u64 {
        let mut prefix = word.clone();
        prefix.truncate(column + 1);
        self.weigh(&prefix)
    }

    /// As [`ImageWeight::as_constant`].
    #[inline(always)]
    pub fn with_constant_weight<T>(self, hot_loop: impl FnOnce(Self) -> T) -> T {
        self.weight.as_constant(
            #[inline(always)]
            |weight| hot_loop(Self { weight, ..self }),
        )
    }

    /// Divides the weights of all words.
    #[inline(always)]
    pub fn divisor(&self) -> u64 {
        divisor::of_weights(self.weight, self.ring, self.pivots)
    }
}
