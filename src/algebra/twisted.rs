//! The ring A = Z_q[x]/(x^N − γ), and its extension R = (Z_q + uZ_q)[x]/(x^N − γ − uδ). Elements of A
//! are vectors of N coefficients.

use super::element::Element;
use super::modulus::Modulus;
use super::poly::{self, Poly};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TwistedRing {
    pub base: Modulus,
    pub length: usize,
    pub gamma: u32,
    pub delta: u32,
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
        let mut result = [self.reduce(&a[0]), self.reduce(&a[1])];
        // (γ + uδ)^k = γ^k + u·k·γ^(k−1)·δ.
        let mut twist = self.delta;
        for (block, k) in a[0].chunks(self.length).zip(0..).skip(1) {
            self.base.add_scaled(&mut result[1], block, self.base.mul(twist, k));
            twist = self.base.mul(twist, self.gamma);
        }
        result
    }

    /// The ring of the inverse unit, γ⁻¹ − u·δγ⁻².
    pub fn inverted(self) -> Self {
        let (base, gamma) = (self.base, self.base.inverse(self.gamma));
        Self { gamma, delta: base.neg(base.mul(self.delta, base.mul(gamma, gamma))), ..self }
    }

    /// The two parts of (γ + uδ)² − 1.
    pub fn defect(self) -> [u32; 2] {
        let base = self.base;
        [base.sub(base.mul(self.gamma, self.gamma), 1), base.mul(base.add(self.gamma, self.gamma), self.delta)]
    }

    pub fn x_inverse(self) -> Element {
        let Self { gamma, delta, .. } = self.inverted();
        [gamma, delta].map(|c| [vec![0; self.length - 1], vec![c]].concat())
    }

    /// γ·a followed by a. The window of N entries that starts at N − j is x^j·a.
    pub fn shifts(self, a: &[u32]) -> Poly {
        let mut both = self.base.scaled(a, self.gamma);
        both.extend_from_slice(a);
        both
    }
}
