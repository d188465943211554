//! How many words of a code have each weight.
//!
//! A symmetry of the code that keeps a subcode permutes its cosets, so one coset of each orbit is enough.

use multiversion::multiversion;
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::digits::increment;
use crate::algebra::echelon::Echelon;
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Each weight that occurs, rising, with its number of words.
pub type Distribution = Vec<(u64, BigUint)>;

/// A linear map of words that keeps their weights, the code and the subcode.
type Symmetry<'a> = &'a (dyn Fn(&[u32]) -> Vec<u32> + Sync);

/// The words that are tabulated, to be added to each of the others. They stay in the first cache.
const TABLE_WORDS: usize = 512;
/// The words of one task of a thread: some milliseconds.
const TASK_WORDS: u64 = 1 << 22;
/// Weights below this are counted in an array.
const DENSE_WEIGHTS: usize = 1 << 11;
/// So many words in a row have separate counts in that array, so that equal weights do not wait for each other.
const COUNTS_PER_WEIGHT: usize = 4;

/// A weight whose distribution can be counted. Negation must keep it.
#[derive(Clone, Copy)]
pub enum CountedWeight {
    Lee,
    /// The number of letters that are not zero, each of which is a run of so many columns.
    Hamming {
        gray_width: usize,
    },
}

/// Counts the words of `code`. The subcode must have few cosets.
pub fn of_code(
    code: &Matrix,
    subcode: &Matrix,
    shift: Symmetry<'_>,
    weight: CountedWeight,
    progress: &Progress,
) -> Result<Distribution> {
    let counts = with_layout!(code.ring, code.columns, V => {
        let orbits = orbits_of_cosets::<V>(code, subcode, shift);
        Subcode::<V>::new(subcode).count_cosets(&orbits, weight, progress)
    })?;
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

/// Cosets of the subcode that the shift and negation map to each other.
struct Orbit<V> {
    /// A word of one of them.
    word: V,
    cosets: u64,
}

fn orbits_of_cosets<V: Vector>(code: &Matrix, subcode: &Matrix, shift: Symmetry<'_>) -> Vec<Orbit<V>> {
    let ring = code.ring;
    let form = Echelon::<V>::of(ring, subcode.rows());
    // A coset is known by its one reduced word.
    let coset_of = |word: V| form.reduced(word, 0).entries(code.columns);
    let mut seen = FxHashSet::default();
    let mut orbits = Vec::new();
    for word in sums(ring, code.columns, &composition_series(form.clone(), code)) {
        let seen_before = seen.len();
        let mut coset = coset_of(word.clone());
        while !seen.contains(&coset) {
            let negated = coset_of(V::from_entries(&coset).scaled(ring.neg(1), ring));
            let shifted = coset_of(V::from_entries(&shift(&coset)));
            seen.insert(negated);
            seen.insert(coset);
            coset = shifted;
        }
        if seen.len() > seen_before {
            orbits.push(Orbit { word, cosets: (seen.len() - seen_before) as u64 });
        }
    }
    orbits
}

/// Words that take `form` to all of `code`, each by a factor p.
fn composition_series<V: Vector>(mut form: Echelon<V>, code: &Matrix) -> Vec<V> {
    let ring = code.ring;
    let mut steps = Vec::new();
    for row in code.rows().map(V::from_entries) {
        for power in (0..ring.s).rev() {
            let step = row.scaled(ring.p.pow(power), ring);
            if !form.reduced(step.clone(), 0).is_zero() {
                form.insert(step.clone());
                steps.push(step);
            }
        }
    }
    steps
}

/// All Σ digit·step, with digits below p.
fn sums<V: Vector>(ring: Modulus, columns: usize, steps: &[V]) -> Vec<V> {
    let mut words = vec![V::zero(columns)];
    for step in steps {
        for i in 0..words.len() * (ring.p as usize - 1) {
            let mut word = words[i].clone();
            word.add(step, ring);
            words.push(word);
        }
    }
    words
}

/// The words of the subcode, as the [`sums`] of a composition series that is cut in three:
///
/// ```text
/// lowest steps        | `inner_steps`        | `outer_steps`
/// all sums in `table` | run within each task | fixed by the number of the task
/// ```
struct Subcode<V> {
    ring: Modulus,
    table: Vec<V>,
    inner_steps: Vec<V>,
    outer_steps: Vec<V>,
}

impl<V: Vector> Subcode<V> {
    fn new(subcode: &Matrix) -> Self {
        let ring = subcode.ring;
        let steps = composition_series(Echelon::<V>::new(ring), subcode);
        let in_table = steps.len().min(TABLE_WORDS.ilog(ring.p as usize) as usize);
        let in_task = steps.len().min(TASK_WORDS.ilog(ring.p.into()).max(1) as usize);
        Self {
            ring,
            table: sums(ring, subcode.columns, &steps[..in_table]),
            inner_steps: steps[in_table..in_task].to_vec(),
            outer_steps: steps[in_task..].to_vec(),
        }
    }

    fn count_cosets(&self, orbits: &[Orbit<V>], weight: CountedWeight, progress: &Progress) -> Result<Counts> {
        let tasks_per_coset = u64::from(self.ring.p).pow(self.outer_steps.len() as u32);
        let do_task = |mut counts: Counts, task: u64| {
            progress.check()?;
            let orbit = &orbits[(task / tasks_per_coset) as usize];
            let first = self.first_word_of_task(&orbit.word, task % tasks_per_coset);
            count_task(self, first, weight, orbit.cosets, &mut counts);
            Ok(counts)
        };
        (0..tasks_per_coset * orbits.len() as u64)
            .into_par_iter()
            .try_fold(Counts::default, do_task)
            .try_reduce(Counts::default, |a, b| Ok(a.merged(b)))
    }

    /// `word` plus the outer steps, each times a digit of `task`.
    fn first_word_of_task(&self, word: &V, task: u64) -> V {
        let p = u64::from(self.ring.p);
        let mut first = word.clone();
        let mut rest = task;
        for step in &self.outer_steps {
            first.add_scaled(step, (rest % p) as u32, self.ring);
            rest /= p;
        }
        first
    }
}

/// Counts so many `copies` of each word that differs from `word` by the inner steps and the table.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn count_task<V: Vector>(subcode: &Subcode<V>, mut word: V, weight: CountedWeight, copies: u64, counts: &mut Counts) {
    let ring = subcode.ring;
    let table = &subcode.table[..];
    let mut dense = [[0; COUNTS_PER_WEIGHT]; DENSE_WEIGHTS];
    let mut digits = vec![0; subcode.inner_steps.len()];
    let mut sum = word.clone();
    let mut weights = vec![0; table.len()];
    loop {
        // Weighing is apart from counting, so that it takes several words at a time.
        weigh_sums(weight, ring, &word, table, &mut sum, &mut weights);
        let (runs, rest) = weights.as_chunks::<COUNTS_PER_WEIGHT>();
        for run in runs {
            for (i, &weight) in run.iter().enumerate() {
                tally(&mut dense, i, weight, copies, counts);
            }
        }
        for &weight in rest {
            tally(&mut dense, 0, weight, copies, counts);
        }
        // The steps before each one span a subgroup, so adding just that one reaches the next coset of it.
        let Some(place) = increment(&mut digits, ring.p) else { break };
        word.add(&subcode.inner_steps[place], ring);
    }
    for (weight, words) in dense.iter().enumerate() {
        if *words != [0; COUNTS_PER_WEIGHT] {
            counts.add(weight as u64, u64::from(words.iter().sum::<u32>()) * copies);
        }
    }
}

/// Sets `weights` to those of `word` plus each word of `table`, which are built in `sum`.
#[inline(always)]
fn weigh_sums<V: Vector>(
    weight: CountedWeight,
    ring: Modulus,
    word: &V,
    table: &[V],
    sum: &mut V,
    weights: &mut [u64],
) {
    // Each weight has its own loop, which then has no branch.
    match weight {
        CountedWeight::Lee => {
            for (weight, term) in weights.iter_mut().zip(table) {
                sum.clone_from(term);
                sum.add(word, ring);
                *weight = sum.lee_weight(ring);
            }
        }
        CountedWeight::Hamming { gray_width } => {
            for (weight, term) in weights.iter_mut().zip(table) {
                sum.clone_from(term);
                sum.add(word, ring);
                *weight = sum.hamming_weight(gray_width);
            }
        }
    }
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
pub fn of_dual(distribution: &Distribution, length: u64, letters: u64) -> Distribution {
    let mut sums = vec![BigInt::ZERO; length as usize + 1];
    for (weight, count) in distribution {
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
    dual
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
