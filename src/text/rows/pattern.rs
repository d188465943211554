//! The pattern of a tile, tabulated: what changes from each of its rows to the next.

use std::hash::Hash;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::changes::{Changes, changed_count, find_changes};
use crate::algebra::digits::increment;
use crate::algebra::lanes::{self, Lanes};
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::walk::cursor::Cursor;
use crate::walk::tiling::MOST_TILE_CODES;
use crate::walk::tracking::decimal::Decimal;

/// With fewer changed coefficients, spelling them out is as short as pointing to a twin.
const FEWEST_FOR_TWIN: usize = 6;
/// Copying around a run of changes takes about as long as printing so many coefficients.
const COST_OF_A_CHANGE: usize = 6;

pub struct Step {
    /// What a grows by.
    pub increase: Vec<Lanes>,
    pub changes: Changes,
    /// Whether printing only the changes is quicker than printing all of a.
    pub is_sparse: bool,
    pub index_increase: Decimal,
}

/// How to reach a row from the one above.
#[derive(Clone, Copy)]
pub struct Move {
    pub step: u16,
    /// An earlier row with the same a, or else this row.
    pub twin: u16,
}

/// Rows with the same shapes.
pub struct Run {
    pub end: usize,
    /// Which of the tile's values of l, and of m, it has.
    pub sides: [usize; 2],
    /// Those of the inner components.
    pub shapes: Vec<Shape>,
    pub log_size_increase: isize,
}

#[derive(Default)]
pub struct Tile {
    /// The components whose shapes change within it.
    pub inner: Vec<usize>,
    pub steps: Vec<Step>,
    /// By row. The first is not used.
    pub moves: Vec<Move>,
    pub runs: Vec<Run>,
    /// By how much g, and h, exceed those of the first row, for each value of l, and of m.
    pub sides: [Vec<Vec<Lanes>>; 2],
}

impl Step {
    fn new(family: &Family, increase: Vec<Lanes>, index_increase: Decimal) -> Self {
        let mut changes = Changes::new();
        find_changes(&vec![0; family.list_len()], &lanes::values(&increase)[..family.list_len()], &mut changes);
        let is_sparse = 2 * changed_count(&changes) + COST_OF_A_CHANGE * changes.len() < family.list_len();
        Self { increase, changes, is_sparse, index_increase }
    }
}

impl Tile {
    /// For counting through the `full` lowest digits of the last component and part of the next.
    pub fn of_digits(cursor: &mut Cursor, full: usize) -> Self {
        let (family, p) = (&cursor.family, cursor.family.base().p);
        let places = cursor.ideals()[cursor.ideals().len() - 1].digits.len().min(full + 1);
        let step = |increase: Vec<Lanes>| Step::new(family, increase, Decimal::new(&1u32.into()));
        let mut digits = vec![0; full];
        let moves = (0..MOST_TILE_CODES.min((p as usize).saturating_pow(places as u32)) as u16).map(|row| {
            let step = if row == 0 { 0 } else { increment(&mut digits, p).unwrap_or(full) };
            Move { step: step as u16, twin: row }
        });
        let unchanged = vec![lanes::pack(&vec![0; family.list_len()])];
        Self {
            inner: Vec::new(),
            steps: cursor.generators.follow(&cursor.walk.choice).steps(places).into_iter().map(step).collect(),
            moves: moves.collect(),
            runs: vec![Run { end: MOST_TILE_CODES, sides: [0, 0], shapes: Vec::new(), log_size_increase: 0 }],
            sides: [unchanged.clone(), unchanged],
        }
    }

    /// Records the next `len` codes, among which only the `inner` components change. Moves the cursor.
    pub fn recorded(cursor: &mut Cursor, inner: &[usize], len: usize) -> Self {
        let family = cursor.family.clone();
        let minus = |a: &[Lanes], b: &[Lanes]| {
            let mut difference = a.to_vec();
            lanes::add_scaled(family.base(), &mut difference, b, -1);
            difference
        };
        let inner_index = |cursor: &Cursor| -> BigUint {
            let term = |&i: &usize| family.components()[i].rank(&cursor.ideals()[i]) * family.radix(i);
            // In the whole listing the index simply rises by 1, which is added below.
            if cursor.walk.is_self_dual() { inner.iter().map(term).sum() } else { BigUint::ZERO }
        };
        let first_log_size = cursor.log_size() as isize;
        let generators = cursor.generators.follow(&cursor.walk.choice);
        let (first, mut above) = ([generators.g.clone(), generators.h.clone()], generators.a.clone());
        let mut above_index = inner_index(cursor);

        let mut tile = Self { inner: inner.to_vec(), ..Self::default() };
        let (mut step_numbers, mut rows_by_a) = (FxHashMap::default(), FxHashMap::default());
        let mut side_numbers = [FxHashMap::default(), FxHashMap::default()];
        for row in 0..len {
            let (index, log_size) = (inner_index(cursor), cursor.log_size() as isize);
            let shapes: Vec<Shape> = inner.iter().map(|&i| cursor.ideals()[i].shape).collect();
            let generators = cursor.generators.follow(&cursor.walk.choice);

            let index_increase = Decimal::difference(&(&index + u32::from(!cursor.walk.is_self_dual())), &above_index);
            let key = (minus(&generators.a, &above), index_increase);
            let step =
                intern(&mut step_numbers, &mut tile.steps, key, |key| Step::new(&family, key.0.clone(), key.1.clone()));
            let twin = rows_by_a.insert(generators.a.clone(), row);
            let twin = twin.filter(|_| changed_count(&tile.steps[step].changes) >= FEWEST_FOR_TWIN).unwrap_or(row);
            tile.moves.push(Move { step: step as u16, twin: twin as u16 });

            match tile.runs.last_mut() {
                Some(run) if run.shapes == shapes => run.end = row + 1,
                _ => {
                    let sides = [0, 1].map(|side| {
                        let exponents: Vec<usize> = shapes.iter().map(|shape| [shape.l, shape.m][side]).collect();
                        let increase = |_: &Vec<usize>| minus([&generators.g, &generators.h][side], &first[side]);
                        intern(&mut side_numbers[side], &mut tile.sides[side], exponents, increase)
                    });
                    tile.runs.push(Run { end: row + 1, sides, shapes, log_size_increase: log_size - first_log_size });
                }
            }
            above.clone_from(&generators.a);
            above_index = index;
            cursor.walk.advance();
        }
        tile
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        let vectors = self.steps.len() + self.sides[0].len() + self.sides[1].len();
        vectors * (128 + 2 * size_of_val(&self.sides[0][0][..])) + 128 * self.runs.len() + size_of_val(&self.moves[..])
    }
}

/// The position in `items` of the item for `key`, which is made if it is new.
fn intern<Key: Hash + Eq, Item>(
    numbers: &mut FxHashMap<Key, usize>,
    items: &mut Vec<Item>,
    key: Key,
    make: impl FnOnce(&Key) -> Item,
) -> usize {
    *numbers.entry(key).or_insert_with_key(|key| {
        items.push(make(key));
        items.len() - 1
    })
}
