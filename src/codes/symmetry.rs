//! Maps that take each code of a family to one with the same weights, type and hull.
//!
//! They are u → −u if that fixes λ: after multiplying by the unit −1 − u, it swaps the halves of the Gray
//! image. And for λ = ±1 they are x → x^t, which permutes the positions and changes some signs.

use num_integer::Integer;

use super::family::Family;
use super::ideal::Ideal;
use crate::algebra::element::Element;
use crate::algebra::poly::Poly;

pub struct Symmetry {
    /// t.
    multiplier: usize,
    negates_u: bool,
    /// For each component, the one that is mapped to it.
    pub sources: Vec<usize>,
}

impl Family {
    /// Up to `most` of them, without the identity.
    pub(crate) fn symmetries(&self, most: usize) -> Vec<Symmetry> {
        let (ring, base) = (self.ring(), self.base());
        let order = match (ring.gamma, ring.delta) {
            (1, 0) => ring.length,
            (gamma, 0) if gamma == base.q - 1 => 2 * ring.length,
            _ => 1,
        };
        let signs = 1 + usize::from(!self.is_base_ring() && base.q > 2 && base.neg(ring.delta) == ring.delta);
        let multipliers = (1..=order).filter(|t| t.gcd(&order) == 1);
        let symmetry = |(multiplier, negates_u): (usize, bool)| {
            let mut symmetry = Symmetry { multiplier, negates_u, sources: vec![0; self.components().len()] };
            for (source, component) in self.components().iter().enumerate() {
                let image = symmetry.substitute(self, &component.idempotent[0]);
                let target = self.components().iter().position(|other| other.idempotent[0] == image);
                symmetry.sources[target.unwrap_or(source)] = source;
            }
            symmetry
        };
        multipliers
            .flat_map(|t| [(t, false), (t, true)].into_iter().take(signs))
            .skip(1)
            .take(most)
            .map(symmetry)
            .collect()
    }
}

impl Symmetry {
    fn substitute(&self, family: &Family, a: &[u32]) -> Poly {
        let (ring, mut image) = (family.ring(), vec![0; family.length()]);
        for (degree, &c) in a.iter().enumerate() {
            let (wraps, place) = (degree * self.multiplier).div_rem(&ring.length);
            image[place] = if wraps % 2 == 1 { ring.base.mul(c, ring.gamma) } else { c };
        }
        image
    }

    /// The image in component `target` of an ideal of its source.
    pub fn image(&self, family: &Family, target: usize, ideal: &Ideal) -> Ideal {
        let sign = if self.negates_u { family.base().neg(1) } else { 1 };
        let map =
            |[a, b]: &Element| [self.substitute(family, a), family.base().scaled(&self.substitute(family, b), sign)];
        let elements = family.components()[self.sources[target]].elements(ideal);
        family.components()[target].generated(&elements.iter().map(map).collect::<Vec<Element>>())
    }
}
