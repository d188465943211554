//! The row kernel: a *streak* of rows that differ from the row above only in the end of the index and in a.
//!
//! Nearly all rows of a whole listing are written here. Each takes one copy of the text [`Between`] two a's,
//! and one vector sum that is printed:
//!
//! ```text
//!                             …,"[7,1,7,6]","[6,0,6,2]"⏎
//!                                 above  └─ between ───
//! 12345679,46,false,…,"[2,2,2,6]","[3,5,7,6]","[6,0,6,2]"⏎
//! ───────── between ──────────────┘   a
//! ```

use std::ops::Range;

use multiversion::multiversion;

use super::notebook::Notebook;
use super::notes::{Notes, TwoAs};
use super::{Layout, Page};
use crate::text::rows::numerals::{COPY_BYTES, copy_padded, count_up};
use crate::text::rows::pattern::Pattern;
use crate::text::rows::self_duality::Syndrome;

/// Rows of a tile that follow the last row of the page, have its shapes and values, and have the next indices.
pub struct Streak<'a> {
    pub pattern: &'a Pattern,
    pub rows: Range<usize>,
    /// That of the last row, if the shapes allow self-duality.
    pub syndrome: Option<Syndrome<'a>>,
}

impl Page {
    /// Returns the first row that it did not write. It stops early at a row that may be self-dual, or
    /// whose index has one digit more.
    #[inline(always)]
    pub fn write_streak(&mut self, streak: Streak<'_>) -> usize {
        write(self, streak)
    }
}

/// Each case gets a loop of its own, without the branches of the others.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write(page: &mut Page, streak: Streak<'_>) -> usize {
    match (page.notebook.is_some(), page.is_nested, page.numerals.have_one_digit()) {
        (true, true, true) => write_rows::<true, true, true>(page, streak),
        (true, true, false) => write_rows::<true, true, false>(page, streak),
        (true, false, true) => write_rows::<true, false, true>(page, streak),
        (true, false, false) => write_rows::<true, false, false>(page, streak),
        (false, _, true) => write_rows::<false, true, true>(page, streak),
        (false, _, false) => write_rows::<false, true, false>(page, streak),
    }
}

#[inline(always)]
fn write_rows<const REPEATS: bool, const NESTED: bool, const ONE_DIGIT: bool>(
    page: &mut Page,
    streak: Streak<'_>,
) -> usize {
    let Streak { pattern, rows, mut syndrome } = streak;
    let last = page.last_layout;
    let increments = &pattern.increments[..];
    let mut between = Between::new(page.text.as_slice(), last, &mut page.between_room);
    let ring = page.alphabet.base;
    let mut a = page.a.borrow::<ONE_DIGIT>(&page.numerals);
    let room_for_row = between.padded.len() + page.numerals.room();
    let text = page.text.with_room(rows.len() * (between.len + page.numerals.longest()) + room_for_row);
    let start = last.h + between.index_start;
    let mut notes = match &mut page.notebook {
        Some(Notebook { repeats, printed, .. }) if REPEATS => {
            let mut notes = Notes::resume(repeats);
            notes.switch(start, start - last.index);
            Some((notes, printed.with_models::<NESTED>(pattern)))
        }
        _ => None,
    };

    let mut above = last.a..last.h;
    let mut row = rows.start;
    for &next in &pattern.steps[rows.clone()] {
        let increment = &increments[usize::from(next)];
        if let Some(syndrome) = &mut syndrome {
            syndrome.step(ring, next);
            if syndrome.vanishes() {
                break;
            }
        }
        let Some(first_changed) = between.count_up() else { break };

        between.print(&mut text[above.end..above.end + room_for_row]);
        let own = a.add_and_print(increment, text, above.start, above.end + between.len);

        if let Some((notes, printed)) = &mut notes {
            // 1. The index. The open repeat runs to the end of the row above. Its source is in this streak, and so is
            //    followed by an index of the same length: only that needs comparing.
            let distance = own.start - above.start;
            let first_new = if !NESTED || notes.distance == distance {
                first_changed
            } else {
                between.first_difference(&text[above.end - notes.distance..])
            };
            notes.interrupt(above.end + first_new..above.end + between.last_digit_at + 1);
            notes.distance = distance;

            // 2. a. A model within the streak has the same text around it, which spares a repeat on either side.
            //    Only nested lists have such models, apart from the row above.
            let both = TwoAs { own: a.last(own.start), above: a.above(above.start) };
            let alike_from = if NESTED { last.a } else { usize::MAX };
            notes.follow_models(printed, row, both, alike_from);
            if own.end - notes.distance < alike_from {
                notes.switch(own.end, own.end - above.end);
            }
        }
        above = own;
        row += 1;
    }

    let end = above.end + between.print_end_of_row(&mut text[above.end..]);
    if let Some((notes, _)) = notes {
        notes.suspend(end);
    }
    page.move_last_row(above, end);
    row
}

/// The text from the end of one a to the start of the next: the end of a row, and the start of the next one.
struct Between<'a> {
    /// Followed by [`COPY_BYTES`] of padding.
    padded: &'a mut [u8],
    len: usize,
    index_start: usize,
    last_digit_at: usize,
    /// That of the index. It stays out of `padded`, so that nine rows in ten only read that.
    last_digit: u8,
}

impl<'a> Between<'a> {
    /// From the last row of `text`.
    #[inline(always)]
    fn new(text: &[u8], last: Layout, room: &'a mut Vec<u8>) -> Self {
        room.clear();
        room.extend_from_slice(&text[last.h..]);
        let index_start = room.len();
        room.extend_from_slice(&text[last.index..last.a]);
        let len = room.len();
        room.extend_from_slice(&[0; COPY_BYTES]);
        let last_digit_at = index_start + (last.values - last.index) - 1;
        Self { last_digit: room[last_digit_at], padded: room, len, index_start, last_digit_at }
    }

    /// Adds one to the index, and returns the first byte that changed. `None` if it would need another digit.
    #[inline(always)]
    fn count_up(&mut self) -> Option<usize> {
        self.last_digit += 1;
        if self.last_digit <= b'9' {
            return Some(self.last_digit_at);
        }
        self.last_digit = b'0';
        Some(self.index_start + count_up(&mut self.padded[self.index_start..self.last_digit_at])?)
    }

    #[inline(always)]
    fn print(&self, out: &mut [u8]) {
        copy_padded(out, self.padded);
        out[self.last_digit_at] = self.last_digit;
    }

    /// The first byte in which it differs from an earlier one of the streak, or else that of the last digit.
    #[inline(always)]
    fn first_difference(&self, earlier: &[u8]) -> usize {
        let mut at = self.index_start;
        loop {
            let eight = |bytes: &[u8]| u64::from_le_bytes(*bytes[at..].first_chunk().expect("a row goes on"));
            let difference = eight(self.padded) ^ eight(earlier);
            at += difference.trailing_zeros() as usize / 8;
            if difference != 0 || at >= self.last_digit_at {
                return at.min(self.last_digit_at);
            }
        }
    }

    /// Prints only what comes before the index, and returns its length.
    #[inline(always)]
    fn print_end_of_row(&self, out: &mut [u8]) -> usize {
        copy_padded(out, &self.padded[..self.index_start + COPY_BYTES]);
        self.index_start
    }
}
