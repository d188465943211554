//! Printing rows onto a page of text.
//!
//! For each row a writer sets its a or says what the last grows by, and calls [`Page::write_row`]. After that it may
//! add a streak of rows like it.

pub mod changing;
pub mod half;
pub mod layout;
pub mod observer;
pub mod streak;

use std::ops::Range;

use self::changing::ChangingList;
use self::half::{HalfPrinter, PrintedHalf, Snippet};
use self::layout::Layout;

use self::observer::{Observer, PrintedRow, TwoAs};
use super::changes::Changes;
use super::halves::{Half, HalfSum, Halves};

use super::numerals::Numerals;
use super::pattern::{Increment, Pattern};
use crate::algebra::lanes::Lanes;
use crate::codes::alphabet::Alphabet;

use crate::codes::family::Family;
use crate::listing::walk::tiling::PatternKey;
use crate::listing::walk::tracking::choice::Version;
use crate::rows::buffer::Buffer;

/// Rows of CSV in the making.
pub struct Page<O> {
    alphabet: Alphabet,
    /// Whether a list has several polynomials.
    is_nested: bool,
    numerals: Numerals,
    half_printer: HalfPrinter,
    /// The bytes that printing l, m, g, a and h may touch.
    room_for_vectors: usize,

    text: Buffer,
    observer: Option<O>,

    /// By the number of a half.
    halves: Halves<Vec<PrintedHalf>>,
    halves_key: Option<HalvesKey>,

    /// The a of the last row, or of the next once it has been set.
    a: ChangingList,
    last_layout: Layout,
    last_halves: Halves<usize>,

    /// Room for the text between two a's of a streak.
    between_room: Vec<u8>,
}

/// What the halves of a page are numbered for.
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
    pub halves: Halves<HalfSum<'a>>,
    /// Where a differs from the one above.
    pub changes: &'a [Range<usize>],
    /// What a has yet to grow by. One pass then adds and prints.
    pub increment: Option<&'a Increment>,
    /// Its number in its tile, if the row above is the one before it there.
    pub in_tile: Option<usize>,
}

impl<O: Observer> Page<O> {
    pub fn new(family: &Family, observer: Option<O>) -> Self {
        let numerals = Numerals::for_lists(family);
        let half_printer = HalfPrinter::new(family, &numerals);
        Self {
            alphabet: family.alphabet(),
            is_nested: family.generator_count() > 1,
            room_for_vectors: 2 * half_printer.room(&numerals) + numerals.room(),
            half_printer,
            text: Buffer::default(),
            observer,
            halves: Halves::default(),
            halves_key: None,
            a: ChangingList::new(family, &numerals),
            last_layout: Layout::default(),
            last_halves: Halves::both(0),
            between_room: Vec::new(),
            numerals,
        }
    }

    pub fn clear(&mut self) {
        self.text.len = 0;
        self.last_layout = Layout::default();
        // The halves point into the old text.
        self.halves_key = None;
        if let Some(observer) = &mut self.observer {
            observer.begin_page();
        }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        self.text.as_slice()
    }

    pub fn text_and_observer(&mut self) -> (&[u8], Option<&mut O>) {
        (self.text.as_slice(), self.observer.as_mut())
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
            self.halves[half].clear();
            self.halves[half].resize(counts[half], PrintedHalf::default());
        }
    }

    #[inline(always)]
    pub fn a(&self) -> &[u32] {
        self.a.values()
    }

    /// Sets the a of the next row, and says where it changed if anyone observes.
    #[inline]
    pub fn set_a(&mut self, a: &[Lanes], changes: &mut Changes) {
        if self.observer.is_some() {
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

    /// As [`Observer::begin_tile`].
    #[inline]
    pub fn begin_tile(&mut self, key: PatternKey, pattern: &Pattern, end: usize) {
        if let Some(observer) = &mut self.observer {
            observer.begin_tile(key, pattern, end);
        }
    }

    /// Makes the last row known as this row of the tile.
    #[inline(always)]
    pub fn name_last_row(&mut self, row: usize) {
        if let Some(observer) = &mut self.observer {
            observer.name_last_row(row, self.a.last(self.last_layout.a));
        }
    }

    #[inline]
    pub fn has_one_digit_numerals(&self) -> bool {
        self.numerals.have_one_digit()
    }

    /// Adds a row. `ONE_DIGIT` may be set if [`Page::has_one_digit_numerals`].
    #[inline(always)]
    pub fn write_row<const ONE_DIGIT: bool>(&mut self, row: Row<'_>) {
        let Halves { residue, torsion } = row.halves;
        let numbers = Halves { residue: residue.number, torsion: torsion.number };
        let earlier =
            Halves { residue: self.halves.residue[residue.number], torsion: self.halves.torsion[torsion.number] };
        let index = self.text.len;
        let text = self.text.with_room(row.index.len() + row.values.len() + self.room_for_vectors);

        let printer = &mut self.half_printer;
        let values = index + copy_short(&mut text[index..], row.index);
        let l = values + copy_short(&mut text[values..], row.values);
        let m = printer.print_numbers(residue, earlier.residue.numbers, text, l);
        let g = if self.alphabet.has_u { printer.print_numbers(torsion, earlier.torsion.numbers, text, m) } else { m };
        let a = printer.print_list(&self.numerals, Half::Residue, residue, earlier.residue.list, text, g);
        let above = self.last_layout;
        let h = match row.increment {
            Some(increment) => {
                self.a.borrow::<ONE_DIGIT>(&self.numerals).add_and_print(increment, text, above.a, a).end
            }
            None => a + self.a.print(&self.numerals, &mut text[a..]),
        };
        let end = printer.print_list(&self.numerals, Half::Torsion, torsion, earlier.torsion.list, text, h);
        let own = Layout { index, values, l, m, g, a, h, end };

        if let Some(observer) = &mut self.observer {
            let has_new_shapes = numbers != self.last_halves || earlier.torsion.list.start().is_none();
            let a = TwoAs::<ONE_DIGIT> { own: self.a.last(a), above: self.a.above(above.a) };
            let Row { changes, in_tile, .. } = row;
            observer.see_row(text, PrintedRow { own, above, earlier, has_new_shapes, a, changes, in_tile });
        }
        self.last_halves = numbers;
        self.set_last_row(own);
    }

    /// Takes note that the last row is now a later one, whose text before a has the same length and whose a is here.
    #[inline(always)]
    fn move_last_row(&mut self, a: Range<usize>, end: usize) {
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
            end,
        };
        self.set_last_row(new);
    }

    #[inline(always)]
    fn set_last_row(&mut self, row: Layout) {
        self.halves.residue[self.last_halves.residue] =
            PrintedHalf { numbers: Snippet::at(row.l..row.m), list: Snippet::at(row.g..row.a) };
        self.halves.torsion[self.last_halves.torsion] =
            PrintedHalf { numbers: Snippet::at(row.m..row.g), list: Snippet::at(row.h..row.end) };
        self.last_layout = row;
        self.text.len = row.end;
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
