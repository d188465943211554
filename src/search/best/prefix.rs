//! What the path to the current node has chosen: the *prefix* that all codes below it share.

use std::cmp::Ordering;
use std::sync::Arc;

use super::plan::{CosetPlan, MemberPlan, StageOf};
use super::tree::Tree;
use super::types::{TypeNumber, TypeSet, Types};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// A coset for each group so far, and values for the first parameters.
pub struct Prefix<'a> {
    family: &'a Family,
    /// By component.
    homes: Vec<Home>,
    /// By group.
    cosets: Vec<ChosenCoset>,
    /// The group of each parameter, in the order in which they are fixed.
    turns: Vec<usize>,
    /// By component, the ideal at which the parameters that are not fixed are zero.
    ideals: Vec<Ideal>,
    /// By component, and by the number of fixed parameters in its group, the types that it can end with.
    /// Entries beyond the current number are stale.
    types: Vec<Vec<TypeSet>>,
    type_room: Vec<TypeNumber>,
}

/// Where a component stands among the groups of the tree.
#[derive(Clone, Copy, Default)]
struct Home {
    group: usize,
    member: usize,
}

/// The coset of one group, and how far the path has gone into it.
struct ChosenCoset {
    plan: Arc<CosetPlan>,
    /// How many of its parameters are fixed.
    fixed: usize,
}

