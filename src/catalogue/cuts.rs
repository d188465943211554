//! Where the shards of a job are cut, unless it says so itself.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::shards::{Cuts, MOST_SHARDS};
use crate::counting::RowBound;
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::seeker::Seeker;
use crate::request::selection::Selection;

/// The text of a default shard: a second or less of work, and tens of megabytes on disk.
const SHARD_BYTES: u64 = 512 << 20;
const SLOW_SHARD_ROWS: u64 = 100_000;
/// A job is *sparse* if fewer than one code in so many is a row.
const SPARSE_RATIO: u32 = 16;
/// Its rows lie close together, and the manifest may have to list its shards, so it aims at no more than this.
const MOST_SPARSE_SHARDS: u64 = 4096;
/// The listed starts have at most so many bits together, which is about 0.6 MB of text.
const MOST_LISTED_BITS: u64 = 2 << 20;

/// For as many shards as the rows would fill that the conditions leave at most. It depends on the job alone.
pub fn by_default(selection: &Selection, bound: Option<&RowBound>, progress: &Progress) -> Result<Cuts> {
    let positions = &selection.positions;
    let rows_each = BigUint::from(rows_in_full_shard(selection));
    let equal = |count: BigUint| Integer::div_ceil(positions, &count).max(rows_each.clone());
    let Some(conditions) = &selection.conditions else { return Ok(Cuts::Every(rows_each)) };
    if selection.shuffle.is_some() {
        return Ok(Cuts::Every(rows_each));
    }
    let Some(bound) = bound else {
        let may_be_sparse = selection.outlook.is_some() || conditions.passing_sizes().contains(&false);
        return Ok(Cuts::Every(if may_be_sparse { equal(MOST_SPARSE_SHARDS.into()) } else { rows_each }));
    };
    if bound.rows == *positions {
        return Ok(Cuts::Every(rows_each));
    }

    let filled = Integer::div_ceil(&bound.rows, &rows_each).max(1u32.into());
    if &bound.rows * SPARSE_RATIO >= *positions {
        return Ok(Cuts::Every(equal(filled.min(MOST_SHARDS.into()))));
    }
    // One shard needs no cut, and a job that would fill more than can be had is not going to run.
    let Some(filled) = filled.to_u64().filter(|filled| (2..=MOST_SHARDS).contains(filled)) else {
        return Ok(Cuts::Every(equal(filled.min(MOST_SPARSE_SHARDS.into()))));
    };
    let count = filled.min(MOST_SPARSE_SHARDS).min(MOST_LISTED_BITS / positions.bits());
    around_rows(selection, count, equal(count.into()), &rows_each, progress)
}

/// A round number.
fn rows_in_full_shard(selection: &Selection) -> u64 {
    let fitting = (SHARD_BYTES / selection.row_bytes()).max(1);
    let power = 10u64.pow(fitting.ilog10());
    let round = [5, 2].into_iter().map(|lead| lead * power).find(|&rows| rows <= fitting).unwrap_or(power);
    if selection.has_slow_rows() { round.min(SLOW_SHARD_ROWS) } else { round }
}

/// Equal shards of this `width` stay if each has a candidate. Otherwise the stretches are made shorter until about
/// `count` of them have one, and each of those gets a shard that also covers the empty ones after it.
fn around_rows(
    selection: &Selection,
    count: u64,
    mut width: BigUint,
    least_width: &BigUint,
    progress: &Progress,
) -> Result<Cuts> {
    // A walk does without an outlook under conditions on sizes.
    let is_for_sizes = !selection.split_conditions().are_selective();
    let for_sizes = if is_for_sizes { selection.outlook_of_all_that_split(progress)? } else { None };
    let Some(outlook) = selection.outlook.as_ref().or(for_sizes.as_ref()) else { return Ok(Cuts::Every(width)) };
    let mut seeker = Seeker::new(selection.family(), outlook, progress);
    let mut starts = occupied_stretches(selection, &mut seeker, &width)?;
    if starts.is_empty() || BigUint::from(starts.len()) == Integer::div_ceil(&selection.positions, &width) {
        return Ok(Cuts::Every(width));
    }
    while 4 * (starts.len() as u64) < 3 * count && width > *least_width {
        width = (width * starts.len() / count).max(least_width.clone());
        starts = occupied_stretches(selection, &mut seeker, &width)?;
    }
    starts[0] = BigUint::ZERO;
    Ok(Cuts::At(starts))
}

/// Of the stretches of this width that have a candidate, the first position.
fn occupied_stretches(selection: &Selection, seeker: &mut Seeker<'_>, width: &BigUint) -> Result<Vec<BigUint>> {
    let mut starts = Vec::new();
    let mut rest = BigUint::ZERO..selection.positions.clone();
    while seeker.seek(selection, &rest)? {
        let start = seeker.position(selection) / width * width;
        rest.start = &start + width;
        starts.push(start);
    }
    Ok(starts)
}
