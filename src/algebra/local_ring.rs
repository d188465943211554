//! The local ring A = Z_q[x]/(F) with F = f(x^P/β), for a basic irreducible f of degree d and P a
//! power of p, and its extension R = (Z_q + uZ_q)[x]/(F − u·D).

use std::sync::OnceLock;

use super::element::{self, Element};
use super::modulus::Modulus;
use super::poly::{self, Poly};

#[derive(Clone, Debug)]
pub struct LocalRing {
    pub base: Modulus,
    pub f: Poly,
    /// d, the degree of f.
    pub degree: usize,
    /// P.
    pub multiplicity: usize,
    /// F, made monic.
    pub relation: Poly,
    /// D, without trailing zeros.
    pub excess: Poly,
    basis: OnceLock<Vec<Poly>>,
}

impl LocalRing {
    /// R is the ring of f(x^P/β′), with β′ = β·(1 + u·ε).
    pub fn new(base: Modulus, f: Poly, multiplicity: usize, beta: u32, epsilon: u32) -> Self {
        let degree = f.len() - 1;
        let relation = poly::monic(base, &poly::stretch(base, &f, base.inverse(beta), multiplicity));
        // The coefficient of x^(kP) has d − k factors β′.
        let excess =
            |(i, &c): (usize, &u32)| base.neg(base.mul(base.mul(c, epsilon), (degree - i / multiplicity) as u32));
        let excess = poly::trim(&relation.iter().enumerate().map(excess).collect::<Poly>()).to_vec();
        Self { base, f, degree, multiplicity, relation, excess, basis: OnceLock::new() }
    }

    /// The number of coefficients of an element.
    pub fn rank(&self) -> usize {
        self.degree * self.multiplicity
    }

    pub fn reduce(&self, a: &[u32]) -> Poly {
        let (rank, multiplicity) = (self.rank(), self.multiplicity);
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

    /// a(x⁻¹).
    pub fn reflect(&self, a: &[u32]) -> Poly {
        let reversed: Poly = poly::trim(a).iter().rev().copied().collect();
        self.mul(&reversed, &self.pow(&self.x_inverse(), reversed.len().saturating_sub(1)))
    }

    pub fn inverse(&self, unit: &[u32]) -> Poly {
        let base = self.base;
        let (gcd, mut inverse) =
            poly::gcd(base.field(), &poly::modulo_p(base, unit), &poly::modulo_p(base, &self.relation));
        debug_assert_eq!(gcd, [1]);
        // Newton's step v ← v·(2 − unit·v) doubles the precision in p.
        for _ in 0..base.s.next_power_of_two().ilog2() {
            let mut correction = base.scaled(&self.mul(unit, &inverse), base.neg(1));
            correction[0] = base.add(correction[0], 2);
            inverse = self.mul(&inverse, &correction);
        }
        self.reduce(&inverse)
    }

    /// Σ terms_j·step^j.
    pub fn horner(&self, step: &[u32], terms: impl DoubleEndedIterator<Item: AsRef<[u32]>>) -> Poly {
        terms.rev().fold(self.reduce(&[]), |sum, term| {
            let mut sum = self.mul(&sum, step);
            self.base.add_scaled(&mut sum, term.as_ref(), 1);
            sum
        })
    }

    pub fn reduce_element(&self, [plain, with_u]: &Element) -> Element {
        if self.excess.is_empty() {
            return [self.reduce(plain), self.reduce(with_u)];
        }
        let (quotient, rest) = poly::divide(self.base, plain, &self.relation);
        let mut carried = poly::mul(self.base, &quotient, &self.excess);
        poly::add_scaled(self.base, &mut carried, with_u, 1);
        [rest, self.reduce(&carried)]
    }

    /// The product in R of `a` and a polynomial without u.
    pub fn times(&self, a: &Element, factor: &[u32]) -> Element {
        self.reduce_element(&a.each_ref().map(|part| poly::mul(self.base, part, factor)))
    }

    /// The power in R of a polynomial without u.
    pub fn pow_element(&self, a: &[u32], exponent: usize) -> Element {
        let mul = |a: &Element, b: &Element| self.reduce_element(&element::mul(self.base, a, b));
        poly::power(self.reduce_element(&element::one()), &[a.to_vec(), Vec::new()], &exponent.into(), mul)
    }

    /// a, x·a, x²·a, … in A.
    pub fn shifts(&self, a: &[u32]) -> impl Iterator<Item = Poly> {
        std::iter::successors(Some(self.reduce(a)), |a| {
            let mut next = [&[0], &a[..a.len() - 1]].concat();
            self.base.add_scaled(&mut next, &self.relation, self.base.neg(a[a.len() - 1]));
            Some(next)
        })
    }

    /// The basis x^t·f^j, at place j·d + t. Each is monic, of that degree.
    pub fn basis(&self) -> &[Poly] {
        self.basis.get_or_init(|| {
            let powers = std::iter::successors(Some(vec![1]), |power| Some(poly::mul(self.base, power, &self.f)));
            powers
                .take(self.multiplicity)
                .flat_map(|power| (0..self.degree).map(move |t| [&vec![0; t][..], &power].concat()))
                .collect()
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
        self.basis().iter().zip(coordinates).for_each(|(element, &c)| self.base.add_scaled(&mut sum, element, c));
        sum
    }
}
