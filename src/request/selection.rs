//! A checked job: which codes, in which order, with which columns.
//!
//! Its *positions* count from 0 through the range or the sample, before any condition.

use std::ops::Range;

use num_bigint::BigUint;

use super::column::{Column, Cost, Kind};
use super::condition::Condition;
use super::job::Job;
use super::sample::Shuffle;
use crate::codes::family::Family;
use crate::error::{Result, refuse};
use crate::pruning::filter::Filter;
use crate::walk::listing::Listing;

pub struct Selection {
    pub listing: Listing,
    /// The range that the job gives.
    pub given_range: Range<BigUint>,
    /// The part of it that conditions on the index leave.
    pub range: Range<BigUint>,
    pub shuffle: Option<Shuffle>,
    pub positions: BigUint,
    /// All scalar columns, in order.
    pub columns: Vec<Column>,
    pub filter: Option<Filter>,
}

impl Selection {
    pub fn new(job: &Job) -> Result<Self> {
        Self::with_narrowing(job, true)
    }

    /// Some stored catalogues count the positions that a condition on the index rules out.
    pub fn with_narrowing(job: &Job, narrows: bool) -> Result<Self> {
        let listing = Listing::new(&job.family, job.self_dual)?;
        let given_range = checked_range(job, listing.count())?;
        let mut range = given_range.clone();
        let narrows = |condition: &Condition| {
            narrows
                && !job.self_dual
                && job.sample.is_none()
                && condition.column == Column::Index
                && condition.is_interval()
        };
        let (on_index, conditions): (Vec<Condition>, Vec<Condition>) =
            job.conditions.iter().cloned().partition(narrows);
        for (start, end) in on_index.iter().map(Condition::bounds) {
            range.end = end.map_or(range.end.clone(), |end| end.clamp(range.start.clone(), range.end));
            range.start = start.clamp(range.start, range.end.clone());
        }
        let available = &range.end - &range.start;
        let positions = job.sample.as_ref().map_or(&available, |(size, _)| size).clone();
        if positions > available {
            refuse!("a sample of {positions} is more than the {available} codes there are; use a smaller one, or none");
        }
        let s = job.family.base().s as usize;
        if let Some(list) = job.conditions.iter().filter_map(Condition::required_list).find(|list| list.len() != s) {
            refuse!(
                "gray_type has {s} entries for modulus {}, and {list:?} has not; give all {s}",
                job.family.modulus()
            );
        }

        let mut columns = Column::ALWAYS.to_vec();
        for column in job.columns.iter().copied().chain(job.conditions.iter().map(|condition| condition.column)) {
            if !columns.contains(&column) {
                columns.push(column);
            }
        }
        columns.iter().filter_map(|column| column.weight()).try_for_each(|metric| job.family.check_weight(metric))?;
        if columns
            .iter()
            .any(|&column| column == Column::DualIndex || column.is_slow(&job.family) && column.weight().is_none())
        {
            // Its table is built once here, and not by each thread.
            job.family.dual();
        }
        Ok(Self {
            shuffle: job.sample.as_ref().map(|&(_, seed)| Shuffle::new(available, seed)),
            filter: (!conditions.is_empty()).then(|| Filter::new(&job.family, &conditions, job.sample.is_none())),
            listing,
            given_range,
            range,
            positions,
            columns,
        })
    }

    pub fn family(&self) -> &Family {
        &self.listing.family
    }

    /// The position in the listing of the code at `position`.
    pub fn locate(&self, position: &BigUint) -> BigUint {
        &self.range.start + self.shuffle.as_ref().map_or_else(|| position.clone(), |shuffle| shuffle.draw(position))
    }

    /// Whether it holds every code of its listing.
    pub fn is_whole_listing(&self) -> bool {
        self.filter.is_none() && self.positions == self.listing.count()
    }

    /// The name of every column, with its type as the manifest gives it.
    pub fn column_types(&self) -> Vec<(String, &'static str)> {
        let family = self.family();
        let kind = |column: Column| match column.entry().kind {
            Kind::Index if family.count().bits() > 63 => "text",
            Kind::Index | Kind::Integer => "int64",
            Kind::Boolean => "bool",
            Kind::List | Kind::Weights => "list",
        };
        let lists = if family.is_base_ring() { &["l", "g"][..] } else { &["l", "m", "g", "a", "h"] };
        let scalars = self.columns.iter().map(|&column| (column.to_string(), kind(column)));
        scalars.chain(lists.iter().map(|&name| (name.into(), "list"))).collect()
    }

    pub fn header(&self) -> String {
        self.column_types().into_iter().map(|(name, _)| name).collect::<Vec<String>>().join(",") + "\n"
    }

    /// About the most bytes that a row takes.
    pub fn row_bytes(&self) -> u64 {
        let family = self.family();
        let digits = |number: u64| u64::from(number.max(1).ilog10()) + 1;
        let scalar = |column: &Column| match column.entry().kind {
            Kind::Index => family.count().bits() * 31 / 100 + 2,
            Kind::List => 4 + 3 * u64::from(family.base().s),
            Kind::Integer | Kind::Boolean => 6,
            Kind::Weights => family.length() as u64 * (8 + family.log_space() as u64 / 4),
        };
        let shape = 4 + family.components().len() as u64
            * (digits(family.components()[family.components().len() - 1].zero().l as u64) + 1);
        let polynomial = 4 + family.list_len() as u64 * (digits(family.modulus() - 1) + 1);
        self.columns.iter().map(scalar).sum::<u64>()
            + if family.is_base_ring() { shape + polynomial } else { 2 * shape + 3 * polynomial }
    }

    /// Whether a row takes a search or an elimination, and so microseconds at the least.
    pub fn has_slow_rows(&self) -> bool {
        self.columns.iter().any(|column| column.is_slow(self.family()))
    }

    /// Whether a column takes exponential time, which is far from equal for all codes.
    pub fn has_searches(&self) -> bool {
        self.columns.iter().any(|column| column.entry().cost == Cost::Search)
    }
}

fn checked_range(job: &Job, count: BigUint) -> Result<Range<BigUint>> {
    let start = &job.start;
    if let Some(end) = job.end.as_ref().filter(|&end| end < start) {
        refuse!("the range {start}..{end} is backwards; write the smaller position first, as in {end}..{start}");
    }
    if *start >= count && *start > BigUint::ZERO {
        let listing = if job.self_dual { "self-dual codes" } else { "codes" };
        refuse!(
            "the range starts at {start}, past the end: there are {count} {listing}; use a range within 0..{count}"
        );
    }
    Ok(start.clone()..job.end.clone().map_or(count.clone(), |end| end.min(count)))
}
