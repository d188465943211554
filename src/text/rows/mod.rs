//! Turning a stretch of a selection into CSV text.
//!
//! Where rows follow a pattern they are printed a tile at a time, and otherwise one by one.

mod changes;
mod numerals;
mod page;
mod pattern;
pub mod repeats;
mod scalars;
mod stamper;
mod streak;

use multiversion::multiversion;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use self::changes::Changes;
pub use self::page::Page;
use self::page::Row;
use self::pattern::Tile;
use self::scalars::Scalars;
use self::stamper::{Stamper, Task};
use super::early::Preview;
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::filter::Filter;
use crate::request::column::Column;
use crate::request::selection::Selection;
use crate::walk::cursor::Cursor;
use crate::walk::tiling::{Pattern, Tiling};
use crate::walk::tracking::choice::Stamp;

/// How many hopeless shapes a writer passes beyond its own stretch, to spare others the visit.
const SKIPS_AHEAD: usize = 256;
/// The table of tiles starts afresh when it has grown to this size.
const TILE_BYTES: usize = 6 << 20;
/// Up to this length, an elimination for each row of a chunk is no wait that anyone notices.
const LONGEST_QUICK_ALGEBRA: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub rows: u64,
    pub self_dual: u64,
    /// The positions dealt with, which can be far more than were asked for if those hold no row.
    pub covered: BigUint,
}

pub struct RowWriter<'a> {
    selection: &'a Selection,
    progress: &'a Progress,
    cursor: Cursor,
    filter: Option<Filter>,
    /// `None` if the rows are not consecutive, or if a condition must see each.
    tiling: Option<Tiling>,
    tiles: FxHashMap<Pattern, Tile>,
    tile_bytes: usize,
    stamper: Stamper,
    more_scalars: Scalars<'a>,
    /// When the page's sides were defined, and for which pattern.
    sides_for: (Stamp, Option<Pattern>),
    shapes_approved: Stamp,
    scratch: Vec<u8>,
    changes: Changes,
    tally: Tally,
    /// Where rows are shown as soon as they are ready, if anyone looks.
    preview: Option<Preview>,
    pub page: Page,
}

impl<'a> RowWriter<'a> {
    pub fn new(selection: &'a Selection, with_repeats: bool, progress: &'a Progress) -> Self {
        let has_tiles =
            selection.shuffle.is_none() && selection.filter.as_ref().is_none_or(Filter::is_decided_by_shapes);
        Self {
            selection,
            progress,
            cursor: Cursor::new(&selection.listing),
            filter: selection.filter.clone(),
            tiling: has_tiles.then(|| Tiling::new(selection.filter.is_none())),
            tiles: FxHashMap::default(),
            tile_bytes: 0,
            stamper: Stamper::default(),
            more_scalars: Scalars::new(&selection.listing, &selection.columns[Column::ALWAYS.len()..]),
            sides_for: Default::default(),
            shapes_approved: Stamp::default(),
            scratch: Vec::new(),
            changes: Changes::new(),
            tally: Tally::default(),
            preview: None,
            page: Page::new(selection.family(), with_repeats),
        }
    }

    /// Makes the next [`RowWriter::write`] show each row as soon as it is ready.
    pub fn show_in(&mut self, preview: Preview) {
        self.preview = Some(preview);
        // A tile is printed only once the values of all its rows are known.
        let is_long = self.selection.family().length() > LONGEST_QUICK_ALGEBRA;
        if self.selection.has_searches() || is_long && self.selection.has_slow_rows() {
            self.tiling = None;
        }
    }

    #[inline]
    fn show_rows(&self) -> Result<()> {
        match &self.preview {
            Some(preview) => preview.show(self.page.text.as_slice()),
            None => Ok(()),
        }
    }

    /// Replaces the page by the rows of `count` positions from `start`.
    pub fn write(&mut self, start: &BigUint, count: u64) -> Result<Tally> {
        self.page.clear();
        self.sides_for = Default::default();
        self.tally.covered = count.into();
        if self.selection.shuffle.is_some() {
            for done in 0..count {
                self.cursor.walk.seek(&self.selection.locate(&(start + done)));
                if self.hopeless_depth()?.is_none() {
                    write_one(self)?;
                    self.show_rows()?;
                }
            }
        } else if count > 0 {
            self.write_consecutive(self.selection.locate(start), count)?;
        }
        if let Some(preview) = self.preview.take() {
            preview.complete();
        }
        Ok(std::mem::take(&mut self.tally))
    }