impl<'a> Prefix<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let family = &tree.listing.family;
        let components = family.components().len();
        let mut homes = vec![Home::default(); components];
        for (group, members) in tree.groups.iter().enumerate() {
            for (member, &i) in members.iter().enumerate() {
                homes[i] = Home { group, member };
            }
        }
        Self {
            family,
            homes,
            cosets: Vec::new(),
            turns: Vec::new(),
            ideals: vec![Ideal::default(); components],
            types: vec![Vec::new(); components],
            type_room: Vec::new(),
        }
    }

    /// Tries a shape in a component whose group has no coset yet.
    #[inline]
    pub fn set_shape(&mut self, component: usize, shape: Shape) {
        self.ideals[component].shape = shape;
    }

    /// Gives a group its coset, and forgets those of the later groups.
    #[inline]
    pub fn choose_coset(&mut self, group: usize, plan: Arc<CosetPlan>) {
        for member in &plan.members {
            let ideal = &mut self.ideals[member.component];
            ideal.shape = member.origin.shape;
            ideal.digits.clone_from(&member.origin.digits);
            let types = &mut self.types[member.component];
            types.resize(plan.dimension + 1, member.types);
            types[0] = member.types;
        }
        self.cosets.truncate(group);
        self.cosets.push(ChosenCoset { plan, fixed: 0 });
    }

    /// Once all groups have their cosets, puts the parameters in order. They follow the order of the components
    /// in the index, so that ties are cut off early.
    pub fn order_parameters(&mut self) {
        self.turns.clear();
        for home in &self.homes {
            if home.member == 0 {
                self.turns.extend(std::iter::repeat_n(home.group, self.cosets[home.group].plan.dimension));
            }
        }
    }

    /// The group of each parameter, in the order in which they are fixed.
    #[inline]
    pub fn turns(&self) -> &[usize] {
        &self.turns
    }

    /// Gives the next parameter of a group this value.
    #[inline]
    pub fn fix_parameter(&mut self, group: usize, value: u32) {
        self.add_to_next_parameter(group, value as i32);
        self.cosets[group].fixed += 1;
    }

    /// Undoes [`Prefix::fix_parameter`].
    #[inline]
    pub fn free_parameter(&mut self, group: usize, value: u32) {
        self.cosets[group].fixed -= 1;
        self.add_to_next_parameter(group, -(value as i32));
    }

    #[inline]
    fn add_to_next_parameter(&mut self, group: usize, amount: i32) {
        let ChosenCoset { plan, fixed } = &self.cosets[group];
        for member in &plan.members {
            member.add(self.family, &mut self.ideals[member.component], *fixed, amount);
        }
    }

    /// After [`Prefix::fix_parameter`], the types that are left of those that a whole code could have `before`.
    #[inline]
    pub fn narrow_types(&mut self, group: usize, before: TypeSet, types: &mut Types) -> TypeSet {
        let ChosenCoset { plan, fixed } = &self.cosets[group];
        let mut has_narrowed = false;
        for member in &plan.members {
            let i = member.component;
            let old = self.types[i][fixed - 1];
            let new = if types.members(old).len() == 1 {
                old
            } else {
                member.type_rule.possible(self.family, &self.ideals[i], *fixed, types, &mut self.type_room)
            };
            self.types[i][*fixed] = new;
            has_narrowed |= new != old;
        }
        if !has_narrowed {
            return before;
        }
        let of_component = |i: usize| self.types[i][self.cosets[self.homes[i].group].fixed];
        let mut sum = of_component(0);
        for i in 1..self.ideals.len() {
            sum = types.sum(sum, of_component(i));
        }
        sum
    }

    /// By component, with zero for the parameters that are not fixed.
    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        &self.ideals
    }

    #[inline]
    pub fn plan_of(&self, component: usize) -> &MemberPlan {
        let Home { group, member } = self.homes[component];
        &self.cosets[group].plan.members[member]
    }

    /// How many parameters of a group are fixed.
    #[inline]
    pub fn fixed_in(&self, group: usize) -> usize {
        self.cosets[group].fixed
    }

    /// Whether all parameters of a group are fixed.
    #[inline]
    pub fn is_complete(&self, group: usize) -> bool {
        self.cosets[group].fixed == self.cosets[group].plan.dimension
    }

    #[inline]
    pub fn is_fixed(&self, component: usize, place: usize) -> bool {
        self.fixed_in(self.homes[component].group) >= self.plan_of(component).fixed_after[place]
    }

    #[inline]
    pub fn has_shape(&self, component: usize) -> bool {
        self.homes[component].group < self.cosets.len()
    }

    /// By component, with the zero ideal in those that have no shape yet.
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        let components = self.family.components().iter().enumerate();
        components.map(|(i, component)| if self.has_shape(i) { self.ideals[i].shape } else { component.zero() })
    }

    /// For a component that has its shape.
    #[inline]
    pub fn has_whole_ideal(&self, component: usize) -> bool {
        self.is_complete(self.homes[component].group)
    }

    /// The stages that the last fixed parameter of a group has completed, or its shapes if none is fixed.
    /// Each comes with the plan of its member.
    #[inline]
    pub fn new_stages(&self, group: usize) -> impl Iterator<Item = (&MemberPlan, usize)> {
        let ChosenCoset { plan, fixed } = &self.cosets[group];
        plan.stages_completed[*fixed].iter().map(|&StageOf { member, stage }| (&plan.members[member], stage))
    }

    /// Whether a code with this prefix can have a lower index than the code of the job with these ideals.
    pub fn may_precede(&self, other: &[Ideal]) -> bool {
        for (i, other) in other.iter().enumerate() {
            if !self.has_shape(i) {
                return true;
            }
            let order = self.compare_least(i, other);
            if order.is_ne() {
                return order.is_lt();
            }
        }
        false
    }

    /// Compares `other` with a lower bound on the ideal in component `i`: the least number that a table leaves, or else
    /// zero for the digits that are not fixed.
    #[inline]
    fn compare_least(&self, i: usize, other: &Ideal) -> Ordering {
        let own = &self.ideals[i];
        let plan = self.plan_of(i);
        let fixed = self.cosets[self.homes[i].group].fixed;
        if let Some(least_numbers) = &plan.least_numbers {
            return least_numbers.at(&own.digits, fixed).cmp(&other.shape.l);
        }
        if own.shape != other.shape {
            return own.shape.cmp(&other.shape);
        }
        let places = own.digits.iter().zip(&plan.fixed_after);
        let least = places.map(|(&digit, &fixed_after)| if fixed >= fixed_after { digit } else { 0 });
        least.rev().cmp(other.digits.iter().rev().copied())
    }
}
