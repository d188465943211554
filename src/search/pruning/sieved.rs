//! What the sieve has found in a range: the codes that may pass, and their distances.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::codes::weight::Weight;
use crate::distance::Known;
use crate::listing::request::column::Column;
use crate::listing::walk::cursor::Cursor;

/// The codes of a range that pass all conditions, as far as their distances are known.
#[derive(Default)]
pub struct SievedRange {
    pub positions: Range<BigUint>,
    /// By code, how far it is from the first position.
    pub offsets: Vec<u32>,
    pub distances: Vec<Distances>,
}

/// Those in one weight.
pub struct Distances {
    pub weight: Weight,
    pub by_code: Vec<PackedDistance>,
}

/// A [`Known`] in 32 bits: twice its number, plus 1 if that is only a lower bound.
#[derive(Clone, Copy)]
pub struct PackedDistance(u32);

impl From<Known> for PackedDistance {
    #[inline]
    fn from(known: Known) -> Self {
        let packed = match known {
            Known::Exactly(distance) => 2 * distance,
            Known::AtLeast(lower) => 2 * lower + 1,
        };
        Self(packed.try_into().expect("only families with small weights are sieved"))
    }
}

impl From<PackedDistance> for Known {
    #[inline]
    fn from(PackedDistance(packed): PackedDistance) -> Self {
        if packed % 2 == 0 { Self::Exactly((packed / 2).into()) } else { Self::AtLeast((packed / 2).into()) }
    }
}

/// Some consecutive codes of a [`SievedRange`].
#[derive(Clone, Copy)]
pub struct SievedCodes<'a> {
    range: &'a SievedRange,
    first: usize,
    len: usize,
}

impl SievedRange {
    /// Those at these positions.
    pub fn codes(&self, positions: &Range<BigUint>) -> SievedCodes<'_> {
        let first = self.codes_before(&positions.start);
        SievedCodes { range: self, first, len: self.codes_before(&positions.end) - first }
    }

    fn codes_before(&self, position: &BigUint) -> usize {
        if *position <= self.positions.start {
            return 0;
        }
        match (position - &self.positions.start).to_u32() {
            Some(limit) => self.offsets.partition_point(|&offset| offset < limit),
            None => self.offsets.len(),
        }
    }
}

impl SievedCodes<'_> {
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// The first `most` codes, or all if they are fewer.
    pub fn up_to(self, most: usize) -> Self {
        Self { len: self.len.min(most), ..self }
    }

    /// Removes so many codes from the front, and returns them.
    #[inline]
    pub fn take(&mut self, count: usize) -> Self {
        let taken = Self { len: count, ..*self };
        self.first += count;
        self.len = self.len.checked_sub(count).expect("there are so many codes");
        taken
    }

    /// The same for the first code, and all that follow it without a gap.
    pub fn take_consecutive(&mut self) -> Self {
        let follows = |&number: &usize| self.offset(number) - self.offset(0) == number as u32;
        self.take((0..self.len).take_while(follows).count())
    }

    /// That of code `number` in the selection.
    pub fn position(self, number: usize) -> BigUint {
        &self.range.positions.start + self.offset(number)
    }

    /// How far code `number` is from the start of the range.
    #[inline]
    pub fn offset(self, number: usize) -> u32 {
        self.range.offsets[self.first + number]
    }

    /// Tells a cursor that is on code `number` what is known of its distances.
    #[inline]
    pub fn tell(self, number: usize, cursor: &mut Cursor) {
        for distances in &self.range.distances {
            cursor.learn_distance(distances.weight, distances.by_code[self.first + number].into());
        }
    }

    /// Whether it has the exact value of a column for each of these codes.
    pub fn has_all(self, column: Column) -> bool {
        let is_exact = |&packed: &PackedDistance| matches!(packed.into(), Known::Exactly(_));
        let mut of_column = self.range.distances.iter().filter(|distances| column.weight() == Some(distances.weight));
        of_column.any(|distances| distances.by_code[self.first..][..self.len].iter().all(is_exact))
    }
}
