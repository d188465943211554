//! Sampling without repeats from a range of any size, in no memory.
//!
//! Draw number i is the image of i under a permutation that the seed selects: a Feistel network on
//! the next even number of bits, repeated until its output is in range. Stored catalogues depend on
//! every detail here; docs/format.md specifies it.

use num_bigint::BigUint;
use sha2::{Digest, Sha256};

const ROUNDS: u8 = 10;
/// Feistel networks on very few bits favour some permutations.
const LEAST_HALF_BITS: u64 = 4;

/// The permutation of 0..`size` that a seed selects.
pub struct Shuffle {
    size: BigUint,
    seed: u64,
    half_bits: u64,
    mask: BigUint,
}

impl Shuffle {
    pub fn new(size: BigUint, seed: u64) -> Self {
        let half_bits = size.bits().div_ceil(2).max(LEAST_HALF_BITS);
        Self { size, seed, half_bits, mask: (BigUint::from(1u32) << half_bits) - 1u32 }
    }

    pub fn draw(&self, number: &BigUint) -> BigUint {
        debug_assert!(*number < self.size);
        let mut value = number.clone();
        loop {
            let (mut high, mut low) = (&value >> self.half_bits, value & &self.mask);
            for round in 0..ROUNDS {
                high ^= self.scramble(round, &low);
                std::mem::swap(&mut high, &mut low);
            }
            value = high << self.half_bits | low;
            if value < self.size {
                return value;
            }
        }
    }

    fn scramble(&self, round: u8, half: &BigUint) -> BigUint {
        let key =
            Sha256::new().chain_update(self.seed.to_le_bytes()).chain_update([round]).chain_update(half.to_bytes_le());
        let digests = (0..self.half_bits.div_ceil(256)).map(|j| key.clone().chain_update([j as u8]).finalize());
        BigUint::from_bytes_le(&digests.flatten().collect::<Vec<u8>>()) & &self.mask
    }
}
