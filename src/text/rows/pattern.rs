//! The pattern of a tile, tabulated: what changes from each of its rows to the next.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::changes::{Changes, changed_count, changing_list, find_changes};
use super::halves::{Half, Halves};
use crate::algebra::digits::increment;
use crate::algebra::lanes::{self, Lanes};
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::codes::lists::Lists;
use crate::numbering::Numbering;
use crate::pruning::filtered_walk::TileStop;
use crate::walk::cursor::{Cursor, Packed};
use crate::walk::listing::Listing;
use crate::walk::tiling::{MOST_TILE_CODES, PatternKey};
use crate::walk::tracking::decimal::Decimal;

/// With fewer changed coefficients, spelling them out is as short as pointing to an earlier row with the same a.
const FEWEST_FOR_POINTING: usize = 6;
/// Copying around a range of changes takes about as long as printing so many coefficients.
const COST_OF_A_CHANGE: usize = 6;

/// How to get the rows of a tile from its first: a and the index from the row above, all else from the first itself.
#[derive(Default)]
pub struct Pattern {
    pub rows: Vec<PatternRow>,
    /// Each is kept once, however many rows use it.
    pub increments: Vec<Increment>,
    /// The components whose shapes change within the tile.
    pub inner_components: Vec<usize>,
    /// The rows, cut wherever a shape changes.
    pub by_shapes: Vec<SameShapes>,
    /// For each value that l takes, by how much its g exceeds that of the first row. Likewise for m and h.
    pub half_increases: Halves<Vec<Vec<Lanes>>>,
}

/// How to reach a row from the one above. That of the first row is not used.
#[derive(Clone, Copy)]
pub struct PatternRow {
    /// Its place in [`Pattern::increments`].
    pub increment: u16,
    /// An earlier row with the same a, or else this row.
    pub same_a_as: u16,
}

/// What a and the index grow by from one row to the next.
pub struct Increment {
    pub a: Vec<Lanes>,
    pub index: Decimal,
    /// Where `a` is not zero.
    pub changes: Changes,
    /// Whether printing only the changes is quicker than printing all of a.
    pub is_sparse: bool,
}

/// Consecutive rows of a tile that have the same shapes.
pub struct SameShapes {
    /// The row after the last.
    pub end: usize,
    /// Those of the inner components.
    pub shapes: Vec<Shape>,
    /// Their places in [`Pattern::half_increases`].
    pub halves: Halves<usize>,
    /// Against the first row.
    pub log_size_increase: isize,
}

impl Increment {
    fn new(family: &Family, a: Vec<Lanes>, index: Decimal) -> Self {
        let len = family.list_len();
        let mut changes = Changes::new();
        find_changes(&vec![0; len], &lanes::values(&a)[..len], &mut changes);
        let is_sparse = 2 * changed_count(&changes) + COST_OF_A_CHANGE * changes.len() < len;
        Self { a, index, changes, is_sparse }
    }
}

impl Pattern {
    /// The pattern of the tile whose first code is under the cursor.
    pub fn of(listing: &Listing, cursor: &mut Cursor, stop: &TileStop<'_>) -> Self {
        match stop.tile.pattern {
            PatternKey::Digits { full, .. } => Self::of_digits(cursor, full),
            PatternKey::Groups { count, .. } => {
                let inner_components = listing.groups().into_iter().rev().take(count).flatten().collect();
                let mut tabulator = Tabulator::new(listing, &stop.position_of(0), inner_components);
                for _ in 0..stop.tile.len {
                    tabulator.add_row();
                }
                tabulator.pattern
            }
        }
    }

    /// For counting through the `full` lowest digits of the last component, and on in the next.
    fn of_digits(cursor: &mut Cursor, full: usize) -> Self {
        let family = cursor.family().clone();
        let ring = family.base();
        let places = cursor.ideals()[cursor.ideals().len() - 1].digits.len().min(full + 1);
        let zero = lanes::pack(&vec![0; family.list_len()]);

        // In increment k, the digit at place k rises by 1 and all lower ones fall from p − 1 to 0.
        let mut increments = Vec::new();
        let mut of_lower_digits = zero.clone();
        for place in 0..places {
            let term = cursor.term_of_last_component(place);
            let mut a = of_lower_digits.clone();
            lanes::add(ring, &mut a, &term);
            increments.push(Increment::new(&family, a, Decimal::new(&1u32.into())));
            lanes::add_scaled(ring, &mut of_lower_digits, &term, 1 - ring.p as i32);
        }

        let mut rows = vec![PatternRow { increment: 0, same_a_as: 0 }];
        let mut digits = vec![0; full];
        for row in 1..MOST_TILE_CODES.min((ring.p as usize).saturating_pow(places as u32)) {
            let rising_place = increment(&mut digits, ring.p).unwrap_or(full);
            rows.push(PatternRow { increment: rising_place as u16, same_a_as: row as u16 });
        }

        // Tiles of this pattern differ in length, and none is longer than this.
        let all_rows =
            SameShapes { end: MOST_TILE_CODES, shapes: Vec::new(), halves: Halves::both(0), log_size_increase: 0 };
        Self {
            rows,
            increments,
            inner_components: Vec::new(),
            by_shapes: vec![all_rows],
            half_increases: Halves::both(vec![zero]),
        }
    }

