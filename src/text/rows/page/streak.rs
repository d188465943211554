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

use super::changing::StreakList;
use super::{Layout, Page};
use crate::text::repeats::{Repeat, Repeats};
use crate::text::rows::numerals::{COPY_BYTES, copy_padded, count_up};
use crate::text::rows::pattern::Pattern;
use crate::text::rows::self_duality::Syndrome;

/// Rows of a tile that follow the last row of the page, have its shapes and values, and have the next indices.
pub struct Streak<'a> {
    pub pattern: &'a Pattern,
    pub rows: Range<usize>,
    pub printed: &'a mut PrintedRows,
    /// That of the last row, if the shapes allow self-duality.
    pub syndrome: Option<Syndrome<'a>>,
}

/// Where the rows of the current tile have their a on the page.
#[derive(Default)]
pub struct PrintedRows {
    /// By row, or 0 if it has not been printed.
    a_starts: Vec<u32>,
}

impl PrintedRows {
    /// For a new tile of so many rows.
    pub fn clear(&mut self, rows: usize) {
        self.a_starts.clear();
        self.a_starts.resize(rows, 0);
    }

    #[inline(always)]
    pub fn note(&mut self, row: usize, a_start: usize) {
        self.a_starts[row] = a_start as u32;
    }

    #[inline(always)]
    pub fn a_of(&self, row: u16) -> Option<usize> {
        let start = self.a_starts[usize::from(row)] as usize;
        if start > 0 { Some(start) } else { None }
    }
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
    match (page.repeats.is_some(), page.numerals.have_one_digit()) {
        (true, true) => write_rows::<true, true>(page, streak),
        (true, false) => write_rows::<true, false>(page, streak),
        (false, true) => write_rows::<false, true>(page, streak),
        (false, false) => write_rows::<false, false>(page, streak),
    }
}

#[inline(always)]
fn write_rows<const REPEATS: bool, const ONE_DIGIT: bool>(page: &mut Page, streak: Streak<'_>) -> usize {
    let Streak { pattern, rows, printed, mut syndrome } = streak;
    let last = page.last_layout;
    let increments = &pattern.increments[..];
    let mut between = Between::new(page.text.as_slice(), last, &mut page.between_room);
    let ring = page.ring;
    let mut a = page.a.for_streak::<ONE_DIGIT>(&page.numerals);
    let room_for_row = between.padded.len() + page.numerals.room();
    let text = page.text.with_room(rows.len() * (between.len + page.numerals.longest()) + room_for_row);
    let mut notes = match &mut page.repeats {
        Some(repeats) if REPEATS => Some(Notes::new(repeats, last.a_end() + between.index_start, last.index)),
        _ => None,
    };

    let mut above = last.a..last.a_end();
    let mut row = rows.start;
    for next in &pattern.rows[rows.clone()] {
        let increment = &increments[usize::from(next.increment)];
        if let Some(syndrome) = &mut syndrome {
            syndrome.step(ring, next.increment);
            if syndrome.vanishes() {
                break;
            }
        }
        let Some(first_changed) = between.count_up() else { break };

        between.print(&mut text[above.end..above.end + room_for_row]);
        let own = a.add_and_print(increment, text, above.start, above.end + between.len);

        if let Some(notes) = &mut notes {
            let distance = own.start - above.start;
            notes.interrupt(above.end + first_changed..above.end + between.last_digit_at + 1, distance);
            match printed.a_of(next.same_a_as) {
                Some(source) => notes.point_to(own.clone(), source, distance),
                None => notes.interrupt_at_changes(&increment.changes, &a, own.start, above.start),
            }
            printed.note(row, own.start);
        }
        above = own;
        row += 1;
    }

    let end = above.end + between.print_end_of_row(&mut text[above.end..]);
    if let Some(notes) = notes {
        notes.finish(end, above.end + between.len - above.start);
    }
    page.text.len = end;
    page.move_last_row(above);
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
        room.extend_from_slice(&text[last.a_end()..]);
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

    /// Prints only what comes before the index, and returns its length.
    #[inline(always)]
    fn print_end_of_row(&self, out: &mut [u8]) -> usize {
        copy_padded(out, &self.padded[..self.index_start + COPY_BYTES]);
        self.index_start
    }
}

/// The repeats of a streak. All of its text repeats the row above, except where it is interrupted:
///
/// ```text
/// 1238,46,false,…,"[7,11,7,6]","[6,0,6,2]"⏎
/// 1239,46,false,…,"[7,5,7,6]","[6,0,6,2]"⏎
/// ───^────────────────^────────────────────
///   one distance        another, since the new numeral is shorter
/// ```
///
/// A repeat is pushed when it is interrupted, so the last one goes on into the next row.
struct Notes<'a> {
    repeats: &'a mut Repeats,
    /// The start of the repeat that has not ended yet.
    from: usize,
}

impl<'a> Notes<'a> {
    /// For a streak that starts at `start`, below the row at `above`.
    #[inline(always)]
    fn new(repeats: &'a mut Repeats, start: usize, above: usize) -> Self {
        Self { from: repeats.take_over(start, above), repeats }
    }

    /// The text repeats that `distance` earlier up to `new`, and again after it.
    #[inline(always)]
    fn interrupt(&mut self, new: Range<usize>, distance: usize) {
        self.repeats.push(Repeat { start: self.from, end: new.start, distance });
        self.from = new.end;
    }

    /// The a at `own` repeats the one at `source`.
    #[inline(always)]
    fn point_to(&mut self, own: Range<usize>, source: usize, distance: usize) {
        self.interrupt(own.clone(), distance);
        self.repeats.push(Repeat { start: own.start, end: own.end, distance: own.start - source });
    }

    /// The a at `start` repeats the one at `above_start` outside `changes`.
    #[inline(always)]
    fn interrupt_at_changes<const ONE_DIGIT: bool>(
        &mut self,
        changes: &[Range<usize>],
        a: &StreakList<'_, ONE_DIGIT>,
        start: usize,
        above_start: usize,
    ) {
        let mut distance = start - above_start;
        for change in changes {
            // The comma after the last changed coefficient is unchanged.
            self.interrupt(start + a.offset(change.start)..start + a.offset(change.end) - 1, distance);
            distance = self.from - (above_start + a.offset_above(change.end) - 1);
        }
    }

    #[inline(always)]
    fn finish(self, end: usize, distance: usize) {
        self.repeats.reopen(Repeat { start: self.from, end, distance });
    }
}
