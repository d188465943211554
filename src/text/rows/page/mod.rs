//! Printing rows, and noting what each repeats of earlier ones.
//!
//! For each row a writer makes sure that the page has its two halves, sets its a or adds to the last, and calls
//! [`Page::write_row`]. After that it may add a streak of rows like it.

mod changing;
mod snippet;
pub mod streak;

use std::ops::Range;

use self::changing::ChangingList;
use self::snippet::{Brackets, HalfText};
use super::changes::{Changes, SHORTEST_KEPT, changed_count};
use super::halves::{Half, Halves};
use super::numerals::{Numerals, Offsets};
use super::values::write_list;
use crate::algebra::lanes::Lanes;
use crate::algebra::modulus::Modulus;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::text::buffer::Buffer;
use crate::text::repeats::Repeats;
use crate::walk::tiling::PatternKey;
use crate::walk::tracking::choice::Version;

/// Rows of CSV in the making.
pub struct Page {
    ring: Modulus,
    is_base_ring: bool,
    numerals: Numerals,
    brackets: Halves<Brackets>,

    text: Buffer,
    /// Kept only if the text will be compressed.
    repeats: Option<Repeats>,

    /// The halves that rows can ask for by number.
    halves: Halves<Vec<HalfText>>,
    halves_key: Option<HalvesKey>,

    /// The a of the last row, or of the next once it has been set.
    a: ChangingList,
    last_layout: Layout,
    last_halves: Halves<usize>,

    /// Room for a list while a half is defined.
    list_room: Buffer,
    offsets_room: Offsets,
    /// Room for the text between two a's of a streak.
    between_room: Vec<u8>,
}

/// Where the columns of a row start in the text. The brackets of a belong to its neighbours:
///
/// ```text
/// 12345678,46,false,"[3,3,3]","[2,3,2]","[2,2,2,6]","[7,1,7,6]","[6,0,6,2]"⏎
/// ^       ^        ^         ^         ^              ^      ^
/// index   values   l         m         g              a      h
/// ```
///
/// Over the base ring m is empty, g is only `,"[` and h only `]"⏎`.
#[derive(Clone, Copy, Default)]
struct Layout {
    index: usize,
    values: usize,
    l: usize,
    m: usize,
    g: usize,
    a: usize,
    h: usize,
}

impl Layout {
    #[inline(always)]
    fn a_end(&self) -> usize {
        self.h
    }
}

/// The text of a page, and its repeats.
pub struct Compressible<'a> {
    pub text: &'a [u8],
    pub repeats: &'a mut Repeats,
}

/// What the halves of a page were defined for.
#[derive(Clone, Copy, PartialEq)]
pub struct HalvesKey {
    /// The shapes under the cursor.
    pub shapes: Version,
    /// `None` for a single row.
    pub pattern: Option<PatternKey>,
}

/// What a row consists of, apart from a.
pub struct Row<'a> {
    pub index: &'a [u8],
    /// Each with a comma before it.
    pub values: &'a [u8],
    /// The numbers under which they were defined.
    pub halves: Halves<usize>,
    /// Where a differs from the one above.
    pub changes: &'a [Range<usize>],
    /// Where the text has the same a, if that is known.
    pub same_a_at: Option<usize>,
}

impl Page {
    pub fn new(family: &Family, with_repeats: bool) -> Self {
        let numerals = Numerals::new(family);
        Self {
            ring: family.base(),
            is_base_ring: family.is_base_ring(),
            brackets: Brackets::of(family),
            text: Buffer::default(),
            repeats: with_repeats.then(Repeats::new),
            halves: Halves::default(),
            halves_key: None,
            a: ChangingList::new(family, &numerals),
            last_layout: Layout::default(),
            last_halves: Halves::both(0),
            list_room: Buffer::default(),
            offsets_room: numerals.new_offsets(),
            between_room: Vec::new(),
            numerals,
        }
    }

    pub fn clear(&mut self) {
        self.text.len = 0;
        self.last_layout = Layout::default();
        // The halves point into the old text.
        self.halves_key = None;
        if let Some(repeats) = &mut self.repeats {
            repeats.clear();
        }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        self.text.as_slice()
    }

