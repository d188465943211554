//! The rules that both forms share.

use std::collections::BTreeSet;

use super::ring::{Generators, Ring};

pub struct Section {
    /// The cosets of each group.
    pub groups: Vec<Vec<Coset>>,
}

pub struct Coset {
    pub origin: Generators,
    pub basis: Vec<Generators>,
    pub size: usize,
}

impl Coset {
    pub fn new(ring: &Ring, origin: Generators, basis: Vec<Generators>) -> Self {
        Self { size: ring.p.pow(basis.len() as u32), origin, basis }
    }

    pub fn choice(&self, ring: &Ring, mut rank: usize) -> Generators {
        let mut sum = self.origin.clone();
        for element in self.basis.iter().rev() {
            sum = ring.add_generators(&sum, (rank % ring.p) as i64, element);
            rank /= ring.p;
        }
        sum
    }
}

fn choices(cosets: &[Coset]) -> usize {
    cosets.iter().map(|coset| coset.size).sum()
}

impl Section {
    pub fn size(&self) -> usize {
        self.groups.iter().map(|cosets| choices(cosets)).product()
    }
}

pub fn groups(ring: &Ring) -> Vec<Vec<usize>> {
    let mut groups = BTreeSet::new();
    for (i, factor) in ring.factors.iter().enumerate() {
        let reciprocal = if ring.v == 0 { i } else { factor.partner };
        groups.insert(BTreeSet::from([i, reciprocal]));
    }
    let mut groups: Vec<Vec<usize>> = groups.into_iter().map(Vec::from_iter).collect();
    groups.sort_by_key(|members| std::cmp::Reverse(members[members.len() - 1]));
    groups
}

/// The item that holds `rank`, which becomes the rank within that item.
fn find<'a, Item>(items: &'a [Item], size: impl Fn(&Item) -> usize, rank: &mut usize) -> &'a Item {
    for item in items {
        if *rank < size(item) {
            return item;
        }
        *rank -= size(item);
    }
    panic!("the rank is too large");
}

pub fn generators_at(ring: &Ring, sections: &[Section], mut position: usize) -> Generators {
    let section = find(sections, Section::size, &mut position);
    let mut sum = ring.no_generators();
    for cosets in section.groups.iter().rev() {
        let mut rank = position % choices(cosets);
        position /= choices(cosets);
        let coset = find(cosets, |coset| coset.size, &mut rank);
        sum = ring.add_generators(&sum, 1, &coset.choice(ring, rank));
    }
    sum
}

/// Positions that meet every coset of every group, at scattered coordinates.
pub fn one_in_each_coset(sections: &[Section]) -> BTreeSet<usize> {
    let mut positions = BTreeSet::new();
    let mut start = 0;
    let mut state = 1usize;
    for section in sections.iter().filter(|section| section.size() > 0) {
        for turn in 0..section.groups.iter().map(Vec::len).max().unwrap() {
            let mut position = 0;
            for cosets in &section.groups {
                let number = turn % cosets.len();
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let rank = choices(&cosets[..number]) + (state >> 16) % cosets[number].size;
                position = position * choices(cosets) + rank;
            }
            positions.insert(start + position);
        }
        start += section.size();
    }
    positions
}

pub fn has_closed_form(ring: &Ring) -> bool {
    if ring.family.is_base_ring() || ring.family.generator_count() > 1 {
        return false;
    }
    let is_own_inverse = ring.family.unit() == ring.family.dual_unit();
    ring.family.unit().delta == 0 || is_own_inverse && !(ring.s == 1 && ring.multiplicity > 1)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub l: usize,
    pub m: usize,
}
