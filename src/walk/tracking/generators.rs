//! The lists g, a and h of the current code.
//!
//! Each is a sum of one vector for each shape and each digit, so a change costs an addition.

use rustc_hash::FxHashMap;

use super::CACHE_BYTES;
use super::choice::{Choice, Stamp};
use crate::algebra::echelon::placed;
use crate::algebra::lanes::{self, Lanes};
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::lists::Lists;

/// Where the terms of all digits would not fit the cache, more changes than this are summed outright.
const MOST_TERMS: usize = 16;

pub struct Generators {
    seen: Stamp,
    held: Vec<Ideal>,
    vectors: Vectors,
    changes: Vec<(usize, i32)>,
    pub g: Vec<Lanes>,
    /// The list that changes from row to row. Over the base ring, where a is zero, it is a copy of g.
    pub a: Vec<Lanes>,
    pub h: Vec<Lanes>,
    zero: Vec<u32>,
}

impl Generators {
    pub fn new(family: &Family) -> Self {
        let zero = vec![0; family.list_len()];
        let terms = vec![Default::default(); family.components().len()];
        Self {
            seen: Stamp::default(),
            held: family.components().iter().map(|component| component.first(component.zero())).collect(),
            vectors: Vectors {
                family: family.clone(),
                terms,
                shelved: FxHashMap::default(),
                lists: FxHashMap::default(),
                bytes: 0,
            },
            changes: Vec::new(),
            g: lanes::pack(&zero),
            a: lanes::pack(&zero),
            h: lanes::pack(&zero),
            zero,
        }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Self {
        for (i, ideal) in choice.changes(&mut self.seen) {
            if self.held[i].shape != ideal.shape {
                self.reshape(i, ideal);
            }
            self.changes.clear();
            lanes::catch_up(&mut self.held[i].digits, &ideal.digits, |place, change| {
                self.changes.push((place, change))
            });
            self.apply_changes(i);
        }
        self
    }

    #[inline]
    fn apply_changes(&mut self, i: usize) {
        let (base, held) = (self.vectors.family.base(), &self.held[i]);
        if self.changes.len() > MOST_TERMS && 4 * held.digits.len() * size_of_val(&self.a[..]) > CACHE_BYTES {
            let (family, mut factors) = (&self.vectors.family, vec![0; held.digits.len()]);
            self.changes.iter().for_each(|&(place, change)| factors[place] = change.rem_euclid(base.q as i32) as u32);
            return lanes::add(base, &mut self.a, &lanes::pack(&family.list_of_digits(i, held.shape, &factors)));
        }
        for &(place, change) in &self.changes {
            lanes::add_scaled(base, &mut self.a, self.vectors.term(i, held, place), change);
        }
    }

    fn reshape(&mut self, i: usize, ideal: &Ideal) {
        self.changes.clear();
        self.changes.extend(
            self.held[i]
                .digits
                .iter()
                .enumerate()
                .filter(|&(_, &digit)| digit != 0)
                .map(|(place, &digit)| (place, -(digit as i32))),
        );
        self.apply_changes(i);
        let (old, new, vectors) = (self.held[i].shape, ideal.shape, &mut self.vectors);
        let (ring, is_base_ring) = (vectors.family.ring(), vectors.family.is_base_ring());
        let mut replace = |sum: &mut Vec<Lanes>, old: Key, new: Key| {
            if old != new {
                lanes::add_scaled(ring.base, sum, vectors.list(i, old), -1);
                lanes::add(ring.base, sum, vectors.list(i, new));
            }
        };
        replace(&mut self.g, Key::Ideal(old.l), Key::Ideal(new.l));
        replace(&mut self.h, Key::Ideal(old.m), Key::Ideal(new.m));
        if is_base_ring {
            self.a.clone_from(&self.g);
        } else if ring.delta != 0 {
            replace(&mut self.a, Key::Origin(old), Key::Origin(new));
        }
        self.held[i].reset(new, ideal.digits.len());
        self.vectors.select(i, new);
    }

    #[inline]
    pub fn lists(&self) -> Lists<&[u32]> {
        let [g, a, h] = [&self.g, &self.a, &self.h].map(|blocks| &lanes::values(blocks)[..self.zero.len()]);
        Lists { g, a: if self.vectors.family.is_base_ring() { &self.zero } else { a }, h }
    }

    /// What counting up the digits of the last component adds to a. Entry k is for the step in which
    /// k digits wrap and the next one rises.
    pub fn steps(&mut self, count: usize) -> Vec<Vec<Lanes>> {
        let (base, last) = (self.vectors.family.base(), self.held.len() - 1);
        let mut wrapped = vec![Lanes::default(); self.a.len()];
        let step = |place: usize| {
            let vector = self.vectors.term(last, &self.held[last], place);
            let mut step = wrapped.clone();
            lanes::add(base, &mut step, vector);
            lanes::add_scaled(base, &mut wrapped, vector, 1 - base.p as i32);
            step
        };
        (0..count).map(step).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The generators of an ideal of A.
    Ideal(usize),
    /// The a of the first ideal of a shape.
    Origin(Shape),
}

type Terms = Vec<Option<Box<[Lanes]>>>;

/// The vectors, made when first needed.
struct Vectors {
    family: Family,
    /// By component, the name and the first place of the terms of its current shape, and those terms.
    terms: Vec<((Shape, usize), Terms)>,
    shelved: FxHashMap<(usize, Shape), Terms>,
    lists: FxHashMap<(usize, Key), Box<[Lanes]>>,
    bytes: usize,
}

impl Vectors {
    fn select(&mut self, i: usize, shape: Shape) {
        let (shared, (old, terms)) = (self.family.components()[i].shared_terms(shape), &mut self.terms[i]);
        let new = (shared.key, shared.first_place);
        if new.0 != old.0 {
            let earlier = std::mem::replace(terms, self.shelved.remove(&(i, new.0)).unwrap_or_default());
            self.shelved.extend((!earlier.is_empty()).then_some(((i, old.0), earlier)));
        }
        *old = new;
    }

    fn list(&mut self, i: usize, key: Key) -> &[Lanes] {
        self.keep_within_budget();
        self.lists.entry((i, key)).or_insert_with(|| {
            let list = match key {
                Key::Ideal(number) => self.family.list_of_ideal(i, number),
                Key::Origin(shape) => self.family.list_of_offset(i, shape),
            };
            self.bytes += 64 + 4 * self.family.list_len();
            lanes::pack(&list).into()
        })
    }

    #[inline]
    fn term(&mut self, i: usize, ideal: &Ideal, place: usize) -> &[Lanes] {
        let at = self.terms[i].0.1 + place;
        if self.terms[i].1.get(at).is_none_or(Option::is_none) {
            self.make_term(i, ideal, place);
        }
        self.terms[i].1[at].as_deref().unwrap_or_default()
    }

    #[cold]
    fn make_term(&mut self, i: usize, ideal: &Ideal, place: usize) {
        self.keep_within_budget();
        let term = self.family.list_of_digits(i, ideal.shape, &placed(&[1], place, ideal.digits.len()));
        let ((_, first), terms) = &mut self.terms[i];
        terms.resize(terms.len().max(*first + place + 1), None);
        terms[*first + place] = Some(lanes::pack(&term).into());
        self.bytes += 64 + 4 * self.family.list_len();
    }

    #[inline]
    fn keep_within_budget(&mut self) {
        if self.bytes > 2 * CACHE_BYTES {
            self.terms.iter_mut().for_each(|(_, terms)| terms.clear());
            self.shelved.clear();
            self.lists.clear();
            self.bytes = 0;
        }
    }
}
