//! Maps that take each code of a family to one with the same weights, type and hull.
//!
//! They are u → −u if that fixes λ: after multiplying by the unit −1 − u, it swaps the halves of the Gray
//! image. And for λ = ±1 they are x → x^t, which permutes the positions and changes some signs.

use num_integer::Integer;

use super::family::Family;
use super::ideal::Ideal;
use crate::algebra::element::Element;
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;
use crate::weights::Weight;

/// The map x → x^t, with or without u → −u.
pub struct Symmetry {
    /// t.
    multiplier: usize,
    negates_u: bool,
    /// For each component, the one that is mapped to it.
    pub sources: Vec<usize>,
}

/// Whether all symmetries keep this weight. They do if it ignores the order and the signs of the entries.
pub fn keep(weight: Weight) -> bool {
    match weight {
        Weight::Lee | Weight::Hamming | Weight::Euclid => true,
    }
}

impl Family {
    /// Up to `most` of them, without the identity.
    pub(crate) fn symmetries(&self, most: usize) -> Vec<Symmetry> {
        let ring = self.ring();
        let can_negate_u = !self.is_base_ring() && ring.base.q > 2 && ring.base.neg(ring.delta) == ring.delta;
        let mut symmetries = Vec::new();
        for multiplier in multipliers(ring) {
            if multiplier > 1 && symmetries.len() < most {
                symmetries.push(Symmetry::new(self, multiplier, false));
            }
            if can_negate_u && symmetries.len() < most {
                symmetries.push(Symmetry::new(self, multiplier, true));
            }
        }
        symmetries
    }
}

/// The t that are prime to the order of x if λ = ±1, and otherwise just 1.
fn multipliers(ring: TwistedRing) -> Vec<usize> {
    let order = match (ring.gamma, ring.delta) {
        (1, 0) => ring.length,
        (gamma, 0) if gamma == ring.base.q - 1 => 2 * ring.length,
        _ => return vec![1],
    };
    (1..=order).filter(|t| t.gcd(&order) == 1).collect()
}

/// a(x^t), where λ = ±1 or t = 1.
fn substitute(ring: TwistedRing, a: &[u32], t: usize) -> Poly {
    let mut image = vec![0; ring.length];
    for (degree, &c) in a.iter().enumerate() {
        let (wraps, place) = (degree * t).div_rem(&ring.length);
        image[place] = if wraps % 2 == 1 { ring.base.mul(c, ring.gamma) } else { c };
    }
    image
}

impl Symmetry {
    fn new(family: &Family, multiplier: usize, negates_u: bool) -> Self {
        let components = family.components();
        let mut sources = vec![0; components.len()];
        for (source, component) in components.iter().enumerate() {
            let image = substitute(family.ring(), component.idempotent_in_a(), multiplier);
            let target = components.iter().position(|other| other.idempotent_in_a() == image);
            sources[target.expect("an automorphism permutes the idempotents")] = source;
        }
        Self { multiplier, negates_u, sources }
    }

    /// The image in component `target` of an ideal of its source.
    pub fn image(&self, family: &Family, target: usize, ideal: &Ideal) -> Ideal {
        let elements = family.components()[self.sources[target]].elements(ideal);
        let images: Vec<Element> = elements.iter().map(|element| self.apply(family.ring(), element)).collect();
        family.components()[target].generated(&images)
    }

    fn apply(&self, ring: TwistedRing, element: &Element) -> Element {
        let plain = substitute(ring, &element.plain, self.multiplier);
        let with_u = substitute(ring, &element.with_u, self.multiplier);
        Element { plain, with_u: if self.negates_u { poly::neg(ring.base, &with_u) } else { with_u } }
    }
}
