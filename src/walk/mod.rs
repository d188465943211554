//! The two listings of a family, and moving through either.

pub mod cursor;
pub mod iter;
mod self_dual;
pub mod tiling;
pub mod tracking;

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};

use self::self_dual::Dials;
use self::tracking::choice::Choice;
use crate::algebra::digits::{from_digits, increment, increments_to_wrap};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::self_dual::order::{SelfDualOrder, Slice};
use crate::error::Result;

/// All codes of a family in index order, or its self-dual codes.
#[derive(Clone)]
pub struct Listing {
    pub family: Family,
    pub self_dual: Option<Arc<SelfDualOrder>>,
}

impl Listing {
    pub fn whole(family: &Family) -> Self {
        Self { family: family.clone(), self_dual: None }
    }

    pub fn new(family: &Family, self_dual: bool) -> Result<Self> {
        let order = self_dual.then(|| SelfDualOrder::new(family, true)).transpose()?;
        Ok(Self { family: family.clone(), self_dual: order.map(Arc::new) })
    }

    pub fn count(&self) -> BigUint {
        self.self_dual.as_ref().map_or_else(|| self.family.count(), |listing| listing.count())
    }

    /// A listing is a sequence of sections. Each is a product over groups of components.
    pub fn sections(&self) -> usize {
        self.self_dual.as_ref().map_or(1, |order| order.sections.len())
    }

    pub fn groups(&self) -> Vec<Vec<usize>> {
        let singles = || (0..self.family.components().len()).map(|i| vec![i]).collect();
        self.self_dual.as_ref().map_or_else(singles, |order| order.groups.clone())
    }

    /// The choices in a group, as slices with their shapes and dimensions. In the whole listing a slice is a shape.
    pub fn slices(&self, section: usize, group: usize) -> Box<dyn Iterator<Item = (Slice, Vec<Shape>, usize)> + '_> {
        let Some(order) = &self.self_dual else {
            let component = &self.family.components()[group];
            return Box::new(component.shapes().map(|shape| (Slice::default(), vec![shape], component.places(shape))));
        };
        Box::new(order.levels(section, group, 0).enumerate().flat_map(move |(width, (count, dimension))| {
            let shapes =
                move |slice: Slice| (0..order.groups[group].len()).map(|side| order.shape(slice, side)).collect();
            (0..count)
                .map(move |n| Slice { section, group, width, n })
                .map(move |slice| (slice, shapes(slice), dimension))
        }))
    }
}

/// A place in a listing. It must be given one by [`Walk::seek`] before anything else.
pub struct Walk {
    pub(super) family: Family,
    pub(super) self_dual: Option<Dials>,
    pub choice: Choice,
}

impl Walk {
    pub fn new(listing: &Listing) -> Self {
        Self {
            family: listing.family.clone(),
            self_dual: listing.self_dual.clone().map(Dials::new),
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
            add_stretch(skipped, walk.counters(), p, &1u32.into());
            return walk.leave_slice(0, &mut self.choice);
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
