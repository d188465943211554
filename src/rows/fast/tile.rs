//! Printing a tile from its first code and its pattern, without moving the cursor.

use std::ops::Range;

use multiversion::multiversion;

use super::changes::Changes;
use super::halves::{Half, HalfSum, HalfVectors, Halves};
use super::numerals::count_up;
use super::page::observer::Observer;
use super::page::streak::Streak;
use super::page::{HalvesKey, Page, Row};
use super::pattern::{Increment, Pattern, SameShapes};
use super::self_duality::{PairVerdicts, SelfDuality};
use super::values::{AddedValues, write_flag, write_number};
use crate::algebra::lanes::{self, Lanes};
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::lists::Lists;
use crate::codes::self_dual::check::Equations;
use crate::error::Result;
use crate::hash::HashMap;
use crate::listing::request::selection::Selection;
use crate::listing::walk::cursor::Cursor;
use crate::listing::walk::listing::Listing;
use crate::listing::walk::tiling::PatternKey;
use crate::listing::walk::tracking::decimal::Decimal;
use crate::progress::Progress;
use crate::search::pruning::filtered_walk::TileStop;

const PATTERN_BYTES: usize = 6 << 20;

/// Prints tiles, and keeps their patterns.
pub struct TileWriter<'a> {
    listing: &'a Listing,
    patterns: Cache<PatternKey, Pattern>,
    added: AddedValues<'a>,
    /// Those of the first code of the tile.
    first_halves: Halves<HalfVectors>,
    printer: Printer,
}

/// One tile to print.
struct Source<'a> {
    family: &'a Family,
    is_self_dual_listing: bool,
    pattern: &'a Pattern,
    /// Those of the first code of the tile.
    lists: &'a Lists<Vec<Lanes>>,
    first_halves: &'a Halves<HalfVectors>,
    rows: Range<usize>,
    added: &'a AddedValues<'a>,
}

impl<'a> Source<'a> {
    #[inline(always)]
    fn halves(&self, same_shapes: &SameShapes) -> Halves<HalfSum<'a>> {
        let sum = |half: Half| HalfSum {
            number: same_shapes.halves[half],
            first: &self.first_halves[half],
            increases: &self.pattern.half_increases[half],
        };
        Halves { residue: sum(Half::Residue), torsion: sum(Half::Torsion) }
    }
}

/// What is carried from each row of a tile to the next.
#[derive(Default)]
struct Printer {
    // These two last as long as the halves on the page do: while the tiles have one pattern, and one shape in
    // each component that is not inner.
    /// By entry of [`Pattern::by_shapes`], for those that have been reached and have half the space.
    self_duality: HashMap<usize, SelfDuality>,
    first_log_size: usize,

    index: RowIndex,
    values_text: Vec<u8>,
    /// Where the first a differs from the last of the tile before.
    first_changes: Changes,
    /// The equation of self-duality that failed last.
    suspect: usize,
    verdicts: PairVerdicts,
    /// Room for a g or an a.
    list: Vec<Lanes>,
}

/// The index of the current row of a tile.
#[derive(Default)]
struct RowIndex {
    /// In the whole listing only the text moves on from the first row that is printed.
    value: Decimal,
    text: Vec<u8>,
}

impl<'a> TileWriter<'a> {
    pub fn new(selection: &'a Selection, progress: &'a Progress) -> Self {
        Self {
            listing: &selection.listing,
            patterns: Cache::with_budget(PATTERN_BYTES),
            added: AddedValues::new(selection, progress),
            first_halves: Halves::default(),
            printer: Printer::default(),
        }
    }

    /// Adds the rows of the tile whose first code is under the cursor. Returns how many are self-dual.
    pub fn write(&mut self, page: &mut Page<impl Observer>, cursor: &mut Cursor, stop: &TileStop<'_>) -> Result<u64> {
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
            page.begin_halves(key, pattern.half_counts);
            for half in Half::BOTH {
                self.first_halves[half].read(half, &cursor.packed());
            }
            self.printer.begin_shapes(cursor);
        }

        self.printer.index.value.clone_from(cursor.index());
        let source = Source {
            family: &self.listing.family,
            is_self_dual_listing: self.listing.is_self_dual(),
            pattern,
            lists: cursor.packed().lists,
            first_halves: &self.first_halves,
            rows: stop.rows.clone(),
            added: &self.added,
        };
        page.begin_tile(stop.tile.pattern, pattern, stop.rows.end);
        Ok(print_tile(&mut self.printer, page, &source))
    }
}

/// Returns the number of self-dual rows.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn print_tile<O: Observer>(printer: &mut Printer, page: &mut Page<O>, source: &Source<'_>) -> u64 {
    printer.go_to_first_row(page, source);
    if page.has_one_digit_numerals() {
        print_rows::<true>(printer, page, source)
    } else {
        print_rows::<false>(printer, page, source)
    }
}

