//! The lightest word of a linear code over Z_q in the Lee or the Euclidean metric.
//!
//! The code is first split into its direct summands. Each is then searched in passes of rising
//! budget, after Brouwer and Zimmermann, until the bound that the passes prove meets the best word.

use std::collections::BTreeMap;

use super::enumerate::{Enumerator, Stop};
use super::{EntryWeight, residues};
use crate::algebra::echelon::Echelon;
use crate::algebra::howell::{Matrix, Pivot};
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Without a shift, the columns are rotated to start at up to so many places.
const MOST_ROTATIONS: usize = 32;
/// Up to here the plain search is as quick as going through the residue code.
const NODES_BEFORE_RESIDUES: u64 = 1 << 15;

/// The search ends early at a word lighter than `floor`, or at a lower bound of `ceiling`.
#[derive(Clone, Copy)]
pub struct Window {
    pub weight: EntryWeight,
    pub floor: u64,
    pub ceiling: u64,
}

impl Window {
    /// For the exact distance, if that is at least `floor`.
    pub fn at_least(weight: EntryWeight, floor: u64) -> Self {
        Self { weight, floor, ceiling: u64::MAX }
    }
}

/// The distance lies in `lower..=weight`, and the two are equal unless the window ended the search.
pub struct Found {
    pub lower: u64,
    pub weight: u64,
    pub word: Vec<u32>,
}

/// Rotating the columns by `step`, and multiplying those that wrap by `factor`, maps the code to itself.
/// With a factor of 1, any columns may also change their signs.
#[derive(Clone, Copy)]
pub struct Shift {
    pub step: usize,
    pub factor: u32,
}

/// `None` for the zero code.
pub fn lightest(code: &Matrix, shift: Option<Shift>, window: Window, progress: &Progress) -> Result<Option<Found>> {
    with_layout!(code.ring, code.columns, V => solve::<V>(Task { code, shift, window, progress }))
}

#[derive(Clone, Copy)]
struct Task<'a> {
    code: &'a Matrix,
    shift: Option<Shift>,
    window: Window,
    progress: &'a Progress,
}

fn solve<V: Vector>(task: Task<'_>) -> Result<Option<Found>> {
    let Task { code, shift, window, progress } = task;
    progress.check()?;
    let pivots = code.howell::<V>();
    if pivots.is_empty() {
        return Ok(None);
    }
    let mut search = Enumerator::new(code.ring, code.columns, &pivots, window, progress);
    let mut outcome = pivots.iter().try_for_each(|pivot| search.weigh(&pivot.row));
    if outcome.is_ok() {
        let shift = shift.filter(|&shift| works_with_a_sign(shift, code, &pivots));
        let summands = summands(&pivots, code.columns);
        if summands.len() > 1 {
            return lightest_of_summands(Task { shift, ..task }, &pivots, &summands);
        }
        outcome = match shift {
            Some(Shift { step, .. }) if residues::suits(code, pivots.len()) => {
                search_with_shifts(&mut search, &pivots, step, NODES_BEFORE_RESIDUES)
                    .and_then(|()| residues::finish(&mut search, &pivots, step))
            }
            Some(Shift { step, .. }) => search_with_shifts(&mut search, &pivots, step, u64::MAX),
            None => search_rotations(&mut search, &pivots),
        };
    }
    progress.check()?;
    if search.nodes >= NODES_BEFORE_RESIDUES {
        progress.set_distance_bounds(None);
    }
    let lower = if outcome.is_ok() { search.limit } else { search.lower }.min(search.weight);
    Ok(Some(Found { lower, weight: search.weight, word: search.word.entries(code.columns) }))
}

/// Whether the shift also maps the code to itself with 1 or −1 for its factor, and so keeps weights.
/// It does if the code has the words by which the two kinds of shift differ.
fn works_with_a_sign<V: Vector>(Shift { step, factor }: Shift, code: &Matrix, pivots: &[Pivot<V>]) -> bool {
    let ring = code.ring;
    let has_difference = |excess: u32, row: &V| {
        let mut entries = vec![0; code.columns];
        (0..step).for_each(|i| entries[i] = ring.mul(excess, row.get(code.columns - step + i)));
        let mut rest = V::from_entries(&entries);
        for pivot in pivots {
            if rest.get(pivot.column) != 0 {
                rest.add_scaled(&pivot.row, ring.neg(rest.get(pivot.column) / pivot.lead), ring);
            }
        }
        rest.is_zero()
    };
    let excesses = [ring.sub(factor, 1), ring.add(factor, 1)];
    excesses.contains(&0)
        || excesses.iter().any(|&excess| pivots.iter().all(|pivot| has_difference(excess, &pivot.row)))
}

/// The finest partition of the columns such that each row lies within one part. The Howell form is
/// canonical, so this finds every way in which the code is a direct sum.
fn summands<V: Vector>(pivots: &[Pivot<V>], columns: usize) -> Vec<Vec<usize>> {
    let mut parts: Vec<Vec<u64>> = Vec::new();
    let mut support = vec![0u64; columns.div_ceil(64)];
    for pivot in pivots {
        for (i, word) in support.iter_mut().enumerate() {
            let bit = |column: usize| u64::from(pivot.row.get(column) != 0) << (column % 64);
            *word = (64 * i..columns.min(64 * i + 64)).map(bit).sum();
        }
        let meets = |part: &mut Vec<u64>| part.iter().zip(&support).any(|(a, b)| a & b != 0);
        let union = |a: &mut Vec<u64>, b: &[u64]| a.iter_mut().zip(b).for_each(|(a, b)| *a |= b);
        let merged = parts.extract_if(.., meets).reduce(|mut merged, part| {
            union(&mut merged, &part);
            merged
        });
        let mut merged = merged.unwrap_or_else(|| support.clone());
        union(&mut merged, &support);
        parts.push(merged);
    }
    parts.iter().map(|part| (0..columns).filter(|c| part[c / 64] >> (c % 64) & 1 == 1).collect()).collect()
}

