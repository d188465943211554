//! Howell forms: echelon forms over Z_q in which the rows from any pivot on span *all* the vectors
//! of the module that vanish on the earlier pivot columns.
//!
//! A pivot is a power p^v. Its row times p^(s−v) vanishes on the pivot column, and is returned to
//! the rows still to be reduced; that is the only difference from Gaussian elimination. Every
//! vector of the module is then Σ c_j·row_j in one way, with 0 ≤ c_j < p^(s−v_j).

use super::echelon::Echelon;
use super::modulus::Modulus;
use super::vector::Vector;

#[derive(Clone)]
pub struct Pivot<V> {
    pub row: V,
    pub column: usize,
    /// The entry of `row` in `column`, a power of p.
    pub lead: u32,
}

/// An elimination that chooses the order of its columns.
struct Howell<V> {
    ring: Modulus,
    pivots: Vec<Pivot<V>>,
    pending: Vec<V>,
}

impl<V: Vector> Howell<V> {
    fn new(ring: Modulus, rows: Vec<V>) -> Self {
        Self { ring, pivots: Vec::with_capacity(rows.len()), pending: rows }
    }

    /// Takes all remaining columns, those with the least pivots first.
    fn complete(&mut self, columns: usize) {
        for valuation in 0..self.ring.s {
            for column in 0..columns {
                self.try_pivot(column, valuation);
            }
        }
    }

    /// Clears `column`, unless its pivot would be divisible by more than p^`max_valuation`.
    fn try_pivot(&mut self, column: usize, max_valuation: u32) {
        let ring = self.ring;
        let (mut valuation, mut chosen) = (ring.s, 0);
        for (i, row) in self.pending.iter().enumerate() {
            let candidate = ring.valuation(row.get(column));
            if candidate < valuation {
                (valuation, chosen) = (candidate, i);
                if valuation == 0 {
                    break;
                }
            }
        }
        if valuation > max_valuation {
            return;
        }

        let lead = ring.p.pow(valuation);
        let over_lead = |entry: u32| if ring.p == 2 { entry >> valuation } else { entry / lead };
        let mut row = self.pending.swap_remove(chosen);
        let unit = over_lead(row.get(column));
        if unit != 1 {
            row = row.scaled(if unit == ring.q - 1 { unit } else { ring.inverse(unit) }, ring);
        }
        for other in self.pending.iter_mut().chain(self.pivots.iter_mut().map(|pivot| &mut pivot.row)) {
            other.add_scaled(&row, ring.neg(over_lead(other.get(column))), ring);
        }
        if valuation > 0 {
            self.pending.push(row.scaled(ring.q / lead, ring));
        }
        self.pending.retain(|row| !row.is_zero());
        self.pivots.push(Pivot { row, column, lead });
    }
}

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

    /// The canonical form, with the columns taken from left to right.
    pub fn howell<V: Vector>(&self) -> Vec<Pivot<V>> {
        let mut form = Echelon::<V>::of(self.ring, self.rows());
        for i in 0..form.pivots.len() {
            form.pivots[i].row = form.reduced(form.pivots[i].row.clone(), i + 1);
        }
        form.pivots
    }

    /// A smallest set of rows with the same span, those of the greatest order first.
    pub fn standard_form(&self) -> Vec<Vec<u32>> {
        let mut form = Howell::new(self.ring, self.rows().map(<[u32]>::to_vec).collect());
        form.complete(self.columns);
        form.pivots.into_iter().map(|pivot| pivot.row).collect()
    }
}
