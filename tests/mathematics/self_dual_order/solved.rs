//! The solved form.

use std::collections::{BTreeMap, BTreeSet};

use constacyclic::Factor;

use super::ring::{Generators, Ring};
use super::sections::{Coset, Section, Shape, groups};

/// An ideal in each of some components, and zero in the others.
#[derive(Clone)]
struct Choice {
    shapes: Vec<Shape>,
    digits: Vec<usize>,
    /// By place, what a digit 1 adds to the generators.
    terms: Vec<Generators>,
    generators: Generators,
    log_size: usize,
}

impl Choice {
    fn joined(&self, ring: &Ring, other: &Self) -> Self {
        Self {
            shapes: [&self.shapes[..], &other.shapes].concat(),
            digits: [&self.digits[..], &other.digits].concat(),
            terms: [&self.terms[..], &other.terms].concat(),
            generators: ring.add_generators(&self.generators, 1, &other.generators),
            log_size: self.log_size + other.log_size,
        }
    }
}

/// The ideals of one component, by rank.
fn ideals(ring: &Ring, component: usize) -> Vec<Choice> {
    let count = |factor: &Factor| usize::try_from(&factor.ideals).unwrap();
    let radix: usize = ring.factors[component + 1..].iter().map(count).product();
    let last_rank = count(&ring.factors[component]) - 1;
    let zero_code = ring.family.count() - 1u32;

    let mut ideals = Vec::new();
    for rank in 0..=last_rank {
        let code = ring.family.code(&zero_code - (last_rank - rank) * radix).unwrap();
        let constituent = &code.constituents()[component];
        ideals.push(Choice {
            shapes: vec![Shape { l: constituent.l, m: constituent.m }],
            digits: Vec::new(),
            terms: Vec::new(),
            generators: ring.space.generators(code.g(), code.a(), code.h()),
            log_size: code.log_size(),
        });
    }
    for of_shape in ideals.chunk_by_mut(|a, b| a.shapes == b.shapes) {
        let places = of_shape.len().ilog(ring.p);
        let term = |place| ring.add_generators(&of_shape[ring.p.pow(place)].generators, -1, &of_shape[0].generators);
        let terms: Vec<Generators> = (0..places).map(term).collect();
        for (value, ideal) in of_shape.iter_mut().enumerate() {
            ideal.digits = (0..places).map(|place| value / ring.p.pow(place) % ring.p).collect();
            ideal.terms = terms.clone();
        }
    }
    ideals
}

/// The self-orthogonal ways to join one of each, with this `log_size`.
fn join(ring: &Ring, left: &[Choice], right: &[Choice], log_size: usize) -> Vec<Choice> {
    let mut joined = Vec::new();
    for a in left {
        for b in right.iter().filter(|b| a.log_size + b.log_size == log_size) {
            if ring.is_self_orthogonal(&ring.add_generators(&a.generators, 1, &b.generators)) {
                joined.push(a.joined(ring, b));
            }
        }
    }
    joined
}

/// The choices of a component and its reciprocal, coset by coset.
fn choices_by_coset(ring: &Ring, members: &[usize]) -> Vec<Vec<Choice>> {
    let first = ideals(ring, members[0]);
    let nothing =
        Choice { shapes: vec![], digits: vec![], terms: vec![], generators: ring.no_generators(), log_size: 0 };
    let second = if members.len() == 2 { ideals(ring, members[1]) } else { vec![nothing] };
    let whole = first[0].log_size + second[0].log_size;

    let mut by_shapes: BTreeMap<Vec<Shape>, Vec<Choice>> = BTreeMap::new();
    if whole.is_multiple_of(2) {
        for choice in join(ring, &first, &second, whole / 2) {
            by_shapes.entry(choice.shapes.clone()).or_default().push(choice);
        }
    }
    let mut cosets: Vec<Vec<Choice>> = by_shapes.into_values().collect();
    cosets.sort_by_key(Vec::len);
    cosets
}

fn tied(ring: &Ring, groups: &[Vec<Vec<Choice>>]) -> Vec<Vec<Choice>> {
    let mut cosets = groups[0].clone();
    for group in &groups[1..] {
        let mut longer = Vec::new();
        for left in &cosets {
            for right in group {
                longer.push(join(ring, left, right, left[0].log_size + right[0].log_size));
            }
        }
        longer.retain(|coset| !coset.is_empty());
        cosets = longer;
    }
    cosets.sort_by_key(Vec::len);
    cosets
}

pub fn solved_section(ring: &Ring) -> Section {
    let mut groups: Vec<Vec<Vec<Choice>>> =
        groups(ring).iter().map(|members| choices_by_coset(ring, members)).collect();
    if ring.v < ring.s && !ring.family.is_base_ring() {
        groups = vec![tied(ring, &groups)];
    }
    let cosets_of = |group: &Vec<Vec<Choice>>| group.iter().map(|choices| solved_coset(ring, choices)).collect();
    Section { groups: groups.iter().map(cosets_of).collect() }
}

fn solved_coset(ring: &Ring, choices: &[Choice]) -> Coset {
    // In dictionary order, every first difference is one between neighbours.
    let mut strings: Vec<&[usize]> = choices.iter().map(|choice| &choice.digits[..]).collect();
    strings.sort();
    let first_difference = |two: &[&[usize]]| two[0].iter().zip(two[1]).position(|(a, b)| a != b).unwrap();
    let free: BTreeSet<usize> = strings.windows(2).map(first_difference).collect();

    let origin = choices.iter().find(|choice| free.iter().all(|&place| choice.digits[place] == 0)).unwrap();
    let basis = free.iter().map(|&place| difference_leading_at(ring, origin, &free, place)).collect();
    Coset::new(ring, origin.generators.clone(), basis)
}

/// Tries all digits at the later places that are not free.
fn difference_leading_at(ring: &Ring, origin: &Choice, free: &BTreeSet<usize>, lead: usize) -> Generators {
    let mut sums = vec![origin.terms[lead].clone()];
    for place in (lead + 1..origin.terms.len()).filter(|place| !free.contains(place)) {
        let mut longer = Vec::new();
        for sum in &sums {
            longer.extend((0..ring.p as i64).map(|digit| ring.add_generators(sum, digit, &origin.terms[place])));
        }
        sums = longer;
    }
    sums.retain(|sum| ring.is_self_orthogonal(&ring.add_generators(&origin.generators, 1, sum)));
    assert_eq!(sums.len(), 1, "{}", ring.family);
    sums.remove(0)
}
