//! Counting only one of all the shapes that the symmetries map to each other.
//!
//! A symmetry takes the codes with some shapes to those with the images of these shapes, and keeps their values. So the
//! codes with the least shapes of an orbit can stand for all others.

use std::cmp::Ordering;

use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::codes::symmetry::{ShapeImages, Symmetry};
use crate::listing::walk::tracking::choice::{Choice, Version};
use crate::remembered::Remembered;

/// One thread's means to tell how many codes one stands for.
pub struct ShapeOrbits<'a> {
    images: ShapeImages<'a>,
    last: Remembered<Version, u64>,
}

impl<'a> ShapeOrbits<'a> {
    /// With the identity, the `symmetries` must form a group.
    pub fn new(family: &'a Family, symmetries: &'a [Symmetry]) -> Self {
        Self { images: ShapeImages::new(family, symmetries), last: Remembered::default() }
    }

    /// The size of the orbit of its shapes if they are the least in it, and otherwise 0. All choices must be one walk's.
    #[inline]
    pub fn codes_stood_for(&mut self, choice: &Choice) -> u64 {
        *self.last.get_or_make(choice.shapes_version(), || size_if_least(&mut self.images, choice.ideals()))
    }
}

fn size_if_least(images: &mut ShapeImages<'_>, ideals: &[Ideal]) -> u64 {
    let count = images.symmetries().len();
    let mut stabiliser = 1;
    for symmetry in 0..count {
        let image = (0..ideals.len()).map(|target| images.shape(symmetry, target, ideals));
        match image.cmp(ideals.iter().map(|ideal| ideal.shape)) {
            Ordering::Less => return 0,
            Ordering::Equal => stabiliser += 1,
            Ordering::Greater => {}
        }
    }
    (1 + count as u64) / stabiliser
}
