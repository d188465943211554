//! Following an affine map into the digits of an ideal, without ring arithmetic at every step.
//!
//! A small change of the input costs a few terms of an [`AffineTable`] and a pass of carries.

use std::hash::Hash;

use num_bigint::BigUint;

use super::CACHE_BYTES;
use crate::algebra::affine::{AffineTable, Change};
use crate::algebra::digits::{small_count, small_value};
use crate::algebra::lanes;
use crate::cache::{Cache, Slot};
use crate::codes::component::{Carries, Component};
use crate::codes::ideal::Ideal;
use crate::remembered::Remembered;

/// Learning the term of an input costs as much as evaluating the map outright.
const MOST_NEW_TERMS: usize = 2;
/// The share of the cache that a stored output should have, so that several maps fit.
const BYTES_PER_OUTPUT: usize = 512;
/// What one takes, if it has few digits.
const LEAST_BYTES_PER_OUTPUT: usize = 64;

/// Follows whichever of many maps into one component is asked for. Keys tell the maps apart.
pub struct DigitMap<Key> {
    maps: Cache<Key, KnownMap>,
    /// No map with more inputs in all than this has its outputs stored.
    most_outputs: usize,
    /// The map of the last call.
    current: Remembered<Key, Slot>,
    /// The input of the last call.
    input: Vec<u32>,
    changes: Vec<Change>,
    carries: Carries,
}

/// What has been learnt of one map.
struct KnownMap {
    table: AffineTable,
    /// If there are few inputs in all, the output for each that was met. Otherwise empty.
    outputs: Vec<Option<Box<[u32]>>>,
}

impl<Key: Copy + Eq + Hash> DigitMap<Key> {
    /// One of so many that share the cache of a tracker.
    pub fn new(sharers: usize) -> Self {
        let budget = CACHE_BYTES / sharers;
        Self {
            maps: Cache::with_budget(budget),
            most_outputs: budget / BYTES_PER_OUTPUT,
            current: Remembered::default(),
            input: Vec::new(),
            changes: Vec::new(),
            carries: Carries::default(),
        }
    }

    /// For a caller that goes through so many inputs of all its maps before it meets one again.
    pub fn with_period(mut self, inputs: &BigUint) -> Self {
        // Outputs that are forgotten before then would only push the terms out.
        if *inputs > (self.most_outputs * BYTES_PER_OUTPUT / LEAST_BYTES_PER_OUTPUT).into() {
            self.most_outputs = 0;
        }
        self
    }

    /// Sets the digits of the ideal to `map(input)`. They must be as the last call left them.
    #[inline]
    pub fn follow(
        &mut self,
        component: &Component,
        key: Key,
        input: &[u32],
        ideal: &mut Ideal,
        map: impl Fn(&[u32]) -> Vec<u32>,
    ) {
        self.maps.clear_if_full();
        let slot = match self.current.get(key) {
            Some(&slot) if self.maps.at(slot).is_some() => slot,
            _ => self.start_at_origin(component, key, input.len(), ideal, &map),
        };
        if self.maps[slot].outputs.is_empty() {
            return self.step(component, slot, input, ideal, map);
        }

        let number = small_value(input, component.ring.base.p);
        if let Some(known) = &self.maps[slot].outputs[number] {
            self.input.copy_from_slice(input);
            return ideal.digits.copy_from_slice(known);
        }
        self.step(component, slot, input, ideal, map);
        self.maps[slot].outputs[number] = Some(ideal.digits[..].into());
        self.maps.charge(32 + size_of_val(&ideal.digits[..]));
    }

    /// Leaves the ideal without digits, which takes no map.
    #[inline]
    pub fn clear(&mut self, ideal: &mut Ideal) {
        self.current = Remembered::default();
        ideal.digits.clear();
    }

    /// Changes to another map, with the input zero.
    fn start_at_origin(
        &mut self,
        component: &Component,
        key: Key,
        inputs: usize,
        ideal: &mut Ideal,
        map: impl Fn(&[u32]) -> Vec<u32>,
    ) -> Slot {
        self.input.clear();
        self.input.resize(inputs, 0);
        let slot = match self.maps.slot(&key) {
            Some(slot) => slot,
            None => self.add_map(component, key, &map(&self.input)),
        };
        self.current.set(key, slot);
        ideal.digits.clear();
        ideal.digits.extend_from_slice(self.maps[slot].table.origin());
        slot
    }

    fn add_map(&mut self, component: &Component, key: Key, origin: &[u32]) -> Slot {
        let ring = component.ring.base;
        let outputs = match small_count(ring.p, self.input.len()) {
            Some(count) if count < self.most_outputs => vec![None; count],
            _ => Vec::new(),
        };
        let table = AffineTable::new(ring, origin);
        let bytes = table.bytes_per_term() + size_of_val(&outputs[..]);
        self.maps.insert(key, KnownMap { table, outputs }, bytes)
    }

    /// Moves from the last input to this one.
    #[inline]
    fn step(
        &mut self,
        component: &Component,
        slot: Slot,
        input: &[u32],
        ideal: &mut Ideal,
        map: impl Fn(&[u32]) -> Vec<u32>,
    ) {
        self.changes.clear();
        lanes::catch_up(&mut self.input, input, |place, amount| self.changes.push(Change { place, amount }));
        let table = &mut self.maps[slot].table;
        let new_terms = self.changes.iter().filter(|change| !table.has_term(change.place)).count();
        if new_terms > MOST_NEW_TERMS {
            ideal.digits = map(input);
            return;
        }

        let mut first_changed = ideal.digits.len();
        for change in &self.changes {
            if !table.has_term(change.place) {
                table.learn_term(change.place, input.len(), &map);
            }
            table.add_term_to_entries(&mut ideal.digits, change.place, change.amount);
            first_changed = first_changed.min(table.first_output_of(change.place));
        }
        component.carry_with(&mut self.carries, ideal.shape, &mut ideal.digits, first_changed);
        let new_bytes = new_terms * table.bytes_per_term();
        self.maps.charge(new_bytes);
    }
}
