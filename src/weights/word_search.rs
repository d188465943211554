//! Visiting the words of a code that are light on each prefix of the columns.
//!
//! Once the rows before a pivot p^v are chosen, its column can take exactly the values congruent to
//! its current one mod p^v, and later rows leave it alone. So a depth-first search can charge each
//! prefix its true weight, whether or not the code is free.

use std::sync::atomic::{AtomicU64, Ordering};

use multiversion::multiversion;
use rayon::prelude::*;

use super::weight::EntryWeight;
use super::window::{Bounds, Halt, Window};
use crate::algebra::echelon::Pivot;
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

/// A search for the lightest word of one code, which lasts over many passes.
#[derive(Clone)]
pub struct WordSearch<'a, V> {
    pub ring: Modulus,
    pub columns: usize,
    pub weight: EntryWeight,
    pub progress: &'a Progress,
    pub bounds: Bounds,
    /// The first word that was seen of the weight `bounds.upper`.
    pub word: V,
    /// The work so far. It decides how the search goes on, and so which word is found.
    pub nodes: u64,
}

impl<'a, V: Vector> WordSearch<'a, V> {
    /// For the code with these pivots, which must be some.
    #[inline(always)]
    pub fn new(ring: Modulus, columns: usize, pivots: &[Pivot<V>], window: Window, progress: &'a Progress) -> Self {
        let weight = window.weight;
        assert!(weight.is_kept_by(ring.q - 1, ring), "only one of a word and its negative is visited");
        let bounds = Bounds::new(window, weight.divisor(ring, pivots));
        Self { ring, columns, weight, progress, bounds, word: pivots[0].row.clone(), nodes: 0 }
    }

    /// Takes note of a word that is not zero.
    #[inline(always)]
    pub fn weigh(&mut self, word: &V) -> Result<(), Halt> {
        let weight = self.weight.of(word, self.ring);
        if weight < self.bounds.upper { self.improve(word, weight) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn weigh_rows(&mut self, pivots: &[Pivot<V>]) -> Result<(), Halt> {
        for pivot in pivots {
            self.weigh(&pivot.row)?;
        }
        Ok(())
    }

    #[cold]
    fn improve(&mut self, word: &V, weight: u64) -> Result<(), Halt> {
        self.bounds.upper = weight;
        self.bounds.limit = self.bounds.limit.min(weight);
        self.word.clone_from(word);
        if self.bounds.are_settled_by(weight) { Err(Halt) } else { Ok(()) }
    }

    #[inline(always)]
    fn count_node(&mut self) -> Result<(), Halt> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_REPORT) { self.bounds.report(self.progress) } else { Ok(()) }
    }

    /// Sees every word, up to sign, that is lighter than the limit and that weighs at most `caps[j]` on the columns
    /// up to pivot j, for all j. The caps must not decrease, and the column of a pivot 1 must be clear in other rows.
    pub fn pass(&mut self, pivots: &[Pivot<V>], caps: &[u64]) -> Result<(), Halt> {
        let free_from = pivots.iter().rposition(|pivot| pivot.lead > 1).map_or(0, |last| last + 1);
        let pass = Pass { pivots, caps, free_from, share: None };
        if self.nodes < NODES_BEFORE_SHARING { self.descend_from_zero(&pass) } else { self.pass_in_shares(&pass) }
    }

    fn descend_from_zero(&mut self, pass: &Pass<'_, V>) -> Result<(), Halt> {
        let zero = self.word.scaled(0, self.ring);
        descend(self, pass, 0, zero, 0, Subtree::ROOT)
    }

    /// Each share starts from the same bounds and learns nothing from the others, and they are merged in order.
    fn pass_in_shares(&mut self, pass: &Pass<'_, V>) -> Result<(), Halt> {
        let first_stopped = &AtomicU64::new(SHARES);
        let results: Vec<ShareResult<V>> =
            (0..SHARES).into_par_iter().map(|number| self.do_share(pass, Share { number, first_stopped })).collect();
        for result in results {
            self.nodes += result.nodes;
            self.weigh(&result.word)?;
            result.outcome?;
        }
        Ok(())
    }

