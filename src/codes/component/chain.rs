//! The ideals of a component whose A is a chain ring, in closed form.
//!
//! Each is ⟨π^l + u·a, u·π^m⟩ in exactly one way. In R, π^e = u·c for some c, which is zero if δ is.
//! The one relation asks that c + π^(e−l)·a lies in ⟨π^m⟩. So a is an offset plus Σ b_j·π^j over
//! the *layers* max(0, l + m − e) ≤ j < m.

use std::ops::Range;

use crate::algebra::chain_ring::ChainRing;
use crate::algebra::element::Element;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::poly::Poly;
use crate::codes::ideal::{Ideal, Shape};

#[derive(Debug)]
pub struct Chain {
    pub ring: ChainRing,
    /// The valuation of c, and c divided by that power of π.
    obstruction: (usize, Poly),
}

impl Chain {
    pub fn new(local: LocalRing) -> Self {
        let ring = ChainRing::new(local);
        let [_, c] = ring.pow_element(&ring.uniformiser, if ring.excess.is_empty() { 0 } else { ring.nilpotency });
        let valuation = ring.valuation(&c);
        let unit = if valuation < ring.nilpotency { ring.shift_down(&c, valuation) } else { c };
        Self { ring, obstruction: (valuation, unit) }
    }

    /// Whether c = 0, so that every offset is.
    pub fn is_split(&self) -> bool {
        self.obstruction.0 == self.ring.nilpotency
    }

    /// Whether c is a unit. Then R is itself a chain ring, and only shapes without digits occur.
    pub fn is_thin(&self) -> bool {
        self.obstruction.0 == 0
    }

    /// c/π^exponent, if the division is exact.
    fn obstruction_over(&self, exponent: usize) -> Option<Poly> {
        let left = self.obstruction.0.checked_sub(exponent).filter(|_| !self.is_split())?;
        Some(self.ring.mul(&self.obstruction.1, &self.ring.uniformiser_power(left)))
    }

    #[inline]
    pub fn layers(&self, shape: Shape) -> Range<usize> {
        (shape.l + shape.m).saturating_sub(self.ring.nilpotency)..shape.m
    }

    /// π^l in R, or nothing for l = e.
    pub fn generators(&self, l: usize) -> Vec<Element> {
        (l < self.ring.nilpotency).then(|| self.ring.pow_element(&self.ring.uniformiser, l)).into_iter().collect()
    }

    /// −c/π^(e−l), unless c is in the torsion already.
    pub fn offset(&self, Shape { l, m }: Shape) -> Poly {
        let (e, base) = (self.ring.nilpotency, self.ring.base);
        let quotient = (self.obstruction.0 < m && l < e).then(|| self.obstruction_over(e - l)).flatten();
        base.scaled(&quotient.unwrap_or_default(), base.neg(1))
    }

    pub fn sum(&self, shape: Shape, digits: &[u32]) -> Poly {
        let used = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        let skipped = digits[..used].iter().take_while(|&&digit| digit == 0).count() / self.ring.degree;
        let power = self.ring.uniformiser_power(self.layers(shape).start + skipped);
        self.ring.mul(&self.ring.evaluate(&digits[skipped * self.ring.degree..used]), &power)
    }

    /// The ideal that these reduced elements generate.
    pub fn generated(&self, elements: &[Element]) -> Ideal {
        let (ring, e, minus) = (&self.ring, self.ring.nilpotency, self.ring.base.neg(1));
        let leading = elements.iter().map(|element| (ring.valuation(&element[0]), element)).min_by_key(|&(l, _)| l);
        let Some((l, leading)) = leading.filter(|&(l, _)| l < e) else {
            let m = elements.iter().map(|element| ring.valuation(&element[1])).fold(e, usize::min);
            return Ideal { shape: Shape { l: e, m }, digits: Vec::new() };
        };
        // Scale the element with the least valuation to π^l + u·a. Its multiples then remove the first
        // part of every element, and what they leave generates the multiples of u.
        let first = ring.times(leading, &ring.inverse(&ring.shift_down(&leading[0], l)));
        let leftover = |[head, tail]: &Element| {
            let mut rest = tail.clone();
            ring.base.add_scaled(&mut rest, &ring.times(&first, &ring.shift_down(head, l))[1], minus);
            ring.valuation(&rest)
        };
        let overflow = ring.valuation(&ring.times(&first, &ring.uniformiser_power(e - l))[1]);
        let shape = Shape { l, m: elements.iter().map(leftover).fold(l.min(overflow), usize::min) };
        let mut a = first[1].clone();
        ring.base.add_scaled(&mut a, &ring.pow_element(&ring.uniformiser, l)[1], minus);
        ring.base.add_scaled(&mut a, &self.offset(shape), minus);
        Ideal { shape, digits: ring.digits(&a, self.layers(shape)) }
    }

