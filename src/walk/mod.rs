//! The two listings of a family, and moving through either.

pub mod cursor;
pub mod iter;
pub mod listing;
mod self_dual;
pub mod tiling;
pub mod tracking;

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};

use self::listing::Listing;
use self::self_dual::SelfDualWalk;
use self::tracking::choice::Choice;
use crate::algebra::digits::{from_digits, increment, increments_to_wrap};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// A place in a listing. It must be given one by [`Walk::seek`] before anything else.
pub struct Walk {
    pub(super) family: Family,
    pub(super) listing: Listing,
    pub(super) self_dual: Option<SelfDualWalk>,
    pub choice: Choice,
}

impl Walk {
    pub fn new(listing: &Listing) -> Self {
        Self {
            family: listing.family.clone(),
            listing: listing.clone(),
            self_dual: listing.self_dual.clone().map(SelfDualWalk::new),
            choice: Choice::new(&listing.family),
        }
    }

    #[inline]
    pub fn is_self_dual(&self) -> bool {
        self.self_dual.is_some()
    }

    pub fn seek(&mut self, position: &BigUint) {
        match &mut self.self_dual {
            Some(walk) => walk.seek(position, &mut self.choice),
            None => self.choice.assign(&self.family.unrank(position)),
        }
    }

    /// Moves to the next code, or from the last to the first.
    #[inline]
    pub fn advance(&mut self) {
        if let Some(walk) = &mut self.self_dual {
            return walk.advance(0, &mut self.choice);
        }
        self.advance_at(self.choice.ideals().len() - 1, 0);
    }

    /// In the whole listing, adds one at `place` in the digits of component `i`, and carries.
    #[inline]
    pub(super) fn advance_at(&mut self, i: usize, place: usize) {
        if !self.next_digits(i, place) {
            self.leave_shape(i);
        }
    }

    /// Moves past a stretch of codes that share the shapes of the components up to `depth` with the
    /// current one, and adds its length to `skipped`.
    pub fn skip(&mut self, depth: usize, skipped: &mut BigUint) {
        let p = self.family.base().p;
        if let Some(walk) = &mut self.self_dual {
            add_stretch(skipped, walk.fastest_coordinates(), p, &1u32.into());
            return walk.leave_fastest_coset(&mut self.choice);
        }
        // The stretch is whole only back to the last component that has left its first ideal.
        let ideals = self.choice.ideals();
        let depth = depth.max(ideals.iter().rposition(|ideal| ideal.shape != Shape::default()).unwrap_or(0));
        add_stretch(skipped, &ideals[depth].digits, p, self.family.radix(depth));
        self.leave_shape(depth);
    }

    #[inline]
    fn next_digits(&mut self, i: usize, place: usize) -> bool {
        let Ideal { shape, digits } = &self.choice.ideals()[i];
        digits.len() > place
            && increment(&mut self.choice.edit(i, *shape).digits[place..], self.family.base().p).is_some()
    }

    /// Gives component `i` its next shape, and carries into the earlier ones if it has none.
    fn leave_shape(&mut self, mut i: usize) {
        loop {
            let component = &self.family.components()[i];
            let next = component.next_shape(self.choice.ideals()[i].shape);
            let shape = next.unwrap_or_default();
            self.choice.edit(i, shape).reset(shape, component.places(shape));
            if next.is_some() || i == 0 || self.next_digits(i - 1, 0) {
                return;
            }
            i -= 1;
        }
    }
}

/// Adds `radix` for each increment that `digits` has left until it wraps.
fn add_stretch(sum: &mut BigUint, digits: &[u32], p: u32, radix: &BigUint) {
    match increments_to_wrap(digits, p).and_then(|count| count.checked_mul(radix.to_u64()?)) {
        Some(small) => *sum += small,
        None => *sum += (BigUint::from(p).pow(digits.len()) - from_digits(digits, p)) * radix,
    }
}
