//! How the ring R of the codes lies above a chain ring K.

use crate::algebra::chain_ring::ChainRing;
use crate::algebra::element::Element;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::poly::Poly;

/// The arithmetic of R, and the maps between R and K.
#[derive(Debug)]
pub struct Extension {
    pub ring: LocalRing,
}

impl Extension {
    /// K.
    pub fn chain_ring(&self) -> ChainRing {
        ChainRing::new(self.ring.clone())
    }

    /// π^`exponent` in R.
    pub fn uniformiser_power(&self, chain_ring: &ChainRing, exponent: usize) -> Element {
        self.ring.pow_element(&chain_ring.uniformiser, exponent)
    }

    /// The image in K of a reduced element whose part without u is `plain`.
    pub fn residue(&self, plain: &[u32]) -> Poly {
        plain.to_vec()
    }

    /// The z in K with `element` = u·z, for a reduced element with the residue zero.
    pub fn over_u(&self, element: Element) -> Poly {
        element.with_u
    }

    /// u·z as a *term*: what it adds to the a of an ideal.
    pub fn term(&self, z: Poly) -> Poly {
        z
    }
}
