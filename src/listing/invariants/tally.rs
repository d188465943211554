//! Generating polynomials: how many choices have each contribution, for one group and for products of groups.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::effort::Effort;
use super::formula::Formula;
use super::group::{Group, GroupShapes};
use super::measure::{Contribution, Flag, Measures};
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::hash::HashMap;

const NANOSECONDS_FOR_SHAPES: f64 = 400.0;
const NANOSECONDS_FOR_AN_ELIMINATION: f64 = 20_000.0;
const NANOSECONDS_FOR_A_TERM: f64 = 80.0;

/// The number of choices with each contribution.
pub type Tally = HashMap<Contribution, BigUint>;

/// The tallies of a group by its *class*: whatever else the caller tells from the shapes.
pub type Tallies<Class> = BTreeMap<Class, Tally>;

/// What is to be tallied.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub family: &'a Family,
    pub measures: Measures,
    /// Whether a code can still pass if some of its groups contribute this. Other terms are dropped.
    pub may_pass: &'a (dyn Fn(&Contribution) -> bool + Sync),
    pub effort: &'a Effort<'a>,
}

impl Survey<'_> {
    /// That of no group at all.
    pub fn one(self) -> Tally {
        Tally::from_iter([(self.measures.zero(self.family), 1u32.into())])
    }

    /// Of all choices in a group that have the required flags. It advances the progress by `codes_to_report`.
    pub fn tally(self, group: Group, codes_to_report: f64) -> Result<Tally> {
        if !self.measures.needs_partners() && !self.measures.gray_type {
            self.effort.progress.advance(codes_to_report);
            return Ok(self.tally_of_sizes(group));
        }
        Ok(self.tallies(group, codes_to_report, |_| ())?.remove(&()).unwrap_or_default())
    }

    /// A component knows this one without going through its shapes.
    fn tally_of_sizes(self, group: Group) -> Tally {
        let component = &self.family.components()[group.first];
        let mut tally = Tally::default();
        for (multiple, count) in component.count_by_size().into_iter().enumerate() {
            let log_size = if self.measures.size { multiple * component.ring.residue_dimension } else { 0 };
            self.add(&mut tally, &Contribution { log_size, ..Contribution::default() }, count);
        }
        tally
    }

    /// As [`Survey::tally`], by class.
    pub fn tallies<Class: Ord + Send>(
        self,
        group: Group,
        codes_to_report: f64,
        class_of: impl Fn(GroupShapes) -> Class + Sync,
    ) -> Result<Tallies<Class>> {
        let Self { family, measures, effort, .. } = self;
        let first_shapes = || group.first_shapes(family, measures.required, Shape::default());
        let last_shapes = |first: Shape| group.last_shapes(family, measures.required, first, Shape::default());
        self.charge_for_shapes(group)?;
        let count = self.first_shape_count(group);

        let add_shape = |mut tallies: Tallies<Class>, first: Shape| {
            for last in last_shapes(first) {
                let shapes = GroupShapes { first, last };
                effort.progress.check()?;
                if let Some(formula) = Formula::of_shapes(family, group, shapes, measures) {
                    self.add_cells(tallies.entry(class_of(shapes)).or_default(), &formula)?;
                }
            }
            effort.progress.advance(codes_to_report / count as f64);
            Ok(tallies)
        };
        let parts = first_shapes().par_bridge().try_fold(Tallies::new, add_shape);
        parts.try_reduce(Tallies::new, |a, b| Ok(merged(a, b)))
    }

    fn first_shape_count(self, group: Group) -> usize {
        if self.measures.required.lcd { 2 } else { self.family.components()[group.first].shape_count() }
    }

    /// Charges for a formula for each choice of shapes in the group.
    pub fn charge_for_shapes(self, group: Group) -> Result<()> {
        let first_shapes = self.first_shape_count(group) as f64;
        // This comes first, since even counting the shapes takes time.
        self.effort.charge(first_shapes * NANOSECONDS_FOR_SHAPES)?;
        let last_shapes = group.last_shapes(self.family, self.measures.required, Shape::default(), Shape::default());
        self.effort.charge(first_shapes * last_shapes.count() as f64 * self.nanoseconds_for_shapes(group))
    }

    /// About the mean time that a choice of shapes takes. It need only be right within a small factor.
    fn nanoseconds_for_shapes(self, group: Group) -> f64 {
        let component = &self.family.components()[group.first];
        let required = self.measures.required;
        let has_hull_flag = required.self_orthogonal || required.dual_containing;
        let has_type_gap = self.measures.gray_type && !component.has_closed_type();
        if component.square_zero().is_none() && component.generator_count() > 1 {
            return NANOSECONDS_FOR_AN_ELIMINATION;
        }
        let has_gaps = self.measures.hull || has_hull_flag || has_type_gap || required.reversible;
        if component.square_zero().is_none() || !has_gaps {
            return NANOSECONDS_FOR_SHAPES;
        }

        // A gap takes some products in A for each digit. With p^k ideals in all, a shape has about k/3 digits.
        let digits = component.ideal_count.bits() as f64 / f64::from(self.family.base().p).log2() / 3.0;
        let products = (4.0 + digits) * (group.members().len() * component.generator_count().pow(2)) as f64;
        let for_gaps = products * (300.0 + component.ring.rank().pow(2) as f64 / 2.0);
        // A flag rules out most shapes before any gap is made.
        let one_in = if required.has(Flag::SelfDual) && !group.is_pair() {
            (component.shape_count() as f64).sqrt()
        } else if has_hull_flag && group.is_pair() {
            4.0 * component.generator_count().pow(2) as f64
        } else {
            1.0
        };
        NANOSECONDS_FOR_SHAPES + for_gaps / one_in
    }

    fn add_cells(self, tally: &mut Tally, formula: &Formula) -> Result<()> {
        let mut contribution = self.measures.zero(self.family);
        for (outcome, count) in formula.cells(self.family, self.effort)? {
            formula.write_contribution(self.family, &outcome, &mut contribution);
            self.add(tally, &contribution, count);
        }
        Ok(())
    }

    /// Adds a term, unless it cannot pass.
    pub fn add(self, tally: &mut Tally, contribution: &Contribution, count: BigUint) {
        if let Some(sum) = tally.get_mut(contribution) {
            *sum += count;
        } else if (self.may_pass)(contribution) {
            tally.insert(contribution.clone(), count);
        }
    }

    /// The tally of two sets of groups together.
    pub fn product(self, a: &Tally, b: &Tally) -> Result<Tally> {
        let words = |tally: &Tally| 1 + tally.values().map(|count| count.bits() / 64).max().unwrap_or(0);
        let for_term = NANOSECONDS_FOR_A_TERM + (words(a) * words(b)) as f64;
        self.effort.charge(a.len() as f64 * b.len() as f64 * for_term)?;

        let mut product = Tally::default();
        let mut sum = self.measures.zero(self.family);
        for (from_a, count_a) in a {
            self.effort.hold(product.len())?;
            sum.add(from_a);
            for (from_b, count_b) in b {
                sum.add(from_b);
                self.add(&mut product, &sum, count_a * count_b);
                sum.subtract(from_b);
            }
            sum.subtract(from_a);
        }
        self.effort.hold(product.len())?;
        Ok(product)
    }
}

fn merged<Class: Ord>(mut tallies: Tallies<Class>, more: Tallies<Class>) -> Tallies<Class> {
    for (class, tally) in more {
        let sums = tallies.entry(class).or_default();
        for (contribution, count) in tally {
            *sums.entry(contribution).or_default() += count;
        }
    }
    tallies
}
