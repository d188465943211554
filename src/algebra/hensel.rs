//! Hensel lifting of the factors of T = y^n − τ from F_p to Z_q, and their idempotents.
//!
//! If T = f·Q, then T′ ≡ f′·Q (mod f), and y·T′ ≡ nτ. So y·f′/(nτ) is the inverse of Q modulo f,
//! which is all that Newton's step and the idempotent need.

use super::poly::{self, Poly};
use super::twisted::TwistedRing;

/// A factor of y^n − τ over Z_q.
pub struct Lifted {
    /// It is monic.
    pub f: Poly,
    /// The element of the ring that is 1 modulo f, and 0 modulo the other factors.
    pub idempotent: Poly,
}

/// The factor that is `factor` mod p, in the `ring` of length n and unit τ.
pub fn lift(ring: TwistedRing, factor: &[u32]) -> Lifted {
    let base = ring.base;
    let binomial = poly::binomial(base, ring.length, ring.gamma);
    let scale = base.inverse(base.mul(ring.length as u32, ring.gamma));

    let mut f = factor.to_vec();
    loop {
        let (cofactor, error) = poly::divide(base, &binomial, &f);
        let inverse = poly::remainder(base, &base.scaled(&poly::x_derivative(base, &f), scale), &f);
        if poly::is_zero(&error) {
            return Lifted { f, idempotent: ring.mul(&cofactor, &inverse) };
        }
        // Each step doubles the power of p that divides the error.
        let correction = poly::remainder(base, &poly::mul(base, &error, &inverse), &f);
        base.add_scaled(&mut f, &correction, 1);
    }
}
