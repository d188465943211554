//! The weights that a distance can be measured in.
//!
//! Every `match` on a weight names all of them, so that the compiler finds each place that a new one must touch.

use std::ops::{Index, IndexMut};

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
    Search(EntryWeight),
}

/// A weight that is a sum over the entries of a word over Z_q. This is what the kernels ask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryWeight {
    Lee,
    Euclid,
}

impl Weight {
    #[inline]
    pub(crate) fn method(self) -> Method {
        match self {
            Self::Lee => Method::Search(EntryWeight::Lee),
            Self::Hamming => Method::Socle,
            Self::Euclid => Method::Search(EntryWeight::Euclid),
        }
    }
}

impl EntryWeight {
    /// Of an entry whose Lee weight is `size`.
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