    #[inline(always)]
    pub fn increment_to(&self, row: PatternRow) -> &Increment {
        &self.increments[usize::from(row.increment)]
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        let Halves { residue, torsion } = &self.half_increases;
        let vectors = self.increments.len() + residue.len() + torsion.len();
        vectors * (128 + 2 * size_of_val(&residue[0][..])) + 128 * self.by_shapes.len() + size_of_val(&self.rows[..])
    }
}

/// Makes a pattern by walking through one tile with a cursor of its own.
struct Tabulator {
    cursor: Cursor,
    pattern: Pattern,
    first_lists: Lists<Vec<Lanes>>,
    first_log_size: usize,
    above: Option<Seen>,
    increment_numbers: Numbering<Difference>,
    /// Of the values that l and m take in the inner components.
    half_numbers: Halves<Numbering<Vec<usize>>>,
    last_row_by_a: FxHashMap<Vec<Lanes>, usize>,
}

/// What the next row is compared with.
struct Seen {
    a: Vec<Lanes>,
    /// The index, apart from a constant.
    index: BigUint,
}

/// One [`Seen`] row minus another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Difference {
    a: Vec<Lanes>,
    index: Decimal,
}

impl Tabulator {
    fn new(listing: &Listing, position: &BigUint, inner_components: Vec<usize>) -> Self {
        let mut cursor = Cursor::new(listing);
        cursor.walk.seek(position);
        Self {
            pattern: Pattern { inner_components, ..Pattern::default() },
            first_lists: cursor.packed().lists.clone(),
            first_log_size: cursor.log_size(),
            cursor,
            above: None,
            increment_numbers: Numbering::default(),
            half_numbers: Halves::default(),
            last_row_by_a: FxHashMap::default(),
        }
    }

    /// Adds the code under the cursor to the pattern, and moves on.
    fn add_row(&mut self) {
        let row = self.pattern.rows.len();
        let index = self.index_within_tile(row);
        let Packed { lists, walk } = self.cursor.packed();
        let own = Seen { a: changing_list(walk.family(), lists).to_vec(), index };

        let increment = self.number_increment(&own);
        let is_worth_pointing = changed_count(&self.pattern.increments[increment].changes) >= FEWEST_FOR_POINTING;
        let same_a_as = match self.last_row_by_a.get(&own.a) {
            Some(&earlier) if is_worth_pointing => earlier,
            _ => row,
        };
        self.pattern.rows.push(PatternRow { increment: increment as u16, same_a_as: same_a_as as u16 });
        self.add_shapes(row);

        self.last_row_by_a.insert(own.a.clone(), row);
        self.above = Some(own);
        self.cursor.walk.advance();
    }

    /// What the inner components add to the index.
    fn index_within_tile(&self, row: usize) -> BigUint {
        if !self.cursor.walk.is_in_self_dual_listing() {
            return row.into();
        }
        let family = self.cursor.family();
        let term = |&i: &usize| family.components()[i].rank(&self.cursor.ideals()[i]) * family.radix(i);
        self.pattern.inner_components.iter().map(term).sum()
    }

    fn number_increment(&mut self, own: &Seen) -> usize {
        let family = self.cursor.family();
        let above = self.above.as_ref().unwrap_or(own);
        let difference =
            Difference { a: minus(family, &own.a, &above.a), index: Decimal::difference(&own.index, &above.index) };
        let number = self.increment_numbers.number(&difference);
        if number == self.pattern.increments.len() {
            self.pattern.increments.push(Increment::new(family, difference.a, difference.index));
        }
        number
    }

    fn add_shapes(&mut self, row: usize) {
        let shapes: Vec<Shape> = self.pattern.inner_components.iter().map(|&i| self.cursor.ideals()[i].shape).collect();
        if let Some(above) = self.pattern.by_shapes.last_mut()
            && above.shapes == shapes
        {
            above.end = row + 1;
            return;
        }
        let log_size_increase = self.cursor.log_size() as isize - self.first_log_size as isize;
        let Packed { lists, walk } = self.cursor.packed();
        let mut halves = Halves::both(0);
        for half in Half::BOTH {
            let numbers: Vec<usize> = shapes.iter().map(|&shape| half.of_shape(shape)).collect();
            halves[half] = self.half_numbers[half].number(&numbers);
            let increases = &mut self.pattern.half_increases[half];
            if halves[half] == increases.len() {
                increases.push(minus(walk.family(), half.of_lists(lists), half.of_lists(&self.first_lists)));
            }
        }
        self.pattern.by_shapes.push(SameShapes { end: row + 1, shapes, halves, log_size_increase });
    }
}

fn minus(family: &Family, a: &[Lanes], b: &[Lanes]) -> Vec<Lanes> {
    let mut difference = a.to_vec();
    lanes::add_scaled(family.base(), &mut difference, b, -1);
    difference
}
