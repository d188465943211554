//! Matrices over Z_q, and the two canonical forms of their span.

use super::howell;
use super::modulus::Modulus;
use crate::error::Result;
use crate::progress::Progress;

/// A matrix over Z_q, row after row.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub ring: Modulus,
    pub columns: usize,
    pub entries: Vec<u32>,
}

impl Matrix {
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u32> {
        self.entries.chunks_exact(self.columns)
    }

    /// The rows of the reduced Howell form, with the columns taken from left to right.
    fn howell_rows(&self, progress: &Progress) -> Result<Vec<Vec<u32>>> {
        let mut form = howell::new(self.ring, self.columns);
        form.insert_all(self.rows(), progress)?;
        form.make_canonical(progress)?;
        Ok(form.rows().collect())
    }

    /// A smallest set of rows with the same span, those of the greatest order first.
    ///
    /// It is the reduced Howell form for a greedy order of the columns: from left to right those that can have a
    /// pivot 1, then those that can still have a pivot p, and so on. In that order it reads
    ///
    /// ```text
    /// I   *     *      *
    /// 0   p·I   p·*    p·*
    /// 0   0     p²·I   p²·*
    /// ```
    pub fn standard_form(&self, progress: &Progress) -> Result<Vec<Vec<u32>>> {
        let mut reordered = Reordered { matrix: self.clone(), order: (0..self.columns).collect(), settled: 0 };
        // For the last valuation all pivots are equal, and elimination takes them from left to right by itself.
        for valuation in 0..self.ring.s - 1 {
            reordered.settle_pivots(self.ring.p.pow(valuation), progress)?;
        }
        let back = inverse_permutation(&reordered.order);
        Ok(reordered.matrix.howell_rows(progress)?.into_iter().map(|row| entries_at(&row, &back)).collect())
    }
}

/// A matrix on its way to the standard form.
struct Reordered {
    matrix: Matrix,
    /// The original place of each column.
    order: Vec<usize>,
    /// So many rows and columns have their pivots. The other rows span the vectors that vanish on those columns.
    settled: usize,
}

impl Reordered {
    /// Gives the pivot `lead`, which must divide all rows that are not settled, to each column that can have it.
    fn settle_pivots(&mut self, lead: u32, progress: &Progress) -> Result<()> {
        let chosen = self.columns_for(lead, progress)?;
        if chosen.is_empty() {
            return Ok(());
        }
        let Matrix { ring, columns, .. } = self.matrix;
        let mut permutation: Vec<usize> = (0..self.settled).collect();
        permutation.extend(&chosen);
        permutation.extend((self.settled..columns).filter(|column| chosen.binary_search(column).is_err()));

        let rows = self.matrix.rows().map(|row| entries_at(row, &permutation));
        let mut form = howell::new(ring, columns);
        form.insert_all(rows, progress)?;
        self.matrix.entries = form.rows().flatten().collect();
        self.order = entries_at(&self.order, &permutation);
        self.settled += chosen.len();
        Ok(())
    }

    /// The pivot columns, over F_p, of the rows that are not settled, divided by `lead`.
    fn columns_for(&self, lead: u32, progress: &Progress) -> Result<Vec<usize>> {
        let field = self.matrix.ring.field();
        let over_field = |row: &[u32]| row.iter().map(|entry| entry / lead % field.p).collect::<Vec<u32>>();
        // From the bottom up, more rows find their first column free.
        let rows = self.matrix.rows().skip(self.settled).rev().map(over_field);
        let mut form = howell::new(field, self.matrix.columns);
        form.insert_all(rows, progress)?;
        Ok(form.heads().iter().map(|head| head.column).collect())
    }
}

fn entries_at<T: Copy>(row: &[T], columns: &[usize]) -> Vec<T> {
    columns.iter().map(|&column| row[column]).collect()
}

fn inverse_permutation(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    for (i, &image) in permutation.iter().enumerate() {
        inverse[image] = i;
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{any_modulus, seeded};
    use proptest::prelude::*;

    /// Entries of all valuations are equally likely, so that most spans are not free.
    fn any_matrix() -> impl Strategy<Value = Matrix> {
        (any_modulus(), 0..8usize, 1..10usize).prop_flat_map(|(ring, rows, columns)| {
            let entry = (0..ring.q, 0..=ring.s).prop_map(move |(x, valuation)| ring.mul(x, ring.p.pow(valuation)));
            prop::collection::vec(entry, rows * columns).prop_map(move |entries| Matrix { ring, columns, entries })
        })
    }

    /// The greatest power of p that divides a row, and the first column in which no greater one does.
    #[derive(PartialEq, PartialOrd)]
    struct Lead {
        valuation: u32,
        column: usize,
    }

    fn lead_of(ring: Modulus, row: &[u32]) -> Lead {
        let column = (0..row.len()).min_by_key(|&column| ring.valuation(row[column])).unwrap();
        Lead { valuation: ring.valuation(row[column]), column }
    }

    proptest! {
        #![proptest_config(seeded(1024))]
        /// These properties leave only one matrix.
        #[test]
        fn the_standard_form_spans_the_same_and_is_reduced_with_its_least_pivots_first(matrix in any_matrix()) {
            let ring = matrix.ring;
            let progress = &Progress::new();
            let rows = matrix.standard_form(progress).unwrap();
            let standard = Matrix { ring, columns: matrix.columns, entries: rows.concat() };
            prop_assert_eq!(standard.howell_rows(progress).unwrap(), matrix.howell_rows(progress).unwrap());

            let leads: Vec<Lead> = rows.iter().map(|row| lead_of(ring, row)).collect();
            prop_assert!(leads.is_sorted());
            for (i, lead) in leads.iter().enumerate() {
                let pivot = ring.p.pow(lead.valuation);
                prop_assert_eq!(rows[i][lead.column], pivot);
                prop_assert!(rows[..i].iter().all(|above| above[lead.column] < pivot));
                prop_assert!(rows[i + 1..].iter().all(|below| below[lead.column] == 0));
            }
        }
    }
}
