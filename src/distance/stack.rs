//! A chain of codes, each of which is the one below and a few more rows, and searches in them.

use std::ops::Range;

use super::form::{Kernels, Scratch, WeightedForm};
use super::lightest::lightest_in;
use super::metric::Metric;
use super::passes::Passes;
use super::shift::Shift;
use super::sifting::{Marks, Sifting};
use super::window::{Found, Window};
use super::{covers, kernels, socle};
use crate::algebra::howell::HowellForm;
use crate::algebra::modulus::Modulus;
use crate::error::Result;
use crate::progress::Progress;

/// A form on the stack is searched as it stands.
const TIDY: bool = true;

/// Nested codes, numbered by their height from 0, for searches in one weight.
pub struct CodeStack {
    ring: Modulus,
    columns: usize,
    /// A shift by so many columns maps each code to itself, with whatever factor.
    step: usize,
    weight: Metric,
    /// By height. Those above `top` are kept for their memory.
    forms: Vec<Box<dyn Kernels>>,
    top: usize,
    /// Where the [socle] is searched in place of a code. The socle of a sum can be more than the sum of the socles, so
    /// these are made anew for each search.
    socles: Vec<Box<dyn Kernels>>,
    scratch: Scratch,
}

impl CodeStack {
    pub fn new(weight: Metric, ring: Modulus, columns: usize, step: usize) -> Self {
        Self { ring, columns, step, weight, forms: Vec::new(), top: 0, socles: Vec::new(), scratch: Scratch::default() }
    }

    /// Makes `height` the top, as a copy of the code below. Below height 0 is the zero code.
    pub fn begin(&mut self, height: usize) {
        while self.forms.len() <= height {
            self.forms.push(kernels::new_form(self.ring, self.columns, self.weight, TIDY));
        }
        self.top = height;
        let (below, from_top) = self.forms.split_at_mut(height);
        match below.last() {
            Some(form) => from_top[0].copy_from(&**form),
            None => from_top[0].truncate(0),
        }
    }

    /// Adds rows to the top code.
    pub fn add_rows<'a>(&mut self, rows: impl Iterator<Item = &'a [u32]>, progress: &Progress) -> Result<()> {
        <dyn HowellForm>::insert_all(&mut *self.forms[self.top], rows, progress)
    }

    /// The weight of the lightest word of the top code that is met within the window. It only bounds the distance
    /// from above, and is `u64::MAX` if no word has a value.
    pub fn probe(&mut self, window: Window, progress: &Progress) -> Result<u64> {
        let step = self.step;
        let Searched { forms, scratch, .. } = self.searched(self.top..self.top + 1, progress)?;
        if forms[0].row_count() == 0 {
            return Ok(u64::MAX);
        }
        let form = WeightedForm::new(&*forms[0], window.weight);
        let keeps_word = false;
        let mut search = covers::begin(form, window, keeps_word, progress);
        if !search.bounds.are_settled() {
            // Whatever ends the search, and even if the shift changes weights, the lightest word that it met is a word.
            let _ = covers::without_estimates(&mut search, &mut Passes::new(form, Some(step)), window.budget, scratch);
        }
        Ok(search.bounds.upper)
    }

    /// A full search of the code at this height. `None` if no word has a value.
    pub fn search(
        &mut self,
        height: usize,
        shift: Option<Shift>,
        window: Window,
        progress: &Progress,
    ) -> Result<Option<Found>> {
        let ring = self.ring;
        let Searched { forms, scale, scratch } = self.searched(height..height + 1, progress)?;
        forms[0].make_canonical(progress)?;
        let found = lightest_in(&*forms[0], shift, window, scratch, progress)?;
        Ok(found.map(|found| Found { word: ring.scaled(&found.word, scale), ..found }))
    }

    /// Marks codes by the light words of their supercode, which is the top. Below it is one of them, and below that
    /// a subcode of all.
    pub fn sift(&mut self, shift: Option<Shift>, marks: &mut dyn Marks, progress: &Progress) -> Result<()> {
        let weight = self.weight;
        let Searched { forms, scale, scratch } = self.searched(self.top - 2..self.top + 1, progress)?;
        let [subcode, one_code, supercode] = &*forms else { unreachable!("there are three heights") };
        let supercode = WeightedForm::new(&**supercode, weight);
        let shift_step = shift.filter(|shift| shift.can_keep(supercode, &**subcode)).map(|shift| shift.step);
        Sifting { supercode, one_code: WeightedForm::new(&**one_code, weight), shift_step, scale }
            .run(marks, scratch, progress)
    }

    fn searched(&mut self, heights: Range<usize>, progress: &Progress) -> Result<Searched<'_>> {
        let Self { ring, columns, weight, forms, socles, scratch, .. } = self;
        if !socle::decides(*weight, *ring) {
            return Ok(Searched { forms: &mut forms[heights], scale: 1, scratch });
        }
        while socles.len() < heights.len() {
            socles.push(kernels::new_form(ring.field(), *columns, *weight, TIDY));
        }
        for (socle, code) in socles.iter_mut().zip(&forms[heights.clone()]) {
            socle.truncate(0);
            for row in socle::of(&**code, progress)?.rows() {
                progress.check()?;
                socle.insert(row);
            }
        }
        Ok(Searched { forms: &mut socles[..heights.len()], scale: ring.q / ring.p, scratch })
    }
}

/// What is searched for some codes of a stack: the codes themselves, or their socles.
struct Searched<'a> {
    forms: &'a mut [Box<dyn Kernels>],
    /// The codes have the words of these forms times this.
    scale: u32,
    scratch: &'a mut Scratch,
}
