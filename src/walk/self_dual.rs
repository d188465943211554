//! Seeking and stepping in the self-dual listing.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::tracking::choice::Choice;
use super::tracking::digit_map::DigitMap;
use crate::algebra::digits::{increment, to_digits};
use crate::codes::self_dual::order::{SelfDualOrder, Slice, with_sizes};

/// A place in the self-dual listing: a slice and its counters for each group.
pub struct Dials {
    listing: Arc<SelfDualOrder>,
    section: usize,
    dials: Vec<(Slice, Vec<u32>)>,
    maps: Vec<DigitMap<Slice>>,
}

impl Dials {
    pub fn new(listing: Arc<SelfDualOrder>) -> Self {
        let count = listing.family.components().len();
        let maps = (0..count).map(|_| DigitMap::new(count)).collect();
        Self { section: 0, dials: vec![Default::default(); listing.groups.len()], maps, listing }
    }

    pub fn seek(&mut self, position: &BigUint, choice: &mut Choice) {
        let (p, section) =
            (self.listing.family.base().p, self.listing.sections.partition_point(|section| section.end <= *position));
        self.section = section;
        let mut rest = self.within_section(position);
        for group in (0..self.dials.len()).rev() {
            let mut rank;
            (rest, rank) = rest.div_rem(&self.listing.choices(section, group));
            for (width, (count, dimension, size)) in with_sizes(p, self.listing.levels(section, group, 0)).enumerate() {
                let of_this_width = &size * count;
                if rank < of_this_width {
                    let (n, value) = rank.div_rem(&size);
                    self.dials[group] = (
                        Slice { section, group, width, n: n.to_usize().unwrap_or(0) },
                        to_digits(&value, p, dimension),
                    );
                    break;
                }
                rank -= of_this_width;
            }
            self.publish(group, choice);
        }
    }

    pub fn within_section(&self, position: &BigUint) -> BigUint {
        self.section.checked_sub(1).map_or(position.clone(), |previous| position - &self.listing.sections[previous].end)
    }

    pub fn section(&self) -> usize {
        self.section
    }

    /// The components and the number of choices of each group, the fastest first.
    pub fn groups(&self) -> impl Iterator<Item = (Vec<usize>, BigUint)> {
        (0..self.dials.len()).rev().map(|k| (self.listing.groups[k].clone(), self.listing.choices(self.section, k)))
    }

    /// Moves to the next choice in all groups but the `resting` fastest ones, which must be at their
    /// first. After the last code comes the first.
    #[inline]
    pub fn advance(&mut self, resting: usize, choice: &mut Choice) {
        let moving = self.dials.len() - resting;
        if moving > 0 && increment(&mut self.dials[moving - 1].1, self.listing.family.base().p).is_some() {
            self.publish(moving - 1, choice);
        } else {
            self.leave_slice(resting, choice);
        }
    }

    /// The digits that count through the codes that share the current shapes.
    pub fn counters(&self) -> &[u32] {
        &self.dials[self.dials.len() - 1].1
    }

    /// Moves past the rest of the slice of the fastest group that is not `resting`.
    pub fn leave_slice(&mut self, resting: usize, choice: &mut Choice) {
        let (p, moving) = (self.listing.family.base().p, self.dials.len() - resting);
        let moved = (0..moving).rev().find(|&k| {
            let (width, n) = (self.dials[k].0.width, self.dials[k].0.n);
            (k + 1 < moving && increment(&mut self.dials[k].1, p).is_some()) || self.turn(k, width, n + 1)
        });
        if moved.is_none() {
            self.section = (self.section + 1) % self.listing.sections.len();
        }
        for k in moved.map_or(0..self.dials.len(), |k| k..moving) {
            if moved != Some(k) {
                self.turn(k, 0, 0);
            }
            self.publish(k, choice);
        }
    }

    /// Turns dial `k` to the start of the first slice from number `n` of `width` on, if there is one.
    fn turn(&mut self, group: usize, first: usize, mut n: usize) -> bool {
        for ((count, dimension), width) in self.listing.levels(self.section, group, first).zip(first..) {
            if n < count {
                let (slice, counters) = &mut self.dials[group];
                *slice = Slice { section: self.section, group, width, n };
                counters.clear();
                counters.resize(dimension, 0);
                return true;
            }
            n = 0;
        }
        false
    }

    #[inline]
    fn publish(&mut self, group: usize, choice: &mut Choice) {
        let (listing, (slice, counters)) = (&self.listing, &self.dials[group]);
        for (side, &i) in listing.groups[group].iter().enumerate() {
            let map = |counters: &[u32]| listing.digits(*slice, side, counters);
            self.maps[i].follow(
                &listing.family.components()[i],
                *slice,
                counters,
                choice.edit(i, listing.shape(*slice, side)),
                map,
            );
        }
    }
}
