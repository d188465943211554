//! Iterating over the codes of a listing, one by one or with rayon.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::iter::ParallelIterator;

use super::cursor::Cursor;
use super::listing::Listing;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::codes::self_dual::order::SelfDualOrder;
use crate::progress::Progress;

/// An iterator over codes. Skipping costs the same whatever the distance.
///
/// ```
/// use constacyclic::Family;
/// use rayon::iter::ParallelIterator;
///
/// let family = Family::new(4, 7, 1)?;
/// assert_eq!(family.codes().filter(|code| code.is_lcd()).count(), 4);
/// assert_eq!(family.codes().parallel().filter(|code| code.is_self_dual()).count(), 39);
/// assert_eq!(family.self_dual_codes().count(), 39);
/// # Ok::<(), constacyclic::Error>(())
/// ```
pub struct Codes {
    listing: Listing,
    positions: Range<BigUint>,
    /// On the code before `positions`, if that was the last one returned.
    cursor: Option<Cursor>,
}

impl Family {
    /// All codes, in index order.
    pub fn codes(&self) -> Codes {
        Codes::all(Listing::whole(self))
    }

    /// The self-dual codes, generated directly, in the order of a self-dual catalogue.
    ///
    /// This ignores the limit of [`Family::try_count_self_dual`].
    pub fn self_dual_codes(&self) -> Codes {
        let order = SelfDualOrder::new(self, false, &Progress::new()).expect("only the limit makes this fail");
        Codes::all(Listing { family: self.clone(), self_dual: Some(order.into()) })
    }
}

impl Codes {
    fn all(listing: Listing) -> Self {
        Self { positions: BigUint::ZERO..listing.count(), listing, cursor: None }
    }

    /// The remaining codes as a rayon iterator.
    pub fn parallel(self) -> impl ParallelIterator<Item = Code> {
        let halve = |Range { start, end }: Range<BigUint>| {
            let middle: BigUint = (&start + &end) >> 1;
            if middle <= start { (start..end, None) } else { (start..middle.clone(), Some(middle..end)) }
        };
        let listing = self.listing;
        rayon::iter::split(self.positions, halve).flat_map_iter(move |positions| Self {
            listing: listing.clone(),
            positions,
            cursor: None,
        })
    }
}

impl Iterator for Codes {
    type Item = Code;

    fn next(&mut self) -> Option<Code> {
        if self.positions.is_empty() {
            return None;
        }
        let cursor = match &mut self.cursor {
            Some(cursor) => {
                cursor.walk.advance();
                cursor
            }
            None => {
                let cursor = self.cursor.insert(Cursor::new(&self.listing));
                cursor.walk.seek(&self.positions.start);
                cursor
            }
        };
        self.positions.start += 1u32;
        Some(cursor.code())
    }

    fn nth(&mut self, n: usize) -> Option<Code> {
        if n > 0 {
            self.positions.start = (&self.positions.start + n).min(self.positions.end.clone());
            self.cursor = None;
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = (&self.positions.end - &self.positions.start).to_usize();
        (remaining.unwrap_or(usize::MAX), remaining)
    }
}

impl std::fmt::Debug for Codes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Codes({:?} of {})", self.positions, self.listing.family)
    }
}
