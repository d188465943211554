//! Sieving long ranges on all cores, ahead of the chunks that print them.
//!
//! ```text
//! shards      |               |               |               |
//! ranges   | |   |       |                   |             |      one thread sieves each
//! chunks      | |   |   |   | |   |   |   |   | |   |   |   | |      one thread prints each
//! ```

use std::cell::Cell;
use std::iter::Peekable;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::horizon::Horizon;
use super::pipeline::{self, Worker};
use crate::error::Result;
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::search::pruning::filtered_walk::FilteredWalk;
use crate::search::pruning::sieved::SievedRange;
use crate::search::sieve::{MOST_CODES, MOST_POSITIONS, Sieve};

/// A range may have so many times the codes of the last one that was printed, as far as the time allows.
const GROWTH: f64 = 16.0;
/// No row is printed while a range is sieved, and an interruption loses it. So it should take no longer than
/// this, or than one share in so many of the time so far.
const RANGE_TIME: Duration = Duration::from_secs(4);
const TIME_SHARES: u32 = 16;

/// The sieving for one scan.
pub struct Sieving<'a> {
    pub selection: &'a Selection,
    pub threads: usize,
    /// How many codes the first ranges have.
    pub first_codes: u64,
    pub progress: &'a Progress,
}

/// The sieved ranges of a scan, in order.
pub struct SievedRanges<'a> {
    coming: &'a mut dyn Iterator<Item = Result<Sieved>>,
    current: Arc<SievedRange>,
    /// What the next range to be cut may have.
    codes_allowed: &'a Cell<u64>,
    begun: Instant,
}

/// A range to sieve, which was cut for so many `codes`.
struct Task {
    positions: Range<BigUint>,
    codes: u64,
}

/// What a [`Task`] comes to.
#[derive(Default)]
struct Sieved {
    range: SievedRange,
    codes: u64,
    time: Duration,
}

impl Sieving<'_> {
    /// Calls `print` with the ranges of these `ranges`, which must be in increasing order.
    pub fn run(
        &self,
        ranges: impl Iterator<Item = Range<BigUint>>,
        print: impl FnOnce(SievedRanges<'_>) -> Result<()>,
    ) -> Result<()> {
        let progress = self.progress.subordinate();
        let horizon = Horizon::default();
        let codes_allowed = Cell::new(self.first_codes);
        let per_thread = Integer::div_ceil(&self.selection.positions, &self.threads.into());
        let mut tasks = Tasks {
            ranges: ranges.peekable(),
            rest: None,
            cutter: FilteredWalk::new(self.selection, &progress),
            horizon: &horizon,
            codes_allowed: &codes_allowed,
            most_codes: per_thread.to_u64().unwrap_or(u64::MAX).clamp(1, MOST_CODES),
        };
        let new_worker = || {
            let walk = FilteredWalk::new(self.selection, &progress);
            let sieve =
                Sieve::new(self.selection, &self.selection.columns, walk, &progress).expect("the job is sieved");
            SieveWorker { sieve, skip_limit: &self.selection.positions, horizon: &horizon }
        };
        pipeline::ahead(self.threads, &mut tasks, new_worker, |coming| {
            let outcome = print(SievedRanges {
                coming,
                current: Arc::default(),
                codes_allowed: &codes_allowed,
                begun: Instant::now(),
            });
            // Nobody wants the ranges that are still being sieved.
            progress.cancel();
            outcome
        })
    }
}

impl SievedRanges<'_> {
    /// The one that holds a position of the ranges. The positions that are asked for must not fall.
    pub fn holding(&mut self, position: &BigUint) -> Result<Arc<SievedRange>> {
        while self.current.positions.end <= *position {
            self.current = Arc::default();
            let Sieved { range, codes, time } = self.coming.next().expect("the sieved ranges cover the shards")?;
            self.current = Arc::new(range);
            let time_allowed = RANGE_TIME.max(self.begun.elapsed() / TIME_SHARES);
            let growth = time_allowed.div_duration_f64(time).min(GROWTH);
            self.codes_allowed.set((growth * codes as f64).ceil() as u64);
        }
        Ok(self.current.clone())
    }
}

/// Cuts ranges into ranges, each only when it is asked for.
struct Tasks<'a, Ranges: Iterator> {
    /// Those that have not been begun.
    ranges: Peekable<Ranges>,
    /// What is left of those that have, as long as each ends where the next starts.
    rest: Option<Range<BigUint>>,
    cutter: FilteredWalk<'a>,
    horizon: &'a Horizon,
    codes_allowed: &'a Cell<u64>,
    most_codes: u64,
}

impl<Ranges: Iterator<Item = Range<BigUint>>> Iterator for Tasks<'_, Ranges> {
    type Item = Result<Task>;

    fn next(&mut self) -> Option<Result<Task>> {
        let mut rest = self.rest.take().or_else(|| self.ranges.next())?;
        while let Some(adjacent) = self.ranges.next_if(|next| next.start == rest.end) {
            rest.end = adjacent.end;
        }
        let codes = self.codes_allowed.get().min(self.most_codes);
        let cut = self.cutter.cut_closely(&self.horizon.beyond(&rest), codes, MOST_POSITIONS);
        if let Ok(positions) = &cut
            && positions.end < rest.end
        {
            self.rest = Some(positions.end.clone()..rest.end);
        }
        Some(cut.map(|positions| Task { positions, codes }))
    }
}

/// A [`Sieve`] that reports to its [`Tasks`].
struct SieveWorker<'a> {
    sieve: Sieve<'a>,
    skip_limit: &'a BigUint,
    horizon: &'a Horizon,
}

impl Worker for SieveWorker<'_> {
    type Task = Task;
    type Out = Sieved;

    fn work(&mut self, task: &Task, out: &mut Sieved) -> Result<()> {
        let begun = Instant::now();
        let range = self.sieve.sieve(&task.positions, self.skip_limit)?;
        self.horizon.raise_to(range.positions.end.clone());
        *out = Sieved { range, codes: task.codes, time: begun.elapsed() };
        Ok(())
    }
}