    fn do_share(&self, pass: &Pass<'_, V>, share: Share<'_>) -> ShareResult<V> {
        let mut search = self.clone();
        let outcome = search.descend_from_zero(&Pass { share: Some(share), ..*pass });
        if outcome.is_err() {
            share.first_stopped.fetch_min(share.number, Ordering::Relaxed);
        }
        ShareResult { nodes: search.nodes - self.nodes, word: search.word, outcome }
    }
}

/// What stays the same during one [`WordSearch::pass`].
struct Pass<'a, V> {
    pivots: &'a [Pivot<V>],
    caps: &'a [u64],
    /// From here on all pivots are 1, so their columns are zero until their own row is added.
    free_from: usize,
    /// `None` for the whole pass.
    share: Option<Share<'a>>,
}

/// The subtrees of a pass that one thread visits in one go.
#[derive(Clone, Copy)]
struct Share<'a> {
    number: u64,
    /// The lowest number of a share that has stopped. Those above it no longer matter.
    first_stopped: &'a AtomicU64,
}

/// What one share adds to the search.
struct ShareResult<V> {
    nodes: u64,
    word: V,
    outcome: Result<(), Halt>,
}

impl<V> Pass<'_, V> {
    /// Whether this subtree is to be visited in this share.
    #[inline(always)]
    fn owns(&self, subtree: Subtree) -> Result<bool, Halt> {
        let Some(share) = self.share else { return Ok(true) };
        if share.first_stopped.load(Ordering::Relaxed) < share.number {
            return Err(Halt);
        }
        Ok(subtree.depth != SHARING_DEPTH || subtree.hash % SHARES == share.number)
    }
}

/// Names a subtree by the nonzero entries that its word has been given on the pivots: their number, and a hash that picks a share.
#[derive(Clone, Copy)]
struct Subtree {
    depth: u32,
    hash: u64,
}

impl Subtree {
    const ROOT: Self = Self { depth: 0, hash: 0 };

    #[inline(always)]
    fn then(self, j: usize, size: u64, sign: Sign) -> Self {
        let entry = j as u64 + 7 * size + u64::from(sign == Sign::Plus);
        Self { depth: self.depth + 1, hash: self.hash.wrapping_mul(0x9e37_79b1).wrapping_add(entry) }
    }
}

/// That of an entry, as an integer above −q/2 and at most q/2.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Minus,
    Plus,
}

/// A word whose entry on pivot `j` is about to be chosen.
struct Fork<'a, V> {
    j: usize,
    pivot: &'a Pivot<V>,
    word: &'a V,
    /// The entry that the word has there now, below the lead. All others differ from it by multiples of the lead.
    remainder: u32,
    /// The weight of the word before that column.
    spent: u64,
    /// The most that any prefix may weigh.
    most: u64,
    subtree: Subtree,
}

/// Tries each pivot from `from` on as the next one with a nonzero entry. `spent` is the weight of
/// `word` up to the last such one.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn descend<V: Vector>(
    search: &mut WordSearch<'_, V>,
    pass: &Pass<'_, V>,
    from: usize,
    mut word: V,
    spent: u64,
    subtree: Subtree,
) -> Result<(), Halt> {
    let ring = search.ring;
    let most = pass.caps[pass.caps.len() - 1].min(search.bounds.heaviest_wanted());

    // Most words are met here, where there is room only for one more entry ±1.
    if let Some(sign_weight) = search.weight.of_signs_if_lightest()
        && from >= pass.free_from
        && spent + sign_weight >= most
    {
        return try_last_rows(search, pass, from, &word, spent + sign_weight, most);
    }

    for (j, pivot) in pass.pivots.iter().enumerate().skip(from) {
        // 1. The columns between the pivots are settled too, and may already weigh too much.
        let spent = weight_before(search, &word, pivot.column);
        let cap = pass.caps[j].min(most);
        if spent > cap {
            return Ok(());
        }
        // 2. With no room left, the entry on a pivot 1 stays zero.
        if spent == cap && pivot.lead == 1 {
            continue;
        }
        // 3. Try the entries that are not zero.
        let remainder = reduce_entry(&mut word, pivot, ring);
        let fork = Fork { j, pivot, word: &word, remainder, spent, most, subtree };
        for sign in [Sign::Plus, Sign::Minus] {
            try_entries(search, pass, &fork, sign)?;
            // A word and its negative weigh the same, so the first nonzero entry is positive.
            if spent == 0 {
                break;
            }
        }
        // 4. Go on with the entry zero, if it can be that.
        if remainder != 0 {
            return Ok(());
        }
    }
    if spent > 0 { search.weigh(&word) } else { Ok(()) }
}

