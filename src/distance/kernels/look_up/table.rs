//! The table of all tails that the partial words of one weight can afford.

use multiversion::multiversion;

use super::syndrome::Syndromes;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::{Vector, pack, placed};
use crate::distance::form::Opening;
use crate::distance::kernels::packed_form::PackedForm;
use crate::distance::metric::Metric;
use crate::hash::hash;

const BUCKETS_PER_TAIL: usize = 2;

/// A hash table. Within a bucket, the tails that start later come first.
pub struct TailTable<V> {
    entries: Vec<Completion<V>>,
    /// Where each bucket begins among the entries, and where the last one ends.
    bounds: Vec<u32>,
}

/// What the table keeps of a tail.
#[derive(Clone)]
pub struct Completion<V> {
    /// The word of the code by which the tail differs from its syndrome.
    pub completion: V,
    /// The coordinate of its first symbol, or the end if it has none.
    pub start: usize,
}

impl<V> Default for TailTable<V> {
    fn default() -> Self {
        Self { entries: Vec::new(), bounds: Vec::new() }
    }
}

impl<V: Vector> TailTable<V> {
    /// `caps` has one for each coordinate up to the end.
    pub fn new(form: PackedForm<'_, V>, syndromes: &Syndromes<V>, caps: &[u64], opening: &Opening) -> Self {
        let end = caps.len();
        let alphabet = alphabet(form.weight, form.ring);
        let mut symbols: Vec<Vec<Tail<V>>> = Vec::with_capacity(end);
        for (coordinate, &cap) in caps.iter().enumerate() {
            let is_affordable =
                |symbol: &Symbol| coordinate >= opening.coordinate && opening.spent + symbol.weight <= cap;
            symbols.push(tails_of_one_symbol(form, coordinate, &alphabet[..alphabet.partition_point(is_affordable)]));
        }

        let mut found = FoundTails { entries: Vec::new(), hashes: Vec::new() };
        let tails = Tails { ring: form.ring, syndromes, symbols: &symbols, caps, spent: opening.spent };
        let zero = V::zero(form.columns);
        found.hashes.push(hash(&zero));
        found.entries.push(Completion { completion: zero, start: end });
        let first_symbols = if syndromes.field().is_some() { 1 } else { alphabet.len() };
        for start in (opening.coordinate..end).rev() {
            for symbol in symbols[start].iter().take(first_symbols) {
                note_with_longer_tails(&tails, symbol, start, start + 1, &mut found);
            }
        }
        let Buckets { order, bounds } = Buckets::new(&found.hashes);
        let mut entries = Vec::with_capacity(order.len());
        for i in order {
            entries.push(found.entries[i as usize].clone());
        }
        Self { entries, bounds }
    }

    pub fn tails(&self) -> usize {
        self.entries.len()
    }

    /// It holds all tails whose syndrome has this hash.
    #[inline(always)]
    pub fn bucket(&self, hash: u64) -> &[Completion<V>] {
        let bucket = bucket_of(hash, self.bounds.len() - 1);
        &self.entries[self.bounds[bucket] as usize..self.bounds[bucket + 1] as usize]
    }
}

/// Some hashes, sorted into the buckets of a [`TailTable`].
struct Buckets {
    /// The numbers of the hashes, bucket by bucket.
    order: Vec<u32>,
    bounds: Vec<u32>,
}

impl Buckets {
    /// A counting sort, which keeps the order within each bucket.
    fn new(hashes: &[u64]) -> Self {
        let buckets = BUCKETS_PER_TAIL * hashes.len();
        let mut bounds = vec![0u32; buckets + 1];
        for &hash in hashes {
            bounds[bucket_of(hash, buckets)] += 1;
        }
        for bucket in 1..=buckets {
            bounds[bucket] += bounds[bucket - 1];
        }
        // Each bound is now the end of its bucket, and moves to the beginning as that is filled from the back.
        let mut order = vec![0u32; hashes.len()];
        for (i, &hash) in hashes.iter().enumerate().rev() {
            let bound = &mut bounds[bucket_of(hash, buckets)];
            *bound -= 1;
            order[*bound as usize] = i as u32;
        }
        Self { order, bounds }
    }
}

#[inline(always)]
fn bucket_of(hash: u64, buckets: usize) -> usize {
    ((u128::from(hash) * buckets as u128) >> 64) as usize
}

