//! Printing rows, and noting what each repeats of earlier ones.
//!
//! A row is its index and other scalars, then the *pieces* l, m and g, then a, then the piece h.
//! The pieces l and g depend on the exponents l alone, and m and h on the exponents m. So each of
//! these two *sides* is printed once, and copied for as long as it keeps coming back.

use std::ops::Range;

use super::changes::{Changes, SHORTEST_KEPT, changed_count, find_changes};
use super::numerals::{COPY_UNIT, Numerals, Offsets};
use super::repeats::Repeats;
use super::scalars::write_list;
use crate::algebra::lanes::{self, Lanes};
use crate::codes::family::Family;
use crate::text::buffer::Buffer;

/// The punctuation before and after a list of coefficients.
type Frame = [&'static [u8]; 2];

fn frames(family: &Family) -> [Frame; 2] {
    match (family.is_base_ring(), family.generator_count() > 1) {
        (false, false) => [[b",\"[", b"]\",\"["], [b"]\",\"[", b"]\"\n"]],
        (false, true) => [[b",\"[[", b"]]\",\"[["], [b"]]\",\"[[", b"]]\"\n"]],
        (true, false) => [[b",\"[", b""], [b"", b"]\"\n"]],
        (true, true) => [[b",\"[[", b""], [b"", b"]]\"\n"]],
    }
}

#[derive(Clone, Default)]
struct Piece {
    /// Followed by [`COPY_UNIT`] bytes of padding.
    padded: Vec<u8>,
    /// Where the page last had it, or 0.
    at: usize,
}

/// The exponents and the polynomial. Both are empty until defined.
type Side = [Piece; 2];

/// Where the parts of a row start.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub index: usize,
    pub scalars: usize,
    /// Of l, m, g and h.
    pieces: [usize; 4],
    pub a: usize,
}

impl Marks {
    pub fn a_end(&self) -> usize {
        self.pieces[3]
    }
}

/// Rows of CSV in the making.
pub struct Page {
    pub text: Buffer,
    /// Kept only if the text will be compressed.
    pub repeats: Option<Repeats>,
    pub numerals: Numerals,
    /// The a of the last row. The caller changes it before the next.
    pub a: Vec<Lanes>,
    /// Of the a of the last row, and of the one before.
    pub offsets: [Offsets; 2],
    pub marks: Marks,
    sides: [Vec<Side>; 2],
    last_sides: [usize; 2],
    list: Buffer,
    /// Those of g and of h.
    frames: [Frame; 2],
    /// Over the base ring, g stands where a would, and the second side is only the end of the row.
    is_base_ring: bool,
}

/// What a row consists of, apart from a.
pub struct Row<'a> {
    pub index: &'a [u8],
    /// Each with a comma before it.
    pub scalars: &'a [u8],
    pub sides: [usize; 2],
    pub changes: &'a [Range<usize>],
    /// Where the text has the same a, if that is known.
    pub twin: Option<usize>,
}

impl Page {
    pub fn new(family: &Family, with_repeats: bool) -> Self {
        let numerals = Numerals::new(family);
        Self {
            text: Buffer::default(),
            repeats: with_repeats.then(Repeats::new),
            a: lanes::pack(&vec![0; family.list_len()]),
            offsets: [numerals.new_offsets(), numerals.new_offsets()],
            numerals,
            marks: Marks::default(),
            sides: Default::default(),
            last_sides: [0; 2],
            list: Buffer::default(),
            frames: frames(family),
            is_base_ring: family.is_base_ring(),
        }
    }

    /// Empties the page. The caller must call [`Page::forget_sides`] before the next row.
    pub fn clear(&mut self) {
        (self.text.len, self.marks) = (0, Marks::default());
        self.repeats.iter_mut().for_each(Repeats::clear);
    }

