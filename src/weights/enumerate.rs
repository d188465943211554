//! Visiting the words of a code that are light on each prefix of the columns.
//!
//! Once the rows before a pivot p^v are chosen, its column can take exactly the values congruent to
//! its current one mod p^v, and later rows leave it alone. So a depth-first search can charge each
//! prefix its true weight, whether or not the code is free.

use std::sync::atomic::{AtomicU64, Ordering};

use multiversion::multiversion;
use num_integer::Integer;
use rayon::prelude::*;

use super::EntryWeight;
use super::lightest::Window;
use crate::algebra::howell::Pivot;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::Vector;
use crate::progress::Progress;

/// Nodes between two looks at the outside world: some milliseconds.
const NODES_PER_REPORT: u64 = 1 << 16;
/// After so many nodes, a pass is cut into [`SHARES`] for the threads. It is so even on one thread,
/// since the word that is found must not depend on their number.
const NODES_BEFORE_SHARING: u64 = 1 << 18;
const SHARES: u64 = 64;
/// A subtree falls to one share once its word has so many nonzero entries on the pivots.
const SHARING_DEPTH: u32 = 3;

/// The search stops early: it is interrupted, or has found a word that settles the question.
pub struct Stop;

#[derive(Clone)]
pub struct Enumerator<'a, V> {
    pub ring: Modulus,
    pub columns: usize,
    pub metric: EntryWeight,
    pub progress: &'a Progress,
    /// Divides every weight.
    pub unit: u64,
    /// No word is lighter than this, unless it is as heavy as `word`.
    pub lower: u64,
    /// Any word lighter than this ends the search.
    pub floor: u64,
    /// Only words lighter than this matter. It falls as they are found.
    pub limit: u64,
    pub weight: u64,
    pub word: V,
    pub nodes: u64,
}

struct Pass<'a, V> {
    pivots: &'a [Pivot<V>],
    caps: &'a [u64],
    /// From here on all pivots are 1, so their columns are zero until their own row is added.
    free_from: usize,
    /// The share to do, and the lowest one that has stopped.
    share: Option<(u64, &'a AtomicU64)>,
}

impl<'a, V: Vector> Enumerator<'a, V> {
    /// A search of the code with these pivots, which must be some, for words lighter than `ceiling`.
    #[inline(always)]
    pub fn new(
        ring: Modulus,
        columns: usize,
        pivots: &[Pivot<V>],
        Window { weight: metric, floor, ceiling }: Window,
        progress: &'a Progress,
    ) -> Self {
        // Weights are multiples of the common power of p, and of twice that if all sums are then even.
        let mut content = pivots.iter().map(|pivot| pivot.lead).min().unwrap_or(1);
        while content > 1 && !pivots.iter().all(|pivot| pivot.row.scaled(ring.q / content, ring).is_zero()) {
            content /= ring.p;
        }
        let even = ring.p == 2 && pivots.iter().all(|pivot| pivot.row.lee_weight(ring) & u64::from(content) == 0);
        let least = metric.of_entry(content.into()) << u32::from(even);
        let unit = if metric == EntryWeight::Euclid { euclidean_unit(ring, pivots, content, least) } else { least };
        let limit = ceiling.checked_next_multiple_of(unit).unwrap_or(u64::MAX).max(unit);
        Self {
            ring,
            columns,
            metric,
            progress,
            unit,
            lower: unit,
            floor,
            limit,
            weight: u64::MAX,
            word: pivots[0].row.clone(),
            nodes: 0,
        }
    }

    /// Sees every word, up to sign, that is lighter than `limit` and that weighs at most `caps[j]` on
    /// the columns up to pivot j, for all j. The caps must not decrease.
    pub fn pass(&mut self, pivots: &[Pivot<V>], caps: &[u64]) -> Result<(), Stop> {
        let free_from = pivots.iter().rposition(|pivot| pivot.lead > 1).map_or(0, |last| last + 1);
        let zero = self.word.scaled(0, self.ring);
        if self.nodes < NODES_BEFORE_SHARING {
            return descend(self, &Pass { pivots, caps, free_from, share: None }, 0, zero, 0, (0, 0));
        }
        let stopped = &AtomicU64::new(SHARES);
        let do_share = |share: u64| {
            let (mut search, pass) = (self.clone(), Pass { pivots, caps, free_from, share: Some((share, stopped)) });
            let outcome = descend(&mut search, &pass, 0, zero.clone(), 0, (0, 0));
            stopped.fetch_min(if outcome.is_err() { share } else { SHARES }, Ordering::Relaxed);
            (search.nodes - self.nodes, search.word, outcome)
        };
        (0..SHARES).into_par_iter().map(do_share).collect::<Vec<_>>().into_iter().try_for_each(
            |(nodes, word, outcome)| {
                self.nodes += nodes;
                self.weigh(&word).and(outcome)
            },
        )
    }

    /// Takes note of a word that is not zero.
    #[inline(always)]
    pub fn weigh(&mut self, word: &V) -> Result<(), Stop> {
        let weight = self.metric.of(word, self.ring);
        if weight < self.weight { self.improve(word, weight) } else { Ok(()) }
    }