    /// Only of a page that keeps its repeats.
    pub fn compressible(&mut self) -> Compressible<'_> {
        Compressible {
            text: self.text.as_slice(),
            repeats: self.repeats.as_mut().expect("the page was made with repeats"),
        }
    }

    /// Moves the text to `out` without a copy, and is then empty.
    pub fn hand_over(&mut self, out: &mut Buffer) {
        std::mem::swap(&mut self.text, out);
        self.clear();
    }

    #[inline]
    pub fn has_halves_for(&self, key: HalvesKey) -> bool {
        self.halves_key == Some(key)
    }

    /// Forgets all halves, and makes room for so many new ones.
    pub fn begin_halves(&mut self, key: HalvesKey, counts: Halves<usize>) {
        self.halves_key = Some(key);
        for half in Half::BOTH {
            let texts = &mut self.halves[half];
            if texts.len() < counts[half] {
                texts.resize_with(counts[half], HalfText::default);
            }
            texts[..counts[half]].iter_mut().for_each(HalfText::forget);
        }
    }

    #[inline]
    pub fn has_half(&self, half: Half, number: usize) -> bool {
        self.halves[half][number].is_defined()
    }

    /// Prints l and g, or m and h, for rows to use under this number.
    pub fn define_half(&mut self, half: Half, number: usize, shapes: impl Iterator<Item = Shape>, list: &[Lanes]) {
        let text = &mut self.halves[half][number];
        text.numbers.define(|out| {
            if half == Half::Residue || !self.is_base_ring {
                out.push(b',');
                write_list(out, shapes.map(|shape| half.of_shape(shape)));
            }
        });
        let room = self.list_room.room(self.numerals.room());
        let len = if self.is_base_ring { 0 } else { self.numerals.write(list, room, &mut self.offsets_room) };
        text.list.define(|out| {
            out.extend_from_slice(self.brackets[half].before);
            out.extend_from_slice(&room[..len]);
            out.extend_from_slice(self.brackets[half].after);
        });
    }

    #[inline(always)]
    pub fn a(&self) -> &[u32] {
        self.a.values()
    }

    /// Sets the a of the next row, and says where it changed if that will be needed.
    #[inline]
    pub fn set_a(&mut self, a: &[Lanes], changes: &mut Changes) {
        if self.repeats.is_some() {
            self.a.find_changes_to(a, changes);
        }
        self.a.set(a);
    }

    #[inline(always)]
    pub fn add_to_a(&mut self, increase: &[Lanes]) {
        self.a.add(increase);
    }

    #[inline(always)]
    pub fn last_index(&self) -> &[u8] {
        &self.text()[self.last_layout.index..self.last_layout.values]
    }

    #[inline(always)]
    pub fn last_a_start(&self) -> usize {
        self.last_layout.a
    }

    /// Adds a row with the current a.
    #[inline(always)]
    pub fn write_row(&mut self, row: Row<'_>) {
        let residue = &mut self.halves.residue[row.halves.residue];
        let torsion = &mut self.halves.torsion[row.halves.torsion];
        let index = self.text.len;
        let room = row.index.len() + row.values.len() + residue.room() + torsion.room() + self.numerals.room();
        let text = self.text.with_room(room);

        let values = index + copy_short(&mut text[index..], row.index);
        let l = values + copy_short(&mut text[values..], row.values);
        let m = l + residue.numbers.print(&mut text[l..]);
        let g = m + torsion.numbers.print(&mut text[m..]);
        let a = g + residue.list.print(&mut text[g..]);
        let h = a + self.a.print(&self.numerals, &mut text[a..]);
        let end = h + torsion.list.print(&mut text[h..]);

        if let Some(repeats) = &mut self.repeats {
            // In the first row of a page, all ranges of the row above are empty.
            let above = self.last_layout;
            let has_above = index > 0;
            let has_lists = !self.is_base_ring;
            if has_above {
                repeats.compare(text, index..values, above.index, above.values);
                // Their end is compared with what stood before the last copy of this l, so that one repeat can cover both.
                let end_like = residue.numbers.printed_at().unwrap_or(above.l);
                repeats.compare(text, values..l, above.values, end_like);
            }
            residue.numbers.note(repeats, text, l..m, above.l..above.m, None);
            torsion.numbers.note(repeats, text, m..g, above.m..above.g, None);
            residue.list.note(repeats, text, g..a, above.g..above.a, has_lists.then_some(self.brackets.residue));

            // Where the shapes change, a can fall back to a value from long before.
            let has_new_shapes = row.halves != self.last_halves || torsion.list.printed_at().is_none();
            let mut same_a_at = row.same_a_at;
            if same_a_at.is_none() && has_new_shapes && changed_count(row.changes) > SHORTEST_KEPT {
                same_a_at = repeats.recall(text, a..h);
            }
            if let Some(source) = same_a_at {
                repeats.note(a..h, source);
            } else if has_above {
                let own = PrintedA { start: a, offsets: self.a.last_offsets() };
                note_unchanged(
                    repeats,
                    row.changes,
                    own,
                    h,
                    PrintedA { start: above.a, offsets: self.a.above_offsets() },
                );
            }

            torsion.list.note(repeats, text, h..end, above.h..index, has_lists.then_some(self.brackets.torsion));
        }
        self.last_layout = Layout { index, values, l, m, g, a, h };
        self.last_halves = row.halves;
        self.text.len = end;
    }

    /// Takes note that the last row is now a later one, whose text before a has the same length and whose a is here.
    #[inline(always)]
    fn move_last_row(&mut self, a: Range<usize>) {
        let old = self.last_layout;
        let distance = a.start - old.a;
        let new = Layout {
            index: old.index + distance,
            values: old.values + distance,
            l: old.l + distance,
            m: old.m + distance,
            g: old.g + distance,
            a: a.start,
            h: a.end,
        };
        self.halves.residue[self.last_halves.residue].was_printed_at(new.l, new.g);
        self.halves.torsion[self.last_halves.torsion].was_printed_at(new.m, new.h);
        self.last_layout = new;
    }
}

/// Where an a stands in the text, and where its coefficients stand within it.
#[derive(Clone, Copy)]
struct PrintedA<'a> {
    start: usize,
    offsets: &'a [u32],
}

impl PrintedA<'_> {
    #[inline(always)]
    fn coefficient(self, place: usize) -> usize {
        self.start + self.offsets[place] as usize
    }
}

/// Notes all of an a outside `changes` as repeats of the a above. It ends at `end`.
#[inline(always)]
fn note_unchanged(repeats: &mut Repeats, changes: &[Range<usize>], own: PrintedA<'_>, end: usize, above: PrintedA<'_>) {
    let mut from = own.start;
    let mut source = above.start;
    for change in changes {
        repeats.note(from..own.coefficient(change.start), source);
        // The comma after the last changed coefficient is unchanged.
        from = own.coefficient(change.end) - 1;
        source = above.coefficient(change.end) - 1;
    }
    repeats.note(from..end, source);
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
