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

use super::layout::with_layout;
use super::modulus::Modulus;
use super::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// A row of a Howell form.
#[derive(Clone, Debug)]
pub struct Pivot<V> {
    pub row: V,
    /// The first column in which `row` is not zero.
    pub column: usize,
    /// The entry of `row` in `column`, a power of p.
    pub lead: u32,
}

/// A Howell form of the rows that have been inserted.
#[derive(Debug)]
pub struct Echelon<V> {
    ring: Modulus,
    /// Whether the column of a pivot 1 is kept clear in all other rows, as a search for light words needs.
    tidy: bool,
    /// By rising column.
    pub pivots: Vec<Pivot<V>>,
}

/// Not derived, so that `clone_from` keeps the allocation.
impl<V: Clone> Clone for Echelon<V> {
    fn clone(&self) -> Self {
        Self { ring: self.ring, tidy: self.tidy, pivots: self.pivots.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.ring = source.ring;
        self.tidy = source.tidy;
        self.pivots.clone_from(&source.pivots);
    }
}

impl<V: Vector> Echelon<V> {
    pub fn new(ring: Modulus) -> Self {
        Self { ring, tidy: false, pivots: Vec::new() }
    }

    /// A form that keeps the column of each pivot 1 clear in all other rows.
    pub fn new_tidy(ring: Modulus) -> Self {
        Self { ring, tidy: true, pivots: Vec::new() }
    }

    pub fn of(ring: Modulus, rows: impl IntoIterator<Item: AsRef<[u32]>>) -> Self {
        let mut form = Self::new(ring);
        for row in rows {
            form.insert(V::from_entries(row.as_ref()));
        }
        form
    }

    /// The same for rows that may be so many, and so long, that it takes seconds.
    pub fn of_many(ring: Modulus, rows: impl IntoIterator<Item: AsRef<[u32]>>, progress: &Progress) -> Result<Self> {
        let mut form = Self::new(ring);
        for row in rows {
            progress.check()?;
            form.insert(V::from_entries(row.as_ref()));
        }
        Ok(form)
    }

    #[inline]
    pub fn ring(&self) -> Modulus {
        self.ring
    }

    pub fn insert(&mut self, row: V) {
        insert(self, row);
    }

    /// The one vector that differs from `row` by the rows from `first` on and is below their pivots.
    pub fn reduced(&self, mut row: V, first: usize) -> V {
        for pivot in &self.pivots[first..] {
            let (quotient, _) = self.ring.split(row.get(pivot.column), pivot.lead);
            if quotient != 0 {
                row.add_scaled(&pivot.row, self.ring.neg(quotient), self.ring);
            }
        }
        row
    }

    /// Brings the entries above each pivot below it. The rows then depend only on the module.
    pub fn make_canonical(&mut self, progress: &Progress) -> Result<()> {
        for i in 0..self.pivots.len() {
            progress.check()?;
            self.pivots[i].row = self.reduced(self.pivots[i].row.clone(), i + 1);
        }
        Ok(())
    }

    pub fn contains(&self, row: &[u32]) -> bool {
        self.reduced(V::from_entries(row), 0).is_zero()
    }

    /// The module has p^this elements.
    pub fn log_size(&self) -> usize {
        self.pivots.iter().map(|pivot| (self.ring.s - self.ring.valuation(pivot.lead)) as usize).sum()
    }
}

/// [`Echelon::insert`], compiled for each kind of processor.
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

/// The rows span p^this vectors. They are never all in memory.
pub fn log_span(
    ring: Modulus,
    columns: usize,
    rows: impl Iterator<Item: AsRef<[u32]>>,
    progress: &Progress,
) -> Result<usize> {
    with_layout!(ring, columns, V => Ok(Echelon::<V>::of_many(ring, rows, progress)?.log_size()))
}

/// A Howell form of the vectors in the span that vanish on the first `split` columns, without those.
///
/// ```text
///  ..split | split..
///     *    |    *
///     0    | kernel
/// ```
pub fn kernel(ring: Modulus, rows: &[Vec<u32>], split: usize) -> Vec<Vec<u32>> {
    let columns = rows.first().map_or(0, Vec::len);
    with_layout!(ring, columns, V => {
        let form = Echelon::<V>::of(ring, rows);
        let vanishing = form.pivots.into_iter().filter(|pivot| pivot.column >= split);
        vanishing.map(|pivot| pivot.row.entries(columns).split_off(split)).collect()
    })
}
