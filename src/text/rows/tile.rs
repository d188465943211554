//! Printing a tile from its first code and its pattern, without moving the cursor.

use std::ops::Range;

use multiversion::multiversion;

use super::changes::{Changes, changing_list};
use super::halves::{Half, Halves};
use super::numerals::count_up;
use super::page::streak::{PrintedRows, Streak};
use super::page::{HalvesKey, Page, Row};
use super::pattern::{Increment, Pattern, SameShapes};
use super::self_duality::SelfDuality;
use super::values::{AddedValues, write_flag, write_number};
use crate::algebra::lanes::{self, Lanes};
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::codes::lists::Lists;
use crate::codes::self_dual::check::{Equations, shapes_allow};
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::filtered_walk::TileStop;
use crate::request::selection::Selection;
use crate::walk::cursor::Cursor;
use crate::walk::listing::Listing;
use crate::walk::tiling::PatternKey;
use crate::walk::tracking::decimal::Decimal;

const PATTERN_BYTES: usize = 6 << 20;

/// Prints tiles, and keeps their patterns.
pub struct TileWriter<'a> {
    listing: &'a Listing,
    patterns: Cache<PatternKey, Pattern>,
    added: AddedValues<'a>,
    printer: Printer,
}

/// One tile to print.
struct Source<'a> {
    family: &'a Family,
    is_self_dual_listing: bool,
    pattern: &'a Pattern,
    /// Those of the first code of the tile.
    lists: &'a Lists<Vec<Lanes>>,
    rows: Range<usize>,
    added: &'a AddedValues<'a>,
}

/// What is carried from each row of a tile to the next.
#[derive(Default)]
struct Printer {
    // These three last as long as the halves on the page do: while the tiles have one pattern, and one shape in
    // each component that is not inner.
    /// By entry of [`Pattern::by_shapes`]. `None` until its rows are first reached, which also defines their halves.
    self_duality: Vec<Option<SelfDuality>>,
    /// By component. Those of the inner ones are set as they are needed.
    shapes: Vec<Shape>,
    first_log_size: usize,

    /// That of the current row in the self-dual listing. In the whole listing only its text moves on from the first.
    index: Decimal,
    index_text: Vec<u8>,
    values_text: Vec<u8>,
    /// Where the first a differs from the last of the tile before.
    first_changes: Changes,
    printed: PrintedRows,
    /// The equation of self-duality that failed last.
    suspect: usize,
    /// Room for a g, an a or an h on its way to the page.
    list: Vec<Lanes>,
}

impl<'a> TileWriter<'a> {
    pub fn new(selection: &'a Selection, progress: &'a Progress) -> Self {
        Self {
            listing: &selection.listing,
            patterns: Cache::with_budget(PATTERN_BYTES),
            added: AddedValues::new(selection, progress),
            printer: Printer::default(),
        }
    }

    /// Adds the rows of the tile whose first code is under the cursor. Returns how many are self-dual.
    pub fn write(&mut self, page: &mut Page, cursor: &mut Cursor, stop: &TileStop<'_>) -> Result<u64> {
        let slot = match self.patterns.slot(&stop.tile.pattern) {
            Some(slot) => slot,
            None => {
                let pattern = Pattern::of(self.listing, cursor, stop);
                let bytes = pattern.bytes();
                self.patterns.insert(stop.tile.pattern, pattern, bytes)
            }
        };
        let pattern = &self.patterns[slot];
        self.added.work_out(stop)?;

        let key = HalvesKey { shapes: cursor.walk.choice().shapes_version(), pattern: Some(stop.tile.pattern) };
        if !page.has_halves_for(key) {
            let Halves { residue, torsion } = &pattern.half_increases;
            page.begin_halves(key, Halves { residue: residue.len(), torsion: torsion.len() });
            self.printer.begin_shapes(cursor, pattern);
        }

        self.printer.index.clone_from(cursor.index());
        let source = Source {
            family: &self.listing.family,
            is_self_dual_listing: self.listing.is_self_dual(),
            pattern,
            lists: cursor.packed().lists,
            rows: stop.rows.clone(),
            added: &self.added,
        };
        self.printer.go_to_first_row(page, &source);
        Ok(print_rows(&mut self.printer, page, &source))
    }
}

/// Returns the number of self-dual rows.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn print_rows(printer: &mut Printer, page: &mut Page, source: &Source<'_>) -> u64 {
    let pattern = source.pattern;
    let mut row = source.rows.start;
    let mut shapes_number = pattern.by_shapes.partition_point(|same| same.end <= row);
    let mut values = source.added.rows();
    let mut self_dual_rows = 0;
    while row < source.rows.end {
        // 1. Find the shapes and the values of the row.
        values = &values[usize::from(row == values[0].end)..];
        shapes_number += usize::from(row == pattern.by_shapes[shapes_number].end);
        let same_shapes = &pattern.by_shapes[shapes_number];
        if printer.self_duality[shapes_number].is_none() {
            printer.reach_shapes(page, source, shapes_number);
        }

        // 2. Bring a and the index up to it, and print it in full.
        let is_first = row == source.rows.start;
        if !is_first {
            printer.step(page, source, pattern.increment_to(pattern.rows[row]));
        }
        let self_duality = printer.self_duality[shapes_number].as_ref().expect("the shapes have been reached");
        let is_self_dual = self_duality.test(page.a(), &mut printer.suspect);
        let log_size = printer.log_size(same_shapes);
        format_values(&mut printer.values_text, log_size, is_self_dual, source.added.text(&values[0]));
        page.write_row(Row {
            index: &printer.index_text,
            values: &printer.values_text,
            halves: same_shapes.halves,
            changes: if is_first { &printer.first_changes } else { &pattern.increment_to(pattern.rows[row]).changes },
            same_a_at: printer.printed.a_of(pattern.rows[row].same_a_as),
        });
        printer.printed.note(row, page.last_a_start());
        self_dual_rows += u64::from(is_self_dual);
        row += 1;

        // 3. Print the rows after it that have the same shapes and values as a streak. That counts the index up
        //    by one, as only the whole listing does, and copies the `false` of this row.
        let rows = row..same_shapes.end.min(values[0].end);
        if !source.is_self_dual_listing && !is_self_dual && !rows.is_empty() {
            let syndrome = self_duality.syndrome(page.a());
            row = page.write_streak(Streak { pattern, rows, printed: &mut printer.printed, syndrome });
            printer.index_text.copy_from_slice(page.last_index());
        }
    }
    self_dual_rows
}

