//! All the conditions of a job, and what they say before any code is seen.

use num_traits::ToPrimitive;

use super::column::Cost;
use super::condition::Condition;
use super::sizes::ViableSizes;
use crate::codes::family::Family;
use crate::codes::weight::{PerWeight, Weight};

/// The conditions that a row must pass. All threads share them.
pub struct Conditions {
    /// The cheapest first, so that no search is run for a row that fails anyway.
    by_cost: Vec<Condition>,
    /// The least distance that can pass.
    floors: PerWeight<u64>,
    /// By `log_size`, whether a code can pass.
    passing_sizes: Vec<bool>,
    /// For the components in the order of the index.
    viable_sizes: ViableSizes,
}

impl Conditions {
    /// `None` if there are none.
    pub fn new(family: &Family, mut conditions: Vec<Condition>) -> Option<Self> {
        if conditions.is_empty() {
            return None;
        }
        conditions.sort_by_key(|condition| condition.column.cost());

        let mut floors = PerWeight::<u64>::default();
        for condition in &conditions {
            if let Some(weight) = condition.column.weight() {
                let least = condition.least().to_u64().unwrap_or(u64::MAX);
                floors[weight as usize] = floors[weight as usize].max(least);
            }
        }

        let passes = |log_size: usize| conditions.iter().all(|condition| condition.allows_size(family, log_size));
        let passing_sizes: Vec<bool> = (0..=family.log_space()).map(passes).collect();
        let index_order: Vec<usize> = (0..family.components().len()).collect();
        let viable_sizes = ViableSizes::new(family, &passing_sizes, &index_order);
        Some(Self { by_cost: conditions, floors, passing_sizes, viable_sizes })
    }

    /// The cheapest first.
    #[inline]
    pub fn all(&self) -> &[Condition] {
        &self.by_cost
    }

    /// The least distance in this weight that can pass.
    #[inline]
    pub fn floor(&self, weight: Weight) -> u64 {
        self.floors[weight as usize]
    }

    /// By `log_size`, whether a code can pass.
    pub fn passing_sizes(&self) -> &[bool] {
        &self.passing_sizes
    }

    #[inline]
    pub fn viable_sizes(&self) -> &ViableSizes {
        &self.viable_sizes
    }

    /// Whether all codes with given shapes pass or fail together.
    pub fn are_decided_by_shapes(&self) -> bool {
        self.by_cost.iter().all(|condition| condition.column.cost() == Cost::Shapes)
    }
}
