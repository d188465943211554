//! Naming a sibling by a *point*: the parameters that run, packed into the bits of one number.
//!
//! Each parameter has a field of its own, and that which runs fastest has the lowest. For p = 3:
//!
//! ```text
//! field        4    3  |  2    1    0
//! point       10   00  | 01   10   00      the parameters (0, 2) of one group, and (0, 2, 1) of the last
//! ```

use std::ops::Range;

/// There is a mark for each point, and those should fit a large cache.
pub const POINT_BITS: usize = 20;

pub type Point = u32;

/// How the parameters from 0 to p − 1 lie in a point.
#[derive(Clone, Copy)]
pub struct Packing {
    p: u32,
    bits_per_field: usize,
}

/// The points that agree with `base` outside some fields.
#[derive(Clone, Copy, PartialEq)]
pub struct Block {
    /// It is zero in the fields that vary.
    pub base: Point,
    /// All bits of those fields.
    pub varying: Point,
}

impl Block {
    pub fn of_one(point: Point) -> Self {
        Self { base: point, varying: 0 }
    }
}

impl Packing {
    pub fn new(p: u32) -> Self {
        Self { p, bits_per_field: (p - 1).ilog2() as usize + 1 }
    }

    /// How many parameters can run.
    #[inline]
    pub fn fields(self) -> usize {
        POINT_BITS / self.bits_per_field
    }

    /// The point with `value` in one field, and zero in the others.
    #[inline]
    pub fn placed(self, value: u32, field: usize) -> Point {
        value << (field * self.bits_per_field)
    }

    /// All bits of one field.
    #[inline]
    pub fn mask(self, field: usize) -> Point {
        self.placed((1 << self.bits_per_field) - 1, field)
    }

    #[inline]
    pub fn get(self, point: Point, field: usize) -> u32 {
        (point & self.mask(field)) >> (field * self.bits_per_field)
    }

    /// The point of the next code in the listing.
    #[inline]
    pub fn next(self, mut point: Point) -> Point {
        if self.p == 2 {
            return point + 1;
        }
        let mut field = 0;
        while self.get(point, field) == self.p - 1 {
            point &= !self.mask(field);
            field += 1;
        }
        point + self.placed(1, field)
    }

    /// The smallest block that holds these points, of which there must be one.
    pub fn block_around(self, points: &[Point]) -> Block {
        let differences = points.iter().fold(0, |bits, point| bits | (point ^ points[0]));
        let varying: Point = self.fields_among(0..self.fields(), differences).map(|field| self.mask(field)).sum();
        Block { base: points[0] & !varying, varying }
    }

    /// Those of some `fields` in which there are any of these `bits`.
    #[inline]
    pub fn fields_among(self, fields: Range<usize>, bits: Point) -> impl Iterator<Item = usize> {
        fields.filter(move |&field| bits & self.mask(field) != 0)
    }
}
