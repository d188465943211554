//! Where the shards of a job are cut, unless it says so itself.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::shards::{Cuts, MOST_SHARDS};
use crate::error::Result;
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::search::count::RowBound;
use crate::search::pruning::seeker::Seeker;

/// The text of a default shard: a second or less of work, and tens of megabytes on disk.
const SHARD_BYTES: u64 = 512 << 20;
const SLOW_SHARD_ROWS: u64 = 100_000;
/// A job is *sparse* if fewer than one code of its listing in so many passes, whatever its range.
const SPARSE_RATIO: u32 = 16;
/// Its rows lie close together, and the manifest may have to list its shards, so it aims at no more than this.
const MOST_SPARSE_SHARDS: u64 = 4096;
const MOST_CANDIDATES_COUNTED: u64 = 100_000;
/// The listed starts have about so many bits together at the most, which is 0.6 MB of text.
const LISTED_BITS: u64 = 2 << 20;

/// For as many shards as the rows would fill that the conditions leave at most. It depends on the job alone.
pub fn by_default(selection: &Selection, bound: Option<&RowBound>, progress: &Progress) -> Result<Cuts> {
    let full_shard = BigUint::from(rows_in_full_shard(selection));
    let Some(conditions) = &selection.conditions else { return Ok(Cuts::Every(full_shard)) };
    if selection.shuffle.is_some() {
        return Ok(Cuts::Every(full_shard));
    }
    let Some(bound) = bound else {
        let may_be_sparse = selection.suffix_sums.is_some() || conditions.passing_sizes().contains(&false);
        return Ok(Cuts::Every(if may_be_sparse { width_for(selection, MOST_SPARSE_SHARDS) } else { full_shard }));
    };

    let filled = Integer::div_ceil(&bound.rows, &full_shard).to_u64().unwrap_or(u64::MAX).max(1);
    if &bound.in_listing * SPARSE_RATIO < selection.listing.count() {
        sparse(selection, filled, progress)
    } else if bound.rows == selection.positions {
        Ok(Cuts::Every(full_shard))
    } else {
        Ok(Cuts::Every(width_for(selection, filled.min(MOST_SHARDS))))
    }
}

/// The positions in each of so many equal shards, but no fewer than a full shard has rows.
fn width_for(selection: &Selection, shards: u64) -> BigUint {
    Integer::div_ceil(&selection.positions, &shards.into()).max(rows_in_full_shard(selection).into())
}

/// A round number.
fn rows_in_full_shard(selection: &Selection) -> u64 {
    let fitting = (SHARD_BYTES / selection.row_bytes()).max(1);
    let power = 10u64.pow(fitting.ilog10());
    let round = [5, 2].into_iter().map(|lead| lead * power).find(|&rows| rows <= fitting).unwrap_or(power);
    if selection.has_slow_rows() { round.min(SLOW_SHARD_ROWS) } else { round }
}

/// For a sparse job, whose rows would fill at most so many shards.
fn sparse(selection: &Selection, filled: u64, progress: &Progress) -> Result<Cuts> {
    // One shard needs no cut, and a job that would fill more than can be had is not going to run. But a range
    // may have far fewer rows than its bound.
    if filled == 1 || filled > MOST_SHARDS && selection.has_all_positions() {
        return Ok(Cuts::Every(width_for(selection, filled.min(MOST_SPARSE_SHARDS))));
    }
    let count = filled.min(MOST_SPARSE_SHARDS).min(LISTED_BITS / selection.positions.bits());

    // A walk does without suffix sums under conditions such as those on sizes, but the cuts need them.
    let walk_skips_suffix_sums = !selection.split_conditions().are_selective();
    let own_suffix_sums =
        if walk_skips_suffix_sums { selection.suffix_sums_of_all_that_split(progress)? } else { None };
    match selection.suffix_sums.as_ref().or(own_suffix_sums.as_ref()) {
        Some(suffix_sums) => around_rows(selection, &mut Seeker::new(selection.family(), suffix_sums, progress), count),
        None => Ok(Cuts::Every(width_for(selection, count))),
    }
}

/// `count` equal shards stay if each has a candidate. Otherwise the ranges are made shorter until about
/// that many have one, and each of those gets a shard that also covers the empty ones after it.
fn around_rows(selection: &Selection, seeker: &mut Seeker<'_>, count: u64) -> Result<Cuts> {
    if has_few_candidates(selection, seeker)? {
        return Ok(Cuts::Every(width_for(selection, 1)));
    }
    let least_width = BigUint::from(rows_in_full_shard(selection));
    let mut width = width_for(selection, count);
    let mut starts = occupied_ranges(selection, seeker, &width)?;
    if BigUint::from(starts.len()) == Integer::div_ceil(&selection.positions, &width) {
        return Ok(Cuts::Every(width));
    }
    while 4 * (starts.len() as u64) < 3 * count && width > least_width {
        width = (width * starts.len() / count).max(least_width.clone());
        starts = occupied_ranges(selection, seeker, &width)?;
    }
    starts[0] = BigUint::ZERO;
    Ok(Cuts::At(starts))
}

/// Whether they are quickly counted, and fit one shard.
fn has_few_candidates(selection: &Selection, seeker: &mut Seeker<'_>) -> Result<bool> {
    let most = rows_in_full_shard(selection).min(MOST_CANDIDATES_COUNTED);
    let cut = seeker.cut(selection, &(BigUint::ZERO..selection.positions.clone()), most)?;
    Ok(cut.end == selection.positions)
}

/// Of the ranges of this width that have a candidate, the first position.
fn occupied_ranges(selection: &Selection, seeker: &mut Seeker<'_>, width: &BigUint) -> Result<Vec<BigUint>> {
    let mut starts = Vec::new();
    let mut rest = BigUint::ZERO..selection.positions.clone();
    while seeker.seek(selection, &rest)? {
        let start = seeker.position(selection) / width * width;
        rest.start = &start + width;
        starts.push(start);
    }
    Ok(starts)
}