#[inline(always)]
fn print_rows<const ONE_DIGIT: bool>(
    printer: &mut Printer,
    page: &mut Page<impl Observer>,
    source: &Source<'_>,
) -> u64 {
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
        let log_size = printer.first_log_size.wrapping_add_signed(same_shapes.log_size_increase);
        let self_duality = if source.is_self_dual_listing {
            &SelfDuality::Always
        } else if 2 * log_size != source.family.log_space() {
            &SelfDuality::Never
        } else {
            printer.judge_shapes(source, shapes_number);
            &printer.self_duality[&shapes_number]
        };

        // 2. Bring the index up to it, and print it in full. a grows as it is printed, unless it is needed before.
        let is_first = row == source.rows.start;
        let increment = pattern.increment_to(pattern.steps[row]);
        let mut pending = None;
        if !is_first {
            printer.index.step(source, increment);
            match self_duality {
                SelfDuality::DependsOnA(_) => page.add_to_a(&increment.a),
                SelfDuality::Never | SelfDuality::Always => pending = Some(increment),
            }
        }
        let is_self_dual = self_duality.test(page.a(), &mut printer.suspect);
        format_values(&mut printer.values_text, log_size, is_self_dual, source.added.text(&values[0]));
        page.write_row::<ONE_DIGIT>(Row {
            index: &printer.index.text,
            values: &printer.values_text,
            halves: source.halves(same_shapes),
            changes: if is_first { &printer.first_changes } else { &increment.changes },
            increment: pending,
            in_tile: if is_first { None } else { Some(row) },
        });
        page.name_last_row(row);
        self_dual_rows += u64::from(is_self_dual);
        row += 1;

        // 3. Print the rows after it that have the same shapes and values as a streak. That counts the index up
        //    by one, as only the whole listing does, and copies the `false` of this row.
        let rows = row..same_shapes.end.min(values[0].end);
        if !source.is_self_dual_listing && !is_self_dual && !rows.is_empty() {
            let syndrome = self_duality.syndrome(page.a());
            row = page.write_streak(Streak { pattern, rows, syndrome });
            printer.index.text.copy_from_slice(page.last_index());
        }
    }
    self_dual_rows
}

impl Printer {
    /// To be called when the pattern or the shapes under the cursor have changed.
    fn begin_shapes(&mut self, cursor: &Cursor) {
        self.self_duality.clear();
        self.first_log_size = cursor.log_size();
    }

    /// Moves a and the index from the first code of the tile to the first that is printed.
    #[inline(always)]
    fn go_to_first_row(&mut self, page: &mut Page<impl Observer>, source: &Source<'_>) {
        source.lists.changing(source.family).clone_into(&mut self.list);
        for &step in &source.pattern.steps[1..=source.rows.start] {
            let increment = source.pattern.increment_to(step);
            lanes::add(source.family.base(), &mut self.list, &increment.a);
            if source.is_self_dual_listing {
                self.index.value.add_scaled(&increment.index, 1);
            }
        }
        if !source.is_self_dual_listing && source.rows.start > 0 {
            self.index.value.add_scaled(&Decimal::new(&source.rows.start.into()), 1);
        }
        page.set_a(&self.list, &mut self.first_changes);
        self.index.write();
    }

    /// Makes sure that `self.self_duality` has these shapes, which have half the space.
    #[inline(never)]
    fn judge_shapes(&mut self, source: &Source<'_>, number: usize) {
        if !self.self_duality.contains_key(&number) {
            let self_duality = self.judge_self_duality(source, number);
            self.self_duality.insert(number, self_duality);
        }
    }

    fn judge_self_duality(&mut self, source: &Source<'_>, number: usize) -> SelfDuality {
        let family = source.family;
        let Halves { residue, torsion } = source.halves(&source.pattern.by_shapes[number]);
        let torsion = if family.square_zero().is_some() { torsion } else { residue };
        let shape = |i: usize| Shape { l: residue.number_in(i), m: torsion.number_in(i) };
        if !self.verdicts.shapes_allow(family, shape) {
            return SelfDuality::Never;
        }
        if family.square_zero().is_none() {
            return SelfDuality::Always;
        }
        let equations = if family.alphabet().has_u {
            let g = residue.list(family.base(), &mut self.list);
            Equations::new(family, &lanes::values(g)[..family.list_len()])
        } else {
            // The halves have no g there, and that of any code with these shapes will do.
            let ideals: Vec<Ideal> =
                family.components().iter().enumerate().map(|(i, component)| component.first(shape(i))).collect();
            Equations::new(family, &family.lists(ideals.iter().enumerate()).g)
        };
        SelfDuality::depending_on(equations, self.suspect, source.pattern, number)
    }
}

impl RowIndex {
    /// Moves on by one row.
    #[inline(always)]
    fn step(&mut self, source: &Source<'_>, increment: &Increment) {
        if source.is_self_dual_listing {
            self.value.add_scaled(&increment.index, 1);
            return self.write();
        }
        let has_room = count_up(&mut self.text).is_some();
        if !has_room {
            self.text.fill(b'0');
            self.text.insert(0, b'1');
        }
    }

    #[inline(always)]
    fn write(&mut self) {
        self.text.clear();
        self.value.write(&mut self.text);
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