    /// Makes room for so many values of l and of m, none defined.
    pub fn forget_sides(&mut self, counts: [usize; 2]) {
        for (sides, count) in self.sides.iter_mut().zip(counts) {
            sides.resize(count.max(sides.len()), Side::default());
            sides[..count].iter_mut().for_each(|side| side[0].padded.clear());
        }
    }

    #[inline]
    pub fn lacks(&self, side: usize, number: usize) -> bool {
        self.sides[side][number][0].padded.is_empty()
    }

    pub fn define(&mut self, side: usize, number: usize, exponents: impl Iterator<Item = usize>, polynomial: &[Lanes]) {
        let room = self.list.room(self.numerals.room());
        // The offsets of the row before the last are free, since the next row overwrites them.
        let len = if self.is_base_ring { 0 } else { self.numerals.write(polynomial, room, &mut self.offsets[1]) };
        let [shapes, coefficients] = &mut self.sides[side][number];
        if side == 0 || !self.is_base_ring {
            shapes.padded.push(b',');
            write_list(&mut shapes.padded, exponents);
        }
        coefficients.padded.clear();
        [self.frames[side][0], &room[..len], self.frames[side][1]]
            .iter()
            .for_each(|part| coefficients.padded.extend_from_slice(part));
        for piece in [shapes, coefficients] {
            piece.padded.extend_from_slice(&[0; COPY_UNIT]);
            piece.at = 0;
        }
    }

    /// Sets a, and says where it changed if that will be needed.
    #[inline]
    pub fn set_a(&mut self, a: &[Lanes], changes: &mut Changes) {
        if self.repeats.is_some() {
            let length = self.numerals.length();
            find_changes(&lanes::values(&self.a)[..length], &lanes::values(a)[..length], changes);
        }
        self.a.copy_from_slice(a);
    }

    #[inline(always)]
    pub fn write(&mut self, row: Row<'_>) {
        let (above, start) = (self.marks, self.text.len);
        let [l_sides, m_sides] = &mut self.sides;
        let ([l, g], [m, h]) = (&mut l_sides[row.sides[0]], &mut m_sides[row.sides[1]]);
        let room = l.padded.len() + m.padded.len() + g.padded.len() + h.padded.len() + self.numerals.room();
        let text = self.text.with_room(row.index.len() + row.scalars.len() + room);

        self.offsets.swap(0, 1);
        let scalars = start + copy_short(&mut text[start..], row.index);
        let l_at = scalars + copy_short(&mut text[scalars..], row.scalars);
        let m_at = l_at + l.print(&mut text[l_at..]);
        let g_at = m_at + m.print(&mut text[m_at..]);
        let a_at = g_at + g.print(&mut text[g_at..]);
        let h_at = a_at + self.numerals.write(&self.a, &mut text[a_at..], &mut self.offsets[0]);
        let end = h_at + h.print(&mut text[h_at..]);

        if let Some(repeats) = &mut self.repeats {
            let has_above = start > 0;
            let [above_l, above_m, above_g, above_h] = above.pieces;
            if has_above {
                repeats.compare(text, start..scalars, above.index..above.scalars);
                repeats.compare(text, scalars..l_at, above.scalars..if l.at > 0 { l.at } else { above_l });
            }
            l.note(repeats, text, l_at..m_at, above_l..above_m, None);
            m.note(repeats, text, m_at..g_at, above_m..above_g, None);
            g.note(repeats, text, g_at..a_at, above_g..above.a, (!self.is_base_ring).then_some(self.frames[0]));
            let may_recur = (row.sides != self.last_sides || h.at == 0) && row.twin.is_none();
            let recalls = may_recur && changed_count(row.changes) > SHORTEST_KEPT;
            match if recalls { repeats.recall(text, a_at..h_at) } else { row.twin } {
                Some(twin) => repeats.note(a_at..h_at, twin),
                None if has_above => note_kept(repeats, row.changes, a_at..h_at, above.a, &self.offsets),
                None => {}
            }
            h.note(repeats, text, h_at..end, above_h..start, (!self.is_base_ring).then_some(self.frames[1]));
        }
        self.marks = Marks { index: start, scalars, pieces: [l_at, m_at, g_at, h_at], a: a_at };
        (self.last_sides, self.text.len) = (row.sides, end);
    }

