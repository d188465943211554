//! Deciding what a run has to do, and whether it can, before it writes anything.

use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::cuts;
use super::folder::{Contents, Folder};
use super::forecast::Forecast;
use super::inventory::Inventory;
use super::manifest::{self, NormalJob, Stored};
use super::shards::{Cuts, MOST_SHARDS, Shards};
use crate::algebra::digits::approximate;
use crate::error::{Result, refuse};
use crate::listing::request::job::{Job, Part};
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::rows::zstd::LEVELS;
use crate::search::count::RowBound;
use crate::search::sieve::is_sieved;

/// The header frame, the tables and the seal of a shard.
const SHARD_OVERHEAD: f64 = 300.0;
/// The bytes of memory that a run takes apart from its threads and its tables.
const BASE_MEMORY: u64 = 64 << 20;
const MEMORY_PER_THREAD: u64 = 32 << 20;
/// What a thread takes beyond that if it sieves: its marks and tables, and a few ranges.
const MEMORY_PER_SIEVE: u64 = 96 << 20;
/// What it takes instead if it only searches: the tables of one pass, while they are built.
const MEMORY_PER_SEARCH: u64 = 64 << 20;
const MEMORY_PER_TABULATED_SHAPE: u64 = 96;
/// A job is refused only if it would not fit even with its estimate divided by this. A disk that fills up loses no shard.
const MARGIN_FOR_COUNTED_ROWS: f64 = 2.0;
const MARGIN_FOR_ESTIMATED_ROWS: f64 = 10.0;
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
    /// The number of codes in a shard, before conditions, or `u64::MAX` if it is more or the shards differ.
    pub shard_rows: u64,
    /// The number of shards of the job's part that the folder already holds.
    pub shards_done: u64,
    /// The estimated number of rows that pass the conditions, unless the trial was too slow to tell.
    pub rows: Option<f64>,
    /// The most rows that can pass, and whether exactly so many do, if that is quick to tell.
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
    /// The catalogue that the folder holds, or is to hold.
    pub stored: Stored,
    /// On the number of its rows.
    pub bound: Option<RowBound>,
    pub contents: Contents,
    /// Of the shards of the job's part.
    pub inventory: Inventory,
    pub has_manifest: bool,
}

impl Layout {
    pub fn new(job: &Job, progress: &Progress) -> Result<Self> {
        check_output_settings(job)?;
        let mut selection = Selection::new(job, progress)?;
        let asked = NormalJob::new(job, &selection);
        let folder =
            Folder(job.out.clone().unwrap_or_else(|| Path::new("catalogues").join(asked.folder_name(&selection))));
        if folder.0.as_os_str().is_empty() || folder.0.ancestors().any(Path::is_file) {
            refuse!("`{}` cannot be a folder; choose another --out", folder.0.display());
        }
        // In this order, since a run that starts meanwhile writes its manifest before any shard.
        let foreign = folder.contents(0)?.strays.into_iter().next();
        let stored = Stored::load(&folder.0, progress)?;
        let mut cuts = job.shard_rows.map(|rows| Cuts::Every(rows.into()));
        let has_manifest = stored.is_some();
        let mut format = manifest::FORMAT;
        if let Some(stored) = stored {
            check_same_job(cuts.as_ref(), &asked, &stored)?;
            format = stored.format;
            cuts = Some(stored.shards.cuts);
            // An old catalogue may count its positions in another way.
            selection = stored.selection;
        } else if let Some(name) = foreign {
            refuse!("{} holds {name} but no manifest, so its job is unknown; choose another --out", folder.0.display());
        } else {
            job.check_types()?;
        }
        selection.look_ahead(progress)?;
        let bound = selection.most_rows(progress)?;
        let cuts = match cuts {
            Some(cuts) => cuts,
            None => cuts::by_default(&selection, bound.as_ref(), progress)?,
        };
        let shards = Shards::new(&selection, cuts);
        let stored = Stored::new(&folder.0, format, asked, selection, shards);
        let contents = folder.contents(stored.shard_count)?;
        let inventory = Inventory::take(&stored, &contents, shards_of(job.part, &stored), progress)?;
        Ok(Self { stored, bound, contents, inventory, has_manifest })
    }

    /// The shards of the job's part that the folder lacks, or why they cannot be written.
    ///
    /// A `forecast` spares it a trial of its own.
    pub fn to_write(
        &self,
        job: &Job,
        forecast: Option<Forecast>,
        progress: &Progress,
    ) -> std::result::Result<Vec<u64>, String> {
        let Stored { shards, folder, .. } = &self.stored;
        if shards.numbers().is_none() {
            return Err(format!(
                "{} codes need {} shards, and the limit is {MOST_SHARDS}; {WAYS_OUT}, or raise --shard-rows",
                shards.positions,
                shards.count()
            ));
        }
        let missing: Vec<u64> =
            shards_of(job.part, &self.stored).filter(|shard| !self.inventory.finished.contains(shard)).collect();
        let has_files_to_write = !missing.is_empty() || !self.has_manifest;
        if has_files_to_write && let Some(obstacle) = folder.write_obstacle() {
            return Err(obstacle);
        }
        self.check_space(&missing, job.level, forecast, progress)?;
        Ok(missing)
    }

