//! The self-dual listing, worked out from the rules of docs/format.md and compared with the library's.
//!
//! The library supplies only the factors and, for the solved form, the ideal of each rank in a component.

use std::collections::{BTreeMap, BTreeSet};

use constacyclic::{Factor, Family};

use crate::named;
use crate::oracle::{Space, Word};

#[test]
fn the_closed_form_over_fields() {
    check(&["2 7 1", "2 8 1", "2 32 1", "2 12 1", "2 28 1", "2 10 1", "3 9 1", "3 18 1", "3 12 2", "3 24 1", "5 20 1"]);
}

#[test]
fn the_closed_form_with_one_stratum() {
    check(&["4 7 1", "8 15 1", "8 5 3", "9 8 1", "25 4 1", "4 8 3", "8 12 3", "8 14 3"]);
}

#[test]
fn the_closed_form_with_a_unit_that_has_u() {
    check(&["2 7 1+u", "4 7 1+2u", "4 12 3+2u", "8 14 3+4u"]);
}

#[test]
fn the_closed_form_with_strata() {
    check(&["9 6 4", "27 8 4", "81 4 10", "27 6 4", "27 12 2", "27 24 4", "243 6 4", "25 20 6", "16 6 3", "64 4 3"]);
}

#[test]
fn the_closed_form_with_tied_strata() {
    check(&["32 3 3", "32 7 3", "32 5 5", "128 3 5", "256 3 3", "32 6 3", "32 14 3", "128 6 3", "32 12 3"]);
}

#[test]
fn the_closed_form_without_reciprocals() {
    check(&["5 4 2", "25 3 2", "125 15 2", "2401 3 2"]);
}

#[test]
fn the_solved_form_with_tables() {
    check(&["4 4 1", "4 6 1", "8 4 1", "9 3 1", "4 14 1", "4 4 1+2u", "27 3 10"]);
}

#[test]
fn the_solved_form_with_a_unit_that_has_u() {
    check(&["2 14 1+u", "3 4 1+u", "4 7 1+u", "4 6 3+u", "9 8 1+u", "8 4 3+2u"]);
}

#[test]
fn the_solved_form_with_a_tied_group() {
    check(&["9 8 4+u", "27 4 4+u", "16 7 3+u", "32 3 3+u", "27 6 4+u", "32 6 3+u", "16 6 5", "25 3 2+u"]);
}

#[test]
fn the_solved_form_over_the_base_ring() {
    check(&["4 7 1 base", "4 14 1 base", "8 4 1 base", "2 14 1 base", "9 8 4 base", "16 14 3 base", "8 3 1 base"]);
}

/// Up to so many codes, all positions are compared. In a longer listing, one in each coset of each group is.
const SHORT_LISTING: usize = 100;

fn check(names: &[&str]) {
    for name in names {
        let family = named(name);
        let ring = Ring::of(&family);
        let sections = if has_closed_form(&ring) { closed_sections(&ring) } else { vec![solved_section(&ring)] };
        let count: usize = sections.iter().map(Section::size).sum();
        assert_eq!(family.count_self_dual(), count.into(), "{name}");

        let positions = if count <= SHORT_LISTING { (0..count).collect() } else { one_in_each_coset(&sections) };
        let mut codes = family.self_dual_codes();
        let mut next = 0;
        for position in positions {
            let code = codes.nth(position - next).unwrap();
            next = position + 1;
            let expected = ring.space.ideal(&generators_at(&ring, &sections, position));
            assert_eq!(ring.space.code(&code), expected, "{name}, position {position}");
        }
    }
}

// The rules that both forms share.

/// The g_j + u·a_j and then the u·h_j. Those of different components add up to those of the code.
type Generators = Vec<Word>;

struct Section {
    /// The cosets of each group.
    groups: Vec<Vec<Coset>>,
}

struct Coset {
    origin: Generators,
    basis: Vec<Generators>,
    size: usize,
}

impl Coset {
    fn new(ring: &Ring, origin: Generators, basis: Vec<Generators>) -> Self {
        Self { size: ring.p.pow(basis.len() as u32), origin, basis }
    }

