//! What a report says about the rows, gathered in one pass and in flat memory.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use num_bigint::BigUint;
use rayon::prelude::*;

use crate::catalogue::folder::Contents;
use crate::catalogue::manifest::Stored;
use crate::catalogue::shard_file::Fault;
use crate::catalogue::shard_reader::read_shard;
use crate::catalogue::shards::{RowCount, ShardName};
use crate::error::Result;
use crate::listing::request::column::Column;
use crate::progress::Progress;

/// The rows among which the best is shown: those of one size and, if there is that column, of one type.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub log_size: u64,
    /// Empty without that column.
    pub gray_type: Vec<usize>,
}

/// The best row of its [`Class`] so far.
pub struct Incumbent {
    pub distance: u64,
    pub index: BigUint,
    pub self_dual: bool,
}

impl Incumbent {
    /// On a tie the lower index wins.
    fn beats(&self, other: &Self) -> bool {
        self.distance > other.distance || self.distance == other.distance && self.index < other.index
    }
}

/// A size and a distance that occur together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub log_size: u64,
    pub distance: u64,
}

/// The figures of some shards.
#[derive(Default)]
pub struct Summary {
    pub by_size: BTreeMap<u64, RowCount>,
    /// For each of the [`distance_columns`] that has a value in some row.
    by_point: HashMap<Column, BTreeMap<Point, RowCount>>,
    /// Ranked by the first of the [`distance_columns`].
    pub incumbents: BTreeMap<Class, Incumbent>,
    /// The shards that have not been written.
    pub missing: BTreeSet<u64>,
}

/// The distances that a catalogue has, with that in the usual weight first. Of the others, those that the shapes alone
/// decide tell the least, and come last.
pub fn distance_columns(stored: &Stored) -> Vec<Column> {
    let selection = &stored.selection;
    // A report goes by sizes, and only for these does the size tell the hull, and so the quantum code.
    let has_stabiliser_codes = selection.listing.is_self_dual()
        || selection
            .all_conditions()
            .iter()
            .any(|condition| condition.requires(Column::DualContaining) || condition.requires(Column::SelfDual));
    let is_stored_distance = |&column: &Column| {
        column.weight().is_some()
            && selection.columns.contains(&column)
            && (column != Column::DQuantum || has_stabiliser_codes)
    };
    let mut columns: Vec<Column> = Column::ALL.iter().copied().filter(is_stored_distance).collect();
    let usual = Column::Distance(stored.selection.family().usual_weight());
    columns.sort_by_key(|&column| (column != usual, Reverse(column.cost())));
    columns
}

/// Where in a row the cells are that a summary reads.
struct Places {
    cell_count: usize,
    index: usize,
    log_size: usize,
    self_dual: usize,
    gray_type: Option<usize>,
    /// In the order of the [`distance_columns`].
    distances: Vec<DistancePlace>,
}

/// A distance column, and where it is in a row.
struct DistancePlace {
    column: Column,
    place: usize,
}

impl Places {
    fn new(stored: &Stored) -> Self {
        let find = |column: Column| stored.selection.columns.iter().position(|&own| own == column);
        let place = |column: Column| find(column).expect("the catalogue has this column");
        let distances =
            distance_columns(stored).into_iter().map(|column| DistancePlace { column, place: place(column) });
        Self {
            cell_count: stored.selection.column_types().len(),
            index: place(Column::Index),
            log_size: place(Column::LogSize),
            self_dual: place(Column::SelfDual),
            gray_type: find(Column::GrayType),
            distances: distances.collect(),
        }
    }
}

impl Summary {
    /// Fails at a shard that is damaged.
    pub fn of(stored: &Stored, progress: &Progress) -> Result<Self> {
        let contents = stored.folder.contents(stored.shard_count)?;
        let places = Places::new(stored);
        let of_shard = |shard: u64| Self::of_shard(stored, &contents, &places, shard, progress);
        (0..stored.shard_count).into_par_iter().map(of_shard).try_reduce(Self::default, |a, b| Ok(a.merged(b)))
    }

    pub fn total(&self) -> RowCount {
        let mut total = RowCount::default();
        for &count in self.by_size.values() {
            total += count;
        }
        total
    }

    /// The rows by their size and their value in a distance column.
    pub fn points(&self, column: Column) -> &BTreeMap<Point, RowCount> {
        static NONE: BTreeMap<Point, RowCount> = BTreeMap::new();
        self.by_point.get(&column).unwrap_or(&NONE)
    }

    fn of_shard(
        stored: &Stored,
        contents: &Contents,
        places: &Places,
        shard: u64,
        progress: &Progress,
    ) -> Result<Self> {
        progress.check()?;
        let mut summary = Self::default();
        if !contents.has(shard) {
            summary.missing.insert(shard);
        }
        let log_space = stored.selection.family().log_space() as u64;
        let malformed =
            || Fault::InText("has a malformed row".into()).into_error(stored, ShardName { shard, has_rows: true });
        read_shard(stored, contents, shard, progress, |rows| {
            let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(rows);
            let mut row = csv::StringRecord::new();
            while reader.read_record(&mut row).map_err(|_| malformed())? {
                summary.add(&row, places, log_space).ok_or_else(malformed)?;
            }
            Ok(())
        })?;
        Ok(summary)
    }

    /// `None` if the row is malformed.
    fn add(&mut self, row: &csv::StringRecord, places: &Places, log_space: u64) -> Option<()> {
        if row.len() != places.cell_count {
            return None;
        }
        let log_size = row[places.log_size].parse().ok().filter(|&log_size| log_size <= log_space)?;
        let self_dual = row[places.self_dual].parse().ok()?;
        let count = RowCount { all: 1, self_dual: u64::from(self_dual) };
        *self.by_size.entry(log_size).or_default() += count;

        for (i, &DistancePlace { column, place }) in places.distances.iter().enumerate() {
            // The zero code has no distance.
            if row[place].is_empty() {
                continue;
            }
            let distance = row[place].parse().ok()?;
            self.count_point(column, Point { log_size, distance }, count);
            if i == 0 {
                let gray_type = match places.gray_type {
                    Some(place) => serde_json::from_str(&row[place]).ok()?,
                    None => Vec::new(),
                };
                let index = row[places.index].parse().ok()?;
                self.propose(Class { log_size, gray_type }, Incumbent { distance, index, self_dual });
            }
        }
        Some(())
    }

    fn count_point(&mut self, column: Column, point: Point, count: RowCount) {
        *self.by_point.entry(column).or_default().entry(point).or_default() += count;
    }

    fn propose(&mut self, class: Class, new: Incumbent) {
        if self.incumbents.get(&class).is_none_or(|old| new.beats(old)) {
            self.incumbents.insert(class, new);
        }
    }

    fn merged(mut self, other: Self) -> Self {
        for (log_size, count) in other.by_size {
            *self.by_size.entry(log_size).or_default() += count;
        }
        for (column, points) in other.by_point {
            for (point, count) in points {
                self.count_point(column, point, count);
            }
        }
        for (class, incumbent) in other.incumbents {
            self.propose(class, incumbent);
        }
        self.missing.extend(other.missing);
        self
    }
}
