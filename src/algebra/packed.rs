//! Vectors over Z_2 and Z_4, packed into bits.

use std::hash::{Hash, Hasher};

use wide::u32x8;

use super::lanes::LANES;
use super::modulus::Modulus;
use super::sliced::Plane;
use super::vector::Vector;

/// Those of the first entry of each symbol of two.
pub const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// By the logarithm of a width, those of the last entry of each symbol.
const TOP_BITS: [u64; 6] = [
    u64::MAX,
    0xaaaa_aaaa_aaaa_aaaa,
    0x8888_8888_8888_8888,
    0x8080_8080_8080_8080,
    0x8000_8000_8000_8000,
    0x8000_0000_8000_0000,
];

/// All ones for the bit 1, and all zeros for the bit 0.
#[inline(always)]
pub fn mask_of(bit: u32) -> u64 {
    u64::from(bit).wrapping_neg()
}

/// Z_2, one bit an entry: column c is bit c % 64 of word c / 64.
#[derive(Clone, PartialEq)]
pub struct Binary<const WORDS: usize>(pub [u64; WORDS]);

/// Not derived, since that hashes a length and bytes, in a call.
impl<const WORDS: usize> Hash for Binary<WORDS> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for &word in &self.0 {
            state.write_u64(word);
        }
    }
}

impl<const WORDS: usize> Binary<WORDS> {
    /// Bit `plane` of each entry.
    #[inline(always)]
    pub fn plane(entries: &[u32], plane: u32) -> Self {
        let mut words = [0; WORDS];
        for (word, chunk) in words.iter_mut().zip(entries.chunks(64)) {
            let (registers, rest) = chunk.as_chunks::<LANES>();
            let mut bits = 0;
            for &entry in rest.iter().rev() {
                bits = bits << 1 | u64::from(entry >> plane & 1);
            }
            // One instruction gathers the top bits of a register.
            for &register in registers.iter().rev() {
                bits = bits << LANES | u64::from((u32x8::from(register) << (31 - plane)).to_bitmask());
            }
            *word = bits;
        }
        Self(words)
    }

    /// Fills `out` with the entries that have these two bits.
    #[inline(always)]
    pub fn write_planes(low: &Self, high: &Self, out: &mut [u32]) {
        for (i, chunk) in out.chunks_mut(32).enumerate() {
            let half = |plane: &Self| (plane.0[i / 2] >> (i % 2 * 32)) as u32;
            let (low, high) = (half(low), half(high));
            for (entry, bit) in chunk.iter_mut().zip(0u32..) {
                *entry = (low >> bit & 1) | (high >> bit & 1) << 1;
            }
        }
    }

    /// The 64 bits from this column on, with zeros for those outside the vector.
    #[inline(always)]
    fn bits_from(&self, column: isize) -> u64 {
        let word = |i: isize| u128::from(self.0.get(i as usize).copied().unwrap_or(0));
        let first = column.div_euclid(64);
        ((word(first + 1) << 64 | word(first)) >> column.rem_euclid(64)) as u64
    }
}

