//! A chain of codes, each of which is the one below and a few more rows, and a quick look for light words.

use multiversion::multiversion;

use super::passes;
use super::window::Window;
use super::word_search::WordSearch;
use crate::algebra::echelon::Echelon;
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::progress::Progress;

/// Nested codes, numbered by their height from 0. It is a trait to hide the layout of their words.
pub trait CodeStack: Send + Sync {
    /// Makes `height` the top, as a copy of the code below. Below height 0 is the zero code.
    fn begin(&mut self, height: usize);
    /// Adds to the top code the first `count` windows of `shifts`, from its end.
    fn add_shifts(&mut self, shifts: &[u32], count: usize);
    /// The weight of the lightest word of the top code that is met within about `effort` nodes, or
    /// until one is lighter than the floor. It only bounds the distance from above.
    fn probe(&self, window: Window, effort: u64, progress: &Progress) -> u64;
    fn matrix(&self, height: usize) -> Matrix;
}

/// For codes that a shift by `step` columns maps to themselves, with whatever factor.
pub fn new(ring: Modulus, columns: usize, step: usize) -> Box<dyn CodeStack> {
    with_layout!(ring, columns, V => Box::new(Stack::<V> { ring, columns, step, forms: Vec::new(), top: 0 }))
}

/// A [`CodeStack`] in one layout.
struct Stack<V> {
    ring: Modulus,
    columns: usize,
    step: usize,
    /// By height. Those above `top` are kept for their memory.
    forms: Vec<Echelon<V>>,
    top: usize,
}

impl<V: Vector> CodeStack for Stack<V> {
    fn begin(&mut self, height: usize) {
        while self.forms.len() <= height {
            self.forms.push(Echelon::new_tidy(self.ring));
        }
        self.top = height;
        let (below, from_top) = self.forms.split_at_mut(height);
        match below.last() {
            Some(form) => from_top[0].clone_from(form),
            None => from_top[0].pivots.clear(),
        }
    }

    fn add_shifts(&mut self, shifts: &[u32], count: usize) {
        add_shifts(self, shifts, count);
    }

    fn probe(&self, window: Window, effort: u64, progress: &Progress) -> u64 {
        probe(self, window, effort, progress)
    }

    fn matrix(&self, height: usize) -> Matrix {
        let entries = self.forms[height].pivots.iter().flat_map(|pivot| pivot.row.entries(self.columns)).collect();
        Matrix { ring: self.ring, columns: self.columns, entries }
    }
}

/// [`CodeStack::add_shifts`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_shifts<V: Vector>(stack: &mut Stack<V>, shifts: &[u32], count: usize) {
    for row in shifts.windows(stack.columns).rev().step_by(stack.step).take(count) {
        stack.forms[stack.top].insert(V::from_entries(row));
    }
}

/// [`CodeStack::probe`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn probe<V: Vector>(stack: &Stack<V>, window: Window, effort: u64, progress: &Progress) -> u64 {
    let pivots = &stack.forms[stack.top].pivots;
    if pivots.is_empty() {
        return u64::MAX;
    }
    let mut search = WordSearch::new(stack.ring, stack.columns, pivots, window, progress);
    let outcome = search.weigh_rows(pivots);
    if outcome.is_ok() {
        // Whatever ends the search, and even if the shift changes weights, the lightest word that it met is a word.
        let _ = passes::with_shifts(&mut search, pivots, stack.step, effort);
    }
    search.bounds.upper
}