/// Weighs `word` plus and minus each row from `from` on whose cap allows the weight `needed`.
#[inline(always)]
fn try_last_rows<V: Vector>(
    search: &mut WordSearch<'_, V>,
    pass: &Pass<'_, V>,
    from: usize,
    word: &V,
    needed: u64,
    most: u64,
) -> Result<(), Halt> {
    let ring = search.ring;
    for (pivot, &cap) in pass.pivots[from..].iter().zip(&pass.caps[from..]).rev() {
        if cap.min(most) < needed {
            break;
        }
        let mut leaf = word.clone();
        leaf.add(&pivot.row, ring);
        search.weigh(&leaf)?;
        if ring.q > 2 {
            leaf.clone_from(word);
            leaf.sub(&pivot.row, ring);
            search.weigh(&leaf)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn weight_before<V: Vector>(search: &WordSearch<'_, V>, word: &V, column: usize) -> u64 {
    let mut prefix = word.clone();
    prefix.truncate(column);
    search.weight.of(&prefix, search.ring)
}

/// Brings the entry of `word` on a pivot below the lead, and returns it. On a pivot 1 it is zero already.
#[inline(always)]
fn reduce_entry<V: Vector>(word: &mut V, pivot: &Pivot<V>, ring: Modulus) -> u32 {
    if pivot.lead <= 1 {
        return 0;
    }
    let (quotient, remainder) = ring.split(word.get(pivot.column), pivot.lead);
    word.add_scaled(&pivot.row, ring.neg(quotient), ring);
    remainder
}

/// Gives the word each entry of one sign that its cap allows, by rising size, and descends from there.
#[inline(always)]
fn try_entries<V: Vector>(
    search: &mut WordSearch<'_, V>,
    pass: &Pass<'_, V>,
    fork: &Fork<'_, V>,
    sign: Sign,
) -> Result<(), Halt> {
    let ring = search.ring;
    let Fork { j, pivot, remainder, .. } = *fork;
    let mut size = u64::from(match sign {
        Sign::Plus if remainder != 0 => remainder,
        Sign::Plus => pivot.lead,
        Sign::Minus => pivot.lead - remainder,
    });
    let greatest_size = u64::from(match sign {
        Sign::Plus => ring.q / 2,
        Sign::Minus => (ring.q - 1) / 2,
    });
    let mut word = fork.word.clone();
    while size <= greatest_size {
        let spent = fork.spent + search.weight.of_entry(size);
        if spent > pass.caps[j].min(search.bounds.heaviest_wanted()) {
            assert!(search.weight.grows_with_size(), "all greater entries are skipped as too heavy");
            break;
        }
        match sign {
            Sign::Plus if size == u64::from(remainder) => {} // The word has this entry already.
            Sign::Plus => word.add(&pivot.row, ring),
            Sign::Minus => word.sub(&pivot.row, ring),
        }
        search.weigh(&word)?;
        search.count_node()?;

        let subtree = fork.subtree.then(j, size, sign);
        // Without room, only a pivot above 1 can still change the word.
        if pass.owns(subtree)? && (j + 1 < pass.free_from || spent < fork.most) {
            descend(search, pass, j + 1, word.clone(), spent, subtree)?;
        }
        size += u64::from(pivot.lead);
    }
    Ok(())
}
