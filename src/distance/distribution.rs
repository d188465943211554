//! Weighing every word of a code: how many words have each weight, and a lightest one.

use multiversion::multiversion;
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::cosets::{Batches, Cosets, Tasks};
use super::metric::{Metric, with_layout_for};
use super::objective::Valuation;
use super::window::Found;

use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::hash::HashMap;
use crate::progress::Progress;

/// Each weight that occurs, rising, with its number of words.
pub type Distribution = Vec<(u64, BigUint)>;

/// Weights below this are counted in an array.
const DENSE_WEIGHTS: usize = 1 << 11;
/// So many words in a row have separate counts in that array, so that equal weights do not wait for each other.
const COUNTS_PER_WEIGHT: usize = 4;

/// All words of a code, ready to be weighed. The symmetries of the cosets must keep the weight.
pub struct AllWords<'a> {
    tasks: Box<dyn AnyTasks>,
    weight: Metric,
    progress: &'a Progress,
}

impl<'a> AllWords<'a> {
    pub fn new(cosets: &Cosets<'_>, weight: Metric, progress: &'a Progress) -> Result<Self> {
        let Cosets { code, .. } = cosets;
        let tasks = with_layout_for!(weight, code.ring, code.columns, V => Box::new(Tasks::<V>::new(cosets, progress)?) as Box<dyn AnyTasks>);
        Ok(Self { tasks, weight, progress })
    }

    pub fn distribution(&self) -> Result<Distribution> {
        let by_weight = self.count()?.0.into_iter();
        let mut distribution: Distribution = by_weight.map(|(weight, count)| (weight, count.into())).collect();
        distribution.sort_unstable();
        Ok(distribution)
    }

    /// The first word of the least value, if that is below `ceiling`.
    pub fn lightest(&self, valuation: &Valuation, ceiling: u64) -> Result<Option<Found>> {
        let of_task = |number: u64| {
            lightest_in_task(&mut *self.tasks.get(number, self.progress)?, self.weight, valuation, ceiling)
        };
        let lighter = |first: Option<Found>, second: Option<Found>| {
            Ok(first.into_iter().chain(second).min_by_key(|found| found.weight))
        };
        (0..self.tasks.len()).into_par_iter().map(of_task).try_reduce(|| None, lighter)
    }

    fn count(&self) -> Result<Counts> {
        let do_task = |mut counts: Counts, number: u64| {
            count_task(&mut *self.tasks.get(number, self.progress)?, self.weight, &mut counts)?;
            Ok(counts)
        };
        (0..self.tasks.len())
            .into_par_iter()
            .try_fold(Counts::default, do_task)
            .try_reduce(Counts::default, |a, b| Ok(a.merged(b)))
    }
}

/// [`Tasks`] in whatever layout.
trait AnyTasks: Sync {
    fn len(&self) -> u64;

    fn get<'a>(&'a self, number: u64, progress: &'a Progress) -> Result<Box<dyn Batches + 'a>>;
}

impl<V: Vector> AnyTasks for Tasks<V> {
    fn len(&self) -> u64 {
        self.count()
    }

    fn get<'a>(&'a self, number: u64, progress: &'a Progress) -> Result<Box<dyn Batches + 'a>> {
        Ok(Box::new(self.task(number, progress)?))
    }
}

/// As [`AllWords::lightest`], within one task.
fn lightest_in_task(
    task: &mut dyn Batches,
    weight: Metric,
    valuation: &Valuation,
    mut ceiling: u64,
) -> Result<Option<Found>> {
    let mut lightest = None;
    loop {
        for (place, of_word) in light_words(task.weigh_batch(weight), ceiling) {
            let word = task.word_of_batch(place);
            let value = valuation.of(&word, of_word);
            if value < ceiling {
                ceiling = value;
                lightest = Some(Found { lower: value, weight: value, word });
            }
        }
        if !task.advance()? {
            return Ok(lightest);
        }
    }
}

