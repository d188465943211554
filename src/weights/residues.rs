//! Long codes over Z4, after Kiermaier and Wassermann.
//!
//! A word weighs as much as its residue mod 2, plus a fixed amount for each entry 2. So it is enough to
//! visit the light words of the binary residue code, up to shifts. The twos of the words above one of
//! those form a coset of the torsion code punctured on its support, of which only a few light words matter.

use std::sync::atomic::{AtomicUsize, Ordering};

use multiversion::multiversion;
use rayon::prelude::*;

use super::enumerate::{Enumerator, Stop};
use super::lightest::{Shift, Window, lightest};
use crate::algebra::echelon::Echelon;
use crate::algebra::howell::{Matrix, Pivot};
use crate::algebra::vector::Vector;

/// The threads share out the words by their first so many rows.
const SHARING_DEPTH: usize = 3;
/// Inner nodes between two looks at the outside world.
const NODES_PER_REPORT: u64 = 1 << 16;

/// Codes of a low rate have too many words above each residue.
pub fn suits(code: &Matrix, pivots: usize) -> bool {
    code.ring.q == 4 && code.columns <= 128 && 4 * pivots >= code.columns
}

/// The low and the high bits of a word.
#[derive(Clone, Copy, Default)]
struct Word(u128, u128);

impl Word {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 ^ other.0, self.1 ^ other.1 ^ (self.0 & other.0))
    }
}

/// A row of a reduced echelon form over F_2, with the bit of its pivot.
type Row<T> = (u128, T);

struct Pass<'a> {
    search: &'a Enumerator<'a, Vec<u32>>,
    /// The first share that has found a word that settles the question.
    settled: AtomicUsize,
    /// Words whose residues are the rows.
    lifts: &'a [Row<Word>],
    residues: &'a [u128],
    torsion: &'a [Row<u128>],
    /// The most ones that a residue may have up to each pivot.
    caps: Vec<u32>,
    /// The columns of one shift, and the number of shifts.
    step: u32,
    steps: u32,
    /// The greatest weight of a residue.
    heaviest: u32,
    /// All words lighter than this are met.
    reach: u64,
}

struct Share {
    limit: u64,
    reach: u64,
    word: Option<Word>,
    nodes: u64,
}

/// Takes over a search of a code that a shift by `step` maps to itself.
pub fn finish<V: Vector>(search: &mut Enumerator<'_, V>, pivots: &[Pivot<V>], step: usize) -> Result<(), Stop> {
    if search.lower >= search.limit {
        return Ok(());
    }
    let Enumerator { ring, columns, metric, progress, unit, lower, floor, limit, weight, nodes, .. } = *search;
    let mut plain =
        Enumerator { ring, columns, metric, progress, unit, lower, floor, limit, weight, nodes, word: Vec::new() };
    let outcome = search_residues(&mut plain, pivots.iter().map(|pivot| pivot.row.entries(columns)).collect(), step);
    (search.lower, search.nodes) = (plain.lower, plain.nodes);
    if plain.word.is_empty() { outcome } else { search.weigh(&V::from_entries(&plain.word)).and(outcome) }
}

