//! An affine map over Z_q, as a table.
//!
//! Nearly everything that depends on the digits of an ideal is affine in them. Evaluating such a map
//! outright takes ring arithmetic, while its table needs one vector sum for each input that changes.

use std::ops::Range;

use super::lanes::{self, Lanes};
use super::modulus::Modulus;
use super::vector::basis_vector;

/// The map x ↦ origin + Σ x_k·term_k. Its terms may be filled in as they are needed.
#[derive(Debug)]
pub struct AffineTable {
    ring: Modulus,
    outputs: usize,
    origin: Vec<Lanes>,
    terms: Vec<Option<Slope>>,
}

/// What the value grows by when one input grows by 1.
#[derive(Clone, Debug)]
struct Slope {
    entries: Box<[Lanes]>,
    /// All entries outside this are zero.
    support: Range<usize>,
}

/// The entry at `place` of an input grows by `amount`.
#[derive(Clone, Copy)]
pub struct Change {
    pub place: usize,
    pub amount: i32,
}

impl AffineTable {
    /// A table with this value at zero, and no term yet.
    pub fn new(ring: Modulus, origin: &[u32]) -> Self {
        Self { ring, outputs: origin.len(), origin: lanes::pack(origin), terms: Vec::new() }
    }

    /// The whole table of `map`, which must be affine.
    pub fn of(ring: Modulus, inputs: usize, map: impl Fn(&[u32]) -> Vec<u32>) -> Self {
        let mut table = Self::new(ring, &map(&vec![0; inputs]));
        for k in 0..inputs {
            table.learn_term(k, inputs, &map);
        }
        table
    }

    #[inline]
    pub fn origin(&self) -> &[u32] {
        &lanes::values(&self.origin)[..self.outputs]
    }

    /// The origin, padded for vector sums.
    #[inline]
    pub fn packed_origin(&self) -> &[Lanes] {
        &self.origin
    }

    #[inline]
    pub fn has_term(&self, k: usize) -> bool {
        matches!(self.terms.get(k), Some(Some(_)))
    }

    /// Fills in one term from the map itself.
    #[cold]
    pub fn learn_term(&mut self, k: usize, inputs: usize, map: impl Fn(&[u32]) -> Vec<u32>) {
        let mut term = map(&basis_vector(k, inputs));
        self.ring.add_scaled(&mut term, self.origin(), self.ring.neg(1));
        self.set_term(k, &term);
    }

    pub fn set_term(&mut self, k: usize, term: &[u32]) {
        assert_eq!(term.len(), self.outputs);
        let start = term.iter().take_while(|&&entry| entry == 0).count();
        let end = term.len() - term[start..].iter().rev().take_while(|&&entry| entry == 0).count();
        if self.terms.len() <= k {
            self.terms.resize(k + 1, None);
        }
        self.terms[k] = Some(Slope { entries: lanes::pack(term).into(), support: start..end });
    }

    #[inline(always)]
    fn term(&self, k: usize) -> &Slope {
        self.terms[k].as_ref().expect("the term has been filled in")
    }

    /// What the value grows by when x_k grows by 1.
    #[inline]
    pub fn term_entries(&self, k: usize) -> &[u32] {
        &lanes::values(&self.term(k).entries)[..self.outputs]
    }

    /// The first output that depends on x_k, or the number of outputs if none does.
    #[inline]
    pub fn first_output_of(&self, k: usize) -> usize {
        self.term(k).support.start
    }

    /// Updates a value for a `change` of x_k, with |change| < q.
    #[inline(always)]
    pub fn add_term(&self, value: &mut [Lanes], k: usize, change: i32) {
        lanes::add_scaled(self.ring, value, &self.term(k).entries, change);
    }

    /// As [`AffineTable::add_term`], for a value that is not padded. It touches only the outputs that change.
    #[inline]
    pub fn add_term_to_entries(&self, value: &mut [u32], k: usize, change: i32) {
        let Slope { entries, support } = self.term(k);
        let pairs = value[support.clone()].iter_mut().zip(&lanes::values(entries)[support.clone()]);
        let factor = if change < 0 { self.ring.q - change.unsigned_abs() } else { change.unsigned_abs() };
        // Counting changes most inputs by ±1, which takes no multiplication.
        match change {
            1 => pairs.for_each(|(sum, &entry)| *sum = self.ring.add(*sum, entry)),
            -1 => pairs.for_each(|(sum, &entry)| *sum = self.ring.sub(*sum, entry)),
            _ => self.ring.add_scaled(&mut value[support.clone()], &lanes::values(entries)[support.clone()], factor),
        }
    }

    /// The value at `inputs`, which is built in `room`.
    #[inline(always)]
    pub fn evaluate<'a>(&self, inputs: &[u32], room: &'a mut Vec<Lanes>) -> &'a [u32] {
        room.clone_from(&self.origin);
        for (k, &x) in inputs.iter().enumerate() {
            if x != 0 {
                self.add_term(room, k, x as i32);
            }
        }
        &lanes::values(room)[..self.outputs]
    }

    /// About the memory that the origin takes, and each term.
    pub fn bytes_per_term(&self) -> usize {
        size_of::<Slope>() + size_of_val(&self.origin[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{any_modulus, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(128))]
        #[test]
        fn a_table_agrees_with_its_map(ring in any_modulus(), raw: [[u32; 4]; 11], raw_input: [u32; 3]) {
            // Zeros at both ends give the terms a proper support.
            let matrix = raw.map(|row| row.map(|entry| entry % ring.q));
            let map = |x: &[u32]| -> Vec<u32> {
                let inner = matrix.iter().map(|row| ring.add(row[3], ring.dot(&row[..3], x)));
                [1].into_iter().chain(inner).chain([0]).collect()
            };
            let table = AffineTable::of(ring, 3, map);
            let input = raw_input.map(|entry| entry % ring.q);
            prop_assert_eq!(table.evaluate(&input, &mut Vec::new()).to_vec(), map(&input));

            let mut value = map(&[0, input[1], 1]);
            table.add_term_to_entries(&mut value, 0, 1);
            table.add_term_to_entries(&mut value, 1, -(input[1] as i32));
            table.add_term_to_entries(&mut value, 2, -1);
            prop_assert_eq!(value, map(&[1, 0, 0]));
        }
    }
}