    /// Refuses the `missing` shards if the disk plainly has no room for them.
    fn check_space(
        &self,
        missing: &[u64],
        level: i32,
        forecast: Option<Forecast>,
        progress: &Progress,
    ) -> std::result::Result<(), String> {
        let Stored { selection, shards, shard_count, folder, .. } = &self.stored;
        let positions: f64 = missing.iter().map(|&shard| shards.len(shard)).sum();
        let fraction = missing.len() as f64 / (*shard_count).max(1) as f64;
        let free = folder.free_bytes().map_or(f64::INFINITY, |bytes| bytes as f64);

        // A trial can see nothing of a few rows among many positions, or else far too much. So it is kept within
        // bounds.
        let most_rows = self.bound.as_ref().map_or(positions, |bound| approximate(&bound.rows));
        let most_bytes = most_rows.min(positions) * selection.row_bytes() as f64;
        if most_bytes <= free || missing.is_empty() {
            return Ok(());
        }
        // A row takes a byte at the least, even if the trial meets none.
        let counted_rows = self.bound.as_ref().and_then(RowBound::exactly);
        let least_bytes = counted_rows.map_or(0.0, |rows| rows * fraction);

        let forecast = match forecast {
            Some(forecast) if !forecast.errs_high => Ok(forecast),
            _ => Forecast::without_bias(selection, level, self.bound.as_ref(), progress),
        };
        let expected = forecast.map_err(|error| error.to_string())?.bytes.map_or(0.0, |bytes| bytes * fraction);
        let bytes = most_bytes.min(least_bytes.max(expected));
        let margin = if counted_rows.is_some() { MARGIN_FOR_COUNTED_ROWS } else { MARGIN_FOR_ESTIMATED_ROWS };
        if least_bytes.max(bytes / margin) > free {
            return Err(format!(
                "the shards need {} {}, and {} has {} free; {WAYS_OUT}, or choose another --out",
                if bytes <= least_bytes || bytes > u64::MAX as f64 { "more than" } else { "about" },
                indicatif::DecimalBytes(bytes as u64),
                folder.0.display(),
                indicatif::DecimalBytes(free as u64)
            ));
        }
        Ok(())
    }
}

/// Shards are dealt to the parts in turn.
fn shards_of(part: Part, stored: &Stored) -> impl Iterator<Item = u64> {
    (0..stored.shard_count).filter(move |shard| shard % part.of + 1 == part.number)
}

impl Job {
    /// Works out the shards, and estimates bytes and time. Writes nothing.
    pub fn plan(&self) -> Result<Plan> {
        let progress = &Progress::new();
        let layout = Layout::new(self, progress)?;
        let Stored { selection, shards, folder, job, .. } = &layout.stored;
        let bound = selection.sharpen(layout.bound.clone())?;
        let forecast = Forecast::new(selection, self.level, bound.as_ref(), progress)?;
        let shards_with_rows = forecast.rows.map_or(0.0, |rows| rows.min(approximate(&shards.count())));
        Ok(Plan {
            out: folder.0.clone(),
            flags: job.flags(selection),
            codes: selection.positions.clone(),
            is_filtered: selection.conditions.is_some(),
            shards: shards.count(),
            shard_rows: shards.positions_each().and_then(BigUint::to_u64).unwrap_or(u64::MAX),
            shards_done: layout.inventory.finished.len() as u64,
            rows: forecast.rows,
            most_rows: bound.map(|bound| (bound.rows, bound.is_exact)),
            has_searches: selection.has_searches(),
            memory: memory(selection),
            bytes: forecast.bytes.map(|bytes| bytes + SHARD_OVERHEAD * shards_with_rows),
            core_seconds: forecast.core_seconds,
            obstacle: layout.to_write(self, Some(forecast), progress).err(),
        })
    }
}

fn memory(selection: &Selection) -> u64 {
    let threads = rayon::current_num_threads() as u64;
    let shapes: u64 = selection.family().components().iter().map(|component| component.tabulated_shapes() as u64).sum();
    let mut per_thread = MEMORY_PER_THREAD;
    if is_sieved(selection, &selection.columns) {
        per_thread += MEMORY_PER_SIEVE;
    } else if selection.columns.iter().any(|column| column.is_searched()) {
        per_thread += MEMORY_PER_SEARCH;
    }
    BASE_MEMORY + per_thread * threads + MEMORY_PER_TABULATED_SHAPE * shapes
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

/// Refuses a stored job that is not this one, or is not cut as asked.
pub(super) fn check_same_job(cuts: Option<&Cuts>, asked: &NormalJob, stored: &Stored) -> Result<()> {
    let folder = stored.folder.0.display();
    if stored.job != *asked {
        refuse!(
            "{folder} holds the catalogue of another job ({}); choose another --out",
            stored.job.flags(&stored.selection)
        );
    }
    if cuts.is_some_and(|asked| *asked != stored.shards.cuts) {
        let its_cuts = match stored.shards.positions_each() {
            Some(rows) => format!("it has --shard-rows {rows}, so leave that flag out"),
            None => "its shards follow its rows, so leave out --shard-rows".into(),
        };
        refuse!("{folder} holds this job cut differently; {its_cuts} to resume it, or choose another --out");
    }
    Ok(())
}
