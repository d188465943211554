//! Matrices over Z_q, and the two canonical forms of their span.

use super::echelon::{Echelon, kernel};
use super::modulus::Modulus;
use super::packed::with_layout;
use super::vector::Vector;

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

    /// The reduced Howell form, with the columns taken from left to right.
    pub fn howell<V: Vector>(&self) -> Echelon<V> {
        let mut form = Echelon::of(self.ring, self.rows());
        form.make_canonical();
        form
    }

    /// A smallest set of rows with the same span, those of the greatest order first.
    ///
    /// It is the reduced Howell form for the [`greedy_order`] of the columns. In that order it reads
    ///
    /// ```text
    /// I   *     *      *
    /// 0   p·I   p·*    p·*
    /// 0   0     p²·I   p²·*
    /// ```
    pub fn standard_form(&self) -> Vec<Vec<u32>> {
        // Only this elimination is costly: it leaves few rows, which need little more work in any order.
        let rows = self.howell_rows();
        let order = greedy_order(self.ring, self.columns, &rows);
        let entries = rows.into_iter().flat_map(|row| entries_at(&row, &order)).collect();
        let permuted = Self { ring: self.ring, columns: self.columns, entries };
        let back = inverse_permutation(&order);
        permuted.howell_rows().into_iter().map(|row| entries_at(&row, &back)).collect()
    }

    /// The rows of [`Matrix::howell`].
    pub fn howell_rows(&self) -> Vec<Vec<u32>> {
        with_layout!(self.ring, self.columns, V => {
            self.howell::<V>().pivots.into_iter().map(|pivot| pivot.row.entries(self.columns)).collect()
        })
    }
}

/// All columns: from left to right those that can have a pivot 1, then those that can still have a pivot p,
/// and so on, and at last those that get no pivot.
fn greedy_order(ring: Modulus, columns: usize, rows: &[Vec<u32>]) -> Vec<usize> {
    let mut order = Vec::with_capacity(columns);
    // These span the vectors that vanish on the columns in `order`, and `lead` divides them all.
    let mut rest = rows.to_vec();
    for valuation in 0..ring.s {
        let lead = ring.p.pow(valuation);
        let chosen = pivot_columns_over_field(ring, columns, &rest, lead);
        if !chosen.is_empty() && valuation + 1 < ring.s {
            rest = vanishing_on(ring, rest, &chosen);
        }
        order.extend(chosen);
    }
    let without_pivot: Vec<usize> = (0..columns).filter(|column| !order.contains(column)).collect();
    order.extend(without_pivot);
    order
}

/// The pivot columns of `rows`/`divisor` modulo p.
fn pivot_columns_over_field(ring: Modulus, columns: usize, rows: &[Vec<u32>], divisor: u32) -> Vec<usize> {
    let over_field = |row: &Vec<u32>| row.iter().map(|entry| entry / divisor % ring.p).collect::<Vec<u32>>();
    with_layout!(ring.field(), columns, V => {
        // From the bottom up, most rows of an echelon form find their first column free.
        let form = Echelon::<V>::of(ring.field(), rows.iter().rev().map(over_field));
        form.pivots.iter().map(|pivot| pivot.column).collect()
    })
}

/// Rows that span the vectors in the span of `rows` that vanish on `columns`: the kernel of
///
/// ```text
/// the row's entries in `columns` | the row
/// ```
fn vanishing_on(ring: Modulus, rows: Vec<Vec<u32>>, columns: &[usize]) -> Vec<Vec<u32>> {
    let extended: Vec<Vec<u32>> = rows.into_iter().rev().map(|row| [entries_at(&row, columns), row].concat()).collect();
    kernel(ring, &extended, columns.len())
}

fn entries_at(row: &[u32], columns: &[usize]) -> Vec<u32> {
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
            let rows = matrix.standard_form();
            let standard = Matrix { ring, columns: matrix.columns, entries: rows.concat() };
            prop_assert_eq!(standard.howell_rows(), matrix.howell_rows());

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
