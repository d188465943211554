//! Polynomials over Z_q as coefficient slices, constant term first. Trailing zeros are allowed.

use num_bigint::BigUint;

use super::modulus::Modulus;

/// The coefficients of a polynomial, the constant term first.
pub type Poly = Vec<u32>;

/// c·x^degree.
pub fn monomial(c: u32, degree: usize) -> Poly {
    let mut monomial = vec![0; degree + 1];
    monomial[degree] = c;
    monomial
}

/// x^degree − c, for a positive degree.
pub fn binomial(ring: Modulus, degree: usize, c: u32) -> Poly {
    let mut binomial = monomial(1, degree);
    binomial[0] = ring.neg(c);
    binomial
}

pub fn is_zero(a: &[u32]) -> bool {
    trim(a).is_empty()
}

/// The number of coefficients that are not zero.
pub fn term_count(a: &[u32]) -> usize {
    a.iter().filter(|&&c| c != 0).count()
}

/// The coefficients from the last to the first, trailing zeros included.
pub fn reversed(a: &[u32]) -> Poly {
    a.iter().rev().copied().collect()
}

/// `a` without its trailing zeros.
pub fn trim(a: &[u32]) -> &[u32] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)]
}

/// Orders trimmed polynomials by degree, and then as numbers with their coefficients for digits.
pub fn compare(a: &[u32], b: &[u32]) -> std::cmp::Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

pub fn neg(ring: Modulus, a: &[u32]) -> Poly {
    ring.scaled(a, ring.neg(1))
}

pub fn add_scaled(ring: Modulus, target: &mut Poly, source: &[u32], factor: u32) {
    if target.len() < source.len() {
        target.resize(source.len(), 0);
    }
    ring.add_scaled(target, source, factor);
}

/// The product, in time proportional to the nonzero terms of the sparser factor.
pub fn mul(ring: Modulus, a: &[u32], b: &[u32]) -> Poly {
    let a = trim(a);
    let b = trim(b);
    let (sparse, dense) = if term_count(a) < term_count(b) { (a, b) } else { (b, a) };
    let mut product = vec![0; (a.len() + b.len()).saturating_sub(1)];
    for (degree, &c) in sparse.iter().enumerate() {
        ring.add_scaled(&mut product[degree..], dense, c);
    }
    product
}

/// Quotient and remainder. The remainder has exactly deg(`monic`) coefficients.
pub fn divide(ring: Modulus, a: &[u32], monic: &[u32]) -> (Poly, Poly) {
    let degree = monic.len() - 1;
    debug_assert_eq!(monic[degree], 1);
    let mut rest = a.to_vec();
    rest.resize(a.len().max(degree), 0);
    for top in (degree..rest.len()).rev() {
        let factor = ring.neg(rest[top]);
        if degree == 1 {
            rest[top - 1] = ring.add(rest[top - 1], ring.mul(monic[0], factor));
        } else {
            ring.add_scaled(&mut rest[top - degree..top], monic, factor);
        }
    }
    (rest.split_off(degree), rest)
}

pub fn remainder(ring: Modulus, a: &[u32], monic: &[u32]) -> Poly {
    divide(ring, a, monic).1
}

/// `a` divided by its leading coefficient, which must be a unit.
pub fn monic(ring: Modulus, a: &[u32]) -> Poly {
    let a = trim(a);
    ring.scaled(a, a.last().map_or(0, |&lead| ring.inverse(lead)))
}

/// x·a′(x).
pub fn x_derivative(ring: Modulus, a: &[u32]) -> Poly {
    a.iter().zip(0..).map(|(&c, degree)| ring.mul(c, degree)).collect()
}

pub fn modulo_p(ring: Modulus, a: &[u32]) -> Poly {
    a.iter().map(|c| c % ring.p).collect()
}

/// a(scale·x^exponent).
pub fn substitute(ring: Modulus, a: &[u32], scale: u32, exponent: usize) -> Poly {
    let mut result = vec![0; a.len().saturating_sub(1) * exponent + 1];
    let mut power = 1;
    for (degree, &c) in a.iter().enumerate() {
        result[degree * exponent] = ring.mul(c, power);
        power = ring.mul(power, scale);
    }
    result
}

/// A remainder of Euclid's algorithm on a and b: `value` ≡ `cofactor`·a (mod b).
pub struct Bezout {
    pub value: Poly,
    pub cofactor: Poly,
}

/// Over a field: the monic gcd of `a` and `monic_b`, with its cofactor.
pub fn gcd(field: Modulus, a: &[u32], monic_b: &[u32]) -> Bezout {
    let mut older = Bezout { value: monic_b.to_vec(), cofactor: Vec::new() };
    let mut newer = Bezout { value: a.to_vec(), cofactor: vec![1] };
    while let Some(&lead) = trim(&newer.value).last() {
        let inverse = field.inverse(lead);
        let divisor = Bezout {
            value: field.scaled(trim(&newer.value), inverse),
            cofactor: field.scaled(&newer.cofactor, inverse),
        };
        let (quotient, rest) = divide(field, &older.value, &divisor.value);
        add_scaled(field, &mut older.cofactor, &mul(field, &quotient, &divisor.cofactor), field.neg(1));
        newer = Bezout { value: rest, cofactor: older.cofactor };
        older = divisor;
    }
    older
}

/// Square-and-multiply in any ring.
pub fn power<T>(one: T, base: &T, exponent: &BigUint, mul: impl Fn(&T, &T) -> T) -> T {
    let mut power = one;
    for bit in (0..exponent.bits()).rev() {
        power = mul(&power, &power);
        if exponent.bit(bit) {
            power = mul(&power, base);
        }
    }
    power
}

/// The polynomial as people write it, highest power first: `x^3 + 6x^2 + 5x + 7`.
pub fn display(a: &[u32]) -> String {
    if is_zero(a) {
        return "0".into();
    }
    let mut text = String::new();
    let mut numeral = itoa::Buffer::new();
    for (degree, &c) in a.iter().enumerate().rev() {
        if c == 0 {
            continue;
        }
        if !text.is_empty() {
            text += " + ";
        }
        if c != 1 || degree == 0 {
            text += numeral.format(c);
        }
        if degree >= 1 {
            text += "x";
        }
        if degree >= 2 {
            text += "^";
            text += numeral.format(degree);
        }
    }
    text
}
