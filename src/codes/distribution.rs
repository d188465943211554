//! The weight distributions of a code, from the smaller of it and its dual where that is allowed.

use super::code::Code;
use super::family::Family;
use super::gray::spanning_matrix;
use crate::algebra::element::{self, Element};
use crate::codes::weight::Weight;
use crate::distance::distribution::{self, AllWords, Distribution};
use crate::distance::{Cosets, Metric, Objective, Symmetry};
use crate::error::{Result, refuse};
use crate::progress::Progress;

/// Minutes on one core, over Z4.
const MOST_WORD_BITS: f64 = 44.0;
/// So many weights could occur, each of which takes memory.
const MOST_WEIGHT_BITS: f64 = 22.0;
/// Months on one core.
const HOPELESS_BITS: f64 = 60.0;
/// Finding the orbit of a coset takes as long as counting so many words. So the cosets must be few, and large.
const STEPS_PER_COSET: f64 = 2000.0;
const MOST_COSET_BITS: f64 = 12.0;
const LEAST_SUBCODE_BITS: f64 = 16.0;

/// A space whose Hamming weights are the weights of a family, so that the MacWilliams identity holds.
///
/// The Gray image of the dual is the dual of the image but for signs, which no weight sees: for the images (x, y) and
/// (x′, y′) of two words, y·y′ − x·x′ is the sum of the two parts of their inner product.
struct HammingSpace {
    length: u64,
    symbols: u64,
}

fn hamming_space(weight: Metric, family: &Family) -> Option<HammingSpace> {
    let q = family.modulus();
    let image_len = family.image_len() as u64;
    match weight {
        Metric::Hamming { symbol_width, .. } => {
            Some(HammingSpace { length: image_len / symbol_width as u64, symbols: q.pow(symbol_width as u32) })
        }
        // By the Gray map from Z4 to two bits.
        Metric::Lee if q == 4 => Some(HammingSpace { length: 2 * image_len, symbols: 2 }),
        Metric::Homogeneous { .. } if q == 2 && family.alphabet().degree() == 1 => {
            Some(HammingSpace { length: image_len, symbols: 2 })
        }
        _ => None,
    }
}

/// Codes of up to 2^this words can be counted.
fn most_bits(weight: Metric, family: &Family) -> f64 {
    let heaviest = family.image_len() as f64 * weight.of_heaviest_symbol(family.base()) as f64;
    if heaviest.log2() > MOST_WEIGHT_BITS { MOST_WEIGHT_BITS } else { MOST_WORD_BITS }
}

/// The shift multiplies one coordinate a + ub of a word by λ.
fn is_kept_by_shift(weight: Metric, family: &Family) -> bool {
    let ring = family.ring();
    // With a u, λ mixes the two halves of its image, which matters if they are weighed apart.
    let mixes_symbols = ring.delta != 0 && weight.symbol_width() < family.alphabet().rank();
    !mixes_symbols && weight.is_kept_by(ring.gamma, ring.base)
}

/// A unit of the base ring that keeps the weight of each word.
struct RootOfUnity {
    number: u32,
    order: u32,
}

fn scalar(weight: Metric, family: &Family) -> RootOfUnity {
    let ring = family.coefficients();
    let roots_of_unity = ring.residue_field_size() - 1;
    if weight.is_kept_by_all_units() && roots_of_unity > 2 {
        let generator = if ring.degree > 1 { ring.w() } else { ring.teichmuller(ring.field().primitive_root()) };
        return RootOfUnity { number: generator, order: roots_of_unity };
    }
    RootOfUnity { number: ring.neg(1), order: if ring.base.q > 2 { 2 } else { 1 } }
}

/// A plan to weigh all words of a code, or of its dual.
pub(super) struct WeightEnumeration {
    counted: Code,
    /// A subcode of `counted` that has few cosets.
    subcode: Code,
    weight: Metric,
    /// Whether the shift keeps the weight, and the objective too.
    uses_shift: bool,
    /// The space for the MacWilliams identity, if the dual is counted.
    space: Option<HammingSpace>,
}

impl WeightEnumeration {
    pub fn is_of_dual(&self) -> bool {
        self.space.is_some()
    }

    /// In the steps of a search. It is `u64::MAX` for one that would never end.
    pub fn expected_steps(&self) -> u64 {
        let family = self.counted.family();
        if self.counted.bits() > HOPELESS_BITS {
            return u64::MAX;
        }
        let cosets = (self.counted.bits() - self.subcode.bits()).exp2();
        let scalars = scalar(self.weight, family).order;
        let shifts = if self.uses_shift { family.length() } else { 1 };
        let orbits = 1.0 + (cosets - 1.0) / (f64::from(scalars) * shifts as f64);
        (orbits * self.subcode.bits().exp2() + cosets * STEPS_PER_COSET) as u64
    }

