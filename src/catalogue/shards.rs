//! How the positions of a selection are cut into shards, and what the shards are called.

use std::ops::{AddAssign, Range};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algebra::digits::approximate;
use crate::counting::RowBound;
use crate::request::selection::Selection;
use crate::text::scan::{Batch, ShardRange};

/// Names have six digits. File systems and readers suffer long before that.
pub const MOST_SHARDS: u64 = 1_000_000;
/// The text of a default shard: a second or less of work, and tens of megabytes on disk.
const SHARD_BYTES: u64 = 512 << 20;
const SLOW_SHARD_ROWS: u64 = 100_000;
/// Equations on shapes can leave a few rows of a vast listing. Such jobs get as many shards as those
/// rows would fill, and no more than this, since the rows lie close together.
const MOST_SPARSE_SHARDS: u64 = 4096;

const PREFIX: &str = "part-";
/// The ending of a shard with rows.
pub const ROWS: &str = ".csv.zst";
/// The ending of the empty file that stands for a shard without rows.
pub const NO_ROWS: &str = ".empty";

/// A number of positions, cut into equal shards and a last one that may be smaller.
#[derive(Clone, Debug, PartialEq)]
pub struct Shards {
    pub positions: BigUint,
    pub rows_each: BigUint,
}

impl Shards {
    pub fn new(selection: &Selection, rows_each: Option<BigUint>) -> Self {
        Self { positions: selection.positions.clone(), rows_each: rows_each.unwrap_or_else(|| default_rows(selection)) }
    }

    pub fn count(&self) -> BigUint {
        Integer::div_ceil(&self.positions, &self.rows_each)
    }

    /// `None` if there are more than [`MOST_SHARDS`].
    pub fn numbers(&self) -> Option<Range<u64>> {
        self.count().to_u64().filter(|&count| count <= MOST_SHARDS).map(|count| 0..count)
    }

    pub fn range(&self, shard: u64) -> Range<BigUint> {
        let start = BigUint::from(shard) * &self.rows_each;
        start.clone()..(start + &self.rows_each).min(self.positions.clone())
    }

    pub fn to_scan(&self, shard: u64) -> ShardRange {
        ShardRange { shard, positions: self.range(shard) }
    }

    /// About the number of positions in a shard.
    pub fn len(&self, shard: u64) -> f64 {
        let range = self.range(shard);
        approximate(&(range.end - range.start))
    }
}

/// A number of rows, and how many of them are self-dual.
#[derive(Clone, Copy, Default)]
pub struct RowCount {
    pub all: u64,
    pub self_dual: u64,
}

impl RowCount {
    pub fn of(batch: &Batch) -> Self {
        Self { all: batch.tally.rows, self_dual: batch.tally.self_dual }
    }
}

impl AddAssign for RowCount {
    fn add_assign(&mut self, more: Self) {
        self.all += more.all;
        self.self_dual += more.self_dual;
    }
}

fn default_rows(selection: &Selection) -> BigUint {
    let fitting = (SHARD_BYTES / selection.row_bytes()).max(1);
    let power = 10u64.pow(fitting.ilog10());
    let round = [5, 2].into_iter().map(|lead| lead * power).find(|&rows| rows <= fitting).unwrap_or(power);
    let rows = if selection.has_slow_rows() { round.min(SLOW_SHARD_ROWS) } else { round };
    let Some(conditions) = &selection.conditions else { return rows.into() };
    if selection.shuffle.is_some() {
        return rows.into();
    }
    let count = match selection.most_rows() {
        Some(RowBound { rows: most, .. }) if most < selection.positions => {
            Integer::div_ceil(&most, &rows.into()).clamp(1u32.into(), MOST_SPARSE_SHARDS.into())
        }
        None if conditions.passing_sizes().contains(&false) => MOST_SPARSE_SHARDS.into(),
        _ => return rows.into(),
    };
    Integer::div_ceil(&selection.positions, &count).max(rows.into())
}

pub fn name(shard: u64, ending: &str) -> String {
    format!("{PREFIX}{shard:06}{ending}")
}

/// A name that starts as a shard's does.
pub struct ShardName<'a> {
    pub shard: u64,
    pub ending: &'a str,
}

pub fn parse_name(name: &str) -> Option<ShardName<'_>> {
    let (digits, ending) = name.strip_prefix(PREFIX)?.split_at_checked(6)?;
    // `parse` alone would take a sign.
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(ShardName { shard: digits.parse().ok()?, ending })
}

/// Whether a reader or a person would take a file of this name for a shard.
pub fn looks_like_shard(name: &str) -> bool {
    name.starts_with(PREFIX) || name.ends_with(ROWS) && !name.starts_with("._")
}
