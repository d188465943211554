//! The lists g, a and h of the current code.
//!
//! Each is a sum of one vector for each shape and each digit, so a change costs an addition.

use super::CACHE_BYTES;
use super::choice::{Choice, Version};
use crate::algebra::affine::{AffineTable, Change};
use crate::algebra::lanes::{self, Lanes};
use crate::algebra::vector::basis_vector;
use crate::cache::{Cache, Slot};
use crate::codes::component::SharedTerms;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::codes::lists::Lists;

/// Where the terms of all digits would not fit the cache, more changes than this are summed outright.
const MOST_TERMS: usize = 16;
/// The share of the cache that the terms of one shape may take.
const BYTES_FOR_A_SHAPE: usize = CACHE_BYTES / 8;

/// Follows the lists of a code.
pub struct ListTracker {
    seen: Version,
    /// By component, what `lists` stands for.
    held: Vec<Held>,
    lists: Lists<Vec<Lanes>>,
    list_len: usize,
    summands: Summands,
    changes: Vec<Change>,
}

/// The ideal of one component, and where the terms of its digits are.
struct Held {
    ideal: Ideal,
    terms: SharedTerms,
    /// It finds nothing until a digit of this shape has changed.
    slot: Slot,
}

/// Names a summand of a list, within one component.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Summand {
    /// What an ideal of A adds to g or h.
    Ideal(usize),
    /// What the first ideal of a shape adds to the changing list.
    Offset(Shape),
    /// What digits add to it, for the shapes with this [`SharedTerms::key`].
    Digits(Shape),
}

/// The summands that have been needed, by component. An ideal or an offset is one vector, which is kept as the
/// origin of a table. Digits have a table with the origin zero. So all share one cache and its budget.
struct Summands(Cache<(usize, Summand), AffineTable>);

impl ListTracker {
    pub fn new() -> Self {
        Self {
            seen: Version::NEVER,
            held: Vec::new(),
            lists: Lists { g: Vec::new(), a: Vec::new(), h: Vec::new() },
            list_len: 0,
            summands: Summands(Cache::with_budget(CACHE_BYTES)),
            changes: Vec::new(),
        }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &mut Self {
        if self.seen == Version::NEVER {
            self.start(choice);
        }
        for (i, ideal) in choice.edited_since(self.seen) {
            if self.held[i].ideal.shape != ideal.shape {
                self.change_shape(choice.family(), i, ideal);
            }
            self.changes.clear();
            lanes::catch_up(&mut self.held[i].ideal.digits, &ideal.digits, |place, amount| {
                self.changes.push(Change { place, amount });
            });
            self.add_changes(choice.family(), i);
        }
        self.seen = choice.version();
        self
    }

    /// The lists, padded for vector sums.
    #[inline]
    pub fn packed(&self) -> &Lists<Vec<Lanes>> {
        &self.lists
    }

    #[inline]
    pub fn entries(&self) -> Lists<&[u32]> {
        self.lists.map(|list| &lanes::values(list)[..self.list_len])
    }

    /// What one more at this place of component `i` adds to the changing list.
    pub fn term(&mut self, family: &Family, i: usize, place: usize) -> Vec<Lanes> {
        let mut term = vec![Lanes::default(); self.lists.a.len()];
        self.summands.add_digit(family, i, &mut self.held[i], Change { place, amount: 1 }, &mut term);
        term
    }

    #[cold]
    fn start(&mut self, choice: &Choice) {
        self.start_from(choice, &choice.family().lists(choice.ideals().iter().enumerate()));
    }

    /// Takes over the lists of the current code. The tracker must be new.
    pub fn start_from(&mut self, choice: &Choice, lists: &Lists<Vec<u32>>) {
        assert!(self.seen == Version::NEVER);
        let family = choice.family();
        self.lists = lists.map(|list| lanes::pack(list));
        self.list_len = family.list_len();
        for (ideal, component) in choice.ideals().iter().zip(family.components()) {
            let terms = component.shared_terms(ideal.shape);
            self.held.push(Held { ideal: ideal.clone(), terms, slot: Slot::default() });
        }
        self.seen = choice.version();
    }

    /// Adds to the changing list what `self.changes` of the digits in component `i` make of it.
    #[inline]
    fn add_changes(&mut self, family: &Family, i: usize) {
        let held = &mut self.held[i];
        let bytes_of_terms = || held.ideal.digits.len() * size_of_val(&self.lists.a[..]);
        if self.changes.len() > MOST_TERMS && bytes_of_terms() > BYTES_FOR_A_SHAPE {
            return self.add_changes_outright(family, i);
        }
        for &change in &self.changes {
            self.summands.add_digit(family, i, held, change, self.lists.changing_mut(family));
        }
    }

    #[inline(never)]
    fn add_changes_outright(&mut self, family: &Family, i: usize) {
        let Ideal { shape, digits } = &self.held[i].ideal;
        let mut amounts = vec![0; digits.len()];
        for change in &self.changes {
            amounts[change.place] = change.amount.rem_euclid(family.base().q as i32) as u32;
        }
        let increase = lanes::pack(&family.list_of_digits(i, *shape, &amounts));
        lanes::add(family.base(), self.lists.changing_mut(family), &increase);
    }

    /// Moves to the first ideal of the new shape.
    fn change_shape(&mut self, family: &Family, i: usize, ideal: &Ideal) {
        self.changes.clear();
        for (place, &digit) in self.held[i].ideal.digits.iter().enumerate() {
            if digit != 0 {
                self.changes.push(Change { place, amount: -(digit as i32) });
            }
        }
        self.add_changes(family, i);

        let held = &mut self.held[i];
        let (old, new) = (held.ideal.shape, ideal.shape);
        if family.alphabet().has_u {
            self.summands.replace(family, i, Summand::Ideal(old.l), Summand::Ideal(new.l), &mut self.lists.g);
            self.summands.replace(family, i, Summand::Ideal(old.m), Summand::Ideal(new.m), &mut self.lists.h);
        }
        // The offsets of a are zero unless λ has a u.
        if !family.alphabet().has_u || family.ring().delta != 0 {
            let changing = self.lists.changing_mut(family);
            self.summands.replace(family, i, Summand::Offset(old), Summand::Offset(new), changing);
        }

        held.ideal.reset(new, ideal.digits.len());
        let terms = family.components()[i].shared_terms(new);
        if terms.key != held.terms.key {
            held.slot = Slot::default();
        }
        held.terms = terms;
    }
}

impl Summands {
    /// Takes one summand out of `list`, and puts another in.
    #[inline]
    fn replace(&mut self, family: &Family, i: usize, old: Summand, new: Summand, list: &mut [Lanes]) {
        if old != new {
            let slot = self.find(family, i, old);
            lanes::add_scaled(family.base(), list, self.0[slot].packed_origin(), -1);
            let slot = self.find(family, i, new);
            lanes::add(family.base(), list, self.0[slot].packed_origin());
        }
    }

