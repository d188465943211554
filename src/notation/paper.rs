//! Components, ideals and words as the paper writes them.

use num_bigint::BigUint;

use crate::algebra::element::Element;
use crate::algebra::poly;
use crate::codes::code::Code;
use crate::codes::component::{Chain, Component};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::polynomial::Polynomial;

/// One of the local rings that Z_{p^s}\[x\]/(x^N − γ) is the product of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The monic basic irreducible polynomial f_i.
    pub f: Polynomial,
    /// The primitive idempotent θ_i of that ring.
    pub idempotent: Polynomial,
    /// The coefficient of u that the idempotent gains if the unit has a u.
    pub idempotent_u: Polynomial,
    /// The generator π_i of the maximal ideal: f_i if p divides N, and otherwise p. It has no
    /// coefficients if this is no chain ring, since that ideal then needs both.
    pub uniformiser: Polynomial,
    /// The least e with π_i^e = 0, or 0 if this is no chain ring.
    pub nilpotency: usize,
    /// The position, from 0, of the reciprocal factor in the family of λ⁻¹.
    pub partner: usize,
    /// The number of choices that a code has here.
    pub ideals: BigUint,
    /// How many of those have the paper's types I to V. All are 0 where its classification does not apply.
    pub ideals_by_type: [BigUint; 5],
}

/// The ideal that a code has in one factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constituent {
    /// The number of its residue among the ideals of the factor. In a chain ring, that is the exponent
    /// l in ⟨π^l + u·a, u·π^m⟩.
    pub l: usize,
    /// The number of its torsion, likewise. Over the base ring it is l.
    pub m: usize,
    /// The paper's type, `"I"` to `"V"`, or empty where its classification does not apply.
    pub paper_type: &'static str,
    /// Generators, such as `f2^4 + u f2 (x + 1)`.
    pub generators: Vec<String>,
}

impl Family {
    /// The factors, in the order that the index uses.
    pub fn factors(&self) -> Vec<Factor> {
        let factor = |component: &Component| Factor {
            f: Polynomial::new(component.ring.f.clone()),
            idempotent: Polynomial::new(component.idempotent[0].clone()),
            idempotent_u: Polynomial::new(component.idempotent[1].clone()),
            uniformiser: Polynomial::new(component.chain().map_or(Vec::new(), |chain| chain.ring.uniformiser.clone())),
            nilpotency: component.chain().map_or(0, |chain| chain.ring.nilpotency),
            partner: component.reciprocal,
            ideals: component.ideal_count.clone(),
            ideals_by_type: component.count_by_type().unwrap_or_default(),
        };
        self.components().iter().map(factor).collect()
    }
}

impl Code {
    /// Its ideal in each factor of the family.
    pub fn constituents(&self) -> Vec<Constituent> {
        let is_base_ring = self.family().is_base_ring();
        let constituent = |(i, (component, ideal)): (usize, (&Component, &Ideal))| match component.chain() {
            Some(chain) if chain.is_split() => in_paper_form(i, chain, ideal),
            _ => {
                let elements = if is_base_ring { component.lifts(ideal) } else { component.elements(ideal) };
                let mut generators: Vec<String> = elements.iter().map(display).collect();
                generators.resize(generators.len().max(1), "0".into());
                Constituent { l: ideal.shape.l, m: ideal.shape.m, paper_type: "", generators }
            }
        };
        self.ideals_in_components().enumerate().map(constituent).collect()
    }
}

pub fn display(element: &Element) -> String {
    match element.each_ref().map(|part| poly::display(part)) {
        [a, b] if b == "0" => a,
        [a, b] if a == "0" => format!("u({b})"),
        [a, b] => format!("{a} + u({b})"),
    }
}

impl std::fmt::Display for crate::codes::code::LightestWord {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&display(&[self.a.to_vec(), self.b.to_vec()]))
    }
}

/// Describes `ideal`, which lies in component number `i`.
fn in_paper_form(i: usize, chain: &Chain, ideal: &Ideal) -> Constituent {
    let ring = &chain.ring;
    let (Shape { l, m }, e, t) = (ideal.shape, ring.nilpotency, chain.lowest_layer(ideal));
    let name = if ring.multiplicity > 1 { format!("f{}", i + 1) } else { ring.base.p.to_string() };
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

    let digits = ideal.digits.chunks(ring.degree).skip(t - chain.layers(ideal.shape).start).enumerate();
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
