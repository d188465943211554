//! The self-dual choices in a group of components, by solving the [`Equations`] for each candidate shape.

use rayon::prelude::*;

use super::check::{Equations, reciprocal_in_family, shapes_allow_in};
use crate::algebra::echelon::{Echelon, kernel, placed};
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::lists::Lists;

/// The limits for λ² ≠ 1: candidate shapes, and products of coefficients to solve them all.
pub const MOST_CANDIDATES: usize = 1 << 18;
const MOST_WORK: f64 = 2e10;

/// The solutions for given shapes. Vectors hold factors for the places of all components in a row.
pub struct SolvedCoset {
    pub shapes: Vec<Shape>,
    origin: Vec<u32>,
    /// A composition series from the bottom.
    pub basis: Vec<Vec<u32>>,
}

impl SolvedCoset {
    /// The digits in component `group[side]`.
    pub fn digits(&self, family: &Family, group: &[usize], side: usize, counters: &[u32]) -> Vec<u32> {
        let places = |side: usize| family.components()[group[side]].places(self.shapes[side]);
        let start: usize = (0..side).map(places).sum();
        let mut digits = self.origin[start..][..places(side)].to_vec();
        self.basis.iter().zip(counters).for_each(|(step, &c)| family.base().add_scaled(&mut digits, &step[start..], c));
        family.components()[group[side]].carry(self.shapes[side], &mut digits, 0);
        digits
    }
}

/// The shapes that a component and its mate can have.
pub fn candidates(family: &Family, pair: &[usize]) -> Vec<Vec<Shape>> {
    let (own, other) = (&family.components()[pair[0]], &family.components()[reciprocal_in_family(family, pair[0])]);
    let wanted = |number: usize| pair.len() > 1 || 2 * own.log_size_in_a(number) <= own.log_size_in_a(0);
    let dual = |number: usize| wanted(number).then(|| dual_number(family, pair[0], number));
    let duals: Vec<Option<usize>> = (0..=own.zero().l).into_par_iter().map(dual).collect();
    let with_mate = |shape: Shape| match pair {
        [_] => (duals[shape.l] == Some(shape.m)).then(|| vec![shape]),
        _ => Some(vec![shape, Shape { l: duals[shape.m]?, m: duals[shape.l]? }]).filter(|shapes| other.has(shapes[1])),
    };
    let allows =
        |shapes: &Vec<Shape>| shapes_allow_in(family, pair.iter().copied(), |i| shapes[usize::from(i != pair[0])]);
    own.shapes().filter_map(with_mate).filter(allows).collect()
}

/// The only ideal of the mate of component `i` that can be the dual of its ideal `number`.
fn dual_number(family: &Family, i: usize, number: usize) -> usize {
    let (base, j) = (family.base(), reciprocal_in_family(family, i));
    let (own, other) = (&family.components()[i], &family.components()[j]);
    if own.chain().is_some() {
        return own.zero().l - number;
    } else if family.agreement() == 0 {
        return other.number_of(vec![vec![base.pow(base.p, (base.s - own.content(number)).into())]]);
    }
    let (n, g) = (own.ring.rank(), family.list_of_ideal(i, number));
    let shifts: Vec<Vec<u32>> = family.split(&g).map(|g| family.ring().shifts(g)).collect();
    let words: Vec<&[u32]> = shifts.iter().flat_map(|shifts| shifts.windows(family.length()).rev().take(n)).collect();
    let theta = family.ring().shifts(other.idempotent_in_a());
    let row = |(t, word): (usize, &[u32])| words.iter().map(|g| base.dot(g, word)).chain(placed(&[1], t, n)).collect();
    let rows: Vec<Vec<u32>> = theta.windows(family.length()).rev().take(n).enumerate().map(row).collect();
    other.number_of(kernel(base, &rows, words.len()))
}

/// The cosets of the candidates that have one, by dimension and then by shapes. With `is_limited`,
/// `None` if that would take more than seconds.
pub fn solve_all(
    family: &Family,
    group: &[usize],
    candidates: Vec<Vec<Shape>>,
    is_limited: bool,
) -> Option<Vec<SolvedCoset>> {
    let places = |shapes: &Vec<Shape>| {
        group.iter().zip(shapes).map(|(&i, &shape)| family.components()[i].places(shape)).sum::<usize>()
    };
    let work = candidates.iter().map(|shapes| (places(shapes) + group.len()) as f64).sum::<f64>()
        * (family.list_len() as f64).powi(2);
    if is_limited && work > MOST_WORK {
        return None;
    }
    let mut cosets: Vec<SolvedCoset> =
        candidates.into_par_iter().filter_map(|shapes| solve(family, group, shapes)).collect();
    cosets.sort_by_key(|coset| coset.basis.len());
    Some(cosets)
}

fn solve(family: &Family, group: &[usize], shapes: Vec<Shape>) -> Option<SolvedCoset> {
    let firsts: Vec<Ideal> =
        group.iter().zip(&shapes).map(|(&i, &shape)| family.components()[i].first(shape)).collect();
    if family.is_base_ring() {
        return Some(SolvedCoset { shapes, origin: Vec::new(), basis: Vec::new() });
    }
    let Lists { g, a, .. } = family.lists(group.iter().copied().zip(&firsts));
    let conditions = Equations::new(family, &g);
    let mut images = Vec::new();
    for (&i, Ideal { shape, digits }) in group.iter().zip(&firsts) {
        let term = |place: usize| family.list_of_digits(i, *shape, &placed(&[1], place, digits.len()));
        images.extend((0..digits.len()).map(|place| conditions.values(&term(place), false)));
    }
    let constant = conditions.values(&a, true);
    let (split, places) = (constant.len(), images.len());
    with_layout!(family.base(), split + places, V => {
        let (mut form, mut basis) = (Echelon::<V>::new(family.base()), Vec::new());
        let solution = |row: &V| {
            row.first_nonzero().is_none_or(|column| column >= split).then(|| row.entries(split + places).split_off(split))
        };
        // The later places span a subgroup. So each place either extends its image, or leads a solution.
        for (place, image) in images.into_iter().enumerate().rev() {
            let row = form.reduced(V::from_entries(&[image, placed(&[1], place, places)].concat()), 0);
            match solution(&row) {
                Some(step) => basis.push(step),
                None => form.insert(row),
            }
        }
        let origin = solution(&form.reduced(V::from_entries(&placed(&constant, 0, split + places)), 0))?;
        Some(SolvedCoset { shapes, origin, basis })
    })
}
