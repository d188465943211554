//! Finding the siblings that hold a word of their supercode. The groups are independent, so each is asked alone.
//!
//! The holders are the points at which the [syndrome](super::checks) of the word vanishes. They are found by meeting
//! in the middle: what the lower half of the parameters can add is put into a hash table, in which each value of the
//! upper half is looked up. That knows nothing of how digits carry, and takes the square root of the number of points.

use std::sync::Arc;

use multiversion::multiversion;

use super::checks;
use super::gathering::Choices;
use super::points::{Block, Packing, Point};
use crate::algebra::layout::with_few_layouts;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::cache::Cache;
use crate::hash::hash;
use crate::listing::walk::listing::Listing;

const CACHE_BYTES: usize = 4 << 20;
const NO_ENTRY: u16 = u16::MAX;

/// One thread's means to find holders. It is a trait to hide the layout of the syndromes.
pub trait Holders: Send {
    /// Turns to a block of the siblings with these choices.
    fn enter(&mut self, choices: &[Choices], block: Block);

    /// The holders in the block are the sums of its base and one point of each list. `None` if there is none.
    /// The word must lie in the supercode of the block.
    fn of(&mut self, word: &[u32]) -> Option<&[Vec<Point>]>;
}

pub fn new(listing: &Listing) -> Box<dyn Holders + '_> {
    let ring = listing.family.base();
    let checks = checks::most_checks(listing);
    with_few_layouts!(ring, checks, V => Box::new(Finder::<V> {
        listing,
        packing: Packing::new(ring.p),
        checks,
        known: Cache::with_budget(CACHE_BYTES),
        groups: Vec::new(),
        holders: Vec::new(),
        support: Vec::new(),
        meeting: Meeting { syndrome: Vec::new(), lower: Vec::new(), upper: Vec::new(), first: Vec::new(), next: Vec::new() },
    }))
}

/// [`Holders`] in one layout.
struct Finder<'a, V> {
    listing: &'a Listing,
    packing: Packing,
    checks: usize,
    /// For each column of the image, its rows of H and of all T_k.
    known: Cache<Choices, Arc<[V]>>,
    /// Those in which the siblings of the block differ.
    groups: Vec<VaryingGroup<V>>,
    /// By entry of `groups`.
    holders: Vec<Vec<Point>>,
    /// The columns in which the word is not zero.
    support: Vec<usize>,
    meeting: Meeting<V>,
}

/// The checks of one group within a block.
struct VaryingGroup<V> {
    /// For each parameter that varies, the point at which it is 1.
    basis: Vec<Point>,
    /// For each column of the image, its row of the checks at the base, and then those of the T_k that vary.
    rows: Vec<V>,
}

/// What some parameters add to a syndrome, and the point that has them.
#[derive(Clone)]
struct Sum<V> {
    syndrome: V,
    point: Point,
}

/// The memory for meeting in the middle.
struct Meeting<V> {
    /// That of the word: at the base, and then what each parameter adds.
    syndrome: Vec<V>,
    /// The lower half is negated, and the upper half starts from the base. So equal sums make a holder.
    lower: Vec<Sum<V>>,
    upper: Vec<Sum<V>>,
    /// By hash, the first entry of `lower`; and by entry, the next one with that hash.
    first: Vec<u16>,
    next: Vec<u16>,
}

impl<V: Vector> Holders for Finder<'_, V> {
    fn enter(&mut self, all_choices: &[Choices], block: Block) {
        let (ring, packing) = (self.listing.family.base(), self.packing);
        self.groups.clear();
        let mut fields = 0..0;
        for choices in all_choices {
            fields = fields.end..fields.end + choices.running;
            let varying: Vec<usize> = packing.fields_among(fields.clone(), block.varying).collect();
            if varying.is_empty() {
                continue;
            }
            let mut rows = Vec::new();
            for of_column in self.rows_of(choices).chunks(1 + choices.running) {
                let term = |field: usize| &of_column[1 + field - fields.start];
                let mut at_base = of_column[0].clone();
                for field in packing.fields_among(fields.clone(), block.base) {
                    at_base.add_scaled(term(field), packing.get(block.base, field), ring);
                }
                rows.push(at_base);
                rows.extend(varying.iter().map(|&field| term(field).clone()));
            }
            self.groups
                .push(VaryingGroup { basis: varying.iter().map(|&field| packing.placed(1, field)).collect(), rows });
        }
        self.holders.resize(self.groups.len(), Vec::new());
    }

    fn of(&mut self, word: &[u32]) -> Option<&[Vec<Point>]> {
        let has_holders = find_holders(self, word);
        if has_holders { Some(&self.holders) } else { None }
    }
}

