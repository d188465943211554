//! Words over F_2 and Z4 in which column c is bit c of a `u128`, and elimination over F_2 on them.

use crate::algebra::modulus::Modulus;
use crate::algebra::packed::Binary;

pub const BINARY: Modulus = Modulus { p: 2, s: 1, q: 2 };
pub const MOST_COLUMNS: usize = u128::BITS as usize;
pub const ALL_COLUMNS: u128 = u128::MAX;

/// A word over F_2, as the enumeration takes it.
pub type Residue = Binary<2>;

pub fn as_residue(bits: u128) -> Residue {
    Binary([bits as u64, (bits >> 64) as u64])
}

#[inline(always)]
pub fn as_bits(&Binary([low, high]): &Residue) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// The word `low` + 2·`high` over Z4. So `low` is its residue.
#[derive(Clone, Copy)]
pub struct Word {
    pub low: u128,
    pub high: u128,
}

impl Word {
    pub const ZERO: Self = Self { low: 0, high: 0 };

    pub fn of(entries: &[u32]) -> Self {
        let mut word = Self::ZERO;
        for (column, &entry) in entries.iter().enumerate() {
            word.low |= u128::from(entry & 1) << column;
            word.high |= u128::from(entry >> 1) << column;
        }
        word
    }

    pub fn entries(self, columns: usize) -> Vec<u32> {
        (0..columns).map(|column| bit(self.low, column) + 2 * bit(self.high, column)).collect()
    }
}

pub fn bit(bits: u128, column: usize) -> u32 {
    (bits >> column & 1) as u32
}

/// A row of a [`BitEchelon`]: a binary word, or a word over Z4 that is eliminated by its residue.
pub trait BitRow: Copy {
    fn mod_two(self) -> u128;
    fn plus(self, other: Self) -> Self;
}

impl BitRow for u128 {
    #[inline(always)]
    fn mod_two(self) -> u128 {
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self ^ other
    }
}

impl BitRow for Word {
    #[inline(always)]
    fn mod_two(self) -> u128 {
        self.low
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let carry = self.low & other.low;
        Self { low: self.low ^ other.low, high: self.high ^ other.high ^ carry }
    }
}

/// A row, and the one bit that is its pivot.
#[derive(Clone, Copy)]
pub struct BitPivot<R> {
    pub bit: u128,
    pub row: R,
}

impl<R: BitRow> BitPivot<R> {
    #[inline(always)]
    fn cleared_from(&self, row: R) -> R {
        if row.mod_two() & self.bit != 0 { row.plus(self.row) } else { row }
    }
}

/// Rows over F_2, each with a pivot column in which all the others are zero.
///
/// It stays beside `Echelon` for speed. One is built for every light residue, with its pivots outside the support
/// of that residue. Here this takes a mask, where `Echelon` would need the columns permuted.
pub struct BitEchelon<R> {
    pub pivots: Vec<BitPivot<R>>,
}

impl<R: BitRow> BitEchelon<R> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { pivots: Vec::new() }
    }

    /// `row` plus those rows that make it vanish mod 2 on all pivots.
    #[inline(always)]
    pub fn reduced(&self, mut row: R) -> R {
        for pivot in &self.pivots {
            row = pivot.cleared_from(row);
        }
        row
    }

    /// Reduces `row`, and appends it with the first of the `allowed` columns in which it is odd for its pivot.
    /// If there is none, the reduced row is handed back.
    #[inline(always)]
    pub fn insert(&mut self, row: R, allowed: u128) -> Option<R> {
        let row = self.reduced(row);
        let candidates = row.mod_two() & allowed;
        if candidates == 0 {
            return Some(row);
        }
        let new = BitPivot { bit: 1 << candidates.trailing_zeros(), row };
        for other in &mut self.pivots {
            other.row = new.cleared_from(other.row);
        }
        self.pivots.push(new);
        None
    }

    pub fn sort_by_column(&mut self) {
        self.pivots.sort_unstable_by_key(|pivot| pivot.bit);
    }
}
