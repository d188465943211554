//! A code over the residue field that a product of the f_i generates, and the search for its lightest word.

use std::cell::Cell;

use super::code::Code;
use super::family::Family;
use super::known_distances::{KnownDistance, KnownDistances};
use super::symmetry::SymmetryGroup;
use super::{minimum_distance, zero_bounds};
use crate::algebra::element;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;
use crate::distance::{Found, Shift, Window, lightest};
use crate::error::Result;
use crate::progress::Progress;

/// A code of length n that is not zero.
pub struct FieldCode<'a> {
    /// It gives the f_i, and may be over any alphabet with this residue field.
    pub family: &'a Family,
    /// By component, that of f_i in the generator.
    pub exponents: &'a [usize],
}

impl FieldCode<'_> {
    /// Answers a window from what is known of its orbit, and searches only if that is too little. It gives no word.
    pub fn bounds(&self, window: Window, progress: &Progress) -> Result<Found> {
        let distances = self.known_distances(progress)?;
        let orbit = distances.orbit(self.exponents);
        let known = distances.get(&orbit);
        let before = Found { lower: known.lower, weight: known.upper, word: Vec::new() };
        if before.answers(window) || window.budget <= known.spent {
            return Ok(before);
        }

        let is_hard = Cell::new(known.is_hard);
        let rest = Window { known_lower: known.lower, ceiling: window.ceiling.min(known.upper), ..window };
        let found = before.merged(self.search(rest, &is_hard, progress)?);
        let spent = if found.answers(window) { known.spent } else { window.budget };
        distances.set(orbit, KnownDistance { lower: found.lower, upper: found.weight, spent, is_hard: is_hard.get() });
        Ok(found)
    }

    /// Answers a window with a word. It always searches, so the word depends on no earlier work.
    pub fn lightest(&self, window: Window, progress: &Progress) -> Result<Found> {
        self.search(window, &Cell::new(false), progress)
    }

    fn search(&self, window: Window, is_hard: &Cell<bool>, progress: &Progress) -> Result<Found> {
        let ring = self.ring();
        let generator = self.generator(ring);

        // A code that may be MDS often is a Reed–Solomon code, which needs no matrix.
        let terms = poly::term_count(ring.coefficients, &generator) as u64;
        let has_all_terms = terms == poly::coefficient_count(ring.coefficients, &generator) as u64;
        if has_all_terms && zero_bounds::of_simple_roots(self.family, self.exponents, &mut 0) == terms {
            return Ok(Found { lower: terms, weight: terms, word: ring.reduce(&generator) });
        }

        // The multiples below degree n are a basis.
        let multiples = ring.multiples(&ring.reduce(&generator));
        let mut entries = Vec::with_capacity(ring.rank() * (ring.rank() + 1 - generator.len()));
        for row in multiples.rows().take(ring.rank() + 1 - generator.len()) {
            entries.extend_from_slice(row);
        }
        let matrix = Matrix { ring: ring.base, columns: ring.rank(), entries };
        let shift = Some(Shift { step: ring.coefficients.degree, factor: 1 });
        let as_code = || {
            is_hard.set(true);
            Code::generated(self.family.with_simple_roots_over_field(), &[element::without_u(generator)])
        };
        let search = |window: Window| lightest::lightest(&matrix, shift, window, progress);
        Ok(minimum_distance::lightest(window, search, as_code, progress)?.expect("the code is not zero"))
    }

    fn ring(&self) -> TwistedRing {
        self.family.simple_root_ring()
    }

    fn generator(&self, ring: TwistedRing) -> Poly {
        let mut generator = vec![1];
        for (component, &exponent) in self.family.components().iter().zip(self.exponents) {
            for _ in 0..exponent {
                generator = poly::mul(ring.coefficients, &generator, &poly::modulo_p(ring.base, &component.ring.f));
            }
        }
        generator
    }

    fn known_distances(&self, progress: &Progress) -> Result<&KnownDistances> {
        let cell = self.family.known_distances();
        if let Some(known) = cell.get() {
            return Ok(known);
        }
        let permutations = self.family.permutations(self.ring(), SymmetryGroup::ALL, progress)?;
        Ok(cell.get_or_init(|| KnownDistances::new(permutations)))
    }
}
