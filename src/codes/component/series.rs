//! An ideal as the top of a chain of smaller ideals, which depend on fewer of its digits.

use super::ideals::{Component, Kind};
use super::table::Table;
use crate::algebra::groebner;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::poly::{self, Poly};
use crate::algebra::vector::basis_vector;
use crate::codes::ideal::Shape;

/// One step in a composition series of J₁: the word `factor`·(g_j + u·a_j), with its first d shifts.
pub struct SeriesWord {
    /// j.
    pub generator: usize,
    pub factor: Poly,
    /// Modulo u·J₂, this word and the earlier ones depend on only so many digits.
    pub places: usize,
}

/// The element `factor`·g_j of an ideal of A.
pub(super) struct Multiple {
    /// j.
    pub generator: usize,
    pub factor: Poly,
}

impl Component {
    /// With u·J₂, the first few words generate an ideal that the digits after their `places` leave alone.
    pub fn composition_series(&self, shape: Shape) -> Vec<SeriesWord> {
        let series = self.series(shape.l);
        let places = match &self.kind {
            Kind::Chain(_) => self.places_in_chain(shape, series.len()),
            Kind::Table(table) => self.places_in_table(table, shape, &series),
        };
        let word = |(Multiple { generator, factor }, places)| SeriesWord { generator, factor, places };
        series.into_iter().zip(places).map(word).collect()
    }

    /// Each factor π pushes the top layer of digits into J₂.
    fn places_in_chain(&self, shape: Shape, word_count: usize) -> Vec<usize> {
        let all = self.places(shape);
        (0..word_count).rev().map(|exponent| all.saturating_sub(exponent * self.ring.residue_dimension)).collect()
    }

    /// A digit matters to a word if its term, times the factor of the word, lies outside J₂.
    fn places_in_table(&self, table: &Table, shape: Shape, series: &[Multiple]) -> Vec<usize> {
        let all = self.places(shape);
        let terms: Vec<Vec<Poly>> = (0..all).map(|place| self.sum(shape, &basis_vector(place, all))).collect();
        let mut places_by_word = Vec::with_capacity(series.len());
        let mut places = 0;
        for word in series {
            let matters = |&place: &usize| {
                let product = self.ring.mul(&terms[place][word.generator], &word.factor);
                !lies_in(table, shape.m, product)
            };
            if let Some(last) = (places..all).rfind(matters) {
                places = last + 1;
            }
            places_by_word.push(places);
        }
        places_by_word
    }

    /// A composition series of ideal `number` of A from the bottom. It passes through the multiples of each power of p.
    pub(super) fn series(&self, number: usize) -> Vec<Multiple> {
        match &self.kind {
            Kind::Chain(chain) => {
                falling_powers(&self.ring, 0, 1, &chain.ring.uniformiser, chain.ring.nilpotency - number)
            }
            Kind::Table(table) => series_in_table(table, number),
        }
    }
}

fn series_in_table(table: &Table, number: usize) -> Vec<Multiple> {
    let ring = &table.ring;
    let basis = &table.lattice.bases[number];
    let mut series = Vec::new();
    for valuation in (0..ring.base.s).rev() {
        let power = ring.base.p.pow(valuation);
        let Some(j) = groebner::last_generator_dividing(basis, power) else { break };
        let count = ring.multiplicity - table.torsion_exponent(number, valuation);
        series.extend(falling_powers(ring, j, power / groebner::lead(&basis[j]), &ring.f, count));
    }
    series
}

/// The multiples of one generator by `constant`·`step`^k, for k from `count` − 1 down to 0.
fn falling_powers(ring: &LocalRing, generator: usize, constant: u32, step: &[u32], count: usize) -> Vec<Multiple> {
    let factors = std::iter::successors(Some(vec![constant]), |factor| Some(ring.mul(factor, step)));
    let mut multiples: Vec<Multiple> = factors.take(count).map(|factor| Multiple { generator, factor }).collect();
    multiples.reverse();
    multiples
}

/// Whether the reduced polynomial lies in ideal `number` of A.
fn lies_in(table: &Table, number: usize, mut a: Poly) -> bool {
    groebner::divide(&table.ring, &mut a, &table.lattice.bases[number]);
    poly::is_zero(&a)
}
