//! The strata of the self-dual codes over chain rings, within which the groups are independent.
//!
//! Let γ² ≡ 1 (mod p^v) with v ≤ s greatest. Fix the *content* κ, the power of p that divides g, and
//! put t = s − v − κ. Then g = p^κ·g′, h = p^t·h′ and a = p^t·a′, and self-duality is an equation
//! in g′ and a′ modulo p^v alone, where γ is its own inverse. If p = 2 and t > 0 there is a second,
//! *tied* stratum with a = 2^(t−1)·g′ + 2^t·a′. All contents from s − v on share the stratum t = 0,
//! which is the only one when γ² = 1.

use crate::codes::family::Family;

/// The self-dual codes with one content and one form of a.
#[derive(Clone, Copy)]
pub struct Stratum {
    /// κ.
    pub content: u32,
    /// s − v − κ, which is at most κ.
    pub t: u32,
    pub is_tied: bool,
    /// e′ = v·P, the nilpotency of π modulo p^v.
    pub reduced_nilpotency: usize,
}

/// The strata of a family, in the order of the listing.
pub fn strata(family: &Family) -> Vec<Stratum> {
    let base = family.base();
    let v = family.agreement();
    let reduced_nilpotency = v as usize * family.components()[0].ring.multiplicity;
    let greatest_content = base.s - v;

    let mut strata = Vec::new();
    for content in greatest_content.div_ceil(2)..=greatest_content {
        let plain = Stratum { content, t: greatest_content - content, is_tied: false, reduced_nilpotency };
        strata.push(plain);
        if base.p == 2 && plain.t > 0 {
            strata.push(Stratum { is_tied: true, ..plain });
        }
    }
    strata
}
