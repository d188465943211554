//! The syndromes by which partial words and tails find each other.

use crate::algebra::echelon::Pivot;
use crate::algebra::galois_ring::GaloisRing;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::distance::kernels::packed_form::PackedForm;
use crate::hash::hash;

/// What it takes to find a syndrome, for a vector that already vanishes on the later pivots 1, as partial words do.
pub struct Syndromes<V> {
    ring: Modulus,
    symbol_width: usize,
    /// The first coordinate that does not count.
    end: usize,
    pivots_above_one: Vec<Pivot<V>>,
    /// Where the layout can multiply by all scalars.
    scalars: Option<Scalars>,
}

/// The units of a field.
struct Scalars {
    field: GaloisRing,
    /// By number.
    inverses: Vec<u32>,
}

impl<V: Vector> Syndromes<V> {
    pub fn new(form: PackedForm<'_, V>, end: usize) -> Self {
        let mut pivots_above_one = Vec::new();
        for pivot in form.pivots {
            if pivot.lead > 1 {
                pivots_above_one.push(pivot.clone());
            }
        }
        let scalars = form.field_of_layout().map(Scalars::of);
        Self { ring: form.ring, symbol_width: form.weight.symbol_width(), end, pivots_above_one, scalars }
    }

    /// The field, if syndromes are *normalised*: their first symbol is 1. A table then needs one multiple of each tail.
    #[inline(always)]
    pub fn field(&self) -> Option<GaloisRing> {
        if const { PackedForm::<V>::MAY_MULTIPLY } { self.scalars.as_ref().map(|scalars| scalars.field) } else { None }
    }

    /// The scalar that normalises the syndrome of a vector. `None` if that is zero, or none is normalised.
    #[inline(always)]
    pub fn normalising_factor(&self, vector: &V, coordinate: usize) -> Option<u32> {
        let syndrome = self.cut(vector, coordinate);
        Some(self.scalars.as_ref()?.inverses[syndrome.symbol(syndrome.first_nonzero()? / V::DEGREE) as usize])
    }

    /// Adds the rows that bring `vector` below each pivot from `coordinate` on. What it then has from there to the end
    /// is its syndrome, and the result is a hash of that.
    #[inline(always)]
    pub fn reduce_and_hash(&self, vector: &mut V, coordinate: usize) -> u64 {
        let first_column = coordinate * self.symbol_width;
        for pivot in &self.pivots_above_one {
            if pivot.column >= first_column {
                let (quotient, _) = self.ring.split(vector.get(pivot.column), pivot.lead);
                vector.add_scaled(&pivot.row, self.ring.neg(quotient), self.ring);
            }
        }
        hash(self.cut(vector, coordinate))
    }

    #[inline(always)]
    fn cut(&self, vector: &V, coordinate: usize) -> V {
        let mut syndrome = vector.clone();
        syndrome.clear_before(coordinate * self.symbol_width);
        syndrome.truncate(self.end * self.symbol_width);
        syndrome
    }
}

impl Scalars {
    fn of(field: GaloisRing) -> Self {
        Self {
            field,
            inverses: (0..field.size()).map(|number| if number == 0 { 0 } else { field.inverse(number) }).collect(),
        }
    }
}