    /// Takes note that rows like the last were added, of which the last starts at `start`.
    #[inline]
    pub fn moved_on(&mut self, start: usize, a_end: usize) {
        let (distance, marks) = (start - self.marks.index, &mut self.marks);
        [&mut marks.index, &mut marks.scalars, &mut marks.a].into_iter().for_each(|mark| *mark += distance);
        marks.pieces = marks.pieces.map(|mark| mark + distance);
        marks.pieces[3] = a_end;
        for (i, &mark) in marks.pieces.iter().enumerate() {
            self.sides[i % 2][self.last_sides[i % 2]][i / 2].at = mark;
        }
    }
}

impl Piece {
    /// Returns its length.
    #[inline(always)]
    fn print(&self, out: &mut [u8]) -> usize {
        copy_padded(out, &self.padded);
        self.padded.len() - COPY_UNIT
    }

    /// Records what it repeats at `range`. `above` is its place in the row above, and empty in the first row.
    #[inline(always)]
    fn note(
        &mut self,
        repeats: &mut Repeats,
        text: &[u8],
        range: Range<usize>,
        above: Range<usize>,
        frame: Option<Frame>,
    ) {
        match std::mem::replace(&mut self.at, range.start) {
            0 => note_new_piece(repeats, text, range, above, frame),
            source => repeats.note(range, source),
        }
    }
}

/// A polynomial may have been printed before, as g or as h. Failing that, the row above may share an end.
fn note_new_piece(repeats: &mut Repeats, text: &[u8], range: Range<usize>, above: Range<usize>, frame: Option<Frame>) {
    // Both sides have the same three bytes before the coefficients, and the same two after them.
    let list = frame.map(|[before, after]| range.start + before.len() - 3..range.end + 2 - after.len());
    if let Some((source, list)) = list.clone().and_then(|list| repeats.recall(text, list)).zip(list) {
        let same = |&k: &usize| text[list.end + k] == text[source + list.len() + k];
        let end = list.end + (0..range.end - list.end).take_while(same).count();
        repeats.note(list.start..end, source);
    } else if !above.is_empty() {
        repeats.compare(text, range, above);
    }
}

/// Records the stretches of a outside `changes` as repeats of the a above.
#[inline(always)]
fn note_kept(
    repeats: &mut Repeats,
    changes: &[Range<usize>],
    Range { start, end }: Range<usize>,
    above: usize,
    offsets: &[Offsets; 2],
) {
    let [offsets, above_offsets] = offsets;
    let (mut from, mut source) = (start, above);
    for change in changes {
        repeats.note(from..start + offsets[change.start] as usize, source);
        // The comma after the last changed coefficient is kept.
        (from, source) = (start + offsets[change.end] as usize - 1, above + above_offsets[change.end] as usize - 1);
    }
    repeats.note(from..end, source);
}

/// Copies `padded` at least up to its padding.
#[inline(always)]
pub fn copy_padded(out: &mut [u8], padded: &[u8]) {
    let units = padded.as_chunks::<COPY_UNIT>().0;
    for (to, from) in out[..units.len() * COPY_UNIT].as_chunks_mut().0.iter_mut().zip(units) {
        *to = *from;
        lanes::keep_loop();
    }
}

/// Copies `bytes`, without a call if they are about as long as a usual index. Returns their number.
#[inline(always)]
fn copy_short(out: &mut [u8], bytes: &[u8]) -> usize {
    let len = bytes.len();
    match (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        (Some(first), Some(last)) if len <= 16 => {
            out[..8].copy_from_slice(first);
            out[len - 8..len].copy_from_slice(last);
        }
        _ => out[..len].copy_from_slice(bytes),
    }
    len
}