fn search_residues(search: &mut Enumerator<'_, Vec<u32>>, rows: Vec<Vec<u32>>, step: usize) -> Result<(), Stop> {
    let (field, columns, two) = (search.ring.field(), search.columns, search.metric.of_entry(2));
    let bits =
        |entries: &[u32], plane: u32| entries.iter().rev().fold(0, |bits, &x| bits << 1 | u128::from(x >> plane & 1));
    let (mut lifts, mut halves) = (Vec::<Row<Word>>::new(), Vec::new());
    for entries in rows {
        let reduce = |word: Word, &(pivot, row): &Row<Word>| if word.0 & pivot != 0 { word.plus(row) } else { word };
        let word = lifts.iter().fold(Word(bits(&entries, 0), bits(&entries, 1)), reduce);
        halves.push(if word.0 == 0 { word.1 } else { word.0 });
        if word.0 != 0 {
            let row = (1 << word.0.trailing_zeros(), word);
            lifts.iter_mut().for_each(|other| other.1 = reduce(other.1, &row));
            lifts.push(row);
        }
    }
    lifts.sort_by_key(|row| row.0);
    let spread = |half: u128| (0..columns).map(move |column| (half >> column & 1) as u32);
    let halves = Matrix { ring: field, columns, entries: halves.into_iter().flat_map(spread).collect() };
    let form = Echelon::<Vec<u32>>::tidy(field, halves.rows());
    let torsion: Vec<Row<u128>> = form.pivots.iter().map(|pivot| (1 << pivot.column, bits(&pivot.row, 0))).collect();
    let unpack =
        |word: Word| -> Vec<u32> { spread(word.0).zip(spread(word.1)).map(|(low, high)| low + 2 * high).collect() };

    let window = Window { ceiling: search.limit.div_ceil(two), ..Window::at_least(super::EntryWeight::Lee, 0) };
    if let Some(found) =
        lightest(&halves, Some(Shift { step, factor: 1 }), window, search.progress).map_err(|_| Stop)?
    {
        search.weigh(&unpack(Word(0, bits(&found.word, 0))))?;
    }

    let residues: Vec<u128> = lifts.iter().map(|row| row.1.0).collect();
    let divides = |divisor: u32| residues.iter().all(|row| row.count_ones().is_multiple_of(divisor));
    let is_orthogonal = || residues.iter().all(|a| residues.iter().all(|b| (a & b).count_ones().is_multiple_of(2)));
    let unit = if divides(4) && is_orthogonal() { 4 } else { 1 + u32::from(divides(2)) };
    let (steps, mut done) = ((columns / step) as u32, 0);
    let caps = |weight: u32| -> Vec<u32> {
        lifts.iter().map(|row| (row.0.trailing_zeros() / step as u32 + 1) * weight / steps).collect()
    };
    while u64::from(done + unit) < search.limit && done < columns as u32 && !lifts.is_empty() {
        // Weights that need no more ones on the information set go in one pass.
        let mut weight = done + unit;
        while u64::from(weight + unit) < search.limit && caps(weight + unit).last() == caps(weight).last() {
            weight += unit;
        }
        let pass = Pass {
            search,
            settled: AtomicUsize::new(usize::MAX),
            lifts: &lifts,
            residues: &residues,
            torsion: &torsion,
            caps: caps(weight),
            step: step as u32,
            steps,
            heaviest: weight,
            reach: if weight < columns as u32 { (weight + unit).into() } else { u64::MAX },
        };
        let (mut starts, mut longest) = (Vec::new(), vec![(0, 0, 0)]);
        for ones in 1..=SHARING_DEPTH as u32 {
            let extend = |&(from, word, _): &(usize, u128, u32)| {
                (from..residues.len())
                    .filter(|&j| pass.caps[j] >= ones)
                    .map(|j| (j + 1, word ^ residues[j], ones))
                    .collect::<Vec<_>>()
            };
            longest = longest.iter().flat_map(extend).collect();
            starts.extend(&longest);
        }
        let do_share = |(number, &(from, word, ones)): (usize, &(usize, u128, u32))| {
            let mut share = Share { limit: pass.search.limit, reach: pass.reach, word: None, nodes: 0 };
            pass.search.report()?;
            pass.meet(&mut share, word);
            if ones == SHARING_DEPTH as u32 && number < pass.settled.load(Ordering::Relaxed) {
                descend(&pass, &mut share, from, word, ones)?;
            }
            if share.word.is_some() && (share.limit < pass.search.floor || share.limit <= pass.search.lower) {
                pass.settled.fetch_min(number, Ordering::Relaxed);
            }
            Ok((share.word, share.nodes))
        };
        for (word, nodes) in starts.par_iter().enumerate().map(do_share).collect::<Result<Vec<_>, Stop>>()? {
            search.nodes += nodes;
            word.map_or(Ok(()), |word| search.weigh(&unpack(word)))?;
        }
        done = weight;
        search.lower = search.lower.max(u64::from(done + unit).min(search.limit));
    }
    Ok(())
}

