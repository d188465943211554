//! Going straight from one code to the next that may pass the conditions that split, in index order.
//!
//! It chooses the ideals one component after the other, each from its [options](super::options), and goes back when a
//! component has none left. The codes that it stops at are *candidates*. They include all that pass, and few others.

use std::ops::Range;

use num_bigint::BigUint;

use super::feasibility::{Feasibility, FirstMember, SetNumber};
use super::options::{Context, DigitsToTry, KnownOptions, ShapeRange};
use crate::algebra::digits::{increment, increments_to_wrap};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::error::Result;
use crate::listing::request::selection::Selection;
use crate::listing::request::suffix_sums::SuffixSums;
use crate::listing::walk::cursor::Cursor;
use crate::progress::Progress;

/// A place among the candidates of the whole listing. Each move returns false if no candidate is left before the end.
pub struct Seeker<'a> {
    family: &'a Family,
    suffix_sums: &'a SuffixSums,
    progress: &'a Progress,
    feasibility: Feasibility<'a>,
    options: KnownOptions<'a>,

    ideals: Vec<Ideal>,
    /// By component, as far as the ideals are chosen.
    standings: Vec<Standing>,
    /// The code before which it stops, unless that is the end of the listing.
    end: Option<Vec<Ideal>>,
    room: Vec<u32>,
}

/// Where a range should end.
pub struct Cut {
    pub end: BigUint,
    /// How many codes a walk may have to stop at before that.
    pub codes: u64,
}

/// Where one component stands among its options.
struct Standing {
    context: Context,
    /// The shape that `digits` are for, once one is entered.
    shape: Option<Shape>,
    digits: DigitsToTry,
}

/// What a component must get past.
#[derive(Clone, Copy)]
enum Past {
    Nothing,
    ItsIdeal,
    ItsShape,
}

impl<'a> Seeker<'a> {
    pub fn new(family: &'a Family, suffix_sums: &'a SuffixSums, progress: &'a Progress) -> Self {
        Self {
            family,
            suffix_sums,
            progress,
            feasibility: Feasibility::new(family, suffix_sums, progress),
            options: KnownOptions::new(family, suffix_sums),
            ideals: vec![Ideal::default(); family.components().len()],
            standings: Vec::new(),
            end: None,
            room: Vec::new(),
        }
    }

    /// That of the candidate which the last move has found.
    pub fn position(&self, selection: &Selection) -> BigUint {
        self.family.rank(&self.ideals) - &selection.range.start
    }

    /// Moves a cursor to that candidate. The equations of the required flags are exact, so if all were solved, it has
    /// those.
    #[inline]
    pub fn guide(&self, cursor: &mut Cursor) {
        cursor.walk.jump_to(&self.ideals);
        if !self.standings.iter().any(|standing| matches!(standing.digits, DigitsToTry::Unsolved)) {
            cursor.vouch_for(self.suffix_sums.conditions.invariants.required);
        }
    }

