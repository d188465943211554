//! Estimating bytes and time from a short trial at places spread over the selection.

use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::request::selection::Selection;
use crate::text::scan::{Batch, Form, Producer, chunk_rows};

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

/// Means for one position of the selection, or for one row.
#[derive(Clone, Copy)]
pub struct Rates {
    pub rows: f64,
    pub bytes: f64,
    /// On one core, without the disk.
    pub seconds: f64,
}

/// `None` if not even one place could be finished.
pub fn trial(selection: &Selection, level: i32) -> Result<Option<Rates>> {
    let progress = Progress::expiring_after(PATIENCE);
    let mut producer = Producer::new(selection, Form::Frame(level), &progress);
    let full = chunk_rows(selection, Form::Frame(level), 1).min(selection.positions.to_u64().unwrap_or(u64::MAX));
    let mut count = if selection.has_slow_rows() { FIRST_SLOW_ROWS.min(full) } else { full };
    let (begun, mut batch) = (Instant::now(), Batch::default());
    let (mut rates, mut sums, mut places, mut tried) = (None, [0.0; 3], 0, 0.0);

    for step in 1u64.. {
        let start = place(step, &selection.positions - count + 1u32);
        let timer = Instant::now();
        let outcome = producer.produce(&start, count, &mut batch);
        if count == 0 || matches!(outcome, Err(Error::Interrupted)) {
            // The codes that take longest are the ones that a trial cuts off, so their time must count.
            let seconds = (sums[2] + timer.elapsed().as_secs_f64()) / (tried + count as f64);
            return Ok(rates.map(|rates: Rates| Rates { seconds: rates.seconds.max(seconds), ..rates }));
        }
        outcome?;
        // Positions that a condition skips cost nothing, however many chunks they would fill.
        let seconds = timer.elapsed().as_secs_f64() * count as f64 / approximate(&batch.tally.covered);
        let measured = [batch.tally.rows as f64, batch.bytes.len as f64, seconds];
        sums.iter_mut().zip(measured).for_each(|(sum, value)| *sum += value);
        (places, tried) = (places + 1, tried + count as f64);
        rates = Some(Rates { rows: sums[0] / tried, bytes: sums[1] / tried, seconds: sums[2] / tried });
        if count < full {
            count = full.min(2 * count);
        } else if tried >= 2.0 * approximate(&selection.positions)
            || places >= FEWEST_PLACES && begun.elapsed() > BUDGET
        {
            break;
        }
    }
    Ok(rates)
}

/// Means for one row. From each place it walks on as a run does, since a few rows of a huge family
/// cost mostly the skipping between them. Places fall where rows are rare, so it errs on the high side.
pub fn trial_by_rows(selection: &Selection, level: i32) -> Result<Option<Rates>> {
    let progress = Progress::expiring_after(PATIENCE);
    let mut producer = Producer::new(selection, Form::Frame(level), &progress);
    let full = chunk_rows(selection, Form::Frame(level), 1);
    let mut count = if selection.has_slow_rows() { FIRST_SLOW_ROWS } else { full };
    let (begun, mut batch) = (Instant::now(), Batch::default());
    let (mut start, mut step, mut rows, mut bytes) = (BigUint::ZERO, 0, 0.0, 0.0);

    while begun.elapsed() < if rows < FEWEST_ROWS { PATIENCE } else { BUDGET } {
        if start >= selection.positions || begun.elapsed() > BUDGET.mul_f64(step as f64 / FEWEST_PLACES as f64) {
            step += 1;
            start = place(step, selection.positions.clone());
        }
        let left = (&selection.positions - &start).to_u64().unwrap_or(u64::MAX);
        match producer.produce(&start, count.min(left), &mut batch) {
            Err(Error::Interrupted) => break,
            outcome => outcome?,
        }
        start += &batch.tally.covered;
        (rows, bytes) = (rows + batch.tally.rows as f64, bytes + batch.bytes.len as f64);
        count = full.min(count + batch.tally.rows);
    }
    Ok((rows > 0.0).then(|| Rates { rows: 1.0, bytes: bytes / rows, seconds: begun.elapsed().as_secs_f64() / rows }))
}

fn place(step: u64, places: BigUint) -> BigUint {
    (places * step.wrapping_mul(GOLDEN)) >> 64
}
