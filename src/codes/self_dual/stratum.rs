//! The strata of the self-dual codes over chain rings, within which the reciprocal pairs of components are independent.
//!
//! Let γ² ≡ 1 (mod p^v) with v ≤ s greatest. Fix the *content* κ, the power of p that divides g, and
//! put t = s − v − κ. Then g = p^κ·g′, h = p^t·h′ and a = p^t·a′, and self-duality is a condition
//! on g′ and a′ modulo p^v alone, where γ is its own inverse. If p = 2 and t > 0 there is a second,
//! *tied* stratum with a = 2^(t−1)·g′ + 2^t·a′. All contents from s − v on share the stratum t = 0,
//! which is the only one when γ² = 1.

use std::ops::Range;

use crate::algebra::chain_ring::ChainRing;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stratum {
    /// κ.
    pub content: u32,
    pub t: u32,
    pub tied: bool,
    /// e′ = v·P, the nilpotency of π modulo p^v.
    pub depth: usize,
}

pub fn strata(family: &Family) -> impl Iterator<Item = Stratum> {
    let (base, v) = (family.base(), family.agreement());
    let depth = v as usize * family.components()[0].ring.multiplicity;
    ((base.s - v).div_ceil(2)..=base.s - v).flat_map(move |content| {
        let t = base.s - v - content;
        let stratum = Stratum { content, t, tied: false, depth };
        std::iter::once(stratum).chain((base.p == 2 && t > 0).then_some(Stratum { tied: true, ..stratum }))
    })
}

/// What a pair must do for the content of g to be exactly κ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its part of g′ is divisible by p.
    Above,
    /// Its part of g′ is not.
    Attains,
    Any,
}

/// The self-dual choices in one pair with given shapes: an affine space of p^dimension of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exponents {
    pub stratum: Stratum,
    /// l′ in the two components, where g′ is π^l′.
    pub exponents: [usize; 2],
}

impl Exponents {
    /// The number of layers of a′ that the shapes leave open.
    pub fn width(self) -> usize {
        self.stratum.depth - self.exponents[0].max(self.exponents[1])
    }

    #[inline]
    pub fn shape(self, side: usize, ring: &ChainRing) -> Shape {
        let l = |side: usize| self.stratum.content as usize * ring.multiplicity + self.exponents[side];
        Shape { l: l(side), m: ring.nilpotency - l(1 - side) }
    }
}

/// The slices of one pair in one stratum, in order of width.
#[derive(Clone, Copy)]
pub struct Slices<'a> {
    pub ring: &'a ChainRing,
    pub is_single: bool,
    pub stratum: Stratum,
    pub role: Role,
}

impl Slices<'_> {
    /// By how much m′ may exceed l′, given that m ≤ l.
    fn gap(self) -> usize {
        (self.stratum.content - self.stratum.t) as usize * self.ring.multiplicity
    }

    pub fn widths(self) -> Range<usize> {
        0..self.stratum.depth.min((self.stratum.depth + self.gap()) / 2) + 1
    }

    /// The values of the smaller exponent. The larger one is e′ − width.
    fn smaller_exponents(self, width: usize) -> Range<usize> {
        let larger = self.stratum.depth - width;
        let (mut start, mut end) = (width.saturating_sub(self.gap()), larger + 1);
        if self.is_single {
            // 1 + a′ + a′* = 0 has no solution at x − 1, where traces are even.
            start = start.max(larger).max(usize::from(self.stratum.tied && self.ring.degree == 1));
        }
        match self.role {
            Role::Above => start = start.max(self.ring.multiplicity),
            Role::Attains => end = end.min(self.ring.multiplicity),
            Role::Any => {}
        }
        start..end
    }

    /// The number of slices of this width, and their dimension.
    pub fn level(self, width: usize) -> (usize, usize) {
        let smaller = self.smaller_exponents(width);
        (2 * smaller.len() - usize::from(smaller.contains(&(self.stratum.depth - width))), self.dimension(width))
    }

    pub fn nth(self, width: usize, n: usize) -> Exponents {
        let mut exponents = [self.stratum.depth - width; 2];
        exponents[n % 2] = self.smaller_exponents(width).start + n / 2;
        Exponents { stratum: self.stratum, exponents }
    }

    /// The dimension of every slice of this width. [`super::solutions`] has the bases.
    fn dimension(self, width: usize) -> usize {
        let (ring, depth) = (self.ring, self.stratum.depth);
        match (ring.degree, ring.base.p) {
            (d, _) if !self.is_single || width == 0 => d * width,
            (1, p) if ring.multiplicity == 1 => usize::from(p == 2),
            (1, 2) => width / 2 + usize::from(width < depth),
            (1, _) => (width + (depth - width) % 2) / 2,
            (d, _) => d / 2 * width,
        }
    }
}
