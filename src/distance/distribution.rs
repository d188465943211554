//! Weighing every word of a code: how many words have each weight, and a lightest one.

use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::cosets::{Cosets, Task, Tasks};
use super::metric::{Metric, with_layout_for};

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
        let mut distribution: Distribution = by_weight.map(|(weight, count)| (weight, count.words.into())).collect();
        distribution.sort_unstable();
        Ok(distribution)
    }

    /// The least weight of a word that is not zero, and the first such word. The code must not be zero.
    pub fn lightest(&self) -> Result<(u64, Vec<u32>)> {
        let nonzero = self.count()?.0.into_iter().filter(|&(weight, _)| weight > 0);
        let (least, count) = nonzero.min_by_key(|&(weight, _)| weight).expect("the code is not zero");
        Ok((least, self.tasks.find(count.first_task, self.weight, least, self.progress)?))
    }

    fn count(&self) -> Result<Counts> {
        let do_task = |mut counts: Counts, number: u64| {
            self.tasks.count_words(number, self.weight, &mut counts, self.progress)?;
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

    fn count_words(&self, number: u64, weight: Metric, counts: &mut Counts, progress: &Progress) -> Result<()>;

    /// The first word of a task that weighs `wanted`. There must be one.
    fn find(&self, number: u64, weight: Metric, wanted: u64, progress: &Progress) -> Result<Vec<u32>>;
}

impl<V: Vector> AnyTasks for Tasks<V> {
    fn len(&self) -> u64 {
        self.count()
    }

    fn count_words(&self, number: u64, weight: Metric, counts: &mut Counts, progress: &Progress) -> Result<()> {
        count_task(self.get(number, progress)?, weight, counts)
    }

    fn find(&self, number: u64, weight: Metric, wanted: u64, progress: &Progress) -> Result<Vec<u32>> {
        let mut task = self.get(number, progress)?;
        loop {
            if let Some(place) = task.weigh_batch(weight).iter().position(|&weight| weight == wanted) {
                return Ok(task.word_of_batch(place));
            }
            assert!(task.advance()?, "the task has a word of this weight");
        }
    }
}

/// By weight.
#[derive(Default)]
struct Counts(HashMap<u64, Count>);

/// The words of one weight.
#[derive(Clone, Copy)]
struct Count {
    words: u64,
    /// The first task that has any.
    first_task: u64,
}

impl Counts {
    /// Kept out of the counting loop, which seldom needs it.
    #[inline(never)]
    fn add(&mut self, weight: u64, more: Count) {
        let count = self.0.entry(weight).or_insert(Count { words: 0, ..more });
        count.words += more.words;
        count.first_task = count.first_task.min(more.first_task);
    }

    fn merged(mut self, other: Self) -> Self {
        for (weight, count) in other.0 {
            self.add(weight, count);
        }
        self
    }
}

fn count_task<V: Vector>(mut task: Task<'_, V>, weight: Metric, counts: &mut Counts) -> Result<()> {
    let of_one_word = Count { words: task.copies, first_task: task.number };
    let mut dense = [[0; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];
    loop {
        // Weighing is apart from counting, so that it takes several words at a time.
        count_batch(task.weigh_batch(weight), of_one_word, &mut dense, counts);
        if !task.advance()? {
            break;
        }
    }
    add_dense(&dense, of_one_word, counts);
    Ok(())
}

/// By weight, several counts that add up to the number of words.
type DenseCounts = [[u32; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];

#[inline(never)]
fn count_batch(weights: &[u64], of_one_word: Count, dense: &mut DenseCounts, counts: &mut Counts) {
    let mut count_word = |i: usize, weight: u64| match dense.get_mut(weight as usize) {
        Some(words) => words[i] += 1,
        None => counts.add(weight, of_one_word),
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

fn add_dense(dense: &DenseCounts, of_one_word: Count, counts: &mut Counts) {
    for (weight, words) in dense.iter().enumerate() {
        if *words != [0; COUNTS_PER_WEIGHT] {
            let words = u64::from(words.iter().sum::<u32>()) * of_one_word.words;
            counts.add(weight as u64, Count { words, ..of_one_word });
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
