//! Numbers that divide the weights of all words of a code, read off the rows of a Howell form.

use multiversion::multiversion;
use num_integer::Integer;

use crate::algebra::echelon::Pivot;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::distance::metric::Metric;

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn of_weights<V: Vector>(weight: Metric, ring: Modulus, pivots: &[Pivot<V>]) -> u64 {
    if weight.field_size(ring) == Some(4) {
        return if is_even_over_f4(ring, pivots) { 2 } else { 1 };
    }
    if const { V::DEGREE > 1 } {
        return 1;
    }
    let is_quadratic = match weight {
        Metric::Lee => false,
        Metric::Euclid => true,
        // Over F_2 and F_3 it is the Euclidean weight.
        Metric::HAMMING if ring.q <= 3 => true,
        _ => return weight.grain(),
    };
    let content = content(ring, pivots);
    let parity_factor = parity_factor(ring, pivots, content);
    if is_quadratic {
        of_quadratic_form(ring, pivots, content, u64::from(content).pow(2) * parity_factor)
    } else {
        u64::from(content) * parity_factor
    }
}

/// Modulo 2 the weight is the Hermitian square of a word. That is a quadratic form, so the rows and their pairs decide.
#[inline(always)]
fn is_even_over_f4<V: Vector>(ring: Modulus, pivots: &[Pivot<V>]) -> bool {
    let is_even = |word: &V| word.hamming_weight(2).is_multiple_of(2);
    let has_even_sum = |a: &Pivot<V>, b: &Pivot<V>| {
        let mut sum = a.row.clone();
        sum.add(&b.row, ring);
        is_even(&sum)
    };
    pivots.iter().enumerate().all(|(i, a)| is_even(&a.row) && pivots[..i].iter().all(|b| has_even_sum(a, b)))
}

/// The greatest power of p that divides all entries.
#[inline(always)]
fn content<V: Vector>(ring: Modulus, pivots: &[Pivot<V>]) -> u32 {
    let mut content = pivots.iter().map(|pivot| pivot.lead).min().expect("the code is not zero");
    while content > 1 && !pivots.iter().all(|pivot| pivot.row.scaled(ring.q / content, ring).is_zero()) {
        content /= ring.p;
    }
    content
}

/// 2 if p = 2 and the entries of each word sum to an even multiple of the content, and otherwise 1.
#[inline(always)]
fn parity_factor<V: Vector>(ring: Modulus, pivots: &[Pivot<V>], content: u32) -> u64 {
    let is_even = ring.p == 2 && pivots.iter().all(|pivot| pivot.row.lee_weight(ring) & u64::from(content) == 0);
    if is_even { 2 } else { 1 }
}

/// Modulo gcd(2·q·`content`, q²) the Euclidean weight is a quadratic form. So whatever divides it on the rows and
/// their pairs divides it on all words, as for Type II codes. The result is at least the `known` divisor.
fn of_quadratic_form<V: Vector>(ring: Modulus, pivots: &[Pivot<V>], content: u32, known: u64) -> u64 {
    let q = u64::from(ring.q);
    let mut divisor = q * q.gcd(&(2 * u64::from(content)));
    for (i, pivot) in pivots.iter().enumerate() {
        divisor = divisor.gcd(&pivot.row.euclidean_weight(ring));
        if divisor <= known {
            return known;
        }
        for other in &pivots[..i] {
            let mut sum = pivot.row.clone();
            sum.add(&other.row, ring);
            divisor = divisor.gcd(&sum.euclidean_weight(ring));
        }
    }
    divisor.max(known)
}
