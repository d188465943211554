//! Polynomials over Z_q + uZ_q, with u² = 0.

use super::modulus::Modulus;
use super::poly::{self, Poly};

/// The polynomial `[0] + u·[1]`.
pub type Element = [Poly; 2];

pub fn one() -> Element {
    [vec![1], Vec::new()]
}

pub fn times_u(a: Poly) -> Element {
    [Vec::new(), a]
}

pub fn is_zero(a: &Element) -> bool {
    len(a) == 0
}

/// One more than the degree.
pub fn len(a: &Element) -> usize {
    poly::trim(&a[0]).len().max(poly::trim(&a[1]).len())
}

pub fn add_scaled(base: Modulus, target: &mut Element, source: &Element, factor: u32) {
    target.iter_mut().zip(source).for_each(|(sum, term)| poly::add_scaled(base, sum, term, factor));
}

pub fn mul(base: Modulus, a: &Element, b: &Element) -> Element {
    let mut with_u = poly::mul(base, &a[0], &b[1]);
    poly::add_scaled(base, &mut with_u, &poly::mul(base, &a[1], &b[0]), 1);
    [poly::mul(base, &a[0], &b[0]), with_u]
}
