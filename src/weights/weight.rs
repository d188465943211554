//! The weights that a distance can be measured in.
//!
//! Every `match` on a weight names all of them, so that the compiler finds each place that a new one must touch.

use std::ops::{Index, IndexMut};

use super::image_weight::ImageWeight;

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
    /// The sum over the N positions of |R|/p for a letter of the minimal ideal of the alphabet R that is not zero,
    /// and of (p − 1)·|R|/p² for a letter outside that ideal. Over a field it is the Hamming weight.
    Homogeneous,
    /// The number of entries of the Gray image that are not zero.
    GrayHamming,
}

impl Weight {
    /// The word for it on the command line and in a saved search.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lee => "lee",
            Self::Hamming => "hamming",
            Self::Euclid => "euclid",
            Self::Homogeneous => "homogeneous",
            Self::GrayHamming => "gray-hamming",
        }
    }
}

/// How the distance in a [`Weight`] is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// From the socle of the code, which its shapes decide.
    Socle,
    /// By a search for light words of the Gray image.
    Search(ImageWeight),
}

/// One value for each [`Weight`].
#[derive(Clone, Copy, Default)]
pub struct PerWeight<T> {
    lee: T,
    hamming: T,
    euclid: T,
    homogeneous: T,
    gray_hamming: T,
}

impl<T> Index<Weight> for PerWeight<T> {
    type Output = T;

    #[inline]
    fn index(&self, weight: Weight) -> &T {
        match weight {
            Weight::Lee => &self.lee,
            Weight::Hamming => &self.hamming,
            Weight::Euclid => &self.euclid,
            Weight::Homogeneous => &self.homogeneous,
            Weight::GrayHamming => &self.gray_hamming,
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
            Weight::Homogeneous => &mut self.homogeneous,
            Weight::GrayHamming => &mut self.gray_hamming,
        }
    }
}
