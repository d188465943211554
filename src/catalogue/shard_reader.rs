//! Reading the rows of a shard, with every check that does not take making them again.
//!
//! No row is handed out before its frame has passed its checksum, and two rows of the shard have been
//! compared with what belongs there.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use zstd::zstd_safe::DCtx;

use super::manifest::Stored;
use super::shards::{self, NO_ROWS, ROWS};
use crate::codes::code::Code;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::walk::Walk;
use crate::walk::listing::Listing;

/// The most text that is held at once. The frames that `run` writes are smaller, but a recompressed shard may be one frame.
const PIECE_BYTES: usize = 8 << 20;
/// Passing so many codes takes a fraction of a second.
const MOST_POSITIONS_TRIED: u64 = 2_000_000;

/// One shard of a catalogue, on its way from the disk.
pub struct ShardReader<'a> {
    stored: &'a Stored,
    shard: u64,
    path: PathBuf,
    progress: &'a Progress,
    /// Text that has passed its checksum and is not yet handed out.
    text: Vec<u8>,
    has_header: bool,
    rows: u64,
}

impl Stored {
    /// The number of rows in a shard, unless conditions leave that open.
    pub fn rows_in(&self, shard: u64) -> Option<u64> {
        let range = self.shards.range(shard);
        if self.selection.conditions.is_some() { None } else { (range.end - range.start).to_u64() }
    }

    /// Refuses the mark of a shard without rows, if the shard must have some.
    pub fn check_empty(&self, folder: &Path, shard: u64) -> Result<()> {
        if self.rows_in(shard).is_some() {
            return Err(fault(&folder.join(shards::name(shard, NO_ROWS)), "stands for a shard that has rows"));
        }
        Ok(())
    }
}

fn fault(path: &Path, problem: &str) -> Error {
    Error::Damaged(format!("{} {problem}; `constacyclic verify` says how to repair the catalogue", path.display()))
}

impl<'a> ShardReader<'a> {
    pub fn new(stored: &'a Stored, folder: &Path, shard: u64, progress: &'a Progress) -> Self {
        let path = folder.join(shards::name(shard, ROWS));
        Self { stored, shard, path, progress, text: Vec::new(), has_header: false, rows: 0 }
    }

    /// Gives `take` the text after the header, in pieces of whole rows.
    pub fn read(mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut file = BufReader::new(File::open(&self.path).map_err(|error| self.failed(error))?);
        let mut context = DCtx::create();
        while !file.fill_buf().map_err(|error| self.failed(error))?.is_empty() {
            self.read_frame(&mut file, &mut context, &mut take)?;
        }
        // A shard that ends between two frames is still valid zstd.
        if self.rows == 0
            || !self.text.is_empty()
            || self.stored.rows_in(self.shard).is_some_and(|rows| self.rows < rows)
        {
            return Err(fault(&self.path, &format!("is truncated: it ends after {} rows", self.rows)));
        }
        Ok(())
    }

    fn read_frame(
        &mut self,
        file: &mut BufReader<File>,
        context: &mut DCtx<'static>,
        take: &mut impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let start = file.stream_position().map_err(|error| self.failed(error))?;
        let held = self.text.len();
        let mut frame = zstd::Decoder::with_context(&mut *file, context).single_frame();
        let may_have_more = self.append_piece(&mut frame)?;
        if !may_have_more {
            return self.hand_out(take);
        }
        // The frame is too large to hold. So it is decoded once for the checksum at its end, and again for its rows.
        self.text.truncate(held);
        while self.append_piece(&mut frame)? {
            self.text.truncate(held);
        }
        self.text.truncate(held);
        drop(frame);
        file.seek(SeekFrom::Start(start)).map_err(|error| self.failed(error))?;
        let mut frame = zstd::Decoder::with_context(file, context).single_frame();
        while self.append_piece(&mut frame)? {
            self.hand_out(take)?;
        }
        self.hand_out(take)
    }

    /// Returns whether the frame may have more.
    fn append_piece(&mut self, frame: &mut impl Read) -> Result<bool> {
        self.progress.check()?;
        let len = frame.take(PIECE_BYTES as u64).read_to_end(&mut self.text).map_err(|error| self.failed(error))?;
        Ok(len == PIECE_BYTES)
    }

