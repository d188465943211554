//! Small numbers that stand for large values, so that those are compared and hashed only once.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

/// The items that have been met, numbered from 0 in that order.
pub struct Numbering<Item> {
    items: Vec<Item>,
    numbers: FxHashMap<Item, usize>,
}

impl<Item> Default for Numbering<Item> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<Item: Hash + Eq> Numbering<Item> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// The number of an item, which gets the next one if it is new.
    #[inline]
    pub fn number<Query>(&mut self, item: &Query) -> usize
    where
        Item: Borrow<Query>,
        Query: ToOwned<Owned = Item> + Hash + Eq + ?Sized,
    {
        if let Some(&number) = self.numbers.get(item) {
            return number;
        }
        self.numbers.insert(item.to_owned(), self.items.len());
        self.items.push(item.to_owned());
        self.items.len() - 1
    }
}

impl<Item> Index<usize> for Numbering<Item> {
    type Output = Item;

    #[inline]
    fn index(&self, number: usize) -> &Item {
        &self.items[number]
    }
}
