//! The arithmetic that the rules need.

use constacyclic::{Factor, Family};

use crate::oracle::{Space, Word};

/// The g_j + u·a_j and then the u·h_j. Those of different components add up to those of the code.
pub type Generators = Vec<Word>;

/// The ring R of a family. Its elements are the words of the oracle.
pub struct Ring {
    pub family: Family,
    pub factors: Vec<Factor>,
    pub space: Space,
    pub p: usize,
    pub s: usize,
    pub v: usize,
    /// P.
    pub multiplicity: usize,
}

impl Ring {
    pub fn of(family: &Family) -> Self {
        let p = family.prime() as usize;
        let s = family.modulus().ilog(family.prime());
        let valuation = |number: usize, most: u32| (1..=most).take_while(|&k| number.is_multiple_of(p.pow(k))).count();
        Self {
            family: family.clone(),
            factors: family.factors(),
            space: Space::of(family),
            p,
            s: s as usize,
            v: valuation(family.unit().gamma.pow(2) as usize - 1, s),
            multiplicity: p.pow(valuation(family.length(), u32::MAX) as u32),
        }
    }

    pub fn zero(&self) -> Word {
        vec![0; 2 * self.space.n]
    }

    pub fn u(&self) -> Word {
        let mut u = self.zero();
        u[self.space.n] = 1;
        u
    }

    /// a + factor·b.
    pub fn add(&self, a: &[u64], factor: i64, b: &[u64]) -> Word {
        let factor = factor.rem_euclid(self.space.q as i64) as u64;
        a.iter().zip(b).map(|(a, b)| (a + factor * b) % self.space.q).collect()
    }

    pub fn scaled(&self, factor: i64, a: &[u64]) -> Word {
        self.add(&self.zero(), factor, a)
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Word {
        let n = self.space.n;
        let mut product = self.zero();
        let mut shifted = b.to_vec();
        for i in 0..n {
            for k in 0..n {
                product[k] += a[i] * shifted[k];
                product[n + k] += a[i] * shifted[n + k] + a[n + i] * shifted[k];
            }
            shifted = self.space.shift(&shifted);
        }
        product.iter().map(|entry| entry % self.space.q).collect()
    }

    /// x^exponent·a.
    pub fn times_x(&self, exponent: i64, a: &[u64]) -> Word {
        let mut product = a.to_vec();
        for _ in 0..exponent.abs() {
            product = if exponent > 0 { self.space.shift(&product) } else { self.over_x(product) };
        }
        product
    }

    /// The constant term moves to the end, and is divided by λ.
    pub fn over_x(&self, mut a: Word) -> Word {
        let Space { n, q, .. } = self.space;
        let inverse = self.family.dual_unit();
        a[n] = (a[n] * inverse.gamma as u64 + a[0] * inverse.delta as u64) % q;
        a[0] = a[0] * inverse.gamma as u64 % q;
        a.chunks_mut(n).for_each(|half| half.rotate_left(1));
        a
    }

    /// A power of a unit of Z_q.
    pub fn power(&self, unit: i64, exponent: i64) -> i64 {
        let q = self.space.q as i64;
        let units = q - q / self.p as i64;
        (0..exponent.rem_euclid(units)).fold(1, |power, _| power * unit % q)
    }

    /// As the oracle's, but quick enough to try on every pair of ideals.
    pub fn is_self_orthogonal(&self, generators: &Generators) -> bool {
        let mut shifts: Vec<Word> = Vec::new();
        for generator in generators.iter().filter(|word| word.iter().any(|&entry| entry != 0)) {
            let mut shift = generator.clone();
            for _ in 0..self.space.n {
                shifts.push(shift.clone());
                if !shifts.iter().all(|other| self.are_orthogonal(&shift, other)) {
                    return false;
                }
                shift = self.space.shift(&shift);
            }
        }
        true
    }

    pub fn are_orthogonal(&self, a: &[u64], b: &[u64]) -> bool {
        let Space { n, q, .. } = self.space;
        let mut plain = 0u64;
        let mut with_u = 0u64;
        for i in 0..n {
            plain += a[i] * b[i];
            with_u += a[i] * b[n + i] + a[n + i] * b[i];
        }
        plain.is_multiple_of(q) && with_u.is_multiple_of(q)
    }

    pub fn no_generators(&self) -> Generators {
        vec![self.zero(); 2 * self.family.generator_count()]
    }

    /// a + factor·b, generator by generator.
    pub fn add_generators(&self, a: &Generators, factor: i64, b: &Generators) -> Generators {
        a.iter().zip(b).map(|(a, b)| self.add(a, factor, b)).collect()
    }
}

/// A chain ring among the components, as the multiples of its idempotent.
pub struct Component<'a> {
    pub ring: &'a Ring,
    pub degree: usize,
    pub f_at_zero: i64,
    /// θ.
    pub one: Word,
    /// From π^0 to π^e.
    pub powers_of_pi: Vec<Word>,
    /// U = π^P/p.
    pub content_unit: Word,
}

impl<'a> Component<'a> {
    pub fn new(ring: &'a Ring, i: usize) -> Self {
        let factor = &ring.factors[i];
        let one = ring.space.word(&factor.idempotent, &factor.idempotent_u);
        let mut pi = ring.zero();
        for (degree, &coefficient) in factor.uniformiser.iter().enumerate() {
            pi = ring.add(&pi, coefficient.into(), &ring.times_x(degree as i64, &one));
        }
        let mut powers_of_pi = vec![one.clone()];
        for j in 0..factor.nilpotency {
            powers_of_pi.push(ring.mul(&powers_of_pi[j], &pi));
        }
        let mut content_unit = one.clone();
        if ring.multiplicity > 1 && ring.s > 1 {
            let quotient: Word = powers_of_pi[ring.multiplicity].iter().map(|entry| entry / ring.space.p).collect();
            content_unit = ring.mul(&quotient, &one);
        }
        Self { ring, degree: factor.f.len() - 1, f_at_zero: factor.f[0].into(), one, powers_of_pi, content_unit }
    }

    pub fn pi(&self, exponent: usize) -> Word {
        self.powers_of_pi[exponent].clone()
    }

    pub fn pow(&self, a: &[u64], exponent: usize) -> Word {
        (0..exponent).fold(self.one.clone(), |power, _| self.ring.mul(&power, a))
    }

    /// The last power of a unit before 1.
    pub fn inverse(&self, unit: &[u64]) -> Word {
        let mut power = self.one.clone();
        loop {
            let next = self.ring.mul(&power, unit);
            if next == self.one {
                return power;
            }
            power = next;
        }
    }
}
