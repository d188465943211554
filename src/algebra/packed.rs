//! Vectors over small rings packed into bits or bytes, and the choice among the layouts.

use wide::{u16x16, u32x8};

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
            (..=128, ..=32) => $crate::algebra::packed::Bytes<32>,
            (..=128, ..=128) => $crate::algebra::packed::Bytes<128>,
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

/// All ones for the bit 1, and all zeros for the bit 0.
#[inline(always)]
fn mask_of(bit: u32) -> u64 {
    u64::from(bit).wrapping_neg()
}

/// Z_2, one bit an entry: column c is bit c % 64 of word c / 64.
#[derive(Clone, PartialEq)]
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
    fn sub(&mut self, other: &Self, ring: Modulus) {
        self.add(other, ring);
    }

    #[inline(always)]
    fn lee_weight(&self, _: Modulus) -> u64 {
        self.hamming_weight(1)
    }

    #[inline(always)]
    fn euclidean_weight(&self, _: Modulus) -> u64 {
        self.hamming_weight(1)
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
        const EVEN_BITS: u64 = 0x5555_5555_5555_5555;
        // One bit for each letter that is not zero.
        let marks = |&word: &u64| if gray_width == 1 { word } else { (word | word >> 1) & EVEN_BITS };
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
#[derive(Clone, PartialEq)]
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

    #[inline(always)]
    fn sub(&mut self, other: &Self, ring: Modulus) {
        self.add_scaled(other, 3, ring);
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

/// Z_q for q ≤ 128, one byte an entry, so that the sum of two entries still fits a byte.
/// `LEN` is a multiple of 32.
#[derive(Clone, PartialEq)]
pub struct Bytes<const LEN: usize>([u8; LEN]);

impl<const LEN: usize> Vector for Bytes<LEN> {
    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        let mut bytes = [0; LEN];
        for (byte, &entry) in bytes.iter_mut().zip(entries) {
            *byte = entry as u8;
        }
        Self(bytes)
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        // The remainder changes nothing, and saves a bounds check.
        u32::from(self.0[column % LEN])
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        for (i, &bytes) in self.0.as_chunks::<8>().0.iter().enumerate() {
            let word = u64::from_le_bytes(bytes);
            if word != 0 {
                return Some(8 * i + word.trailing_zeros() as usize / 8);
            }
        }
        None
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        for (x, &y) in self.0.iter_mut().zip(&other.0) {
            let sum = *x + y;
            *x = sum.min(sum.wrapping_sub(ring.q as u8));
        }
    }

    #[inline(always)]
    fn sub(&mut self, other: &Self, ring: Modulus) {
        for (x, &y) in self.0.iter_mut().zip(&other.0) {
            let difference = x.wrapping_sub(y);
            *x = difference.min(difference.wrapping_add(ring.q as u8));
        }
    }

    #[inline(always)]
    fn lee_weight(&self, ring: Modulus) -> u64 {
        self.0.iter().map(|&x| u32::from(x.min(ring.q as u8 - x))).sum::<u32>().into()
    }

    #[inline(always)]
    fn euclidean_weight(&self, ring: Modulus) -> u64 {
        self.0.iter().map(|&x| u32::from(x.min(ring.q as u8 - x)).pow(2)).sum::<u32>().into()
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        for (i, x) in self.0.iter_mut().enumerate() {
            *x = if (i as u8) < column as u8 { *x } else { 0 };
        }
    }

    #[inline(always)]
    fn hamming_weight(&self, gray_width: usize) -> u64 {
        let count =
            |[x, y]: [u8; 2]| if gray_width == 1 { u8::from(x != 0) + u8::from(y != 0) } else { u8::from(x | y != 0) };
        self.0.as_chunks().0.iter().map(|&pair| count(pair)).sum::<u8>().into()
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        if ring.p == 2 {
            // There is no instruction that multiplies bytes, and left to itself the compiler may take them one by one.
            // So this multiplies pairs of them. Since q divides 256, a mask reduces each.
            let low = u16x16::splat(ring.q as u16 - 1);
            let high = low << 8u32;
            let factor = u16x16::splat(factor as u16);
            for (xs, &ys) in self.0.as_chunks_mut::<32>().0.iter_mut().zip(other.0.as_chunks::<32>().0) {
                let (x, y): (u16x16, u16x16) = (bytemuck::cast(*xs), bytemuck::cast(ys));
                let products = ((y * factor) & low) | (((y & high) * factor) & high);
                *xs = bytemuck::cast((x + products) & (low | high));
            }
        } else if factor != 0 {
            // Barrett's reduction in 16 bits: the quotient is at most one too small.
            let q = ring.q as u16;
            let ratio = u16::MAX / q;
            for (x, &y) in self.0.iter_mut().zip(&other.0) {
                let sum = u16::from(*x) + u16::from(y) * factor as u16;
                let quotient = ((u32::from(sum) * u32::from(ratio)) >> 16) as u16;
                let remainder = sum - quotient * q;
                *x = remainder.min(remainder.wrapping_sub(q)) as u8;
            }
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
    }

    /// The answers after each operation.
    fn mix<V: Vector>(ring: Modulus, a: &[u32], b: &[u32], factor: u32) -> [Answers; 4] {
        let other = V::from_entries(b);
        let [mut sum, mut difference, mut mix] = [a; 3].map(V::from_entries);
        sum.add(&other, ring);
        difference.sub(&other, ring);
        mix.add_scaled(&other, factor, ring);
        sum.truncate(factor as usize % a.len());
        [sum, difference, mix, other.scaled(factor, ring)].map(|vector| Answers {
            entries: vector.entries(a.len()),
            first_nonzero: vector.first_nonzero(),
            lee: vector.lee_weight(ring),
            euclidean: vector.euclidean_weight(ring),
            hamming: vector.hamming_weight(1),
            hamming_of_pairs: vector.hamming_weight(2),
        })
    }

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn packed_layouts_agree_with_the_plain_one(
            q in prop::sample::select(&[2, 3, 4, 8, 9, 125, 127, 128][..]),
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
