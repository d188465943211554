//! Digits for the ideals of one shape of a table: a composition series of its solutions modulo J₂.
//!
//! The a_j, the last first, are written on the basis x^t·f^i. Their base-p digits are read by
//! generator, then by power of p, then by place. A solution of the homogeneous system *leads* at its
//! first digit that is not zero. The places of the shape are the leads that no element of J₂ has.

use std::collections::BTreeMap;

use crate::algebra::echelon::placed;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::modulus::Modulus;
use crate::algebra::poly::Poly;

/// The generator, the power of p, and the column.
type Lead = (usize, u32, usize);

#[derive(Debug)]
pub struct DigitBasis {
    base: Modulus,
    /// The solution whose digits vanish at all leads.
    origin: Vec<u32>,
    /// For each lead, whether it is a place, and a solution that leads there with a 1. For a place, the
    /// digits at all other leads vanish.
    rows: BTreeMap<Lead, (bool, Vec<u32>)>,
}

impl DigitBasis {
    /// From one solution, a spanning set of the homogeneous ones, and a spanning set of J₂.
    pub fn new(ring: &LocalRing, solution: Vec<u32>, others: impl Iterator<Item = Vec<u32>>, torsion: &[Poly]) -> Self {
        let (n, len) = (ring.rank(), solution.len());
        let mut frame = Self { base: ring.base, origin: solution, rows: BTreeMap::new() };
        for row in torsion.iter().map(|row| ring.expand(row)) {
            (0..len).step_by(n).for_each(|at| frame.insert(placed(&row, at, len), n, false));
        }
        others.for_each(|row| frame.insert(row, n, true));
        for lead in frame.rows.iter().filter(|(_, row)| row.0).map(|(&lead, _)| lead).collect::<Vec<Lead>>() {
            let mut row = frame.rows.remove(&lead).unwrap_or_default();
            frame.clear_leads(&mut row.1);
            frame.rows.insert(lead, row);
        }
        let mut origin = std::mem::take(&mut frame.origin);
        frame.clear_leads(&mut origin);
        Self { origin, ..frame }
    }

    fn insert(&mut self, mut row: Vec<u32>, n: usize, is_place: bool) {
        let base = self.base;
        while let Some(first) = row.iter().position(|&c| c != 0) {
            let block = (first..(first / n + 1) * n).map(|column| (base.valuation(row[column]), column));
            let (level, column) = block.min().unwrap_or_default();
            let (lead, power) = ((first / n, base.p.pow(level), column), base.p.pow(level));
            let digit = row[column] / power % base.p;
            if let Some((_, held)) = self.rows.get(&lead) {
                base.add_scaled(&mut row, held, base.neg(digit));
            } else {
                let new = base.scaled(&row, base.inverse(digit));
                row = base.scaled(&new, base.p);
                self.rows.insert(lead, (is_place, new));
            }
        }
    }

    /// Subtracts rows until the digits at all leads vanish. Returns how often it took each place.
    fn clear_leads(&self, vector: &mut [u32]) -> Vec<u32> {
        let (base, mut digits) = (self.base, Vec::new());
        for (&(_, power, column), (is_place, row)) in &self.rows {
            let digit = base.split(base.split(vector[column], power).0, base.p).1;
            base.add_scaled(vector, row, base.neg(digit));
            digits.extend(is_place.then_some(digit));
        }
        digits
    }

    fn combination(&self, factors: &[u32]) -> Vec<u32> {
        let (mut sum, places) = (vec![0; self.origin.len()], self.rows.values().filter(|row| row.0));
        places.zip(factors).for_each(|((_, row), &factor)| self.base.add_scaled(&mut sum, row, factor));
        sum
    }

    pub fn offset(&self, ring: &LocalRing) -> Vec<Poly> {
        self.origin.rchunks(ring.rank()).map(|a| ring.contract(a)).collect()
    }

    pub fn sum(&self, ring: &LocalRing, factors: &[u32]) -> Vec<Poly> {
        self.combination(factors).rchunks(ring.rank()).map(|a| ring.contract(a)).collect()
    }

    /// Brings any factors of the places back into 0..p, keeping their sum modulo J₂.
    pub fn carry(&self, factors: &mut [u32]) {
        factors.copy_from_slice(&self.clear_leads(&mut self.combination(factors)));
    }

    /// The digits of a solution.
    pub fn digits(&self, ring: &LocalRing, tails: &[Poly]) -> Vec<u32> {
        let mut vector: Vec<u32> = tails.iter().rev().flat_map(|a| ring.expand(a)).collect();
        self.base.add_scaled(&mut vector, &self.origin, self.base.neg(1));
        self.clear_leads(&mut vector)
    }
}
