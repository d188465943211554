//! Counting by visiting every code that may pass.

use std::ops::Range;

use num_bigint::BigUint;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::counts::{Counts, merged};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::filtered_walk::{FilteredWalk, Stop, Stretch};
use crate::request::column::Column;
use crate::request::selection::Selection;
use crate::request::value::Value;
use crate::walk::cursor::Cursor;

/// A listing is cut into so many shares for the threads.
const SHARES: u32 = 4096;
const CODES_BETWEEN_REPORTS: u64 = 1 << 12;

pub fn one_by_one(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Counts> {
    progress.begin(approximate(&selection.positions));
    let count_share = |walk: &mut FilteredWalk<'_>, share: u32| {
        let boundary = |share: u32| &selection.positions * share / SHARES;
        count_range(walk, boundary(share)..boundary(share + 1), columns, progress)
    };
    let counts = (0..SHARES).into_par_iter().map_init(|| FilteredWalk::new(selection, progress), count_share);
    counts.try_reduce(Counts::new, |a, b| Ok(merged(a, b)))
}

fn count_range(
    walk: &mut FilteredWalk<'_>,
    mut positions: Range<BigUint>,
    columns: &[Column],
    progress: &Progress,
) -> Result<Counts> {
    let mut counts = FxHashMap::<Vec<Value>, u64>::default();
    let mut values = Vec::new();
    let mut count_code = |cursor: &mut Cursor, stop: Stop<'_>| {
        if !matches!(stop, Stop::Code) {
            return Ok(());
        }
        values.clear();
        for column in columns {
            values.push(Value::from(column.cell(cursor, progress)?));
        }
        if let Some(count) = counts.get_mut(&values) {
            *count += 1;
        } else {
            counts.insert(values.clone(), 1);
        }
        Ok(())
    };
    while positions.start < positions.end {
        let end = walk.cut(&positions, CODES_BETWEEN_REPORTS)?.end;
        let stretch = Stretch { positions: &(positions.start.clone()..end), skip_limit: &positions.end };
        let covered = walk.visit(stretch, &mut count_code)?;
        progress.advance(approximate(&covered));
        positions.start += covered;
    }
    Ok(counts.into_iter().map(|(values, count)| (values, count.into())).collect())
}
