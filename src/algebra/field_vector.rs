//! Vectors whose symbols are the elements of a field, for a pass by forced zeros, which must serve every field.

use super::galois_ring::GaloisRing;
use super::logarithms::OF_ZERO;
use super::vector::Vector;

/// What elimination over the field itself needs.
pub trait FieldVector: Clone + Send + Sync {
    fn vanishes_at(&self, coordinate: usize) -> bool;
    /// As [`Vector::cleared`].
    fn cleared(&self, by: &Self, coordinate: usize, field: GaloisRing) -> Self;
    fn nonzero_symbols(&self) -> u64;
    /// As a vector of so many `columns` over F_p.
    fn entries(&self, columns: usize, field: GaloisRing) -> Vec<u32>;
}

/// Over the field of the [degree](Vector::DEGREE) that the layout has.
impl<V: Vector> FieldVector for V {
    #[inline(always)]
    fn vanishes_at(&self, coordinate: usize) -> bool {
        self.symbol(coordinate) == 0
    }

    #[inline(always)]
    fn cleared(&self, by: &Self, coordinate: usize, field: GaloisRing) -> Self {
        Vector::cleared(self, by, coordinate, field)
    }

    #[inline(always)]
    fn nonzero_symbols(&self) -> u64 {
        self.hamming_weight(V::DEGREE)
    }

    fn entries(&self, columns: usize, _: GaloisRing) -> Vec<u32> {
        Vector::entries(self, columns)
    }
}

/// Over any field with m > 1: each symbol as its [logarithm](super::logarithms).
#[derive(Clone)]
pub struct Tabulated(Vec<u16>);

impl Tabulated {
    pub fn from_entries(entries: &[u32], field: GaloisRing) -> Self {
        Self(field.numbers(entries).into_iter().map(|number| field.logarithms().of(number)).collect())
    }
}

impl FieldVector for Tabulated {
    #[inline(always)]
    fn vanishes_at(&self, coordinate: usize) -> bool {
        self.0[coordinate] == OF_ZERO
    }

    fn cleared(&self, by: &Self, coordinate: usize, field: GaloisRing) -> Self {
        let logarithms = field.logarithms();
        let factor = logarithms.of_negated_quotient(self.0[coordinate], by.0[coordinate]);
        Self(
            self.0.iter().zip(&by.0).map(|(&own, &other)| logarithms.of_sum_with_product(own, other, factor)).collect(),
        )
    }

    #[inline(always)]
    fn nonzero_symbols(&self) -> u64 {
        self.0.iter().filter(|&&logarithm| logarithm != OF_ZERO).count() as u64
    }

    fn entries(&self, _: usize, field: GaloisRing) -> Vec<u32> {
        let numbers: Vec<u32> = self.0.iter().map(|&logarithm| field.logarithms().number(logarithm)).collect();
        field.polynomial(&numbers)
    }
}
