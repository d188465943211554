//! The Galois ring K = Z_q\[w\] of degree m, in which the coefficients of polynomials lie. It is a field if q is a
//! prime, and Z_q itself if m = 1.
//!
//! An element Σ c_t·w^t has two forms. In a polynomial it is the m *entries* c_t, so that all linear algebra stays over
//! Z_q. On its own it is the *number* Σ c_t·q^t. So the numbers below q are Z_q, and the number q is w. Over GR(4,2):
//!
//! ```text
//! polynomial    (1 + 2w) + 3w·x + x²
//! entries        1, 2,     0, 3,  1       zeros at the end may be left out
//! numbers        9,        12,    1
//! ```
//!
//! So a lone `u32` is a number, and a slice holds entries unless it is called `numbers`.

use std::sync::OnceLock;

use super::logarithms::Logarithms;
use super::modulus::{Modulus, by_squaring, prime_factors};

/// For m > 1, the residue field has at most so many elements. The powers of w are then tabulated in a moment.
pub const LARGEST_RESIDUE_FIELD: u64 = 1 << MOST_ENTRIES;
const MOST_ENTRIES: usize = 16;

/// The entries of one element, followed by zeros.
type Entries = [u32; MOST_ENTRIES];

/// The ring GR(q, m), with w a root of [Conway's polynomial](super::conway).
#[derive(Clone, Copy)]
pub struct GaloisRing {
    /// Z_q, in which the entries lie.
    pub base: Modulus,
    /// m.
    pub degree: usize,
    tables: &'static Tables,
}

/// What is worked out once for a ring. Z_q needs none of it.
#[derive(Default)]
struct Tables {
    /// The monic polynomial over Z_q that w is a root of.
    polynomial_of_w: Vec<u32>,
    /// The ring modulo p, if that has other tables.
    field: Option<GaloisRing>,
    conjugation: OnceLock<Vec<Entries>>,
    trace_form: OnceLock<Vec<Entries>>,
    logarithms: OnceLock<Logarithms>,
}

impl GaloisRing {
    /// Z_q.
    pub fn of_integers(base: Modulus) -> Self {
        static NONE: OnceLock<Tables> = OnceLock::new();
        Self { base, degree: 1, tables: NONE.get_or_init(Tables::default) }
    }

    /// Z_q\[w\] for a root w of this polynomial. `field` is that modulo p, unless q is a prime. Its tables are never
    /// freed, so that a ring can be copied like a number. `conway.rs` calls this once for each ring.
    pub(super) fn with_root_of(polynomial_of_w: Vec<u32>, base: Modulus, field: Option<Self>) -> Self {
        let degree = polynomial_of_w.len() - 1;
        Self { base, degree, tables: Box::leak(Box::new(Tables { polynomial_of_w, field, ..Tables::default() })) }
    }

    /// The ring modulo p.
    pub fn field(self) -> Self {
        self.tables.field.unwrap_or(Self { base: self.base.field(), ..self })
    }

    /// The number of its elements.
    pub fn size(self) -> u32 {
        self.base.q.pow(self.degree as u32)
    }

    /// p^m.
    pub fn residue_field_size(self) -> u32 {
        self.base.p.pow(self.degree as u32)
    }

    /// The number of w. For m = 1 there is no w, and this is no element.
    pub fn w(self) -> u32 {
        self.base.q
    }

    /// Its coefficients in Z_q, the constant term first. There are none for m = 1.
    pub fn polynomial_of_w(self) -> &'static [u32] {
        &self.tables.polynomial_of_w
    }
}

/// Between numbers and entries. For m = 1 they are the same, and the callers are hot.
impl GaloisRing {
    fn entries(self, mut number: u32) -> Entries {
        let mut entries = Entries::default();
        for entry in &mut entries[..self.degree] {
            (number, *entry) = self.base.split(number, self.base.q);
        }
        entries
    }

    /// The element with these entries, of which there are at most m.
    #[inline]
    pub fn number(self, entries: &[u32]) -> u32 {
        entries.iter().rev().fold(0, |number, &entry| number * self.base.q + entry)
    }