    /// The digits of the dual: the paper's Theorem 4.9 in one formula.
    ///
    /// Write a = π^j·B, with j the lowest layer. The annihilator of (l, m, B) is (e − m, e − l, −B),
    /// after c/π^max(m, e−l) is added to B if no offset holds it. The dual is its image under x → x⁻¹.
    pub fn dual_digits(&self, target: &ChainRing, shape: Shape, digits: &[u32]) -> Vec<u32> {
        let (e, mut b) = (self.ring.nilpotency, self.ring.evaluate(digits));
        self.ring.base.add_scaled(&mut b, &self.obstruction_over(shape.m.max(e - shape.l)).unwrap_or_default(), 1);
        target.digits(&mirror(&self.ring, target, &b, shape.l.min(e - shape.m)), 0..self.layers(shape).len())
    }

    /// The lowest j with b_j ≠ 0, or m if there is none.
    #[inline]
    pub fn lowest_layer(&self, ideal: &Ideal) -> usize {
        let place = ideal.digits.iter().position(|&digit| digit != 0);
        place.map_or(ideal.shape.m, |place| self.layers(ideal.shape).start + place / self.ring.degree)
    }

    /// Whether p is a multiple of a power of π in R too, so that [`Chain::add_type`] holds.
    #[inline]
    pub fn has_plain_p(&self) -> bool {
        self.ring.excess.is_empty() || self.ring.multiplicity == 1
    }

    /// With v the lowest layer, an ideal is π^v·A ⊕ π^(l+m−v)·A as a module. And π^(αP+ρ)·A has
    /// (P − ρ)·d summands of order p^(s−α) and ρ·d of order p^(s−α−1).
    #[inline]
    pub fn add_type(&self, exponent: usize, summands: &mut [usize]) {
        let (multiplicity, degree) = (self.ring.multiplicity, self.ring.degree);
        let (alpha, rho) = (exponent / multiplicity, exponent % multiplicity);
        summands.iter_mut().skip(alpha).zip([multiplicity - rho, rho]).for_each(|(sum, count)| *sum += count * degree);
    }

    /// The shape of the sum of two ideals, if c = 0.
    ///
    /// If l ≤ l′, the sum keeps the first generator and gains u·(a′ − π^(l′−l)·a). Expansions are
    /// unique, so the valuation of that difference is the first layer at which the digits differ.
    pub fn shape_of_sum(&self, a: &Ideal, b: &Ideal) -> Shape {
        let ((low, high), d) = (if a.shape.l <= b.shape.l { (a, b) } else { (b, a) }, self.ring.degree);
        let low_start = (self.layers(low.shape).start + high.shape.l - low.shape.l) * d;
        let high_start = self.layers(high.shape).start * d;
        let digit = |ideal: &Ideal, start: usize, place: usize| place.checked_sub(start).map_or(0, |i| ideal.digits[i]);
        let m = low.shape.m.min(high.shape.m);
        let differs = |&place: &usize| digit(low, low_start, place) != digit(high, high_start, place);
        Shape { l: low.shape.l, m: (low_start.min(high_start)..m * d).find(differs).map_or(m, |place| place / d) }
    }
}

/// −ε^(−twist)·B(x⁻¹) in `target`. The map x → x⁻¹ takes π to ε·π̂, where π̂ is the uniformiser of
/// `target`, and ε = f(0)·x^(−d), or 1 if π = p.
pub fn mirror(source: &ChainRing, target: &ChainRing, b: &[u32], twist: usize) -> Poly {
    let (base, mut mirrored) = (source.base, target.reflect(b));
    if source.multiplicity > 1 {
        let mut epsilon_inverse = vec![0; source.degree + 1];
        epsilon_inverse[source.degree] = base.inverse(source.f[0]);
        mirrored = target.mul(&mirrored, &target.pow(&epsilon_inverse, twist));
    }
    base.scaled(&mirrored, base.neg(1))
}
