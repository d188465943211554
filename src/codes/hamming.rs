//! The Hamming distance of a code, from the simple-root codes of its [socle](super::socle).

use super::family::Family;
use super::field_code::FieldCode;
use super::socle::{self, SimpleRootCode};
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;
use crate::distance::{Elsewhere, Found, Metric, Window};
use crate::error::Result;
use crate::progress::Progress;

/// The word (x^n − τ₀)^t·c^P of a socle.
struct Candidate {
    weight: u64,
    t: usize,
    c: Poly,
}

/// The distance, or the weight of any word below `floor`. `None` for the zero code.
pub fn distance(family: &Family, socle: &[usize], floor: u64, progress: &Progress) -> Result<Option<u64>> {
    lightest_weight(family, socle, Window::at_least(metric(family), floor), progress)
}

/// The weight of the lightest word that is known, or is met within the window, or `u64::MAX` if there is none.
/// `None` for the zero code.
pub fn lightest_weight(family: &Family, socle: &[usize], window: Window, progress: &Progress) -> Result<Option<u64>> {
    let best = best_candidate(family, socle, window, |code, window| code.bounds(window, progress))?;
    Ok(best.map(|best| best.weight))
}

/// That of the words of a socle.
pub fn metric(family: &Family) -> Metric {
    Metric::hamming_over(family.alphabet().degree())
}

/// A b such that u·b is a word of the least Hamming weight.
pub fn lightest(family: &Family, socle: &[usize], progress: &Progress) -> Result<Option<Poly>> {
    let window = Window::at_least(metric(family), 0);
    let best = best_candidate(family, socle, window, |code, window| code.lightest(window, progress))?;
    let Some(Candidate { t, c, .. }) = best else { return Ok(None) };
    let ring = family.ring();
    let TwistedRing { coefficients, base, .. } = ring;
    // Only the word modulo p counts, and there a P-th power is taken term by term.
    let n = family.length() / family.multiplicity();
    let tau_0 = coefficients.number(&coefficients.field().polynomial(&[family.simple_root_ring().gamma]));
    let binomial = poly::binomial(coefficients, n, tau_0);
    let power_of_c = coefficients.frobenius(&c, family.multiplicity().ilog(base.p as usize) as usize);
    let mut word = ring.reduce(&poly::substitute(coefficients, &power_of_c, 1, family.multiplicity()));
    for _ in 0..t {
        word = ring.mul(&word, &binomial);
    }
    Ok(Some(base.scaled(&word, base.q / base.p)))
}

fn best_candidate(
    family: &Family,
    socle: &[usize],
    window: Window,
    search: impl Fn(FieldCode<'_>, Window) -> Result<Found>,
) -> Result<Option<Candidate>> {
    let mut best: Option<Candidate> = None;
    let mut codes = socle::simple_root_codes(family, socle).peekable();
    while let Some(SimpleRootCode { exponents, t, binomial_terms }) = codes.next() {
        let upper = best.as_ref().map_or(u64::MAX, |best| best.weight);
        if upper < window.floor {
            break;
        }
        if upper <= binomial_terms {
            continue;
        }
        let lower = if codes.peek().is_some() { 1 } else { upper };
        let of_simple_roots = Window {
            floor: window.floor.div_ceil(binomial_terms),
            ceiling: window.ceiling.min(upper).div_ceil(binomial_terms),
            shown: window.shown.of_part(binomial_terms, Elsewhere { lower, upper }),
            ..window
        };
        let found = search(FieldCode { family, exponents: &exponents }, of_simple_roots)?;
        let weight = found.weight.saturating_mul(binomial_terms);
        if best.is_none() || weight < upper {
            best = Some(Candidate { weight, t, c: found.word });
        }
    }
    Ok(best)
}
