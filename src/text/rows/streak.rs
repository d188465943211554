//! The row kernel: a streak of rows that differ from the row above only in the end of the index and in a.
//!
//! Nearly all rows of a whole listing are written here.

use std::ops::Range;

use multiversion::multiversion;

use super::numerals::{COPY_UNIT, digits};
use super::page::{Page, copy_padded};
use super::pattern::Tile;
use super::repeats::Repeat;
use crate::algebra::lanes::{self, LANES, Lanes};
use crate::algebra::modulus::Modulus;

pub struct Streak<'a> {
    pub base: Modulus,
    pub tile: &'a Tile,
    /// Those of the tile. The one before them is the last on the page.
    pub rows: Range<usize>,
    /// By row of the tile, where its a is on the page, or 0.
    pub a_starts: &'a mut [u32],
    /// That of the last a and those of the steps, if the shapes allow self-duality.
    pub syndrome: Option<(Lanes, &'a [Lanes])>,
    /// Room for the text from the end of one a to the start of the next.
    pub seam: &'a mut Vec<u8>,
}

/// Returns the first row that it did not write. It stops early at a row that may be self-dual, or
/// whose index has one digit more.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub fn write(page: &mut Page, streak: Streak<'_>) -> usize {
    match (page.repeats.is_some(), page.numerals.have_one_digit()) {
        (true, true) => write_rows::<true, true>(page, streak),
        (true, false) => write_rows::<true, false>(page, streak),
        (false, true) => write_rows::<false, true>(page, streak),
        (false, false) => write_rows::<false, false>(page, streak),
    }
}

#[inline(always)]
fn write_rows<const REPEATS: bool, const ONE_DIGIT: bool>(page: &mut Page, streak: Streak<'_>) -> usize {
    let Streak { base, tile, rows, a_starts, mut syndrome, seam } = streak;
    let marks = page.marks;
    seam.clear();
    seam.extend_from_slice(&page.text.as_slice()[marks.a_end()..]);
    let back_len = seam.len();
    seam.extend_from_slice(&page.text.as_slice()[marks.index..marks.a]);
    let (seam_len, units_at) = (seam.len(), back_len + marks.scalars - marks.index - 1);
    seam.extend_from_slice(&[0; COPY_UNIT]);

    let (seam, a, steps, numerals) = (&mut seam[..], &mut page.a[..], &tile.steps[..], &page.numerals);
    let (room, digits_len, one_digit_len) =
        (seam.len() + numerals.room(), 2 * LANES * a.len(), 2 * numerals.length() - 1);
    let text = page.text.with_room(rows.len() * (seam_len + numerals.longest()) + room);
    let offset = |offsets: &[u32], i: usize| if ONE_DIGIT { 2 * i } else { offsets[i] as usize };
    let [offsets, above_offsets] = &mut page.offsets;
    let (mut offsets, mut above_offsets) = (&mut offsets[..], &mut above_offsets[..]);
    let (mut above_a, mut position) = (marks.a, marks.a_end());
    let (mut units, mut row) = (seam[units_at], rows.start);

    // The text from here on repeats the row above.
    let mut from = position + back_len;
    let mut repeats = page.repeats.as_mut().filter(|_| REPEATS);
    if let Some(repeats) = &mut repeats {
        repeats.note(from..from, marks.index);
        from = repeats.open.start;
    }

    for next in &tile.moves[rows.clone()] {
        let step = &steps[usize::from(next.step)];
        if let Some((syndrome, increases)) = &mut syndrome {
            *syndrome = lanes::add_lanes(base, *syndrome, increases[usize::from(next.step)]);
            if *syndrome == Lanes::default() {
                break;
            }
        }
        // The units digit of the index stays out of the seam, so that nine rows in ten only read that.
        let mut first_changed = units_at;
        units += 1;
        if units > b'9' {
            let Some(changed) = count_up(&mut seam[back_len..units_at]) else { break };
            (first_changed, units) = (back_len + changed, b'0');
        }

        let a_start = position + seam_len;
        let out = &mut text[position..position + room];
        copy_padded(out, seam);
        out[units_at] = units;
        let (out, increase) = (&mut out[seam_len..], &step.increase[..a.len()]);
        let a_len = if ONE_DIGIT {
            for ((sum, &term), out) in a.iter_mut().zip(increase).zip(out[..digits_len].as_chunks_mut().0) {
                *sum = lanes::add_lanes(base, *sum, term);
                *out = digits(*sum);
                lanes::keep_loop();
            }
            numerals.join(out, |place| 2 * place);
            one_digit_len
        } else {
            lanes::add(base, a, increase);
            std::mem::swap(&mut offsets, &mut above_offsets);
            if step.is_sparse {
                let (earlier, out) = text.split_at_mut(a_start);
                numerals.rewrite(lanes::values(a), &step.changes, (&earlier[above_a..], above_offsets), out, offsets)
            } else {
                numerals.write(a, out, offsets)
            }
        };
        let a_end = a_start + a_len;

        if let Some(repeats) = &mut repeats {
            let mut distance = a_start - above_a;
            repeats.push(Repeat { start: from, end: position + first_changed, distance });
            from = position + units_at + 1;
            let twin = a_starts[usize::from(next.twin)] as usize;
            if twin > 0 {
                repeats.push(Repeat { start: from, end: a_start, distance });
                repeats.push(Repeat { start: a_start, end: a_end, distance: a_start - twin });
                from = a_end;
            } else {
                for change in &step.changes {
                    repeats.push(Repeat { start: from, end: a_start + offset(offsets, change.start), distance });
                    // The comma after the last changed coefficient is kept.
                    from = a_start + offset(offsets, change.end) - 1;
                    distance = from - (above_a + offset(above_offsets, change.end) - 1);
                }
            }
            a_starts[row] = a_start as u32;
        }
        (above_a, position, row) = (a_start, a_end, row + 1);
    }

    copy_padded(&mut text[position..], &seam[..back_len + COPY_UNIT]);
    page.text.len = position + back_len;
    if let Some(repeats) = repeats {
        repeats.open = Repeat { start: from, end: position + back_len, distance: position + seam_len - above_a };
    }
    if (row - rows.start) % 2 == 1 {
        page.offsets.swap(0, 1);
    }
    page.moved_on(above_a + back_len - seam_len, position);
    row
}

/// Adds one to decimal digits and returns the first that changed. Leaves them alone if all are nines.
#[inline(always)]
pub fn count_up(digits: &mut [u8]) -> Option<usize> {
    let rising = digits.iter().rposition(|&digit| digit != b'9')?;
    digits[rising] += 1;
    for digit in &mut digits[rising + 1..] {
        *digit = b'0';
        lanes::keep_loop();
    }
    Some(rising)
}
