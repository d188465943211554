//! Which coefficients of a differ from those in the row above.

use std::ops::Range;

use crate::algebra::lanes;

/// Fewer unchanged coefficients between two changed ones are not worth a repeat.
pub const SHORTEST_KEPT: usize = 4;

/// Runs of coefficients that cover all the changed ones.
pub type Changes = Vec<Range<usize>>;

#[inline]
pub fn find_changes(old: &[u32], new: &[u32], changes: &mut Changes) {
    changes.clear();
    for start in (0..old.len()).step_by(64) {
        let mut mask = lanes::differences(&old[start..], &new[start..]);
        // Smearing each bit upwards closes the short gaps. Adding a run's first bit then clears the run.
        let mut smeared = (1..SHORTEST_KEPT).fold(mask, |smeared, shift| smeared | mask << shift);
        while mask != 0 {
            let first = mask.trailing_zeros();
            let later = smeared & smeared.wrapping_add(1 << first);
            let end = u64::BITS - (mask & !later).leading_zeros();
            let run = start + first as usize..start + end as usize;
            match changes.last_mut() {
                Some(last) if run.start < last.end + SHORTEST_KEPT => last.end = run.end,
                _ => changes.push(run),
            }
            (mask, smeared) = (mask & later, later);
        }
    }
}

pub fn changed_count(changes: &[Range<usize>]) -> usize {
    changes.iter().map(Range::len).sum()
}