    fn write_consecutive(&mut self, position: BigUint, count: u64) -> Result<()> {
        self.cursor.walk.seek(&position);
        // The cursor goes back to the start of its tile, and counts from there.
        let lead = self.tiling.as_mut().map_or(0, |tiling| tiling.offset(&self.cursor.walk, &position)) as u64;
        let (origin, end) = (position - lead, lead + count);
        if lead > 0 {
            self.cursor.walk.seek(&origin);
        }
        let mut done = 0;
        while done < end {
            if let Some(depth) = self.hopeless_depth()? {
                let mut skipped = BigUint::from(done);
                self.cursor.walk.skip(depth, &mut skipped);
                done = skipped.to_u64().unwrap_or(u64::MAX);
                if done > end {
                    self.tally.covered = self.skip_ahead(&origin, skipped)? - lead;
                }
            } else if let Some((pattern, len)) = self.tiling.as_mut().and_then(|tiling| tiling.tile(&self.cursor.walk))
            {
                if !self.tiles.contains_key(&pattern) {
                    self.tabulate(pattern, len, &(&origin + done));
                }
                let rows = lead.saturating_sub(done) as usize..(end - done).min(len as u64) as usize;
                self.more_scalars.fill(|| &origin + done.max(lead), rows.clone(), self.progress)?;
                self.write_tile(pattern, rows);
                self.show_rows()?;
                self.cursor.walk.leave_tile(pattern, len);
                done += len as u64;
            } else {
                write_one(self)?;
                self.show_rows()?;
                self.cursor.walk.advance();
                done += 1;
            }
        }
        Ok(())
    }

    /// The cursor is at `position`, the start of a tile of a new pattern.
    fn tabulate(&mut self, pattern: Pattern, len: usize, position: &BigUint) {
        if self.tile_bytes > TILE_BYTES {
            self.tiles.clear();
            self.tile_bytes = 0;
        }
        let tile = match pattern {
            Pattern::Digits { full, .. } => Tile::of_digits(&mut self.cursor, full),
            Pattern::Cycle { .. } => {
                let inner = self.tiling.as_ref().map_or(&[][..], Tiling::inner_components);
                let tile = Tile::recorded(&mut self.cursor, inner, len);
                self.cursor.walk.seek(position);
                tile
            }
        };
        self.tile_bytes += tile.bytes();
        self.tiles.insert(pattern, tile);
    }

    fn write_tile(&mut self, pattern: Pattern, rows: std::ops::Range<usize>) {
        let tile = &self.tiles[&pattern];
        if self.cursor.walk.choice.reshaped(&mut self.sides_for.0)
            | (self.sides_for.1.replace(pattern) != Some(pattern))
        {
            self.stamper.reset(&mut self.page, &self.cursor, tile);
        }
        self.tally.rows += rows.len() as u64;
        let task = Task { tile, rows, more_scalars: &self.more_scalars };
        self.tally.self_dual += self.stamper.write(&mut self.page, &mut self.cursor, &task);
    }

    #[inline]
    fn hopeless_depth(&mut self) -> Result<Option<usize>> {
        self.progress.check()?;
        let Some(filter) = &mut self.filter else { return Ok(None) };
        filter.hopeless_since(&mut self.cursor, &mut self.shapes_approved, self.progress)
    }

    /// The cursor is `skipped` after `origin`. Returns how far after it the next row is at the least.
    fn skip_ahead(&mut self, origin: &BigUint, mut skipped: BigUint) -> Result<BigUint> {
        let remaining = &self.selection.range.end - origin;
        for _ in 0..SKIPS_AHEAD {
            if skipped >= remaining {
                break;
            }
            let Some(depth) = self.hopeless_depth()? else { break };
            self.cursor.walk.skip(depth, &mut skipped);
        }
        Ok(skipped.min(remaining))
    }
}

/// Writes the row under the cursor, if it passes.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_one(writer: &mut RowWriter<'_>) -> Result<()> {
    let RowWriter { selection, progress, cursor, filter, sides_for, scratch, changes, tally, page, .. } = writer;
    if let Some(filter) = filter
        && !filter.accepts_row(cursor, progress)?
    {
        return Ok(());
    }
    scratch.clear();
    cursor.index().write(scratch);
    let index_len = scratch.len();
    scalars::write(cursor, &selection.columns[1..], scratch, progress)?;
    tally.rows += 1;
    tally.self_dual += u64::from(cursor.is_self_dual());

    let (choice, generators) = (&cursor.walk.choice, cursor.generators.follow(&cursor.walk.choice));
    if choice.reshaped(&mut sides_for.0) | sides_for.1.take().is_some() {
        page.forget_sides([1, 1]);
        page.define(0, 0, choice.ideals().iter().map(|ideal| ideal.shape.l), &generators.g);
        page.define(1, 0, choice.ideals().iter().map(|ideal| ideal.shape.m), &generators.h);
    }
    page.set_a(&generators.a, changes);
    let (index, scalars) = scratch.split_at(index_len);
    page.write(Row { index, scalars, sides: [0, 0], changes, twin: None });
    Ok(())
}
