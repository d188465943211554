//! Deciding what a run has to do, and whether it can, before it writes anything.

use std::path::{Path, PathBuf};
use std::time::Duration;

use num_bigint::BigUint;

use super::compress::LEVELS;
use super::estimate::{Rates, trial};
use super::folder::{Contents, Folder};
use super::job::Job;
use super::manifest::{JobRecord, Manifest, Stored};
use super::scan::approximate;
use super::selection::Selection;
use super::shards::{MOST_SHARDS, Shards};
use crate::error::{Result, refuse};

const PLAN_TRIAL: Duration = Duration::from_millis(400);
/// A run needs only to tell whether the job is hopeless.
const RUN_TRIAL: Duration = Duration::ZERO;
/// The header frame and the tables of a shard.
const SHARD_OVERHEAD: f64 = 200.0;
const WAYS_OUT: &str = "select fewer codes with --range, --self-dual or --sample";

/// What [`Job::run`] would do for the whole job. Estimates come from a trial of about a second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The folder of the catalogue.
    pub out: PathBuf,
    /// The flags of `constacyclic run` that select these rows, quoted for a shell.
    pub flags: String,
    /// The number of codes selected. Without conditions, each is a row.
    pub codes: BigUint,
    /// Whether the job has conditions.
    pub is_filtered: bool,
    /// The number of shards.
    pub shards: BigUint,
    /// The number of codes in a shard, before conditions.
    pub shard_rows: u64,
    /// The number of shards that the folder already holds.
    pub shards_done: u64,
    /// The estimated number of rows that pass the conditions, unless the trial was too slow to tell.
    pub rows: Option<f64>,
    /// The estimated size on disk, likewise.
    pub bytes: Option<f64>,
    /// The estimated time on one core, likewise.
    pub core_seconds: Option<f64>,
    /// Why the run would be refused here: too many shards, too little free space, or no right to write.
    pub obstacle: Option<String>,
}

/// A job set against the folder that it goes to.
pub(super) struct Layout {
    pub selection: Selection,
    pub shards: Shards,
    pub folder: Folder,
    pub contents: Contents,
    pub has_manifest: bool,
}

impl Layout {
    pub fn new(job: &Job) -> Result<Self> {
        check_output_settings(job)?;
        let selection = Selection::new(job)?;
        let record = JobRecord::new(job, &selection);
        let folder =
            Folder(job.out.clone().unwrap_or_else(|| Path::new("catalogues").join(record.folder_name(&selection))));
        if folder.0.as_os_str().is_empty() || folder.0.ancestors().any(Path::is_file) {
            refuse!("`{}` cannot be a folder; choose another --out", folder.0.display());
        }
        // In this order, since a run that starts meanwhile writes its manifest before any shard.
        let foreign = folder.contents(0)?.strays.into_iter().next();
        let stored = Manifest::load(&folder.0)?;
        let shards = match (&stored, foreign) {
            (Some(stored), _) => check_same_job(job, &record, stored, &folder)?,
            (None, None) => Shards::new(&selection, job.shard_rows),
            (None, Some(name)) => refuse!(
                "{} holds {name} but no manifest, so its job is unknown; choose another --out",
                folder.0.display()
            ),
        };
        let contents = folder.contents(shards.numbers().map_or(0, |numbers| numbers.end))?;
        Ok(Self { selection, shards, folder, contents, has_manifest: stored.is_some() })
    }

    /// The shards of the job's part that the folder lacks, or why they cannot be written.
    pub fn to_write(&self, job: &Job, mut rates: Option<Rates>) -> std::result::Result<Vec<u64>, String> {
        let Some(numbers) = self.shards.numbers() else {
            return Err(format!(
                "{} codes need {} shards, and the limit is {MOST_SHARDS}; {WAYS_OUT}, or raise --shard-rows",
                self.shards.positions,
                self.shards.count()
            ));
        };
        let (part, parts) = job.part;
        let missing: Vec<u64> =
            numbers.filter(|&shard| shard % parts == part - 1 && !self.contents.has(shard)).collect();
        if let Some(obstacle) = self.folder.write_obstacle().filter(|_| !missing.is_empty() || !self.has_manifest) {
            return Err(obstacle);
        }
        let positions: f64 = missing.iter().map(|&shard| self.shards.len(shard) as f64).sum();
        let free = self.folder.free_bytes().map_or(f64::INFINITY, |bytes| bytes as f64);
        if rates.is_none() && positions * self.selection.row_bytes() as f64 > free {
            rates = trial(&self.selection, job.level, RUN_TRIAL);
        }
        match rates.map(|rates| positions * rates.bytes) {
            Some(bytes) if bytes > free => Err(format!(
                "the shards need about {}, and {} has {} free; {WAYS_OUT}, or choose another --out",
                indicatif::DecimalBytes(bytes as u64),
                self.folder.0.display(),
                indicatif::DecimalBytes(free as u64)
            )),
            _ => Ok(missing),
        }
    }
}

impl Job {
    /// Works out the shards, and estimates bytes and time. Writes nothing.
    pub fn plan(&self) -> Result<Plan> {
        let layout = Layout::new(self)?;
        let Layout { selection, shards, contents, .. } = &layout;
        let rates = trial(selection, self.level, PLAN_TRIAL);
        let total = |rate: f64| if rate > 0.0 { rate * approximate(&selection.positions) } else { 0.0 };
        let overhead = |rates: Rates| SHARD_OVERHEAD * approximate(&shards.count()).min(total(rates.rows));
        Ok(Plan {
            out: layout.folder.0.clone(),
            flags: JobRecord::new(self, selection).flags(selection),
            codes: selection.positions.clone(),
            is_filtered: selection.filter.is_some(),
            shards: shards.count(),
            shard_rows: shards.rows_each,
            shards_done: contents.with_rows.union(&contents.without_rows).count() as u64,
            rows: rates.map(|rates| total(rates.rows)),
            bytes: rates.map(|rates| total(rates.bytes) + overhead(rates)),
            core_seconds: rates.map(|rates| total(rates.seconds)),
            obstacle: layout.to_write(self, rates).err(),
        })
    }
}

fn check_output_settings(job: &Job) -> Result<()> {
    let (part, parts) = job.part;
    if !(1..=parts).contains(&part) {
        refuse!("there is no part {part}/{parts}; parts are numbered from 1/K to K/K");
    }
    if !LEVELS.contains(&job.level) {
        refuse!("level {} is out of range; use a level from {} to {}", job.level, LEVELS.start(), LEVELS.end());
    }
    if job.shard_rows == Some(0) {
        refuse!("a shard cannot have 0 rows; use --shard-rows 1 or more");
    }
    Ok(())
}

/// The stored shard plan, if the stored job is this one.
pub(super) fn check_same_job(job: &Job, record: &JobRecord, stored: &Stored, folder: &Folder) -> Result<Shards> {
    let (folder, rows) = (folder.0.display(), stored.shards.rows_each);
    if stored.record != *record {
        refuse!(
            "{folder} holds the catalogue of another job ({}); choose another --out",
            stored.record.flags(&stored.selection)
        );
    }
    if job.shard_rows.is_some_and(|asked| asked != rows) {
        refuse!(
            "{folder} holds this job cut differently; use --shard-rows {rows} to resume it, or choose another --out"
        );
    }
    Ok(stored.shards.clone())
}