    /// The coefficient of x^`exponent`.
    #[inline]
    pub fn coefficient(self, a: &[u32], exponent: usize) -> u32 {
        if self.degree == 1 {
            return a.get(exponent).copied().unwrap_or(0);
        }
        let from_here = a.get(exponent * self.degree..).unwrap_or_default();
        self.number(&from_here[..self.degree.min(from_here.len())])
    }

    /// All coefficients of a polynomial.
    pub fn numbers(self, a: &[u32]) -> Vec<u32> {
        if self.degree == 1 {
            return a.to_vec();
        }
        a.chunks(self.degree).map(|entries| self.number(entries)).collect()
    }

    /// The polynomial with these coefficients.
    pub fn polynomial(self, numbers: &[u32]) -> Vec<u32> {
        if self.degree == 1 {
            return numbers.to_vec();
        }
        let mut polynomial = Vec::with_capacity(numbers.len() * self.degree);
        for &number in numbers {
            polynomial.extend_from_slice(&self.entries(number)[..self.degree]);
        }
        polynomial
    }

    /// A polynomial with all m entries of its last coefficient.
    pub fn padded(self, a: &[u32]) -> Vec<u32> {
        let mut padded = a.to_vec();
        padded.resize(a.len().next_multiple_of(self.degree), 0);
        padded
    }
}

/// Arithmetic with numbers.
impl GaloisRing {
    fn map_entries(self, a: u32, map: impl Fn(u32) -> u32) -> u32 {
        self.entries(a)[..self.degree].iter().rev().fold(0, |number, &entry| number * self.base.q + map(entry))
    }

    /// The image of a whole number.
    pub fn integer(self, n: usize) -> u32 {
        (n % self.base.q as usize) as u32
    }

    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        if a.max(b) < self.base.q { self.base.add(a, b) } else { self.add_product(a, b, 1) }
    }

    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        if a < self.base.q { self.base.neg(a) } else { self.map_entries(a, |entry| self.base.neg(entry)) }
    }

    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.neg(b))
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        if a.max(b) < self.base.q { self.base.mul(a, b) } else { self.add_product(0, a, b) }
    }

    /// `sum` + a·b.
    fn add_product(self, sum: u32, a: u32, b: u32) -> u32 {
        let mut sum = self.entries(sum);
        let mut multiple = self.entries(a.max(b));
        let mut factors = a.min(b);
        while factors > 0 {
            self.base.add_scaled(&mut sum[..self.degree], &multiple, factors % self.base.q);
            self.times_w(&mut multiple[..self.degree]);
            factors /= self.base.q;
        }
        self.number(&sum[..self.degree])
    }

    pub fn pow(self, a: u32, exponent: u64) -> u32 {
        by_squaring(a, exponent, |a, b| self.mul(a, b))
    }

    #[inline]
    pub fn inverse(self, unit: u32) -> u32 {
        if unit < self.base.q {
            return self.base.inverse(unit);
        }
        let units = self.size() - self.size() / self.residue_field_size();
        self.pow(unit, u64::from(units) - 1)
    }

    /// How often p divides `a`; s for zero. Dividing the number by such a power of p divides the element.
    #[inline]
    pub fn valuation(self, a: u32) -> u32 {
        if a < self.base.q { self.base.valuation(a) } else { self.base.content(&self.entries(a)) }
    }

    /// The element that is congruent to `a` modulo p, and has all its entries below p.
    #[inline]
    pub fn modulo_p(self, a: u32) -> u32 {
        if a < self.base.q { a % self.base.p } else { self.map_entries(a, |entry| entry % self.base.p) }
    }

    /// The image of `a` in the [`GaloisRing::field`].
    pub fn residue(self, a: u32) -> u32 {
        self.field().number(&self.entries(self.modulo_p(a))[..self.degree])
    }

    /// The root of unity of order prime to p that is congruent to `unit` mod p.
    pub fn teichmuller(self, unit: u32) -> u32 {
        self.pow(unit, (self.size() / self.residue_field_size()).into())
    }

    /// The multiplicative order of a root of unity of order prime to p.
    pub fn order(self, root: u32) -> u32 {
        let mut order = self.residue_field_size() - 1;
        for prime in prime_factors(order) {
            if self.pow(root, (order / prime).into()) == 1 {
                order /= prime;
            }
        }
        order
    }

    /// The generator of the units of a field that Conway's polynomials single out: w, or for m = 1 the least.
    pub fn primitive_root(self) -> u32 {
        if self.degree > 1 {
            return self.w();
        }
        (1..self.base.p).find(|&unit| self.order(unit) == self.base.p - 1).expect("the units of a field are cyclic")
    }

    /// For a field with m > 1.
    #[inline]
    pub fn logarithms(self) -> &'static Logarithms {
        self.tables.logarithms.get_or_init(|| {
            let mut powers = Vec::new();
            let mut power = self.polynomial(&[1]);
            for _ in 1..self.size() {
                powers.push(self.number(&power) as u16);
                self.times_w(&mut power);
            }
            Logarithms::new(&powers, self.base.p)
        })
    }
}

