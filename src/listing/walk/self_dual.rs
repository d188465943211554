//! Seeking and stepping in the self-dual listing.
//!
//! Within a section the groups turn like the wheels of an odometer, the last one fastest.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;

use super::tracking::choice::Choice;
use super::tracking::digit_map::DigitMap;
use crate::algebra::digits::increment;
use crate::codes::self_dual::order::{GroupChoice, SelfDualCoset, SelfDualOrder};

/// A place in the self-dual listing. Each move writes the ideals that it changes into a [`Choice`].
pub struct SelfDualWalk {
    order: Arc<SelfDualOrder>,
    section: usize,
    /// By group. Empty until the first seek.
    groups: Vec<GroupChoice>,
    /// By component, the map from the parameters of its group to its digits.
    digit_maps: Vec<DigitMap<SelfDualCoset>>,
}

impl SelfDualWalk {
    pub fn new(order: Arc<SelfDualOrder>) -> Self {
        let components = order.family().components().len();
        let digit_maps = (0..components).map(|_| DigitMap::new(components)).collect();
        Self { order, section: 0, groups: Vec::new(), digit_maps }
    }

    pub fn section(&self) -> usize {
        self.section
    }

    #[inline]
    pub fn groups(&self) -> &[GroupChoice] {
        &self.groups
    }

    pub fn seek(&mut self, position: &BigUint, choice: &mut Choice) {
        self.section = self.order.section_at(position);
        let mut rest = position - self.order.section_start(self.section);
        self.groups.clear();
        for group in (0..self.order.groups().len()).rev() {
            let (quotient, rank) = rest.div_rem(&self.order.choices(self.section, group));
            self.groups.push(self.order.locate(self.section, group, rank));
            rest = quotient;
        }
        self.groups.reverse();
        for group in 0..self.groups.len() {
            self.publish(group, choice);
        }
    }

    /// Moves on by one in all groups but the `resting` fastest ones, which must be at their first choice.
    /// After the last code comes the first.
    #[inline]
    pub fn advance(&mut self, resting: usize, choice: &mut Choice) {
        let moving = self.groups.len() - resting;
        if moving == 0 {
            return self.leave_section(choice);
        }
        let has_moved = self.next_parameters(moving - 1);
        if has_moved {
            self.publish(moving - 1, choice);
        } else {
            self.leave_coset(moving - 1, choice);
        }
    }

    /// Moves past the rest of the coset of the last group.
    pub fn leave_fastest_coset(&mut self, choice: &mut Choice) {
        self.leave_coset(self.groups.len() - 1, choice);
    }

    /// Gives a group its next coset. If it has none, it starts again and carries into the group before it.
    fn leave_coset(&mut self, group: usize, choice: &mut Choice) {
        for group in (0..=group).rev() {
            if let Some(next) = self.order.next_coset(self.groups[group].coset) {
                return self.enter(group, next, choice);
            }
            if group == 0 {
                return self.leave_section(choice);
            }
            self.enter(group, self.order.first_coset(self.section, group), choice);
            let has_moved = self.next_parameters(group - 1);
            if has_moved {
                return self.publish(group - 1, choice);
            }
        }
    }

    fn leave_section(&mut self, choice: &mut Choice) {
        self.section = (self.section + 1) % self.order.section_count();
        for group in 0..self.groups.len() {
            self.enter(group, self.order.first_coset(self.section, group), choice);
        }
    }

    /// Counts the parameters of a group up by one. Returns false if they wrapped to zero.
    #[inline]
    fn next_parameters(&mut self, group: usize) -> bool {
        increment(&mut self.groups[group].parameters, self.order.family().base().p).is_some()
    }

    /// Puts a group at the start of a coset.
    fn enter(&mut self, group: usize, coset: SelfDualCoset, choice: &mut Choice) {
        let held = &mut self.groups[group];
        held.coset = coset;
        held.parameters.clear();
        held.parameters.resize(coset.dimension, 0);
        self.publish(group, choice);
    }

    /// Writes the ideals of a group's components.
    #[inline]
    fn publish(&mut self, group: usize, choice: &mut Choice) {
        let order = &self.order;
        let GroupChoice { coset, parameters } = &self.groups[group];
        for (member, &i) in order.groups()[group].iter().enumerate() {
            let component = &order.family().components()[i];
            let ideal = choice.edit(i, order.shape(*coset, member));
            let digits_of = |parameters: &[u32]| order.digits(*coset, member, parameters);
            self.digit_maps[i].follow(component, *coset, parameters, ideal, digits_of);
        }
    }
}
