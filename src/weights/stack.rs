//! A chain of codes, each of which is the one below and a few more rows, and a quick look for light words.

use multiversion::multiversion;

use super::covers;
use super::form::WeightedForm;
use super::image_weight::ImageWeight;
use super::lightest::lightest_in;
use super::lists::Lists;
use super::passes::Passes;
use super::shift::Shift;
use super::sifting::{Marks, Sifting};
use super::socle;
use super::window::{Found, Window};
use crate::algebra::echelon::Echelon;
use crate::algebra::layout::with_layout;
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Nested codes, numbered by their height from 0. It is a trait to hide the layout of their words.
pub trait CodeStack: Send + Sync {
    /// Makes `height` the top, as a copy of the code below. Below height 0 is the zero code.
    fn begin(&mut self, height: usize);
    /// Adds to the top code the first `count` windows of `shifts`, from its end.
    fn add_shifts(&mut self, shifts: &[u32], count: usize, progress: &Progress) -> Result<()>;
    /// The weight of the lightest word of the top code that is met within the window. It only bounds the distance from above.
    fn probe(&mut self, window: Window, progress: &Progress) -> Result<u64>;
    /// Marks codes by the light words of their supercode, which is the top. Below it is one of them, and below that
    /// a subcode of all.
    fn sift(
        &mut self,
        weight: ImageWeight,
        shift: Option<Shift>,
        marks: &mut dyn Marks,
        progress: &Progress,
    ) -> Result<()>;
    /// A full search of the code at this height. `None` for the zero code.
    fn search(
        &mut self,
        height: usize,
        shift: Option<Shift>,
        window: Window,
        progress: &Progress,
    ) -> Result<Option<Found>>;
    /// That of the code at this height.
    fn socle(&self, height: usize, progress: &Progress) -> Result<Matrix>;
}

/// For codes that a shift by `step` columns maps to themselves, with whatever factor.
pub fn new(ring: Modulus, columns: usize, step: usize) -> Box<dyn CodeStack> {
    with_layout!(ring, columns, V => Box::new(Stack::<V> { ring, columns, step, forms: Vec::new(), top: 0, lists: Lists::default() }))
}

/// A [`CodeStack`] in one layout.
struct Stack<V> {
    ring: Modulus,
    columns: usize,
    step: usize,
    /// By height. Those above `top` are kept for their memory.
    forms: Vec<Echelon<V>>,
    top: usize,
    lists: Lists<V>,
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

    fn add_shifts(&mut self, shifts: &[u32], count: usize, progress: &Progress) -> Result<()> {
        add_shifts(self, shifts, count, progress)
    }

    fn probe(&mut self, window: Window, progress: &Progress) -> Result<u64> {
        Ok(probe(self, window, progress))
    }

    fn search(
        &mut self,
        height: usize,
        shift: Option<Shift>,
        window: Window,
        progress: &Progress,
    ) -> Result<Option<Found>> {
        self.forms[height].make_canonical(progress)?;
        lightest_in(&self.forms[height], self.columns, shift, window, &mut self.lists, progress)
    }

    fn socle(&self, height: usize, progress: &Progress) -> Result<Matrix> {
        socle::of_rows(
            self.ring,
            self.columns,
            self.forms[height].pivots.iter().map(|pivot| pivot.row.clone()).collect(),
            progress,
        )
    }

    fn sift(
        &mut self,
        weight: ImageWeight,
        shift: Option<Shift>,
        marks: &mut dyn Marks,
        progress: &Progress,
    ) -> Result<()> {
        let form_at = |height: usize| WeightedForm {
            ring: self.ring,
            columns: self.columns,
            weight,
            pivots: &self.forms[height].pivots,
        };
        let supercode = form_at(self.top);
        let shift = shift.filter(|shift| shift.can_keep(supercode, &self.forms[self.top - 2]));
        let sifting = Sifting { supercode, one_code: form_at(self.top - 1), shift_step: shift.map(|shift| shift.step) };
        sifting.run(marks, &mut self.lists, progress)
    }
}

/// [`CodeStack::add_shifts`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_shifts<V: Vector>(stack: &mut Stack<V>, shifts: &[u32], count: usize, progress: &Progress) -> Result<()> {
    for row in shifts.windows(stack.columns).rev().step_by(stack.step).take(count) {
        progress.check()?;
        stack.forms[stack.top].insert(V::from_entries(row));
    }
    Ok(())
}

/// [`CodeStack::probe`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn probe<V: Vector>(stack: &mut Stack<V>, window: Window, progress: &Progress) -> u64 {
    let pivots = &stack.forms[stack.top].pivots;
    if pivots.is_empty() {
        return u64::MAX;
    }
    let form = WeightedForm { ring: stack.ring, columns: stack.columns, weight: window.weight, pivots };
    let mut search = covers::begin(form, window, progress);
    if !search.bounds.are_settled() {
        let mut passes = Passes::new(form, Some(stack.step));
        // Whatever ends the search, and even if the shift changes weights, the lightest word that it met is a word.
        let _ = covers::without_estimates(&mut search, &mut passes, window.effort, &mut stack.lists);
    }
    search.bounds.upper
}
