//! A chain of codes, each of which is the one below and a few more rows, and a quick look for light words.

use multiversion::multiversion;

use super::enumerate::Enumerator;
use super::lightest::{Window, search_with_shifts};
use crate::algebra::echelon::Echelon;
use crate::algebra::howell::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::progress::Progress;

pub trait CodeStack: Send + Sync {
    /// Makes `level` the top, as a copy of the level below. Below level 0 is the zero code.
    fn begin(&mut self, level: usize);
    /// Adds to the top code the first `count` windows of `shifts`, from its end.
    fn add_shifts(&mut self, shifts: &[u32], count: usize);
    /// The weight of the lightest word of the top code that is met within about `effort` nodes, or
    /// until one is lighter than the floor. It only bounds the distance from above.
    fn probe(&self, window: Window, effort: u64, progress: &Progress) -> u64;
    fn matrix(&self, level: usize) -> Matrix;
}

/// For codes that a shift by `step` columns maps to themselves, with whatever factor.
pub fn new(ring: Modulus, columns: usize, step: usize) -> Box<dyn CodeStack> {
    with_layout!(ring, columns, V => Box::new(Levels::<V> { ring, columns, step, levels: Vec::new(), top: 0 }))
}

struct Levels<V> {
    ring: Modulus,
    columns: usize,
    step: usize,
    levels: Vec<Echelon<V>>,
    top: usize,
}

impl<V: Vector> CodeStack for Levels<V> {
    fn begin(&mut self, level: usize) {
        self.levels.resize_with(self.levels.len().max(level + 1), || Echelon::tidy(self.ring, [[0; 0]; 0]));
        self.top = level;
        let (below, above) = self.levels.split_at_mut(level);
        match below.last() {
            Some(below) => above[0].clone_from(below),
            None => above[0].pivots.clear(),
        }
    }

    fn add_shifts(&mut self, shifts: &[u32], count: usize) {
        add(self, shifts, count);
    }

    fn probe(&self, window: Window, effort: u64, progress: &Progress) -> u64 {
        probe(self, window, effort, progress)
    }

    fn matrix(&self, level: usize) -> Matrix {
        let entries = self.levels[level].pivots.iter().flat_map(|pivot| pivot.row.entries(self.columns)).collect();
        Matrix { ring: self.ring, columns: self.columns, entries }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add<V: Vector>(tower: &mut Levels<V>, shifts: &[u32], count: usize) {
    for row in shifts.windows(tower.columns).rev().step_by(tower.step).take(count) {
        tower.levels[tower.top].insert(V::from_entries(row));
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn probe<V: Vector>(tower: &Levels<V>, window: Window, effort: u64, progress: &Progress) -> u64 {
    let pivots = &tower.levels[tower.top].pivots;
    if pivots.is_empty() {
        return u64::MAX;
    }
    let mut search = Enumerator::new(tower.ring, tower.columns, pivots, window, progress);
    // Whatever ends the search, the lightest word that it met is a word.
    if pivots.iter().try_for_each(|pivot| search.weigh(&pivot.row)).is_ok() {
        let _ = search_with_shifts(&mut search, pivots, tower.step, effort);
    }
    search.weight
}
