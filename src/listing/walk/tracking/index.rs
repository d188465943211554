//! The index of the current code, in decimal.
//!
//! It is a sum over the components of radix·(ideals before the shape + Σ digit·p^place).

use num_bigint::BigUint;
use num_traits::Pow;

use super::CACHE_BYTES;
use super::choice::{Choice, Version};
use super::decimal::Decimal;
use crate::algebra::digits::{small_count, small_value};
use crate::algebra::lanes;
use crate::cache::{Cache, Slot};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// With more changed digits than this, one conversion from binary beats a term for each.
const MOST_TERMS: usize = 64;

/// Follows the index of a code.
pub struct IndexTracker {
    seen: Version,
    /// The ideals that `sum` stands for.
    held: Vec<Ideal>,
    sum: Sum,
}

/// A sum of terms, each of which is converted to decimal when it is first needed.
struct Sum {
    value: Decimal,
    terms: Cache<Summand, Decimal>,
    /// By component and place, where its term was last found. A dual changes many digits in each row.
    slots_of_places: Vec<Vec<Slot>>,
}

/// Names a term of the index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Summand {
    /// What the first ideal of a shape adds.
    Shape { component: usize, shape: Shape },
    /// What a digit 1 adds.
    Place { component: usize, place: usize },
}

impl IndexTracker {
    pub fn new() -> Self {
        let sum =
            Sum { value: Decimal::default(), terms: Cache::with_budget(CACHE_BYTES), slots_of_places: Vec::new() };
        Self { seen: Version::NEVER, held: Vec::new(), sum }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Decimal {
        for (i, ideal) in choice.edited_since(self.seen) {
            if self.seen == Version::NEVER || is_far(&self.held[i], ideal) {
                self.start_afresh(choice);
                break;
            }
            if self.held[i].shape != ideal.shape {
                self.change_shape(choice.family(), i, ideal);
            }
            self.change_digits(choice.family(), i, &ideal.digits);
        }
        self.seen = choice.version();
        &mut self.sum.value
    }

    #[inline(never)]
    fn start_afresh(&mut self, choice: &Choice) {
        self.sum.value = Decimal::new(&choice.family().rank(choice.ideals()));
        choice.ideals().clone_into(&mut self.held);
    }

    /// Moves to the first ideal of the new shape.
    fn change_shape(&mut self, family: &Family, component: usize, new: &Ideal) {
        let held = &mut self.held[component];
        for (place, &digit) in held.digits.iter().enumerate() {
            if digit != 0 {
                self.sum.add_digit(family, component, place, -i64::from(digit));
            }
        }
        self.sum.add_shape(family, component, held.shape, -1);
        self.sum.add_shape(family, component, new.shape, 1);
        held.reset(new.shape, new.digits.len());
    }

    #[inline]
    fn change_digits(&mut self, family: &Family, component: usize, digits: &[u32]) {
        let p = family.base().p;
        let held = &mut self.held[component].digits;
        if digits.is_empty() {
            return;
        }
        if small_count(p, digits.len()).is_some() {
            // A few digits are one small number, which takes one term.
            let change = small_value(digits, p) as i64 - small_value(held, p) as i64;
            self.sum.add_digit(family, component, 0, change);
            held.copy_from_slice(digits);
        } else {
            lanes::catch_up(held, digits, |place, change| {
                self.sum.add_digit(family, component, place, change.into());
            });
        }
    }
}

#[inline]
fn is_far(old: &Ideal, new: &Ideal) -> bool {
    let differing = || old.digits.iter().zip(&new.digits).filter(|(old, new)| old != new).count();
    old.digits.len().max(new.digits.len()) > MOST_TERMS && (old.shape != new.shape || differing() > MOST_TERMS)
}

impl Sum {
    fn add_shape(&mut self, family: &Family, component: usize, shape: Shape, factor: i64) {
        let slot = self.find(family, Summand::Shape { component, shape });
        self.value.add_scaled(&self.terms[slot], factor);
    }

    #[inline]
    fn add_digit(&mut self, family: &Family, component: usize, place: usize, digit: i64) {
        let last_slot = self.slots_of_places.get(component).and_then(|slots| slots.get(place));
        if let Some(term) = last_slot.and_then(|&slot| self.terms.at(slot)) {
            return self.value.add_scaled(term, digit);
        }
        let slot = self.find_place(family, component, place);
        self.value.add_scaled(&self.terms[slot], digit);
    }

    #[cold]
    fn find_place(&mut self, family: &Family, component: usize, place: usize) -> Slot {
        let slot = self.find(family, Summand::Place { component, place });
        self.slots_of_places.resize(family.components().len(), Vec::new());
        let slots = &mut self.slots_of_places[component];
        if slots.len() <= place {
            slots.resize(place + 1, Slot::default());
        }
        slots[place] = slot;
        slot
    }

    #[inline]
    fn find(&mut self, family: &Family, term: Summand) -> Slot {
        match self.terms.slot(&term) {
            Some(slot) => slot,
            None => self.convert(family, term),
        }
    }

    #[cold]
    fn convert(&mut self, family: &Family, term: Summand) -> Slot {
        let value = match term {
            Summand::Shape { component, shape } => {
                family.components()[component].ideals_before(shape) * family.radix(component)
            }
            Summand::Place { component, place } => BigUint::from(family.base().p).pow(place) * family.radix(component),
        };
        // A decimal digit takes a byte, and stands for more than three bits.
        self.terms.insert(term, Decimal::new(&value), 32 + value.bits() as usize / 3)
    }
}
