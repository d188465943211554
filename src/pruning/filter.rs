//! Applying the conditions of a job: to whole shapes and subcodes where those decide, and otherwise code by code.

use std::sync::Arc;

use super::filtration::{Filtration, Filtrations};
use super::subcodes::Subcodes;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::codes::weight::Weight;
use crate::codes::{hamming, socle};
use crate::error::Result;
use crate::groups::formula::Formula;
use crate::groups::group::Group;
use crate::groups::measure::{Measure, Measures};
use crate::progress::Progress;
use crate::request::column::Cost;
use crate::request::condition::Condition;
use crate::request::conditions::Conditions;
use crate::request::value::Cell;
use crate::walk::cursor::Cursor;
use crate::walk::tracking::choice::Version;

/// A formula for the digits of the last component is worth making if they have at least so many values.
const FEWEST_CHOICES_FOR_A_FORMULA: f64 = 4096.0;

/// Which conditions are tested for a code whose shapes are not hopeless.
#[derive(Clone, Copy)]
pub enum Tests {
    All,
    BeforeSearches,
    Searches,
}

impl Tests {
    #[inline]
    pub fn include(self, condition: &Condition) -> bool {
        match condition.column.cost() {
            Cost::Shapes => false,
            Cost::Quick | Cost::Algebra => !matches!(self, Self::Searches),
            Cost::Search => !matches!(self, Self::BeforeSearches),
        }
    }
}

/// How the codes come that a [`Filter`] is asked about.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    /// As they are listed, so that neighbours share most of their digits.
    InOrder,
    Scattered,
}

/// No code passes that has the current ideals before `component`, and the current shape in it.
#[derive(Clone, Copy)]
pub struct Hopeless {
    pub component: usize,
}

/// One thread's means to test the codes under one cursor. [`Filter::judge_shapes`] comes before [`Filter::accepts`].
pub struct Filter<'a> {
    conditions: &'a Conditions,
    arrival: Arrival,
    /// One for each weight whose distance takes a search and has a lower bound.
    floors: Vec<Floor>,
    filtrations: Filtrations,
    /// By component, those whose common words are probed.
    probed: Vec<Arc<Filtration>>,
    /// The last shapes that were not hopeless.
    approved_shapes: Version,
}

/// A lower bound on a distance, and the means to find subcodes that fall short of it.
struct Floor {
    least: u64,
    subcodes: Subcodes,
}

impl<'a> Filter<'a> {
    pub fn new(family: &Family, conditions: &'a Conditions, arrival: Arrival) -> Self {
        let mut weights = Vec::new();
        let mut floors = Vec::new();
        for weight in conditions.all().iter().filter_map(|condition| condition.column.weight()) {
            let floor = conditions.floor(weight);
            if floor > 1 && !family.socle_decides(weight) && !weights.contains(&weight) {
                weights.push(weight);
                floors.push(Floor { least: floor, subcodes: Subcodes::new(family, family.metric(weight)) });
            }
        }
        let filtrations = Filtrations::new(family);
        Self { conditions, arrival, floors, filtrations, probed: Vec::new(), approved_shapes: Version::NEVER }
    }

    /// `None` if some code with the shapes under the cursor may pass.
    ///
    /// That approval is kept for as long as the shapes stay. The test of flags also looks at the digits of earlier
    /// components, and a seeker can change those alone. The codes then only go on to [`Filter::accepts`].
    #[inline]
    pub fn judge_shapes(&mut self, cursor: &mut Cursor, progress: &Progress) -> Result<Option<Hopeless>> {
        let shapes = cursor.walk.choice().shapes_version();
        if shapes == self.approved_shapes {
            return Ok(None);
        }
        let verdict = self.judge_new_shapes(cursor, progress)?;
        if verdict.is_none() {
            self.approved_shapes = shapes;
        }
        Ok(verdict)
    }

    fn judge_new_shapes(&mut self, cursor: &mut Cursor, progress: &Progress) -> Result<Option<Hopeless>> {
        let last = cursor.ideals().len() - 1;

        // 1. Size: the later components cannot make up a size that passes.
        let mut log_size = 0;
        for (i, (ideal, component)) in cursor.ideals().iter().zip(cursor.family().components()).enumerate() {
            log_size += component.log_size(ideal.shape);
            if !self.conditions.viable_sizes().allows(i, log_size) {
                return Ok(Some(Hopeless { component: i }));
            }
        }

        // 2. Columns: the shapes decide one against its condition, or rule out a flag that is required.
        //    If the Hamming distance is at fault, earlier components may be enough to tell, and more is skipped.
        if !self.shapes_may_pass(cursor, progress)? {
            return Ok(Some(Hopeless { component: self.first_with_light_socle(cursor, progress)? }));
        }

        // 3. Subcodes: all codes with these shapes have a word that is too light.
        if let Some(component) = self.first_with_light_subcode(cursor, progress)? {
            return Ok(Some(Hopeless { component }));
        }

        // 4. Flags: the codes all have one that they must lack. In the whole listing they share the digits of all
        //    components but the last, which runs fastest.
        let shares_digits = self.arrival == Arrival::InOrder && !cursor.walk.is_in_self_dual_listing();
        if shares_digits && self.all_have_excluded_flag(cursor, progress)? {
            return Ok(Some(Hopeless { component: last }));
        }
        Ok(None)
    }

