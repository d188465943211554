//! Moving through a listing, and knowing the code at each place.
//!
//! A [`Listing`] says which codes there are, and in which order. A [`Walk`] is a place in one. A
//! [`cursor::Cursor`] is a walk that also answers questions about its code, through the trackers of [`tracking`].
//! A *tracker* keeps one value up to date from the ideals that have been edited, which a *version* counts.
//! A [tile](tiling) is a range in which only the fastest digits or groups change, so that its rows follow a pattern.

pub mod cursor;
pub mod iter;
pub mod listing;
mod self_dual;
pub mod tiling;
pub mod tracking;

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};

use self::listing::{CosetName, Listing};
use self::self_dual::SelfDualWalk;
use self::tracking::choice::Choice;
use crate::algebra::digits::{from_digits, increment, increments_to_wrap};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// That of the whole ring, with which every component starts. It has no digits, and so only that ideal.
const FIRST_SHAPE: Shape = Shape { l: 0, m: 0 };

/// A place in a listing.
///
/// In the whole listing the ideals themselves are the place. They count like the digits of a number: the digits
/// of the last component first, then its shape, and then the component before it.
pub struct Walk {
    choice: Choice,
    /// `None` in the whole listing.
    self_dual: Option<SelfDualWalk>,
}

impl Walk {
    /// It must be given a place by [`Walk::seek`] before anything else.
    pub fn new(listing: &Listing) -> Self {
        let whole_space = vec![Ideal::default(); listing.family.components().len()];
        Self {
            choice: Choice::new(&listing.family, whole_space),
            self_dual: listing.self_dual.clone().map(SelfDualWalk::new),
        }
    }

    /// In the whole listing, at the code with these ideals.
    pub fn at(family: &Family, ideals: Vec<Ideal>) -> Self {
        Self { choice: Choice::new(family, ideals), self_dual: None }
    }

    #[inline]
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    #[inline]
    pub fn family(&self) -> &Family {
        self.choice.family()
    }

    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        self.choice.ideals()
    }

    #[inline]
    pub fn is_in_self_dual_listing(&self) -> bool {
        self.self_dual.is_some()
    }

    #[inline]
    pub fn section(&self) -> usize {
        match &self.self_dual {
            Some(walk) => walk.section(),
            None => 0,
        }
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        match &self.self_dual {
            Some(walk) => walk.groups().len(),
            None => self.ideals().len(),
        }
    }

    #[inline]
    pub fn coset(&self, group: usize) -> CosetName {
        match &self.self_dual {
            Some(walk) => CosetName::SelfDual(walk.groups()[group].coset),
            None => CosetName::Whole(self.ideals()[group].shape),
        }
    }

    /// Those of a group within its coset. The first runs fastest.
    #[inline]
    pub fn parameters(&self, group: usize) -> &[u32] {
        match &self.self_dual {
            Some(walk) => &walk.groups()[group].parameters,
            None => &self.ideals()[group].digits,
        }
    }

    pub fn seek(&mut self, position: &BigUint) {
        match &mut self.self_dual {
            Some(walk) => walk.seek(position, &mut self.choice),
            None => self.jump_to(&self.family().unrank(position)),
        }
    }

    /// In the whole listing, moves to the code with these ideals.
    pub fn jump_to(&mut self, ideals: &[Ideal]) {
        assert!(self.self_dual.is_none());
        self.choice.assign(ideals);
    }

    /// Moves to the next code, or from the last to the first.
    #[inline]
    pub fn advance(&mut self) {
        self.advance_before(0);
    }

    /// Moves past all choices of the `resting` fastest groups, which must be at their first.
    #[inline]
    fn advance_before(&mut self, resting: usize) {
        if let Some(walk) = &mut self.self_dual {
            return walk.advance(resting, &mut self.choice);
        }
        let moving = self.ideals().len() - resting;
        if moving > 0 {
            self.advance_at(moving - 1, 0);
        }
    }

    /// In the whole listing, adds `amount` to the digit at `place` of the last component. The sum may be p at most.
    #[inline]
    fn advance_digit(&mut self, place: usize, amount: u32) {
        let last = self.ideals().len() - 1;
        let shape = self.ideals()[last].shape;
        if let Some(digit) = self.choice.edit(last, shape).digits.get_mut(place) {
            // The last 1 is added below, with its carry.
            *digit += amount - 1;
        }
        self.advance_at(last, place);
    }

    /// In the whole listing, adds one at `place` in the digits of component `i`, and carries.
    #[inline]
    fn advance_at(&mut self, i: usize, place: usize) {
        let has_moved = self.next_digits(i, place);
        if !has_moved {
            self.leave_shape(i);
        }
    }

    /// Moves past some codes that have the current ideals before component `i` and the current shape in it.
    /// Adds their number, which is at least 1, to `skipped`. In the self-dual listing those are always the rest of
    /// the fastest coset, which have all the current shapes.
    pub fn skip(&mut self, i: usize, skipped: &mut BigUint) {
        let family = self.choice.family();
        if let Some(walk) = &mut self.self_dual {
            let fastest = &walk.groups()[walk.groups().len() - 1];
            add_until_wrap(skipped, &fastest.parameters, family.base().p, &1u32.into());
            return walk.leave_fastest_coset(&mut self.choice);
        }
        // Whole multiples of a radix can be skipped only where all later components are at their first ideal.
        let ideals = self.choice.ideals();
        let i = match ideals.iter().rposition(|ideal| ideal.shape != FIRST_SHAPE) {
            Some(last_moved) => i.max(last_moved),
            None => i,
        };
        add_until_wrap(skipped, &ideals[i].digits, family.base().p, family.radix(i));
        self.leave_shape(i);
    }

    /// Counts the digits of component `i` up from `place` on. Returns false if they wrapped to zero, or there are none.
    #[inline]
    fn next_digits(&mut self, i: usize, place: usize) -> bool {
        let p = self.family().base().p;
        let Ideal { shape, digits } = &self.ideals()[i];
        if digits.len() <= place {
            return false;
        }
        let digits = &mut self.choice.edit(i, *shape).digits;
        increment(&mut digits[place..], p).is_some()
    }

    /// Gives component `i` its next shape. If it has none, it starts again and carries into the one before it.
    fn leave_shape(&mut self, i: usize) {
        for i in (0..=i).rev() {
            let component = &self.family().components()[i];
            let next = component.next_shape(self.ideals()[i].shape);
            let shape = next.unwrap_or(FIRST_SHAPE);
            let places = component.places(shape);
            self.choice.edit(i, shape).reset(shape, places);
            if next.is_some() || i == 0 {
                return;
            }
            let has_moved = self.next_digits(i - 1, 0);
            if has_moved {
                return;
            }
        }
    }
}

/// Adds `radix` to `sum` for each increment that `digits` has left until it wraps.
fn add_until_wrap(sum: &mut BigUint, digits: &[u32], p: u32, radix: &BigUint) {
    match increments_to_wrap(digits, p).and_then(|count| count.checked_mul(radix.to_u64()?)) {
        Some(small) => *sum += small,
        None => *sum += (BigUint::from(p).pow(digits.len()) - from_digits(digits, p)) * radix,
    }
}
