//! The ring A = Z_q[x]/(x^N − γ). Elements are vectors of N coefficients.

use super::element::Element;
use super::modulus::Modulus;
use super::poly::{self, Poly};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TwistedRing {
    pub base: Modulus,
    pub length: usize,
    pub gamma: u32,
}

impl TwistedRing {
    pub fn reduce(self, a: &[u32]) -> Poly {
        let mut result = vec![0; self.length];
        let mut twist = 1;
        for block in a.chunks(self.length) {
            self.base.add_scaled(&mut result, block, twist);
            twist = self.base.mul(twist, self.gamma);
        }
        result
    }

    pub fn mul(self, a: &[u32], b: &[u32]) -> Poly {
        self.reduce(&poly::mul(self.base, a, b))
    }

    pub fn reduce_element(self, a: &Element) -> Element {
        [self.reduce(&a[0]), self.reduce(&a[1])]
    }

    pub fn x_inverse(self) -> Element {
        let mut inverse = self.reduce_element(&Element::default());
        inverse[0][self.length - 1] = self.base.inverse(self.gamma);
        inverse
    }

    /// γ·a followed by a. The window of N entries that starts at N − j is x^j·a.
    pub fn shifts(self, a: &[u32]) -> Poly {
        let mut both = self.base.scaled(a, self.gamma);
        both.extend_from_slice(a);
        both
    }
}
