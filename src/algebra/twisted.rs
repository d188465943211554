//! The ring A = Z_q[x]/(x^N − γ), and its extension R = (Z_q + uZ_q)[x]/(x^N − γ − uδ). Elements of A
//! are vectors of N coefficients.

use super::element::Element;
use super::modulus::Modulus;
use super::poly::{self, Poly};

/// The rings A and R of one length N and one unit λ = γ + uδ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TwistedRing {
    pub base: Modulus,
    pub length: usize,
    pub gamma: u32,
    pub delta: u32,
}

/// ε = λ² − 1, as `plain` + u·`with_u`. It is zero exactly if λ is its own inverse.
#[derive(Clone, Copy, Debug)]
pub struct Epsilon {
    pub plain: u32,
    pub with_u: u32,
}

impl Epsilon {
    #[inline]
    pub fn is_zero(self) -> bool {
        self.plain == 0 && self.with_u == 0
    }
}

impl TwistedRing {
    pub fn reduce(self, a: &[u32]) -> Poly {
        let mut result = vec![0; self.length];
        let mut twist = 1;
        for run in a.chunks(self.length) {
            self.base.add_scaled(&mut result, run, twist);
            twist = self.base.mul(twist, self.gamma);
        }
        result
    }

    pub fn mul(self, a: &[u32], b: &[u32]) -> Poly {
        self.reduce(&poly::mul(self.base, a, b))
    }

    pub fn reduce_element(self, a: &Element) -> Element {
        let mut with_u = self.reduce(&a.with_u);
        // (γ + uδ)^k = γ^k + u·k·γ^(k−1)·δ.
        let mut twist = self.delta;
        for (run, k) in a.plain.chunks(self.length).zip(0..).skip(1) {
            self.base.add_scaled(&mut with_u, run, self.base.mul(twist, k));
            twist = self.base.mul(twist, self.gamma);
        }
        Element { plain: self.reduce(&a.plain), with_u }
    }

    /// `target += factor·x^shift·source` in A, for reduced elements and a shift of at most N.
    pub fn add_shifted(self, target: &mut [u32], source: &[u32], factor: u32, shift: usize) {
        let (staying, wrapping) = source.split_at(self.length - shift);
        self.base.add_scaled(&mut target[shift..], staying, factor);
        self.base.add_scaled(target, wrapping, self.base.mul(factor, self.gamma));
    }

    /// The same in R.
    pub fn add_shifted_element(self, target: &mut Element, source: &Element, factor: u32, shift: usize) {
        self.add_shifted(&mut target.plain, &source.plain, factor, shift);
        self.add_shifted(&mut target.with_u, &source.with_u, factor, shift);
        let wrapping = &source.plain[self.length - shift..];
        self.base.add_scaled(&mut target.with_u, wrapping, self.base.mul(factor, self.delta));
    }

    /// The ring of the inverse unit, γ⁻¹ − u·δγ⁻².
    pub fn inverted(self) -> Self {
        let base = self.base;
        let gamma = base.inverse(self.gamma);
        Self { gamma, delta: base.neg(base.mul(self.delta, base.mul(gamma, gamma))), ..self }
    }

    #[inline]
    pub fn epsilon(self) -> Epsilon {
        let base = self.base;
        Epsilon {
            plain: base.sub(base.mul(self.gamma, self.gamma), 1),
            with_u: base.mul(base.add(self.gamma, self.gamma), self.delta),
        }
    }

    /// x⁻¹ = λ⁻¹·x^(N−1).
    pub fn x_inverse(self) -> Element {
        let inverse = self.inverted();
        let degree = self.length - 1;
        Element { plain: poly::monomial(inverse.gamma, degree), with_u: poly::monomial(inverse.delta, degree) }
    }
}
