//! Leaving out the residues that a multiplier of the code maps to others.
//!
//! The multiplier m moves coordinate i to m·i modulo N. Over Z4 itself and at an odd length, 2 keeps every code, and
//! all squares keep a quadratic-residue code.
//!
//! Let the *overlap* of a residue at t be the number of ones that it shares with its shift by t. Shifts keep the
//! overlaps, and multipliers permute them. So it is enough to lift the residues whose overlap at 1 is no less than
//! that at any multiplier m. On a tie, the overlaps at 2 and at 2m are compared.

use num_integer::Integer;

use super::bits::Word;
use super::code::Z4Code;

/// The multipliers that map a code to itself, perhaps with changes of sign.
pub struct Multipliers {
    columns: usize,
    /// The columns of one shift.
    step: usize,
    /// For each multiplier m but ±1, the columns of m shifts or of −m, whichever are fewer.
    offsets: Vec<usize>,
}

impl Multipliers {
    pub fn of(code: &Z4Code) -> Self {
        let length = code.columns / code.step;
        let generators = code.generators();
        let keeps_code = |m: usize, wrap_factor: u32| {
            generators.iter().all(|&word| code.contains(substituted(code, word, m, wrap_factor)))
        };
        let mut offsets = Vec::new();
        for m in (2..length - 1).filter(|m| m.gcd(&length) == 1) {
            // Modulo x^N + 1, only an odd power of x can take the place of x.
            let odd_m = if m % 2 == 1 { m } else { m + length };
            let offset = m.min(length - m) * code.step;
            if !offsets.contains(&offset) && (keeps_code(m, 1) || keeps_code(odd_m, 3)) {
                offsets.push(offset);
            }
        }
        Self { columns: code.columns, step: code.step, offsets }
    }

    /// Some multiplier maps each residue to one that is picked, with all its shifts.
    #[inline(always)]
    pub fn pick(&self, residue: u128) -> bool {
        if self.offsets.is_empty() {
            return true;
        }
        let overlap_at_one = self.overlap(residue, self.step);
        for &offset in &self.offsets {
            let overlap = self.overlap(residue, offset);
            if overlap > overlap_at_one {
                return false;
            }
            if overlap == overlap_at_one && self.overlap(residue, 2 * offset) > self.overlap(residue, 2 * self.step) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn overlap(&self, residue: u128, offset: usize) -> u32 {
        (residue & (residue >> offset | residue << (self.columns - offset))).count_ones()
    }
}

/// The word with x^m in the place of x, where x^N is `wrap_factor`, which is 1 or 3.
fn substituted(code: &Z4Code, word: Word, m: usize, wrap_factor: u32) -> Word {
    let length = code.columns / code.step;
    let mut image = vec![0; code.columns];
    for (i, symbol) in word.entries(code.columns).chunks(code.step).enumerate() {
        let (wraps, coordinate) = (m * i).div_rem(&length);
        let sign = if wraps % 2 == 1 { wrap_factor } else { 1 };
        for (target, entry) in image[coordinate * code.step..].iter_mut().zip(symbol) {
            *target = entry * sign % 4;
        }
    }
    Word::of(&image)
}
