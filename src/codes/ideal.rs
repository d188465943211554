//! The one form of an ideal in a component: ⟨g_j + u·a_j⟩ + u·J₂, where the g_j generate J₁.

use std::cmp::Ordering;

/// The residue J₁ and the torsion J₂ ⊇ J₁, by their numbers among the ideals of the component of A.
/// Those start at 0 with the whole ring, so over a chain ring they are the exponents of π.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub l: usize,
    pub m: usize,
}

/// The default is the whole ring, which is the first ideal. The order is that of the index.
#[derive(Clone, Debug, Default, Eq, Hash)]
#[expect(clippy::derived_hash_with_manual_eq, reason = "equality is that of the fields")]
pub struct Ideal {
    pub shape: Shape,
    /// Digits in 0..p, the least significant first. The a_j are an offset plus a term for each.
    pub digits: Vec<u32>,
}

impl Ideal {
    /// Becomes the first ideal of a shape that has so many digits.
    #[inline]
    pub fn reset(&mut self, shape: Shape, places: usize) {
        self.shape = shape;
        self.digits.clear();
        self.digits.resize(places, 0);
    }
}

/// The digits are few or none, so a call to `memcmp` would cost far more than comparing them.
impl PartialEq for Ideal {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.digits.iter().eq(&other.digits)
    }
}

impl Ord for Ideal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.shape.cmp(&other.shape).then_with(|| self.digits.iter().rev().cmp(other.digits.iter().rev()))
    }
}

impl PartialOrd for Ideal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
