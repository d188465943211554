//! Components, ideals and words as the paper writes them.

use std::fmt;

use num_bigint::BigUint;

use crate::algebra::chain_ring::ChainRing;
use crate::algebra::poly;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// A polynomial over Z_{p^s}. It prints as `x^3 + 6x^2 + 5x + 7`, and derefs to its coefficients,
/// constant term first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(pub(crate) Vec<u32>);

impl std::ops::Deref for Polynomial {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&poly::display(&self.0))
    }
}

/// One of the chain rings that Z_{p^s}\[x\]/(x^N − γ) is the product of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The monic basic irreducible polynomial f_i.
    pub f: Polynomial,
    /// The primitive idempotent θ_i.
    pub idempotent: Polynomial,
    /// The generator π_i of the maximal ideal: f_i if p divides N, and otherwise p.
    pub uniformiser: Polynomial,
    /// The least e with π_i^e = 0.
    pub nilpotency: usize,
    /// The position, from 0, of the reciprocal factor in the family of γ⁻¹.
    pub partner: usize,
    /// The numbers of ideals of the paper's types I to V.
    pub ideals_by_type: [BigUint; 5],
}

/// The ideal that a code has in one factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constituent {
    /// The exponent l in ⟨π^l + u·a, u·π^m⟩.
    pub l: usize,
    /// The exponent m.
    pub m: usize,
    /// The paper's type, `"I"` to `"V"`.
    pub paper_type: &'static str,
    /// The paper's one or two generators, such as `f2^4 + u f2 (x + 1)`.
    pub generators: Vec<String>,
}

impl Family {
    /// The factors, in the order that the index uses.
    pub fn factors(&self) -> Vec<Factor> {
        let factor = |component: &crate::codes::component::Component| Factor {
            f: Polynomial(component.ring.f.clone()),
            idempotent: Polynomial(component.idempotent.clone()),
            uniformiser: Polynomial(component.ring.uniformiser.clone()),
            nilpotency: component.ring.nilpotency,
            partner: component.partner,
            ideals_by_type: component.ranking.by_type(),
        };
        self.components().iter().map(factor).collect()
    }
}

/// Describes `ideal`, which lies in component number `i`.
pub fn constituent(i: usize, ring: &ChainRing, ideal: &Ideal) -> Constituent {
    let (Shape { l, m }, e, t) = (ideal.shape, ring.nilpotency, ideal.lowest_layer(ring));
    let name = if ring.ramification > 1 { format!("f{}", i + 1) } else { ring.base.p.to_string() };
    let power = |exponent: usize| match exponent {
        0 => String::new(),
        1 => name.clone(),
        _ => format!("{name}^{exponent}"),
    };
    let product = |factors: &[String]| {
        let times = |product: String, factor: String| {
            let sign = if factor.starts_with(|c: char| c.is_ascii_digit()) { "*" } else { " " };
            product + sign + &factor
        };
        let factors = factors.iter().filter(|factor| !matches!(factor.as_str(), "" | "1"));
        factors.cloned().reduce(times).unwrap_or_else(|| "1".into())
    };
    let bracketed = |sum: String| if sum.contains('+') { format!("({sum})") } else { sum };

    let digits = ideal.digits.chunks(ring.degree).skip(t - ideal.shape.layers(e).start).enumerate();
    let terms = digits.filter(|(_, digit)| !poly::trim(digit).is_empty()).map(|(j, digit)| match j {
        0 => poly::display(digit),
        _ => product(&[bracketed(poly::display(digit)), power(j)]),
    });
    let unit = bracketed(terms.collect::<Vec<String>>().join(" + "));
    let plain = if l == e { "0".into() } else { product(&[power(l)]) };
    let mixed = format!("{plain} + {}", product(&["u".into(), power(t), unit]));
    let torsion = product(&["u".into(), power(m)]);

    let (paper_type, generators) = match t == m {
        true if m == l => ("I", vec![plain]),
        true if l == e => ("II", vec![torsion]),
        true => ("IV", vec![plain, torsion]),
        false if m == l.min(e - l + t) => ("III", vec![mixed]),
        false => ("V", vec![mixed, torsion]),
    };
    Constituent { l, m, paper_type, generators }
}
