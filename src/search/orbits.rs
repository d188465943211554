//! Of codes that a symmetry maps to each other, only the one with the lowest index can hold a record.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::symmetry::Symmetry;

/// The images that are remembered, over all components.
const MOST_IMAGES: usize = 1 << 18;
/// New images get at most one part in so many of the time, since they may save less than they cost.
const TIME_SHARE: u32 = 8;

/// The symmetries that may still map a code below a node to a lower one, a bit for each.
pub type Open = u64;

pub struct Orbits<'a> {
    family: &'a Family,
    symmetries: &'a [Symmetry],
    /// By symmetry and target.
    shapes: FxHashMap<(usize, usize, Shape), Shape>,
    ideals: FxHashMap<(usize, usize, Ideal), Ideal>,
    begun: Instant,
    spent: Duration,
}

impl<'a> Orbits<'a> {
    pub fn new(family: &'a Family, symmetries: &'a [Symmetry]) -> Self {
        Self {
            family,
            symmetries,
            shapes: FxHashMap::default(),
            ideals: FxHashMap::default(),
            begun: Instant::now(),
            spent: Duration::ZERO,
        }
    }

    /// What is left of `open`, or `None` if every code is mapped to a lower one that has these shapes and, in the
    /// components that are fixed, these digits.
    pub fn narrow(&mut self, mut open: Open, ideals: &[Ideal], is_fixed: impl Fn(usize) -> bool) -> Option<Open> {
        if self.shapes.len() + self.ideals.len() > MOST_IMAGES {
            (self.shapes, self.ideals) = Default::default();
        }
        for number in 0..self.symmetries.len() {
            match if open >> number & 1 == 1 { self.compare(number, ideals, &is_fixed) } else { None } {
                Some(Ordering::Less) => return None,
                Some(_) => open ^= 1 << number,
                None => {}
            }
        }
        Some(open)
    }

    /// How the images compare with the codes, if that is known yet.
    fn compare(&mut self, number: usize, ideals: &[Ideal], is_fixed: impl Fn(usize) -> bool) -> Option<Ordering> {
        let (family, symmetry) = (self.family, &self.symmetries[number]);
        for (target, (own, &source)) in ideals.iter().zip(&symmetry.sources).enumerate() {
            let (component, ideal) = (&family.components()[source], &ideals[source]);
            let shape = || symmetry.image(family, target, &component.first(ideal.shape)).shape;
            // The ideals of a chain ring are known by their sizes.
            let shape = if component.has_one_ideal_of_each_size() {
                ideal.shape
            } else {
                *self.shapes.entry((number, target, ideal.shape)).or_insert_with(shape)
            };
            if shape != own.shape {
                return Some(shape.cmp(&own.shape));
            } else if own.digits.is_empty() {
                continue;
            } else if !is_fixed(target) || !is_fixed(source) {
                return None;
            }
            let image = match self.ideals.entry((number, target, ideal.clone())) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(_) if self.spent * TIME_SHARE > self.begun.elapsed() => return None,
                Entry::Vacant(room) => {
                    let start = Instant::now();
                    let image = room.insert(symmetry.image(family, target, ideal));
                    self.spent += start.elapsed();
                    image
                }
            };
            if image != own {
                return Some((*image).cmp(own));
            }
        }
        Some(Ordering::Equal)
    }
}
