//! Of codes that a symmetry maps to each other, only the one with the lowest index can be an incumbent.

use std::cmp::Ordering;
use std::time::{Duration, Instant};

use super::prefix::Prefix;
use super::table_order::TableOrder;
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::codes::symmetry::{ShapeImages, Symmetry};

const IDEAL_BYTES: usize = 32 << 20;
/// New images get at most one share in so many of the time, since they may save less than they cost.
const TIME_SHARES: u32 = 16;

/// The symmetries that may still map a code below a node to a lower one, as a range of the stack in [`Orbits`].
#[derive(Clone, Copy)]
pub struct OpenSymmetries {
    start: usize,
    end: usize,
}

/// A symmetry whose images are the same as the codes below a node in the components before `undecided`.
#[derive(Clone, Copy)]
struct Open {
    symmetry: usize,
    undecided: usize,
}

/// Names the image that a symmetry puts into one component.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct ImageOf {
    symmetry: usize,
    target: usize,
    source: Ideal,
}

/// The symmetries of a search, and the images that one thread has worked out.
pub struct Orbits<'a> {
    family: &'a Family,
    symmetries: &'a [Symmetry],
    table_order: &'a TableOrder,
    /// Those of each node on the path follow those of its parent.
    stack: Vec<Open>,
    shapes: ShapeImages<'a>,
    ideals: Cache<ImageOf, Ideal>,
    /// The last that was asked for.
    asked: ImageOf,
    begun: Instant,
    /// On images of ideals.
    spent: Duration,
}

impl<'a> Orbits<'a> {
    pub fn new(family: &'a Family, symmetries: &'a [Symmetry], table_order: &'a TableOrder) -> Self {
        Self {
            family,
            symmetries,
            table_order,
            stack: (0..symmetries.len()).map(|symmetry| Open { symmetry, undecided: 0 }).collect(),
            shapes: ShapeImages::new(family, symmetries),
            ideals: Cache::with_budget(IDEAL_BYTES),
            asked: ImageOf::default(),
            begun: Instant::now(),
            spent: Duration::ZERO,
        }
    }

    /// Those of the root.
    pub fn all(&self) -> OpenSymmetries {
        OpenSymmetries { start: 0, end: self.symmetries.len() }
    }

    /// What is left of `open`, or `None` if a symmetry maps every code with this prefix to a lower one.
    pub fn narrow(&mut self, open: OpenSymmetries, prefix: &Prefix<'_>) -> Option<OpenSymmetries> {
        self.stack.truncate(open.end);
        for place in open.start..open.end {
            let mut symmetry = self.stack[place];
            match self.compare_images(&mut symmetry, prefix) {
                Some(Ordering::Less) => return None,
                Some(Ordering::Equal | Ordering::Greater) => {}
                None => self.stack.push(symmetry),
            }
        }
        Some(OpenSymmetries { start: open.end, end: self.stack.len() })
    }

    /// How the images of the codes with this prefix compare with those codes, if that is known yet.
    /// As in the index, the first component that differs decides.
    ///
    /// A source that has no shape yet is passed over where the code has the zero ideal, which is the last of all. The image
    /// is then less there, or the same. So a later `Less` holds either way, and a later `Greater` tells nothing.
    #[inline]
    fn compare_images(&mut self, open: &mut Open, prefix: &Prefix<'_>) -> Option<Ordering> {
        let sources = &self.symmetries[open.symmetry].sources;
        let mut has_passed_over = false;
        for (target, &source) in sources.iter().enumerate().skip(open.undecided) {
            if !prefix.has_shape(target) {
                return None;
            }
            if !prefix.has_shape(source) {
                if prefix.ideals()[target].shape != self.family.components()[target].zero() {
                    return None;
                }
                has_passed_over = true;
                continue;
            }
            let order = if self.table_order.decides(target) {
                self.compare_in_table(open.symmetry, target, prefix)?
            } else {
                self.compare_by_digits(open.symmetry, target, prefix)?
            };
            match order {
                Ordering::Less => return Some(Ordering::Less),
                Ordering::Greater if has_passed_over => return None,
                Ordering::Greater => return Some(Ordering::Greater),
                Ordering::Equal => open.undecided += usize::from(!has_passed_over),
            }
        }
        Some(Ordering::Equal)
    }

    /// The same within one component, whose ideals go by shape and then by digits.
    #[inline]
    fn compare_by_digits(&mut self, symmetry: usize, target: usize, prefix: &Prefix<'_>) -> Option<Ordering> {
        let own = &prefix.ideals()[target];
        let shape = self.shapes.shape(symmetry, target, prefix.ideals());
        if shape != own.shape || own.digits.is_empty() {
            return Some(shape.cmp(&own.shape));
        }
        Some(self.whole_image(symmetry, target, prefix)?.cmp(own))
    }

    /// Likewise in the order of a table, which has the larger ideals first, and mixes the shapes of one size.
    fn compare_in_table(&mut self, symmetry: usize, target: usize, prefix: &Prefix<'_>) -> Option<Ordering> {
        let Self { family, table_order, .. } = *self;
        let component = &family.components()[target];
        let own = &prefix.ideals()[target];
        let shape = self.shapes.shape(symmetry, target, prefix.ideals());
        let by_size = component.log_size(own.shape).cmp(&component.log_size(shape));
        if by_size.is_ne() || shape == own.shape && own.digits.is_empty() {
            return Some(by_size);
        }
        let image = self.whole_image(symmetry, target, prefix)?;
        Some(table_order.number(target, image).cmp(&table_order.number(target, own)))
    }

    /// The image in `target`, once the prefix has the whole ideal both there and in its source.
    fn whole_image(&mut self, symmetry: usize, target: usize, prefix: &Prefix<'_>) -> Option<&Ideal> {
        let source = self.symmetries[symmetry].sources[target];
        if !prefix.has_whole_ideal(target) || !prefix.has_whole_ideal(source) {
            return None;
        }
        self.image_of_ideal(symmetry, target, &prefix.ideals()[source])
    }

    /// `None` if it is new, and new images have had their share of the time.
    fn image_of_ideal(&mut self, symmetry: usize, target: usize, ideal: &Ideal) -> Option<&Ideal> {
        self.asked.symmetry = symmetry;
        self.asked.target = target;
        self.asked.source.shape = ideal.shape;
        self.asked.source.digits.clone_from(&ideal.digits);
        if let Some(slot) = self.ideals.slot(&self.asked) {
            return Some(&self.ideals[slot]);
        }
        if self.spent * TIME_SHARES > self.begun.elapsed() {
            return None;
        }
        let start = Instant::now();
        let image = self.symmetries[symmetry].image(self.family, target, ideal);
        let slot = self.ideals.insert(self.asked.clone(), image, 2 * size_of_val(&ideal.digits[..]));
        self.spent += start.elapsed();
        Some(&self.ideals[slot])
    }
}
