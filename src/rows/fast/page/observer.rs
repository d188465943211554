//! What a page tells of each row while it prints it. Nothing that an observer does changes the text.

use std::ops::Range;

use super::changing::PrintedA;
use super::half::PrintedHalf;
use super::layout::Layout;
use crate::listing::walk::tiling::PatternKey;
use crate::rows::fast::halves::Halves;
use crate::rows::fast::pattern::Pattern;

/// Whoever wants to know where the bytes of a page come from. A page may have none.
pub trait Observer {
    /// It is `NESTED` unless a list has only one polynomial.
    type OfStreak<'a, const NESTED: bool>: StreakObserver
    where
        Self: 'a;

    fn begin_page(&mut self);

    /// The next rows are of a tile with this pattern, and lie before its row number `end`.
    fn begin_tile(&mut self, key: PatternKey, pattern: &Pattern, end: usize);

    fn see_row<const ONE_DIGIT: bool>(&mut self, text: &[u8], row: PrintedRow<'_, ONE_DIGIT>);

    /// The last row, with this a, is this row of the tile.
    fn name_last_row(&mut self, row: usize, a: PrintedA<'_, false>);

    /// The next rows form a streak below the `last`.
    fn begin_streak<const NESTED: bool>(&mut self, last: Layout) -> Self::OfStreak<'_, NESTED>;
}

/// An [`Observer`] for the rows of one streak.
pub trait StreakObserver {
    fn see_row<const ONE_DIGIT: bool>(&mut self, text: &[u8], row: StreakRow<'_, ONE_DIGIT>);

    fn end(self, end_of_text: usize);
}

/// Nobody observes.
impl StreakObserver for () {
    #[inline(always)]
    fn see_row<const ONE_DIGIT: bool>(&mut self, _: &[u8], _: StreakRow<'_, ONE_DIGIT>) {}

    fn end(self, _: usize) {}
}

/// A row that has just been printed in full.
pub struct PrintedRow<'a, const ONE_DIGIT: bool> {
    pub own: Layout,
    pub above: Layout,
    /// Where the page had its halves before.
    pub earlier: Halves<PrintedHalf>,
    pub has_new_shapes: bool,
    pub a: TwoAs<'a, ONE_DIGIT>,
    /// Where a differs from the one above.
    pub changes: &'a [Range<usize>],
    /// Its number in its tile, if the row above is the one before it there.
    pub in_tile: Option<usize>,
}

/// A row that has just been printed in a streak.
pub struct StreakRow<'a, const ONE_DIGIT: bool> {
    /// Its number in its tile.
    pub number: usize,
    pub a: TwoAs<'a, ONE_DIGIT>,
    /// Where its a stands in the text, and the one above.
    pub own: Range<usize>,
    pub above: Range<usize>,
    /// The text between the two, with padding, and perhaps with another last digit of the index.
    pub between: &'a [u8],
    /// Where the index stands in that, and the first of its digits that has changed.
    pub index: Range<usize>,
    pub first_changed: usize,
}

/// An a that has just been printed, and the one above it.
#[derive(Clone, Copy)]
pub struct TwoAs<'a, const ONE_DIGIT: bool> {
    pub own: PrintedA<'a, ONE_DIGIT>,
    pub above: PrintedA<'a, ONE_DIGIT>,
}
