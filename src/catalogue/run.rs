//! Writing the shards that a catalogue still lacks.

use std::path::PathBuf;

use num_bigint::BigUint;

use super::folder::Contents;
use super::inventory::Inventory;
use super::manifest::{self, Stored};
use super::plan::{Layout, check_same_job};
use super::shard_file::ShardFile;
use super::shard_writer::ShardWriter;
use super::shards::{RowCount, ShardName};
use crate::error::{Error, Result};
use crate::listing::request::job::Job;
use crate::progress::Progress;
use crate::rows::buffer::Buffer;
use crate::rows::pipeline::Chore;
use crate::rows::scan::{Encoding, Scan};
use crate::rows::zstd::with_libzstd;

/// What a run did, and the state that it left the catalogue in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The folder of the catalogue.
    pub out: PathBuf,
    /// The number of shards of the whole catalogue.
    pub shards: u64,
    /// The number that this run wrote.
    pub shards_written: u64,
    /// How many of those replaced a file that was cut, misplaced or without its seal.
    pub shards_replaced: u64,
    /// The number that other parts have yet to write. The catalogue is complete if this is 0.
    pub shards_missing: u64,
    /// The number of rows that this run wrote.
    pub rows_written: u64,
    /// How many of those are self-dual.
    pub self_dual_written: u64,
    /// The numbers of rows and of self-dual rows in the whole catalogue, if it is complete and its seals tell.
    pub totals: Option<(BigUint, BigUint)>,
}

impl Job {
    /// Writes the catalogue, or finishes one that an earlier run of the same job began.
    ///
    /// After an error or a kill, every shard under its final name is whole. A shard without a valid seal is written
    /// again, and one of another catalogue is refused.
    pub fn run(&self, progress: &Progress) -> Result<Outcome> {
        let layout = Layout::new(self, progress)?;
        let Layout { stored, contents, inventory, has_manifest, .. } = &layout;
        // Leftovers may be what fills the disk, so they go before that is held against the job.
        if *has_manifest {
            clear_leftovers(stored, contents);
        }
        let to_write = layout.to_write(self, None, progress);
        // A trial that was interrupted is no ground for a refusal.
        progress.check()?;
        let to_write = to_write.map_err(Error::Input)?;
        if !has_manifest {
            stored.offer_manifest()?;
            // A run of another job may have been first.
            check_same_job(Some(&stored.shards.cuts), &stored.job, &Stored::open(&stored.folder.0, progress)?)?;
        }

        let written = write_shards(stored, &to_write, self.level, progress);
        stored.folder.sync();
        let written = written?;

        let contents = stored.folder.contents(stored.shard_count)?;
        clear_leftovers(stored, &contents);
        let mut shards_missing = (0..stored.shard_count).filter(|&shard| !contents.has(shard)).count() as u64;
        let mut totals = None;
        // Only a part that is about to call the catalogue complete opens the shards of the others.
        if shards_missing == 0 {
            let whole = Inventory::take(stored, &contents, 0..stored.shard_count, progress)?;
            shards_missing = stored.shard_count - whole.finished.len() as u64;
            if shards_missing == 0 {
                totals = whole.rows.map(|rows| (rows.all.into(), rows.self_dual.into()));
            }
        }
        Ok(Outcome {
            out: stored.folder.0.clone(),
            shards: stored.shard_count,
            shards_written: to_write.len() as u64,
            shards_replaced: inventory.faulty.len() as u64,
            shards_missing,
            rows_written: written.all,
            self_dual_written: written.self_dual,
            totals,
        })
    }
}

/// For a folder that has its manifest.
fn clear_leftovers(stored: &Stored, contents: &Contents) {
    stored.folder.clear_leftovers(contents, |target| match ShardName::parse(target) {
        Some(name) => ShardFile::open(stored, name).is_ok(),
        None => target == manifest::NAME,
    });
}

fn write_shards(stored: &Stored, numbers: &[u64], level: i32, progress: &Progress) -> Result<RowCount> {
    let Stored { selection, shards, .. } = stored;
    progress.begin(numbers.iter().map(|&shard| shards.len(shard)).sum());
    let mut header = Buffer::default();
    with_libzstd(selection.header().as_bytes(), 1, &mut header, progress)?;

    let mut written = RowCount::default();
    let mut open: Option<ShardWriter<'_>> = None;
    let scan =
        Scan { selection, form: Encoding::Frame(level), threads: rayon::current_num_threads(), progress, early: None };
    scan.run(numbers.iter().map(|&shard| shards.to_scan(shard)), |chunk, batch| {
        if batch.written.rows > 0 {
            let writer = match &mut open {
                Some(writer) => writer,
                None => {
                    let writer =
                        open.insert(ShardWriter::new(stored, ShardName { shard: chunk.shard, has_rows: true })?);
                    writer.write(header.as_slice(), RowCount::default())?;
                    writer
                }
            };
            writer.write(batch.bytes.as_slice(), RowCount::of(batch))?;
            written += RowCount::of(batch);
        }
        if !chunk.ends_shard {
            return Ok(None);
        }
        let writer = match open.take() {
            Some(writer) => writer,
            None => ShardWriter::new(stored, ShardName { shard: chunk.shard, has_rows: false })?,
        };
        Ok(Some(Box::new(move || writer.finish()) as Chore<'_>))
    })?;
    Ok(written)
}
