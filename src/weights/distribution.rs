//! How many words of a code have each weight.

use multiversion::multiversion;
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cosets::{Cosets, Task, Tasks};
use super::image_weight::ImageWeight;
use crate::algebra::layout::with_layout;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Each weight that occurs, rising, with its number of words.
pub type Distribution = Vec<(u64, BigUint)>;

/// Weights below this are counted in an array.
const DENSE_WEIGHTS: usize = 1 << 11;
/// So many words in a row have separate counts in that array, so that equal weights do not wait for each other.
const COUNTS_PER_WEIGHT: usize = 4;

/// Counts the words of a code, whose symmetry must keep the weight.
pub fn of_code(cosets: &Cosets<'_>, weight: ImageWeight, progress: &Progress) -> Result<Distribution> {
    let Cosets { code, .. } = cosets;
    let counts =
        with_layout!(code.ring, code.columns, V => count(&Tasks::<V>::new(cosets, progress)?, weight, progress))?;
    let mut distribution: Distribution = counts.0.into_iter().map(|(weight, count)| (weight, count.into())).collect();
    distribution.sort();
    Ok(distribution)
}

/// Numbers of words, by their weight.
#[derive(Default)]
struct Counts(FxHashMap<u64, u64>);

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

fn count<V: Vector>(tasks: &Tasks<V>, weight: ImageWeight, progress: &Progress) -> Result<Counts> {
    let do_task = |mut counts: Counts, number: u64| {
        count_task(tasks.get(number, progress)?, weight, &mut counts)?;
        Ok(counts)
    };
    (0..tasks.count())
        .into_par_iter()
        .try_fold(Counts::default, do_task)
        .try_reduce(Counts::default, |a, b| Ok(a.merged(b)))
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn count_task<V: Vector>(mut task: Task<'_, V>, weight: ImageWeight, counts: &mut Counts) -> Result<()> {
    let copies = task.copies;
    let mut dense = [[0; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];
    loop {
        // Weighing is apart from counting, so that it takes several words at a time.
        let (runs, rest) = task.weigh_batch(weight).as_chunks::<COUNTS_PER_WEIGHT>();
        for run in runs {
            for (i, &weight) in run.iter().enumerate() {
                tally(&mut dense, i, weight, copies, counts);
            }
        }
        for &weight in rest {
            tally(&mut dense, 0, weight, copies, counts);
        }
        if !task.advance()? {
            break;
        }
    }
    for (weight, words) in dense.iter().enumerate() {
        if *words != [0; COUNTS_PER_WEIGHT] {
            counts.add(weight as u64, u64::from(words.iter().sum::<u32>()) * copies);
        }
    }
    Ok(())
}

/// Counts one word in count `i` of its weight, or if it is too heavy for that, all its `copies` in `counts`.
#[inline(always)]
fn tally(
    dense: &mut [[u32; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS],
    i: usize,
    weight: u64,
    copies: u64,
    counts: &mut Counts,
) {
    match dense.get_mut(weight as usize) {
        Some(words) => words[i] += 1,
        None => counts.add(weight, copies),
    }
}

/// The MacWilliams identity: the distribution of the dual of a code of this length over so many letters.
pub fn of_dual(distribution: &Distribution, length: u64, letters: u64, progress: &Progress) -> Result<Distribution> {
    let mut sums = vec![BigInt::ZERO; length as usize + 1];
    for (weight, count) in distribution {
        progress.check()?;
        add_krawtchouk_values(&mut sums, *weight, count, length, letters);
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

/// Adds `count`·K_k(x) to `sums[k]`, for the Krawtchouk polynomials of length n over r letters. K_0 = 1, and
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
