//! Estimating bytes and time from a short trial at places spread over the selection.

use std::ops::Range;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::rows::scan::{Batch, Encoding, Producer, chunk_rows};
use crate::search::pruning::filtered_walk::FilteredWalk;
use crate::search::sieve::{MOST_POSITIONS, Sieve};

const BUDGET: Duration = Duration::from_millis(400);
/// A trial ends at `BUDGET` once it has seen this many places, and at `PATIENCE` regardless.
const FEWEST_PLACES: u64 = 16;
const PATIENCE: Duration = Duration::from_secs(1);
/// A trial by rows goes past `BUDGET` until it has this many.
const FEWEST_ROWS: f64 = 16.0;
/// 2^64 divided by the golden ratio. Its multiples spread evenly, however many of them are taken.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
/// A frame of a few rows is mostly tables, so slow rows are tried in growing numbers from here.
const FIRST_SLOW_ROWS: u64 = 1;
/// The sieve gains from still longer ranges, but a trial has no time for those.
const MOST_SIEVED_ROWS: u64 = 1 << 15;
const MOST_TEXT: u64 = 8 << 20;

/// What the [`Rates`] of a trial are means of.
#[derive(Clone, Copy)]
pub enum Per {
    /// A position of the selection, whether or not it passes the conditions.
    Position,
    /// A code that a walk stops at, in a selection with suffix sums.
    Candidate,
    Row,
}

/// Means for one position, candidate or row.
#[derive(Clone, Copy)]
pub struct Rates {
    pub rows: f64,
    pub bytes: f64,
    /// On one core, without the disk.
    pub seconds: f64,
}

/// `None` if not even one position, or one row, could be finished. An interruption only ends it early.
pub fn trial(selection: &Selection, level: i32, per: Per, progress: &Progress) -> Result<Option<Rates>> {
    if selection.positions == BigUint::ZERO {
        return Ok(None);
    }
    let progress = progress.expiring_after(PATIENCE);
    let trial = Trial::new(selection, level, &progress);
    match per {
        Per::Position => trial.jump_about(),
        Per::Candidate | Per::Row => trial.walk_on(per),
    }
}

/// Sums over some chunks.
#[derive(Default)]
struct Totals {
    /// Those that a walk may have stopped at.
    codes: f64,
    rows: f64,
    bytes: f64,
    seconds: f64,
}

/// Makes chunks as a run does, throws them away, and keeps their totals.
struct Trial<'a> {
    selection: &'a Selection,
    producer: Producer<'a>,
    cutter: FilteredWalk<'a>,
    sieve: Option<Sieve<'a>>,
    /// The last chunk that was made.
    batch: Batch,
    /// The number of codes in the next chunk. It grows up to `full_count`, which is what a run takes.
    count: u64,
    full_count: u64,
    /// How many places have been chosen.
    places: u64,
    begun: Instant,
    finished: Totals,
    /// The chunk that `PATIENCE` has cut off, if there is one. It has no rows and no bytes.
    cut_off: Option<Totals>,
}

impl<'a> Trial<'a> {
    fn new(selection: &'a Selection, level: i32, progress: &'a Progress) -> Self {
        let form = Encoding::Frame(level);
        let sieve = Sieve::new(selection, &selection.columns, FilteredWalk::new(selection, progress), progress);
        let most = if sieve.is_some() {
            MOST_SIEVED_ROWS.min(MOST_TEXT / selection.row_bytes())
        } else {
            chunk_rows(selection, form, 1)
        };
        let full_count = most.min(selection.positions.to_u64().unwrap_or(u64::MAX));
        Self {
            selection,
            producer: Producer::new(selection, form, progress),
            cutter: FilteredWalk::new(selection, progress),
            sieve,
            batch: Batch::default(),
            count: if selection.has_slow_rows() { FIRST_SLOW_ROWS } else { full_count },
            full_count,
            places: 0,
            begun: Instant::now(),
            finished: Totals::default(),
            cut_off: None,
        }
    }