impl<const WORDS: usize> Vector for Binary<WORDS> {
    const MODULUS: Option<u32> = Some(2);

    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        Self::plane(entries, 0)
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        Self::write_planes(self, &Self([0; WORDS]), out);
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        64 * WORDS
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        // The remainder changes nothing, and saves a bounds check.
        (self.0[column / 64 % WORDS] >> (column % 64) & 1) as u32
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        let i = self.0.iter().position(|&word| word != 0)?;
        Some(64 * i + self.0[i].trailing_zeros() as usize)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        self.add_scaled(other, 1, ring);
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
        let mut rotated = Self(std::array::from_fn(|i| {
            let first = (64 * i + start) as isize;
            self.bits_from(first) | self.bits_from(first - columns as isize)
        }));
        rotated.truncate(columns);
        rotated
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        for (i, word) in self.0.iter_mut().enumerate() {
            let kept = column.saturating_sub(64 * i) as u32;
            *word &= !u64::MAX.unbounded_shl(kept);
        }
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        for (i, word) in self.0.iter_mut().enumerate() {
            let cleared = column.saturating_sub(64 * i) as u32;
            *word &= u64::MAX.unbounded_shl(cleared);
        }
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        if symbol_width == 1 {
            return self.0.iter().map(|word| u64::from(word.count_ones())).sum();
        }
        // Adding the lower bits of a symbol to all ones carries into its top bit, unless they are zero.
        let top_bits = TOP_BITS[symbol_width.ilog2() as usize];
        let marks = |&word: &u64| (((word & !top_bits) + !top_bits) | word) & top_bits;
        self.0.iter().map(|word| u64::from(marks(word).count_ones())).sum()
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] ^ other.0[i]))
    }

    #[inline(always)]
    fn minimal_symbols(&self, symbol_width: usize, _: Modulus) -> u64 {
        let marks = |&word: &u64| if symbol_width == 1 { word } else { word & word >> 1 & EVEN_BITS };
        self.0.iter().map(|word| u64::from(marks(word).count_ones())).sum()
    }

    #[inline(always)]
    fn scaled(&self, factor: u32, _: Modulus) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & mask_of(factor)))
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, _: Modulus) {
        let mask = mask_of(factor);
        for (x, y) in self.0.iter_mut().zip(&other.0) {
            *x ^= y & mask;
        }
    }
}

impl<const WORDS: usize> Plane for Binary<WORDS> {
    const P: u32 = 2;
    const WORDS: usize = WORDS;

    #[inline(always)]
    fn support_in(&self, word: usize) -> u64 {
        self.0[word]
    }
}

/// Z_4, as the low and the high bits of the entries.
#[derive(Clone, PartialEq, Hash)]
pub struct Quaternary<const WORDS: usize> {
    low: Binary<WORDS>,
    high: Binary<WORDS>,
}

impl<const WORDS: usize> Quaternary<WORDS> {
    #[inline(always)]
    fn support(&self) -> Binary<WORDS> {
        Binary(std::array::from_fn(|i| self.low.0[i] | self.high.0[i]))
    }
}

impl<const WORDS: usize> Vector for Quaternary<WORDS> {
    const MODULUS: Option<u32> = Some(4);

    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        Self { low: Binary::plane(entries, 0), high: Binary::plane(entries, 1) }
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        Binary::write_planes(&self.low, &self.high, out);
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        64 * WORDS
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        self.low.get(column) | self.high.get(column) << 1
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        self.support().first_nonzero()
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        self.add_scaled(other, 1, ring);
    }

    /// The Hamming weight of the binary Gray image (high, high + low).
    #[inline(always)]
    fn lee_weight(&self, _: Modulus) -> u64 {
        let weight = |(low, high): (&u64, &u64)| u64::from(high.count_ones() + (high ^ low).count_ones());
        self.low.0.iter().zip(&self.high.0).map(weight).sum()
    }

    /// Each entry that is not zero weighs 4, or 3 less if it is odd.
    #[inline(always)]
    fn euclidean_weight(&self, _: Modulus) -> u64 {
        4 * self.support().hamming_weight(1) - 3 * self.low.hamming_weight(1)
    }

    #[inline]
    fn rotated(&self, start: usize, columns: usize) -> Self {
        Self { low: self.low.rotated(start, columns), high: self.high.rotated(start, columns) }
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        self.low.truncate(column);
        self.high.truncate(column);
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        self.low.clear_before(column);
        self.high.clear_before(column);
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        self.support().hamming_weight(symbol_width)
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        Self { low: self.low.disagreement(&other.low), high: self.high.disagreement(&other.high) }
    }

    #[inline(always)]
    fn minimal_symbols(&self, symbol_width: usize, ring: Modulus) -> u64 {
        let twos = Binary::<WORDS>(std::array::from_fn(|i| self.high.0[i] & !self.low.0[i]));
        twos.minimal_symbols(symbol_width, ring)
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, _: Modulus) {
        let once = mask_of(factor & 1);
        let twice = mask_of(factor >> 1);
        for i in 0..WORDS {
            let low = other.low.0[i] & once;
            let high = (other.high.0[i] & once) ^ (other.low.0[i] & twice);
            let carry = self.low.0[i] & low;
            self.high.0[i] ^= high ^ carry;
            self.low.0[i] ^= low;
        }
    }
}
