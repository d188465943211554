//! Vectors over small rings packed into bits, and the choice among all layouts.

use wide::u32x8;

use super::lanes::LANES;
use super::modulus::Modulus;
use super::vector::Vector;

/// Evaluates `$work` with `$V` as the tightest layout that holds `$columns` elements of `$ring`.
///
/// `$work` is compiled once for each line of the table, which is matched against (q, columns).
macro_rules! with_layout {
    ($ring:expr, $columns:expr, $V:ident => $work:expr) => {
        $crate::algebra::packed::with_layout!(@ ($ring.q, $columns), $V, $work,
            (2, ..=64) => $crate::algebra::packed::Binary<1>,
            (2, ..=256) => $crate::algebra::packed::Binary<4>,
            (2, ..=2048) => $crate::algebra::packed::Binary<32>,
            (4, ..=64) => $crate::algebra::packed::Quaternary<1>,
            (4, ..=128) => $crate::algebra::packed::Quaternary<2>,
            (4, ..=512) => $crate::algebra::packed::Quaternary<8>,
            (..128, ..=32) => $crate::algebra::bytes::Bytes<2>,
            (..128, ..=64) => $crate::algebra::bytes::Bytes<4>,
            (..128, ..=128) => $crate::algebra::bytes::Bytes<8>,
            _ => Vec<u32>)
    };
    (@ $size:expr, $V:ident, $work:expr, $($case:pat => $layout:ty),*) => {
        match $size {
            $($case => {
                type $V = $layout;
                $work
            })*
        }
    };
}
pub(crate) use with_layout;

/// Those of the first entry of each letter of two.
pub const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// All ones for the bit 1, and all zeros for the bit 0.
#[inline(always)]
fn mask_of(bit: u32) -> u64 {
    u64::from(bit).wrapping_neg()
}

/// Z_2, one bit an entry: column c is bit c % 64 of word c / 64.
#[derive(Clone, PartialEq, Hash)]
pub struct Binary<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Binary<WORDS> {
    /// Bit `plane` of each entry.
    #[inline(always)]
    fn plane(entries: &[u32], plane: u32) -> Self {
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

    /// The 64 bits from this column on, with zeros for those outside the vector.
    #[inline(always)]
    fn bits_from(&self, column: isize) -> u64 {
        let word = |i: isize| u128::from(self.0.get(i as usize).copied().unwrap_or(0));
        let first = column.div_euclid(64);
        ((word(first + 1) << 64 | word(first)) >> column.rem_euclid(64)) as u64
    }
}

impl<const WORDS: usize> Vector for Binary<WORDS> {
    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        Self::plane(entries, 0)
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
    fn hamming_weight(&self, gray_width: usize) -> u64 {
        // One bit for each letter that is not zero.
        let marks = |&word: &u64| if gray_width == 1 { word } else { (word | word >> 1) & EVEN_BITS };
        self.0.iter().map(|word| u64::from(marks(word).count_ones())).sum()
    }

    #[inline(always)]
    fn minimal_letters(&self, gray_width: usize, _: Modulus) -> u64 {
        let marks = |&word: &u64| if gray_width == 1 { word } else { word & word >> 1 & EVEN_BITS };
        self.0.iter().map(|word| u64::from(marks(word).count_ones())).sum()
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, _: Modulus) {
        let mask = mask_of(factor);
        for (x, y) in self.0.iter_mut().zip(&other.0) {
            *x ^= y & mask;
        }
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
    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        Self { low: Binary::plane(entries, 0), high: Binary::plane(entries, 1) }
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
    fn hamming_weight(&self, gray_width: usize) -> u64 {
        self.support().hamming_weight(gray_width)
    }

    #[inline(always)]
    fn minimal_letters(&self, gray_width: usize, ring: Modulus) -> u64 {
        let twos = Binary::<WORDS>(std::array::from_fn(|i| self.high.0[i] & !self.low.0[i]));
        twos.minimal_letters(gray_width, ring)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// All that can be asked of a vector.
    #[derive(Debug, PartialEq)]
    struct Answers {
        entries: Vec<u32>,
        first_nonzero: Option<usize>,
        lee: u64,
        euclidean: u64,
        hamming: u64,
        hamming_of_pairs: u64,
        minimal: u64,
        minimal_pairs: u64,
    }

    /// The answers after each operation.
    fn mix<V: Vector>(ring: Modulus, a: &[u32], b: &[u32], factor: u32) -> [Answers; 4] {
        let other = V::from_entries(b);
        let [mut sum, mut mix] = [a; 2].map(V::from_entries);
        sum.add(&other, ring);
        mix.add_scaled(&other, factor, ring);
        sum.truncate(factor as usize % a.len());
        let rotated = other.rotated(factor as usize % a.len(), a.len());
        [sum, mix, other.scaled(factor, ring), rotated].map(|vector| Answers {
            entries: vector.entries(a.len()),
            first_nonzero: vector.first_nonzero(),
            lee: vector.lee_weight(ring),
            euclidean: vector.euclidean_weight(ring),
            hamming: vector.hamming_weight(1),
            hamming_of_pairs: vector.hamming_weight(2),
            minimal: vector.minimal_letters(1, ring),
            minimal_pairs: vector.minimal_letters(2, ring),
        })
    }

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn packed_layouts_agree_with_the_plain_one(
            q in prop::sample::select(&[2, 3, 4, 8, 9, 64, 125, 127, 128][..]),
            raw in prop_oneof![1..33usize, 1..300usize].prop_flat_map(|len| prop::collection::vec(any::<(u32, u32)>(), len)),
            factor: u32,
        ) {
            let ring = Modulus::new(q).unwrap();
            let (a, b): (Vec<u32>, Vec<u32>) = raw.iter().map(|(x, y)| (x % ring.q, y % ring.q)).unzip();
            let factor = factor % ring.q;
            prop_assert_eq!(with_layout!(ring, a.len(), V => mix::<V>(ring, &a, &b, factor)), mix::<Vec<u32>>(ring, &a, &b, factor));
        }
    }
}
