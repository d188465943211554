//! Deciding what a run has to do, and whether it can, before it writes anything.

use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::estimate::{Per, Rates, trial};
use super::folder::{Contents, Folder};
use super::manifest::{Manifest, NormalJob, Stored};
use super::shards::{MOST_SHARDS, Shards};
use crate::algebra::digits::approximate;
use crate::counting::RowBound;
use crate::error::{Result, refuse};
use crate::request::job::{Job, Part};
use crate::request::selection::Selection;
use crate::text::compress::LEVELS;

/// The header frame and the tables of a shard.
const SHARD_OVERHEAD: f64 = 200.0;
/// The bytes of memory that a run takes apart from its threads and its tables.
const BASE_MEMORY: u64 = 64 << 20;
const MEMORY_PER_THREAD: u64 = 32 << 20;
const MEMORY_PER_TABULATED_SHAPE: u64 = 96;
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
        let asked = NormalJob::new(job, &selection);
        let folder =
            Folder(job.out.clone().unwrap_or_else(|| Path::new("catalogues").join(asked.folder_name(&selection))));
        if folder.0.as_os_str().is_empty() || folder.0.ancestors().any(Path::is_file) {
            refuse!("`{}` cannot be a folder; choose another --out", folder.0.display());
        }
        // In this order, since a run that starts meanwhile writes its manifest before any shard.
        let foreign = folder.contents(0)?.strays.into_iter().next();
        let stored = Manifest::load(&folder.0)?;
        let shards = match (&stored, foreign) {
            (Some(stored), _) => check_same_job(job.shard_rows.map(BigUint::from), &asked, stored, &folder)?,
            (None, None) => Shards::new(&selection, job.shard_rows.map(BigUint::from)),
            (None, Some(name)) => refuse!(
                "{} holds {name} but no manifest, so its job is unknown; choose another --out",
                folder.0.display()
            ),
        };
        let contents = folder.contents(shards.numbers().map_or(0, |numbers| numbers.end))?;
        let has_manifest = stored.is_some();
        if let Some(stored) = stored {
            // An old catalogue may count its positions in another way.
            selection = stored.selection;
        }
        Ok(Self { selection, shards, folder, contents, has_manifest })
    }

    /// The shards of the job's part that the folder lacks, or why they cannot be written.
    ///
    /// `per_position` spares it a trial of its own.
    pub fn to_write(&self, job: &Job, per_position: Option<Rates>) -> std::result::Result<Vec<u64>, String> {
        let Some(numbers) = self.shards.numbers() else {
            return Err(format!(
                "{} codes need {} shards, and the limit is {MOST_SHARDS}; {WAYS_OUT}, or raise --shard-rows",
                self.shards.positions,
                self.shards.count()
            ));
        };
        let shard_count = numbers.end;
        let missing: Vec<u64> =
            numbers.filter(|&shard| is_dealt_to(shard, job.part) && !self.contents.has(shard)).collect();
        let has_files_to_write = !missing.is_empty() || !self.has_manifest;
        if has_files_to_write && let Some(obstacle) = self.folder.write_obstacle() {
            return Err(obstacle);
        }
        self.check_space(&missing, shard_count, job.level, per_position)?;
        Ok(missing)
    }

    /// Whether the disk has room for the `missing` shards.
    fn check_space(
        &self,
        missing: &[u64],
        shard_count: u64,
        level: i32,
        mut per_position: Option<Rates>,
    ) -> std::result::Result<(), String> {
        let positions: f64 = missing.iter().map(|&shard| self.shards.len(shard)).sum();
        let free = self.folder.free_bytes().map_or(f64::INFINITY, |bytes| bytes as f64);

        // A trial sees nothing of a few rows among many positions, or else far too much. So it is kept within bounds.
        let bound = self.selection.most_rows();
        let most_rows = bound.as_ref().map_or(positions, |bound| approximate(&bound.rows));
        let most_bytes = most_rows.min(positions) * self.selection.row_bytes() as f64;
        // A row takes a byte at the least, even if the trial meets none.
        let least_bytes = exact_rows(&bound).map_or(0.0, |rows| rows * missing.len() as f64 / shard_count as f64);

        if per_position.is_none() && most_bytes > free {
            per_position = trial(&self.selection, level, Per::Position).map_err(|error| error.to_string())?;
        }
        let Some(rates) = per_position else { return Ok(()) };
        let bytes = most_bytes.min(least_bytes.max(positions * rates.bytes));
        if bytes > free {
            return Err(format!(
                "the shards need {} {}, and {} has {} free; {WAYS_OUT}, or choose another --out",
                if bytes <= least_bytes || bytes > u64::MAX as f64 { "more than" } else { "about" },
                indicatif::DecimalBytes(bytes as u64),
                self.folder.0.display(),
                indicatif::DecimalBytes(free as u64)
            ));
        }
        Ok(())
    }
}

