//! The dual of the current code, as a choice of ideals in the family of λ⁻¹.

use super::choice::{Choice, Stamp};
use super::digit_map::DigitMap;
use super::generators::Generators;
use super::index::IndexTracker;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;

pub struct DualTracker {
    source: Family,
    target: Family,
    seen: Stamp,
    maps: Vec<DigitMap<Shape>>,
    /// By component, the shape that it last had and the dual of that.
    shapes: Vec<Option<(Shape, Shape)>>,
    pub choice: Choice,
    pub index: IndexTracker,
    pub generators: Generators,
}

impl DualTracker {
    pub fn new(family: &Family) -> Self {
        let (target, count) = (family.dual(), family.components().len());
        Self {
            source: family.clone(),
            seen: Stamp::default(),
            maps: (0..count).map(|_| DigitMap::new(count)).collect(),
            shapes: vec![None; count],
            choice: Choice::new(&target),
            index: IndexTracker::new(&target),
            generators: Generators::new(&target),
            target,
        }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Self {
        for (i, ideal) in choice.changes(&mut self.seen) {
            let component = &self.source.components()[i];
            let (target, known) = (
                &self.target.components()[component.reciprocal],
                self.shapes[i].filter(|known| known.0 == ideal.shape),
            );
            let shape = self.shapes[i]
                .insert(known.unwrap_or_else(|| (ideal.shape, component.dual_shape(target, ideal.shape))))
                .1;
            let map = |digits: &[u32]| component.dual_digits(target, ideal.shape, digits);
            self.maps[i].follow(target, ideal.shape, &ideal.digits, self.choice.edit(component.reciprocal, shape), map);
        }
        self
    }
}
