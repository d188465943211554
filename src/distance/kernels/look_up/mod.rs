//! Finishing partial words from tables, as Stern's and Dumer's decoders do, but leaving none out.
//!
//! The cycle lemma caps a word past the last pivot too, up to some coordinate `end`. So a partial word that has spent
//! much can go on only with a light *tail*. A table holds all tails that a word can afford, by their *syndrome*: what
//! is left of a tail once the pivots have cleared it. A tail fits a partial word if the two have one syndrome.
//!
//! ```text
//!                 behind it   | pivots | others  | past the end
//! partial word    1 0 1 1 0 1 | 0 0 0  | 1 0 1 1 | * * *      its syndrome is 1011
//! tail                        | 0 1 0  | 0 0 1 0 |            less the row of its pivot, it has that syndrome too
//! that row        0 0 0 0 0 0 | 0 1 0  | 1 0 0 1 | * * *      the table keeps this: the *completion* of the tail
//! word + row      1 0 1 1 0 1 | 0 1 0  | 0 0 1 0 | * * *      a word of the code that has this tail
//! ```
//!
//! One look-up then replaces all words that the enumeration would have made from the partial word. The more a word
//! has spent, the fewer its tails, and the earlier it is *due*. A [`Plan`](crate::distance::table_plan::Plan) says when that is.

mod syndrome;
mod table;

use multiversion::multiversion;

use self::syndrome::Syndromes;
use self::table::{Completion, TailTable};
use super::frontiers::{Frontiers, PartialWord};
use super::packed_form::PackedForm;
use crate::algebra::vector::Vector;
use crate::distance::form::Opening;
use crate::distance::table_plan::{STEPS_PER_LOOK_UP, STEPS_PER_TAIL};
use crate::distance::visitor::Halt;
use crate::distance::visitor::Visitor;

/// So many words are looked up together, so that their reads of memory overlap.
const BATCH: usize = 64;

/// The tables of one pass.
pub struct Tables<V> {
    syndromes: Syndromes<V>,
    /// By what a word has spent, the first coordinate at which it is due. `usize::MAX` if it never is.
    due_from: Vec<usize>,
    /// Likewise, its table.
    by_spent: Vec<TailTable<V>>,
}

impl<V: Vector> Tables<V> {
    /// `caps` has one for each coordinate up to the end. The visitor hears of the steps.
    pub fn new(
        form: PackedForm<'_, V>,
        caps: &[u64],
        openings: &[Opening],
        visitor: &mut dyn Visitor,
    ) -> Result<Self, Halt> {
        let syndromes = Syndromes::new(form, caps.len());
        let weights = caps[caps.len() - 1] as usize + 1;
        let mut due_from = vec![usize::MAX; weights];
        let mut by_spent = Vec::new();
        by_spent.resize_with(weights, TailTable::default);
        for opening in openings {
            let table = TailTable::new(form, &syndromes, caps, opening);
            visitor.count_steps(STEPS_PER_TAIL as u64 * table.tails() as u64)?;
            due_from[opening.spent as usize] = opening.coordinate;
            by_spent[opening.spent as usize] = table;
        }
        Ok(Self { syndromes, due_from, by_spent })
    }

    /// Takes the words that are due out of the last frontier, which begins at `start` and has been through the rows
    /// before `row`. The visitor meets their completions.
    pub fn finish_due_words(
        &self,
        form: PackedForm<'_, V>,
        row: usize,
        frontiers: &mut Frontiers<V>,
        start: usize,
        visitor: &mut dyn Visitor,
    ) -> Result<(), Halt> {
        let coordinate_of = |row: usize| form.pivots[row].column / form.weight.symbol_width();
        // A tail consists of whole symbols.
        if frontiers.end == start || coordinate_of(row - 1) == coordinate_of(row) {
            return Ok(());
        }
        let due = take_due_words(self, coordinate_of(row), frontiers, start);
        for batch in frontiers.due[..due].chunks_mut(BATCH) {
            look_up(self, form, coordinate_of(row), batch, visitor)?;
        }
        Ok(())
    }
}

/// Moves them to the start of `frontiers.due`, and returns their number.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn take_due_words<V: Vector>(
    tables: &Tables<V>,
    coordinate: usize,
    frontiers: &mut Frontiers<V>,
    start: usize,
) -> usize {
    let words = &mut frontiers.words[start..frontiers.end];
    if frontiers.due.len() < words.len() {
        frontiers.due.resize(words.len(), words[0].clone());
    }
    let due_words = &mut frontiers.due[..];
    let mut kept = 0;
    let mut due = 0;
    for i in 0..words.len() {
        // It is written to both frontiers, and counted in one, which needs no branch.
        let is_due = tables.due_from[words[i].spent as usize] <= coordinate;
        due_words[due] = words[i].clone();
        words[kept] = words[i].clone();
        due += usize::from(is_due);
        kept += usize::from(!is_due);
    }
    frontiers.end = start + kept;
    due
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn look_up<V: Vector>(
    tables: &Tables<V>,
    form: PackedForm<'_, V>,
    coordinate: usize,
    batch: &mut [PartialWord<V>],
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    // 1. Hash the syndromes. A multiple of a partial word serves as well as the word.
    if let Some(field) = tables.syndromes.field() {
        for PartialWord { word, .. } in batch.iter_mut() {
            *word = word.times(tables.syndromes.normalising_factor(word, coordinate).unwrap_or(1), field);
        }
    }
    let mut hashes = [0; BATCH];
    for (partial, hash) in batch.iter_mut().zip(&mut hashes) {
        *hash = tables.syndromes.reduce_and_hash(&mut partial.word, coordinate);
    }

    // 2. Find the buckets.
    let mut buckets: [&[Completion<V>]; BATCH] = [&[]; BATCH];
    for ((partial, &hash), bucket) in batch.iter().zip(&hashes).zip(&mut buckets) {
        *bucket = tables.by_spent[partial.spent as usize].bucket(hash);
    }

    // 3. Keep those that have a tail which starts late enough. The latest is the first.
    let mut hits = [0; BATCH];
    let mut hit_count = 0;
    for (i, bucket) in buckets[..batch.len()].iter().enumerate() {
        hits[hit_count] = i;
        hit_count += usize::from(bucket.first().is_some_and(|entry| entry.start >= coordinate));
    }

    // 4. Weigh the sums.
    let mut steps = STEPS_PER_LOOK_UP as u64 * batch.len() as u64;
    form.with_constant_weight(
        #[inline(always)]
        |form| {
            for &i in &hits[..hit_count] {
                steps += weigh_sums(form, &batch[i].word, buckets[i], coordinate, visitor)?;
            }
            Ok(())
        },
    )?;
    visitor.count_steps(steps)
}

/// Weighs a word plus the completion of each tail that starts at `coordinate` or later, and returns how many those are.
/// A tail with another syndrome may be in the bucket, but its sum is a word of the code too.
#[inline(always)]
fn weigh_sums<V: Vector>(
    form: PackedForm<'_, V>,
    word: &V,
    bucket: &[Completion<V>],
    coordinate: usize,
    visitor: &mut dyn Visitor,
) -> Result<u64, Halt> {
    let shown_below = visitor.shown_below();
    let mut sums = 0;
    for entry in bucket.iter().take_while(|entry| entry.start >= coordinate) {
        let mut sum = word.clone();
        sum.add(&entry.completion, form.ring);
        let weight = form.weigh(&sum);
        if weight < shown_below {
            visitor.meet(&sum, weight)?;
        }
        sums += 1;
    }
    Ok(sums)
}
