//! The roots of x^n − τ over the residue field, in a row, and the component that each belongs to.
//!
//! Let τ have the order r, and let α be a root such that α^r has the order n. Root j is α^(1 + r·j), for j < n.

use num_integer::Integer;

use crate::algebra::binomial::{Binomial, Term};
use crate::algebra::galois_ring::GaloisRing;
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;

/// The n roots of one family.
pub struct Roots {
    /// r.
    pub order_of_tau: u64,
    /// By root, the component whose factor vanishes there.
    pub components: Vec<usize>,
    /// By component, the exponent of one of its roots.
    pub one_of_each_component: Vec<u64>,
    pub in_field: PowersInField,
}

/// The powers of α that lie in the residue field.
pub struct PowersInField {
    /// How many they are.
    pub order: u64,
    /// The first of them after 1.
    pub generator: u32,
}

impl Roots {
    /// `factors` are those of x^n − τ, one for each component. α is w if that can serve, and otherwise a root of the first that can.
    pub fn new(ring: TwistedRing, factors: &[Poly]) -> Self {
        let TwistedRing { coefficients: field, length: n, gamma: tau, .. } = ring;
        let binomial = Binomial { field, n, tau };
        let order_of_tau = u64::from(field.order(tau));
        let can_serve = |factor: &&Poly| {
            let is_one = |exponent: u64| poly::trim(&remainder(field, binomial.x_to(exponent), factor)) == [1];
            !(1..n).any(|divisor| n.is_multiple_of(divisor) && is_one(order_of_tau * divisor as u64))
        };
        let has_root_w = |factor: &&Poly| field.degree > 1 && **factor == poly::binomial(field, 1, field.w());
        let of_alpha = factors
            .iter()
            .filter(has_root_w)
            .chain(factors)
            .find(can_serve)
            .expect("a root of unity of order r·n is among the roots");
        let powers = powers_of_x(field, of_alpha, n);

        let mut components = vec![usize::MAX; n];
        let mut one_of_each_component = vec![0; factors.len()];
        for first in 0..n {
            if components[first] != usize::MAX {
                continue;
            }
            let root = binomial.x_to(1 + order_of_tau * first as u64);
            let vanishes = |factor: &Poly| poly::is_zero(&value(binomial, factor, root, &powers));
            let component = factors.iter().position(vanishes).expect("the factors have all the roots");
            one_of_each_component[component] = 1 + order_of_tau * first as u64;
            // Its power by the size of the field belongs to the same factor.
            let size = u64::from(field.size());
            let mut j = first;
            while components[j] == usize::MAX {
                components[j] = component;
                j = ((size * j as u64 + (size - 1) / order_of_tau) % n as u64) as usize;
            }
        }

        let order_of_alpha = order_of_tau * n as u64;
        let order = order_of_alpha.gcd(&u64::from(field.size() - 1));
        let generator = field.coefficient(&remainder(field, binomial.x_to(order_of_alpha / order), of_alpha), 0);
        Self { order_of_tau, components, one_of_each_component, in_field: PowersInField { order, generator } }
    }

    /// r·n.
    pub fn order_of_alpha(&self) -> u64 {
        self.order_of_tau * self.components.len() as u64
    }

    /// The component whose factor vanishes at α^`exponent`, if that is a root.
    pub fn component_of(&self, exponent: i64) -> Option<usize> {
        let beyond_one = (i128::from(exponent) - 1).rem_euclid(self.order_of_alpha().into()) as u64;
        if !beyond_one.is_multiple_of(self.order_of_tau) {
            return None;
        }
        Some(self.components[(beyond_one / self.order_of_tau) as usize])
    }

    /// The exponents of all roots of the components that are wanted, rising and below the order of α.
    pub fn exponents(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut exponents = Vec::new();
        for (&component, j) in self.components.iter().zip(0..) {
            if is_wanted(component) {
                exponents.push((1 + self.order_of_tau * j) % self.order_of_alpha());
            }
        }
        exponents.sort_unstable();
        exponents
    }
}

/// x^0, …, x^(count − 1) modulo a monic polynomial.
fn powers_of_x(field: GaloisRing, monic: &[u32], count: usize) -> Vec<Poly> {
    let times_x = |power: &Poly| Some(poly::remainder(field, &[&vec![0; field.degree], &power[..]].concat(), monic));
    std::iter::successors(Some(poly::remainder(field, &[1], monic)), times_x).take(count).collect()
}

fn remainder(field: GaloisRing, term: Term, monic: &[u32]) -> Poly {
    poly::remainder(field, &poly::term(field, term.coefficient, term.degree), monic)
}

/// The value of `f` at a term in α, given the first n powers of α.
fn value(binomial: Binomial, f: &[u32], at: Term, powers: &[Poly]) -> Poly {
    let field = binomial.field;
    let mut value = vec![0; powers[0].len()];
    let mut power = Term { coefficient: 1, degree: 0 };
    for c in field.numbers(f) {
        field.add_scaled(&mut value, &powers[power.degree], field.mul(c, power.coefficient));
        power = binomial.mul(power, at);
    }
    value
}
