//! A [`LocalRing`] that is a chain ring.
//!
//! Its ideals are the powers of ⟨π⟩, where π = f(x) if P > 1 and π = p otherwise, and π^e = 0 for
//! e = P·s. Every element is Σ b_j(x)·π^j in one way, with *digits* b_j of degree below d and
//! coefficients in 0..p. Digit strings are flat: *place* j·d + t holds the coefficient of x^t in b_j.

use std::sync::OnceLock;

use super::local_ring::LocalRing;
use super::poly::{self, Poly};

#[derive(Debug)]
pub struct ChainRing {
    local: LocalRing,
    /// e, the least power of π that is zero.
    pub nilpotency: usize,
    pub uniformiser: Poly,
    p_over_uniformiser: OnceLock<Poly>,
    /// For each t < d, the nonzero (place, digit) pairs of p·x^t.
    carries: Vec<OnceLock<Vec<(usize, u32)>>>,
}

impl std::ops::Deref for ChainRing {
    type Target = LocalRing;

    fn deref(&self) -> &LocalRing {
        &self.local
    }
}

impl ChainRing {
    pub fn new(local: LocalRing) -> Self {
        Self {
            nilpotency: local.multiplicity * local.base.s as usize,
            uniformiser: if local.multiplicity > 1 { local.f.clone() } else { vec![local.base.p % local.base.q] },
            p_over_uniformiser: OnceLock::new(),
            carries: vec![OnceLock::new(); local.degree],
            local,
        }
    }

    pub fn uniformiser_power(&self, exponent: usize) -> Poly {
        self.pow(&self.uniformiser, exponent)
    }

    /// An ω with π·ω = p, for P > 1 and s > 1. Division gives relation = f·Q + p·ρ with ρ a unit
    /// (this is what makes it a chain ring), so ω = −Q/ρ.
    pub fn p_over_uniformiser(&self) -> &[u32] {
        self.p_over_uniformiser.get_or_init(|| {
            let (quotient, rest) = poly::divide(self.base, &self.relation, &self.f);
            let rho: Poly = rest.iter().map(|c| c / self.base.p).collect();
            self.base.scaled(&self.mul(&quotient, &self.inverse(&rho)), self.base.neg(1))
        })
    }

    /// The lowest digit b of `a`, and a quotient (a − b)/π.
    fn split_digit(&self, a: &[u32]) -> (Poly, Poly) {
        let over_p = |a: &[u32]| a.iter().map(|c| c / self.base.p).collect::<Poly>();
        if self.multiplicity == 1 {
            return (poly::modulo_p(self.base, a), over_p(a));
        }
        let (mut quotient, rest) = poly::divide(self.base, a, &self.f);
        if self.base.s > 1 {
            let carried = self.mul(&over_p(&rest), self.p_over_uniformiser());
            poly::add_scaled(self.base, &mut quotient, &carried, 1);
        }
        (poly::modulo_p(self.base, &rest), quotient)
    }

    /// The digits b_j of the reduced element `a` for j in `layers`.
    pub fn digits(&self, a: &[u32], layers: std::ops::Range<usize>) -> Vec<u32> {
        let mut digits = Vec::with_capacity(layers.len() * self.degree);
        if layers.is_empty() {
            return digits;
        }
        let mut rest = self.shift_down(a, layers.start);
        for _ in layers {
            let (digit, quotient) = self.split_digit(&rest);
            digits.extend(digit);
            rest = quotient;
        }
        digits
    }

    /// Σ b_j(x)·π^j. The coefficients may be any elements of Z_q.
    pub fn evaluate(&self, digits: &[u32]) -> Poly {
        self.horner(&self.uniformiser, digits.chunks(self.degree))
    }

    /// A quotient a/π^count, after dropping the `count` lowest digits.
    pub fn shift_down(&self, a: &[u32], count: usize) -> Poly {
        (0..count).fold(a.to_vec(), |rest, _| self.split_digit(&rest).1)
    }

    /// How often π divides the reduced element `a`; e for zero.
    pub fn valuation(&self, a: &[u32]) -> usize {
        let content = a.iter().map(|&c| self.base.valuation(c)).min().unwrap_or(self.base.s);
        if content == self.base.s {
            return self.nilpotency;
        }
        let mut rest: Poly = a.iter().map(|c| c / self.base.p.pow(content)).collect();
        let mut valuation = content as usize * self.multiplicity;
        loop {
            let (digit, quotient) = self.split_digit(&rest);
            if !poly::trim(&digit).is_empty() {
                return valuation;
            }
            (rest, valuation) = (quotient, valuation + 1);
        }
    }

    /// Brings the places from `first` on, which hold any elements of Z_q, back into 0..p, keeping
    /// the sum modulo the power of π at which the string ends. It has at most e/2 digits.
    #[inline]
    pub fn carry(&self, digits: &mut [u32], first: usize) {
        debug_assert!(2 * digits.len() <= self.nilpotency * self.degree);
        let p = self.base.p;
        let split = |c: u32| if p == 2 { (c >> 1, c & 1) } else { (c / p, c % p) };
        // A carry moves up by at least P digits, so from the top P digits it leaves the string.
        let top = digits.len().saturating_sub(self.rank()).max(first);
        for place in first..top {
            let excess;
            (excess, digits[place]) = split(digits[place]);
            if excess != 0 {
                self.add_p_fold(digits, place, excess);
            }
        }
        for digit in &mut digits[top..] {
            *digit = split(*digit).1;
        }
    }

    fn add_p_fold(&self, digits: &mut [u32], place: usize, factor: u32) {
        let t = place % self.degree;
        let carries = self.carries[t].get_or_init(|| {
            let mut p_fold = vec![0; self.rank()];
            p_fold[t] = self.base.p;
            let digits = self.digits(&p_fold, 0..self.nilpotency / 2);
            digits.into_iter().enumerate().filter(|&(_, digit)| digit != 0).collect()
        });
        for &(offset, digit) in carries {
            let Some(target) = digits.get_mut(place - t + offset) else { break };
            *target = self.base.add(*target, if digit == 1 { factor } else { self.base.mul(digit, factor) });
        }
    }
}
