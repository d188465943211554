//! What a search for light words is asked, what it knows on the way, and what it answers.

use super::image_weight::ImageWeight;
use crate::progress::Progress;

/// The search ends early at a word lighter than `floor`, or at a lower bound of `ceiling`.
#[derive(Clone, Copy)]
pub struct Window {
    pub weight: ImageWeight,
    pub floor: u64,
    pub ceiling: u64,
    /// No word is lighter than this.
    pub known_lower: u64,
    /// No cover begins after so many steps.
    pub effort: u64,
}

impl Window {
    /// For the exact distance, if that is at least `floor`.
    pub fn at_least(weight: ImageWeight, floor: u64) -> Self {
        Self { weight, floor, ceiling: u64::MAX, known_lower: 1, effort: u64::MAX }
    }
}

/// The distance lies in `lower..=weight`, and the two are equal unless the window ended the search.
pub struct Found {
    pub lower: u64,
    pub weight: u64,
    pub word: Vec<u32>,
}

/// What is known of a distance.
#[derive(Clone, Copy)]
pub enum Known {
    Exactly(u64),
    AtLeast(u64),
}

/// The search stops early: it is interrupted, or has found a word that settles the question.
#[derive(Clone, Copy)]
pub struct Halt;

/// What a running search knows of the distance.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// Divides every weight.
    pub divisor: u64,
    /// No word is lighter than this, unless it is as heavy as `upper`.
    pub lower: u64,
    /// The weight of the lightest word that has been seen.
    pub upper: u64,
    /// Only words lighter than this matter. It is the ceiling, until `upper` falls below that.
    pub limit: u64,
    /// Any word lighter than this ends the search.
    floor: u64,
}

impl Bounds {
    /// Before any word has been seen.
    #[inline(always)]
    pub fn new(window: Window, divisor: u64) -> Self {
        let ceiling = window.ceiling.checked_next_multiple_of(divisor).unwrap_or(u64::MAX);
        let lower = window.known_lower.next_multiple_of(divisor);
        Self { divisor, lower, upper: u64::MAX, limit: ceiling.max(divisor), floor: window.floor }
    }

    /// Whether there may still be a word that matters.
    #[inline(always)]
    pub fn are_apart(&self) -> bool {
        self.lower < self.limit
    }

    /// The greatest weight of a word that matters.
    #[inline(always)]
    pub fn heaviest_wanted(&self) -> u64 {
        self.limit - self.divisor
    }

    /// Whether a word of this weight ends the search.
    pub fn are_settled_by(&self, weight: u64) -> bool {
        weight < self.floor || weight <= self.lower
    }

    /// Shows the bounds to whoever watches, who may in turn stop the search.
    #[cold]
    pub fn report(&self, progress: &Progress) -> Result<(), Halt> {
        progress.set_distance_bounds(Some((self.lower, self.upper)));
        progress.check().map_err(|_| Halt)
    }
}
