//! The dual of the current code, as a choice of ideals in the family of λ⁻¹.

use super::choice::{Choice, Version};
use super::decimal::Decimal;
use super::digit_map::DigitMap;
use super::index::IndexTracker;
use super::lists::ListTracker;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::lists::Lists;
use crate::remembered::Remembered;

/// Follows the dual of a code, and has trackers of its own that follow that.
pub struct DualTracker {
    seen: Version,
    dual_family: Family,
    dual: Choice,
    /// By component of the code, its last shape and the dual of that.
    dual_shapes: Vec<Remembered<Shape, Shape>>,
    /// By component of the code, the maps from its digits to those of the dual.
    digit_maps: Vec<DigitMap<Shape>>,
    index: IndexTracker,
    lists: ListTracker,
}

impl DualTracker {
    #[cold]
    pub fn new(choice: &Choice) -> Self {
        let dual_family = choice.family().dual();
        let components = choice.ideals().len();
        Self {
            seen: choice.version(),
            dual: Choice::new(&dual_family, choice.family().dual_ideals(choice.ideals())),
            dual_family,
            dual_shapes: vec![Remembered::default(); components],
            digit_maps: (0..components).map(|_| DigitMap::new(components)).collect(),
            index: IndexTracker::new(),
            lists: ListTracker::new(),
        }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Self {
        for (i, ideal) in choice.edited_since(self.seen) {
            let component = &choice.family().components()[i];
            let target = &self.dual_family.components()[component.reciprocal];
            let dual_shape = self.dual_shapes[i].get_or_make(ideal.shape, || component.dual_shape(target, ideal.shape));
            let dual_ideal = self.dual.edit(component.reciprocal, *dual_shape);
            let dual_digits = |digits: &[u32]| component.dual_digits(target, ideal.shape, digits);
            self.digit_maps[i].follow(target, ideal.shape, &ideal.digits, dual_ideal, dual_digits);
        }
        self.seen = choice.version();
        self
    }

    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        self.dual.ideals()
    }

    #[inline]
    pub fn index(&mut self) -> &mut Decimal {
        self.index.follow(&self.dual)
    }

    pub fn lists(&mut self) -> Lists<&[u32]> {
        self.lists.follow(&self.dual).entries()
    }
}
