//! The row writer: it walks through a range, and hands each stop to the writer for that kind.

use std::ops::Range;

use num_bigint::BigUint;

use super::page::Page;
use super::page::observer::Observer;
use super::single::SingleWriter;
use super::tile::TileWriter;
use crate::error::Result;
use crate::listing::request::column::{Column, Cost};
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::rows::early::Preview;
use crate::search::pruning::filtered_walk::{FilteredWalk, Stop, WalkRange};
use crate::search::pruning::sieved::{SievedCodes, SievedRange};

/// Up to this length, an elimination for each row of a chunk is no wait that anyone notices.
const LONGEST_QUICK_ALGEBRA: usize = 32;

/// What a range of positions came to.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub rows: u64,
    pub self_dual: u64,
    /// The positions dealt with, which can be far more than were asked for if those hold no row.
    pub covered: BigUint,
}

/// One thread's means to print the rows of a selection.
pub struct RowWriter<'a, O> {
    selection: &'a Selection,
    walk: FilteredWalk<'a>,
    single: SingleWriter<'a>,
    tiles: TileWriter<'a>,
    page: Page<O>,
    /// Where rows are shown as soon as they are ready, if anyone looks.
    preview: Option<Preview>,
}

impl<'a, O: Observer> RowWriter<'a, O> {
    pub fn new(selection: &'a Selection, observer: Option<O>, progress: &'a Progress) -> Self {
        Self {
            selection,
            walk: FilteredWalk::new(selection, progress),
            single: SingleWriter::new(selection, progress),
            tiles: TileWriter::new(selection, progress),
            page: Page::new(selection.family(), observer),
            preview: None,
        }
    }

    /// Makes the next [`RowWriter::write`] show each row as soon as it is ready.
    pub fn show_in(&mut self, preview: Preview) {
        self.preview = Some(preview);
    }

    /// Replaces the page by the rows of these positions.
    pub fn write(&mut self, positions: &Range<BigUint>, sieved: Option<&SievedRange>) -> Result<Written> {
        let sieved = sieved.map(|sieved| sieved.codes(positions));
        // A tile is printed only once the values of all its rows are known, so a writer of slow rows gives tiles up.
        if self.preview.is_some() && self.may_keep_waiting(sieved) {
            self.walk.stop_using_tiles();
        } else {
            self.walk.use_tiles(sieved.is_some());
        }

        self.page.clear();
        let mut rows = 0;
        let mut self_dual = 0;
        let range = WalkRange { positions, skip_limit: &self.selection.positions, sieved };
        let covered = self.walk.visit(range, |cursor, stop| {
            match stop {
                Stop::Code { .. } => {
                    self.single.write(&mut self.page, cursor)?;
                    rows += 1;
                    self_dual += u64::from(cursor.is_self_dual());
                }
                Stop::Tile(tile) => {
                    self_dual += self.tiles.write(&mut self.page, cursor, &tile)?;
                    rows += tile.rows.len() as u64;
                }
                Stop::FailedCode => {}
            }
            // Also without a new row, since this is how a writer learns that nobody wants any more.
            match &self.preview {
                Some(preview) => preview.show(self.page.text()),
                None => Ok(()),
            }
        })?;
        if let Some(preview) = self.preview.take() {
            preview.complete();
        }
        Ok(Written { rows, self_dual, covered })
    }

    /// Whether some row may take long enough for anyone to notice.
    fn may_keep_waiting(&self, sieved: Option<SievedCodes<'_>>) -> bool {
        let family = self.selection.family();
        let is_long = family.length() > LONGEST_QUICK_ALGEBRA;
        let takes_long = |column: &Column| column.cost() == Cost::Search || is_long && column.is_slow(family);
        self.selection
            .columns
            .iter()
            .any(|column| takes_long(column) && !sieved.is_some_and(|sieved| sieved.has_all(*column)))
    }

    /// The rows of the last [`RowWriter::write`].
    pub fn page(&mut self) -> &mut Page<O> {
        &mut self.page
    }
}
