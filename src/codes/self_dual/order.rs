//! The order and the number of the self-dual codes.
//!
//! The listing is a sequence of *sections*, each a plain product over *groups* of components. Those of
//! the lowest degree run fastest, since they have few choices and so make a short cycle. The choices in a
//! group are *slices*, each with fixed shapes and a string of counters in 0..p. Catalogues store
//! positions in this order, so it is fixed.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::check::{reciprocal_in_family, shapes_allow_in};
use super::cosets::{MOST_CANDIDATES, SolvedCoset, candidates, solve_all};
use super::solutions;
use super::stratum::{Role, Slices, Stratum, strata};
use crate::algebra::digits::to_digits;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::error::{Error, Result};

pub struct SelfDualOrder {
    family: Family,
    groups: Vec<Vec<usize>>,
    sections: Vec<Section>,
    /// Where there is no closed form, for each group its cosets by dimension.
    solved: Vec<Vec<Vec<SolvedCoset>>>,
}

struct Section {
    stratum: Stratum,
    /// In a stratum with t > 0, the first pair that attains its content.
    attaining: Option<usize>,
    /// The position after its last code.
    end: BigUint,
}

/// Names the self-dual choices in one group that have given shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SelfDualCoset {
    section: usize,
    group: usize,
    width: usize,
    /// Its place among the cosets of that width.
    n: usize,
    /// The number of its coordinates.
    pub dimension: usize,
}

/// One self-dual choice in a group.
pub struct GroupChoice {
    pub coset: SelfDualCoset,
    /// Each in 0..p. The first changes fastest.
    pub coordinates: Vec<u32>,
}

impl SelfDualOrder {
    /// With `is_limited`, it refuses a family with λ² ≠ 1 that has too many candidates.
    pub fn new(family: &Family, is_limited: bool) -> Result<Self> {
        let pair = |i: usize| {
            Some(reciprocal_in_family(family, i))
                .filter(|&mate| mate <= i)
                .map(|mate| if mate < i { vec![mate, i] } else { vec![i] })
        };
        let groups = (0..family.components().len()).rev().filter_map(pair).collect();
        let mut order = Self { family: family.clone(), groups, sections: Vec::new(), solved: Vec::new() };
        let is_split = family.components()[0].chain().is_some_and(|chain| chain.is_split());
        if is_split && !family.is_base_ring() && (family.ring().delta == 0 || family.is_own_dual()) {
            strata(family).for_each(|stratum| order.add(stratum));
            return Ok(order);
        }
        order.solve(is_limited && !family.is_own_dual()).ok_or_else(|| {
            Error::Input(format!(
                "the self-dual codes of {family} are out of reach: the square of that unit is not 1, so each candidate \
                 shape must be solved, and they are too many or too long; use a shorter length, or a sample of all codes"
            ))
        })?;
        Ok(order)
    }

    fn solve(&mut self, is_limited: bool) -> Option<()> {
        let family = &self.family;
        let solve = |pair: &Vec<usize>| solve_all(family, pair, candidates(family, pair), is_limited);
        let mut cosets: Vec<Vec<SolvedCoset>> = self.groups.iter().map(solve).collect::<Option<_>>()?;
        // Unless γ² = 1, the condition on the entries ties the pairs together, so they form one group.
        if family.agreement() < family.base().s && !family.is_base_ring() && self.groups.len() > 1 {
            let (mut all, mut tuples) = (Vec::new(), vec![Vec::new()]);
            for (pair, cosets) in self.groups.iter().zip(&cosets) {
                if is_limited && tuples.len() * cosets.len() > MOST_CANDIDATES {
                    return None;
                }
                all.extend(pair);
                let joined = tuples
                    .iter()
                    .flat_map(|start| cosets.iter().map(move |coset| [&start[..], &coset.shapes].concat()));
                let place = |i: usize| all.iter().position(|&other| other == i).unwrap_or(0);
                tuples = joined
                    .filter(|shapes| shapes_allow_in(family, all.iter().copied(), |i| shapes[place(i)]))
                    .collect();
            }
            cosets = vec![solve_all(family, &all, tuples, is_limited)?];
            self.groups = vec![all];
        }
        for cosets in cosets {
            let mut by_dimension: Vec<Vec<SolvedCoset>> = Vec::new();
            for coset in cosets {
                by_dimension.resize_with(coset.basis.len() + 1, Vec::new);
                by_dimension[coset.basis.len()].push(coset);
            }
            self.solved.push(by_dimension);
        }
        let count = (0..self.groups.len()).map(|group| self.choices(0, group)).product();
        self.push(Stratum::default(), None, count);
        Some(())
    }