fn lightest_of_summands<V: Vector>(
    task: Task<'_>,
    pivots: &[Pivot<V>],
    summands: &[Vec<usize>],
) -> Result<Option<Found>> {
    let Task { code, shift, mut window, progress } = task;
    let mut best = Found { lower: u64::MAX, weight: u64::MAX, word: Vec::new() };
    let mut searched: Vec<Matrix> = Vec::new();
    for columns in summands {
        // Shifts permute the summands, so each is a copy of one that starts within the first step.
        if shift.is_some_and(|shift| columns[0] >= shift.step) {
            continue;
        }
        let rows = pivots.iter().filter(|pivot| columns.binary_search(&pivot.column).is_ok());
        let entries = rows.flat_map(|pivot| columns.iter().map(|&column| pivot.row.get(column))).collect();
        let summand = Matrix { ring: code.ring, columns: columns.len(), entries };
        if searched.contains(&summand) {
            continue;
        }
        // The least shift that returns the first column to the summand maps the summand to itself.
        let own_shift = shift.map(|shift| {
            let step = (1..columns.len()).find(|&i| (columns[i] - columns[0]).is_multiple_of(shift.step));
            Shift { step: step.unwrap_or(columns.len()), factor: 1 }
        });
        let Some(found) = lightest(&summand, own_shift, window, progress)? else { continue };
        best.lower = best.lower.min(found.lower);
        if found.weight < best.weight {
            best.weight = found.weight;
            best.word = vec![0; code.columns];
            columns.iter().zip(found.word).for_each(|(&column, entry)| best.word[column] = entry);
        }
        if best.weight < window.floor {
            best.lower = 1;
            break;
        }
        window.ceiling = window.ceiling.min(best.weight);
        searched.push(summand);
    }
    Ok(Some(best))
}

/// The budget after `budget`. Large moduli need large budgets, so the steps grow.
fn raised(budget: u64) -> u64 {
    budget + 1 + budget / 12
}

/// Raises the budget on the first `prefix` columns until it covers a weight that is not yet ruled out,
/// and returns the greatest that it covers.
fn next_weight<V>(search: &Enumerator<'_, V>, budget: &mut u64, prefix: usize) -> u64 {
    loop {
        *budget = raised(*budget);
        let covered = (((*budget + 1) * search.columns as u64 - 1) / prefix as u64).min(search.limit - search.unit);
        if covered - covered % search.unit >= search.lower {
            return covered - covered % search.unit;
        }
    }
}

/// One information set does the work of all its shifts. By the cycle lemma, a word of weight W has a
/// shift that weighs at most W·t/n on its first t columns, for every multiple t of `step` at once. No
/// pass begins after `effort` nodes.
pub(super) fn search_with_shifts<V: Vector>(
    search: &mut Enumerator<'_, V>,
    pivots: &[Pivot<V>],
    step: usize,
    effort: u64,
) -> std::result::Result<(), Stop> {
    let prefix = |pivot: &Pivot<V>| (pivot.column / step + 1) * step;
    let (mut budget, mut caps) = (0, Vec::with_capacity(pivots.len()));
    while search.lower < search.limit && search.nodes <= effort {
        let covered = next_weight(search, &mut budget, prefix(&pivots[pivots.len() - 1]));
        caps.clear();
        caps.extend(pivots.iter().map(|pivot| prefix(pivot) as u64 * covered / search.columns as u64));
        search.pass(pivots, &caps)?;
        search.lower = covered + search.unit;
    }
    Ok(())
}

/// Without a shift the lemma still holds, for one of the rotations of the columns. Each takes an
/// elimination, so there are more of them only as the search grows.
fn search_rotations<V: Vector>(search: &mut Enumerator<'_, V>, pivots: &[Pivot<V>]) -> std::result::Result<(), Stop> {
    let (columns, mut budget) = (search.columns, 0);
    let rotated = |word: &V, by: usize| {
        let mut entries = word.entries(columns);
        entries.rotate_left(by);
        entries
    };
    let mut forms = BTreeMap::from([(0, pivots.to_vec())]);
    while search.lower < search.limit {
        let count = (search.nodes as usize / (4 * pivots.len())).clamp(2, MOST_ROTATIONS).next_power_of_two();
        for start in (0..count).map(|k| k * columns / count) {
            search.progress.check().map_err(|_| Stop)?;
            forms.entry(start).or_insert_with(|| {
                Echelon::tidy(search.ring, pivots.iter().map(|pivot| rotated(&pivot.row, start))).pivots
            });
        }
        // The columns from `start` to the first start after a pivot.
        let prefix = |start: usize, pivot: &Pivot<V>| {
            let column = (start + pivot.column) % columns;
            pivot.column + forms.range(column + 1..).next().map_or(columns, |next| *next.0) - column
        };
        let longest = forms.iter().map(|(&start, form)| prefix(start, &form[form.len() - 1])).min().unwrap_or(columns);
        let covered = next_weight(search, &mut budget, longest);
        for (&start, form) in &forms {
            let caps: Vec<u64> =
                form.iter().map(|pivot| prefix(start, pivot) as u64 * covered / columns as u64).collect();
            let before = search.weight;
            let outcome = search.pass(form, &caps);
            if search.weight < before {
                search.word = V::from_entries(&rotated(&search.word, columns - start));
            }
            outcome?;
        }
        search.lower = covered + search.unit;
    }
    Ok(())
}
