//! Cutting shards into chunks, and turning those into text or frames on all cores, in order.
//!
//! `list`, `run` and `verify` differ only in what they do with each chunk.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::buffer::Buffer;
use super::early::EarlyRows;
use super::fast::{RowWriter, Written};
use super::horizon::Horizon;
use super::pipeline::{self, Chore, Worker};
use super::second_opinion;
use super::sieving::{SievedRanges, Sieving};
use super::zstd::{Compressor, KnownMatches};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::listing::request::column::Kind;
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::search::pruning::filtered_walk::FilteredWalk;
use crate::search::pruning::sieved::SievedRange;
use crate::search::sieve::is_sieved;

/// The text of a chunk should stay in a core's cache, yet dwarf the cost of seeking to it.
const CHUNK_BYTES: u64 = 1 << 20;
/// Long rows get larger chunks, since seeking grows faster than the length.
const LEAST_CHUNK_ROWS: u64 = 4096;
const MOST_CHUNK_BYTES: u64 = 3 << 20;
/// Slow rows, and those of a sample, are shared out finely enough for every thread to get this many chunks.
const SLOW_CHUNKS_PER_THREAD: usize = 16;
const MOST_SLOW_CHUNK_ROWS: u64 = 1024;
/// The codes of the first ranges that are sieved. They are fewer if someone may be waiting for the first rows.
const FIRST_SIEVED: u64 = 1024;
const FIRST_SIEVED_AND_SHOWN: u64 = 4;

/// What a chunk is turned into.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    /// Text whose sizes and self-duality have been recomputed by linear algebra, and some of its distances.
    CheckedText,
    /// A zstd frame at this level.
    Frame(i32),
}

/// A shard's number, and some or all of its positions.
#[derive(Clone)]
pub struct ShardRange {
    pub shard: u64,
    pub positions: Range<BigUint>,
}

/// Consecutive positions of one shard, which one thread turns into one [`Batch`].
pub struct Chunk {
    /// From 0, through all shards of a scan.
    pub number: u64,
    pub shard: u64,
    pub ends_shard: bool,
    positions: Range<BigUint>,
    /// The range that holds it, if the job is sieved.
    sieved: Option<Arc<SievedRange>>,
    /// What it adds to the progress: its positions, and those before them that were found to hold no row.
    advance: f64,
}

/// The rows of a chunk, in the [`Encoding`] of its scan.
#[derive(Default)]
pub struct Batch {
    pub bytes: Buffer,
    pub written: Written,
}

/// One thread's means to make batches.
pub struct Producer<'a> {
    selection: &'a Selection,
    progress: &'a Progress,
    form: Encoding,
    writer: RowWriter<'a, KnownMatches>,
    compressor: Option<Compressor>,
}

impl<'a> Producer<'a> {
    pub fn new(selection: &'a Selection, form: Encoding, progress: &'a Progress) -> Self {
        let has_free_text = selection.columns.iter().any(|column| column.kind() == Kind::Text);
        let compressor = match form {
            Encoding::Frame(level) => Some(Compressor::new(level, has_free_text)),
            Encoding::Text | Encoding::CheckedText => None,
        };
        Self {
            selection,
            progress,
            form,
            writer: RowWriter::new(
                selection,
                compressor.is_some().then(|| KnownMatches::new(selection.family())),
                progress,
            ),
            compressor,
        }
    }

    pub fn produce(
        &mut self,
        positions: &Range<BigUint>,
        sieved: Option<&SievedRange>,
        batch: &mut Batch,
    ) -> Result<()> {
        batch.written = self.writer.write(positions, sieved)?;
        let page = self.writer.page();
        if let Some(compressor) = &mut self.compressor
            && let (text, Some(known_matches)) = page.text_and_observer()
        {
            return compressor.compress(text, &mut known_matches.matches, &mut batch.bytes, self.progress);
        }
        if self.form == Encoding::CheckedText {
            second_opinion::check(self.selection.family(), &self.selection.columns, page.text(), self.progress)?;
        }
        page.hand_over(&mut batch.bytes);
        Ok(())
    }
}

/// The number of rows in a full chunk, if they are quick to make.
fn quick_chunk_rows(selection: &Selection, form: Encoding) -> u64 {
    // Longer frames lose fewer matches at their starts.
    let level = if let Encoding::Frame(level) = form { level as u64 } else { 1 };
    let bytes = (CHUNK_BYTES + u64::from(level.pow(2).ilog2()) * CHUNK_BYTES / 4).min(MOST_CHUNK_BYTES);
    let row = selection.row_bytes();
    (bytes / row).max(LEAST_CHUNK_ROWS.min(MOST_CHUNK_BYTES / row)).max(1)
}

/// The number of codes that a walk stops at in a full chunk.
pub fn chunk_rows(selection: &Selection, form: Encoding, threads: usize) -> u64 {
    let rows = quick_chunk_rows(selection, form);
    if !selection.has_slow_rows() && selection.shuffle.is_none() {
        return rows;
    }
    slow_chunk_rows(&selection.positions, rows, threads)
}

/// The number of slow rows in a chunk, if so many `codes` are to be shared out and it would hold so many `quick_rows`.
fn slow_chunk_rows(codes: &BigUint, quick_rows: u64, threads: usize) -> u64 {
    let share = (codes / (threads * SLOW_CHUNKS_PER_THREAD)).to_u64().unwrap_or(u64::MAX);
    share.clamp(1, quick_rows.min(MOST_SLOW_CHUNK_ROWS))
}

/// One pass over some shards of a selection.
pub struct Scan<'a> {
    pub selection: &'a Selection,
    pub form: Encoding,
    pub threads: usize,
    pub progress: &'a Progress,
    /// Where to show rows before their chunk is delivered.
    pub early: Option<&'a EarlyRows>,
}

