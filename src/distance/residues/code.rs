//! A code over Z4 as two binary codes: its residues mod 2, and its torsion, the words whose doubles it holds.

use super::bits::{ALL_COLUMNS, BINARY, BitEchelon, BitPivot, BitRow, Residue, Word, as_residue, bit};
use crate::algebra::echelon::{Echelon, Pivot};
use crate::algebra::matrix::Matrix;
use crate::distance::form::WeightedForm;

/// A code over Z4 with a shift. Its words are the sums of some `lifts` and twice a word of `torsion`.
pub struct Z4Code {
    pub columns: usize,
    /// The columns of one shift.
    pub step: usize,
    /// That of the entry 2. An odd entry weighs 1.
    pub weight_of_two: u64,
    /// Words whose residues are the reduced echelon form of the residue code.
    lifts: BitEchelon<Word>,
    torsion: BitEchelon<u128>,
}

impl Z4Code {
    /// For a form that residues [suit](super::suit).
    pub fn new(form: WeightedForm<'_>, step: usize) -> Self {
        let mut lifts = BitEchelon::new();
        let mut torsion = BitEchelon::new();
        for number in 0..form.rows.row_count() {
            let row = Word::of(&form.rows.row(number));
            // Twice the row is twice its residue.
            torsion.insert(row.low, ALL_COLUMNS);
            let without_pivot = lifts.insert(row, ALL_COLUMNS);
            if let Some(even) = without_pivot {
                torsion.insert(even.high, ALL_COLUMNS);
            }
        }
        lifts.sort_by_column();
        torsion.sort_by_column();
        Self { columns: form.columns, step, weight_of_two: form.weight.of_entry(2, form.ring), lifts, torsion }
    }

    /// The reduced echelon form of the residue code.
    pub fn residue_code(&self) -> Echelon<Residue> {
        let pivot_of = |lift: &BitPivot<Word>| Pivot {
            row: as_residue(lift.row.low),
            column: lift.bit.trailing_zeros() as usize,
            lead: 1,
        };
        Echelon { pivots: self.lifts.pivots.iter().map(pivot_of).collect(), ..Echelon::new(BINARY, self.columns) }
    }

    /// Words that span it.
    pub fn generators(&self) -> Vec<Word> {
        let doubles = self.torsion.pivots.iter().map(|pivot| Word { low: 0, high: pivot.row });
        self.lifts.pivots.iter().map(|lift| lift.row).chain(doubles).collect()
    }

    pub fn contains(&self, word: Word) -> bool {
        let rest = self.lifts.reduced(word);
        rest.low == 0 && self.torsion.reduced(rest.high) == 0
    }

    pub fn torsion_matrix(&self) -> Matrix {
        let mut entries = Vec::new();
        for pivot in &self.torsion.pivots {
            entries.extend((0..self.columns).map(|column| bit(pivot.row, column)));
        }
        Matrix { ring: BINARY, columns: self.columns, entries }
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
