//! Counting the choices of a group without visiting each of its cosets.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Consecutive cosets of a group that have one dimension: in the closed form those of one width, and in
/// the solved form all of that dimension.
#[derive(Clone, Copy)]
pub struct Class {
    /// The number of cosets, which may be zero.
    pub cosets: usize,
    pub dimension: usize,
}

/// Where a choice lies among those of its group.
pub struct Location {
    pub class: usize,
    /// The number of its coset within the class.
    pub number: usize,
    pub dimension: usize,
    /// Its rank within the coset.
    pub rank: BigUint,
}

/// The number of choices in all these classes.
pub fn count_choices(p: u32, classes: impl Iterator<Item = Class>) -> BigUint {
    let mut coset_size = Power::one(p);
    let mut total = BigUint::ZERO;
    for class in classes {
        coset_size.set_exponent(class.dimension);
        total += &coset_size.value * class.cosets;
    }
    total
}

/// Finds the choice with this rank, which must be below [`count_choices`].
pub fn locate(p: u32, classes: impl Iterator<Item = Class>, mut rank: BigUint) -> Location {
    let mut coset_size = Power::one(p);
    for (class, Class { cosets, dimension }) in classes.enumerate() {
        coset_size.set_exponent(dimension);
        let choices = &coset_size.value * cosets;
        if rank < choices {
            let (number, rank) = rank.div_rem(&coset_size.value);
            let number = number.to_usize().expect("it is below the number of cosets");
            return Location { class, number, dimension, rank };
        }
        rank -= choices;
    }
    unreachable!("the rank is below the number of choices")
}

/// A power of p. Neighbouring classes differ little in dimension, so each power is made from the one before.
struct Power {
    p: u32,
    exponent: usize,
    value: BigUint,
}

impl Power {
    fn one(p: u32) -> Self {
        Self { p, exponent: 0, value: BigUint::from(1u32) }
    }

    fn set_exponent(&mut self, exponent: usize) {
        let factor = BigUint::from(self.p).pow(exponent.abs_diff(self.exponent) as u32);
        if exponent >= self.exponent {
            self.value *= factor;
        } else {
            self.value /= factor;
        }
        self.exponent = exponent;
    }
}
