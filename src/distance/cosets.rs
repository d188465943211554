//! Going through all words of a code, up to symmetries, in tasks for the threads.
//!
//! A symmetry of the code that keeps a subcode permutes its cosets, so one coset of each orbit is enough.

use multiversion::multiversion;

use super::metric::Metric;
use crate::algebra::digits::increment;
use crate::algebra::howell::{self, Howell};
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::vector::{Vector, pack};
use crate::error::Result;
use crate::hash::HashSet;
use crate::progress::Progress;

/// The words that are tabulated, to be added to each of the others. They stay in the first cache.
const TABLE_WORDS: usize = 512;
/// The words of one task of a thread: some milliseconds. But a task has p words at least, which can take a minute.
const TASK_WORDS: u64 = 1 << 22;
const BATCHES_BETWEEN_CHECKS: u32 = 1 << 12;

/// A linear map of words that keeps their weights, the code and the subcode.
pub type Symmetry<'a> = Box<dyn Fn(&[u32]) -> Vec<u32> + 'a>;

/// A code, as the few cosets of a subcode.
pub struct Cosets<'a> {
    pub code: Matrix,
    pub subcode: Matrix,
    /// They generate a group.
    pub symmetries: Vec<Symmetry<'a>>,
}

/// One coset of each orbit. The words of the subcode are the [`sums`] of a composition series that is cut in three:
///
/// ```text
/// lowest generators   | `inner`              | `outer`
/// all sums in `table` | run within each task | fixed by the number of the task
/// ```
pub struct Tasks<V> {
    ring: Modulus,
    columns: usize,
    orbits: Vec<Orbit>,
    table: Vec<V>,
    inner: Vec<V>,
    outer: Vec<V>,
}

impl<V: Vector> Tasks<V> {
    pub fn new(cosets: &Cosets<'_>, progress: &Progress) -> Result<Self> {
        let Matrix { ring, columns, .. } = cosets.subcode;
        let mut series: Vec<V> = Vec::new();
        for word in composition_series(howell::new(ring, columns), &cosets.subcode, progress)? {
            series.push(pack(&word));
        }
        let in_table = series.len().min(TABLE_WORDS.ilog(ring.p as usize) as usize);
        let in_task = series.len().min(TASK_WORDS.ilog(ring.p.into()).max(1) as usize);
        Ok(Self {
            ring,
            columns,
            orbits: orbits(cosets, progress)?,
            table: sums(ring, columns, &series[..in_table]),
            inner: series[in_table..in_task].to_vec(),
            outer: series[in_task..].to_vec(),
        })
    }

    pub fn count(&self) -> u64 {
        self.per_coset() * self.orbits.len() as u64
    }

    fn per_coset(&self) -> u64 {
        u64::from(self.ring.p).pow(self.outer.len() as u32)
    }

    /// It starts at the word of its orbit plus the outer generators, each times a digit of `number`.
    pub fn task<'a>(&'a self, number: u64, progress: &'a Progress) -> Result<Task<'a, V>> {
        progress.check()?;
        let p = u64::from(self.ring.p);
        let orbit = &self.orbits[(number / self.per_coset()) as usize];
        let mut offset = pack::<V>(&orbit.word);
        let mut rest = number % self.per_coset();
        for generator in &self.outer {
            offset.add_scaled(generator, (rest % p) as u32, self.ring);
            rest /= p;
        }
        let digits = vec![0; self.inner.len()];
        Ok(Task { tasks: self, progress, copies: orbit.cosets, offset, digits, weights: vec![0; self.table.len()] })
    }
}

/// A task that is under way. It goes from one *batch* to the next: the words of the table, each plus an offset.
pub struct Task<'a, V> {
    tasks: &'a Tasks<V>,
    progress: &'a Progress,

    copies: u64,
    offset: V,
    /// Counts the batches in base p, with a digit for each inner generator.
    digits: Vec<u32>,
    weights: Vec<u64>,
}

