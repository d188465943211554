//! Splitting a code into direct summands, which have no column in common.

use super::form::WeightedForm;
use super::shift::Shift;
use crate::algebra::lanes;
use crate::algebra::matrix::Matrix;

/// The words of a code that vanish outside some columns, where the other summands vanish.
pub struct Summand {
    /// Rising, and never empty.
    columns: Vec<usize>,
}

/// The finest split such that each row lies within one summand. For the reduced Howell form, which is
/// canonical, this finds every way in which the code is a direct sum. No symbol is split.
pub fn split(form: WeightedForm<'_>) -> Vec<Summand> {
    let (columns, width) = (form.columns, form.weight.symbol_width());
    let mut sets: Vec<ColumnSet> = Vec::new();
    let mut support = ColumnSet::empty(columns);
    for row in 0..form.rows.row_count() {
        support.set_to_support(&form.rows.row(row));
        join(&mut sets, &support);
    }
    if width > 1 {
        for set in std::mem::take(&mut sets) {
            join(&mut sets, &set.with_whole_symbols(columns, width));
        }
    }
    sets.iter().map(|set| Summand { columns: set.to_list(columns) }).collect()
}

/// Adds a set to some disjoint ones. It joins all that it meets into one.
fn join(sets: &mut Vec<ColumnSet>, new: &ColumnSet) {
    let mut met = sets.extract_if(.., |set| set.meets(new));
    let mut joined = met.next().unwrap_or_else(|| new.clone());
    for set in met {
        joined.add_all(&set);
    }
    joined.add_all(new);
    sets.push(joined);
}

impl Summand {
    /// Shifts permute the summands, so each is a copy of one that starts within the first step.
    pub fn is_copy_under(&self, shift: Shift) -> bool {
        self.columns[0] >= shift.step
    }

    /// The summand as a code on its own columns, from the rows of the whole code.
    pub fn matrix(&self, form: WeightedForm<'_>) -> Matrix {
        let mut entries = Vec::new();
        for (number, head) in form.rows.heads().iter().enumerate() {
            if self.columns.binary_search(&head.column).is_ok() {
                let row = form.rows.row(number);
                entries.extend(self.columns.iter().map(|&column| row[column]));
            }
        }
        Matrix { ring: form.ring, columns: self.columns.len(), entries }
    }

    /// The least power of the code's shift that returns the first column to the summand maps it to itself.
    /// The code's shift must keep weights.
    pub fn own_shift(&self, shift: Shift) -> Shift {
        let columns = &self.columns;
        let first_return = (1..columns.len()).find(|&i| (columns[i] - columns[0]).is_multiple_of(shift.step));
        Shift { step: first_return.unwrap_or(columns.len()), factor: 1 }
    }

    /// A word of [`Summand::matrix`] as a word of the whole code.
    pub fn embed(&self, word: &[u32], all_columns: usize) -> Vec<u32> {
        let mut whole = vec![0; all_columns];
        for (&column, &entry) in self.columns.iter().zip(word) {
            whole[column] = entry;
        }
        whole
    }
}

/// A set of columns, one bit each.
#[derive(Clone)]
struct ColumnSet(Vec<u64>);

impl ColumnSet {
    fn empty(columns: usize) -> Self {
        Self(vec![0; columns.div_ceil(64)])
    }

    fn set_to_support(&mut self, row: &[u32]) {
        for (bits, entries) in self.0.iter_mut().zip(row.chunks(64)) {
            *bits = lanes::differences(&[0; 64][..entries.len()], entries);
        }
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    fn add_all(&mut self, other: &Self) {
        for (bits, more) in self.0.iter_mut().zip(&other.0) {
            *bits |= more;
        }
    }

    fn with_whole_symbols(&self, columns: usize, width: usize) -> Self {
        let mut whole = Self::empty(columns);
        for column in self.to_list(columns) {
            let first = column - column % width;
            for column in first..first + width {
                whole.0[column / 64] |= 1 << (column % 64);
            }
        }
        whole
    }

    fn to_list(&self, columns: usize) -> Vec<usize> {
        (0..columns).filter(|column| self.0[column / 64] >> (column % 64) & 1 == 1).collect()
    }
}