impl Printer {
    /// To be called when the pattern or the shapes under the cursor have changed.
    fn begin_shapes(&mut self, cursor: &Cursor, pattern: &Pattern) {
        self.self_duality.clear();
        self.self_duality.resize_with(pattern.by_shapes.len(), || None);
        self.shapes.clear();
        self.shapes.extend(cursor.ideals().iter().map(|ideal| ideal.shape));
        self.first_log_size = cursor.log_size();
    }

    /// Moves a and the index from the first code of the tile to the first that is printed.
    fn go_to_first_row(&mut self, page: &mut Page, source: &Source<'_>) {
        changing_list(source.family, source.lists).clone_into(&mut self.list);
        for &row in &source.pattern.rows[1..=source.rows.start] {
            let increment = source.pattern.increment_to(row);
            lanes::add(source.family.base(), &mut self.list, &increment.a);
            self.index.add_scaled(&increment.index, 1);
        }
        page.set_a(&self.list, &mut self.first_changes);
        self.index_text.clear();
        self.index.write(&mut self.index_text);
        self.printed.clear(source.rows.end);
    }

    /// Moves a and the index on by one row.
    #[inline(always)]
    fn step(&mut self, page: &mut Page, source: &Source<'_>, increment: &Increment) {
        page.add_to_a(&increment.a);
        if source.is_self_dual_listing {
            self.index.add_scaled(&increment.index, 1);
            self.index_text.clear();
            self.index.write(&mut self.index_text);
            return;
        }
        // In the whole listing the text itself counts up.
        let has_room = count_up(&mut self.index_text).is_some();
        if !has_room {
            self.index_text.fill(b'0');
            self.index_text.insert(0, b'1');
        }
    }

    #[inline(always)]
    fn log_size(&self, same_shapes: &SameShapes) -> usize {
        self.first_log_size.wrapping_add_signed(same_shapes.log_size_increase)
    }

    /// At the first row with some shapes: prints the halves that the page lacks, and judges self-duality.
    #[inline(always)]
    fn reach_shapes(&mut self, page: &mut Page, source: &Source<'_>, number: usize) {
        let same_shapes = &source.pattern.by_shapes[number];
        for half in Half::BOTH {
            if !page.has_half(half, same_shapes.halves[half]) {
                self.define_half(page, source, same_shapes, half);
            }
        }
        let self_duality = if source.is_self_dual_listing {
            SelfDuality::Always
        } else if 2 * self.log_size(same_shapes) != source.family.log_space() {
            SelfDuality::Never
        } else {
            self.judge_self_duality(source, number)
        };
        self.self_duality[number] = Some(self_duality);
    }

    #[inline(never)]
    fn define_half(&mut self, page: &mut Page, source: &Source<'_>, same_shapes: &SameShapes, half: Half) {
        self.work_out_half(source, same_shapes, half);
        page.define_half(half, same_shapes.halves[half], self.shapes.iter().copied(), &self.list);
    }

    /// Which rows are self-dual, of shapes that have half the space.
    #[inline(never)]
    fn judge_self_duality(&mut self, source: &Source<'_>, number: usize) -> SelfDuality {
        let family = source.family;
        self.work_out_half(source, &source.pattern.by_shapes[number], Half::Residue);
        if !shapes_allow(family, |i| self.shapes[i]) {
            return SelfDuality::Never;
        }
        if family.is_base_ring() {
            return SelfDuality::Always;
        }
        let equations = Equations::new(family, &lanes::values(&self.list)[..family.list_len()]);
        SelfDuality::depending_on(equations, self.suspect, source.pattern, number)
    }

    /// Sets `self.shapes` to those of some rows, and `self.list` to their g or h.
    #[inline]
    fn work_out_half(&mut self, source: &Source<'_>, same_shapes: &SameShapes, half: Half) {
        for (&i, &shape) in source.pattern.inner_components.iter().zip(&same_shapes.shapes) {
            self.shapes[i] = shape;
        }
        half.of_lists(source.lists).clone_into(&mut self.list);
        let increase = &source.pattern.half_increases[half][same_shapes.halves[half]];
        lanes::add(source.family.base(), &mut self.list, increase);
    }
}

/// Replaces `out` by the columns after the index. These two come from the pattern, and not from a cursor.
#[inline(always)]
fn format_values(out: &mut Vec<u8>, log_size: usize, is_self_dual: bool, added: &[u8]) {
    out.clear();
    out.push(b',');
    write_number(out, log_size as u64);
    out.push(b',');
    write_flag(out, is_self_dual);
    if !added.is_empty() {
        out.extend_from_slice(added);
    }
}
