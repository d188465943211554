//! The index of the current code, in decimal.
//!
//! It is a sum over the components of radix·(offset of the shape + Σ digit·p^place).

use num_bigint::BigUint;
use num_traits::Pow;
use rustc_hash::FxHashMap;

use super::CACHE_BYTES;
use super::choice::{Choice, Stamp};
use super::decimal::Decimal;
use crate::algebra::digits::{small_count, small_value};
use crate::algebra::lanes;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// With more changed digits than this, one conversion from binary beats a term for each.
const MOST_TERMS: usize = 64;

pub struct IndexTracker {
    seen: Stamp,
    held: Vec<Ideal>,
    terms: Terms,
    index: Decimal,
}

impl IndexTracker {
    pub fn new(family: &Family) -> Self {
        let count = family.components().len();
        let term_bytes = 64 + family.count().bits() as usize / 3;
        let terms = Terms {
            family: family.clone(),
            offsets: FxHashMap::default(),
            places: vec![Vec::new(); count],
            stored: 0,
            capacity: CACHE_BYTES / term_bytes,
        };
        Self { seen: Stamp::default(), held: vec![Ideal::default(); count], terms, index: Decimal::default() }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Decimal {
        for (i, ideal) in choice.changes(&mut self.seen) {
            if is_far(&self.held[i], ideal) {
                self.index = Decimal::new(&self.terms.family.rank(choice.ideals()));
                self.held.clone_from_slice(choice.ideals());
                break;
            }
            if self.held[i].shape != ideal.shape {
                self.reshape(i, ideal);
            }
            let (held, p) = (&mut self.held[i].digits, self.terms.family.base().p);
            if !held.is_empty() && small_count(p, held.len()).is_some() {
                let change = small_value(&ideal.digits, p) as i64 - small_value(held, p) as i64;
                self.index.add_scaled(self.terms.place(i, 0), change);
                held.copy_from_slice(&ideal.digits);
            } else {
                lanes::catch_up(held, &ideal.digits, |place, change| {
                    self.index.add_scaled(self.terms.place(i, place), change.into());
                });
            }
        }
        &mut self.index
    }

    fn reshape(&mut self, i: usize, ideal: &Ideal) {
        let (held, shape) = (&mut self.held[i], ideal.shape);
        for (place, &digit) in held.digits.iter().enumerate().filter(|&(_, &digit)| digit != 0) {
            self.index.add_scaled(self.terms.place(i, place), -i64::from(digit));
        }
        self.index.add_scaled(self.terms.offset(i, held.shape), -1);
        self.index.add_scaled(self.terms.offset(i, shape), 1);
        held.reset(shape, ideal.digits.len());
    }
}

#[inline]
fn is_far(old: &Ideal, new: &Ideal) -> bool {
    let differing = || old.digits.iter().zip(&new.digits).filter(|(old, new)| old != new).count();
    old.digits.len().max(new.digits.len()) > MOST_TERMS && (old.shape != new.shape || differing() > MOST_TERMS)
}

/// The terms of the sum, converted when first needed.
struct Terms {
    family: Family,
    offsets: FxHashMap<(usize, Shape), Decimal>,
    places: Vec<Vec<Option<Decimal>>>,
    stored: usize,
    capacity: usize,
}

impl Terms {
    fn offset(&mut self, i: usize, shape: Shape) -> &Decimal {
        if self.offsets.len() > self.capacity {
            self.offsets.clear();
        }
        let offset = || self.family.components()[i].ideals_before(shape) * self.family.radix(i);
        self.offsets.entry((i, shape)).or_insert_with(|| Decimal::new(&offset()))
    }

    #[inline]
    fn place(&mut self, i: usize, place: usize) -> &Decimal {
        if self.places[i].len() <= place || self.stored > self.capacity {
            self.make_room(i, place);
        }
        self.places[i][place].get_or_insert_with(|| {
            self.stored += 1;
            Decimal::new(&(BigUint::from(self.family.base().p).pow(place) * self.family.radix(i)))
        })
    }

    #[cold]
    fn make_room(&mut self, i: usize, place: usize) {
        if self.stored > self.capacity {
            self.places.iter_mut().for_each(Vec::clear);
            self.stored = 0;
        }
        self.places[i].resize(place + 1, None);
    }
}