/// The places of the weights from 1 to below `ceiling`, each with its weight. There are seldom any.
#[multiversion(targets("x86_64+avx2"))]
fn light_words(weights: &[u64], ceiling: u64) -> Vec<(usize, u64)> {
    if !weights.iter().fold(false, |has_any, &weight| has_any | (weight < ceiling)) {
        return Vec::new();
    }
    weights.iter().copied().enumerate().filter(|(_, weight)| (1..ceiling).contains(weight)).collect()
}

/// By weight, the number of words.
#[derive(Default)]
struct Counts(HashMap<u64, u64>);

impl Counts {
    /// Kept out of the counting loop, which seldom needs it.
    #[inline(never)]
    fn add(&mut self, weight: u64, words: u64) {
        *self.0.entry(weight).or_default() += words;
    }

    fn merged(mut self, other: Self) -> Self {
        for (weight, words) in other.0 {
            self.add(weight, words);
        }
        self
    }
}

fn count_task(task: &mut dyn Batches, weight: Metric, counts: &mut Counts) -> Result<()> {
    let copies = task.copies();
    let mut dense = [[0; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];
    loop {
        // Weighing is apart from counting, so that it takes several words at a time.
        count_batch(task.weigh_batch(weight), copies, &mut dense, counts);
        if !task.advance()? {
            break;
        }
    }
    add_dense(&dense, copies, counts);
    Ok(())
}

/// By weight, several counts that add up to the number of words.
type DenseCounts = [[u32; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];

#[inline(never)]
fn count_batch(weights: &[u64], copies: u64, dense: &mut DenseCounts, counts: &mut Counts) {
    let mut count_word = |i: usize, weight: u64| match dense.get_mut(weight as usize) {
        Some(words) => words[i] += 1,
        None => counts.add(weight, copies),
    };
    let (runs, rest) = weights.as_chunks::<COUNTS_PER_WEIGHT>();
    for run in runs {
        for (i, &weight) in run.iter().enumerate() {
            count_word(i, weight);
        }
    }
    for &weight in rest {
        count_word(0, weight);
    }
}

fn add_dense(dense: &DenseCounts, copies: u64, counts: &mut Counts) {
    for (weight, words) in dense.iter().enumerate() {
        if *words != [0; COUNTS_PER_WEIGHT] {
            counts.add(weight as u64, u64::from(words.iter().sum::<u32>()) * copies);
        }
    }
}

/// The MacWilliams identity: the distribution of the dual of a code of this length over so many symbols.
pub fn of_dual(distribution: &Distribution, length: u64, symbols: u64, progress: &Progress) -> Result<Distribution> {
    let mut sums = vec![BigInt::ZERO; length as usize + 1];
    for (weight, count) in distribution {
        progress.check()?;
        add_krawtchouk_values(&mut sums, *weight, count, length, symbols);
    }
    let size: BigUint = distribution.iter().map(|(_, count)| count).sum();
    let mut dual = Distribution::new();
    for (weight, sum) in sums.iter().enumerate() {
        let count = sum.magnitude() / &size;
        if count != BigUint::ZERO {
            dual.push((weight as u64, count));
        }
    }
    Ok(dual)
}

/// Adds `count`·K_k(x) to `sums[k]`, for the Krawtchouk polynomials of length n over r symbols. K_0 = 1, and
///
/// ```text
/// (k + 1)·K_(k+1) = ((r − 1)·(n − k) + k − r·x)·K_k − (r − 1)·(n − k + 1)·K_(k−1).
/// ```
fn add_krawtchouk_values(sums: &mut [BigInt], x: u64, count: &BigUint, n: u64, r: u64) {
    let [x, n, r] = [x, n, r].map(i128::from);
    let mut previous = BigInt::ZERO;
    let mut current = BigInt::from(count.clone());
    for (sum, k) in sums.iter_mut().zip(0i128..) {
        *sum += &current;
        let next = (&current * ((r - 1) * (n - k) + k - r * x) - previous * ((r - 1) * (n - k + 1))) / (k + 1);
        previous = current;
        current = next;
    }
}