    fn choice(&self, ring: &Ring, mut rank: usize) -> Generators {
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
    fn size(&self) -> usize {
        self.groups.iter().map(|cosets| choices(cosets)).product()
    }
}

fn groups(ring: &Ring) -> Vec<Vec<usize>> {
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

fn generators_at(ring: &Ring, sections: &[Section], mut position: usize) -> Generators {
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
fn one_in_each_coset(sections: &[Section]) -> BTreeSet<usize> {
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

fn has_closed_form(ring: &Ring) -> bool {
    if ring.family.is_base_ring() || ring.family.generator_count() > 1 {
        return false;
    }
    let is_own_inverse = ring.family.unit() == ring.family.dual_unit();
    ring.family.unit().delta == 0 || is_own_inverse && !(ring.s == 1 && ring.multiplicity > 1)
}

// The closed form.

#[derive(Clone, Copy)]
struct Stratum {
    kappa: usize,
    t: usize,
    is_tied: bool,
}

/// l′ and l″.
#[derive(Clone, Copy)]
struct Exponents {
    own: usize,
    reciprocal: usize,
}

impl Exponents {
    fn smaller(self) -> usize {
        self.own.min(self.reciprocal)
    }

    fn width(self, ring: &Ring) -> usize {
        ring.v * ring.multiplicity - self.own.max(self.reciprocal)
    }
}

fn closed_sections(ring: &Ring) -> Vec<Section> {
    let groups = groups(ring);
    let mut sections = Vec::new();
    for kappa in (ring.s - ring.v).div_ceil(2)..=ring.s - ring.v {
        let t = ring.s - ring.v - kappa;
        let plain = Stratum { kappa, t, is_tied: false };
        if t == 0 {
            sections.push(closed_section(ring, &groups, plain, None));
            continue;
        }
        let strata = if ring.p == 2 { vec![plain, Stratum { is_tied: true, ..plain }] } else { vec![plain] };
        for stratum in strata {
            for first in 0..groups.len() {
                sections.push(closed_section(ring, &groups, stratum, Some(first)));
            }
        }
    }
    sections
}

fn closed_section(ring: &Ring, groups: &[Vec<usize>], stratum: Stratum, first_attaining: Option<usize>) -> Section {
    let mut section = Section { groups: Vec::new() };
    for (group, members) in groups.iter().enumerate() {
        let members: Vec<Component> = members.iter().map(|&i| Component::new(ring, i)).collect();
        let mut cosets = Vec::new();
        for exponents in exponents_in_order(ring, &members, stratum) {
            let attains = exponents.smaller() < ring.multiplicity;
            if first_attaining.is_none_or(|first| group > first || attains == (group == first)) {
                cosets.push(closed_coset(ring, &members, stratum, exponents));
            }
        }
        section.groups.push(cosets);
    }
    section
}

/// Those of the first member.
fn exponents_in_order(ring: &Ring, members: &[Component], stratum: Stratum) -> Vec<Exponents> {
    let greatest = ring.v * ring.multiplicity;
    let mut all = Vec::new();
    for own in 0..=greatest {
        for reciprocal in 0..=greatest {
            let exponents = Exponents { own, reciprocal };
            let Shape { l, m } = closed_shape(ring, stratum, exponents);
            let is_excepted = stratum.is_tied && members[0].degree == 1 && own == 0;
            if m <= l && !is_excepted && (members.len() == 2 || own == reciprocal) {
                all.push(exponents);
            }
        }
    }
    all.sort_by_key(|exponents| (exponents.width(ring), exponents.smaller(), exponents.own));
    all
}

fn closed_shape(ring: &Ring, stratum: Stratum, exponents: Exponents) -> Shape {
    Shape {
        l: stratum.kappa * ring.multiplicity + exponents.own,
        m: (ring.s - stratum.kappa) * ring.multiplicity - exponents.reciprocal,
    }
}

/// The origin and the basis of a′ in one member.
struct AffineSpace {
    origin_if_tied: Word,
    basis: Vec<Word>,
}

fn closed_coset(ring: &Ring, members: &[Component], stratum: Stratum, of_first: Exponents) -> Coset {
    let mut origin = ring.no_generators();
    let mut basis = Vec::new();
    for (member, component) in members.iter().enumerate() {
        let exponents =
            if member == 0 { of_first } else { Exponents { own: of_first.reciprocal, reciprocal: of_first.own } };
        let space = match (members.len(), member) {
            (2, 0) => first_of_two(component, exponents),
            (2, _) => second_of_two(component, &members[0], exponents),
            _ if component.degree > 1 => alone_in_higher_degree(component, exponents),
            _ => alone_in_degree_one(component, exponents),
        };

        let u_times_unit = ring.mul(&ring.u(), &component.pow(&component.content_unit, stratum.kappa));
        let term = |a: &Word, power_of_p: usize| {
            vec![ring.scaled(ring.p.pow(power_of_p as u32) as i64, &ring.mul(&u_times_unit, a)), ring.zero()]
        };
        let Shape { l, m } = closed_shape(ring, stratum, exponents);
        origin = ring.add_generators(&origin, 1, &vec![component.pi(l), ring.mul(&ring.u(), &component.pi(m))]);
        if stratum.is_tied {
            origin = ring.add_generators(&origin, 1, &term(&space.origin_if_tied, stratum.t));
            origin = ring.add_generators(&origin, 1, &term(&component.pi(exponents.own), stratum.t - 1));
        }
        basis.resize(space.basis.len(), ring.no_generators());
        for (sum, element) in basis.iter_mut().zip(&space.basis) {
            *sum = ring.add_generators(sum, 1, &term(element, stratum.t));
        }
    }
    Coset::new(ring, origin, basis)
}

fn first_of_two(component: &Component, exponents: Exponents) -> AffineSpace {
    let ring = component.ring;
    let raise = exponents.own.saturating_sub(exponents.reciprocal);
    let mut basis = Vec::new();
    for j in 0..exponents.width(ring) {
        for i in 0..component.degree as i64 {
            basis.push(ring.times_x(i, &component.pi(j + raise)));
        }
    }
    AffineSpace { origin_if_tied: ring.zero(), basis }
}

fn second_of_two(component: &Component, first: &Component, exponents: Exponents) -> AffineSpace {
    let ring = component.ring;
    let raise = exponents.own.saturating_sub(exponents.reciprocal);
    let mut basis = Vec::new();
    for j in 0..exponents.width(ring) {
        let mut product = component.pi(j + raise);
        if ring.multiplicity > 1 {
            let power_of_eta = j as i64 - exponents.smaller() as i64;
            product = ring.times_x(-power_of_eta * first.degree as i64, &product);
            product = ring.scaled(ring.power(first.f_at_zero, power_of_eta), &product);
        }
        for i in 0..component.degree as i64 {
            basis.push(ring.scaled(-1, &ring.times_x(-i, &product)));
        }
    }
    AffineSpace { origin_if_tied: ring.scaled(-1, &component.pi(exponents.own)), basis }
}

fn alone_in_higher_degree(component: &Component, exponents: Exponents) -> AffineSpace {
    let ring = component.ring;
    let half = component.degree as i64 / 2;
    let mut basis = Vec::new();
    for j in 0..exponents.width(ring) {
        let twist = if ring.multiplicity == 1 { 0 } else { (exponents.own as i64 - j as i64) * half };
        let power = component.pi(j);
        for i in 1..=half {
            basis.push(ring.add(&ring.times_x(twist + i, &power), -1, &ring.times_x(twist - i, &power)));
        }
    }
    let mut origin_if_tied = ring.zero();
    if ring.p == 2 {
        let denominator = ring.add(&component.one, 1, &ring.times_x(2, &component.one));
        origin_if_tied = ring.scaled(-1, &ring.mul(&component.pi(exponents.own), &component.inverse(&denominator)));
    }
    AffineSpace { origin_if_tied, basis }
}

fn alone_in_degree_one(component: &Component, exponents: Exponents) -> AffineSpace {
    let ring = component.ring;
    let width = exponents.width(ring);
    let mut basis = Vec::new();
    if width > 0 && ring.multiplicity > 1 {
        basis = multiples_of_sigma(component, exponents.own, width);
    }
    if width > 0 && ring.p == 2 {
        basis.push(component.pi(width - 1));
    }
    // No tied stratum has l′ = 0 here.
    let power = component.pi(exponents.own.saturating_sub(1));
    AffineSpace { origin_if_tied: ring.scaled(if ring.multiplicity == 1 { -1 } else { 1 }, &power), basis }
}

fn multiples_of_sigma(component: &Component, exponent: usize, width: usize) -> Vec<Word> {
    let ring = component.ring;
    let one = &component.one;
    let y = ring.scaled(-component.f_at_zero, &ring.times_x(1, one));
    let y_inverse = ring.scaled(ring.power(-component.f_at_zero, -1), &ring.times_x(-1, one));
    let (sigma, dimension) = match (exponent % 2, ring.p) {
        (1, 2) => (ring.add(&y, 1, one), width / 2 + 1),
        (1, _) => (ring.add(&y, 1, one), width.div_ceil(2)),
        (_, 2) if exponent > 0 && ring.s == 1 => (one.clone(), width / 2 + 1),
        (_, 2) if exponent > 0 => {
            let two_over_pi =
                ring.mul(&component.pi(ring.multiplicity - 1), &component.inverse(&component.content_unit));
            (ring.add(one, 1, &two_over_pi), width / 2 + 1)
        }
        _ => (ring.add(&y, -1, &y_inverse), width / 2),
    };
    let mut multiples = Vec::new();
    for j in 0..dimension - usize::from(ring.p == 2) {
        let power_of_y = (exponent / 2) as i64 - j as i64;
        let product = ring.times_x(power_of_y, &ring.mul(&component.pi(2 * j), &sigma));
        multiples.push(ring.scaled(ring.power(-component.f_at_zero, power_of_y), &product));
    }
    multiples
}

// The solved form.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    l: usize,
    m: usize,
}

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

fn solved_section(ring: &Ring) -> Section {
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

// Arithmetic.

/// The ring R of a family. Its elements are the words of the oracle.
struct Ring {
    family: Family,
    factors: Vec<Factor>,
    space: Space,
    p: usize,
    s: usize,
    v: usize,
    /// P.
    multiplicity: usize,
}

impl Ring {
    fn of(family: &Family) -> Self {
        let p = family.prime() as usize;
        let s = family.modulus().ilog(family.prime());
        let valuation = |number: usize, most: u32| (1..=most).take_while(|&k| number.is_multiple_of(p.pow(k))).count();
        Self {
            family: family.clone(),
            factors: family.factors(),
            space: Space::of(family),
            p,
            s: s as usize,
            v: valuation(family.gamma().pow(2) as usize - 1, s),
            multiplicity: p.pow(valuation(family.length(), u32::MAX) as u32),
        }
    }

    fn zero(&self) -> Word {
        vec![0; 2 * self.space.n]
    }

    fn u(&self) -> Word {
        let mut u = self.zero();
        u[self.space.n] = 1;
        u
    }

    /// a + factor·b.
    fn add(&self, a: &[u64], factor: i64, b: &[u64]) -> Word {
        let factor = factor.rem_euclid(self.space.q as i64) as u64;
        a.iter().zip(b).map(|(a, b)| (a + factor * b) % self.space.q).collect()
    }

    fn scaled(&self, factor: i64, a: &[u64]) -> Word {
        self.add(&self.zero(), factor, a)
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Word {
        let n = self.space.n;
        let mut product = self.zero();
        let mut shifted = b.to_vec();
        for i in 0..n {
            for k in 0..n {
                product[k] += a[i] * shifted[k];
                product[n + k] += a[i] * shifted[n + k] + a[n + i] * shifted[k];
            }
            shifted = self.space.shift(&shifted);
        }
        product.iter().map(|entry| entry % self.space.q).collect()
    }

    /// x^exponent·a.
    fn times_x(&self, exponent: i64, a: &[u64]) -> Word {
        let mut product = a.to_vec();
        for _ in 0..exponent.abs() {
            product = if exponent > 0 { self.space.shift(&product) } else { self.over_x(product) };
        }
        product
    }

    /// The constant term moves to the end, and is divided by λ.
    fn over_x(&self, mut a: Word) -> Word {
        let Space { n, q, .. } = self.space;
        let inverse = self.family.dual_unit();
        a[n] = (a[n] * inverse.gamma as u64 + a[0] * inverse.delta as u64) % q;
        a[0] = a[0] * inverse.gamma as u64 % q;
        a.chunks_mut(n).for_each(|half| half.rotate_left(1));
        a
    }

    /// A power of a unit of Z_q.
    fn power(&self, unit: i64, exponent: i64) -> i64 {
        let q = self.space.q as i64;
        let units = q - q / self.p as i64;
        (0..exponent.rem_euclid(units)).fold(1, |power, _| power * unit % q)
    }

    /// As the oracle's, but quick enough to try on every pair of ideals.
    fn is_self_orthogonal(&self, generators: &Generators) -> bool {
        let mut shifts: Vec<Word> = Vec::new();
        for generator in generators.iter().filter(|word| word.iter().any(|&entry| entry != 0)) {
            let mut shift = generator.clone();
            for _ in 0..self.space.n {
                shifts.push(shift.clone());
                if !shifts.iter().all(|other| self.are_orthogonal(&shift, other)) {
                    return false;
                }
                shift = self.space.shift(&shift);
            }
        }
        true
    }

    fn are_orthogonal(&self, a: &[u64], b: &[u64]) -> bool {
        let Space { n, q, .. } = self.space;
        let mut plain = 0u64;
        let mut with_u = 0u64;
        for i in 0..n {
            plain += a[i] * b[i];
            with_u += a[i] * b[n + i] + a[n + i] * b[i];
        }
        plain.is_multiple_of(q) && with_u.is_multiple_of(q)
    }

    fn no_generators(&self) -> Generators {
        vec![self.zero(); 2 * self.family.generator_count()]
    }

    /// a + factor·b, generator by generator.
    fn add_generators(&self, a: &Generators, factor: i64, b: &Generators) -> Generators {
        a.iter().zip(b).map(|(a, b)| self.add(a, factor, b)).collect()
    }
}

/// A chain ring among the components, as the multiples of its idempotent.
struct Component<'a> {
    ring: &'a Ring,
    degree: usize,
    f_at_zero: i64,
    /// θ.
    one: Word,
    /// From π^0 to π^e.
    powers_of_pi: Vec<Word>,
    /// U = π^P/p.
    content_unit: Word,
}

impl<'a> Component<'a> {
    fn new(ring: &'a Ring, i: usize) -> Self {
        let factor = &ring.factors[i];
        let one = ring.space.word(&factor.idempotent, &factor.idempotent_u);
        let mut pi = ring.zero();
        for (degree, &coefficient) in factor.uniformiser.iter().enumerate() {
            pi = ring.add(&pi, coefficient.into(), &ring.times_x(degree as i64, &one));
        }
        let mut powers_of_pi = vec![one.clone()];
        for j in 0..factor.nilpotency {
            powers_of_pi.push(ring.mul(&powers_of_pi[j], &pi));
        }
        let mut content_unit = one.clone();
        if ring.multiplicity > 1 && ring.s > 1 {
            let quotient: Word = powers_of_pi[ring.multiplicity].iter().map(|entry| entry / ring.space.p).collect();
            content_unit = ring.mul(&quotient, &one);
        }
        Self { ring, degree: factor.f.len() - 1, f_at_zero: factor.f[0].into(), one, powers_of_pi, content_unit }
    }

    fn pi(&self, exponent: usize) -> Word {
        self.powers_of_pi[exponent].clone()
    }

    fn pow(&self, a: &[u64], exponent: usize) -> Word {
        (0..exponent).fold(self.one.clone(), |power, _| self.ring.mul(&power, a))
    }

    /// The last power of a unit before 1.
    fn inverse(&self, unit: &[u64]) -> Word {
        let mut power = self.one.clone();
        loop {
            let next = self.ring.mul(&power, unit);
            if next == self.one {
                return power;
            }
            power = next;
        }
    }
}