/// A [`Task`] in whatever layout.
pub trait Batches {
    /// Each word stands for so many words of the code.
    fn copies(&self) -> u64;

    fn weigh_batch(&mut self, weight: Metric) -> &[u64];

    fn word_of_batch(&self, place: usize) -> Vec<u32>;

    /// Goes to the next batch. Returns whether there is one.
    fn advance(&mut self) -> Result<bool>;
}

impl<V: Vector> Batches for Task<'_, V> {
    fn copies(&self) -> u64 {
        self.copies
    }

    fn weigh_batch(&mut self, weight: Metric) -> &[u64] {
        weigh_sums(&self.tasks.table, &self.offset, weight, self.tasks.ring, &mut self.weights);
        &self.weights
    }

    fn word_of_batch(&self, place: usize) -> Vec<u32> {
        let mut word = self.tasks.table[place].clone();
        word.add(&self.offset, self.tasks.ring);
        word.entries(self.tasks.columns)
    }

    fn advance(&mut self) -> Result<bool> {
        // The generators before each one span a subgroup, so adding just that one reaches the next coset of it.
        let Some(place) = increment(&mut self.digits, self.tasks.ring.p) else { return Ok(false) };
        self.offset.add(&self.tasks.inner[place], self.tasks.ring);
        if self.digits[place].is_multiple_of(BATCHES_BETWEEN_CHECKS) {
            self.progress.check()?;
        }
        Ok(true)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn weigh_sums<V: Vector>(table: &[V], offset: &V, weight: Metric, ring: Modulus, weights: &mut [u64]) {
    let offset = offset.clone();
    let mut sum = offset.clone();
    weight.as_constant::<V, _>(
        #[inline(always)]
        |weight| {
            for (of_sum, term) in weights.iter_mut().zip(table) {
                sum.clone_from(term);
                sum.add(&offset, ring);
                *of_sum = weight.of(&sum, ring);
            }
        },
    );
}

/// Cosets of the subcode that the symmetries map to each other.
struct Orbit {
    /// A word of one of them.
    word: Vec<u32>,
    cosets: u64,
}

fn orbits(Cosets { code, subcode, symmetries }: &Cosets<'_>, progress: &Progress) -> Result<Vec<Orbit>> {
    let ring = code.ring;
    let mut form = howell::new(ring, code.columns);
    form.insert_all(subcode.rows(), progress)?;
    // A coset is known by its one reduced word.
    let mut seen = HashSet::default();
    let mut orbits = Vec::new();
    for word in sums(ring, code.columns, &composition_series(form.clone(), code, progress)?) {
        progress.check()?;
        let seen_before = seen.len();
        let mut reached = vec![form.reduced(word.clone())];
        while let Some(coset) = reached.pop() {
            if !seen.contains(&coset) {
                reached.extend(symmetries.iter().map(|symmetry| form.reduced(symmetry(&coset))));
                seen.insert(coset);
            }
        }
        if seen.len() > seen_before {
            orbits.push(Orbit { word, cosets: (seen.len() - seen_before) as u64 });
        }
    }
    Ok(orbits)
}

/// Words that take `form` to all of `code`, each by a factor p.
fn composition_series(mut form: Howell, code: &Matrix, progress: &Progress) -> Result<Vec<Vec<u32>>> {
    let ring = code.ring;
    let mut generators = Vec::new();
    for row in code.rows() {
        progress.check()?;
        for power in (0..ring.s).rev() {
            let generator = ring.scaled(row, ring.p.pow(power));
            if !form.contains(&generator) {
                form.insert(&generator);
                generators.push(generator);
            }
        }
    }
    Ok(generators)
}

/// All Σ digit·generator, with digits below p.
fn sums<V: Vector>(ring: Modulus, columns: usize, generators: &[V]) -> Vec<V> {
    let mut words = vec![V::zero(columns)];
    for generator in generators {
        for i in 0..words.len() * (ring.p as usize - 1) {
            let mut word = words[i].clone();
            word.add(generator, ring);
            words.push(word);
        }
    }
    words
}
