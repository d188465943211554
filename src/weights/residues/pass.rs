//! One pass over the light residues of a code over Z4, and over the light words above them.

use std::sync::atomic::{AtomicUsize, Ordering};

use multiversion::multiversion;
use rayon::prelude::*;

use super::bits::{BitPivot, Word};
use super::code::Z4Code;
use crate::progress::Progress;
use crate::weights::window::{Bounds, Halt};

/// The threads share out the residues by their first so many rows.
const SHARING_DEPTH: u32 = 3;
/// Inner nodes between two looks at the outside world.
const NODES_PER_REPORT: u64 = 1 << 16;

/// Which words a pass must meet, up to shifts.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The greatest weight of a residue.
    pub heaviest: u32,
    /// Above those residues, all words lighter than this are met.
    pub reach: u64,
    pub weight_of_two: u64,
}

/// What the shares of one pass have in common.
pub struct Pass<'a> {
    code: &'a Z4Code,
    /// Those of `code`, one step nearer for the inner loops.
    lifts: &'a [BitPivot<Word>],
    residues: &'a [u128],
    /// The most ones that a residue may have up to each pivot.
    caps: Vec<u32>,
    goal: Goal,
    /// As they were before the pass. No share learns from another, so the word does not depend on the threads.
    bounds: Bounds,
    progress: &'a Progress,
    /// The first share that has found a word that settles the question.
    first_settled: AtomicUsize,
}

/// Where a share begins: at a sum of a few rows of the residue code.
#[derive(Clone, Copy)]
struct Start {
    residue: u128,
    rows: u32,
    /// The row after the last one in the sum.
    next_row: usize,
}

/// What one share has found so far.
pub struct Share {
    /// Only words lighter than this matter. It is the weight of `word`, if there is one.
    limit: u64,
    /// That of the [`Goal`].
    reach: u64,
    pub word: Option<Word>,
    pub nodes: u64,
}

impl<'a> Pass<'a> {
    pub fn new(code: &'a Z4Code, goal: Goal, bounds: Bounds, progress: &'a Progress) -> Self {
        Self {
            code,
            lifts: &code.lifts.pivots,
            residues: &code.residues,
            caps: code.caps(goal.heaviest),
            goal,
            bounds,
            progress,
            first_settled: AtomicUsize::new(usize::MAX),
        }
    }

    /// The shares, in their order. It fails only if it is interrupted.
    pub fn run(&self) -> Result<Vec<Share>, Halt> {
        self.starts().par_iter().enumerate().map(|(number, &start)| self.do_share(number, start)).collect()
    }

    /// The sums of up to [`SHARING_DEPTH`] rows that the caps allow, those of fewer rows first.
    fn starts(&self) -> Vec<Start> {
        let mut starts = Vec::new();
        let mut shorter = vec![Start { residue: 0, rows: 0, next_row: 0 }];
        for rows in 1..=SHARING_DEPTH {
            let mut longer = Vec::new();
            for start in &shorter {
                for j in start.next_row..self.residues.len() {
                    if self.caps[j] >= rows {
                        longer.push(Start { residue: start.residue ^ self.residues[j], rows, next_row: j + 1 });
                    }
                }
            }
            starts.extend_from_slice(&longer);
            shorter = longer;
        }
        starts
    }

    fn do_share(&self, number: usize, start: Start) -> Result<Share, Halt> {
        self.bounds.report(self.progress)?;
        let mut share = Share { limit: self.bounds.limit, reach: self.goal.reach, word: None, nodes: 0 };
        self.meet(&mut share, start.residue);
        // What lies below a shorter sum belongs to other shares.
        if start.rows == SHARING_DEPTH && number < self.first_settled.load(Ordering::Relaxed) {
            descend(self, &mut share, start.next_row, start.residue, start.rows)?;
        }
        if share.word.is_some() && self.bounds.are_settled_by(share.limit) {
            self.first_settled.fetch_min(number, Ordering::Relaxed);
        }
        Ok(share)
    }

    /// Looks for words lighter than the limit above a residue. Few residues get here, so it stays out of the loops.
    #[inline(never)]
    fn meet(&self, share: &mut Share, residue: u128) {
        let ones = residue.count_ones();
        if ones > self.goal.heaviest || u64::from(ones) >= share.limit {
            return;
        }
        if !self.code.is_light_on_all_prefixes(residue, ones) {
            return;
        }
        let two = self.goal.weight_of_two;
        let above = self.code.words_above(residue);
        let rows = if share.must_meet(u64::from(ones) + two) { above.torsion_rows() } else { Vec::new() };
        add_twos(share, &rows, above.first(), ones.into(), two);
    }
}

impl Share {
    #[inline(always)]
    fn must_meet(&self, weight: u64) -> bool {
        weight < self.limit.min(self.reach)
    }

    /// Takes note of a word with so many odd entries.
    #[inline(always)]
    fn weigh(&mut self, word: Word, odd_entries: u64, weight_of_two: u64) {
        let twos = (word.high & !word.low).count_ones();
        let weight = odd_entries + weight_of_two * u64::from(twos);
        if weight < self.limit {
            self.limit = weight;
            self.word = Some(word);
        }
    }
}

/// Adds each row from `from` on to a residue that has at least `ones` before that row.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn descend(pass: &Pass<'_>, share: &mut Share, from: usize, residue: u128, ones: u32) -> Result<(), Halt> {
    let first_with_room = pass.caps.partition_point(|&cap| cap <= ones);
    let heaviest = pass.goal.heaviest;
    let most = pass.caps[pass.caps.len() - 1];
    for (j, &row) in pass.residues.iter().enumerate().skip(from.max(first_with_room)) {
        // The columns between the pivots are settled too, and the pivot adds a one.
        let before_pivot = pass.lifts[j].bit - 1;
        let ones = (residue & before_pivot).count_ones() + 1;
        if ones > pass.caps[j] {
            continue;
        }
        let sum = residue ^ row;
        if sum.count_ones() <= heaviest {
            pass.meet(share, sum);
        }
        if ones + 1 < most {
            descend(pass, share, j + 1, sum, ones)?;
        } else if ones + 1 == most {
            try_last_rows(pass, share, j + 1, sum, most, heaviest);
        }
    }
    share.nodes += 1;
    if share.nodes.is_multiple_of(NODES_PER_REPORT) { pass.bounds.report(pass.progress) } else { Ok(()) }
}

/// Adds each row from `from` on whose cap is the greatest, `most`. Nearly all residues are seen here.
#[inline(always)]
fn try_last_rows(pass: &Pass<'_>, share: &mut Share, from: usize, residue: u128, most: u32, heaviest: u32) {
    for (&row, &cap) in pass.residues[from..].iter().zip(&pass.caps[from..]).rev() {
        if cap != most {
            break;
        }
        let sum = residue ^ row;
        if sum.count_ones() <= heaviest {
            pass.meet(share, sum);
        }
    }
}

/// Weighs `word` plus twice the sums of a few `rows`. `spent` is the least that a word weighs with the rows
/// added so far, and each further row costs at least a `two`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_twos(share: &mut Share, rows: &[u128], word: Word, spent: u64, two: u64) {
    let odd_entries = u64::from(word.low.count_ones());
    share.weigh(word, odd_entries, two);
    for (j, row) in rows.iter().enumerate() {
        let sum = Word { low: word.low, high: word.high ^ row };
        if share.must_meet(spent + 2 * two) {
            add_twos(share, &rows[j + 1..], sum, spent + two, two);
        } else if spent + two < share.limit {
            share.weigh(sum, odd_entries, two);
        }
    }
}