    #[inline]
    fn add_digit(&mut self, family: &Family, i: usize, held: &mut Held, change: Change, list: &mut [Lanes]) {
        let term_number = held.terms.first_place + change.place;
        match self.0.at(held.slot) {
            Some(table) if table.has_term(term_number) => table.add_term(list, term_number, change.amount),
            _ => {
                held.slot = self.find_term(family, i, held, change.place);
                self.0[held.slot].add_term(list, term_number, change.amount);
            }
        }
    }

    /// A table that has the term of this place.
    #[inline(never)]
    fn find_term(&mut self, family: &Family, i: usize, held: &Held, place: usize) -> Slot {
        self.0.clear_if_full();
        let slot = self.find(family, i, Summand::Digits(held.terms.key));
        let table = &mut self.0[slot];
        let term_number = held.terms.first_place + place;
        if !table.has_term(term_number) {
            let digits = basis_vector(place, held.ideal.digits.len());
            table.set_term(term_number, &family.list_of_digits(i, held.ideal.shape, &digits));
            let bytes = table.bytes_per_term();
            self.0.charge(bytes);
        }
        slot
    }

    #[inline]
    fn find(&mut self, family: &Family, i: usize, summand: Summand) -> Slot {
        match self.0.slot(&(i, summand)) {
            Some(slot) => slot,
            None => self.make(family, i, summand),
        }
    }

    #[cold]
    fn make(&mut self, family: &Family, i: usize, summand: Summand) -> Slot {
        let origin = match summand {
            Summand::Ideal(number) => family.list_of_ideal(i, number),
            Summand::Offset(shape) => family.list_of_offset(i, shape),
            Summand::Digits(_) => vec![0; family.list_len()],
        };
        self.0.insert((i, summand), AffineTable::new(family.base(), &origin), size_of_val(&origin[..]))
    }
}
