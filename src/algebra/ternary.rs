//! Vectors over F_3, packed into two planes of bits.

use std::hash::{Hash, Hasher};

use super::modulus::Modulus;
use super::packed::{Binary, mask_of};
use super::sliced::Plane;
use super::vector::Vector;

/// F_3, as the columns that have a 1 and those that have a 2. Swapping the two negates it.
#[derive(Clone, PartialEq)]
pub struct Ternary<const WORDS: usize> {
    ones: Binary<WORDS>,
    twos: Binary<WORDS>,
}

/// Not derived, since that is not always inlined.
impl<const WORDS: usize> Hash for Ternary<WORDS> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ones.hash(state);
        self.twos.hash(state);
    }
}

impl<const WORDS: usize> Ternary<WORDS> {
    #[inline(always)]
    fn support(&self) -> Binary<WORDS> {
        Binary(std::array::from_fn(|i| self.ones.0[i] | self.twos.0[i]))
    }

    /// Adds 64 entries to word `i` of the planes, by the formula of Kawahara, Aoki and Takagi.
    #[inline(always)]
    fn add_to_word(&mut self, i: usize, other_ones: u64, other_twos: u64) {
        let ones = self.ones.0[i];
        let twos = self.twos.0[i];
        let unequal = (ones | other_twos) ^ (twos | other_ones);
        self.ones.0[i] = (twos | other_twos) ^ unequal;
        self.twos.0[i] = (ones | other_ones) ^ unequal;
    }
}

impl<const WORDS: usize> Vector for Ternary<WORDS> {
    const MODULUS: Option<u32> = Some(3);

    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        Self { ones: Binary::plane(entries, 0), twos: Binary::plane(entries, 1) }
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        Binary::write_planes(&self.ones, &self.twos, out);
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        64 * WORDS
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        self.ones.get(column) | self.twos.get(column) << 1
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        self.support().first_nonzero()
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, _: Modulus) {
        for i in 0..WORDS {
            self.add_to_word(i, other.ones.0[i], other.twos.0[i]);
        }
    }

    #[inline(always)]
    fn lee_weight(&self, _: Modulus) -> u64 {
        self.hamming_weight(1)
    }

    #[inline(always)]
    fn euclidean_weight(&self, _: Modulus) -> u64 {
        self.hamming_weight(1)
    }

    #[inline]
    fn rotated(&self, start: usize, columns: usize) -> Self {
        Self { ones: self.ones.rotated(start, columns), twos: self.twos.rotated(start, columns) }
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        self.ones.truncate(column);
        self.twos.truncate(column);
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        self.ones.clear_before(column);
        self.twos.clear_before(column);
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        self.support().hamming_weight(symbol_width)
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        Self { ones: self.ones.disagreement(&other.ones), twos: self.twos.disagreement(&other.twos) }
    }

    #[inline(always)]
    fn minimal_symbols(&self, symbol_width: usize, ring: Modulus) -> u64 {
        self.ones.minimal_symbols(symbol_width, ring) + self.twos.minimal_symbols(symbol_width, ring)
    }

    #[inline(always)]
    fn scaled(&self, factor: u32, _: Modulus) -> Self {
        let (kept, swapped) = (mask_of(factor & 1), mask_of(factor >> 1));
        let plane = |own: &Binary<WORDS>, other: &Binary<WORDS>| {
            Binary(std::array::from_fn(|i| (own.0[i] & kept) | (other.0[i] & swapped)))
        };
        Self { ones: plane(&self.ones, &self.twos), twos: plane(&self.twos, &self.ones) }
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        self.add(&other.scaled(factor, ring), ring);
    }
}

impl<const WORDS: usize> Plane for Ternary<WORDS> {
    const P: u32 = 3;
    const WORDS: usize = WORDS;

    #[inline(always)]
    fn support_in(&self, word: usize) -> u64 {
        self.ones.0[word] | self.twos.0[word]
    }
}
