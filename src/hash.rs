//! The one hash of values in memory, and the collections that use it. What is stored has xxHash, which never changes.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

// Its seed is fixed, so that a job does the same work in every run.
use foldhash::fast::FixedState;

pub type HashMap<Key, Value> = std::collections::HashMap<Key, Value, FixedState>;
pub type HashSet<Item> = std::collections::HashSet<Item, FixedState>;
/// Items that are numbered from 0 in the order in which they were met.
pub type IndexSet<Item> = indexmap::IndexSet<Item, FixedState>;

#[inline(always)]
pub fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// The number of an item. It is copied into the set only if it is new.
#[inline]
pub fn number_in<Query>(set: &mut IndexSet<Query::Owned>, item: &Query) -> usize
where
    Query: ToOwned<Owned: Borrow<Query> + Hash + Eq> + Hash + Eq + ?Sized,
{
    set.get_index_of(item).unwrap_or_else(|| set.insert_full(item.to_owned()).0)
}
