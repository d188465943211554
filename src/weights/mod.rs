//! Distances and weight distributions of a linear code over Z_{p^s}. Knows nothing of ideals.

pub mod distribution;
mod enumerate;
pub mod lightest;
mod residues;
pub mod stack;
pub mod supports;

use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;

/// What a distance measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weight {
    /// The sum of min(x, p^s − x) over the entries x of the Gray image.
    Lee,
    /// The number of the N positions that are not zero.
    Hamming,
    /// The sum of the squared Lee weights over the entries of the Gray image.
    Euclid,
}

impl Weight {
    /// Of an entry whose Lee weight is `size`.
    #[inline(always)]
    fn of_entry(self, size: u64) -> u64 {
        if self == Self::Euclid { size * size } else { size }
    }

    /// The Hamming weight has a search of its own, and is not asked for here.
    #[inline(always)]
    fn of<V: Vector>(self, word: &V, ring: Modulus) -> u64 {
        if self == Self::Euclid { word.euclidean_weight(ring) } else { word.lee_weight(ring) }
    }
}
