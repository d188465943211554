//! The size and the socle of the span of a matrix over Z_q, from the diagonal of its Smith form.
//!
//! An [`Echelon`](super::echelon::Echelon) gives the size too, but must take the columns in order and the rows one by
//! one. With all rows at hand, each pivot can be an entry with the fewest factors p. It clears its whole column, in
//! steps that do not wait for each other, and leaves no multiple to insert. That is several times as fast.

use multiversion::multiversion;

use super::layout::with_layout;
use super::modulus::Modulus;
use super::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// The rows, which follow each other in `entries`, span p^this vectors.
pub fn log_span(ring: Modulus, columns: usize, entries: &[u32], progress: &Progress) -> Result<usize> {
    if entries.is_empty() {
        return Ok(0);
    }
    with_layout!(ring, columns, V => {
        let mut log_size = 0;
        eliminate(ring, packed::<V>(columns, entries), &mut |summand| {
            log_size += summand.log_order as usize;
            progress.check()
        })?;
        Ok(log_size)
    })
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn packed<V: Vector>(columns: usize, entries: &[u32]) -> Vec<V> {
    let mut rows = Vec::with_capacity(entries.len() / columns);
    for row in entries.chunks(columns) {
        rows.push(V::from_entries(row));
    }
    rows
}

/// A basis of the vectors in the span of the rows that p kills.
pub fn socle<V: Vector>(ring: Modulus, rows: Vec<V>, progress: &Progress) -> Result<Vec<V>> {
    let mut basis = Vec::new();
    let keep = &mut |summand: CyclicSummand<V>| {
        basis.push(summand.least_multiple);
        progress.check()
    };
    eliminate(ring, rows, keep)?;
    Ok(basis)
}

/// One of the cyclic groups whose direct sum is the span.
struct CyclicSummand<V> {
    /// It has p^this elements.
    log_order: u32,
    /// One of them of order p.
    least_multiple: V,
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn eliminate<V: Vector>(
    ring: Modulus,
    mut rows: Vec<V>,
    visit: &mut dyn FnMut(CyclicSummand<V>) -> Result<()>,
) -> Result<()> {
    for valuation in 0..ring.s {
        // The lead divides all rows, and p times the lead divides those before row i.
        let lead = ring.p.pow(valuation);
        let kills_the_others = ring.q / ring.p / lead;
        let mut i = 0;
        while i < rows.len() {
            let least_multiple = rows[i].scaled(kills_the_others, ring);
            let Some(column) = least_multiple.first_nonzero() else {
                i += 1;
                continue;
            };
            visit(CyclicSummand { log_order: ring.s - valuation, least_multiple })?;
            let pivot = rows.swap_remove(i);
            let (unit, _) = ring.split(pivot.get(column), lead);
            let negated = pivot.scaled(ring.neg(ring.inverse(unit)), ring);
            for row in &mut rows {
                let (quotient, _) = ring.split(row.get(column), lead);
                row.add_scaled(&negated, quotient, ring);
            }
        }
        rows.retain(|row| !row.is_zero());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::howell;
    use crate::testing::{any_modulus, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn the_span_is_as_large_as_that_of_a_howell_form(ring in any_modulus(), raw: Vec<(u32, u32)>, columns in 1..10usize) {
            // Entries of all valuations are equally likely, so that most spans are not free.
            let entry = |&(x, valuation): &(u32, u32)| ring.mul(x, ring.p.pow(valuation % (ring.s + 1)));
            let entries: Vec<u32> = raw[raw.len() % columns..].iter().map(entry).collect();
            let progress = Progress::new();
            let expected = howell::of(ring, columns, entries.chunks(columns)).log_size();
            prop_assert_eq!(log_span(ring, columns, &entries, &progress).unwrap(), expected);
        }
    }
}
