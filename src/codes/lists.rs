//! From the components back to polynomials of length N: the lists g, a and h of a code.

use super::family::Family;
use super::ideal::Ideal;
use crate::algebra::element::{self, Element};
use crate::algebra::poly::Poly;

impl Family {
    /// The length of a *list*: [`Family::generator_count`] polynomials with a zero between each two.
    #[inline]
    pub(crate) fn list_len(&self) -> usize {
        self.generator_count() * (self.length() + 1) - 1
    }

    /// The polynomials of a list.
    pub(crate) fn split<'a>(&self, list: &'a [u32]) -> impl Iterator<Item = &'a [u32]> + Clone + use<'a> {
        let length = self.length();
        list[..self.list_len()].chunks(length + 1).map(move |polynomial| &polynomial[..length])
    }

    /// θ times an element of component `i`.
    pub(crate) fn embed(&self, i: usize, element: &Element) -> Element {
        self.ring().reduce_element(&element::mul(self.base(), &self.components()[i].idempotent, element))
    }

    /// The lists of both parts of θ times each element.
    pub(crate) fn embed_all(&self, i: usize, elements: &[Element]) -> Element {
        let mut lists = [0; 2].map(|_| vec![0; self.list_len()]);
        for (element, start) in elements.iter().zip((0..).step_by(self.length() + 1)) {
            let parts = lists.iter_mut().zip(self.embed(i, element));
            parts.for_each(|(list, part)| list[start..start + part.len()].copy_from_slice(&part));
        }
        lists
    }

    /// The list of θ times each a_j.
    pub(crate) fn embed_tails(&self, i: usize, tails: Vec<Poly>) -> Vec<u32> {
        let [_, list] = self.embed_all(i, &tails.into_iter().map(|a| [Vec::new(), a]).collect::<Vec<Element>>());
        list
    }

    /// The lists g, a and h of the code with these ideals, and zero in the other components.
    pub(crate) fn lists<'a>(&self, ideals: impl IntoIterator<Item = (usize, &'a Ideal)>) -> [Vec<u32>; 3] {
        let mut sums = [0; 3].map(|_| vec![0; self.list_len()]);
        for (i, ideal) in ideals {
            let [g, a] = self.embed_all(i, &self.components()[i].lifts(ideal));
            let [h, _] = self.embed_all(i, &self.components()[i].generators(ideal.shape.m));
            sums.iter_mut().zip([g, a, h]).for_each(|(sum, term)| self.base().add_scaled(sum, &term, 1));
        }
        sums
    }
}
