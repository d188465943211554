//! Which shapes of a table hold an ideal, and how many each holds.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::order::ListedShape;
use super::system::{System, insert_ideal};
use super::table::Table;
use crate::algebra::echelon::Echelon;
use crate::algebra::lattice::{Lattice, Visit};
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::progress::Progress;

/// Each pair J₁ ⊆ J₂ takes some microseconds, and 40 bytes.
pub const MOST_PAIRS: usize = 1 << 22;

/// Every shape that holds an ideal, in order. `None` if there are too many pairs J₁ ⊆ J₂ to try.
pub fn all(table: &Table, progress: &Progress) -> Result<Option<Vec<ListedShape>>> {
    let Some(pairs) = count_pairs(&table.lattice) else { return Ok(None) };
    progress.begin_table(pairs as f64);
    let of_residue = |l: usize| {
        progress.check()?;
        let system = System::new(&table.ring, &table.lattice.bases[l]);
        Ok(with_layout!(table.ring.base, system.constant.len(), V => shapes_of::<V>(table, l, &system, progress)))
    };
    let by_residue = (0..table.lattice.bases.len()).into_par_iter().map(of_residue).collect::<Result<Vec<_>>>()?;
    Ok(Some(by_residue.concat()))
}

/// `None` as soon as they pass [`MOST_PAIRS`].
fn count_pairs(lattice: &Lattice) -> Option<usize> {
    let pairs = AtomicUsize::new(0);
    (0..lattice.bases.len()).into_par_iter().try_for_each(|l| {
        let mut count = 0;
        lattice.climb(l, |_| count += 1);
        let before = pairs.fetch_add(count, Ordering::Relaxed);
        if before + count <= MOST_PAIRS { Some(()) } else { None }
    })?;
    Some(pairs.into_inner())
}

/// The shapes with residue `l`, in order. For each J₂ above it, the *image* is the span of
///
/// ```text
/// the rows of the system
///  J₂ | 0  | …
///  0  | J₂ | …       with a run of columns for each relation
/// ```
///
/// There are solutions if it holds the constant, and its size gives their number. It grows by a few rows from
/// each J₂ to one just above, so the images along the way up are kept.
fn shapes_of<V: Vector>(table: &Table, l: usize, system: &System, progress: &Progress) -> Vec<ListedShape> {
    let Table { ring, lattice, .. } = table;
    let n = ring.rank();
    let columns = system.constant.len();
    let constant = V::from_entries(&system.constant);

    let mut visits = Vec::new();
    lattice.climb(l, |visit| visits.push(visit));
    progress.advance(visits.len() as f64);

    let mut start_image = Echelon::<V>::new(ring.base);
    for start in (0..columns).step_by(n) {
        insert_ideal(&mut start_image, &mut vec![0; columns], start..start + n, &lattice.bases[l]);
    }
    for row in &system.rows {
        start_image.insert(V::from_entries(row));
    }

    let mut image_by_depth = vec![start_image];
    // With a row in the middle of this, a window of `columns` entries has it in any one run.
    let mut padded = vec![0; columns + n + columns];
    let mut shapes = Vec::new();
    for Visit { number: m, depth, new_generator } in visits {
        if depth == image_by_depth.len() {
            image_by_depth.push(Echelon::new(ring.base));
        }
        let (below, above) = image_by_depth.split_at_mut(depth);
        let image = &mut above[0];
        if let Some(smaller) = below.last() {
            image.clone_from(smaller);
            // The first d shifts of the new generator span what is new. Its degree is a multiple of d, so none wraps.
            let generator = &lattice.bases[m][new_generator];
            for t in 0..ring.degree {
                let middle = &mut padded[columns..columns + n];
                middle.fill(0);
                middle[t..t + generator.len()].copy_from_slice(generator);
                middle.reverse();
                for start in (0..columns).step_by(n) {
                    image.insert(V::from_entries(&padded[columns - start..][..columns]));
                }
            }
        }
        if constant.is_zero() || image.reduced(constant.clone(), 0).is_zero() {
            // Both are taken modulo J₂.
            let log_choices = lattice.bases[l].len() * (lattice.log_sizes[0] - lattice.log_sizes[m]);
            let log_image = image.log_size() - columns / n * lattice.log_sizes[m];
            shapes.push(ListedShape { shape: Shape { l, m }, places: log_choices - log_image });
        }
    }
    shapes.sort_unstable_by_key(|listed| listed.shape.m);
    shapes
}
