//! Counting the ideals over a chain ring, and the position of each among them, in closed form.
//!
//! With q = p^d, the shape (l, m) has q^min(m, e−l) ideals. Sums of these come down to
//! G(t) = Σ_{j<t} q^j and H(t) = G(1) + … + G(t), so nothing is tabulated.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive};

use crate::algebra::chain_ring::ChainRing;
use crate::codes::ideal::Shape;

#[derive(Debug)]
pub struct Ranking {
    q: BigUint,
    e: usize,
    pub total: BigUint,
}

impl Ranking {
    pub fn new(ring: &ChainRing) -> Self {
        let e = ring.nilpotency;
        let mut ranking = Self { q: BigUint::from(ring.base.p).pow(ring.degree), e, total: BigUint::ZERO };
        ranking.total = ranking.h(e / 2 + 1) + ranking.tail(e / 2 + 1);
        ranking
    }

    fn power(&self, exponent: usize) -> BigUint {
        Pow::pow(&self.q, exponent)
    }

    fn g(&self, t: usize) -> BigUint {
        (self.power(t) - 1u32) / (&self.q - 1u32)
    }

    fn h(&self, t: usize) -> BigUint {
        (self.g(t + 1) - (t + 1)) / (&self.q - 1u32)
    }

    /// The number of ideals with first exponent at least l, for e/2 < l ≤ e.
    fn tail(&self, l: usize) -> BigUint {
        let c = self.e - l;
        self.h(c) * 3u32 + self.g(c + 1) * (self.e + 1 - 2 * c)
    }

    /// The number of ideals before the first one of this shape.
    pub fn offset(&self, Shape { l, m }: Shape) -> BigUint {
        let earlier_l = if 2 * l <= self.e { self.h(l) } else { &self.total - self.tail(l) };
        let growing = m.min(self.e - l);
        earlier_l + self.g(growing) + self.power(growing) * (m - growing)
    }

    /// The shape of the ideal with this rank, and its position within that shape.
    pub fn locate(&self, rank: &BigUint) -> (Shape, BigUint) {
        debug_assert!(*rank < self.total);
        let l = last_where(self.e, |l| self.offset(Shape { l, m: 0 }) <= *rank);
        let within = rank - self.offset(Shape { l, m: 0 });
        let growing = last_where(l.min(self.e - l), |m| self.g(m) <= within);
        let (level, value) = (within - self.g(growing)).div_rem(&self.power(growing));
        (Shape { l, m: growing + level.to_usize().unwrap_or(0) }, value)
    }

    /// The next shape in index order.
    #[inline]
    pub fn next(&self, Shape { l, m }: Shape) -> Option<Shape> {
        if m < l { Some(Shape { l, m: m + 1 }) } else { (l < self.e).then_some(Shape { l: l + 1, m: 0 }) }
    }

    /// Entry c is the number of ideals with q^c elements.
    pub fn by_size(&self) -> Vec<BigUint> {
        let mut sum = BigUint::ZERO;
        let mut counts: Vec<BigUint> = Vec::with_capacity(2 * self.e + 1);
        for c in 0..=self.e {
            if c % 2 == 0 {
                sum = sum * &self.q + 1u32;
            }
            counts.push(sum.clone());
        }
        // Taking annihilators shows that the counts are symmetric.
        (0..self.e).rev().for_each(|c| counts.push(counts[c].clone()));
        counts
    }

    /// The numbers of ideals of the paper's types I to V.
    pub fn by_type(&self) -> [BigUint; 5] {
        let e = self.e;
        // Type III has 2(e − 2j) + 1 pairs (l, t) whose unit has j digits.
        let third = (1..=e / 2).rev().fold(BigUint::ZERO, |sum, j| sum * &self.q + (2 * (e - 2 * j) + 1));
        let third = third * (&self.q - 1u32);
        let fifth = &self.total - &third - (e + 1) * (e + 2) / 2;
        [(e + 1).into(), e.into(), third, (e * (e - 1) / 2).into(), fifth]
    }
}

/// The greatest n in 0..=max that passes a test which 0 passes and which fails for good once it fails.
fn last_where(max: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, max);
    while low < high {
        let middle = (low + high).div_ceil(2);
        if passes(middle) { low = middle } else { high = middle - 1 }
    }
    low
}