    fn add(&mut self, stratum: Stratum) {
        let counts = |role: Role| -> Vec<BigUint> {
            let count =
                |slices: Slices<'_>| total(self.family.base().p, slices.widths().map(|width| slices.level(width)));
            (0..self.groups.len()).filter_map(|group| self.slices_as(group, stratum, role).map(count)).collect()
        };
        let any = counts(Role::Any);
        let mut later: BigUint = any.iter().product();
        if stratum.t == 0 {
            return self.push(stratum, None, later);
        }
        // `any` has no zero: the slice of width 0 is in every stratum.
        let attains = counts(Role::Attains);
        let mut earlier = BigUint::from(1u32);
        for (k, (any, attains)) in any.iter().zip(&attains).enumerate() {
            later /= any;
            self.push(stratum, Some(k), &earlier * attains * &later);
            earlier *= any - attains;
        }
    }

    fn push(&mut self, stratum: Stratum, attaining: Option<usize>, count: BigUint) {
        if !count.is_zero() {
            self.sections.push(Section { stratum, attaining, end: self.count() + count });
        }
    }

    pub fn count(&self) -> BigUint {
        self.sections.last().map_or(BigUint::ZERO, |section| section.end.clone())
    }

    #[inline]
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The components of each group. The last group runs fastest.
    #[inline]
    pub fn groups(&self) -> &[Vec<usize>] {
        &self.groups
    }

    pub fn section_count(&self) -> usize {
        self.sections.len()
    }

    /// The section that holds this position.
    pub fn section_at(&self, position: &BigUint) -> usize {
        self.sections.partition_point(|section| section.end <= *position)
    }

    /// The position of its first code.
    pub fn section_start(&self, section: usize) -> BigUint {
        if section == 0 { BigUint::ZERO } else { self.sections[section - 1].end.clone() }
    }

    pub fn first_coset(&self, section: usize, group: usize) -> SelfDualCoset {
        self.first_coset_from(section, group, 0, 0).expect("no section is empty")
    }

    /// The coset after this one in its group and section.
    pub fn next_coset(&self, coset: SelfDualCoset) -> Option<SelfDualCoset> {
        self.first_coset_from(coset.section, coset.group, coset.width, coset.n + 1)
    }

    fn first_coset_from(&self, section: usize, group: usize, first: usize, mut n: usize) -> Option<SelfDualCoset> {
        for ((count, dimension), width) in self.levels(section, group, first).zip(first..) {
            if n < count {
                return Some(SelfDualCoset { section, group, width, n, dimension });
            }
            n = 0;
        }
        None
    }

    /// The choice with this rank among those of a group.
    pub fn locate(&self, section: usize, group: usize, mut rank: BigUint) -> GroupChoice {
        let p = self.family.base().p;
        for (width, (count, dimension, size)) in with_sizes(p, self.levels(section, group, 0)).enumerate() {
            let of_this_width = &size * count;
            if rank < of_this_width {
                let (n, value) = rank.div_rem(&size);
                let n = n.to_usize().expect("it is below the number of cosets");
                let coset = SelfDualCoset { section, group, width, n, dimension };
                return GroupChoice { coset, coordinates: to_digits(&value, p, dimension) };
            }
            rank -= of_this_width;
        }
        unreachable!("the rank is below the number of choices")
    }

