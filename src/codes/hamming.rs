//! The Hamming distance of a [socle](super::socle) that is not zero, from its simple-root codes.

use super::family::Family;
use super::field_code::FieldCode;
use super::known_distances::KnownDistances;
use super::socle::{self, SimpleRootCode};
use super::zero_bounds;
use crate::algebra::poly;
use crate::distance::{Elsewhere, Found, Objective, Window};
use crate::error::Result;
use crate::progress::Progress;

/// What is known of a socle, with the c of its lightest word (x^n − τ₀)^t·c^P in place of that word.
struct Candidate {
    found: Found,
    t: usize,
}

/// Answers a window, as far as possible from what is known of other codes. It gives no word.
pub fn bounds(family: &Family, socle: &[usize], window: Window, progress: &Progress) -> Result<Found> {
    let known = family.known_distances(Objective::Weight, progress)?;
    let answer = |exponents: &[usize], window: Window| {
        known.answer(exponents, window, |window| search_simple_roots(family, exponents, window, progress))
    };
    Ok(Found { word: Vec::new(), ..best_candidate(family, socle, window, answer)?.found })
}

/// Answers a window with a word of the socle. It always searches, so the word depends on no earlier work. What it finds
/// is added to `known`, if that is given.
pub fn lightest(
    family: &Family,
    socle: &[usize],
    window: Window,
    known: Option<&KnownDistances>,
    progress: &Progress,
) -> Result<Found> {
    let search = |exponents: &[usize], window: Window| {
        let search = || search_simple_roots(family, exponents, window, progress);
        known.map_or_else(search, |known| known.remember(exponents, search))
    };
    let Candidate { found, t } = best_candidate(family, socle, window, search)?;
    if family.multiplicity() == 1 {
        return Ok(found);
    }

    // Over the field, a P-th power is taken term by term.
    let (ring, simple) = (family.socle_ring(), family.simple_root_ring());
    let field = ring.coefficients;
    let power_of_c = field.frobenius(&found.word, family.multiplicity().ilog(ring.base.p as usize) as usize);
    let mut word = ring.reduce(&poly::substitute(field, &power_of_c, 1, family.multiplicity()));
    let binomial = poly::binomial(field, simple.length, simple.gamma);
    for _ in 0..t {
        word = ring.mul(&word, &binomial);
    }
    Ok(Found { word, ..found })
}

fn best_candidate(
    family: &Family,
    socle: &[usize],
    window: Window,
    search: impl Fn(&[usize], Window) -> Result<Found>,
) -> Result<Candidate> {
    let mut best = Candidate { found: Found::NO_WORD, t: 0 };
    let mut codes = socle::simple_root_codes(family, socle).peekable();
    while let Some(SimpleRootCode { exponents, t, binomial_terms }) = codes.next() {
        let upper = best.found.weight;
        if upper < window.floor {
            // Nothing is known of the remaining codes.
            best.found.lower = 1;
            break;
        }
        if upper <= binomial_terms {
            continue;
        }
        let lower = if codes.peek().is_some() { 1 } else { upper };
        let of_simple_roots = Window {
            floor: window.floor.div_ceil(binomial_terms),
            ceiling: window.ceiling.min(upper).div_ceil(binomial_terms),
            known_lower: window.known_lower.div_ceil(binomial_terms),
            shown: window.shown.of_part(binomial_terms, Elsewhere { lower, upper }),
            ..window
        };
        let found = search(&exponents, of_simple_roots)?;
        let [lower, weight] = [found.lower, found.weight].map(|of_c| of_c.saturating_mul(binomial_terms));
        best.found.lower = best.found.lower.min(lower);
        if weight < upper {
            best = Candidate { found: Found { weight, word: found.word, ..best.found }, t };
        }
    }
    Ok(best)
}

fn search_simple_roots(family: &Family, exponents: &[usize], window: Window, progress: &Progress) -> Result<Found> {
    let code = FieldCode::new(family, family.simple_root_ring(), exponents);

    // A code that may be MDS often is a Reed–Solomon code, which needs no matrix.
    let field = code.ring.coefficients;
    let terms = poly::term_count(field, &code.generator) as u64;
    let has_all_terms = terms == poly::coefficient_count(field, &code.generator) as u64;
    if has_all_terms && zero_bounds::of_simple_roots(family, exponents, &mut 0) == terms {
        return Ok(Found { lower: terms, weight: terms, word: code.ring.reduce(&code.generator) });
    }
    code.search(&code.matrix(), window, progress)
}
