//! Elimination over Z_q, one row at a time.
//!
//! It gives a Howell form: an echelon form in which the rows from any pivot on span *all* the vectors
//! of the module that vanish on the earlier pivot columns.
//!
//! A pivot is a power p^v. Its row times p^(s−v) vanishes on the pivot column, and is inserted in its
//! turn; that is the only difference from Gaussian elimination. Every vector of the module is then
//! Σ c_j·row_j in one way, with 0 ≤ c_j < p^(s−v_j). Over Z_4, the one row (2 1 3) gives
//!
//! ```text
//! 2 1 3    column 0, lead 2
//! 0 2 2    column 1, lead 2
//! ```

use multiversion::multiversion;

use super::modulus::Modulus;
use super::vector::Vector;

/// A row of a Howell form.
#[derive(Clone, Debug)]
pub struct Pivot<V> {
    pub row: V,
    /// The first column in which `row` is not zero.
    pub column: usize,
    /// The entry of `row` in `column`, a power of p.
    pub lead: u32,
}

/// A Howell form of the rows that have been inserted, in one layout. Most code takes it as a
/// [`Howell`](super::howell::Howell), which hides the layout.
pub struct Echelon<V> {
    pub ring: Modulus,
    pub columns: usize,
    /// Whether the column of a pivot 1 is kept clear in all other rows, as a search for light words needs.
    pub tidy: bool,
    /// By rising column.
    pub pivots: Vec<Pivot<V>>,
}

impl<V: Vector> Echelon<V> {
    pub fn new(ring: Modulus, columns: usize) -> Self {
        Self { ring, columns, tidy: false, pivots: Vec::new() }
    }

    pub fn insert_vector(&mut self, row: V) {
        insert(self, row);
    }

    /// Turns `row` into the one vector that differs from it by the rows from `first` on and is below their pivots.
    pub fn reduce_vector(&self, row: &mut V, first: usize) {
        reduce(&self.pivots[first..], row, self.ring);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn reduce<V: Vector>(pivots: &[Pivot<V>], row: &mut V, ring: Modulus) {
    for pivot in pivots {
        let (quotient, _) = ring.split(row.get(pivot.column), pivot.lead);
        if quotient != 0 {
            row.add_scaled(&pivot.row, ring.neg(quotient), ring);
        }
    }
}

/// [`Echelon::insert_vector`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn insert<V: Vector>(form: &mut Echelon<V>, mut row: V) {
    let ring = form.ring;
    // Where a pivot in the row's first column belongs.
    let Some(first) = row.first_nonzero() else { return };
    let mut at = form.pivots.partition_point(|pivot| pivot.column < first);
    while let Some(column) = row.first_nonzero() {
        at += form.pivots[at..].iter().take_while(|pivot| pivot.column < column).count();
        let entry = row.get(column);
        let present = form.pivots.get(at).filter(|pivot| pivot.column == column);

        // 1. A pivot that divides the entry clears it.
        if let Some(pivot) = present {
            let (quotient, remainder) = ring.split(entry, pivot.lead);
            if remainder == 0 {
                row.add_scaled(&pivot.row, ring.q - quotient, ring);
                at += 1;
                continue;
            }
        }

        // 2. Otherwise the row becomes the pivot of this column.
        let displaces = present.is_some();
        let lead = ring.p.pow(ring.valuation(entry));
        let (unit, _) = ring.split(entry, lead);
        divide(&mut row, unit, ring);
        if form.tidy {
            clear_columns_of_ones(&mut row, &form.pivots[at..], ring);
            if lead == 1 {
                clear_column(&mut form.pivots[..at], &row, column, ring);
            }
        }

        // 3. What is left to insert is the displaced row, or the multiple that vanishes on the column.
        row = if displaces {
            std::mem::replace(&mut form.pivots[at], Pivot { row, column, lead }).row
        } else if lead == 1 {
            return form.pivots.insert(at, Pivot { row, column, lead });
        } else {
            let (order, _) = ring.split(ring.q, lead);
            let multiple = row.scaled(order, ring);
            form.pivots.insert(at, Pivot { row, column, lead });
            multiple
        };
    }
}

#[inline(always)]
fn divide<V: Vector>(row: &mut V, unit: u32, ring: Modulus) {
    if unit != 1 {
        *row = row.scaled(ring.inverse(unit), ring);
    }
}

/// Makes `row` vanish in the columns of those `pivots` that are 1.
#[inline(always)]
fn clear_columns_of_ones<V: Vector>(row: &mut V, pivots: &[Pivot<V>], ring: Modulus) {
    for pivot in pivots {
        if pivot.lead == 1 {
            row.add_scaled(&pivot.row, ring.neg(row.get(pivot.column)), ring);
        }
    }
}

/// Makes the rows of `pivots` vanish in a column in which `row` has a 1.
#[inline(always)]
fn clear_column<V: Vector>(pivots: &mut [Pivot<V>], row: &V, column: usize, ring: Modulus) {
    for pivot in pivots {
        pivot.row.add_scaled(row, ring.neg(pivot.row.get(column)), ring);
    }
}
