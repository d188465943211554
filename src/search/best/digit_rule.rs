//! The equations that feasible shapes leave for the digits, tested as the search fixes one digit after another.
//!
//! A walk needs its codes in index order, so its seeker solves the same equations instead.

use std::sync::Arc;

use super::prefix::Prefix;
use crate::algebra::howell::{self, Howell};
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::error::Result;
use crate::listing::invariants::group::{Group, GroupShapes};
use crate::listing::invariants::restriction::{DigitEquations, Restriction};

use crate::listing::request::suffix_sums::SuffixSums;
use crate::search::pruning::feasibility::{Feasibility, SetNumber};

const CACHE_BYTES: usize = 8 << 20;

/// For the whole listing, where each group of the tree is one component, and so one step of the suffix sums.
pub struct DigitRules<'a> {
    family: &'a Family,
    suffix_sums: &'a SuffixSums,

    /// By group, its shapes and what the other groups can contribute.
    known: Cache<(Group, GroupShapes, SetNumber), Arc<DigitRule>>,
    /// By step, that of its group under the current shapes.
    current: Vec<Option<Arc<DigitRule>>>,
}

/// What the digits of a group must satisfy.
struct DigitRule {
    zero_places: [usize; 2],
    equations: DigitEquations,
    /// Entry t is for t + 1 fixed digits: the span of the images of the others, which is all that those can still add.
    /// It is `None` where that needs no test: the last digit must be zero anyway, or the others can make up for it.
    reaches: Vec<Option<Howell>>,
}

impl<'a> DigitRules<'a> {
    pub fn new(family: &'a Family, suffix_sums: &'a SuffixSums) -> Self {
        Self {
            family,
            suffix_sums,
            known: Cache::with_budget(CACHE_BYTES),
            current: vec![None; suffix_sums.steps.len()],
        }
    }

    /// Once all shapes have been allowed, works out what they ask of the digits.
    pub fn begin_digits(&mut self, prefix: &Prefix<'_>, feasibility: &mut Feasibility<'_>) -> Result<()> {
        let last_step = self.suffix_sums.steps.len() - 1;
        for (number, step) in self.suffix_sums.steps.iter().enumerate() {
            let shapes = step.group.shapes_in(prefix.ideals());
            let key = (step.group, shapes, feasibility.others(last_step, step.group));
            if let Some(known) = self.known.get(&key) {
                self.current[number] = Some(known.clone());
                continue;
            }
            let coset = feasibility.coset(step.group, shapes)?.expect("the shapes have been allowed");
            let restriction = feasibility.restriction(last_step, key.2, &coset, None).expect("they are feasible");
            let equations = coset.formula.equations(&restriction);
            let rule = Arc::new(DigitRule::new(self.family, step.group, prefix, &restriction, equations));
            self.known.insert(key, rule.clone(), rule.bytes());
            self.current[number] = Some(rule);
        }
        Ok(())
    }

    /// Whether a code can pass, now that one more digit of the component of this step has been fixed.
    #[inline]
    pub fn allows_digits(&self, step: usize, prefix: &Prefix<'_>) -> bool {
        let own = &self.suffix_sums.steps[step];
        let rule = self.current[step].as_ref().expect("the digits have been begun");
        let ideals = prefix.ideals();
        let is_last_of_two = own.component != own.group.first;
        let zero_places = rule.zero_places[usize::from(is_last_of_two)];
        if ideals[own.component].digits[..zero_places].iter().any(|&digit| digit != 0) {
            return false;
        }

        // All digits of the first member are fixed before any of the last.
        let of_first = if is_last_of_two { ideals[own.group.first].digits.len() } else { 0 };
        let Some(reach) = &rule.reaches[of_first + prefix.fixed_in(step) - 1] else { return true };
        // The digits that are not fixed are zero in the prefix.
        let mut values = rule.equations.constant.clone();
        for (images, i) in rule.equations.images.iter().zip([own.group.first, own.group.last]) {
            for (image, &digit) in images.iter().zip(&ideals[i].digits) {
                self.family.base().add_scaled(&mut values, image, digit);
            }
        }
        reach.contains(&values)
    }
}

impl DigitRule {
    fn new(
        family: &Family,
        group: Group,
        prefix: &Prefix<'_>,
        restriction: &Restriction,
        equations: DigitEquations,
    ) -> Self {
        let zero_places = restriction.zero_places;
        // From the digit that is fixed last back to the first.
        let mut reach = howell::new(family.base(), equations.constant.len());
        let mut reaches = Vec::new();
        for (member, i) in group.members().into_iter().enumerate().rev() {
            let fixed_after = &prefix.plan_of(i).fixed_after;
            let mut places: Vec<usize> = (0..fixed_after.len()).collect();
            places.sort_by_key(|&place| fixed_after[place]);
            for place in places.into_iter().rev() {
                let image = &equations.images[member][place];
                if place < zero_places[member] || reach.contains(image) {
                    reaches.push(None);
                } else {
                    reaches.push(Some(reach.clone()));
                    reach.insert(image);
                }
            }
        }
        reaches.reverse();
        Self { zero_places, equations, reaches }
    }

    fn bytes(&self) -> usize {
        let pivots: usize = self.reaches.iter().flatten().map(|reach| reach.row_count()).sum();
        size_of::<Self>() + (pivots + self.reaches.len()) * (64 + size_of_val(&self.equations.constant[..]))
    }
}
