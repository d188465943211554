//! Vectors over small rings, with one byte for each entry.

use std::hash::{Hash, Hasher};

use wide::{i16x8, i32x4, u8x16, u16x8};

use super::modulus::Modulus;
use super::vector::Vector;

/// The entries in one register of [`Bytes`].
const BYTES: usize = 16;
const PLACES: [u8; BYTES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// In a mask of one register, those of the first entry of each symbol of two.
const EVEN_BITS: u32 = 0x5555;

/// Z_q for q < 128, one byte an entry, so that the sum of two entries or of four sizes still fits a byte.
/// The number of registers is even, and at most 64.
///
/// Left to itself, the compiler often takes bytes one by one. So all arithmetic is spelt out in vector types.
#[derive(Clone)]
pub struct Bytes<const REGISTERS: usize>([u8x16; REGISTERS]);

impl<const REGISTERS: usize> Bytes<REGISTERS> {
    const ZERO: Self = Self([u8x16::ZERO; REGISTERS]);

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// Not derived, since that calls `memcmp`.
impl<const REGISTERS: usize> PartialEq for Bytes<REGISTERS> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(x, y)| x.simd_eq(*y).all())
    }
}

impl<const REGISTERS: usize> Hash for Bytes<REGISTERS> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for &register in &self.0 {
            state.write_u128(bytemuck::cast(register));
        }
    }
}

/// min(x, q − x) for each entry x.
#[inline(always)]
fn sizes(entries: u8x16, ring: Modulus) -> u8x16 {
    entries.min(u8x16::splat(ring.q as u8) - entries)
}

/// All ones in those bytes of register `i` that lie before `column`.
#[inline(always)]
fn mask_before(column: usize, i: usize) -> u8x16 {
    // Columns are counted within runs of 128, so that they fit a byte.
    let start_of_run = BYTES * i / 128 * 128;
    let columns = u8x16::from(PLACES) + u8x16::splat((BYTES * i - start_of_run) as u8);
    columns.simd_lt(u8x16::splat(column.saturating_sub(start_of_run).min(128) as u8))
}

/// The bytes at the even and at the odd places, each in 16 bits.
#[inline(always)]
fn widened(bytes: u8x16) -> [u16x8; 2] {
    let pairs: u16x8 = bytemuck::cast(bytes);
    [pairs & u16x8::splat(0xff), pairs >> 8u32]
}

impl<const REGISTERS: usize> Vector for Bytes<REGISTERS> {
    #[inline(always)]
    fn from_entries(entries: &[u32]) -> Self {
        let mut vector = Self::ZERO;
        for (byte, &entry) in vector.bytes_mut().iter_mut().zip(entries) {
            *byte = entry as u8;
        }
        vector
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        for (entry, &byte) in out.iter_mut().zip(self.bytes()) {
            *entry = byte.into();
        }
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        BYTES * REGISTERS
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        // The remainder changes nothing, and saves a bounds check.
        u32::from(self.bytes()[column % (BYTES * REGISTERS)])
    }

    #[inline(always)]
    fn first_nonzero(&self) -> Option<usize> {
        for (i, [low, high]) in self.0.as_chunks().0.iter().enumerate() {
            let zeros = low.simd_eq(u8x16::ZERO).to_bitmask() | high.simd_eq(u8x16::ZERO).to_bitmask() << BYTES;
            if zeros != u32::MAX {
                return Some(2 * BYTES * i + zeros.trailing_ones() as usize);
            }
        }
        None
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        for (x, &y) in self.0.iter_mut().zip(&other.0) {
            let sum = *x + y;
            *x = sum.min(sum - u8x16::splat(ring.q as u8));
        }
    }

