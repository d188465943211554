//! What makes an ideal self-dual where p has the place of u, in a component that is its own reciprocal.
//!
//! Write * for x → x⁻¹, and w = π^l + p·a. With l + m = e the ideal has half the size, and w kills p·π^m. So it is
//! self-dual exactly if w·w* = 0. That product is p times an element of K, which grows by b·π^l* + b*·π^l if a grows by b.

use super::chain::Chain;
use crate::algebra::involution::Involution;
use crate::algebra::poly::{self, Poly};
use crate::codes::ideal::Shape;

/// x^(dP−1)·w·w*/p, as `constant` + Σ digit_k·`images`_k. The coefficients lie in F_p.
pub struct SelfProduct {
    pub constant: Poly,
    pub images: Vec<Poly>,
}

impl Chain {
    /// For a shape with l + m = e and l < e. Reversing the dP coefficients of z gives x^(dP−1)·z*, hence that factor.
    pub fn self_product(&self, duality: Involution, shape: Shape) -> SelfProduct {
        let Self { ring, extension, .. } = self;
        let mut first = extension.uniformiser_power(ring, shape.l);
        extension.ring.base.add_scaled(&mut first.plain, &self.offset(shape), 1);
        let constant = extension.over_u(extension.ring.times(&first, &duality.shifted_image(&first.plain)));

        // For each monomial b, x^(dP−1)·b·π^l* is b times the reverse of π^l. And x^(dP−1)·b*·π^l is the reverse of b·π^l*.
        let power = ring.uniformiser_power(shape.l);
        let mut images = self.monomials_times(shape, &duality.shifted_image(&power));
        for (image, product) in images.iter_mut().zip(self.monomials_times(shape, &duality.image(ring, &power))) {
            poly::add_scaled(ring.base, image, &duality.shifted_image(&product), 1);
        }
        SelfProduct { constant, images }
    }
}
