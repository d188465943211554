//! The closed form.

use super::ring::{Component, Ring};
use super::sections::{Coset, Section, Shape, groups};
use crate::oracle::Word;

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

pub fn closed_sections(ring: &Ring) -> Vec<Section> {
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
