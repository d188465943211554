//! A stack of codes whose [socles](super::socle) are searched in their place.

use super::image_weight::ImageWeight;
use super::shift::Shift;
use super::sifting::Marks;
use super::socle;
use super::stack::{self, CodeStack};
use super::window::{Found, Window};
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::error::Result;
use crate::progress::Progress;

/// As [`stack::new`], for searches in one weight.
pub fn stack_for(weight: ImageWeight, ring: Modulus, columns: usize, step: usize) -> Box<dyn CodeStack> {
    let codes = stack::new(ring, columns, step);
    if !socle::decides(weight, ring) {
        return codes;
    }
    Box::new(SocleStack { ring, codes, top: 0, socles: stack::new(ring.field(), columns, step) })
}

/// The socle of a sum can be more than the sum of the socles. So the codes are stacked, and not their socles.
struct SocleStack {
    ring: Modulus,
    codes: Box<dyn CodeStack>,
    top: usize,
    /// Filled anew for each search.
    socles: Box<dyn CodeStack>,
}

impl SocleStack {
    /// Stacks the socles of the codes at these heights, from height 0 on.
    fn stack_socles(&mut self, heights: &[usize], progress: &Progress) -> Result<()> {
        for (own_height, &height) in heights.iter().enumerate() {
            self.socles.begin(own_height);
            for row in self.codes.socle(height, progress)?.rows() {
                self.socles.add_shifts(row, 1, progress)?;
            }
        }
        Ok(())
    }
}

impl CodeStack for SocleStack {
    fn begin(&mut self, height: usize) {
        self.top = height;
        self.codes.begin(height);
    }

    fn add_shifts(&mut self, shifts: &[u32], count: usize, progress: &Progress) -> Result<()> {
        self.codes.add_shifts(shifts, count, progress)
    }

    fn probe(&mut self, window: Window, progress: &Progress) -> Result<u64> {
        self.stack_socles(&[self.top], progress)?;
        self.socles.probe(window, progress)
    }

    fn sift(
        &mut self,
        weight: ImageWeight,
        shift: Option<Shift>,
        marks: &mut dyn Marks,
        progress: &Progress,
    ) -> Result<()> {
        self.stack_socles(&[self.top - 2, self.top - 1, self.top], progress)?;
        self.socles.sift(weight, shift, &mut LiftingMarks { marks, ring: self.ring }, progress)
    }

    fn search(
        &mut self,
        height: usize,
        shift: Option<Shift>,
        window: Window,
        progress: &Progress,
    ) -> Result<Option<Found>> {
        self.stack_socles(&[height], progress)?;
        let found = self.socles.search(0, shift, window, progress)?;
        Ok(found.map(|found| Found { word: socle::lifted(&found.word, self.ring), ..found }))
    }

    fn socle(&self, height: usize, progress: &Progress) -> Result<Matrix> {
        self.codes.socle(height, progress)
    }
}

/// The marks of codes over Z_q, which take words of their socles.
struct LiftingMarks<'a> {
    marks: &'a mut dyn Marks,
    ring: Modulus,
}

impl Marks for LiftingMarks<'_> {
    fn open_codes(&self) -> usize {
        self.marks.open_codes()
    }

    fn lower(&self) -> u64 {
        self.marks.lower()
    }

    fn heaviest_wanted(&self) -> u64 {
        self.marks.heaviest_wanted()
    }

    fn mark(&mut self, word: &[u32], weight: u64) -> usize {
        self.marks.mark(&socle::lifted(word, self.ring), weight)
    }

    fn raise_lower(&mut self, lower: u64) {
        self.marks.raise_lower(lower);
    }
}