    #[inline(always)]
    fn lee_weight(&self, ring: Modulus) -> u64 {
        const EVEN_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
        let mut four_sums = 0;
        for &[low, high] in self.0.as_chunks().0 {
            let [left, right]: [u64; 2] = bytemuck::cast(sizes(low, ring) + sizes(high, ring));
            let eight_sums = left + right;
            four_sums += (eight_sums & EVEN_BYTES) + (eight_sums >> 8 & EVEN_BYTES);
        }
        // The product has the sum of all four in its top 16 bits.
        four_sums.wrapping_mul(0x0001_0001_0001_0001) >> 48
    }

    #[inline(always)]
    fn euclidean_weight(&self, ring: Modulus) -> u64 {
        let mut sums = i32x4::ZERO;
        for &entries in &self.0 {
            for sizes in widened(sizes(entries, ring)) {
                let sizes: i16x8 = bytemuck::cast(sizes);
                sums += sizes.dot(sizes);
            }
        }
        sums.reduce_add() as u64
    }

    #[inline]
    fn rotated(&self, start: usize, columns: usize) -> Self {
        let mut rotated = Self::ZERO;
        rotated.bytes_mut()[..columns - start].copy_from_slice(&self.bytes()[start..columns]);
        rotated.bytes_mut()[columns - start..columns].copy_from_slice(&self.bytes()[..start]);
        rotated
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        for (i, x) in self.0.iter_mut().enumerate() {
            *x &= mask_before(column, i);
        }
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        for (i, x) in self.0.iter_mut().enumerate() {
            *x &= !mask_before(column, i);
        }
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        let of_register = |entries: &u8x16| {
            let marks = entries.simd_ne(u8x16::ZERO).to_bitmask();
            let symbols = if symbol_width == 1 { marks } else { (marks | marks >> 1) & EVEN_BITS };
            u64::from(symbols.count_ones())
        };
        self.0.iter().map(of_register).sum()
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        let mut differing = self.clone();
        for (x, &y) in differing.0.iter_mut().zip(&other.0) {
            *x ^= y;
        }
        differing
    }

    #[inline(always)]
    fn minimal_symbols(&self, symbol_width: usize, ring: Modulus) -> u64 {
        let killed_by_p = if ring.s == 1 { Self::ZERO } else { self.scaled(ring.p, ring) };
        let mut count = 0;
        for (&entries, products) in self.0.iter().zip(killed_by_p.0) {
            let mut marks = (entries.simd_ne(u8x16::ZERO) & products.simd_eq(u8x16::ZERO)).to_bitmask();
            if symbol_width == 2 {
                let second_entries: u8x16 = bytemuck::cast(widened(entries)[1]);
                marks &= entries.simd_eq(second_entries).to_bitmask() & EVEN_BITS;
            }
            count += u64::from(marks.count_ones());
        }
        count
    }

    /// There is no instruction that multiplies bytes, so this works in 16 bits.
    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        let q = u16x8::splat(ring.q as u16);
        let factor = u16x8::splat(factor as u16);
        if ring.p == 2 {
            // Since q divides 256, a mask reduces each byte.
            let low = q - u16x8::ONE;
            let high = low << 8u32;
            for (xs, &ys) in self.0.iter_mut().zip(&other.0) {
                let (x, y): (u16x8, u16x8) = (bytemuck::cast(*xs), bytemuck::cast(ys));
                let products = ((y * factor) & low) | (((y & high) * factor) & high);
                *xs = bytemuck::cast((x + products) & (low | high));
            }
            return;
        }
        // Barrett's reduction: the quotient is at most one too small.
        let ratio = u16x8::splat(u16::MAX / ring.q as u16);
        for (xs, &ys) in self.0.iter_mut().zip(&other.0) {
            let (x, y) = (widened(*xs), widened(ys));
            let [even, odd] =
                [x[0] + y[0] * factor, x[1] + y[1] * factor].map(|sum| sum - sum.mul_keep_high(ratio) * q);
            let remainders: u8x16 = bytemuck::cast(even | odd << 8u32);
            *xs = remainders.min(remainders - u8x16::splat(ring.q as u8));
        }
    }
}
