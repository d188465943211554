//! A code over Z4 as two binary codes: its residues mod 2, and its torsion, the words whose doubles it holds.

use super::bits::{ALL_COLUMNS, BitEchelon, BitRow, Word, bit};
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;

/// A code over Z4 with a shift. Its words are the sums of some `lifts` and twice a word of `torsion`.
pub struct Z4Code {
    pub columns: usize,
    /// The columns of one shift.
    step: u32,
    /// The number of shifts.
    steps: u32,
    /// Words whose residues are the reduced echelon form of the residue code.
    pub lifts: BitEchelon<Word>,
    /// Those residues again, side by side for the innermost loop.
    pub residues: Vec<u128>,
    torsion: BitEchelon<u128>,
}

impl Z4Code {
    pub fn new(rows: &[Word], columns: usize, step: usize) -> Self {
        let mut lifts = BitEchelon::new();
        let mut torsion = BitEchelon::new();
        for &row in rows {
            // Twice the row is twice its residue.
            torsion.insert(row.low, ALL_COLUMNS);
            let without_pivot = lifts.insert(row, ALL_COLUMNS);
            if let Some(even) = without_pivot {
                torsion.insert(even.high, ALL_COLUMNS);
            }
        }
        lifts.sort_by_column();
        torsion.sort_by_column();
        let residues = lifts.pivots.iter().map(|lift| lift.row.low).collect();
        Self { columns, step: step as u32, steps: (columns / step) as u32, lifts, residues, torsion }
    }

    pub fn torsion_matrix(&self) -> Matrix {
        let mut entries = Vec::new();
        for pivot in &self.torsion.pivots {
            entries.extend((0..self.columns).map(|column| bit(pivot.row, column)));
        }
        Matrix { ring: Modulus::new(2).expect("2 is a prime"), columns: self.columns, entries }
    }

    /// Divides the number of ones of every residue.
    pub fn divisor_of_residues(&self) -> u32 {
        let rows = &self.residues;
        let divides_rows = |divisor: u32| rows.iter().all(|row| row.count_ones().is_multiple_of(divisor));
        let is_orthogonal_to_rows = |a: &u128| rows.iter().all(|b| (a & b).count_ones().is_multiple_of(2));
        if divides_rows(4) && rows.iter().all(is_orthogonal_to_rows) {
            4
        } else if divides_rows(2) {
            2
        } else {
            1
        }
    }

    /// How many steps it takes to pass the first column of `bits`.
    #[inline(always)]
    fn steps_through_first(&self, bits: u128) -> u32 {
        bits.trailing_zeros() / self.step + 1
    }

    /// By the cycle lemma, a residue of this weight has a shift with at most so many ones up to each pivot.
    pub fn caps(&self, weight: u32) -> Vec<u32> {
        self.lifts.pivots.iter().map(|lift| self.steps_through_first(lift.bit) * weight / self.steps).collect()
    }

    /// Whether a residue of this weight is such a shift, on all columns. That leaves about one shift of each.
    #[inline(always)]
    pub fn is_light_on_all_prefixes(&self, residue: u128, weight: u32) -> bool {
        let mut rest = residue;
        for ones in 1..=weight {
            if ones * self.steps > self.steps_through_first(rest) * weight {
                return false;
            }
            rest &= rest - 1;
        }
        true
    }

    #[inline(always)]
    pub fn words_above(&self, residue: u128) -> WordsAbove<'_> {
        let mut moved = BitEchelon::new();
        for pivot in &self.torsion.pivots {
            if residue & pivot.bit != 0 {
                moved.insert(pivot.row, !residue);
            }
        }
        WordsAbove { code: self, residue, moved }
    }
}

/// The words with one residue. On its support they are odd whatever is added, so the torsion code is punctured there:
///
/// ```text
///                 support | other pivots | new pivots | the rest
/// kept rows          *    |      I       |     0      |    *
/// moved rows         *    |      0       |     I      |    *
/// first word's high  *    |      0       |     0      |    *
/// ```
///
/// So each row that is added to the first word costs at least one two.
pub struct WordsAbove<'a> {
    code: &'a Z4Code,
    residue: u128,
    /// The rows of the torsion code whose pivots were punctured, with new ones.
    moved: BitEchelon<u128>,
}

impl WordsAbove<'_> {
    /// The word that has no two on any pivot.
    #[inline(always)]
    pub fn first(&self) -> Word {
        let mut sum = Word::ZERO;
        for lift in &self.code.lifts.pivots {
            if self.residue & lift.bit != 0 {
                sum = sum.plus(lift.row);
            }
        }
        Word { low: self.residue, high: self.moved.reduced(self.code.torsion.reduced(sum.high)) }
    }

    /// The kept and the moved rows.
    #[inline(always)]
    pub fn torsion_rows(&self) -> Vec<u128> {
        let pivots = &self.code.torsion.pivots;
        let mut rows = Vec::with_capacity(pivots.len());
        for pivot in pivots {
            if self.residue & pivot.bit == 0 {
                rows.push(self.moved.reduced(pivot.row));
            }
        }
        rows.extend(self.moved.pivots.iter().map(|pivot| pivot.row));
        rows
    }
}
