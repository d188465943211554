//! What the components that are not yet chosen can still contribute, while a walk or a search chooses one after the
//! other.

use std::collections::hash_map::Entry;
use std::time::Duration;

use super::split_conditions::SplitConditions;
use crate::codes::family::Family;
use crate::error::Result;
use crate::hash::HashMap;
use crate::listing::invariants::budget::Budget;
use crate::listing::invariants::generating_polynomial::{GeneratingPolynomial, Survey};
use crate::listing::invariants::group::Group;
use crate::listing::invariants::invariant::Contribution;
use crate::progress::Progress;

const NANOSECONDS_FOR_A_COEFFICIENT: u64 = 1000;

/// Conditions that split, arranged for one order of the components. All threads share it.
pub struct SuffixSums {
    pub conditions: SplitConditions,
    /// One for each component, in that order.
    pub steps: Vec<Step>,
}

/// The choice of the ideal in one component.
pub struct Step {
    pub component: usize,
    pub group: Group,
    /// The step of the other member, in a pair.
    pub of_partner: Option<usize>,
    /// All that the groups can contribute together of which no member is chosen in this step or before it.
    pub later_sums: Vec<Contribution>,
}

impl SuffixSums {
    /// In the `order`, the first member of a pair must come before the last. If the sums take longer than about
    /// `limit`, it makes do with the flags. `None` if there are none, or if even one shape would take that long.
    pub fn new(
        family: &Family,
        conditions: SplitConditions,
        order: &[usize],
        limit: Duration,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        if !has_small_equations(family, &conditions, limit) {
            return Ok(None);
        }
        if let Some(steps) = Budget::within(limit, progress, |budget| steps(family, &conditions, order, budget))? {
            return Ok(Some(Self { conditions, steps }));
        }
        if !conditions.invariants.has_flags() {
            return Ok(None);
        }
        let conditions = conditions.flags_only();
        let steps = steps(family, &conditions, order, &Budget::unlimited(progress))?;
        Ok(Some(Self { conditions, steps }))
    }

    /// Whether a code can pass whose groups up to this step contribute this.
    pub fn can_complete(&self, step: usize, sums: &Contribution) -> bool {
        self.conditions.may_pass(sums) && self.conditions.accepts_with_any(sums, &self.steps[step].later_sums)
    }
}

/// Whether a walk can solve the equations of any one shape in that time.
fn has_small_equations(family: &Family, conditions: &SplitConditions, limit: Duration) -> bool {
    let invariants = conditions.invariants;
    let has_no_gaps = invariants.required.lcd || invariants.are_closed_in(&family.components()[0]);
    let is_quick = |group: Group| {
        group.has_small_equations(family)
            && Duration::from_nanos(group.coefficients(family) * NANOSECONDS_FOR_A_COEFFICIENT) <= limit
    };
    has_no_gaps || Group::all(family, invariants).into_iter().all(is_quick)
}

fn steps(family: &Family, conditions: &SplitConditions, order: &[usize], budget: &Budget<'_>) -> Result<Vec<Step>> {
    let invariants = conditions.invariants;
    let may_pass = |part: &Contribution| conditions.may_pass(part);
    let survey = Survey { family, invariants, may_pass: &may_pass, budget };
    let groups = Group::all(family, invariants);
    let step_of = |i: usize| order.iter().position(|&other| other == i).expect("the order has each component");

    let mut polynomials = HashMap::<_, GeneratingPolynomial>::default();
    let mut later = survey.one();
    let mut kept_sums = 0;
    let mut steps = Vec::new();
    for (number, &component) in order.iter().enumerate().rev() {
        let group = *groups.iter().find(|group| group.members().contains(&component)).expect("each has a group");
        let reciprocal = group.first + group.last - component;
        let of_partner = if group.is_pair() { Some(step_of(reciprocal)) } else { None };
        assert!(step_of(group.first) <= step_of(group.last));
        kept_sums += later.len();
        budget.hold(kept_sums)?;
        steps.push(Step { component, group, of_partner, later_sums: later.keys().cloned().collect() });

        // Flags need no generating polynomial: whether a group has a choice with them does not depend on the other groups.
        // Nor does step 0, since no step has it among its later ones.
        if invariants.has_sums() && component == group.first && number > 0 {
            let polynomial = match polynomials.entry(group.isomorphism_class(family)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(survey.polynomial(group, 0.0)?),
            };
            later = survey.product(&later, polynomial)?;
        }
    }
    // A walk still goes through all cosets of that step's group, if it is a pair.
    let leading = steps[steps.len() - 1].group;
    if invariants.has_sums() && leading.is_pair() {
        survey.charge_for_shapes(leading)?;
    }
    steps.reverse();
    Ok(steps)
}
