//! Vectors over F4, F8 and F9, sliced into one binary or ternary plane for each power of w.
//!
//! To a caller this is a vector over F_p like any other, whose column m·j + t is the entry of w^t in symbol j:
//!
//! ```text
//! symbols   1  w  0  1+w
//! plane 0   1  0  0  1      columns 0, 2, 4, 6
//! plane 1   0  1  0  1      columns 1, 3, 5, 7
//! ```

use std::hash::{Hash, Hasher};

use super::galois_ring::GaloisRing;
use super::modulus::Modulus;
use super::vector::Vector;

/// No plane is longer.
const MOST_SYMBOLS: usize = 128;

/// A layout that can be a plane.
pub trait Plane: Vector {
    const P: u32;
    /// So many runs of 64 columns.
    const WORDS: usize;

    /// One bit for each column of a run that is not zero.
    fn support_in(&self, word: usize) -> u64;
}

/// For the field of degree `M` over that of the planes, where w^M = w + 1. Conway's polynomials of these three say so.
#[derive(Clone, PartialEq)]
pub struct Sliced<P, const M: usize>([P; M]);

/// Not derived, since that hashes a length too.
impl<P: Hash, const M: usize> Hash for Sliced<P, M> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for plane in &self.0 {
            plane.hash(state);
        }
    }
}

impl<P: Plane, const M: usize> Sliced<P, M> {
    #[inline(always)]
    fn support_in(&self, word: usize) -> u64 {
        self.0.iter().fold(0, |support, plane| support | plane.support_in(word))
    }

    #[inline(always)]
    fn times_w(&self, ring: Modulus) -> Self {
        let mut product = Self(std::array::from_fn(|t| self.0[(t + M - 1) % M].clone()));
        product.0[1].add(&self.0[M - 1], ring);
        product
    }

    /// How many columns before this one plane `t` has.
    #[inline(always)]
    fn in_plane(column: usize, t: usize) -> usize {
        (column + M - 1 - t) / M
    }
}

impl<P: Plane, const M: usize> Vector for Sliced<P, M> {
    const MODULUS: Option<u32> = Some(P::P);
    const DEGREE: usize = M;

    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        let symbols = entries.as_chunks::<M>().0;
        let mut room = [0; MOST_SYMBOLS];
        let of_plane = &mut room[..64 * P::WORDS];
        let mut vector = Self(std::array::from_fn(|_| P::from_entries(&[])));
        for (t, plane) in vector.0.iter_mut().enumerate() {
            for (entry, symbol) in of_plane.iter_mut().zip(symbols) {
                *entry = symbol[t];
            }
            *plane = P::from_entries(of_plane);
        }
        vector
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        let mut room = [0; MOST_SYMBOLS];
        let of_plane = &mut room[..64 * P::WORDS];
        for (t, plane) in self.0.iter().enumerate() {
            plane.write_entries(of_plane);
            for (symbol, &entry) in out.as_chunks_mut::<M>().0.iter_mut().zip(&*of_plane) {
                symbol[t] = entry;
            }
        }
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        M * 64 * P::WORDS
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        self.0[column % M].get(column / M)
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        let word = (0..P::WORDS).find(|&word| self.support_in(word) != 0)?;
        let bit = self.support_in(word).trailing_zeros();
        let planes = (0..M).fold(0, |planes, t| planes | (self.0[t].support_in(word) >> bit & 1) << t);
        Some(M * (64 * word + bit as usize) + planes.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        for (plane, other) in self.0.iter_mut().zip(&other.0) {
            plane.add(other, ring);
        }
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        for (plane, other) in self.0.iter_mut().zip(&other.0) {
            plane.add_scaled(other, factor, ring);
        }
    }

    /// By whole symbols.
    #[inline]
    fn rotated(&self, start: usize, columns: usize) -> Self {
        Self(std::array::from_fn(|t| self.0[t].rotated(start / M, columns / M)))
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        for (t, plane) in self.0.iter_mut().enumerate() {
            plane.truncate(Self::in_plane(column, t));
        }
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        for (t, plane) in self.0.iter_mut().enumerate() {
            plane.clear_before(Self::in_plane(column, t));
        }
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        debug_assert_eq!(symbol_width, M);
        (0..P::WORDS).map(|word| u64::from(self.support_in(word).count_ones())).sum()
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|t| self.0[t].disagreement(&other.0[t])))
    }

    fn minimal_symbols(&self, _: usize, _: Modulus) -> u64 {
        unreachable!("this layout serves only the Hamming weight")
    }

    #[inline(always)]
    fn symbol(&self, coordinate: usize) -> u32 {
        self.0.iter().rev().fold(0, |number, plane| number * P::P + plane.get(coordinate))
    }

    #[inline(always)]
    fn cleared(&self, by: &Self, coordinate: usize, field: GaloisRing) -> Self {
        let logarithms = field.logarithms();
        let [own, of_by] = [logarithms.of(self.symbol(coordinate)), logarithms.of(by.symbol(coordinate))];
        let mut cleared = by.times(logarithms.number(logarithms.of_negated_quotient(own, of_by)), field);
        cleared.add(self, field.base);
        cleared
    }

    #[inline(always)]
    fn times(&self, mut factor: u32, field: GaloisRing) -> Self {
        let mut product = Self(std::array::from_fn(|t| self.0[t].scaled(factor % P::P, field.base)));
        let mut multiple = self.clone();
        for _ in 1..M {
            factor /= P::P;
            multiple = multiple.times_w(field.base);
            product.add_scaled(&multiple, factor % P::P, field.base);
        }
        product
    }
}