    /// Moves to the first candidate among these positions, whose end it then keeps to.
    pub fn seek(&mut self, selection: &Selection, positions: &Range<BigUint>) -> Result<bool> {
        if self.feasibility.is_full() {
            *self = Self::new(self.family, self.suffix_sums, self.progress);
        }
        if positions.is_empty() || self.has_group_without_choice()? {
            return Ok(false);
        }
        let end = selection.locate(&positions.end);
        self.end = if end < self.family.count() { Some(self.family.unrank(&end)) } else { None };
        let start = &self.family.unrank(&selection.locate(&positions.start));
        self.begin_component(0, Some(start));
        self.settle(0, Past::Nothing, Some(start))
    }

    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.settle(self.ideals.len() - 1, Past::ItsIdeal, None)
    }

    /// Cuts off as much from the start of these positions as has `most` candidates.
    pub fn cut(&mut self, selection: &Selection, positions: &Range<BigUint>, most: u64) -> Result<Cut> {
        let mut codes = 0;
        let mut has_candidate = self.seek(selection, positions)?;
        while has_candidate && codes < most {
            match self.consecutive_candidates() {
                Some(consecutive) if consecutive > most - codes => {
                    let end = self.position(selection) + (most - codes);
                    return Ok(Cut { end: end.min(positions.end.clone()), codes: most });
                }
                Some(consecutive) => {
                    codes += consecutive;
                    has_candidate = self.leave_shape(self.ideals.len() - 1)?;
                }
                None => {
                    codes += 1;
                    has_candidate = self.advance()?;
                }
            }
        }
        let end = if has_candidate { self.position(selection) } else { positions.end.clone() };
        Ok(Cut { end, codes })
    }

    /// How many codes are left in the shape of the last component, from this one on. `None` if equations leave
    /// some of them out, or if a `u64` cannot count them.
    #[inline]
    fn consecutive_candidates(&self) -> Option<u64> {
        let last = self.ideals.len() - 1;
        match self.standings[last].digits {
            DigitsToTry::All | DigitsToTry::Unsolved => {
                increments_to_wrap(&self.ideals[last].digits, self.family.base().p)
            }
            DigitsToTry::AnyOf(_) => None,
        }
    }

    /// Moves past the codes that have the current ideals before this component, and the current shape in it.
    pub fn leave_shape(&mut self, component: usize) -> Result<bool> {
        self.settle(component, Past::ItsShape, None)
    }

    /// Without sums the later groups are not looked at beforehand, and one without a choice would end every attempt.
    fn has_group_without_choice(&mut self) -> Result<bool> {
        if self.suffix_sums.conditions.invariants.has_sums() {
            return Ok(false);
        }
        for step in self.suffix_sums.steps.iter().filter(|step| step.component == step.group.first) {
            let context = Context { step: step.component, others: SetNumber::ZERO, first: None };
            if self.options.first_among(ShapeRange::default(), &context, &mut self.feasibility)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves component `i` on, and then the others as needed, up to the next candidate.
    ///
    /// No candidate below `lower_bound` is wanted. It binds a component only while all earlier ideals equal its own.
    fn settle(&mut self, mut i: usize, mut past: Past, mut lower_bound: Option<&[Ideal]>) -> Result<bool> {
        loop {
            self.progress.check()?;
            // 1. Take the next option of this component, or go back to the one before it.
            let has_option = self.next_option(i, past)?;
            past = Past::ItsIdeal;
            if !has_option {
                if i == 0 {
                    return Ok(false);
                }
                i -= 1;
                lower_bound = None;
                continue;
            }

            // 2. Stop at the end, or at a whole code.
            if i + 1 == self.ideals.len() {
                return Ok(self.end.as_ref().is_none_or(|end| self.ideals < *end));
            }
            if self.end.as_ref().is_some_and(|end| self.ideals[..=i] > end[..=i]) {
                return Ok(false);
            }

            // 3. Go on to the next component, unless what this ideal contributes is infeasible.
            let is_feasible = self.choose(i)?;
            if !is_feasible || lower_bound.is_some_and(|lower_bound| lower_bound[i] != self.ideals[i]) {
                lower_bound = None;
            }
            if is_feasible {
                i += 1;
                self.begin_component(i, lower_bound);
                past = Past::Nothing;
            }
        }
    }

    /// Gives component `i` the ideal of `lower_bound`, or else its first.
    fn begin_component(&mut self, i: usize, lower_bound: Option<&[Ideal]>) {
        match lower_bound {
            Some(lower_bound) => self.ideals[i].clone_from(&lower_bound[i]),
            None => self.ideals[i].reset(Shape::default(), 0),
        }
        let group = self.suffix_sums.steps[i].group;
        let first = if i == group.first { None } else { Some(self.first_member(group.first)) };
        let context = Context { step: i, others: self.feasibility.others(i, group), first };
        self.standings.truncate(i);
        self.standings.push(Standing { context, shape: None, digits: DigitsToTry::All });
    }

    fn first_member(&self, i: usize) -> FirstMember {
        let ideal = &self.ideals[i];
        let has_types = self.suffix_sums.conditions.invariants.gray_type;
        let gray_type = if has_types { Some(self.family.components()[i].gray_type(ideal)) } else { None };
        FirstMember { shape: ideal.shape, gray_type }
    }

    /// Raises the ideal of component `i` to the least option that is `past` enough. Returns false if there is none.
    #[inline]
    fn next_option(&mut self, i: usize, past: Past) -> Result<bool> {
        let component = &self.family.components()[i];
        let ideal = &mut self.ideals[i];
        let stays_in_shape = match past {
            Past::Nothing => true,
            Past::ItsIdeal => increment(&mut ideal.digits, component.ring.base.p).is_some(),
            Past::ItsShape => false,
        };
        let mut next = if stays_in_shape { Some(ideal.shape) } else { component.next_shape(ideal.shape) };
        while let Some(shape) = next {
            if self.standings[i].shape != Some(shape) {
                let has_entered = self.enter_shape_from(i, shape)?;
                if !has_entered {
                    break;
                }
            }
            let ideal = &mut self.ideals[i];
            let has_digits = self.standings[i].digits.raise(&mut ideal.digits, &mut self.room);
            if has_digits {
                return Ok(true);
            }
            next = component.next_shape(ideal.shape);
        }
        Ok(false)
    }

    /// Enters the first shape from this one on that has options. The ideal stays if it has that shape already.
    fn enter_shape_from(&mut self, i: usize, shape: Shape) -> Result<bool> {
        // Looking past the end could take a short range through all the shapes of a large component.
        let end_within_component = self.end.as_ref().filter(|end| end[..i] == self.ideals[..i]);
        let shapes = ShapeRange { from: shape, up_to: end_within_component.map(|end| end[i].shape) };
        let standing = &mut self.standings[i];
        let Some(options) = self.options.first_among(shapes, &standing.context, &mut self.feasibility)? else {
            return Ok(false);
        };
        let first = self.suffix_sums.steps[i].group.first;
        standing.shape = Some(options.shape);
        standing.digits = options.digits(self.family.base(), &self.ideals[first].digits);
        if self.ideals[i].shape != options.shape {
            self.ideals[i].reset(options.shape, self.family.components()[i].places(options.shape));
        }
        Ok(true)
    }

    /// Takes note of the ideal in component `i`, and returns whether the choices so far are feasible.
    fn choose(&mut self, i: usize) -> Result<bool> {
        let invariants = self.suffix_sums.conditions.invariants;
        if !invariants.has_sums() {
            return Ok(true);
        }
        let group = self.suffix_sums.steps[i].group;
        if i != group.last {
            let set = self.feasibility.set_of_pair(group, self.first_member(i))?;
            return Ok(self.feasibility.choose(i, set));
        }
        let shapes = group.shapes_in(&self.ideals);
        let coset = self.feasibility.coset(group, shapes)?.expect("a shape with options has a coset");
        let outcome = coset.formula.outcome(self.family, &self.ideals);
        if !coset.formula.admits(&outcome) {
            return Ok(false);
        }
        let mut contribution = invariants.zero(self.family);
        coset.formula.write_contribution(self.family, &outcome, &mut contribution);
        let set = self.feasibility.set_of(vec![contribution]);
        Ok(self.feasibility.choose(i, set))
    }
}