impl Scan<'_> {
    /// Delivers the chunks of `shards`, which must be in increasing order. Every shard has at least one chunk.
    pub fn run<'c>(
        &self,
        shards: impl Iterator<Item = ShardRange> + Clone,
        deliver: impl FnMut(&Chunk, &Batch) -> Result<Option<Chore<'c>>>,
    ) -> Result<()> {
        let Self { selection, threads, progress, .. } = *self;
        if !is_sieved(selection, &selection.columns) {
            return self.run_with(shards, None, deliver);
        }
        let first_codes = if self.early.is_some() { FIRST_SIEVED_AND_SHOWN } else { FIRST_SIEVED };
        let sieving = Sieving { selection, threads, first_codes, progress };
        sieving.run(shards.clone().map(|shard| shard.positions), |sieved| self.run_with(shards, Some(sieved), deliver))
    }

    fn run_with<'c>(
        &self,
        shards: impl Iterator<Item = ShardRange>,
        sieved: Option<SievedRanges<'_>>,
        deliver: impl FnMut(&Chunk, &Batch) -> Result<Option<Chore<'c>>>,
    ) -> Result<()> {
        let horizon = Horizon::default();
        let cutter = match sieved {
            Some(ranges) => Cutter::Sieve(ranges),
            None => Cutter::Walk(Box::new(FilteredWalk::new(self.selection, self.progress))),
        };
        let chunks =
            Chunks { scan: self, shards, rest_of_shard: None, cutter, codes_cut: 0, next_number: 0, horizon: &horizon };
        let new_worker = || ChunkWorker {
            producer: Producer::new(self.selection, self.form, self.progress),
            scan: self,
            horizon: &horizon,
        };
        pipeline::ordered(self.threads, chunks, new_worker, deliver)
    }
}

/// Cuts shards into chunks, each only when it is asked for, so that it starts at the latest [`Horizon`].
struct Chunks<'a, 'b, Shards> {
    scan: &'a Scan<'a>,
    /// Those that have not been begun.
    shards: Shards,
    rest_of_shard: Option<ShardRange>,
    cutter: Cutter<'a, 'b>,
    codes_cut: u64,
    next_number: u64,
    horizon: &'a Horizon,
}

/// What finds where chunks end.
enum Cutter<'a, 'b> {
    Walk(Box<FilteredWalk<'a>>),
    Sieve(SievedRanges<'b>),
}

impl<Shards: Iterator<Item = ShardRange>> Iterator for Chunks<'_, '_, Shards> {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Result<Chunk>> {
        let rest_of_shard = self.rest_of_shard.take().or_else(|| self.shards.next())?;
        Some(self.cut(rest_of_shard))
    }
}

impl<Shards> Chunks<'_, '_, Shards> {
    fn cut(&mut self, ShardRange { shard, positions }: ShardRange) -> Result<Chunk> {
        let Scan { selection, form, threads, .. } = *self.scan;
        let rest = self.horizon.beyond(&positions);
        let mut sieved = None;
        let end = match &mut self.cutter {
            _ if rest.is_empty() => rest.end.clone(),
            Cutter::Walk(walk) => {
                let mut most = chunk_rows(selection, form, threads);
                // A seeker may find so few slow rows that they would all be in one chunk. So chunks start small.
                if selection.suffix_sums.is_some() && selection.has_slow_rows() {
                    most = most.min(1 + self.codes_cut / (threads * SLOW_CHUNKS_PER_THREAD) as u64);
                }
                let cut = walk.cut(&rest, most)?;
                self.codes_cut += cut.codes;
                cut.end
            }
            Cutter::Sieve(ranges) => {
                let range = sieved.insert(ranges.holding(&rest.start)?);
                end_of_sieved_chunk(self.scan, range, &rest)
            }
        };

        let ends_shard = end == positions.end;
        let advance = approximate(&(&end - positions.start));
        if !ends_shard {
            self.rest_of_shard = Some(ShardRange { shard, positions: end.clone()..positions.end });
        }
        let number = self.next_number;
        self.next_number += 1;
        Ok(Chunk { number, shard, ends_shard, positions: rest.start..end, sieved, advance })
    }
}

/// For a chunk at the start of these positions. Rows are no longer slow once the sieve has found their distances.
fn end_of_sieved_chunk(scan: &Scan<'_>, range: &SievedRange, positions: &Range<BigUint>) -> BigUint {
    let Scan { selection, form, threads, .. } = *scan;
    let end = (&positions.end).min(&range.positions.end).clone();
    let codes = range.codes(&(positions.start.clone()..end.clone()));
    let mut most = quick_chunk_rows(selection, form) as usize;
    let first_codes = codes.up_to(most);
    if selection.columns.iter().any(|&column| column.is_slow(selection.family()) && !first_codes.has_all(column)) {
        most = slow_chunk_rows(&range.offsets.len().into(), most as u64, threads) as usize;
    }
    if most < codes.len() { codes.position(most) } else { end }
}

/// A [`Producer`] that reports to its scan.
struct ChunkWorker<'a> {
    producer: Producer<'a>,
    scan: &'a Scan<'a>,
    horizon: &'a Horizon,
}

impl Worker for ChunkWorker<'_> {
    type Task = Chunk;
    type Out = Batch;

    fn work(&mut self, chunk: &Chunk, batch: &mut Batch) -> Result<()> {
        self.scan.progress.check()?;
        if let Some(early) = self.scan.early {
            self.producer.writer.show_in(early.begin(chunk.number));
        }
        self.producer.produce(&chunk.positions, chunk.sieved.as_deref(), batch)?;
        self.horizon.raise_to(&chunk.positions.start + &batch.written.covered);
        self.scan.progress.advance(chunk.advance);
        Ok(())
    }
}