/// Maps of entries, which treat all coefficients of a polynomial alike.
impl GaloisRing {
    /// For m > 1, and a polynomial that is [padded](GaloisRing::padded).
    pub fn times_w(self, a: &mut [u32]) {
        let base = self.base;
        for entries in a.chunks_exact_mut(self.degree) {
            let minus_top = base.q - entries[self.degree - 1];
            let mut below = 0;
            for (entry, &c) in entries.iter_mut().zip(self.polynomial_of_w()) {
                // Since m > 1, q² is below 2^31.
                let (_, moved_up) = base.split(below + minus_top * c, base.q);
                below = std::mem::replace(entry, moved_up);
            }
        }
    }

    /// a, w·a, …, w^(m−1)·a, all [padded](GaloisRing::padded).
    pub fn multiples_by_w(self, a: &[u32]) -> Vec<Vec<u32>> {
        std::iter::once(self.padded(a)).chain(self.higher_multiples(a)).collect()
    }

    /// The same without a itself. For m = 1 that takes no memory.
    #[inline]
    pub fn higher_multiples(self, a: &[u32]) -> Vec<Vec<u32>> {
        let mut multiples: Vec<Vec<u32>> = Vec::new();
        for _ in 1..self.degree {
            let mut multiple = self.padded(multiples.last().map_or(a, Vec::as_slice));
            self.times_w(&mut multiple);
            multiples.push(multiple);
        }
        multiples
    }

    /// `target += factor · source`, as far as the shorter slice reaches in whole coefficients.
    #[inline]
    pub fn add_scaled(self, target: &mut [u32], source: &[u32], factor: u32) {
        if factor < self.base.q {
            self.base.add_scaled(target, source, factor);
        } else {
            self.add_images(target, source, &self.progression(factor, self.w()));
        }
    }

    pub fn scaled(self, a: &[u32], factor: u32) -> Vec<u32> {
        let mut product = vec![0; a.len().next_multiple_of(self.degree)];
        self.add_scaled(&mut product, a, factor);
        product
    }

    /// The automorphism w → w^p, so many times.
    pub fn frobenius(self, a: &[u32], times: usize) -> Vec<u32> {
        if times.is_multiple_of(self.degree) { a.to_vec() } else { self.mapped(a, &self.frobenius_images(times)) }
    }

    /// The automorphism of order two, for an even m.
    pub fn conjugate(self, a: &[u32]) -> Vec<u32> {
        self.mapped(a, self.tables.conjugation.get_or_init(|| self.frobenius_images(self.degree / 2)))
    }

    /// The entries whose dot product with any v is the trace of Σ v_j·a_j, an element of Z_q.
    pub fn trace_form(self, a: &[u32]) -> Vec<u32> {
        if self.degree == 1 {
            return a.to_vec();
        }
        // The trace of an element is that of the matrix by which it multiplies.
        let trace = |exponent: usize| {
            let rows = self.progression(self.pow(self.w(), exponent as u64), self.w());
            rows.iter().enumerate().fold(0, |sum, (t, row)| self.base.add(sum, row[t]))
        };
        let image_of = |t: usize| std::array::from_fn(|other| if other < self.degree { trace(t + other) } else { 0 });
        self.mapped(a, self.tables.trace_form.get_or_init(|| (0..self.degree).map(image_of).collect()))
    }

