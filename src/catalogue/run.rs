//! Writing the shards that a catalogue still lacks.

use std::path::PathBuf;

use num_bigint::BigUint;

use super::folder::Draft;
use super::manifest::{Manifest, Stored};
use super::plan::{Layout, check_same_job};
use super::shards::{self, NO_ROWS, ROWS, RowCount};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::request::job::Job;
use crate::text::buffer::Buffer;
use crate::text::compress::with_libzstd;
use crate::text::pipeline::Chore;
use crate::text::scan::{Form, Scan};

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
    /// The number that other parts have yet to write. The catalogue is complete if this is 0.
    pub shards_missing: u64,
    /// The number of rows that this run wrote.
    pub rows_written: u64,
    /// How many of those are self-dual.
    pub self_dual_written: u64,
    /// The numbers of rows and of self-dual rows in the whole catalogue, if known without reading it.
    pub totals: Option<(BigUint, BigUint)>,
}

impl Job {
    /// Writes the catalogue, or finishes one that an earlier run of the same job began.
    ///
    /// After an error or a kill, every shard under its final name is whole.
    pub fn run(&self, progress: &Progress) -> Result<Outcome> {
        let layout = Layout::new(self, progress)?;
        let to_write = layout.to_write(self, None);
        let Layout { selection, shards, folder, contents, has_manifest, .. } = &layout;
        // Leftovers may be what fills the disk, so they go before that is held against the job.
        let to_write = if *has_manifest {
            folder.clear_leftovers(contents);
            to_write.or_else(|_| layout.to_write(self, None))
        } else {
            to_write
        };
        let to_write = to_write.map_err(Error::Input)?;
        progress.check()?;
        if !has_manifest {
            let manifest = Manifest::new(self, selection, shards);
            folder.offer_manifest(&manifest.to_json())?;
            // A run of another job may have been first.
            check_same_job(Some(&shards.cuts), &manifest.job, &Stored::open(&folder.0)?, folder)?;
        }

        let written = write_shards(&layout, &to_write, self.level, progress);
        folder.sync();
        let written = written?;

        let count = shards.numbers().map_or(0, |numbers| numbers.end);
        let contents = folder.contents(count)?;
        folder.clear_leftovers(&contents);
        let totals = if to_write.len() as u64 == count {
            Some((written.all.into(), written.self_dual.into()))
        } else if selection.covers_its_listing() {
            self.family.try_count_self_dual().ok().map(|self_dual| (selection.positions.clone(), self_dual))
        } else if selection.conditions.is_none() && self.self_dual {
            Some((selection.positions.clone(), selection.positions.clone()))
        } else {
            None
        };
        Ok(Outcome {
            out: folder.0.clone(),
            shards: count,
            shards_written: to_write.len() as u64,
            shards_missing: (0..count).filter(|&shard| !contents.has(shard)).count() as u64,
            rows_written: written.all,
            self_dual_written: written.self_dual,
            totals,
        })
    }
}

fn write_shards(layout: &Layout, numbers: &[u64], level: i32, progress: &Progress) -> Result<RowCount> {
    let Layout { selection, shards, folder, .. } = layout;
    progress.begin(numbers.iter().map(|&shard| shards.len(shard)).sum());
    let mut header = Buffer::default();
    with_libzstd(selection.header().as_bytes(), 1, &mut header, progress)?;

    let mut written = RowCount::default();
    let mut open: Option<Draft> = None;
    let scan =
        Scan { selection, form: Form::Frame(level), threads: rayon::current_num_threads(), progress, early: None };
    scan.run(numbers.iter().map(|&shard| shards.to_scan(shard)), |chunk, batch| {
        if batch.written.rows > 0 {
            let draft = match &mut open {
                Some(draft) => draft,
                None => {
                    let draft = open.insert(folder.draft(&shards::name(chunk.shard, ROWS))?);
                    draft.write(header.as_slice())?;
                    draft
                }
            };
            draft.write(batch.bytes.as_slice())?;
            written += RowCount::of(batch);
        }
        if !chunk.ends_shard {
            return Ok(None);
        }
        let draft = match open.take() {
            Some(draft) => draft,
            None => folder.draft(&shards::name(chunk.shard, NO_ROWS))?,
        };
        Ok(Some(Box::new(move || draft.commit()) as Chore))
    })?;
    Ok(written)
}