    /// Means for one position, from one chunk at each place.
    fn jump_about(mut self) -> Result<Option<Rates>> {
        let positions = &self.selection.positions;
        while self.cut_off.is_none() {
            let start = self.next_place(&(positions - self.count + 1u32));
            let range = start.clone()..start + self.count;
            if self.cutter.cut(&range, 1).is_ok_and(|cut| cut.codes == 0) {
                // A run makes no chunk of a range without candidates.
                self.finished.codes += self.count as f64;
            } else {
                self.make_chunk(&range, self.count)?;
            }
            let has_seen_all_twice = self.finished.codes >= 2.0 * approximate(positions);
            let is_out_of_time = self.places >= FEWEST_PLACES && self.begun.elapsed() > BUDGET;
            if self.count == self.full_count && (has_seen_all_twice || is_out_of_time) {
                break;
            }
            self.grow_by(self.count);
        }

        let Totals { codes: positions, rows, bytes, seconds } = self.finished;
        if positions == 0.0 {
            return Ok(None);
        }
        let mut rates = Rates { rows: rows / positions, bytes: bytes / positions, seconds: seconds / positions };
        // The codes that take longest are the ones that a trial cuts off, so their time must count.
        if let Some(cut_off) = self.cut_off {
            rates.seconds = rates.seconds.max((seconds + cut_off.seconds) / (positions + cut_off.codes));
        }
        Ok(Some(rates))
    }

    /// Means for one row or candidate. From each place it walks on as a run does, since a few rows of a huge family
    /// cost mostly the skipping between them.
    fn walk_on(mut self, per: Per) -> Result<Option<Rates>> {
        let positions = &self.selection.positions;
        let mut start = BigUint::ZERO;
        loop {
            let elapsed = self.begun.elapsed();
            let time_allowed = if self.finished.rows < FEWEST_ROWS { PATIENCE } else { BUDGET };
            if elapsed >= time_allowed {
                break;
            }
            // Each place gets an equal share of the budget.
            let time_to_move = BUDGET.mul_f64(self.places as f64 / FEWEST_PLACES as f64);
            if start >= *positions || elapsed > time_to_move {
                start = self.next_place(positions);
            }
            let cut = match self.cutter.cut(&(start.clone()..positions.clone()), self.count) {
                Err(Error::Interrupted) => break,
                outcome => outcome?,
            };
            if cut.codes == 0 && start > BigUint::ZERO {
                // All rows may lie before every place.
                start = BigUint::ZERO;
                continue;
            }
            self.make_chunk(&(start.clone()..cut.end), cut.codes)?;
            if self.cut_off.is_some() {
                break;
            }
            start += &self.batch.written.covered;
            self.grow_by(if self.selection.suffix_sums.is_some() { self.count } else { self.batch.written.rows });
        }

        let Totals { codes, rows, bytes, .. } = self.finished;
        let count = if matches!(per, Per::Row) { rows } else { codes };
        if count == 0.0 {
            return Ok(None);
        }
        Ok(Some(Rates {
            rows: rows / count,
            bytes: bytes / count,
            seconds: self.begun.elapsed().as_secs_f64() / count,
        }))
    }

    /// A position below `end`, far from the places before it.
    fn next_place(&mut self, end: &BigUint) -> BigUint {
        self.places += 1;
        (end * self.places.wrapping_mul(GOLDEN)) >> 64
    }

    fn grow_by(&mut self, more: u64) {
        self.count = self.full_count.min(self.count + more);
    }

    fn produce(&mut self, positions: &Range<BigUint>) -> Result<()> {
        // So few codes in so many positions have no siblings to speak of.
        let is_too_wide = &positions.end - &positions.start > MOST_POSITIONS.into();
        let sieve = match &mut self.sieve {
            Some(sieve) if !is_too_wide => sieve,
            _ => return self.producer.produce(positions, None, &mut self.batch),
        };
        let sieved = sieve.sieve(positions, &self.selection.positions)?;
        self.producer.produce(positions, Some(&sieved), &mut self.batch)?;
        self.batch.written.covered = sieved.positions.end - &positions.start;
        Ok(())
    }

    /// Makes a chunk that has so many codes, and counts it as finished or as cut off.
    fn make_chunk(&mut self, positions: &Range<BigUint>, codes: u64) -> Result<()> {
        let timer = Instant::now();
        let outcome = self.produce(positions);
        let seconds = timer.elapsed().as_secs_f64();
        if let Err(Error::Interrupted) = outcome {
            self.cut_off = Some(Totals { codes: codes as f64, seconds, ..Totals::default() });
            return Ok(());
        }
        outcome?;
        self.finished.codes += codes as f64;
        self.finished.rows += self.batch.written.rows as f64;
        self.finished.bytes += self.batch.bytes.len as f64;
        // Positions that a condition skips cost nothing, however many chunks they would fill.
        self.finished.seconds += seconds * codes as f64 / approximate(&self.batch.written.covered);
        Ok(())
    }
}