    /// The distribution of the code for which it was planned, whether that or its dual is counted.
    pub fn distribution(&self, progress: &Progress) -> Result<Distribution> {
        let of_counted = AllWords::new(&self.cosets(), self.weight, progress)?.distribution()?;
        Ok(match &self.space {
            Some(space) => distribution::of_dual(&of_counted, space.length, space.symbols, progress)?,
            None => of_counted,
        })
    }

    /// The code that is counted, with symmetries that keep the weight.
    pub fn cosets(&self) -> Cosets<'_> {
        let family = self.counted.family();
        let scalar = scalar(self.weight, family).number;
        let mut symmetries: Vec<Symmetry<'_>> =
            vec![Box::new(move |image| family.coefficients().scaled(image, scalar))];
        if self.uses_shift {
            symmetries.push(Box::new(|image| shifted(family, image)));
        }
        Cosets {
            code: spanning_matrix(family, self.counted.lists()),
            subcode: spanning_matrix(family, self.subcode.lists()),
            symmetries,
        }
    }
}

impl Code {
    /// Each weight that occurs with its number of words.
    pub(crate) fn distribution(&self, weight: Weight, progress: &Progress) -> Result<Distribution> {
        let family = self.family();
        family.check_weight(weight)?;
        let weight = family.metric(weight);
        let weight_enumeration = self.weight_enumeration(weight, Objective::Weight, progress)?;
        self.check_countable(&weight_enumeration.counted, weight)?;
        weight_enumeration.distribution(progress)
    }

    /// The cheaper way to its distribution in this weight.
    pub(super) fn weight_enumeration(
        &self,
        weight: Metric,
        objective: Objective,
        progress: &Progress,
    ) -> Result<WeightEnumeration> {
        let is_larger_than_dual = 2 * self.log_size() > self.family().log_space();
        let space = if is_larger_than_dual { hamming_space(weight, self.family()) } else { None };
        let mut counted = self.clone();
        if space.is_some() {
            self.family().build_dual(progress)?;
            counted = self.dual();
        }
        // Of the dual only the weights are counted.
        let keeps_objective = space.is_some() || self.family().shift_keeps(objective);
        let uses_shift = keeps_objective && is_kept_by_shift(weight, counted.family());
        Ok(WeightEnumeration {
            subcode: counted.subcode_with_few_cosets(progress)?,
            counted,
            weight,
            uses_shift,
            space,
        })
    }

    /// Refuses this code if `counted`, which is it or its dual, has too many words.
    fn check_countable(&self, counted: &Code, weight: Metric) -> Result<()> {
        let family = self.family();
        let limit = most_bits(weight, family);
        if counted.bits() > limit {
            let size = family.alphabet().residue_field_size();
            refuse!(
                "the weight distribution of code {} would take {}^{} words, and the limit is 2^{limit}, which holds \
                 if log_size is at most {}; leave out that column, and ask for the distance alone",
                self.index(),
                size,
                counted.log_size(),
                (limit / (size as f64).log2()) as usize
            );
        }
        Ok(())
    }

    /// The code has 2^this words.
    fn bits(&self) -> f64 {
        self.log_size() as f64 * (self.family().alphabet().residue_field_size() as f64).log2()
    }

    /// Steps down by multiplying one ideal after another by f, p and u. The factor f goes first, because
    /// the shift moves the cosets of such a step most.
    fn subcode_with_few_cosets(&self, progress: &Progress) -> Result<Code> {
        let mut subcode = self.clone();
        if self.bits() <= LEAST_SUBCODE_BITS {
            return Ok(subcode);
        }
        let least_bits = LEAST_SUBCODE_BITS.max(self.bits() - MOST_COSET_BITS);
        let base = self.family().base();
        for (i, component) in self.family().components().iter().enumerate().rev() {
            let f = element::without_u(component.ring.f.clone());
            let p = element::without_u(vec![base.p % base.q]);
            let u = element::times_u(vec![1]);
            for factor in [f, p, u] {
                loop {
                    progress.check()?;
                    let smaller = subcode.with_ideal_multiplied(i, &factor);
                    if smaller == subcode || smaller.bits() < least_bits {
                        break;
                    }
                    subcode = smaller;
                }
            }
        }
        Ok(subcode)
    }

    /// The code whose ideal in component `i` is `factor` times that of this one.
    fn with_ideal_multiplied(&self, i: usize, factor: &Element) -> Code {
        let family = self.family();
        let component = &family.components()[i];
        let mut ideals = self.ideals().to_vec();
        let products: Vec<Element> =
            component.elements(&ideals[i]).iter().map(|a| element::mul(family.coefficients(), a, factor)).collect();
        ideals[i] = component.generated(&products);
        Code::new(family, ideals)
    }
}

/// The image of x times the word with this image.
fn shifted(family: &Family, image: &[u32]) -> Vec<u32> {
    let word = family.alphabet().preimage(image);
    family.multiples(&word.plain, &word.with_u).row(0, 1).to_vec()
}
