//! The matches of a streak: all but the end of the index, and what changes in a.

use super::open_match::{OpenMatch, PrintedReferences};
use crate::rows::fast::page::observer::{StreakObserver, StreakRow};

/// Notes the rows of one streak. Without `NESTED`, a list must have one polynomial.
pub struct StreakMatches<'a, const NESTED: bool> {
    pub notes: OpenMatch<'a>,
    pub printed: PrintedReferences<'a>,
    /// Where the a of the row before the streak starts.
    pub first_a: usize,
}

impl<const NESTED: bool> StreakObserver for StreakMatches<'_, NESTED> {
    #[inline(always)]
    fn see_row<const ONE_DIGIT: bool>(&mut self, text: &[u8], row: StreakRow<'_, ONE_DIGIT>) {
        let Self { notes, printed, first_a } = self;
        let StreakRow { own, above, index, .. } = &row;
        // 1. The index. The open match runs to the end of the row above. Its source is in this streak, and so is
        //    followed by an index of the same length: only that needs comparing.
        let distance = own.start - above.start;
        let first_new = if !NESTED || notes.distance == distance {
            row.first_changed
        } else {
            first_difference(row.between, &text[above.end - notes.distance..], index.start, index.end - 1)
        };
        notes.interrupt(above.end + first_new..above.end + index.end);
        notes.distance = distance;

        // 2. a. A reference row within the streak has the same text around it, which spares a match on either side.
        //    Only nested lists have such reference rows, apart from the row above.
        let alike_from = if NESTED { *first_a } else { usize::MAX };
        notes.follow_references(printed, row.number, row.a, alike_from);
        if own.end - notes.distance < alike_from {
            notes.switch(own.end, own.end - above.end);
        }
    }

    #[inline(always)]
    fn end(self, end_of_text: usize) {
        self.notes.suspend(end_of_text);
    }
}

/// The first place from `at` on in which two texts differ, or else `last`.
#[inline(always)]
fn first_difference(own: &[u8], earlier: &[u8], mut at: usize, last: usize) -> usize {
    loop {
        let eight = |bytes: &[u8]| u64::from_le_bytes(*bytes[at..].first_chunk().expect("a row goes on"));
        let difference = eight(own) ^ eight(earlier);
        at += difference.trailing_zeros() as usize / 8;
        if difference != 0 || at >= last {
            return at.min(last);
        }
    }
}