    #[cold]
    fn improve(&mut self, word: &V, weight: u64) -> Result<(), Stop> {
        (self.weight, self.limit) = (weight, self.limit.min(weight));
        self.word.clone_from(word);
        if weight < self.floor || weight <= self.lower { Err(Stop) } else { Ok(()) }
    }

    #[cold]
    pub fn report(&self) -> Result<(), Stop> {
        self.progress.set_distance_bounds(Some((self.lower, self.weight)));
        self.progress.check().map_err(|_| Stop)
    }
}

/// Modulo gcd(2·q·`content`, q²) the Euclidean weight is a quadratic form. So whatever divides it on
/// the rows and their pairs divides it on all words, as for Type II codes.
fn euclidean_unit<V: Vector>(ring: Modulus, pivots: &[Pivot<V>], content: u32, least: u64) -> u64 {
    let mut unit = u64::from(ring.q) * u64::from(ring.q).gcd(&(2 * u64::from(content)));
    for (i, pivot) in pivots.iter().enumerate() {
        unit = unit.gcd(&pivot.row.euclidean_weight(ring));
        for other in pivots.iter().take(if unit > least { i } else { 0 }) {
            let mut sum = pivot.row.clone();
            sum.add(&other.row, ring);
            unit = unit.gcd(&sum.euclidean_weight(ring));
        }
    }
    unit.max(least)
}

/// Tries each pivot from `from` on as the next one with a nonzero entry. `spent` is the weight of
/// `word` up to the last such one, and `path` has the number of its nonzero entries there and their hash.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn descend<V: Vector>(
    search: &mut Enumerator<'_, V>,
    pass: &Pass<'_, V>,
    from: usize,
    mut word: V,
    spent: u64,
    path: (u32, u64),
) -> Result<(), Stop> {
    let ring = search.ring;
    let most = pass.caps[pass.caps.len() - 1].min(search.limit - search.unit);

    if from >= pass.free_from && spent + 1 >= most {
        // Most words are met here, one row away from the end.
        for (pivot, &cap) in pass.pivots[from..].iter().zip(&pass.caps[from..]).rev() {
            if cap.min(most) <= spent {
                break;
            }
            let mut leaf = word.clone();
            leaf.add(&pivot.row, ring);
            search.weigh(&leaf)?;
            if ring.q > 2 {
                leaf.clone_from(&word);
                leaf.sub(&pivot.row, ring);
                search.weigh(&leaf)?;
            }
        }
        return Ok(());
    }

    for (j, pivot) in pass.pivots.iter().enumerate().skip(from) {
        // The columns between the pivots are settled too.
        let mut prefix = word.clone();
        prefix.truncate(pivot.column);
        let (spent, cap) = (search.metric.of(&prefix, ring), pass.caps[j].min(most));
        if spent > cap {
            return Ok(());
        } else if spent == cap && pivot.lead == 1 {
            continue;
        }
        let mut residue = 0;
        if pivot.lead > 1 {
            let entry = word.get(pivot.column);
            let excess;
            (excess, residue) = ring.split(entry, pivot.lead);
            word.add_scaled(&pivot.row, ring.neg(excess), ring);
        }
        // The column can go up from `residue` or down from it, as far as q/2 either way.
        for upwards in [true, false] {
            let (first, last) = if upwards { (residue, ring.q / 2) } else { (pivot.lead - residue, (ring.q - 1) / 2) };
            let mut size = u64::from(if first == 0 { pivot.lead } else { first });
            let mut next = word.clone();
            let mut moves = !upwards || residue == 0;
            while size <= last.into()
                && let weight = search.metric.of_entry(size)
                && spent + weight <= pass.caps[j].min(search.limit - search.unit)
            {
                if std::mem::replace(&mut moves, true) {
                    if upwards { next.add(&pivot.row, ring) } else { next.sub(&pivot.row, ring) }
                }
                search.weigh(&next)?;
                search.nodes += 1;
                if search.nodes.is_multiple_of(NODES_PER_REPORT) {
                    search.report()?;
                }
                let path = (
                    path.0 + 1,
                    path.1.wrapping_mul(0x9e37_79b1).wrapping_add(j as u64 + 7 * size + u64::from(upwards)),
                );
                let is_own = match pass.share {
                    Some((share, stopped)) if stopped.load(Ordering::Relaxed) < share => return Err(Stop),
                    Some((share, _)) if path.0 == SHARING_DEPTH => path.1 % SHARES == share,
                    _ => true,
                };
                if is_own && (j + 1 < pass.free_from || spent + weight < most) {
                    descend(search, pass, j + 1, next.clone(), spent + weight, path)?;
                }
                size += u64::from(pivot.lead);
            }
            // A word and its negative weigh the same, so the first nonzero entry only goes up.
            if spent == 0 {
                break;
            }
        }
        if residue != 0 {
            return Ok(());
        }
    }
    if spent > 0 { search.weigh(&word) } else { Ok(()) }
}
