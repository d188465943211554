//! The local ring A = Z_q[x]/(F) with F = f(x^P/β), for a basic irreducible f of degree d and P a
//! power of p, and its extension R = (Z_q + uZ_q)[x]/(F − u·D).

use std::sync::OnceLock;

use super::element::{self, Element};
use super::modulus::Modulus;
use super::poly::{self, Poly};

/// The rings A and R of one f. A *reduced* element of A has exactly [`LocalRing::rank`] coefficients.
#[derive(Clone, Debug)]
pub struct LocalRing {
    pub base: Modulus,
    pub f: Poly,
    /// The degree of f.
    pub degree: usize,
    /// d. The residue field has p^this elements, so that is the number of digits in a layer. Over Z_q it is the degree.
    pub residue_dimension: usize,
    /// P.
    pub multiplicity: usize,
    /// F, made monic.
    pub relation: Poly,
    /// D, without trailing zeros.
    pub excess: Poly,
    basis: OnceLock<Vec<Poly>>,
}

impl LocalRing {
    /// R is the ring of f(x^P/β′), with β′ = β·(1 + u·η).
    pub fn new(base: Modulus, f: Poly, multiplicity: usize, beta: u32, eta: u32) -> Self {
        let degree = f.len() - 1;
        let relation = poly::monic(base, &poly::substitute(base, &f, base.inverse(beta), multiplicity));
        let mut excess = Poly::new();
        for (exponent, &c) in relation.iter().enumerate() {
            // The coefficient of x^(kP) has d − k factors β′.
            let beta_count = (degree - exponent / multiplicity) as u32;
            excess.push(base.neg(base.mul(base.mul(c, eta), beta_count)));
        }
        excess.truncate(poly::trim(&excess).len());
        Self { base, f, degree, residue_dimension: degree, multiplicity, relation, excess, basis: OnceLock::new() }
    }

    /// The number of entries over Z_q in an element.
    pub fn rank(&self) -> usize {
        self.residue_dimension * self.multiplicity
    }

    pub fn reduce(&self, a: &[u32]) -> Poly {
        let rank = self.rank();
        let multiplicity = self.multiplicity;
        if multiplicity < self.degree {
            return poly::remainder(self.base, a, &self.relation);
        }
        // The relation is a polynomial in x^P, so P coefficients can be reduced at a time.
        let mut rest = a.to_vec();
        while rest.len() > rank {
            let start = (rest.len() - 1) / multiplicity * multiplicity;
            let (low, top) = rest.split_at_mut(start);
            for degree in (0..rank).step_by(multiplicity) {
                let factor = self.base.neg(self.relation[degree]);
                self.base.add_scaled(&mut low[start - rank + degree..], top, factor);
            }
            rest.truncate(start);
        }
        rest.resize(rank, 0);
        rest
    }

    pub fn mul(&self, a: &[u32], b: &[u32]) -> Poly {
        self.reduce(&poly::mul(self.base, a, b))
    }

    pub fn pow(&self, a: &[u32], exponent: usize) -> Poly {
        poly::power(self.reduce(&[1]), &a.to_vec(), &exponent.into(), |a, b| self.mul(a, b))
    }

    pub fn x_inverse(&self) -> Poly {
        self.base.scaled(&self.relation[1..], self.base.neg(self.base.inverse(self.relation[0])))
    }

    pub fn inverse(&self, unit: &[u32]) -> Poly {
        let base = self.base;
        let bezout = poly::gcd(base.field(), &poly::modulo_p(base, unit), &poly::modulo_p(base, &self.relation));
        debug_assert_eq!(bezout.value, [1]);
        let mut inverse = bezout.cofactor;
        // Newton's step v ← v·(2 − unit·v) doubles the precision in p.
        for _ in 0..base.s.next_power_of_two().ilog2() {
            let mut correction = poly::neg(base, &self.mul(unit, &inverse));
            correction[0] = base.add(correction[0], 2);
            inverse = self.mul(&inverse, &correction);
        }
        self.reduce(&inverse)
    }

    /// Σ terms_j·step^j.
    pub fn horner(&self, step: &[u32], terms: impl DoubleEndedIterator<Item: AsRef<[u32]>>) -> Poly {
        let mut sum = self.reduce(&[]);
        for term in terms.rev() {
            sum = self.mul(&sum, step);
            self.base.add_scaled(&mut sum, term.as_ref(), 1);
        }
        sum
    }

    pub fn reduce_element(&self, a: &Element) -> Element {
        if self.excess.is_empty() {
            return Element { plain: self.reduce(&a.plain), with_u: self.reduce(&a.with_u) };
        }
        // In R, each multiple of F is that multiple of u·D.
        let (quotient, rest) = poly::divide(self.base, &a.plain, &self.relation);
        let mut with_u = poly::mul(self.base, &quotient, &self.excess);
        poly::add_scaled(self.base, &mut with_u, &a.with_u, 1);
        Element { plain: rest, with_u: self.reduce(&with_u) }
    }

    /// A polynomial without u, as a reduced element of R. Reducing it may give it a part with u.
    pub fn lift(&self, a: Poly) -> Element {
        self.reduce_element(&element::without_u(a))
    }

    /// The product in R of `a` and a polynomial without u.
    pub fn times(&self, a: &Element, factor: &[u32]) -> Element {
        let plain = poly::mul(self.base, &a.plain, factor);
        let with_u = poly::mul(self.base, &a.with_u, factor);
        self.reduce_element(&Element { plain, with_u })
    }

    /// The power in R of a polynomial without u.
    pub fn pow_element(&self, a: &[u32], exponent: usize) -> Element {
        let mul = |a: &Element, b: &Element| self.reduce_element(&element::mul(self.base, a, b));
        poly::power(self.lift(vec![1]), &element::without_u(a.to_vec()), &exponent.into(), mul)
    }

    /// Multiplies a reduced element of A by x.
    pub fn shift(&self, a: &mut [u32]) {
        let top = a[a.len() - 1];
        a.copy_within(..a.len() - 1, 1);
        a[0] = 0;
        self.base.add_scaled(a, &self.relation, self.base.neg(top));
    }

    /// a, x·a, x²·a, … in A.
    pub fn shifts(&self, a: &[u32]) -> impl Iterator<Item = Poly> {
        let mut next = self.reduce(a);
        std::iter::repeat_with(move || {
            let current = next.clone();
            self.shift(&mut next);
            current
        })
    }

    /// The basis x^t·f^j, at place j·d + t. Each is monic, of that degree.
    fn basis(&self) -> &[Poly] {
        self.basis.get_or_init(|| {
            let mut basis = Vec::with_capacity(self.rank());
            let mut power = vec![1];
            for _ in 0..self.multiplicity {
                for t in 0..self.residue_dimension {
                    basis.push([&vec![0; t][..], &power].concat());
                }
                power = poly::mul(self.base, &power, &self.f);
            }
            basis
        })
    }

    /// The coordinates of a reduced element on that basis.
    pub fn expand(&self, a: &[u32]) -> Vec<u32> {
        let mut coordinates = a.to_vec();
        for (place, element) in self.basis().iter().enumerate().rev() {
            let factor = self.base.neg(coordinates[place]);
            self.base.add_scaled(&mut coordinates[..place], element, factor);
        }
        coordinates
    }

    /// The inverse of [`LocalRing::expand`].
    pub fn contract(&self, coordinates: &[u32]) -> Poly {
        let mut sum = vec![0; self.rank()];
        for (element, &c) in self.basis().iter().zip(coordinates) {
            self.base.add_scaled(&mut sum, element, c);
        }
        sum
    }
}
