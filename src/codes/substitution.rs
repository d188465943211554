//! The automorphisms of a family's ring that only permute the coordinates of a word, and multiply them by units.
//!
//! Each is a combination of these maps that keeps the equation x^N = λ.
//!
//! | Map | What it does to a word, up to a unit of R |
//! |---|---|
//! | x → x^t, for a *multiplier* t prime to N | it permutes the coordinates, and multiplies them by powers of λ. For t = −1 it only reverses the word |
//! | x → ζ·x, for a *scalar* ζ | it multiplies coordinate j by ζ^j. Here ζ or −ζ is a root of unity of order prime to p |
//! | w → w^p | it applies the Frobenius automorphism to each coordinate |
//! | u → c·u, for a unit c of Z_q | for c = −1 it swaps the halves of the Gray image |
//!
//! On the exponents of the [roots](super::roots) these are affine maps.

use num_integer::Integer;

use super::roots::Roots;
use crate::algebra::element::Element;
use crate::algebra::twisted::TwistedRing;
use crate::hash::HashMap;

/// a(x) → σ(a)(ζ·x^t), and u → c·u.
#[derive(Clone, Copy, PartialEq)]
pub struct Substitution {
    /// σ is this power of the Frobenius automorphism.
    frobenius: usize,
    /// t, which is −1 or from 1 to N.
    multiplier: isize,
    scalar: Scalar,
    /// c.
    factor_of_u: u32,
}

/// A ζ.
#[derive(Clone, Copy, PartialEq)]
pub struct Scalar {
    pub number: u32,
    /// Modulo p it is α^this.
    power_of_alpha: u64,
}

impl Scalar {
    const ONE: Self = Self { number: 1, power_of_alpha: 0 };

    /// ±1.
    pub fn signs(ring: TwistedRing, roots: &Roots) -> Vec<Self> {
        let mut signs = vec![Self::ONE];
        if ring.base.q > 2 {
            // This is wrong if −1 is no power of α. But then it solves no equation of `Substitution::all_with`.
            let power_of_alpha = if ring.base.p == 2 { 0 } else { roots.order_of_alpha() / 2 };
            signs.push(Self { number: ring.base.neg(1), power_of_alpha });
        }
        signs
    }

    /// All that a substitution can have. It maps roots to roots, so modulo p its scalar is a power of α.
    pub fn all(ring: TwistedRing, roots: &Roots) -> Vec<Self> {
        let coefficients = ring.coefficients;
        let lifted = coefficients.number(&coefficients.field().polynomial(&[roots.in_field.generator]));
        let generator = coefficients.teichmuller(lifted);
        let step = roots.order_of_alpha() / roots.in_field.order;
        let mut scalars = Vec::new();
        let mut number = 1;
        for power in 0..roots.in_field.order {
            scalars.push(Self { number, power_of_alpha: power * step });
            if ring.base.p == 2 && ring.base.s > 1 {
                scalars.push(Self { number: coefficients.neg(number), power_of_alpha: power * step });
            }
            number = coefficients.mul(number, generator);
        }
        scalars
    }
}

impl Substitution {
    pub const IDENTITY: Self = Self { frobenius: 0, multiplier: 1, scalar: Scalar::ONE, factor_of_u: 1 };

    /// All that are made of these parts, with any σ. Multipliers other than ±1 need a λ without u.
    pub fn all_with(ring: TwistedRing, multipliers: &[isize], scalars: &[Scalar], factors_of_u: &[u32]) -> Vec<Self> {
        let coefficients = ring.coefficients;
        let mut by_power = HashMap::<u32, Vec<Scalar>>::default();
        for &scalar in scalars {
            by_power.entry(coefficients.pow(scalar.number, ring.length as u64)).or_default().push(scalar);
        }

        let mut substitutions = Vec::new();
        for frobenius in 0..coefficients.degree {
            let image = coefficients
                .numbers(&coefficients.frobenius(&coefficients.polynomial(&[ring.gamma, ring.delta]), frobenius));
            for &multiplier in multipliers {
                // x^N goes to ζ^N·λ^t, and that must be the image of λ.
                let (gamma, delta) = match multiplier {
                    -1 => (ring.inverted().gamma, ring.inverted().delta),
                    _ => (coefficients.pow(ring.gamma, multiplier as u64), ring.delta),
                };
                let power = coefficients.mul(image[0], coefficients.inverse(gamma));
                for &factor_of_u in factors_of_u {
                    if coefficients.mul(power, delta) == coefficients.mul(image[1], factor_of_u) {
                        let fitting = by_power.get(&power).into_iter().flatten();
                        substitutions.extend(fitting.map(|&scalar| Self {
                            frobenius,
                            multiplier,
                            scalar,
                            factor_of_u,
                        }));
                    }
                }
            }
        }
        substitutions
    }

    /// For each component, the one that is mapped to it. The image of a word vanishes at β if the word does at σ⁻¹(ζ·β^t).
    pub fn sources(self, ring: TwistedRing, roots: &Roots) -> Vec<usize> {
        let order = i128::from(roots.order_of_alpha());
        let inverse_of_sigma = i128::from(ring.base.p).pow((ring.coefficients.degree - self.frobenius) as u32);
        let source = |&exponent: &u64| {
            let image = i128::from(self.scalar.power_of_alpha) + self.multiplier as i128 * i128::from(exponent);
            roots.component_of((image * inverse_of_sigma % order) as i64).expect("a substitution permutes the roots")
        };
        roots.one_of_each_component.iter().map(source).collect()
    }

    pub fn apply(self, ring: TwistedRing, element: &Element) -> Element {
        let with_u = ring.base.scaled(&element.with_u, self.factor_of_u);
        let mut image = self.apply_to_polynomial(ring, &element.plain);
        ring.base.add_scaled(&mut image.with_u, &self.apply_to_polynomial(ring, &with_u).plain, 1);
        image
    }

    /// A power of x gains a factor λ each time that it wraps. For t = −1 it wraps backwards once.
    pub fn apply_to_polynomial(self, ring: TwistedRing, a: &[u32]) -> Element {
        let inverse = ring.inverted();
        let coefficients = ring.coefficients;
        let mut plain = vec![0; ring.length];
        let mut with_u = vec![0; ring.length];
        let mut power_of_scalar = 1;
        for (degree, c) in coefficients.numbers(&coefficients.frobenius(a, self.frobenius)).into_iter().enumerate() {
            let c = coefficients.mul(c, power_of_scalar);
            let (wraps, place) = (degree as isize * self.multiplier).div_mod_floor(&(ring.length as isize));
            let (gamma, delta) = if wraps < 0 {
                (inverse.gamma, inverse.delta)
            } else {
                (coefficients.pow(ring.gamma, wraps as u64), 0)
            };
            plain[place as usize] = coefficients.mul(c, gamma);
            with_u[place as usize] = coefficients.mul(c, delta);
            power_of_scalar = coefficients.mul(power_of_scalar, self.scalar.number);
        }
        Element { plain: coefficients.polynomial(&plain), with_u: coefficients.polynomial(&with_u) }
    }
}
