//! The weight distributions of a code, from the smaller of it and its dual where that is allowed.

use super::code::Code;
use super::gray::spanning_matrix;
use crate::algebra::element::Element;
use crate::error::{Result, refuse};
use crate::progress::Progress;
use crate::weights::Weight;
use crate::weights::distribution::{self, Distribution};

/// Minutes on one core, over Z4.
const MOST_WORD_BITS: f64 = 44.0;
/// So many weights could occur, each of which takes memory.
const MOST_WEIGHT_BITS: f64 = 22.0;
/// Finding the orbit of a coset takes as long as counting some thousand words.
const MOST_COSET_BITS: f64 = 12.0;
const LEAST_SUBCODE_BITS: f64 = 16.0;

impl Code {
    /// For the Lee or the Hamming weight, each weight that occurs with its number of words.
    pub(crate) fn distribution(&self, weight: Weight, progress: &Progress) -> Result<Distribution> {
        let (family, q) = (self.family(), self.family().modulus());
        // The length and the letters of a code with the same weights as Hamming weights.
        let identity = match (weight, q) {
            (Weight::Hamming, _) => Some((family.length() as u64, q.pow(family.alphabet_rank() as u32))),
            (_, 2 | 3) => Some((family.image_len() as u64, q)),
            (_, 4) => Some((2 * family.image_len() as u64, 2)),
            _ => None,
        };
        match identity.filter(|_| 2 * self.log_size() > family.log_space()) {
            Some((length, letters)) => {
                Ok(distribution::of_dual(&self.dual().count_words(weight, self, progress)?, length, letters))
            }
            None => self.count_words(weight, self, progress),
        }
    }

    fn count_words(&self, weight: Weight, asked: &Code, progress: &Progress) -> Result<Distribution> {
        let (family, bits) =
            (self.family(), |code: &Code| code.log_size() as f64 * (code.family().prime() as f64).log2());
        let heaviest =
            if weight == Weight::Hamming { 1.0 } else { family.image_len() as f64 * family.modulus() as f64 / 2.0 };
        let limit = if heaviest.log2() > MOST_WEIGHT_BITS { MOST_WEIGHT_BITS } else { MOST_WORD_BITS };
        if bits(self) > limit {
            refuse!(
                "the weight distribution of code {} would take {}^{} words, and the limit is 2^{limit}; ask for it \
                 only of codes whose log_size is at most {}",
                asked.index(),
                family.prime(),
                self.log_size(),
                (limit / (family.prime() as f64).log2()) as usize
            );
        }
        // Step down to a subcode with few cosets, through the factors first, which the shift moves most.
        let (mut ideals, mut subcode) = (self.ideals().to_vec(), self.clone());
        let components = family.components().iter().enumerate().rev().filter(|_| bits(self) > LEAST_SUBCODE_BITS);
        for (i, component) in components {
            for step in [Some(component.ring.f.clone()), Some(vec![family.base().p % family.base().q]), None] {
                loop {
                    let times = |a: &Element| match &step {
                        Some(factor) => component.ring.times(a, factor),
                        None => [vec![0; a[0].len()], a[0].clone()],
                    };
                    let mut smaller = ideals.clone();
                    smaller[i] = component
                        .generated(&component.elements(&ideals[i]).iter().map(times).collect::<Vec<Element>>());
                    let code = Code::new(family, smaller.clone());
                    if smaller == ideals || bits(&code) < LEAST_SUBCODE_BITS.max(bits(self) - MOST_COSET_BITS) {
                        break;
                    }
                    (ideals, subcode) = (smaller, code);
                }
            }
        }
        let ring = family.ring();
        let keeps_weights = weight == Weight::Hamming || ring.delta == 0 && ring.base.lee_weight(ring.gamma) == 1;
        let shift = |image: &[u32]| {
            let [a, b] = family.preimage(image);
            let shifts = family.image_shifts(&a, &b);
            shifts[family.image_len() - if keeps_weights { family.gray_width() } else { 0 }..][..family.image_len()]
                .to_vec()
        };
        let [code, subcode] = [self, &subcode].map(|code| spanning_matrix(family, code.lists()));
        distribution::count(
            &code,
            &subcode,
            &shift,
            (weight == Weight::Hamming).then_some(family.gray_width()),
            progress,
        )
    }
}
