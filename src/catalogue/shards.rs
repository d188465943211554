//! How the positions of a selection are cut into shards, and what the shards are called.

use std::fmt;
use std::ops::{Add, AddAssign, Range};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algebra::digits::approximate;
use crate::listing::request::selection::Selection;
use crate::rows::scan::{Batch, ShardRange};

/// Names have six digits. File systems and readers suffer long before that.
pub const MOST_SHARDS: u64 = 1_000_000;

const PREFIX: &str = "part-";
/// The ending of a shard with rows.
const ROWS: &str = ".csv.zst";
/// The ending of the *mark* that stands for a shard without rows.
const NO_ROWS: &str = ".empty";

/// A number of positions, cut into shards.
#[derive(Clone, Debug, PartialEq)]
pub struct Shards {
    pub positions: BigUint,
    pub cuts: Cuts,
}

/// Where shards start.
#[derive(Clone, Debug, PartialEq)]
pub enum Cuts {
    /// Each has so many positions, but the last may have fewer.
    Every(BigUint),
    /// At these positions, which rise from 0.
    At(Vec<BigUint>),
}

impl Shards {
    pub fn new(selection: &Selection, cuts: Cuts) -> Self {
        Self { positions: selection.positions.clone(), cuts }
    }

    /// Whether each position lies in one shard, and each shard has some.
    pub fn are_sound(&self) -> bool {
        match &self.cuts {
            Cuts::Every(each) => *each != BigUint::ZERO,
            Cuts::At(starts) => {
                starts.first() == Some(&BigUint::ZERO)
                    && starts.iter().chain([&self.positions]).is_sorted_by(|a, b| a < b)
            }
        }
    }

    /// `None` if the shards differ.
    pub fn positions_each(&self) -> Option<&BigUint> {
        match &self.cuts {
            Cuts::Every(each) => Some(each),
            Cuts::At(_) => None,
        }
    }

    pub fn count(&self) -> BigUint {
        match &self.cuts {
            Cuts::Every(each) => Integer::div_ceil(&self.positions, each),
            Cuts::At(starts) => starts.len().into(),
        }
    }

    /// `None` if there are more than [`MOST_SHARDS`].
    pub fn numbers(&self) -> Option<Range<u64>> {
        self.count().to_u64().filter(|&count| count <= MOST_SHARDS).map(|count| 0..count)
    }

    pub fn range(&self, shard: u64) -> Range<BigUint> {
        let start_of = |shard: u64| match &self.cuts {
            Cuts::Every(each) => (each * shard).min(self.positions.clone()),
            Cuts::At(starts) => starts.get(shard as usize).unwrap_or(&self.positions).clone(),
        };
        start_of(shard)..start_of(shard + 1)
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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RowCount {
    pub all: u64,
    pub self_dual: u64,
}

impl RowCount {
    pub fn of(batch: &Batch) -> Self {
        Self { all: batch.written.rows, self_dual: batch.written.self_dual }
    }
}

impl Add for RowCount {
    type Output = Self;

    fn add(self, more: Self) -> Self {
        Self { all: self.all + more.all, self_dual: self.self_dual + more.self_dual }
    }
}

impl AddAssign for RowCount {
    fn add_assign(&mut self, more: Self) {
        *self = *self + more;
    }
}

/// The name of the file of a shard.
#[derive(Clone, Copy)]
pub struct ShardName {
    pub shard: u64,
    /// Otherwise the file is a mark.
    pub has_rows: bool,
}

impl ShardName {
    pub fn parse(name: &str) -> Option<Self> {
        let (digits, ending) = name.strip_prefix(PREFIX)?.split_at_checked(6)?;
        // `str::parse` alone would take a sign.
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) || ![ROWS, NO_ROWS].contains(&ending) {
            return None;
        }
        Some(Self { shard: digits.parse().ok()?, has_rows: ending == ROWS })
    }
}

impl fmt::Display for ShardName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PREFIX}{:06}{}", self.shard, if self.has_rows { ROWS } else { NO_ROWS })
    }
}

/// Whether a reader or a person would take a file of this name for a shard.
pub fn looks_like_shard(name: &str) -> bool {
    name.starts_with(PREFIX) || name.ends_with(ROWS) && !name.starts_with("._")
}