/// Shards are dealt to the parts in turn.
fn is_dealt_to(shard: u64, part: Part) -> bool {
    shard % part.of + 1 == part.number
}

fn exact_rows(bound: &Option<RowBound>) -> Option<f64> {
    bound.as_ref().filter(|bound| bound.is_exact).map(|bound| approximate(&bound.rows))
}

/// What a trial says of a whole selection. Each is `None` if it was too slow to tell.
struct Forecast {
    rows: Option<f64>,
    /// Of the frames of rows alone.
    bytes: Option<f64>,
    core_seconds: Option<f64>,
    /// The rates behind it, unless those were for a row.
    per_position: Option<Rates>,
}

impl Forecast {
    /// Goes by rows where conditions leave a known number of them, and otherwise by positions.
    fn new(selection: &Selection, level: i32, exact_rows: Option<f64>) -> Result<Self> {
        if let Some(rows) = exact_rows
            && rows > 0.0
            && selection.conditions.is_some()
            && let Some(per_row) = trial(selection, level, Per::Row)?
        {
            return Ok(Self {
                rows: Some(rows),
                bytes: Some(rows * per_row.bytes),
                core_seconds: Some(rows * per_row.seconds),
                per_position: None,
            });
        }
        let per_position = trial(selection, level, Per::Position)?;
        // The positions may be too many for a float, and 0·∞ is not 0.
        let total = |rate: f64| if rate > 0.0 { rate * approximate(&selection.positions) } else { 0.0 };
        Ok(Self {
            rows: exact_rows.or(per_position.map(|rates| total(rates.rows))),
            bytes: per_position.map(|rates| total(rates.bytes)),
            core_seconds: per_position.map(|rates| total(rates.seconds)),
            per_position,
        })
    }
}

impl Job {
    /// Works out the shards, and estimates bytes and time. Writes nothing.
    pub fn plan(&self) -> Result<Plan> {
        let layout = Layout::new(self)?;
        let Layout { selection, shards, contents, .. } = &layout;
        let bound = selection.most_rows();
        let forecast = Forecast::new(selection, self.level, exact_rows(&bound))?;
        let shards_with_rows = forecast.rows.map_or(0.0, |rows| rows.min(approximate(&shards.count())));
        Ok(Plan {
            out: layout.folder.0.clone(),
            flags: NormalJob::new(self, selection).flags(selection),
            codes: selection.positions.clone(),
            is_filtered: selection.conditions.is_some(),
            shards: shards.count(),
            shard_rows: shards.rows_each.to_u64().unwrap_or(u64::MAX),
            shards_done: contents.with_rows.union(&contents.without_rows).count() as u64,
            rows: forecast.rows,
            most_rows: bound.map(|bound| (bound.rows, bound.is_exact)),
            has_searches: selection.has_searches(),
            memory: memory(selection),
            bytes: forecast.bytes.map(|bytes| bytes + SHARD_OVERHEAD * shards_with_rows),
            core_seconds: forecast.core_seconds,
            obstacle: layout.to_write(self, forecast.per_position).err(),
        })
    }
}

fn memory(selection: &Selection) -> u64 {
    let threads = rayon::current_num_threads() as u64;
    let shapes: u64 = selection.family().components().iter().map(|component| component.tabulated_shapes() as u64).sum();
    BASE_MEMORY + MEMORY_PER_THREAD * threads + MEMORY_PER_TABULATED_SHAPE * shapes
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
    asked: &NormalJob,
    stored: &Stored,
    folder: &Folder,
) -> Result<Shards> {
    let folder = folder.0.display();
    let rows = &stored.shards.rows_each;
    if stored.job != *asked {
        refuse!(
            "{folder} holds the catalogue of another job ({}); choose another --out",
            stored.job.flags(&stored.selection)
        );
    }
    if rows_each.is_some_and(|asked| asked != *rows) {
        refuse!(
            "{folder} holds this job cut differently; it has --shard-rows {rows}, so leave that flag out to resume it, or choose another --out"
        );
    }
    Ok(stored.shards.clone())
}
