//! A spot check for the shards of formats 1 to 3, which have no seal to say what they are.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::manifest::Stored;
use crate::codes::code::Code;
use crate::listing::walk::Walk;
use crate::listing::walk::listing::Listing;
use crate::rows::plain;

/// Passing so many codes takes a fraction of a second.
const MOST_POSITIONS_TRIED: u64 = 2_000_000;

/// Judges the first `count` rows of a shard by the first and the last of them.
pub fn first_rows_belong(stored: &Stored, shard: u64, rows: &[u8], count: u64) -> bool {
    let lines = || rows.split_inclusive(|&byte| byte == b'\n');
    lines().next().is_some_and(|first| row_belongs(stored, shard, first, 0))
        && lines().next_back().is_some_and(|last| row_belongs(stored, shard, last, count - 1))
}

/// Whether the row has the generators of its index in this family, and may stand at `place` in the shard.
fn row_belongs(stored: &Stored, shard: u64, row: &[u8], place: u64) -> bool {
    let selection = &stored.selection;
    let Some(code) = code_of_row(stored, row) else { return false };
    let positions = stored.shards.range(shard);
    if selection.conditions.is_none() {
        let mut walk = Walk::new(&selection.listing);
        walk.seek(&selection.locate(&(positions.start + place)));
        return walk.ideals() == code.ideals();
    }
    // The positions of a sample would all have to be drawn again.
    if selection.shuffle.is_some() {
        return true;
    }
    let in_listing = selection.locate(&positions.start)..selection.locate(&positions.end);
    if selection.listing.self_dual.is_none() {
        return in_listing.contains(&code.index());
    }
    // A self-dual code does not tell its position, so the first row is looked for.
    code.is_self_dual() && (place > 0 || may_be_among(&code, &selection.listing, &in_listing))
}

/// Whether the code is at one of these positions, or they are too many to try.
fn may_be_among(code: &Code, listing: &Listing, positions: &Range<BigUint>) -> bool {
    let count = (&positions.end - &positions.start).to_u64().filter(|&count| count <= MOST_POSITIONS_TRIED);
    let Some(count) = count else { return true };
    let mut walk = Walk::new(listing);
    walk.seek(&positions.start);
    for _ in 0..count {
        if walk.ideals() == code.ideals() {
            return true;
        }
        walk.advance();
    }
    false
}

/// The code with the row's index, if the row ends with its shapes and lists.
fn code_of_row(stored: &Stored, row: &[u8]) -> Option<Code> {
    let index = row.split(|&byte| byte == b',').next()?;
    let code = stored.selection.family().code(BigUint::parse_bytes(index, 10)?).ok()?;
    row.ends_with(plain::end_of_row(&code).as_bytes()).then_some(code)
}
