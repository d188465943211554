//! What a report says about the rows, gathered in one pass and in flat memory.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;
use rayon::prelude::*;

use crate::catalogue::folder::Folder;
use crate::catalogue::manifest::Stored;
use crate::catalogue::shard_reader::ShardReader;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::request::column::Column;

#[derive(Clone, Copy, Default)]
pub struct Count {
    pub all: u64,
    pub self_dual: u64,
}

/// The best row of its group so far.
pub struct Leader {
    pub distance: u64,
    pub index: BigUint,
    pub self_dual: bool,
}

#[derive(Default)]
pub struct Summary {
    pub by_size: BTreeMap<u64, Count>,
    /// By the place among the [`distance_columns`], the size and the distance.
    pub distances: BTreeMap<(usize, u64, u64), Count>,
    /// By size and, if there is that column, type. Ranked by the first distance that there is.
    pub leaders: BTreeMap<(u64, Vec<usize>), Leader>,
    /// The shards that are left out, each with whether it is there but damaged.
    pub lacking: BTreeMap<u64, bool>,
}

impl std::ops::AddAssign for Count {
    fn add_assign(&mut self, more: Self) {
        (self.all, self.self_dual) = (self.all + more.all, self.self_dual + more.self_dual);
    }
}

/// The distances that a catalogue has, the Hamming distance last, with their places in a row.
pub fn distance_columns(stored: &Stored) -> Vec<(usize, Column)> {
    let mut columns: Vec<_> =
        stored.selection.columns.iter().copied().enumerate().filter(|(_, column)| column.weight().is_some()).collect();
    columns.sort_by_key(|&(_, column)| (column == Column::DHamming, column as usize));
    columns
}

impl Summary {
    pub fn of(stored: &Stored, folder: &Folder, progress: &Progress) -> Result<Self> {
        let contents = folder.contents(stored.shard_count)?;
        let of_shard = |shard: u64| {
            let summary = if contents.with_rows.contains(&shard) {
                Self::read(stored, folder, shard, progress).ok()
            } else if contents.has(shard) && stored.check_empty(&folder.0, shard).is_ok() {
                Some(Self::default())
            } else {
                None
            };
            progress.check()?;
            progress.advance(stored.shards.len(shard));
            Ok(summary.unwrap_or_else(|| Self { lacking: [(shard, contents.has(shard))].into(), ..Self::default() }))
        };
        (0..stored.shard_count).into_par_iter().map(of_shard).try_reduce(Self::default, |a, b| Ok(a.merged(b)))
    }

    pub fn total(&self) -> Count {
        let mut total = Count::default();
        self.by_size.values().for_each(|&count| total += count);
        total
    }

    fn read(stored: &Stored, folder: &Folder, shard: u64, progress: &Progress) -> Result<Self> {
        let mut summary = Self::default();
        let add = |rows: &[u8]| summary.add(stored, rows).ok_or_else(|| Error::Damaged("a row is malformed".into()));
        ShardReader::new(stored, &folder.0, shard, progress).read(add)?;
        Ok(summary)
    }

    /// `None` if a row is malformed.
    fn add(&mut self, stored: &Stored, rows: &[u8]) -> Option<()> {
        let distances = distance_columns(stored);
        let gray_type = stored.selection.columns.iter().position(|&column| column == Column::GrayType);
        let cells = stored.selection.column_types().len();
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(rows);
        let mut row = csv::StringRecord::new();
        while reader.read_record(&mut row).ok()? {
            if row.len() != cells {
                return None;
            }
            let size = row[1].parse().ok().filter(|&size| size <= stored.selection.family().log_space() as u64)?;
            let self_dual = row[2].parse().ok()?;
            let count = Count { all: 1, self_dual: u64::from(self_dual) };
            *self.by_size.entry(size).or_default() += count;
            for (i, text) in
                distances.iter().map(|&(place, _)| &row[place]).enumerate().filter(|(_, text)| !text.is_empty())
            {
                let distance = text.parse().ok()?;
                *self.distances.entry((i, size, distance)).or_default() += count;
                if i == 0 {
                    let group = (size, serde_json::from_str(gray_type.map_or("[]", |place| &row[place])).ok()?);
                    self.propose(group, Leader { distance, index: row[0].parse().ok()?, self_dual });
                }
            }
        }
        Some(())
    }

    fn propose(&mut self, group: (u64, Vec<usize>), new: Leader) {
        if self
            .leaders
            .get(&group)
            .is_none_or(|old| (new.distance, Reverse(&new.index)) > (old.distance, Reverse(&old.index)))
        {
            self.leaders.insert(group, new);
        }
    }

    fn merged(mut self, other: Self) -> Self {
        other.by_size.into_iter().for_each(|(size, count)| *self.by_size.entry(size).or_default() += count);
        other.distances.into_iter().for_each(|(key, count)| *self.distances.entry(key).or_default() += count);
        other.leaders.into_iter().for_each(|(group, leader)| self.propose(group, leader));
        self.lacking.extend(other.lacking);
        self
    }
}
