//! The columns that split, as sums over the groups of the current code. Only the groups that change are looked at.

use std::sync::Arc;

use super::CACHE_BYTES;
use super::choice::{Choice, Version};
use crate::algebra::lanes::{self, Lanes};
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::listing::invariants::formula::{Formula, Outcome};
use crate::listing::invariants::group::{Group, GroupShapes};
use crate::listing::invariants::invariant::{Contribution, Invariants};

/// A formula for all digits takes about as long to make as so many for fixed digits.
const CHOICES_BEFORE_FORMULA: u32 = 4;

/// Follows some invariants of a code.
pub struct ContributionTracker {
    invariants: Invariants,
    seen: Version,
    groups: Vec<GroupState>,
    /// By component, its place in `groups`.
    homes: Vec<usize>,
    known: Cache<(Group, GroupShapes), Known>,
    /// Of the groups that have the required flags.
    total: Contribution,
    failing_groups: usize,
}

/// What is known of given shapes.
enum Known {
    /// So many choices have been met, and each has had a formula of its own.
    Met(u32),
    /// `None` if no choice has the required flags.
    ForAllDigits(Option<Arc<Formula>>),
}

/// The choice in one group, and what it contributes.
struct GroupState {
    group: Group,
    /// The version at which it was last brought up to date.
    seen: Version,
    /// The shapes that `formula` is for, if it is for all their digits.
    shapes: Option<GroupShapes>,
    formula: Option<Arc<Formula>>,
    inputs: Vec<u32>,
    /// By gap, the values of its equations at `inputs`.
    values: Vec<Vec<Lanes>>,
    outcome: Outcome,
    has_flags: bool,
    contribution: Contribution,
}

impl ContributionTracker {
    #[cold]
    pub fn new(family: &Family, invariants: Invariants) -> Self {
        let mut homes = vec![0; family.components().len()];
        let mut groups = Vec::new();
        for group in Group::all(family, invariants) {
            homes[group.first] = groups.len();
            homes[group.last] = groups.len();
            groups.push(GroupState::new(group, invariants.zero(family)));
        }
        Self {
            invariants,
            seen: Version::NEVER,
            groups,
            homes,
            known: Cache::with_budget(CACHE_BYTES),
            total: invariants.zero(family),
            failing_groups: 0,
        }
    }

    /// The sum over all groups. `None` if the code lacks a required flag.
    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> Option<&Contribution> {
        for (i, _) in choice.edited_since(self.seen) {
            self.update(self.homes[i], choice);
        }
        self.seen = choice.version();
        if self.failing_groups == 0 { Some(&self.total) } else { None }
    }

    #[inline]
    fn update(&mut self, home: usize, choice: &Choice) {
        let state = &mut self.groups[home];
        if state.seen == choice.version() {
            return;
        }
        state.seen = choice.version();
        let ideals = choice.ideals();
        let shapes = state.group.shapes_in(ideals);
        let has_new_formula = state.shapes != Some(shapes);
        if has_new_formula {
            self.change_formula(home, shapes, choice);
        }

        let state = &mut self.groups[home];
        let has_new_outcome = state.follow_digits(choice.family(), ideals);
        if !has_new_formula && !has_new_outcome {
            return;
        }
        if state.has_flags {
            self.total.subtract(&state.contribution);
        } else {
            self.failing_groups -= 1;
        }
        state.work_out_contribution(choice.family());
        if state.has_flags {
            self.total.add(&state.contribution);
        } else {
            self.failing_groups += 1;
        }
    }

    /// Gives a group the formula of its shapes, or that of its one choice while the shapes have seldom come.
    fn change_formula(&mut self, home: usize, shapes: GroupShapes, choice: &Choice) {
        let family = choice.family();
        let state = &mut self.groups[home];
        let group = state.group;
        let met = match self.known.get(&(group, shapes)) {
            Some(Known::ForAllDigits(formula)) => return state.start(Some(shapes), formula.clone()),
            Some(Known::Met(met)) => *met,
            None => 0,
        };

        let ideals = choice.ideals();
        let digits: usize = group.members().into_iter().map(|i| ideals[i].digits.len()).sum();
        // Each digit has a term with a value for each equation.
        let bytes = digits * family.components()[group.first].ring.rank() * family.base().s as usize * size_of::<u32>();
        let has_no_gaps = self.invariants.are_closed_in(&family.components()[group.first]);
        if digits == 0 || has_no_gaps || met >= CHOICES_BEFORE_FORMULA && bytes <= 2 * CACHE_BYTES {
            let formula = Formula::of_shapes(family, group, shapes, self.invariants).map(Arc::new);
            let bytes = formula.as_ref().map_or(0, |formula| formula.bytes());
            self.known.insert((group, shapes), Known::ForAllDigits(formula.clone()), bytes);
            state.start(Some(shapes), formula);
        } else {
            self.known.insert((group, shapes), Known::Met(met.saturating_add(1)), 0);
            state.start(None, Formula::of_ideals(family, group, ideals, self.invariants).map(Arc::new));
        }
    }
}

impl GroupState {
    fn new(group: Group, zero: Contribution) -> Self {
        Self {
            group,
            seen: Version::NEVER,
            shapes: None,
            formula: None,
            inputs: Vec::new(),
            values: Vec::new(),
            outcome: Outcome::default(),
            has_flags: true,
            contribution: zero,
        }
    }

    /// Takes up a formula, with all its inputs zero.
    #[inline]
    fn start(&mut self, shapes: Option<GroupShapes>, formula: Option<Arc<Formula>>) {
        self.shapes = shapes;
        self.formula = formula;
        let Some(formula) = &self.formula else { return };
        self.outcome.log_spans.resize(formula.gaps.len(), 0);
        if formula.gaps.is_empty() {
            return;
        }
        self.inputs.clear();
        self.inputs.resize(formula.inputs(), 0);
        if self.values.len() < formula.gaps.len() {
            self.values.resize(formula.gaps.len(), Vec::new());
        }
        for (values, gap) in self.values.iter_mut().zip(&formula.gaps) {
            gap.equations.packed_origin().clone_into(values);
        }
    }

    /// Brings the outcome up to date, and returns whether it has changed.
    #[inline]
    fn follow_digits(&mut self, family: &Family, ideals: &[Ideal]) -> bool {
        let Some(formula) = &self.formula else { return false };
        let mut has_changed = false;
        let mut first_input = 0;
        for (member, live_layers) in formula.members.iter().zip(&mut self.outcome.live_layers) {
            let digits = &ideals[member.component].digits[..member.inputs];
            if member.has_live_layers() {
                let new = family.components()[member.component].live_layers(digits);
                has_changed |= new != *live_layers;
                *live_layers = new;
            }
            if !formula.gaps.is_empty() {
                lanes::catch_up(&mut self.inputs[first_input..][..member.inputs], digits, |place, change| {
                    for (values, gap) in self.values.iter_mut().zip(&formula.gaps) {
                        gap.equations.add_term(values, first_input + place, change);
                    }
                });
            }
            first_input += member.inputs;
        }
        for ((gap, values), log_span) in formula.gaps.iter().zip(&self.values).zip(&mut self.outcome.log_spans) {
            let new = gap.log_span(family, &lanes::values(values)[..gap.equation_count()]);
            has_changed |= new != *log_span;
            *log_span = new;
        }
        has_changed
    }

    #[inline]
    fn work_out_contribution(&mut self, family: &Family) {
        self.has_flags = false;
        if let Some(formula) = &self.formula
            && formula.admits(&self.outcome)
        {
            self.has_flags = true;
            formula.write_contribution(family, &self.outcome, &mut self.contribution);
        }
    }
}