    /// Checks and hands out the whole lines of the text, and keeps the rest.
    fn hand_out(&mut self, take: &mut impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let end = self.text.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let mut lines = &self.text[..end];
        if !self.has_header && !lines.is_empty() {
            lines = lines
                .strip_prefix(self.stored.selection.header().as_bytes())
                .ok_or_else(|| fault(&self.path, "has other columns, so it is of another catalogue"))?;
            self.has_header = true;
        }
        if !lines.is_empty() {
            let count = count_lines(lines);
            if self.stored.rows_in(self.shard).is_some_and(|rows| self.rows + count > rows) {
                return Err(fault(&self.path, "has too many rows, so it is of another catalogue or was edited"));
            }
            if self.rows == 0 && !self.first_rows_belong(lines, count) {
                return Err(fault(
                    &self.path,
                    "has other codes, so it is of another catalogue or another place in this one",
                ));
            }
            self.rows += count;
            take(lines)?;
        }
        self.text.drain(..end);
        Ok(())
    }

    /// Judges the first `count` rows of the shard by the first and the last of them.
    fn first_rows_belong(&self, rows: &[u8], count: u64) -> bool {
        let lines = || rows.split_inclusive(|&byte| byte == b'\n');
        lines().next().is_some_and(|first| self.row_belongs(first, 0))
            && lines().next_back().is_some_and(|last| self.row_belongs(last, count - 1))
    }

    /// Whether the row has the generators of its index in this family, and may stand at `place` in the shard.
    fn row_belongs(&self, row: &[u8], place: u64) -> bool {
        let selection = &self.stored.selection;
        let Some(code) = code_of_row(self.stored, row) else { return false };
        let positions = self.stored.shards.range(self.shard);
        if selection.conditions.is_none() {
            let mut walk = Walk::new(&selection.listing);
            walk.seek(&selection.locate(&(positions.start + place)));
            return walk.ideals() == code.ideals();
        }
        // The positions of a sample would all have to be drawn again.
        if selection.shuffle.is_some() {
            return true;
        }
        let in_listing = selection.locate(&positions.start)..selection.locate(&positions.end);
        if selection.listing.self_dual.is_none() {
            return in_listing.contains(&code.index());
        }
        // A self-dual code does not tell its position, so the first row is looked for.
        code.is_self_dual() && (place > 0 || may_be_among(&code, &selection.listing, &in_listing))
    }

    /// The system's errors have numbers, and those of the decoder have none.
    fn failed(&self, error: io::Error) -> Error {
        if error.kind() == ErrorKind::NotFound {
            fault(&self.path, "is missing")
        } else if error.raw_os_error().is_some() {
            Error::io("read", &self.path)(error)
        } else {
            fault(&self.path, &format!("is truncated or corrupt ({error})"))
        }
    }
}

/// Whether the code is at one of these positions, or they are too many to try.
fn may_be_among(code: &Code, listing: &Listing, positions: &Range<BigUint>) -> bool {
    let count = (&positions.end - &positions.start).to_u64().filter(|&count| count <= MOST_POSITIONS_TRIED);
    let Some(count) = count else { return true };
    let mut walk = Walk::new(listing);
    walk.seek(&positions.start);
    for _ in 0..count {
        if walk.ideals() == code.ideals() {
            return true;
        }
        walk.advance();
    }
    false
}

/// The code with the row's index, if the row ends with its generators.
fn code_of_row(stored: &Stored, row: &[u8]) -> Option<Code> {
    let family = stored.selection.family();
    let cells = csv::ReaderBuilder::new().has_headers(false).from_reader(row).into_records().next()?.ok()?;
    let code = family.code(cells.get(0)?.parse::<BigUint>().ok()?).ok()?;
    let generators = if family.is_base_ring() { vec![code.g()] } else { vec![code.g(), code.a(), code.h()] };
    for (cell, generator) in cells.iter().rev().zip(generators.into_iter().rev()) {
        let numbers = cell.split(['[', ']', ',']).filter(|number| !number.is_empty());
        if !numbers.map(|number| number.parse().ok()).eq(generator.iter().copied().map(Some)) {
            return None;
        }
    }
    Some(code)
}

/// Sums of at most 255 fit a byte, which lets the compiler compare a whole register at a time.
fn count_lines(text: &[u8]) -> u64 {
    let in_piece = |piece: &[u8]| piece.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.chunks(255).map(|piece| u64::from(in_piece(piece))).sum()
}
