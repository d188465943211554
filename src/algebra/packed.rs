//! Vectors over small rings packed into bits or bytes, and the choice among the layouts.

use super::modulus::Modulus;
use super::vector::Vector;

/// Evaluates `$work` with `$V` as the tightest layout that holds `$columns` elements of `$ring`.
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

/// Z_2, one bit an entry.
#[derive(Clone, PartialEq)]
pub struct Binary<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Binary<WORDS> {
    /// Bit `plane` of each entry.
    #[inline(always)]
    fn plane(entries: &[u32], plane: u32) -> Self {
        let mut words = [0; WORDS];
        for (word, chunk) in words.iter_mut().zip(entries.chunks(64)) {
            *word = chunk.iter().enumerate().fold(0, |word, (i, &x)| word | u64::from(x >> plane & 1) << i);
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
        (self.0[column / 64 % WORDS] >> (column % 64) & 1) as u32
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        self.0.iter().position(|&word| word != 0).map(|i| 64 * i + self.0[i].trailing_zeros() as usize)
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
            *word &= !u64::MAX.unbounded_shl(column.saturating_sub(64 * i) as u32);
        }
    }

    #[inline(always)]
    fn hamming_weight(&self, width: usize) -> u64 {
        let marks = |&word: &u64| if width == 1 { word } else { (word | word >> 1) & (u64::MAX / 3) };
        self.0.iter().map(|word| u64::from(marks(word).count_ones())).sum()
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, _: Modulus) {
        let mask = u64::from(factor).wrapping_neg();
        self.0.iter_mut().zip(&other.0).for_each(|(x, y)| *x ^= y & mask);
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
    fn hamming_weight(&self, width: usize) -> u64 {
        self.support().hamming_weight(width)
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, _: Modulus) {
        let (once, twice) = (u64::from(factor & 1).wrapping_neg(), u64::from(factor >> 1).wrapping_neg());
        for i in 0..WORDS {
            let low = other.low.0[i] & once;
            self.high.0[i] ^= (other.high.0[i] & once) ^ (other.low.0[i] & twice) ^ (self.low.0[i] & low);
            self.low.0[i] ^= low;
        }
    }
}

/// Z_q for q ≤ 128, one byte an entry, so that the sum of two entries still fits a byte.
#[derive(Clone, PartialEq)]
pub struct Bytes<const LEN: usize>([u8; LEN]);

impl<const LEN: usize> Vector for Bytes<LEN> {
    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        let mut bytes = [0; LEN];
        bytes.iter_mut().zip(entries).for_each(|(byte, &entry)| *byte = entry as u8);
        Self(bytes)
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        u32::from(self.0[column % LEN])
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        let mut words = self.0.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes)).enumerate();
        words.find(|&(_, word)| word != 0).map(|(i, word)| 8 * i + word.trailing_zeros() as usize / 8)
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
    fn hamming_weight(&self, width: usize) -> u64 {
        let count =
            |[x, y]: [u8; 2]| if width == 1 { u8::from(x != 0) + u8::from(y != 0) } else { u8::from(x | y != 0) };
        self.0.as_chunks().0.iter().map(|&pair| count(pair)).sum::<u8>().into()
    }

    /// Shoup's multiplication in 16 bits: the quotient is at most one too small.
    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        if ring.p == 2 {
            let sum = |(x, &y): (&mut u8, &u8)| *x = x.wrapping_add(y.wrapping_mul(factor as u8)) & (ring.q - 1) as u8;
            return self.0.iter_mut().zip(&other.0).for_each(sum);
        } else if factor == 0 {
            return;
        }
        let (q, ratio) = (ring.q as u16, ((factor << 8) / ring.q) as u16);
        let mut product = other.clone();
        for y in &mut product.0 {
            let rest = (u16::from(*y) * factor as u16 - ((u16::from(*y) * ratio) >> 8) * q) as u8;
            *y = rest.min(rest.wrapping_sub(q as u8));
        }
        self.add(&product, ring);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn mix<V: Vector>(ring: Modulus, a: &[u32], b: &[u32], factor: u32) -> [(Vec<u32>, [u64; 4], Option<usize>); 4] {
        let other = V::from_entries(b);
        let [mut sum, mut difference, mut mix] = [a; 3].map(V::from_entries);
        sum.add(&other, ring);
        difference.sub(&other, ring);
        mix.add_scaled(&other, factor, ring);
        sum.truncate(factor as usize % a.len());
        [sum, difference, mix, other.scaled(factor, ring)].map(|v| {
            (
                v.entries(a.len()),
                [v.lee_weight(ring), v.euclidean_weight(ring), v.hamming_weight(1), v.hamming_weight(2)],
                v.first_nonzero(),
            )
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
