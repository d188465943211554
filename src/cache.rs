//! A cache that starts afresh when it is full.
//!
//! Work moves through a listing and seldom comes back, so choosing what to forget would gain little.

use crate::hash::HashMap;
use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::{Index, IndexMut};

/// Values by key, all of which are forgotten once they take more than a budget of bytes.
#[derive(Debug)]
pub struct Cache<Key, Value> {
    slots: HashMap<Key, Slot>,
    values: Vec<Value>,
    /// The slot of `values[0]`. Slots are never used twice, so those of forgotten values lie below this one.
    first_slot: usize,
    bytes: usize,
    budget: usize,
}

/// Finds a value in a [`Cache`] again without hashing its key. The default finds nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot(usize);

impl<Key: Hash + Eq, Value> Cache<Key, Value> {
    pub fn with_budget(bytes: usize) -> Self {
        Self { slots: HashMap::default(), values: Vec::new(), first_slot: 1, bytes: 0, budget: bytes }
    }

    pub fn divide_budget(&mut self, divisor: usize) {
        self.budget /= divisor;
    }

    #[inline]
    pub fn slot<Query: Hash + Eq + ?Sized>(&self, key: &Query) -> Option<Slot>
    where
        Key: Borrow<Query>,
    {
        self.slots.get(key).copied()
    }

    #[inline]
    pub fn get<Query: Hash + Eq + ?Sized>(&self, key: &Query) -> Option<&Value>
    where
        Key: Borrow<Query>,
    {
        self.at(self.slot(key)?)
    }

    /// `None` if that value has been forgotten.
    #[inline]
    pub fn at(&self, slot: Slot) -> Option<&Value> {
        self.values.get(slot.0.wrapping_sub(self.first_slot))
    }

    /// Stores a value, which together with its key holds `heap_bytes` on the heap. This may forget all others.
    /// An earlier value of that key is no longer found by it, and is dropped with the rest.
    pub fn insert(&mut self, key: Key, value: Value, heap_bytes: usize) -> Slot {
        self.clear_if_full();
        let slot = Slot(self.first_slot + self.values.len());
        self.slots.insert(key, slot);
        self.values.push(value);
        self.bytes += size_of::<(Key, Slot, Value)>() + heap_bytes;
        slot
    }

    /// Takes note that a stored value has grown.
    #[inline]
    pub fn charge(&mut self, heap_bytes: usize) {
        self.bytes += heap_bytes;
    }

    /// A caller whose values grow must call this now and then. For all others [`Cache::insert`] does it.
    #[inline]
    pub fn clear_if_full(&mut self) {
        if self.bytes > self.budget {
            self.clear();
        }
    }

    #[cold]
    fn clear(&mut self) {
        self.first_slot += self.values.len();
        self.slots.clear();
        self.values.clear();
        self.bytes = 0;
    }
}

impl<Key, Value> Index<Slot> for Cache<Key, Value> {
    type Output = Value;

    #[inline]
    fn index(&self, slot: Slot) -> &Value {
        self.values.get(slot.0.wrapping_sub(self.first_slot)).expect("the value has not been forgotten")
    }
}

impl<Key, Value> IndexMut<Slot> for Cache<Key, Value> {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut Value {
        self.values.get_mut(slot.0.wrapping_sub(self.first_slot)).expect("the value has not been forgotten")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_cache_forgets_all_but_the_newest_value_and_old_slots_find_nothing() {
        let mut cache = Cache::with_budget(1000);
        assert_eq!(cache.at(Slot::default()), None);
        let first = cache.insert(1, 'a', 600);
        let second = cache.insert(2, 'b', 600);
        assert_eq!((cache[first], cache[second], cache.at(Slot::default())), ('a', 'b', None));

        let third = cache.insert(3, 'c', 0);
        assert_eq!((cache.at(first), cache.at(second), cache.get(&1)), (None, None, None));
        assert_eq!(cache.get(&3), Some(&'c'));

        cache.charge(1000);
        cache.clear_if_full();
        assert_eq!(cache.at(third), None);
    }
}
