//! A code as a linear code over Z_q: its Gray image under a + ub → (b, a + b), or over the base ring itself.
//!
//! Inside the crate the two halves are interleaved, so that a shift moves all columns by two.

use super::family::Family;
use crate::algebra::echelon::log_span;
use crate::algebra::element::Element;
use crate::algebra::howell::Matrix;
use crate::error::{Result, refuse};
use crate::progress::Progress;
use crate::weights::Weight;
use crate::weights::lightest::{self, Found, Shift, Window};

/// The lists g, a and h of a code.
pub type Lists<'a> = [&'a [u32]; 3];

impl Family {
    /// The length of the image.
    pub(crate) fn columns(&self) -> usize {
        self.parts() * self.length()
    }

    /// The images of λ times the word a + ub and of the word. Its windows are the images of the shifts.
    pub(crate) fn image_shifts(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let (ring, base) = (self.ring(), self.base());
        if self.is_base_ring() {
            return ring.shifts(a);
        }
        let mut b = ring.shifts(b);
        base.add_scaled(&mut b, a, ring.delta);
        ring.shifts(a).into_iter().zip(b).flat_map(|(a, b)| [b, base.add(a, b)]).collect()
    }

    /// The images of a word, x times it, and so on, from its [`Family::image_shifts`].
    #[inline]
    pub(crate) fn windows<'a>(&self, shifts: &'a [u32]) -> impl Iterator<Item = &'a [u32]> + use<'a> {
        shifts.windows(self.columns()).rev().step_by(self.parts()).take(self.length())
    }

    /// The word with this image.
    pub(crate) fn preimage(&self, image: &[u32]) -> Element {
        if self.is_base_ring() {
            return [image.to_vec(), vec![0; image.len()]];
        }
        let (a, b) = image.chunks(2).map(|pair| (self.base().sub(pair[1], pair[0]), pair[0])).unzip();
        [a, b]
    }

    /// Refuses a metric whose weights, times the length, would pass 64 bits.
    pub(crate) fn check_metric(&self, metric: Weight) -> Result<()> {
        if metric == Weight::Euclid && self.modulus() * self.length() as u64 > 1 << 31 {
            refuse!("d_euclid needs the modulus times the length to be at most 2^31; use d_lee for {self}");
        }
        Ok(())
    }

    /// The shift, if it can keep weights.
    pub(crate) fn shift(&self) -> Option<Shift> {
        (self.ring().delta == 0).then_some(Shift { step: self.parts(), factor: self.ring().gamma })
    }
}

/// The image shifts of the g_j + u·a_j and the u·h_j, whose windows span the image of the code.
fn spanning_shifts(family: &Family, [g, a, h]: Lists<'_>) -> Vec<Vec<u32>> {
    let zero = vec![0; family.length()];
    let torsion = family.split(h).filter(|_| !family.is_base_ring()).map(|h| (&zero[..], h));
    family.split(g).zip(family.split(a)).chain(torsion).map(|(a, b)| family.image_shifts(a, b)).collect()
}

pub fn spanning_matrix(family: &Family, lists: Lists<'_>) -> Matrix {
    let mut entries = Vec::with_capacity(family.generator_count() * family.columns().pow(2));
    for shifts in spanning_shifts(family, lists) {
        family.windows(&shifts).for_each(|row| entries.extend_from_slice(row));
    }
    Matrix { ring: family.base(), columns: family.columns(), entries }
}

pub fn lightest(family: &Family, lists: Lists<'_>, window: Window, progress: &Progress) -> Result<Option<Found>> {
    family.check_metric(window.metric)?;
    lightest::lightest(&spanning_matrix(family, lists), family.shift(), window, progress)
}

/// For λ² ≠ 1, where the dual lies in another ring and the hull is no ideal: |C ∩ C^⊥|·|C + C^⊥| = |space|.
pub fn log_hull(family: &Family, code: Lists<'_>, dual: Lists<'_>, progress: &Progress) -> Result<usize> {
    let shifts = [spanning_shifts(family, code), spanning_shifts(&family.dual(), dual)].concat();
    let rows = shifts.iter().flat_map(|shifts| family.windows(shifts));
    Ok(family.log_space() - log_span(family.base(), family.columns(), rows, progress)?)
}
