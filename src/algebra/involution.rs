//! The maps of order two that pair the components of a family: that of the inner product, and that of reversal.

use super::local_ring::LocalRing;
use super::modulus::Modulus;
use super::poly::{self, Poly};

/// A ring isomorphism from the codes of λ to those of λ⁻¹, which takes x to x⁻¹.
///
/// The dual of an ideal is the image of its annihilator under `Family::duality`, and reading words backwards is
/// [`Involution::REVERSAL`]. Under the Euclidean inner product the two are one map. They are asked for apart, since
/// another inner product would change only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Involution {
    /// It leaves the coefficients alone.
    InvertsX,
}

impl Involution {
    pub const REVERSAL: Self = Self::InvertsX;

    /// The image of a polynomial with n coefficients, times x^(n−1). No ideal notices that factor.
    pub fn shifted_image(self, a: &[u32]) -> Poly {
        match self {
            Self::InvertsX => poly::reversed(a),
        }
    }

    /// The monic polynomial whose roots are the images of the roots of `f`.
    pub fn image_of_factor(self, ring: Modulus, f: &[u32]) -> Poly {
        poly::monic(ring, &self.shifted_image(f))
    }

    /// The image of a polynomial, as an element of `target`.
    pub fn image(self, target: &LocalRing, a: &[u32]) -> Poly {
        let shifted = self.shifted_image(poly::trim(a));
        target.mul(&shifted, &target.pow(&target.x_inverse(), shifted.len().saturating_sub(1)))
    }
}
