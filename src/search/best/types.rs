//! Sets of the types that the codes below a node can have. Types and sets go by numbers, and sums are remembered.

use crate::hash::HashMap;
use crate::hash::{IndexSet, number_in};

/// A thread starts afresh after so many sums. No [`crate::cache::Cache`] can serve, since the numbers are held all over.
const MOST_SUMS: usize = 1 << 20;

/// The number of a `gray_type` in a [`Types`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeNumber(pub usize);

/// The number of a set of types in a [`Types`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeSet(usize);

/// The types and the sets of types that one thread has met.
#[derive(Default)]
pub struct Types {
    types: IndexSet<Vec<usize>>,
    sets: IndexSet<Vec<TypeNumber>>,
    sums: HashMap<(TypeSet, TypeSet), TypeSet>,
}

impl Types {
    #[inline]
    pub fn number(&mut self, gray_type: &[usize]) -> TypeNumber {
        TypeNumber(number_in(&mut self.types, gray_type))
    }

    pub fn gray_type(&self, number: TypeNumber) -> &[usize] {
        &self.types[number.0]
    }

    #[inline]
    pub fn set(&mut self, members: &[TypeNumber]) -> TypeSet {
        TypeSet(number_in(&mut self.sets, members))
    }

    /// A type may come more than once.
    #[inline]
    pub fn members(&self, set: TypeSet) -> &[TypeNumber] {
        &self.sets[set.0]
    }

    /// The types of the direct sums of a code with a type in `a` and one with a type in `b`.
    #[inline]
    pub fn sum(&mut self, a: TypeSet, b: TypeSet) -> TypeSet {
        match self.sums.get(&(a, b)) {
            Some(&known) => known,
            None => self.new_sum(a, b),
        }
    }

    fn new_sum(&mut self, a: TypeSet, b: TypeSet) -> TypeSet {
        let mut members = Vec::new();
        let mut gray_type = Vec::new();
        for x in &self.sets[a.0] {
            for y in &self.sets[b.0] {
                gray_type.clear();
                gray_type.extend(self.types[x.0].iter().zip(&self.types[y.0]).map(|(x, y)| x + y));
                members.push(TypeNumber(number_in(&mut self.types, &gray_type[..])));
            }
        }
        members.sort_unstable();
        members.dedup();
        let sum = self.set(&members);
        self.sums.insert((a, b), sum);
        sum
    }

    pub fn are_too_many(&self) -> bool {
        self.sums.len() > MOST_SUMS
    }
}
