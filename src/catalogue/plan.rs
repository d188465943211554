//! Deciding what a run has to do, and whether it can, before it writes anything.

use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::estimate::{Rates, trial, trial_by_rows};
use super::folder::{Contents, Folder};
use super::manifest::{JobRecord, Manifest, Stored};
use super::shards::{MOST_SHARDS, Shards};
use crate::algebra::digits::approximate;
use crate::error::{Result, refuse};
use crate::request::job::{Job, Part};
use crate::request::selection::Selection;
use crate::text::compress::LEVELS;

/// The header frame and the tables of a shard.
const SHARD_OVERHEAD: f64 = 200.0;
/// The memory of a run apart from its threads, of each thread, and of each shape in a table.
const MEMORY: [u64; 3] = [64 << 20, 32 << 20, 96];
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
    /// Whether conditions may leave fewer rows than that.
    pub is_filtered: bool,
    /// The number of shards.
    pub shards: BigUint,
    /// The number of codes in a shard, before conditions, or `u64::MAX` if it is more.
    pub shard_rows: u64,
    /// The number of shards that the folder already holds.
    pub shards_done: u64,
    /// The estimated number of rows that pass the conditions, unless the trial was too slow to tell.
    pub rows: Option<f64>,
    /// The most rows that can pass by the shapes alone, and whether exactly so many do, if that is quick to tell.
    pub most_rows: Option<(BigUint, bool)>,
    /// Whether rows take a search. A few codes can then take longer than all those of the trial.
    pub has_searches: bool,
    /// The most bytes of memory that the run takes on the current rayon thread pool.
    pub memory: u64,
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
        let mut selection = Selection::new(job)?;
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
            (Some(stored), _) => check_same_job(job.shard_rows.map(BigUint::from), &record, stored, &folder)?,
            (None, None) => Shards::new(&selection, job.shard_rows.map(BigUint::from)),
            (None, Some(name)) => refuse!(
                "{} holds {name} but no manifest, so its job is unknown; choose another --out",
                folder.0.display()
            ),
        };
        let contents = folder.contents(shards.numbers().map_or(0, |numbers| numbers.end))?;
        let has_manifest = stored.map(|stored| selection = stored.selection).is_some();
        Ok(Self { selection, shards, folder, contents, has_manifest })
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
        let Part { number: part, of: parts } = job.part;
        let missing: Vec<u64> =
            numbers.clone().filter(|&shard| shard % parts == part - 1 && !self.contents.has(shard)).collect();
        if let Some(obstacle) = self.folder.write_obstacle().filter(|_| !missing.is_empty() || !self.has_manifest) {
            return Err(obstacle);
        }
        let positions: f64 = missing.iter().map(|&shard| self.shards.len(shard)).sum();
        let free = self.folder.free_bytes().map_or(f64::INFINITY, |bytes| bytes as f64);
        // A trial sees nothing of a few rows among many positions, or else far too much.
        let (most_rows, is_exact) =
            self.selection.most_rows().map_or((positions, false), |most| (approximate(&most.rows), most.is_exact));
        let most_bytes = most_rows.min(positions) * self.selection.row_bytes() as f64;
        // A row takes a byte at the least, even if the trial meets none.
        let least_bytes = if is_exact { most_rows * missing.len() as f64 / numbers.end as f64 } else { 0.0 };
        if rates.is_none() && most_bytes > free {
            rates = trial(&self.selection, job.level).map_err(|error| error.to_string())?;
        }
        match rates.map(|rates| most_bytes.min(least_bytes.max(positions * rates.bytes))) {
            Some(bytes) if bytes > free => Err(format!(
                "the shards need {} {}, and {} has {} free; {WAYS_OUT}, or choose another --out",
                if bytes <= least_bytes || bytes > u64::MAX as f64 { "more than" } else { "about" },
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
        let total = |rate: f64| if rate > 0.0 { rate * approximate(&selection.positions) } else { 0.0 };
        let most_rows = selection.most_rows();
        let exact = most_rows.as_ref().filter(|most| most.is_exact).map(|most| approximate(&most.rows));
        let by_rows = match exact {
            Some(rows) if rows > 0.0 && selection.conditions.is_some() => trial_by_rows(selection, self.level)?,
            _ => None,
        };
        let rates = if by_rows.is_some() { None } else { trial(selection, self.level)? };
        let cost = |rate: fn(Rates) -> f64| {
            exact.zip(by_rows).map(|(rows, rates)| rows * rate(rates)).or(rates.map(|rates| total(rate(rates))))
        };
        let rows = exact.or(rates.map(|rates| total(rates.rows)));
        let (family, threads) = (selection.family(), rayon::current_num_threads() as u64);
        let tables = family.components().iter().map(|component| component.tabulated_shapes() as u64);
        Ok(Plan {
            out: layout.folder.0.clone(),
            flags: JobRecord::new(self, selection).flags(selection),
            codes: selection.positions.clone(),
            is_filtered: selection.conditions.is_some(),
            shards: shards.count(),
            shard_rows: shards.rows_each.to_u64().unwrap_or(u64::MAX),
            shards_done: contents.with_rows.union(&contents.without_rows).count() as u64,
            rows,
            most_rows: most_rows.map(|most| (most.rows, most.is_exact)),
            has_searches: selection.has_searches(),
            memory: MEMORY[0] + MEMORY[1] * threads + MEMORY[2] * tables.sum::<u64>(),
            bytes: cost(|rates| rates.bytes)
                .map(|bytes| bytes + SHARD_OVERHEAD * approximate(&shards.count()).min(rows.unwrap_or(0.0))),
            core_seconds: cost(|rates| rates.seconds),
            obstacle: layout.to_write(self, rates).err(),
        })
    }
}

fn check_output_settings(job: &Job) -> Result<()> {
    job.check_part()?;
    if !LEVELS.contains(&job.level) {
        refuse!("level {} is out of range; use a level from {} to {}", job.level, LEVELS.start(), LEVELS.end());
    }
    if job.shard_rows == Some(0) {
        refuse!("a shard cannot have 0 rows; use --shard-rows 1 or more");
    }
    Ok(())
}

/// The stored shard plan, if the stored job is this one.
pub(super) fn check_same_job(
    rows_each: Option<BigUint>,
    record: &JobRecord,
    stored: &Stored,
    folder: &Folder,
) -> Result<Shards> {
    let (folder, rows) = (folder.0.display(), &stored.shards.rows_each);
    if stored.record != *record {
        refuse!(
            "{folder} holds the catalogue of another job ({}); choose another --out",
            stored.record.flags(&stored.selection)
        );
    }
    if rows_each.is_some_and(|asked| asked != *rows) {
        refuse!(
            "{folder} holds this job cut differently; it has --shard-rows {rows}, so leave that flag out to resume it, or choose another --out"
        );
    }
    Ok(stored.shards.clone())
}