    /// The closed form of a group in a section, if it has one.
    fn slices(&self, section: usize, group: usize) -> Option<Slices<'_>> {
        let &Section { stratum, attaining, .. } = self.sections.get(section).filter(|_| self.solved.is_empty())?;
        let role = match attaining {
            Some(first) if group < first => Role::Above,
            Some(first) if group == first => Role::Attains,
            _ => Role::Any,
        };
        self.slices_as(group, stratum, role)
    }

    fn slices_as(&self, group: usize, stratum: Stratum, role: Role) -> Option<Slices<'_>> {
        let ring = &self.family.components()[self.groups[group][0]].chain()?.ring;
        Some(Slices { ring, is_single: self.groups[group].len() == 1, stratum, role })
    }

    /// For each width from `first` on, the number of slices and of counters in each.
    fn levels(&self, section: usize, group: usize, first: usize) -> impl Iterator<Item = (usize, usize)> {
        let slices = self.slices(section, group);
        let widths = first..slices.map_or_else(|| self.solved[group].len(), |slices| slices.widths().end);
        widths.map(move |width| {
            slices.map_or_else(|| (self.solved[group][width].len(), width), |slices| slices.level(width))
        })
    }

    /// The number of choices in a group.
    pub fn choices(&self, section: usize, group: usize) -> BigUint {
        total(self.family.base().p, self.levels(section, group, 0))
    }

    /// The shape in the component at position `side` of the group.
    #[inline]
    pub fn shape(&self, SelfDualCoset { section, group, width, n, .. }: SelfDualCoset, side: usize) -> Shape {
        match self.slices(section, group) {
            Some(slices) => slices.nth(width, n).shape(side, slices.ring),
            None => self.solved[group][width][n].shapes[side],
        }
    }

    /// The digits there, an affine function of the counters. The first counter changes the fewest.
    pub fn digits(
        &self,
        SelfDualCoset { section, group, width, n, .. }: SelfDualCoset,
        side: usize,
        counters: &[u32],
    ) -> Vec<u32> {
        let members = &self.groups[group];
        match self.slices(section, group).zip(self.family.components()[members[side]].chain()) {
            Some((slices, chain)) => solutions::digits(slices, chain, side, slices.nth(width, n), counters),
            None => self.solved[group][width][n].digits(&self.family, members, side, counters),
        }
    }
}

/// Each level, with the number of choices in one of its slices.
fn with_sizes(p: u32, levels: impl Iterator<Item = (usize, usize)>) -> impl Iterator<Item = (usize, usize, BigUint)> {
    let (mut previous, mut size) = (0, BigUint::from(1u32));
    levels.map(move |(count, dimension)| {
        let factor = BigUint::from(p).pow(dimension.abs_diff(previous) as u32);
        size = if dimension >= std::mem::replace(&mut previous, dimension) { &size * factor } else { &size / factor };
        (count, dimension, size.clone())
    })
}

fn total(p: u32, levels: impl Iterator<Item = (usize, usize)>) -> BigUint {
    with_sizes(p, levels).map(|(count, _, size)| size * count).sum()
}

impl Family {
    /// The number of self-dual codes, found without listing any.
    ///
    /// This ignores the limit of [`Family::try_count_self_dual`], however long that takes.
    pub fn count_self_dual(&self) -> BigUint {
        SelfDualOrder::new(self, false).map_or(BigUint::ZERO, |order| order.count())
    }

    /// The number of self-dual codes, or an [`Error::Input`] if that would take more than seconds. That
    /// happens only if λ² ≠ 1, in a family whose unit has a u or whose components are no chain rings.
    pub fn try_count_self_dual(&self) -> Result<BigUint> {
        Ok(SelfDualOrder::new(self, true)?.count())
    }
}