/// Adds each row from `from` on to a residue that has `ones` before that row.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn descend(pass: &Pass<'_>, share: &mut Share, from: usize, word: u128, ones: u32) -> Result<(), Stop> {
    let (from, heaviest) = (from.max(pass.caps.partition_point(|&cap| cap <= ones)), pass.heaviest);
    let most = pass.caps[pass.caps.len() - 1];
    for (j, &row) in pass.residues.iter().enumerate().skip(from) {
        // The columns between the pivots are settled too.
        let (ones, word) = ((word & (pass.lifts[j].0 - 1)).count_ones(), word ^ row);
        if ones >= pass.caps[j] {
            continue;
        }
        if word.count_ones() <= heaviest {
            pass.meet(share, word);
        }
        if ones + 2 < most {
            descend(pass, share, j + 1, word, ones + 1)?;
        } else if ones + 2 == most {
            // Nearly all residues are met here.
            for &last in pass.residues[j + 1..]
                .iter()
                .zip(&pass.caps[j + 1..])
                .rev()
                .take_while(|row| *row.1 == most)
                .map(|row| row.0)
            {
                if (word ^ last).count_ones() <= heaviest {
                    pass.meet(share, word ^ last);
                }
            }
        }
    }
    share.nodes += 1;
    if share.nodes.is_multiple_of(NODES_PER_REPORT) { pass.search.report() } else { Ok(()) }
}

impl Pass<'_> {
    /// Looks for words lighter than the limit above a residue.
    #[inline(never)]
    fn meet(&self, share: &mut Share, residue: u128) {
        let weight = residue.count_ones();
        if weight > self.heaviest || u64::from(weight) >= share.limit {
            return;
        }
        // The lemma holds beyond the information set too, and leaves about one shift of each residue.
        let mut rest = residue;
        for ones in 1..=weight {
            if ones * self.steps > (rest.trailing_zeros() / self.step + 1) * weight {
                return;
            }
            rest &= rest - 1;
        }
        let lift =
            self.lifts.iter().filter(|row| residue & row.0 != 0).fold(Word::default(), |sum, row| sum.plus(row.1));
        // Rows whose pivots are punctured get new ones. Then each row that is added costs at least one two.
        let (mut rows, mut moved) = (Vec::with_capacity(self.torsion.len()), Vec::<Row<u128>>::new());
        let reduce = |bits: u128, &(pivot, row): &Row<u128>| if bits & pivot != 0 { bits ^ row } else { bits };
        for &(_, row) in self.torsion.iter().filter(|row| residue & row.0 != 0) {
            let row = moved.iter().fold(row, reduce);
            if row & !residue != 0 {
                let new = (1 << (row & !residue).trailing_zeros(), row);
                moved.iter_mut().for_each(|other| other.1 = reduce(other.1, &new));
                moved.push(new);
            }
        }
        let twos = moved.iter().fold(self.torsion.iter().fold(lift.1, reduce), reduce);
        if u64::from(weight) + self.search.metric.of_entry(2) < share.limit.min(share.reach) {
            rows.extend(
                self.torsion.iter().filter(|row| residue & row.0 == 0).map(|row| moved.iter().fold(row.1, reduce)),
            );
            rows.extend(moved.iter().map(|row| row.1));
        }
        add_twos(share, &rows, Word(residue, twos), weight.into(), self.search.metric.of_entry(2));
    }
}

/// `spent` is the least that a word weighs with the rows added so far, and `two` the weight of a two.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn add_twos(share: &mut Share, rows: &[u128], word: Word, spent: u64, two: u64) {
    let ones = u64::from(word.0.count_ones());
    let weigh = |share: &mut Share, twos: u128| {
        let weight = ones + two * u64::from((twos & !word.0).count_ones());
        if weight < share.limit {
            (share.limit, share.word) = (weight, Some(Word(word.0, twos)));
        }
    };
    weigh(share, word.1);
    for (j, row) in rows.iter().enumerate() {
        if spent + 2 * two < share.limit.min(share.reach) {
            add_twos(share, &rows[j + 1..], Word(word.0, word.1 ^ row), spent + two, two);
        } else if spent + two < share.limit {
            weigh(share, word.1 ^ row);
        }
    }
}
