//! Counting by visiting every code that may pass, or of those that the symmetries map to each other only some.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::counts::{Counts, merged};
use crate::algebra::digits::approximate;
use crate::codes::symmetry::{Symmetry, SymmetryGroup};
use crate::error::Result;
use crate::hash::HashMap;
use crate::listing::request::column::Column;
use crate::listing::request::selection::Selection;
use crate::listing::request::value::Value;
use crate::listing::walk::cursor::Cursor;
use crate::progress::Progress;
use crate::search::pruning::filtered_walk::{FilteredWalk, Stop, WalkRange};
use crate::search::pruning::shape_orbits::ShapeOrbits;
use crate::search::sieve::{MOST_CODES, MOST_POSITIONS, Sieve, is_sieved};

/// A listing is cut into so many tasks for each thread.
const TASKS_PER_THREAD: u64 = 256;
/// With the sieve, each thread after the first adds at least so many.
const SIEVED_TASKS_PER_THREAD: u64 = 8;
const CODES_BETWEEN_REPORTS: u64 = 1 << 12;

pub fn one_by_one(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Counts> {
    progress.begin(approximate(&selection.positions));
    let threads = rayon::current_num_threads() as u64;
    let mut tasks = TASKS_PER_THREAD * threads;
    if is_sieved(selection, columns) {
        // The sieve gains from long ranges.
        let full_ranges = (&selection.positions / MOST_CODES + 1u32).to_u64().unwrap_or(u64::MAX);
        tasks = full_ranges.min(tasks).max(1 + SIEVED_TASKS_PER_THREAD * (threads - 1));
    }

    let symmetries = symmetries_for(selection, columns, progress)?;
    let new_orbits = || ShapeOrbits::new(selection.family(), &symmetries);
    let new_walk = || {
        let mut walk = FilteredWalk::new(selection, progress);
        walk.keep_to_least_shapes(new_orbits());
        walk
    };
    let new_counter = || {
        let sieve = Sieve::new(selection, columns, new_walk(), progress);
        Counter { columns, progress, walk: new_walk(), sieve, orbits: new_orbits() }
    };
    let count_task = |counter: &mut Counter<'_>, task: u64| {
        let boundary = |task: u64| &selection.positions * task / tasks;
        counter.count(boundary(task)..boundary(task + 1))
    };
    (0..tasks).into_par_iter().map_init(new_counter, count_task).try_reduce(Counts::new, |a, b| Ok(merged(a, b)))
}

/// Those that keep these columns, if they map the selection to itself and save slow work. Otherwise none.
fn symmetries_for(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Vec<Symmetry>> {
    let needed = selection.columns_needed_for(columns);
    // The count goes by orbits of shapes, and the other factors of u move no shape.
    let group = selection.symmetry_group(columns).and(SymmetryGroup::OF_GRAY_IMAGE);
    let are_useful = needed.iter().any(|column| column.is_slow(selection.family()));
    if selection.has_all_positions() && are_useful {
        selection.family().symmetries(group, progress)
    } else {
        Ok(Vec::new())
    }
}

/// One thread's means to count.
struct Counter<'a> {
    columns: &'a [Column],
    progress: &'a Progress,
    walk: FilteredWalk<'a>,
    sieve: Option<Sieve<'a>>,
    orbits: ShapeOrbits<'a>,
}

impl Counter<'_> {
    fn count(&mut self, mut positions: Range<BigUint>) -> Result<Counts> {
        let Self { columns, progress, walk, sieve, orbits } = self;
        let mut counts = HashMap::<Vec<Value>, u64>::default();
        let mut values = Vec::new();
        let mut count_code = |cursor: &mut Cursor, stop: Stop<'_>| {
            if !matches!(stop, Stop::Code { .. }) {
                return Ok(());
            }
            values.clear();
            for column in *columns {
                values.push(Value::from(column.cell(cursor, progress)?));
            }
            let codes = orbits.codes_stood_for(cursor.walk.choice());
            if let Some(count) = counts.get_mut(&values) {
                *count += codes;
            } else {
                counts.insert(values.clone(), codes);
            }
            Ok(())
        };
        while positions.start < positions.end {
            let skip_limit = &positions.end;
            let covered = match sieve {
                Some(sieve) => {
                    let range = walk.cut_closely(&positions, MOST_CODES, MOST_POSITIONS)?;
                    let sieved = sieve.sieve(&range, skip_limit)?;
                    let codes = Some(sieved.codes(&range));
                    walk.visit(WalkRange { positions: &range, skip_limit, sieved: codes }, &mut count_code)?;
                    sieved.positions.end.min(skip_limit.clone()) - &positions.start
                }
                None => {
                    let range = positions.start.clone()..walk.cut(&positions, CODES_BETWEEN_REPORTS)?.end;
                    walk.visit(WalkRange { positions: &range, skip_limit, sieved: None }, &mut count_code)?
                }
            };
            progress.advance(approximate(&covered));
            positions.start += covered;
        }
        Ok(counts.into_iter().map(|(values, count)| (values, count.into())).collect())
    }
}
