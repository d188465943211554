//! Which types an ideal can still end with, while the coordinates of its coset are fixed one by one.

use std::cmp::Reverse;

use super::types::{TypeNumber, TypeSet, Types};
use crate::algebra::digits::increment;
use crate::algebra::howell;
use crate::algebra::modulus::Modulus;
use crate::codes::component::{Component, TypeTest};
use crate::codes::ideal::Ideal;
use crate::error::Result;
use crate::progress::Progress;

/// How the digits of one shape decide its type.
pub enum TypeRule {
    /// The first test that does not vanish gives the type.
    Tests(Vec<Test>),
    /// Nothing is known beyond the set of all types until so many coordinates have fixed every digit.
    Listed { all: TypeSet, decided_after: usize },
}

/// An affine function of the digits, with values in F_p.
pub struct Test {
    terms: Vec<Term>,
    constant: u32,
    /// The number of coordinates that fix its value.
    decided_after: usize,
    outcome: TypeNumber,
}

/// A digit that a [`Test`] depends on.
struct Term {
    place: usize,
    coefficient: u32,
}

impl TypeRule {
    /// `fixed_after` has for each place the number of coordinates that fix its digit.
    ///
    /// A test counts only where the earlier ones vanish. So those can be subtracted from it, to take out the
    /// digits that are fixed last. That is an elimination, with a row for each test:
    ///
    /// ```text
    /// the place fixed last | … | the place fixed first | constant
    /// ```
    pub fn from_tests(field: Modulus, tests: Vec<TypeTest>, fixed_after: &[usize], types: &mut Types) -> Self {
        let mut places: Vec<usize> = (0..fixed_after.len()).collect();
        places.sort_unstable_by_key(|&place| Reverse((fixed_after[place], place)));

        let mut earlier = howell::new(field, places.len() + 1);
        let mut reduced = Vec::new();
        for test in tests {
            let row = places.iter().map(|&place| test.coefficients[place]).chain([test.constant]).collect();
            let row = earlier.reduced(row);
            let entries = places.iter().zip(&row).filter(|&(_, &coefficient)| coefficient != 0);
            let terms: Vec<Term> = entries.map(|(&place, &coefficient)| Term { place, coefficient }).collect();
            reduced.push(Test {
                constant: row[places.len()],
                decided_after: terms.first().map_or(0, |latest| fixed_after[latest.place]),
                outcome: types.number(&test.gray_type),
                terms,
            });
            earlier.insert(&row);
        }
        Self::Tests(reduced)
    }

    /// Goes through all ideals of a coset, which `ideal_at` gives by their coordinates.
    pub fn by_listing(
        component: &Component,
        dimension: usize,
        ideal_at: impl Fn(&[u32]) -> Ideal,
        fixed_after: &[usize],
        types: &mut Types,
        progress: &Progress,
    ) -> Result<Self> {
        let mut coordinates = vec![0; dimension];
        let mut all = Vec::new();
        loop {
            progress.check()?;
            let number = types.number(&component.gray_type(&ideal_at(&coordinates)));
            if !all.contains(&number) {
                all.push(number);
            }
            let has_wrapped = increment(&mut coordinates, component.ring.base.p).is_none();
            if has_wrapped {
                break;
            }
        }
        Ok(Self::Listed { all: types.set(&all), decided_after: fixed_after.iter().copied().max().unwrap_or(0) })
    }

    /// The types that an ideal can end with, of whose coordinates so many are `fixed`. The set is built in `room`.
    #[inline]
    pub fn possible(
        &self,
        component: &Component,
        ideal: &Ideal,
        fixed: usize,
        types: &mut Types,
        room: &mut Vec<TypeNumber>,
    ) -> TypeSet {
        room.clear();
        match self {
            Self::Listed { all, decided_after } if fixed < *decided_after => return *all,
            Self::Listed { .. } => room.push(types.number(&component.gray_type(ideal))),
            Self::Tests(tests) => {
                for test in tests {
                    let is_decided = fixed >= test.decided_after;
                    if is_decided && test.vanishes(component.ring.base.p, &ideal.digits) {
                        continue;
                    }
                    if room.last() != Some(&test.outcome) {
                        room.push(test.outcome);
                    }
                    if is_decided {
                        break;
                    }
                }
            }
        }
        types.set(room)
    }
}

impl Test {
    #[inline]
    fn vanishes(&self, p: u32, digits: &[u32]) -> bool {
        let p = u64::from(p);
        let product = |term: &Term| u64::from(term.coefficient) * u64::from(digits[term.place]) % p;
        (self.terms.iter().map(product).sum::<u64>() + u64::from(self.constant)).is_multiple_of(p)
    }
}