/// A symbol that is not zero.
struct Symbol {
    entries: Vec<u32>,
    weight: u64,
}

/// By rising weight.
fn alphabet(weight: Metric, ring: Modulus) -> Vec<Symbol> {
    let width = weight.symbol_width() as u32;
    let mut symbols = Vec::new();
    for number in 1..ring.q.pow(width) {
        let entries: Vec<u32> = (0..width).map(|place| number / ring.q.pow(place) % ring.q).collect();
        symbols.push(Symbol { weight: weight.of(&entries, ring), entries });
    }
    symbols.sort_by_key(|symbol| symbol.weight);
    symbols
}

/// A tail while the table is built.
#[derive(Clone)]
struct Tail<V> {
    whole: V,
    /// The tail less the rows that clear it on the pivots 1.
    cleared: V,
    weight: u64,
}

fn tails_of_one_symbol<V: Vector>(form: PackedForm<'_, V>, coordinate: usize, symbols: &[Symbol]) -> Vec<Tail<V>> {
    let PackedForm { ring, columns, weight, pivots } = form;
    let own_columns = coordinate * weight.symbol_width()..(coordinate + 1) * weight.symbol_width();

    let mut tails = Vec::new();
    for symbol in symbols {
        let whole = pack::<V>(&placed(&symbol.entries, own_columns.start, columns));
        let mut cleared = whole.clone();
        for pivot in pivots {
            if pivot.lead == 1 && own_columns.contains(&pivot.column) {
                cleared.add_scaled(&pivot.row, ring.neg(whole.get(pivot.column)), ring);
            }
        }
        tails.push(Tail { whole, cleared, weight: symbol.weight });
    }
    tails
}

/// Describes the tails that a word can afford which has `spent` so much.
struct Tails<'a, V> {
    ring: Modulus,
    syndromes: &'a Syndromes<V>,
    /// By coordinate, the tails of one symbol, by rising weight.
    symbols: &'a [Vec<Tail<V>>],
    caps: &'a [u64],
    spent: u64,
}

/// The entries of a table before they are sorted, and the hash of each.
struct FoundTails<V> {
    entries: Vec<Completion<V>>,
    hashes: Vec<u64>,
}

impl<V: Vector> Tails<'_, V> {
    #[inline(always)]
    fn note(&self, tail: &Tail<V>, start: usize, found: &mut FoundTails<V>) {
        let Some(field) = self.syndromes.field() else { return self.note_as_it_is(tail, start, found) };
        // If its syndrome is zero, all its multiples fit the same partial words.
        let factors = match self.syndromes.normalising_factor(&tail.cleared, start) {
            Some(factor) => factor..factor + 1,
            None => 1..field.size(),
        };
        for factor in factors {
            let multiple = Tail {
                whole: tail.whole.times(factor, field),
                cleared: tail.cleared.times(factor, field),
                weight: tail.weight,
            };
            self.note_as_it_is(&multiple, start, found);
        }
    }

    #[inline(always)]
    fn note_as_it_is(&self, tail: &Tail<V>, start: usize, found: &mut FoundTails<V>) {
        let mut reduced = tail.cleared.clone();
        found.hashes.push(self.syndromes.reduce_and_hash(&mut reduced, start));
        let mut completion = tail.whole.clone();
        completion.add_scaled(&reduced, self.ring.neg(1), self.ring);
        found.entries.push(Completion { completion, start });
    }
}

/// Notes this tail, which begins at `start`, and each that has more symbols from coordinate `next` on.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn note_with_longer_tails<V: Vector>(
    tails: &Tails<'_, V>,
    tail: &Tail<V>,
    start: usize,
    next: usize,
    found: &mut FoundTails<V>,
) {
    tails.note(tail, start, found);
    let spent = tails.spent + tail.weight;
    // From the end, where the caps are highest.
    for coordinate in (next..tails.caps.len()).rev().take_while(|&coordinate| spent < tails.caps[coordinate]) {
        for symbol in
            tails.symbols[coordinate].iter().take_while(|symbol| spent + symbol.weight <= tails.caps[coordinate])
        {
            let mut longer = tail.clone();
            longer.whole.add(&symbol.whole, tails.ring);
            longer.cleared.add(&symbol.cleared, tails.ring);
            longer.weight += symbol.weight;
            note_with_longer_tails(tails, &longer, start, coordinate + 1, found);
        }
    }
}
