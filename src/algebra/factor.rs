//! Factoring y^n − τ over F_p, for p ∤ n, by Berlekamp's method.
//!
//! The elements of F_p[y]/(y^n − τ) with v^p = v are those that are constant modulo every
//! irreducible factor, and a random one tells two factors apart about half the time. Here v → v^p
//! only permutes and scales the monomials, so its cycles give these elements without a matrix.

use super::modulus::Modulus;
use super::poly::{self, Poly};

/// One monomial of a sparse polynomial.
struct Monomial {
    degree: usize,
    coefficient: u32,
}

/// The monic irreducible factors, by degree and then read as base-p numbers.
pub fn factor_binomial(field: Modulus, n: usize, tau: u32) -> Vec<Poly> {
    let basis = fixed_elements(field, n, tau);
    let mut factors = vec![poly::binomial(field, n, tau)];
    let mut draws: u64 = 0;
    while factors.len() < basis.len() {
        let mut element = vec![0; n];
        for cycle in &basis {
            draws += 1;
            let random = xxhash_rust::xxh64::xxh64(&[], draws) % u64::from(field.p);
            for term in cycle {
                element[term.degree] = field.mul(term.coefficient, random as u32);
            }
        }
        factors = factors.into_iter().flat_map(|factor| split(field, factor, &element)).collect();
    }
    factors.sort_unstable_by(|a, b| poly::compare(a, b));
    factors
}

/// A basis of the solutions of v^p = v: the cycles of monomials that come back with the coefficient 1.
fn fixed_elements(field: Modulus, n: usize, tau: u32) -> Vec<Vec<Monomial>> {
    let mut seen = vec![false; n];
    let mut basis = Vec::new();
    for start in 0..n {
        let mut degree = start;
        let mut coefficient = 1;
        let mut cycle = Vec::new();
        while !seen[degree] {
            seen[degree] = true;
            cycle.push(Monomial { degree, coefficient });
            let raised = degree as u64 * u64::from(field.p);
            coefficient = field.mul(coefficient, field.pow(tau, raised / n as u64));
            degree = (raised % n as u64) as usize;
        }
        if !cycle.is_empty() && coefficient == 1 {
            basis.push(cycle);
        }
    }
    basis
}

/// Splits `factor` into where `element` is a nonzero square and where it is not.
fn split(field: Modulus, factor: Poly, element: &[u32]) -> Vec<Poly> {
    if factor.len() == 2 {
        return vec![factor];
    }
    let residue = poly::remainder(field, element, &factor);
    let mul = |a: &Poly, b: &Poly| poly::remainder(field, &poly::mul(field, a, b), &factor);
    let mut test = poly::power(vec![1], &residue, &(field.p / 2).into(), mul);
    test[0] = field.sub(test[0], 1);
    let common = poly::gcd(field, &test, &factor).value;
    if common.len() == 1 || common.len() == factor.len() {
        return vec![factor];
    }
    let (cofactor, _) = poly::divide(field, &factor, &common);
    vec![cofactor, common]
}