    /// Whether the code under the cursor has such a flag, and the digits of the last component do not matter to that.
    fn all_have_excluded_flag(&self, cursor: &mut Cursor, progress: &Progress) -> Result<bool> {
        let last = cursor.ideals().len() - 1;
        for condition in self.conditions.all().iter().filter(|condition| !condition.requires_its_flag()) {
            let Some(flag @ Measure::Flag(_)) = condition.column.measure(cursor.family()) else { continue };
            let choices = f64::from(cursor.family().base().p).powi(cursor.ideals()[last].digits.len() as i32);
            if choices < FEWEST_CHOICES_FOR_A_FORMULA || condition.accepts(condition.column.cell(cursor, progress)?) {
                continue;
            }
            let family = cursor.family();
            let measures = Measures::default().with(flag);
            let group = Group { first: family.components()[last].dual_partner, last };
            if !group.has_small_equations(family) {
                continue;
            }
            let shapes = group.shapes_in(cursor.ideals());
            if Formula::of_shapes(family, group, shapes, measures).is_some_and(|formula| formula.gaps.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn shapes_may_pass(&self, cursor: &mut Cursor, progress: &Progress) -> Result<bool> {
        for condition in self.conditions.all() {
            let may_pass = if condition.column.cost() == Cost::Shapes {
                condition.accepts(condition.column.cell(cursor, progress)?)
            } else {
                !condition.requires_its_flag() || condition.column.may_hold_for_shapes(cursor)
            };
            if !may_pass {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first component such that the code is too light in Hamming weight even if it is zero in all
    /// later ones. The last component if there is none.
    fn first_with_light_socle(&self, cursor: &Cursor, progress: &Progress) -> Result<usize> {
        let family = cursor.family();
        let floor = self.conditions.floor(Weight::Hamming);
        let last = cursor.ideals().len() - 1;
        if floor <= 1 {
            return Ok(last);
        }
        let mut socle = socle::of_ideals(family, cursor.ideals());
        for i in (1..=last).rev() {
            socle[i] = family.components()[i].ring.multiplicity;
            if hamming::distance(family, &socle, progress)?.is_none_or(|distance| distance >= floor) {
                return Ok(i);
            }
        }
        Ok(0)
    }

    /// The first component such that the shapes up to it are found to have a common word below a floor.
    fn first_with_light_subcode(&mut self, cursor: &Cursor, progress: &Progress) -> Result<Option<usize>> {
        if self.floors.is_empty() {
            return Ok(None);
        }
        let ideals = cursor.ideals();
        self.probed.clear();
        for (i, ideal) in ideals.iter().enumerate() {
            self.probed.push(self.filtrations.of(i, ideal.shape, progress)?);
        }
        let mut first = None;
        for i in (0..ideals.len()).rev() {
            if !self.has_light_common_word(progress)? {
                break;
            }
            first = Some(i);
            // A walk can skip more only from the first shape of this component.
            if ideals[i].shape != Shape::default() {
                break;
            }
            self.probed[i] = self.filtrations.of(i, cursor.family().components()[i].zero(), progress)?;
        }
        Ok(first)
    }

    /// Whether the common subcode of the shapes in `probed` is found to have a word below a floor.
    fn has_light_common_word(&mut self, progress: &Progress) -> Result<bool> {
        for Floor { least, subcodes } in &mut self.floors {
            if subcodes.probe_common(&self.probed, *least, progress)? < *least {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the code under the cursor passes these `tests`.
    #[inline]
    pub fn accepts(&self, cursor: &mut Cursor, tests: Tests, progress: &Progress) -> Result<bool> {
        for condition in self.conditions.all().iter().filter(|condition| tests.include(condition)) {
            let cell = match condition.column.weight() {
                Some(weight) => {
                    Cell::Number(cursor.distance_if_at_least(weight, self.conditions.floor(weight), progress)?)
                }
                None => condition.column.cell(cursor, progress)?,
            };
            if !condition.accepts(cell) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
