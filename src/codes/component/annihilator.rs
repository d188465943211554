//! Duals in a table, from one elimination for each ideal of A.
//!
//! The dual of an ideal of R is the image of its annihilator under x → x⁻¹. Up to a power of x, which no ideal
//! notices, that image of a reduced element is its reverse.

use std::ops::Range;

use crate::algebra::element::Element;
use crate::algebra::groebner::{self, Basis};
use crate::algebra::howell::{self, Howell};
use crate::algebra::involution::Involution;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::poly::{self, Poly};
use crate::algebra::vector::placed;

/// The products of the generators g_j of an ideal J of A with any one multiplier, as a Howell form of
///
/// ```text
/// x^t·g_1 | x^t·g_2 | … | e_t       for each t below the rank
/// ```
///
/// The rows that vanish on the products span the annihilator of J.
#[derive(Debug)]
pub struct Annihilator {
    form: Howell,
    /// The columns of the multiplier.
    multiplier: Range<usize>,
}

impl Annihilator {
    pub fn new(ring: &LocalRing, basis: &Basis) -> Self {
        let n = ring.rank();
        let multiplier = basis.len() * n..(basis.len() + 1) * n;
        let mut products: Vec<u32> = basis.iter().flat_map(|g| ring.reduce(g)).collect();
        let mut form = howell::new(ring.base, multiplier.end);
        for column in multiplier.clone() {
            let mut row = placed(&products, 0, multiplier.end);
            row[column] = 1;
            form.insert(&row);
            for product in products.chunks_mut(n) {
                ring.shift(product);
            }
        }
        Self { form, multiplier }
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.form.row_count() * (64 + size_of::<u32>() * self.multiplier.end)
    }

    /// The dual of J. A multiplier runs from the constant term up, so it reads as its reverse does from the top degree
    /// down, as a basis needs.
    pub fn dual(&self, duality: Involution) -> Basis {
        match duality {
            Involution::InvertsX => groebner::basis(&*self.form, self.multiplier.clone()),
        }
    }

    /// A b for which g′ + u·b lies in the dual of an ideal of R. That ideal has the residue J and these `lifts`
    /// g_j + u·a_j, and g′ must lie in the dual of its torsion.
    ///
    /// Write v + u·y for the reverse of g′ + u·b. Each (g_j + u·a_j)·v is u·w_j, so y must solve w_j + y·g_j = 0.
    pub fn lift_in_dual(
        &self,
        duality: Involution,
        ring: &LocalRing,
        lifts: &[Element],
        dual_generator: &[u32],
    ) -> Poly {
        let v = duality.shifted_image(&placed(dual_generator, 0, ring.rank()));
        let mut row = Vec::with_capacity(self.multiplier.end);
        for lift in lifts {
            // Without a u in λ, a product that vanishes in A vanishes in R.
            row.extend(if ring.excess.is_empty() { ring.mul(&lift.with_u, &v) } else { ring.times(lift, &v).with_u });
        }
        row.resize(self.multiplier.end, 0);

        let row = self.form.reduced(row);
        let (rest, y) = row.split_at(self.multiplier.start);
        assert!(poly::is_zero(rest), "the dual has an element with this residue");
        duality.shifted_image(y)
    }
}
