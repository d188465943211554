//! The self-dual choices of a in one slice, as an affine function of free coefficients.
//!
//! The equation is g′·a′* + a′·g′* = 0 modulo π^e′, with −g′·g′* on the right in a tied stratum. In a
//! pair of two components, one side is free and fixes the other. In a single component the equation
//! says that a′/π^l′ is skew under *, and the bases below have leading digits in distinct places.

use super::stratum::{Exponents, Slices};
use crate::algebra::chain_ring::ChainRing;
use crate::algebra::poly::{self, Poly};
use crate::codes::component::{Chain, mirror};

/// The digits of a in `chain`, which is at `side` in the pair. The first counter belongs to the basis element of the
/// highest valuation, so that counting up changes few digits and seldom carries.
pub fn digits(pair: Slices<'_>, chain: &Chain, side: usize, slice: Exponents, counters: &[u32]) -> Vec<u32> {
    let (first, ring) = (pair.ring, &chain.ring);
    let layers = chain.layers(slice.shape(side, ring));
    if layers.is_empty() {
        return Vec::new();
    }
    let coefficients: Vec<u32> = counters.iter().rev().copied().collect();
    let (base, stratum) = (ring.base, slice.stratum);
    let (own, other) = (slice.exponents[side], slice.exponents[1 - side]);

    let mut reduced = if pair.is_single {
        skew(ring, slice, &coefficients)
    } else {
        let free = if side == 0 {
            ring.evaluate(&coefficients)
        } else {
            mirror(first, ring, &first.evaluate(&coefficients), own.min(other))
        };
        ring.mul(&free, &ring.uniformiser_power(own.saturating_sub(other)))
    };
    if stratum.tied {
        base.add_scaled(&mut reduced, &tied_solution(ring, pair, side, own), 1);
    }
    let mut a = base.scaled(&reduced, base.pow(base.p, stratum.t.into()));
    if stratum.tied {
        base.add_scaled(&mut a, &ring.uniformiser_power(own), 1 << (stratum.t - 1));
    }
    if stratum.content > 0 {
        // The generator starts with p^κ·π^l′, and the canonical one with π^(κP + l′).
        let unit: Poly = ring.uniformiser_power(ring.multiplicity).iter().map(|c| c / base.p).collect();
        a = ring.mul(&a, &ring.pow(&unit, stratum.content as usize));
    }
    ring.digits(&a, layers)
}

/// One solution of g′·a′* + a′·g′* = −g′·g′*: a′ = g′·z with z + z* = −1.
fn tied_solution(ring: &ChainRing, pair: Slices<'_>, side: usize, exponent: usize) -> Poly {
    let minus = |a: Poly| ring.base.scaled(&a, ring.base.neg(1));
    let g = ring.uniformiser_power(exponent);
    match (pair.is_single, ring.degree) {
        (false, _) if side == 0 => Vec::new(),
        (false, _) => minus(g),
        // z = −1/2, or z = 1/(x − 1).
        (true, 1) if ring.multiplicity == 1 => minus(ring.uniformiser_power(exponent - 1)),
        (true, 1) => ring.uniformiser_power(exponent - 1),
        // z = −1/(1 + x²).
        (true, _) => minus(ring.mul(&g, &ring.inverse(&[1, 0, 1]))),
    }
}

/// The combination of a basis of the a′ for which a′/π^l′ is skew.
fn skew(ring: &ChainRing, slice: Exponents, coefficients: &[u32]) -> Poly {
    if coefficients.is_empty() {
        ring.reduce(&[])
    } else if ring.degree > 1 {
        skew_in_even_degree(ring, slice.exponents[0], coefficients)
    } else {
        skew_in_degree_one(ring, slice, coefficients)
    }
}

/// * fixes ϖ = π/x^(d/2), or ϖ = p. The basis is (π/ϖ)^l′·ϖ^j·(x^t − x^(−t)) for 1 ≤ t ≤ d/2.
fn skew_in_even_degree(ring: &ChainRing, exponent: usize, coefficients: &[u32]) -> Poly {
    let half = ring.degree / 2;
    let twist = if ring.multiplicity > 1 { half } else { 0 };
    let fixed = ring.mul(&ring.uniformiser, &ring.pow(&ring.x_inverse(), twist));
    let mut sum = ring.mul(&ring.horner(&fixed, coefficients.chunks(half)), &[0, 1]);
    let reflected = ring.reflect(&sum);
    ring.base.add_scaled(&mut sum, &reflected, ring.base.neg(1));
    ring.mul(&sum, &ring.pow(&[0, 1], twist * exponent))
}

/// With y = ±x so that π = ±(y − 1), * fixes ϖ = y − 2 + 1/y. The basis is y^⌊l′/2⌋·seed·ϖ^j, and
/// for p = 2 also the top power of π, which is its own negative.
fn skew_in_degree_one(ring: &ChainRing, slice: Exponents, coefficients: &[u32]) -> Poly {
    let (base, exponent, width) = (ring.base, slice.exponents[0], slice.width());
    let (series, top) = coefficients.split_at(coefficients.len() - usize::from(base.p == 2));
    let top = base.scaled(&ring.uniformiser_power(width - 1), top.first().copied().unwrap_or(0));
    if series.is_empty() {
        return top;
    }
    let sign = base.neg(ring.f[0]);
    let (y, y_inverse) = ([0, sign], base.scaled(&ring.x_inverse(), sign));
    let plus = |a: &[u32], b: &[u32], factor: u32| {
        let mut sum = a.to_vec();
        poly::add_scaled(base, &mut sum, b, factor);
        sum
    };
    let seed = if exponent % 2 == 1 {
        plus(&y, &[1], 1)
    } else if base.p != 2 || width == slice.stratum.depth {
        plus(&y, &y_inverse, base.neg(1))
    } else if base.s == 1 {
        vec![1]
    } else {
        // (y + 1)/(y − 1) is a unit, and skew except in the top layer of all.
        plus(ring.p_over_uniformiser(), &[1], 1)
    };
    let fixed = ring.mul(&ring.uniformiser_power(2), &y_inverse);
    let sum = ring.mul(&ring.horner(&fixed, series.chunks(1)), &seed);
    plus(&ring.mul(&sum, &ring.pow(&y, exponent / 2)), &top, 1)
}
