//! A [Howell form](super::howell) that grows one row at a time, with its columns in order.

use multiversion::multiversion;

use super::howell::Pivot;
use super::modulus::Modulus;
use super::packed::with_layout;
use super::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

pub struct Echelon<V> {
    ring: Modulus,
    /// Whether the column of a pivot 1 is kept clear in all other rows, as a search for light words needs.
    tidy: bool,
    pub pivots: Vec<Pivot<V>>,
}

/// Not derived, so that `clone_from` keeps the allocation.
impl<V: Clone> Clone for Echelon<V> {
    fn clone(&self) -> Self {
        Self { pivots: self.pivots.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        self.pivots.clone_from(&source.pivots);
    }
}

impl<V: Vector> Echelon<V> {
    pub fn new(ring: Modulus) -> Self {
        Self { ring, tidy: false, pivots: Vec::new() }
    }

    pub fn tidy(ring: Modulus, rows: impl IntoIterator<Item: AsRef<[u32]>>) -> Self {
        Self { tidy: true, ..Self::new(ring) }.with(rows)
    }

    pub fn of(ring: Modulus, rows: impl IntoIterator<Item: AsRef<[u32]>>) -> Self {
        Self::new(ring).with(rows)
    }

    fn with(mut self, rows: impl IntoIterator<Item: AsRef<[u32]>>) -> Self {
        rows.into_iter().for_each(|row| self.insert(V::from_entries(row.as_ref())));
        self
    }

    pub fn insert(&mut self, row: V) {
        insert(self, row);
    }

    /// The one vector that differs from `row` by the rows from `first` on and is below their pivots.
    pub fn reduced(&self, mut row: V, first: usize) -> V {
        for pivot in &self.pivots[first..] {
            let excess = self.ring.split(row.get(pivot.column), pivot.lead).0;
            if excess != 0 {
                row.add_scaled(&pivot.row, self.ring.neg(excess), self.ring);
            }
        }
        row
    }

    pub fn contains(&self, row: &[u32]) -> bool {
        self.reduced(V::from_entries(row), 0).is_zero()
    }

    /// The module has p^this elements.
    pub fn log_size(&self) -> usize {
        self.pivots.iter().map(|pivot| (self.ring.s - self.ring.valuation(pivot.lead)) as usize).sum()
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn insert<V: Vector>(form: &mut Echelon<V>, mut row: V) {
    let (ring, mut at) = (form.ring, 0);
    while let Some(column) = row.first_nonzero() {
        at += form.pivots[at..].iter().take_while(|pivot| pivot.column < column).count();
        let (entry, held) = (row.get(column), form.pivots.get(at).filter(|pivot| pivot.column == column));
        if let Some(pivot) = held.filter(|pivot| ring.split(entry, pivot.lead).1 == 0) {
            row.add_scaled(&pivot.row, ring.neg(ring.split(entry, pivot.lead).0), ring);
            continue;
        }
        let (lead, replaces) = (ring.p.pow(ring.valuation(entry)), held.is_some());
        let unit = ring.split(entry, lead).0;
        if unit != 1 {
            row = row.scaled(if unit == ring.q - 1 { unit } else { ring.inverse(unit) }, ring);
        }
        if form.tidy {
            for pivot in form.pivots[at..].iter().filter(|pivot| pivot.lead == 1) {
                row.add_scaled(&pivot.row, ring.neg(row.get(pivot.column)), ring);
            }
            for pivot in form.pivots.iter_mut().take(if lead == 1 { at } else { 0 }) {
                pivot.row.add_scaled(&row, ring.neg(pivot.row.get(column)), ring);
            }
        }
        // What is left to place is the displaced row, or the multiple that vanishes on the column.
        row = if replaces {
            std::mem::replace(&mut form.pivots[at], Pivot { row, column, lead }).row
        } else {
            let rest = row.scaled(ring.split(ring.q, lead).0 % ring.q, ring);
            form.pivots.insert(at, Pivot { row, column, lead });
            rest
        };
    }
}

/// The rows span p^this vectors. They are never all in memory.
pub fn log_span(
    ring: Modulus,
    columns: usize,
    rows: impl Iterator<Item: AsRef<[u32]>>,
    progress: &Progress,
) -> Result<usize> {
    with_layout!(ring, columns, V => {
        let mut form = Echelon::new(ring);
        for row in rows {
            progress.check()?;
            form.insert(V::from_entries(row.as_ref()));
        }
        Ok(form.log_size())
    })
}

/// The Howell form of the vectors in the span that vanish on the first `split` columns, without those.
pub fn kernel(ring: Modulus, rows: &[Vec<u32>], split: usize) -> Vec<Vec<u32>> {
    let columns = rows.first().map_or(0, Vec::len);
    with_layout!(ring, columns, V => {
        let pivots = Echelon::<V>::of(ring, rows).pivots.into_iter().filter(|pivot| pivot.column >= split);
        pivots.map(|pivot| pivot.row.entries(columns).split_off(split)).collect()
    })
}

/// A row of `columns` entries that has `part` from column `start` on.
pub fn placed(part: &[u32], start: usize, columns: usize) -> Vec<u32> {
    let mut row = vec![0; columns];
    row[start..start + part.len()].copy_from_slice(part);
    row
}
