//! What the zeros of a code tell of its weights, without a search.
//!
//! A set of [roots](super::roots) is a `&[bool]` here, with one entry for each.

use num_integer::Integer;

use super::code::Code;
use super::family::Family;
use super::roots::Roots;
use super::socle;
use crate::algebra::galois_ring::GaloisRing;
use crate::distance::{Divisibility, Metric};
use crate::hash::HashSet;

/// The bound of Hartmann and Tzeng may take so many steps, which is enough for nearly all lengths.
const MOST_STEPS: u64 = 1 << 27;
/// The same for a divisor. Over large fields that is too little, but there only the very smallest codes have one.
const MOST_STEPS_FOR_DIVISORS: usize = 1 << 20;

/// A lower bound on the Hamming distance. It takes about `budget` steps at most, and may be lower for that.
pub fn least_hamming_weight(code: &Code, budget: u64) -> u64 {
    let family = code.family();
    let mut budget = budget.min(MOST_STEPS);
    let mut least = u64::MAX;
    for simple in socle::simple_root_codes(family, &socle::of_ideals(family, code.ideals())) {
        if simple.binomial_terms < least {
            least = least.min(simple.binomial_terms * of_simple_roots(family, &simple.exponents, &mut budget));
        }
    }
    least
}

/// The same for the code of length n over the residue field that has these exponents. It charges the `budget`.
pub fn of_simple_roots(family: &Family, exponents: &[usize], budget: &mut u64) -> u64 {
    let zeros: Vec<bool> = family.roots().components.iter().map(|&component| exponents[component] > 0).collect();
    hartmann_tzeng(&zeros, family.coefficients().residue_field_size(), budget) as u64
}

/// The best bound of Hartmann and Tzeng, over all choices of α. At least one root must not be a zero.
///
/// If the zeros hold k runs of m consecutive roots, each b roots after the last, and gcd(b, n) ≤ m, then the
/// distance is at least m + k. With one run this is the BCH bound, which is found even if no `budget` is left.
fn hartmann_tzeng(zeros: &[bool], field_size: u32, budget: &mut u64) -> usize {
    let n = zeros.len();
    let runs_by_stride: Vec<Vec<usize>> =
        strides(n, field_size).into_iter().map(|stride| runs(zeros, stride)).collect();
    let mut bound = 1 + runs_by_stride.iter().flatten().max().expect("there is a root");
    let singleton_bound = 1 + zeros.iter().filter(|&&is_zero| is_zero).count();

    for runs in &runs_by_stride {
        // Runs of one root give the BCH bound of another stride.
        let starts: Vec<usize> = (0..n).filter(|&start| runs[start] >= 2).collect();
        // Going back by b is going forth from the last run.
        for b in 1..=n / 2 {
            if bound == singleton_bound || *budget == 0 {
                return bound;
            }
            let shortest_allowed = b.gcd(&n).max(2);
            for &start in &starts {
                let mut at = start;
                let mut shortest = runs[start];
                let mut run_count = 0;
                // This ends, since such runs all the way round would make every root a zero.
                while shortest >= shortest_allowed {
                    run_count += 1;
                    bound = bound.max(shortest + run_count);
                    at = if at + b < n { at + b } else { at + b - n };
                    shortest = shortest.min(runs[at]);
                }
                *budget = budget.saturating_sub(2 * run_count as u64 + 1);
            }
        }
    }
    bound
}

/// The units modulo n. Those that differ by a sign or the size of the field see the same runs, so only one of them is taken.
fn strides(n: usize, field_size: u32) -> Vec<usize> {
    let mut is_seen = vec![false; n];
    let mut strides = Vec::new();
    for stride in (0..n).filter(|stride| stride.gcd(&n) == 1) {
        if !is_seen[stride] {
            strides.push(stride);
        }
        let mut alike = stride;
        while !is_seen[alike] {
            is_seen[alike] = true;
            is_seen[(n - alike) % n] = true;
            alike = alike * field_size as usize % n;
        }
    }
    strides
}

/// Puts root `stride`·i in place i, and returns for each place how many zeros follow each other from there on.
fn runs(zeros: &[bool], stride: usize) -> Vec<usize> {
    let n = zeros.len();
    let mut runs = vec![0; n];
    // Twice around, for the run that wraps.
    for place in (0..n).rev().chain((0..n).rev()) {
        if zeros[place * stride % n] {
            runs[place] = 1 + runs[(place + 1) % n];
        }
    }
    runs
}

/// What McEliece's theorem tells of the Hamming weights of a code, not zero, that has simple roots over a field.
pub fn divisibility(code: &Code, weight: Metric) -> Divisibility {
    let family = code.family();
    let field = family.coefficients();
    if weight != Metric::hamming_over(field.degree) || !family.has_simple_roots_over_field() {
        return Divisibility::NONE;
    }
    let roots = family.roots();
    let n = family.length();
    let exponents = socle::of_ideals(family, code.ideals());
    let mut nonzeros: Vec<usize> = (0..n).filter(|&root| exponents[roots.components[root]] == 0).collect();

    // Over F_2 the last root is 1. It adds to the other words just the one of all ones, which turns w into n − w.
    let has_all_ones = field.size() == 2 && nonzeros.len() > 1 && nonzeros.ends_with(&[n - 1]);
    if has_all_ones {
        nonzeros.pop();
    }
    let divisor = mceliece_divisor(&nonzeros, roots, field);
    Divisibility { divisor, remainder: if has_all_ones { n as u64 % divisor } else { 0 } }
}

/// In the form of Delsarte and McEliece. A *term* is β^(p^i) for one of the `nonzeros` β, and has the *degree* p^i. The
/// divisor is p^(t/(p − 1) − m), for the least t such that some t terms have the product 1 and a total degree that
/// p^m − 1 divides. If the steps run out before, it is that of a smaller t.
fn mceliece_divisor(nonzeros: &[usize], roots: &Roots, field: GaloisRing) -> u64 {
    let (p, units) = (u64::from(field.base.p), u64::from(field.size()) - 1);
    let order = roots.order_of_alpha();
    // A product of terms is known by its exponent of α and its degree.
    let mut terms = Vec::new();
    for degree in (0..field.degree as u32).map(|i| p.pow(i)) {
        terms.extend(nonzeros.iter().map(|&root| ((1 + roots.order_of_tau * root as u64) * degree % order, degree)));
    }

    let mut products = HashSet::from_iter([(0, 0)]);
    let mut steps = 0;
    // No fewer terms will do.
    let mut t: u64 = 1;
    loop {
        let is_completed_by = |&(exponent, degree): &(u64, u64)| {
            products.contains(&((order - exponent) % order, (units - degree % units) % units))
        };
        steps += products.len() * terms.len();
        if terms.iter().any(is_completed_by) || steps > MOST_STEPS_FOR_DIVISORS {
            return p.pow((t.div_ceil(p - 1) as u32).saturating_sub(field.degree as u32));
        }
        let times_each_term = |&(exponent, degree): &(u64, u64)| {
            terms.iter().map(move |term| ((exponent + term.0) % order, (degree + term.1) % units))
        };
        products = products.iter().flat_map(times_each_term).collect();
        t += 1;
    }
}
