//! Which types an ideal can still end with, while the parameters of its coset are fixed one by one.

use std::cmp::Reverse;

use super::types::{TypeNumber, TypeSet, Types};
use crate::algebra::digits::increment;
use crate::algebra::howell;
use crate::algebra::modulus::Modulus;
use crate::codes::component::TypeTest;
use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::error::Result;
use crate::listing::invariants::budget::Budget;
use crate::listing::invariants::formula::{Formula, Outcome};
use crate::listing::invariants::group::{Group, GroupShapes};
use crate::listing::invariants::invariant::{Invariant, Invariants};
use crate::listing::walk::listing::{Coset, Listing};
use crate::progress::Progress;

/// How the digits of one shape decide its type.
pub enum TypeRule {
    /// The first test that does not vanish gives the type.
    Tests(Vec<Test>),
    /// Nothing is known beyond the set of all types until so many parameters have fixed every digit.
    ByFormula { formula: Formula, all: TypeSet, decided_after: usize },
}

/// An affine function of the digits, with values in F_p.
pub struct Test {
    terms: Vec<Coefficient>,
    constant: u32,
    /// The number of parameters that fix its value.
    decided_after: usize,
    outcome: TypeNumber,
}

/// A digit that a [`Test`] depends on.
struct Coefficient {
    place: usize,
    coefficient: u32,
}

impl TypeRule {
    /// `fixed_after` has for each place the number of parameters that fix its digit.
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
            let terms: Vec<Coefficient> =
                entries.map(|(&place, &coefficient)| Coefficient { place, coefficient }).collect();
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

    /// For component `i`, which is this member of a coset. It takes the types from the formula that counts and rows use.
    pub fn by_formula(
        listing: &Listing,
        coset: &Coset,
        (member, i): (usize, usize),
        fixed_after: &[usize],
        types: &mut Types,
        progress: &Progress,
    ) -> Result<Self> {
        let family = &listing.family;
        let shapes = GroupShapes { first: coset.shapes[member], last: coset.shapes[member] };
        let formula = Formula::of_shapes(
            family,
            Group { first: i, last: i },
            shapes,
            Invariants::default().with(Invariant::Type),
        )
        .expect("no flag is required");
        let mut outcomes = Vec::new();
        if listing.is_self_dual() {
            // The other ideals of the shape may have types that never get an incumbent, and would keep the floor at 1.
            let mut parameters = vec![0; coset.dimension];
            loop {
                progress.check()?;
                let outcome = formula.outcome_of(family, &[&listing.digits(coset, member, &parameters)]);
                if !outcomes.contains(&outcome) {
                    outcomes.push(outcome);
                }
                let has_wrapped = increment(&mut parameters, family.base().p).is_none();
                if has_wrapped {
                    break;
                }
            }
        } else {
            outcomes.extend(formula.fibres(family, &Budget::unlimited(progress))?.into_keys());
        }
        let mut all: Vec<TypeNumber> =
            outcomes.iter().map(|outcome| type_number(family, &formula, outcome, types)).collect();
        all.sort_unstable();
        all.dedup();
        Ok(Self::ByFormula {
            formula,
            all: types.set(&all),
            decided_after: fixed_after.iter().copied().max().unwrap_or(0),
        })
    }

    /// The types that an ideal can end with, of whose parameters so many are `fixed`. The set is built in `room`.
    #[inline]
    pub fn possible(
        &self,
        family: &Family,
        ideal: &Ideal,
        fixed: usize,
        types: &mut Types,
        room: &mut Vec<TypeNumber>,
    ) -> TypeSet {
        room.clear();
        match self {
            Self::ByFormula { all, decided_after, .. } if fixed < *decided_after => return *all,
            Self::ByFormula { formula, .. } => {
                room.push(type_number(family, formula, &formula.outcome_of(family, &[&ideal.digits]), types))
            }
            Self::Tests(tests) => {
                for test in tests {
                    let is_decided = fixed >= test.decided_after;
                    if is_decided && test.vanishes(family.base().p, &ideal.digits) {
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

fn type_number(family: &Family, formula: &Formula, outcome: &Outcome, types: &mut Types) -> TypeNumber {
    let mut gray_type = vec![0; family.base().s as usize];
    formula.add_type(family, 0, outcome, &mut gray_type);
    types.number(&gray_type)
}

impl Test {
    #[inline]
    fn vanishes(&self, p: u32, digits: &[u32]) -> bool {
        let p = u64::from(p);
        let product = |term: &Coefficient| u64::from(term.coefficient) * u64::from(digits[term.place]) % p;
        (self.terms.iter().map(product).sum::<u64>() + u64::from(self.constant)).is_multiple_of(p)
    }
}
