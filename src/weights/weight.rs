//! The weights that a distance can be measured in.
//!
//! Every `match` on a weight names all of them, so that the compiler finds each place that a new one must touch.

use std::ops::{Index, IndexMut};

use super::divisor;
use crate::algebra::echelon::Pivot;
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

/// How the distance in a [`Weight`] is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// From the socle of the code, which its shapes decide.
    Socle,
    /// By a search for light words of the Gray image.
    Search(ImageWeight),
}

/// A weight that is a sum over the entries of a word over Z_q, each of which adds a positive integer unless it is zero.
///
/// Whatever else a search relies on, it asks of a method below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageWeight {
    Lee,
    Euclid,
}

impl ImageWeight {
    /// Of an entry x whose *size* min(x, q − x) is `size`.
    #[inline(always)]
    pub(super) fn of_entry(self, size: u64) -> u64 {
        match self {
            Self::Lee => size,
            Self::Euclid => size * size,
        }
    }

    #[inline(always)]
    pub(super) fn of<V: Vector>(self, word: &V, ring: Modulus) -> u64 {
        match self {
            Self::Lee => word.lee_weight(ring),
            Self::Euclid => word.euclidean_weight(ring),
        }
    }

    /// Whether multiplying an entry by `unit` keeps its weight. The searches insist on it for 1 and −1.
    #[inline(always)]
    pub(super) fn is_kept_by(self, unit: u32, ring: Modulus) -> bool {
        match self {
            Self::Lee | Self::Euclid => unit == 1 || unit == ring.q - 1,
        }
    }

    /// Whether an entry weighs no less than those of a smaller size. The enumeration insists on it.
    #[inline(always)]
    pub(super) fn grows_with_size(self) -> bool {
        match self {
            Self::Lee | Self::Euclid => true,
        }
    }

    /// The weight of 2 in Z4, if 1 and 3 weigh 1. It allows the search through the residue code.
    pub(super) fn of_two_if_odd_entries_weigh_one(self) -> Option<u64> {
        match self {
            Self::Lee | Self::Euclid => Some(self.of_entry(2)),
        }
    }

    /// A number that divides the weights of all words of a code that is not zero. A greater one saves passes.
    #[inline(always)]
    pub(super) fn divisor<V: Vector>(self, ring: Modulus, pivots: &[Pivot<V>]) -> u64 {
        match self {
            Self::Lee => divisor::of_lee_weights(ring, pivots),
            Self::Euclid => divisor::of_euclidean_weights(ring, pivots),
        }
    }
}

/// One value for each [`Weight`].
#[derive(Clone, Copy, Default)]
pub struct PerWeight<T> {
    lee: T,
    hamming: T,
    euclid: T,
}

impl<T> Index<Weight> for PerWeight<T> {
    type Output = T;

    #[inline]
    fn index(&self, weight: Weight) -> &T {
        match weight {
            Weight::Lee => &self.lee,
            Weight::Hamming => &self.hamming,
            Weight::Euclid => &self.euclid,
        }
    }
}

impl<T> IndexMut<Weight> for PerWeight<T> {
    #[inline]
    fn index_mut(&mut self, weight: Weight) -> &mut T {
        match weight {
            Weight::Lee => &mut self.lee,
            Weight::Hamming => &mut self.hamming,
            Weight::Euclid => &mut self.euclid,
        }
    }
}
