//! A code as a linear code over Z_q: its Gray image under a + ub → (b, a + b), or over the base ring itself.
//!
//! Inside the crate the two halves are interleaved, so that a shift moves all columns by two:
//!
//! ```text
//! b_0, a_0 + b_0 | b_1, a_1 + b_1 | … | b_(N−1), a_(N−1) + b_(N−1)
//! ```

use super::family::Family;
use super::lists::Lists;
use crate::algebra::element::Element;
use crate::algebra::matrix::Matrix;
use crate::algebra::twisted::TwistedRing;

use crate::weights::{Metric, Shift};

impl Family {
    /// The length of the image.
    pub(crate) fn image_len(&self) -> usize {
        self.alphabet().rank() * self.length()
    }

    /// The images of λ times the word a + ub and of the word. Its windows are the images of the shifts.
    pub(crate) fn image_shifts(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let ring = self.ring();
        if !self.alphabet().has_u {
            return ring.shifts(a);
        }
        // λ·(a + ub) = γ·a + u·(γ·b + δ·a).
        let mut with_u = ring.shifts(b);
        ring.base.add_scaled(&mut with_u, a, ring.delta);
        self.alphabet().image(&ring.shifts(a), &with_u)
    }

    /// The [`Family::image_shifts`] of θ times an element of component `i`.
    pub(crate) fn image_shifts_in(&self, i: usize, element: &Element) -> Vec<u32> {
        let word = self.embed(i, element);
        self.image_shifts(&word.plain, &word.with_u)
    }

    /// The same for the multiple of u that a [term](super::component::Component::sum) stands for, which is quicker.
    pub(crate) fn image_shifts_of_term(&self, i: usize, term: &[u32]) -> Vec<u32> {
        let shifts = self.ring().shifts(&self.ring().mul(self.components()[i].idempotent_in_a(), term));
        if self.alphabet().has_u { self.alphabet().image(&vec![0; shifts.len()], &shifts) } else { shifts }
    }

    /// The images of a word, x times it, and so on, from its [`Family::image_shifts`].
    #[inline]
    pub(crate) fn windows<'a>(&self, shifts: &'a [u32]) -> impl Iterator<Item = &'a [u32]> + use<'a> {
        shifts.windows(self.image_len()).rev().step_by(self.alphabet().rank()).take(self.length())
    }

    /// The shift, as a search in this weight may use it. With a u in λ it mixes the two entries of a coordinate.
    pub(crate) fn shift(&self, weight: Metric) -> Option<Shift> {
        let TwistedRing { base, gamma, delta, .. } = self.ring();
        let step = self.alphabet().rank();
        if !weight.is_kept_by_all_units() {
            // A search asks its weight whether the factor keeps that.
            return (delta == 0).then_some(Shift { step, factor: gamma });
        }
        // Single entries are weighed in the socle, where only λ mod p counts.
        let keeps_weight = weight.letter_width() == step || delta.is_multiple_of(base.p);
        keeps_weight.then_some(Shift { step, factor: 1 })
    }
}

/// The image shifts of the g_j + u·a_j and the u·h_j, whose windows span the image of the code.
fn spanning_shifts(family: &Family, Lists { g, a, h }: Lists<&[u32]>) -> Vec<Vec<u32>> {
    let mut shifts = Vec::new();
    for (g, a) in family.split(g).zip(family.split(a)) {
        shifts.push(family.image_shifts(g, a));
    }
    if family.alphabet().has_u {
        let zero = vec![0; family.length()];
        for h in family.split(h) {
            shifts.push(family.image_shifts(&zero, h));
        }
    }
    shifts
}

/// The rows are the images of all N shifts of each generator, so they are far from independent.
pub fn spanning_matrix(family: &Family, lists: Lists<&[u32]>) -> Matrix {
    let mut entries = Vec::with_capacity(family.generator_count() * family.image_len().pow(2));
    for shifts in spanning_shifts(family, lists) {
        for row in family.windows(&shifts) {
            entries.extend_from_slice(row);
        }
    }
    Matrix { ring: family.base(), columns: family.image_len(), entries }
}
