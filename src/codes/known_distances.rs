//! What has been found of the distances of some codes over a field. All threads share it, since one search can take minutes.
//!
//! A code is named by the exponents of the f_i in its generator. The codes of one orbit share an entry.

use std::sync::Mutex;

use crate::cache::Cache;
use crate::progress::lock;

const EASY_BYTES: usize = 8 << 20;
const HARD_BYTES: usize = 4 << 20;

/// For one ring and one weight.
pub struct KnownDistances {
    /// How the symmetries that keep the weight permute the components.
    permutations: Vec<Vec<usize>>,
    easy: Mutex<Cache<Orbit, KnownDistance>>,
    /// Kept apart, so that the many easy ones do not push them out.
    hard: Mutex<Cache<Orbit, KnownDistance>>,
}

/// The least exponents of all codes of an orbit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Orbit(Vec<u16>);

/// Bounds on one distance.
#[derive(Clone, Copy)]
pub struct KnownDistance {
    pub lower: u64,
    /// The weight of a word, or `u64::MAX` if none is known.
    pub upper: u64,
    /// The greatest budget that a search has used up.
    pub spent: u64,
    /// Whether a quick search has ever been too little.
    pub is_hard: bool,
}

impl KnownDistances {
    pub fn new(permutations: Vec<Vec<usize>>) -> Self {
        Self {
            permutations,
            easy: Mutex::new(Cache::with_budget(EASY_BYTES)),
            hard: Mutex::new(Cache::with_budget(HARD_BYTES)),
        }
    }

    pub fn orbit(&self, exponents: &[usize]) -> Orbit {
        let mut least: Vec<u16> = exponents.iter().map(|&exponent| exponent as u16).collect();
        for sources in &self.permutations {
            let image = || sources.iter().map(|&source| exponents[source] as u16);
            if image().lt(least.iter().copied()) {
                least.clear();
                least.extend(image());
            }
        }
        Orbit(least)
    }

    pub fn get(&self, orbit: &Orbit) -> KnownDistance {
        let look_in = |cache: &Mutex<Cache<Orbit, KnownDistance>>| lock(cache).get(orbit).copied();
        let nothing = KnownDistance { lower: 1, upper: u64::MAX, spent: 0, is_hard: false };
        look_in(&self.hard).or_else(|| look_in(&self.easy)).unwrap_or(nothing)
    }

    pub fn set(&self, orbit: Orbit, known: KnownDistance) {
        let bytes = size_of_val(&orbit.0[..]);
        lock(if known.is_hard { &self.hard } else { &self.easy }).insert(orbit, known, bytes);
    }
}