    fn frobenius_images(self, times: usize) -> Vec<Entries> {
        self.progression(1, self.pow(self.w(), u64::from(self.base.p).pow((times % self.degree) as u32)))
    }

    /// `first`·`ratio`^t for each t < m.
    fn progression(self, first: u32, ratio: u32) -> Vec<Entries> {
        let mut terms = vec![self.entries(first); self.degree];
        for t in 1..self.degree {
            terms[t] = terms[t - 1];
            if ratio == self.w() {
                self.times_w(&mut terms[t][..self.degree]);
            } else {
                terms[t] = self.entries(self.mul(self.number(&terms[t][..self.degree]), ratio));
            }
        }
        terms
    }

    /// Under the linear map that takes w^t to `images[t]`.
    fn mapped(self, a: &[u32], images: &[Entries]) -> Vec<u32> {
        let mut image = vec![0; a.len().next_multiple_of(self.degree)];
        self.add_images(&mut image, a, images);
        image
    }

    fn add_images(self, target: &mut [u32], source: &[u32], images: &[Entries]) {
        for (sums, entries) in target.chunks_exact_mut(self.degree).zip(source.chunks(self.degree)) {
            if entries.iter().all(|&entry| entry == 0) {
                continue;
            }
            // The ring has fewer than 2^31 elements, so m products of two entries fit 32 bits.
            let mut image = Entries::default();
            for (&entry, of_power) in entries.iter().zip(images) {
                image = std::array::from_fn(|t| image[t] + entry * of_power[t]);
            }
            for (sum, term) in sums.iter_mut().zip(image) {
                (_, *sum) = self.base.split(*sum + term, self.base.q);
            }
        }
    }
}

impl PartialEq for GaloisRing {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base && self.degree == other.degree
    }
}

impl Eq for GaloisRing {}

impl std::hash::Hash for GaloisRing {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.base.q, self.degree).hash(state);
    }
}

impl std::fmt::Debug for GaloisRing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "GR({},{})", self.base.q, self.degree)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn any_ring() -> impl Strategy<Value = GaloisRing> {
        let rings = [(2, 2), (2, 16), (3, 10), (4, 3), (9, 2), (251, 2), (1 << 15, 2), (32_761, 2), (4, 15), (1024, 3)];
        prop::sample::select(rings.to_vec()).prop_map(|(q, m)| GaloisRing::new(Modulus::new(q).unwrap(), m).unwrap())
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn it_is_a_ring_with_frobenius_for_an_automorphism(ring in any_ring(), numbers: [u32; 3]) {
            let [a, b, c] = numbers.map(|number| number % ring.size());
            prop_assert_eq!(ring.mul(ring.add(a, b), c), ring.add(ring.mul(a, c), ring.mul(b, c)));
            prop_assert_eq!(ring.mul(ring.mul(a, b), c), ring.mul(a, ring.mul(b, c)));
            let scaled = ring.numbers(&ring.scaled(&ring.polynomial(&[a, b]), c));
            prop_assert_eq!(scaled, [ring.mul(a, c), ring.mul(b, c)]);
            if ring.valuation(a) == 0 {
                prop_assert_eq!(ring.mul(a, ring.inverse(a)), 1);
            }

            let image = |a: u32, times: usize| ring.number(&ring.frobenius(&ring.polynomial(&[a]), times));
            prop_assert_eq!(image(ring.mul(a, b), 1), ring.mul(image(a, 1), image(b, 1)));
            let trace = (0..ring.degree).fold(0, |sum, times| ring.add(sum, image(ring.mul(a, b), times)));
            prop_assert_eq!(ring.base.dot(&ring.polynomial(&[a]), &ring.trace_form(&ring.polynomial(&[b]))), trace);
            prop_assert_eq!(ring.order(ring.w()), ring.residue_field_size() - 1);
        }
    }
}