impl<V: Vector> Finder<'_, V> {
    fn rows_of(&mut self, choices: &Choices) -> Arc<[V]> {
        if let Some(known) = self.known.get(choices) {
            return known.clone();
        }
        let table = checks::of_choices(self.listing, choices);
        let columns = self.listing.family.image_len();
        let mut rows = Vec::new();
        let mut entries = Vec::new();
        for column in 0..columns {
            for matrix in std::iter::once(table.origin()).chain((0..choices.running).map(|k| table.term_entries(k))) {
                entries.clear();
                entries.extend(matrix.chunks(columns).map(|check| check[column]));
                entries.resize(self.checks, 0);
                rows.push(V::from_entries(&entries));
            }
        }
        let rows: Arc<[V]> = rows.into();
        self.known.insert(choices.clone(), rows.clone(), rows.len() * size_of::<V>().max(size_of_val(&entries[..])));
        rows
    }
}

/// Fills in the holders of each group, until one has none. Returns whether all have some.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn find_holders<V: Vector>(finder: &mut Finder<'_, V>, word: &[u32]) -> bool {
    let ring = finder.listing.family.base();
    finder.support.resize(word.len(), 0);
    let mut nonzero = 0;
    for (column, &entry) in word.iter().enumerate() {
        finder.support[nonzero] = column;
        nonzero += usize::from(entry != 0);
    }

    for (group, holders) in finder.groups.iter().zip(&mut finder.holders) {
        let width = 1 + group.basis.len();
        let syndrome = &mut finder.meeting.syndrome;
        syndrome.clear();
        syndrome.resize(width, group.rows[0].scaled(0, ring));
        for &column in &finder.support[..nonzero] {
            for (sum, row) in syndrome.iter_mut().zip(&group.rows[column * width..]) {
                sum.add_scaled(row, word[column], ring);
            }
        }
        finder.meeting.find_zeros(&group.basis, ring, holders);
        if holders.is_empty() {
            return false;
        }
    }
    true
}

impl<V: Vector> Meeting<V> {
    /// Replaces `zeros` by the sums of multiples of the points of a `basis` at which the syndrome vanishes.
    #[inline(always)]
    fn find_zeros(&mut self, basis: &[Point], ring: Modulus, zeros: &mut Vec<Point>) {
        // 1. List the sums of both halves.
        self.lower.clear();
        self.lower.push(Sum { syndrome: self.syndrome[0].scaled(0, ring), point: 0 });
        self.upper.clear();
        self.upper.push(Sum { syndrome: self.syndrome[0].clone(), point: 0 });
        for (k, (term, &direction)) in self.syndrome[1..].iter().zip(basis).enumerate() {
            if k < basis.len() / 2 {
                add_multiples(&mut self.lower, &term.scaled(ring.q - 1, ring), direction, ring);
            } else {
                add_multiples(&mut self.upper, term, direction, ring);
            }
        }

        // 2. Hash the lower half.
        let slots = (8 * self.lower.len()).next_power_of_two();
        let slot_of = |syndrome: &V| hash(syndrome) as usize & (slots - 1);
        self.first.clear();
        self.first.resize(slots, NO_ENTRY);
        self.next.clear();
        for (entry, lower) in self.lower.iter().enumerate() {
            self.next.push(std::mem::replace(&mut self.first[slot_of(&lower.syndrome)], entry as u16));
        }

        // 3. Look the upper half up.
        zeros.clear();
        for upper in &self.upper {
            let mut entry = self.first[slot_of(&upper.syndrome)];
            while entry != NO_ENTRY {
                let lower = &self.lower[usize::from(entry)];
                if lower.syndrome == upper.syndrome {
                    zeros.push(lower.point | upper.point);
                }
                entry = self.next[usize::from(entry)];
            }
        }
    }
}

/// Lets one more parameter run from 0 to p − 1, which adds `term` to a syndrome and `direction` to a point.
#[inline(always)]
fn add_multiples<V: Vector>(sums: &mut Vec<Sum<V>>, term: &V, direction: Point, ring: Modulus) {
    for earlier in 0..sums.len() * (ring.p as usize - 1) {
        let mut sum = sums[earlier].clone();
        sum.syndrome.add(term, ring);
        sum.point += direction;
        sums.push(sum);
    }
}
