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
use super::rows::{RowWriter, Tally};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::progress::{Progress, lock};
use crate::request::selection::Selection;
use crate::text::pipeline::{self, Chore};

/// The text of a chunk should stay in a core's cache, yet dwarf the cost of seeking to it.
const CHUNK_BYTES: u64 = 1 << 20;
/// Long rows get larger chunks, since seeking grows faster than the length.
const LEAST_CHUNK_ROWS: u64 = 4096;
const MOST_CHUNK_BYTES: u64 = 3 << 20;
/// Slow rows, and those of a sample, are shared out finely enough for every thread to get this many chunks.
const SLOW_CHUNKS_PER_THREAD: usize = 16;
const MOST_SLOW_CHUNK_ROWS: u64 = 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Text,
    /// Text whose sizes and self-duality have been recomputed by linear algebra.
    CheckedText,
    /// A zstd frame at this level.
    Frame(i32),
}

pub struct Chunk {
    /// From 0, through all shards of a scan.
    pub number: u64,
    pub shard: u64,
    pub ends_shard: bool,
    start: BigUint,
    count: u64,
    /// With the positions before `start` that were found to hold no row.
    advance: f64,
}

#[derive(Default)]
pub struct Batch {
    pub bytes: Buffer,
    pub tally: Tally,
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

    pub fn produce(&mut self, start: &BigUint, count: u64, batch: &mut Batch) -> Result<()> {
        batch.tally = self.writer.write(start, count)?;
        let page = self.writer.page();
        if let Some(compressor) = &mut self.compressor {
            let (text, repeats) = page.text_and_repeats();
            return compressor.compress(text, repeats, &mut batch.bytes, self.progress);
        }
        if self.form == Form::CheckedText {
            deep::check(self.selection.family(), page.text(), self.progress)?;
        }
        page.hand_over(&mut batch.bytes);
        Ok(())
    }
}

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

pub struct Scan<'a> {
    pub selection: &'a Selection,
    pub form: Form,
    pub threads: usize,
    pub progress: &'a Progress,
    /// Where to show rows before their chunk is delivered.
    pub early: Option<&'a EarlyRows>,
}

impl Scan<'_> {
    /// Delivers the chunks of `shards`, which are numbered ranges of positions in increasing order.
    /// Every shard has at least one chunk.
    pub fn run<'c>(
        &self,
        mut shards: impl Iterator<Item = (u64, Range<BigUint>)>,
        mut deliver: impl FnMut(&Chunk, &Batch) -> Result<Option<Chore<'c>>>,
    ) -> Result<()> {
        let rows = chunk_rows(self.selection, self.form, self.threads);
        // No position between the chunks handed out so far and this one holds a row.
        let horizon = Mutex::new(BigUint::ZERO);
        let mut current = None;
        let mut numbers = 0..;
        let chunks = std::iter::from_fn(|| {
            let (shard, rest) = current.take().or_else(|| shards.next())?;
            let start = lock(&horizon).clone().clamp(rest.start.clone(), rest.end.clone());
            let count = (&rest.end - &start).to_u64().unwrap_or(u64::MAX).min(rows);
            let end = &start + count;
            let number = numbers.next()?;
            let chunk = Chunk {
                number,
                shard,
                ends_shard: end == rest.end,
                advance: approximate(&(&end - rest.start)),
                start,
                count,
            };
            current = (!chunk.ends_shard).then_some((shard, end..rest.end));
            Some(chunk)
        });
        let new_worker = || {
            let (mut producer, horizon) = (Producer::new(self.selection, self.form, self.progress), &horizon);
            move |chunk: &Chunk, batch: &mut Batch| {
                self.progress.check()?;
                if let Some(early) = self.early {
                    producer.writer.show_in(early.begin(chunk.number));
                }
                producer.produce(&chunk.start, chunk.count, batch)?;
                let mut horizon = lock(horizon);
                *horizon = (&chunk.start + &batch.tally.covered).max(horizon.clone());
                self.progress.advance(chunk.advance);
                Ok(())
            }
        };
        pipeline::ordered(self.threads, chunks, new_worker, |chunk, batch| deliver(&chunk, batch))
    }
}
