//! How many words of a code have each weight.
//!
//! A symmetry of the code that keeps a subcode permutes its cosets, so one coset of each orbit is enough.

use multiversion::multiversion;
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::digits::increment;
use crate::algebra::echelon::Echelon;
use crate::algebra::howell::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::packed::with_layout;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Each weight that occurs, rising, with its number of words.
pub type Distribution = Vec<(u64, BigUint)>;

/// The words that are tabulated, to be added to each of the others. They stay in the first cache.
const TABLE_WORDS: usize = 512;
/// The words of one task of a thread: some milliseconds.
const TASK_WORDS: u64 = 1 << 22;
/// Weights below this are counted in an array, which has a column for each of four words in a row.
const DENSE_WEIGHTS: usize = 1 << 11;

/// With `hamming` it counts groups of so many columns that are not zero, and otherwise Lee weights.
/// `shift` must keep those weights, the code and the subcode, which must have few cosets.
pub fn count(
    code: &Matrix,
    subcode: &Matrix,
    shift: &(dyn Fn(&[u32]) -> Vec<u32> + Sync),
    hamming: Option<usize>,
    progress: &Progress,
) -> Result<Distribution> {
    let counts = with_layout!(code.ring, code.columns, V => count_in::<V>(code, subcode, shift, hamming, progress))?;
    let mut distribution: Distribution = counts.into_iter().map(|(weight, count)| (weight, count.into())).collect();
    distribution.sort();
    Ok(distribution)
}

fn count_in<V: Vector>(
    code: &Matrix,
    subcode: &Matrix,
    shift: &(dyn Fn(&[u32]) -> Vec<u32> + Sync),
    hamming: Option<usize>,
    progress: &Progress,
) -> Result<FxHashMap<u64, u64>> {
    let (ring, columns, p) = (code.ring, code.columns, code.ring.p as usize);
    let form = Echelon::<V>::of(ring, subcode.rows());
    let steps = series(&mut Echelon::new(ring), subcode);
    let tabulated = steps.len().min(TABLE_WORDS.ilog(p) as usize);
    let in_task = steps.len().min(TASK_WORDS.ilog(p as u64).max(1) as usize);
    let table = span(ring, columns, &steps[..tabulated]);

    let (mut seen, mut orbits) = (FxHashSet::default(), Vec::new());
    let name = |word: V| form.reduced(word, 0).entries(columns);
    for word in span(ring, columns, &series(&mut form.clone(), code)) {
        let (before, mut image) = (seen.len(), name(word.clone()));
        while !seen.contains(&image) {
            seen.insert(name(V::from_entries(&image).scaled(ring.neg(1), ring)));
            let next = name(V::from_entries(&shift(&image)));
            seen.insert(std::mem::replace(&mut image, next));
        }
        orbits.extend((seen.len() > before).then_some((word, (seen.len() - before) as u64)));
    }

    let tasks = (p as u64).pow((steps.len() - in_task) as u32);
    let task = |mut sums: FxHashMap<u64, u64>, number: u64| {
        progress.check()?;
        let ((mut word, size), mut rest) = (orbits[(number / tasks) as usize].clone(), number % tasks);
        for step in &steps[in_task..] {
            word.add_scaled(step, (rest % p as u64) as u32, ring);
            rest /= p as u64;
        }
        let add = &mut |weight: u64, count: u64| *sums.entry(weight).or_default() += count * size;
        count_coset(ring, word, &steps[tabulated..in_task], &table, hamming, add);
        Ok(sums)
    };
    let merge = |mut sums: FxHashMap<u64, u64>, more: FxHashMap<u64, u64>| {
        more.into_iter().for_each(|(weight, count)| *sums.entry(weight).or_default() += count);
        Ok(sums)
    };
    (0..tasks * orbits.len() as u64)
        .into_par_iter()
        .try_fold(FxHashMap::default, task)
        .try_reduce(FxHashMap::default, merge)
}

/// Words that take `form` to all of `code`, each by a factor p.
fn series<V: Vector>(form: &mut Echelon<V>, code: &Matrix) -> Vec<V> {
    let (ring, mut steps) = (code.ring, Vec::new());
    for row in code.rows().map(V::from_entries) {
        for step in (0..ring.s).rev().map(|level| row.scaled(ring.p.pow(level), ring)) {
            if !form.reduced(step.clone(), 0).is_zero() {
                form.insert(step.clone());
                steps.push(step);
            }
        }
    }
    steps
}

fn span<V: Vector>(ring: Modulus, columns: usize, steps: &[V]) -> Vec<V> {
    let mut words = vec![V::from_entries(&vec![0; columns])];
    for step in steps {
        for i in 0..words.len() * (ring.p as usize - 1) {
            let mut word = words[i].clone();
            word.add(step, ring);
            words.push(word);
        }
    }
    words
}

/// The steps before each one span a subgroup, so adding just that one reaches the next coset of it.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn count_coset<V: Vector>(
    ring: Modulus,
    mut word: V,
    steps: &[V],
    table: &[V],
    hamming: Option<usize>,
    add: &mut dyn FnMut(u64, u64),
) {
    let (mut dense, mut digits, mut sum) = ([[0u32; 4]; DENSE_WEIGHTS], vec![0; steps.len()], word.clone());
    let mut weights = vec![0; table.len()];
    loop {
        // Apart from the counting, so that these loops take several words at a time.
        let terms = weights.iter_mut().zip(table);
        macro_rules! weigh_all {
            ($weight:ident($argument:expr)) => {
                for (weight, term) in terms {
                    sum.clone_from(term);
                    sum.add(&word, ring);
                    *weight = sum.$weight($argument);
                }
            };
        }
        match hamming {
            Some(width) => weigh_all!(hamming_weight(width)),
            None => weigh_all!(lee_weight(ring)),
        }
        let mut tally = |column: usize, weight: u64| match dense.get_mut(weight as usize) {
            Some(counts) => counts[column] += 1,
            None => add(weight, 1),
        };
        let (fours, rest) = weights.as_chunks::<4>();
        fours.iter().for_each(|four| (0..4).for_each(|column| tally(column, four[column])));
        rest.iter().for_each(|&weight| tally(0, weight));
        let Some(place) = increment(&mut digits, ring.p) else { break };
        word.add(&steps[place], ring);
    }
    let used = dense.iter().zip(0..).filter(|(counts, _)| **counts != [0; 4]);
    used.for_each(|(counts, weight)| add(weight, counts.iter().sum::<u32>().into()));
}

/// The MacWilliams identity: the distribution of the dual of a code of this length over so many letters.
pub fn of_dual(distribution: &Distribution, length: u64, letters: u64) -> Distribution {
    let (n, others) = (i128::from(length), i128::from(letters) - 1);
    let mut sums = vec![BigInt::ZERO; length as usize + 1];
    for (weight, count) in distribution {
        // The Krawtchouk polynomials at this weight, by their recurrence.
        let (mut previous, mut term) = (BigInt::ZERO, BigInt::from(count.clone()));
        for (sum, k) in sums.iter_mut().zip(0i128..) {
            *sum += &term;
            let next =
                &term * (others * (n - k) + k - (others + 1) * i128::from(*weight)) - previous * (others * (n - k + 1));
            previous = std::mem::replace(&mut term, next / (k + 1));
        }
    }
    let size: BigUint = distribution.iter().map(|(_, count)| count).sum();
    (0..)
        .zip(sums)
        .map(|(weight, sum)| (weight, sum.magnitude() / &size))
        .filter(|(_, count)| *count != BigUint::ZERO)
        .collect()
}
