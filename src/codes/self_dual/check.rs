//! Whether a given code is self-dual, by inner products.
//!
//! Let ε = λ² − 1. Since ⟨xv, xw⟩ = ⟨v, w⟩ + ε·v_last·w_last, in a self-dual code ε kills the product
//! of any two entries, and then the inner product is invariant under shifts. Given the right shapes,
//! all that is left to check is affine in a: that, and the u-parts of ⟨x^t·(g_j + u·a_j), g_k + u·a_k⟩.

use crate::algebra::lanes::Lanes;
use crate::algebra::twisted::TwistedRing;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;

/// Whether any code can be self-dual that has `shape(i)` in component i.
#[inline]
pub fn shapes_allow(family: &Family, shape: impl Fn(usize) -> Shape) -> bool {
    shapes_allow_in(family, 0..family.components().len(), shape)
}

/// The component whose torsion must be the dual of the residue in component `i`.
#[inline]
pub fn reciprocal_in_family(family: &Family, i: usize) -> usize {
    // If γ² ≢ 1 (mod p), no component has a partner in this family, and all must look alike.
    if family.agreement() > 0 { family.components()[i].reciprocal } else { i }
}

/// The part of [`shapes_allow`] that concerns some components, which must include their mates.
#[inline]
pub fn shapes_allow_in(
    family: &Family,
    group: impl DoubleEndedIterator<Item = usize> + Clone,
    shape: impl Fn(usize) -> Shape,
) -> bool {
    let (components, base) = (family.components(), family.base());
    let complements = |i: usize| {
        let (own, other) = (&components[i], reciprocal_in_family(family, i));
        own.log_size_in_a(shape(i).l) + components[other].log_size_in_a(shape(other).m) == own.log_size_in_a(0)
    };
    // ε·g_i·h_j = 0, and so ε·g_i·g_j has no part without u either.
    let content = |number: fn(Shape) -> usize| group.clone().map(|i| components[i].content(number(shape(i)))).min();
    let kills = || {
        content(|shape| shape.l).zip(content(|shape| shape.m)).is_none_or(|(g, h)| g + h + family.agreement() >= base.s)
    };
    // In a chain ring, the sizes have already said this.
    let orthogonal = |i: usize| {
        let (g, h) = (
            family.list_of_ideal(i, shape(i).l),
            family.list_of_ideal(reciprocal_in_family(family, i), shape(reciprocal_in_family(family, i)).m),
        );
        let vanishes =
            |shifts: Vec<u32>| shifts.windows(family.length()).all(|g| family.split(&h).all(|h| base.dot(g, h) == 0));
        family.split(&g).map(|g| family.ring().shifts(g)).all(vanishes)
    };
    group.clone().rev().all(complements) && kills() && (family.generator_count() == 1 || group.clone().all(orthogonal))
}

/// The conditions on a, for shapes that allow self-duality. Each is a constant plus a linear part.
pub struct Equations {
    ring: TwistedRing,
    /// For each j, the list γ·g_j, g_j, γ·g_j: its windows are the shifts of g_j and their transposes.
    shifts: Vec<Vec<u32>>,
    constants: Vec<u32>,
    /// The generator and the place of a coefficient of g with the fewest factors p.
    leading: (usize, usize),
}

impl Equations {
    pub fn new(family: &Family, g: &[u32]) -> Self {
        let (ring, base, n) = (family.ring(), family.base(), family.length());
        let at = (0..family.list_len()).min_by_key(|&i| base.valuation(g[i])).unwrap_or(0);
        let (mut constants, polynomials) = (Vec::new(), family.split(g));
        for (first, second) in
            polynomials.clone().flat_map(|first| polynomials.clone().map(move |second| (first, second)))
        {
            // The t entries that a shift wraps gain u·δ times themselves.
            let wrapped =
                |t: usize| if ring.delta == 0 { 0 } else { base.mul(ring.delta, base.dot(&first[n - t..], second)) };
            constants.extend((0..n).map(wrapped));
        }
        if !family.is_own_dual() {
            // ε times the leading entry kills every entry. That implies it for all the others.
            let factor = base.mul(ring.defect()[1], g[at]);
            constants.extend(polynomials.clone().flatten().map(|&c| base.mul(factor, c)));
        }
        let shifts = polynomials.map(|g| [ring.shifts(g), base.scaled(g, ring.gamma)].concat()).collect();
        Self { ring, shifts, constants, leading: (at / (n + 1), at % (n + 1)) }
    }

    fn linear(&self, number: usize, a: &[u32]) -> u32 {
        let (base, n, count) = (self.ring.base, self.ring.length, self.shifts.len());
        let (a_of, t) = (|j: usize| &a[j * (n + 1)..][..n], number % n);
        let (j, k) = (number / n / count, number / n % count);
        if j < count {
            return base.add(base.dot(&self.shifts[j][n - t..], a_of(k)), base.dot(&self.shifts[k][n + t..], a_of(j)));
        }
        let (j, i) = self.leading;
        base.mul(
            self.ring.defect()[0],
            base.dot(&[self.shifts[j][n + i], self.shifts[k][n + t]], &[a_of(k)[t], a_of(j)[i]]),
        )
    }

    fn value(&self, number: usize, a: &[u32], with_constant: bool) -> u32 {
        self.ring.base.add(self.linear(number, a), if with_constant { self.constants[number] } else { 0 })
    }

    pub fn values(&self, a: &[u32], with_constants: bool) -> Vec<u32> {
        (0..self.constants.len()).map(|number| self.value(number, a, with_constants)).collect()
    }

    /// The values of a few equations, from number `first` on. A run of codes can keep them up to date by
    /// [`Equations::syndrome_of_increase`], and ask [`Equations::first_failing`] only when all vanish.
    pub fn syndrome(&self, first: usize, a: &[u32]) -> Lanes {
        std::array::from_fn(|i| self.value((first + i) % self.constants.len(), a, true))
    }

    /// What the syndrome grows by when a grows by `increase`.
    pub fn syndrome_of_increase(&self, first: usize, increase: &[u32]) -> Lanes {
        std::array::from_fn(|i| self.value((first + i) % self.constants.len(), increase, false))
    }

    /// An equation that fails, or `None` if the code is self-dual. It tries number `suspect` first, since
    /// neighbouring codes tend to fail the same equation, which may be one of very few.
    pub fn first_failing(&self, a: &[u32], suspect: usize) -> Option<usize> {
        (suspect..self.constants.len()).chain(0..suspect).find(|&number| self.value(number, a, true) != 0)
    }
}
