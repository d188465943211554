//! Cutting shards into chunks, and turning those into text or frames on all cores, in order.
//!
//! `list`, `run` and `verify` differ only in what they do with each chunk.

use std::ops::Range;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::buffer::Buffer;
use super::compress::Compressor;
use super::deep;
use super::early::EarlyRows;
use super::pipeline::{self, Chore, Worker};
use super::rows::{RowWriter, Written};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::progress::{Progress, lock};
use crate::pruning::filtered_walk::FilteredWalk;
use crate::request::selection::Selection;

/// The text of a chunk should stay in a core's cache, yet dwarf the cost of seeking to it.
const CHUNK_BYTES: u64 = 1 << 20;
/// Long rows get larger chunks, since seeking grows faster than the length.
const LEAST_CHUNK_ROWS: u64 = 4096;
const MOST_CHUNK_BYTES: u64 = 3 << 20;
/// Slow rows, and those of a sample, are shared out finely enough for every thread to get this many chunks.
const SLOW_CHUNKS_PER_THREAD: usize = 16;
const MOST_SLOW_CHUNK_ROWS: u64 = 1024;

/// What a chunk is turned into.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Text,
    /// Text whose sizes and self-duality have been recomputed by linear algebra.
    CheckedText,
    /// A zstd frame at this level.
    Frame(i32),
}

/// A shard's number, and some or all of its positions.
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
    /// What it adds to the progress: its positions, and those before them that were found to hold no row.
    advance: f64,
}

/// The rows of a chunk, in the [`Form`] of its scan.
#[derive(Default)]
pub struct Batch {
    pub bytes: Buffer,
    pub written: Written,
}

/// One thread's means to make batches.
pub struct Producer<'a> {
    selection: &'a Selection,
    progress: &'a Progress,
    form: Form,
    writer: RowWriter<'a>,
    compressor: Option<Compressor>,
}

impl<'a> Producer<'a> {
    pub fn new(selection: &'a Selection, form: Form, progress: &'a Progress) -> Self {
        let compressor = if let Form::Frame(level) = form { Some(Compressor::new(level)) } else { None };
        Self {
            selection,
            progress,
            form,
            writer: RowWriter::new(selection, compressor.is_some(), progress),
            compressor,
        }
    }

    pub fn produce(&mut self, positions: &Range<BigUint>, batch: &mut Batch) -> Result<()> {
        batch.written = self.writer.write(positions)?;
        let page = self.writer.page();
        if let Some(compressor) = &mut self.compressor {
            let page = page.compressible();
            return compressor.compress(page.text, page.repeats, &mut batch.bytes, self.progress);
        }
        if self.form == Form::CheckedText {
            deep::check(self.selection.family(), page.text(), self.progress)?;
        }
        page.hand_over(&mut batch.bytes);
        Ok(())
    }
}

/// The number of codes that a walk stops at in a full chunk.
pub fn chunk_rows(selection: &Selection, form: Form, threads: usize) -> u64 {
    // Longer frames lose fewer repeats at their starts.
    let level = if let Form::Frame(level) = form { level as u64 } else { 1 };
    let bytes = (CHUNK_BYTES + u64::from(level.pow(2).ilog2()) * CHUNK_BYTES / 4).min(MOST_CHUNK_BYTES);
    let row = selection.row_bytes();
    let rows = (bytes / row).max(LEAST_CHUNK_ROWS.min(MOST_CHUNK_BYTES / row)).max(1);
    if !selection.has_slow_rows() && selection.shuffle.is_none() {
        return rows;
    }
    let share = (&selection.positions / (threads * SLOW_CHUNKS_PER_THREAD)).to_u64().unwrap_or(u64::MAX);
    share.clamp(1, rows.min(MOST_SLOW_CHUNK_ROWS))
}

/// One pass over some shards of a selection.
pub struct Scan<'a> {
    pub selection: &'a Selection,
    pub form: Form,
    pub threads: usize,
    pub progress: &'a Progress,
    /// Where to show rows before their chunk is delivered.
    pub early: Option<&'a EarlyRows>,
}

impl Scan<'_> {
    /// Delivers the chunks of `shards`, which must be in increasing order. Every shard has at least one chunk.
    pub fn run<'c>(
        &self,
        shards: impl Iterator<Item = ShardRange>,
        deliver: impl FnMut(&Chunk, &Batch) -> Result<Option<Chore<'c>>>,
    ) -> Result<()> {
        let horizon = Horizon::default();
        let full_count = chunk_rows(self.selection, self.form, self.threads);
        // A seeker may find so few rows that they would all be in one chunk.
        let has_few_slow_rows = self.selection.outlook.is_some() && self.selection.has_slow_rows();
        let chunks = Chunks {
            shards,
            rest_of_shard: None,
            cutter: FilteredWalk::new(self.selection, self.progress),
            full_count,
            growth: if has_few_slow_rows { Some((self.threads * SLOW_CHUNKS_PER_THREAD) as u64) } else { None },
            codes_cut: 0,
            next_number: 0,
            horizon: &horizon,
        };
        let new_worker = || ChunkWorker {
            producer: Producer::new(self.selection, self.form, self.progress),
            scan: self,
            horizon: &horizon,
        };
        pipeline::ordered(self.threads, chunks, new_worker, deliver)
    }
}

/// No position between the chunks handed out so far and this one holds a row.
///
/// Conditions can rule out far more than a chunk at once. This is how the workers tell [`Chunks`] to skip all of that.
#[derive(Default)]
struct Horizon(Mutex<BigUint>);

impl Horizon {
    fn get(&self) -> BigUint {
        lock(&self.0).clone()
    }

    fn raise_to(&self, position: BigUint) {
        let mut horizon = lock(&self.0);
        if position > *horizon {
            *horizon = position;
        }
    }
}

/// Cuts shards into chunks, each only when it is asked for, so that it starts at the latest [`Horizon`].
struct Chunks<'a, Shards> {
    /// Those that have not been begun.
    shards: Shards,
    rest_of_shard: Option<ShardRange>,
    /// It only finds where chunks end.
    cutter: FilteredWalk<'a>,
    full_count: u64,
    /// If given, chunks start with one code, and gain one for each so many that have been cut.
    growth: Option<u64>,
    codes_cut: u64,
    next_number: u64,
    horizon: &'a Horizon,
}

impl<Shards: Iterator<Item = ShardRange>> Iterator for Chunks<'_, Shards> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let ShardRange { shard, positions } = match self.rest_of_shard.take() {
            Some(rest) => rest,
            None => self.shards.next()?,
        };
        let start = self.horizon.get().clamp(positions.start.clone(), positions.end.clone());
        let count = self.growth.map_or(self.full_count, |growth| self.full_count.min(1 + self.codes_cut / growth));
        let end = match self.cutter.cut(&(start.clone()..positions.end.clone()), count) {
            Ok(cut) => {
                self.codes_cut += cut.codes;
                cut.end
            }
            // It has been interrupted, which the worker that gets the chunk reports.
            Err(_) => positions.end.clone(),
        };
        let ends_shard = end == positions.end;
        let advance = approximate(&(&end - positions.start));
        if !ends_shard {
            self.rest_of_shard = Some(ShardRange { shard, positions: end.clone()..positions.end });
        }
        let number = self.next_number;
        self.next_number += 1;
        Some(Chunk { number, shard, ends_shard, positions: start..end, advance })
    }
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
        self.producer.produce(&chunk.positions, batch)?;
        self.horizon.raise_to(&chunk.positions.start + &batch.written.covered);
        self.scan.progress.advance(chunk.advance);
        Ok(())
    }
}
