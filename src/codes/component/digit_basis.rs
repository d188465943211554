//! Digits for the ideals of one shape of a table: a composition series of its solutions modulo J₂.
//!
//! A solution is a vector: the a_j, the last first, each on the basis x^t·f^i. Write its entries in base p.
//! The index (docs/format.md) reads those digits by generator, then by power of p, then by column.
//! For two generators, three columns each and q = p², that is in this order:
//!
//! ```text
//!                  a_2       a_1
//! digit of 1     1  2  3 |  7  8  9
//! digit of p     4  5  6 | 10 11 12
//! ```
//!
//! A solution of the homogeneous system *leads* at its first digit that is not zero. The places of the shape
//! are the leads that no element of J₂ has.
//!
//! This is an elimination of its own, with a row for each lead. An `Echelon` cannot serve, because it finishes
//! each column before the next, and so reads 1, 4, 2, 5, …. It would have (p, 1, 0) lead at 4 and not at 2, and no
//! order of the columns mends that. Other leads would give other digits, and so other indices.

use std::collections::BTreeMap;

use crate::algebra::local_ring::LocalRing;
use crate::algebra::modulus::Modulus;
use crate::algebra::poly::Poly;
use crate::algebra::vector::placed;

/// The position of one digit of a vector. The order of the fields makes this the order of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Lead {
    /// Counted from the last.
    generator: usize,
    /// The power of p that the digit multiplies.
    power: u32,
    column: usize,
}

/// A homogeneous solution that leads with a 1.
#[derive(Debug)]
struct Row {
    /// Then its digits at all other leads vanish. Otherwise it lies in J₂.
    is_place: bool,
    entries: Vec<u32>,
}

/// The solutions of one shape, as an origin plus a term for each digit, modulo J₂.
#[derive(Debug)]
pub struct DigitBasis {
    base: Modulus,
    /// The solution whose digits vanish at all leads.
    origin: Vec<u32>,
    rows: BTreeMap<Lead, Row>,
}

impl DigitBasis {
    /// From one solution, a spanning set of the homogeneous ones, and a spanning set of J₂.
    pub fn new(
        ring: &LocalRing,
        mut solution: Vec<u32>,
        homogeneous: impl Iterator<Item = Vec<u32>>,
        torsion: &[Poly],
    ) -> Self {
        let rank = ring.rank();
        let mut basis = Self { base: ring.base, origin: Vec::new(), rows: BTreeMap::new() };
        // J₂ goes first, so that the places get only the leads that it leaves.
        for element in torsion {
            let coordinates = ring.expand(element);
            for start in (0..solution.len()).step_by(rank) {
                basis.insert(Row { is_place: false, entries: placed(&coordinates, start, solution.len()) }, rank);
            }
        }
        for entries in homogeneous {
            basis.insert(Row { is_place: true, entries }, rank);
        }
        basis.reduce_places();
        basis.clear_leads(&mut solution);
        Self { origin: solution, ..basis }
    }

    /// Adds rows until they span this one and its multiples by p. Each generator has `rank` columns.
    fn insert(&mut self, Row { is_place, mut entries }: Row, rank: usize) {
        let base = self.base;
        while let Some(lead) = self.lead_of(&entries, rank) {
            let digit = self.digit_at(&entries, lead);
            if let Some(held) = self.rows.get(&lead) {
                base.add_scaled(&mut entries, &held.entries, base.neg(digit));
            } else {
                let row = Row { is_place, entries: base.scaled(&entries, base.inverse(digit)) };
                entries = base.scaled(&row.entries, base.p);
                self.rows.insert(lead, row);
            }
        }
    }

    /// `None` for zero.
    fn lead_of(&self, vector: &[u32], rank: usize) -> Option<Lead> {
        let first = vector.iter().position(|&entry| entry != 0)?;
        let generator = first / rank;
        let columns = first..(generator + 1) * rank;
        let column = columns.min_by_key(|&column| self.base.valuation(vector[column]))?;
        Some(Lead { generator, power: self.base.p.pow(self.base.valuation(vector[column])), column })
    }

    fn digit_at(&self, vector: &[u32], lead: Lead) -> u32 {
        let (from_here_up, _) = self.base.split(vector[lead.column], lead.power);
        let (_, digit) = self.base.split(from_here_up, self.base.p);
        digit
    }

    /// Makes the row of each place vanish at all other leads.
    fn reduce_places(&mut self) {
        let places: Vec<Lead> = self.rows.iter().filter(|(_, row)| row.is_place).map(|(&lead, _)| lead).collect();
        for lead in places {
            let mut row = self.rows.remove(&lead).expect("each lead has a row");
            self.clear_leads(&mut row.entries);
            self.rows.insert(lead, row);
        }
    }

    /// Subtracts rows until the digits at all leads vanish. Returns how often it took each place.
    fn clear_leads(&self, vector: &mut [u32]) -> Vec<u32> {
        let mut digits = Vec::new();
        for (&lead, row) in &self.rows {
            let digit = self.digit_at(vector, lead);
            self.base.add_scaled(vector, &row.entries, self.base.neg(digit));
            if row.is_place {
                digits.push(digit);
            }
        }
        digits
    }

    /// The sum of the rows of the places, each times its factor.
    fn combination(&self, factors: &[u32]) -> Vec<u32> {
        let mut sum = vec![0; self.origin.len()];
        for (row, &factor) in self.rows.values().filter(|row| row.is_place).zip(factors) {
            self.base.add_scaled(&mut sum, &row.entries, factor);
        }
        sum
    }

    /// The a_j of the first ideal.
    pub fn offset(&self, ring: &LocalRing) -> Vec<Poly> {
        polynomials(ring, &self.origin)
    }

    /// What any factors of the places add to the a_j.
    pub fn sum(&self, ring: &LocalRing, factors: &[u32]) -> Vec<Poly> {
        polynomials(ring, &self.combination(factors))
    }

    /// Brings any factors of the places back into 0..p, keeping their sum modulo J₂.
    pub fn carry(&self, factors: &mut [u32]) {
        let digits = self.clear_leads(&mut self.combination(factors));
        factors.copy_from_slice(&digits);
    }

    /// The digits of the solution with these a_j.
    pub fn digits(&self, ring: &LocalRing, a: &[Poly]) -> Vec<u32> {
        let mut vector: Vec<u32> = a.iter().rev().flat_map(|a_j| ring.expand(a_j)).collect();
        self.base.add_scaled(&mut vector, &self.origin, self.base.neg(1));
        self.clear_leads(&mut vector)
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let vector = size_of_val(&self.origin[..]);
        size_of::<Self>() + vector + self.rows.len() * (size_of::<Lead>() + size_of::<Row>() + vector)
    }
}

/// The a_j of a vector, the first first.
fn polynomials(ring: &LocalRing, vector: &[u32]) -> Vec<Poly> {
    vector.rchunks(ring.rank()).map(|coordinates| ring.contract(coordinates)).collect()
}
