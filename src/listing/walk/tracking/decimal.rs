//! A big integer kept in decimal, for numbers that change a little and are printed every time.

use num_bigint::BigUint;

const LIMB_DIGITS: usize = 8;
const LIMB: i64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; LIMB_DIGITS]);

/// Limbs in base 10^8, least significant first. They may leave 0..10^8 between two carries.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal(Vec<i64>);

/// Not derived, so that `clone_from` keeps the allocation.
impl Clone for Decimal {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Decimal {
    pub fn new(value: &BigUint) -> Self {
        let limb = |digits: &[u8]| digits.iter().rev().fold(0, |limb, &digit| limb * 10 + i64::from(digit));
        Self(value.to_radix_le(10).chunks(LIMB_DIGITS).map(limb).collect())
    }

    pub fn difference(a: &BigUint, b: &BigUint) -> Self {
        if a >= b { Self::new(&(a - b)) } else { Self(Self::new(&(b - a)).0.iter().map(|limb| -limb).collect()) }
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// `self += factor · term`, for |factor| < 2^31 and a term that has not been added to.
    #[inline]
    pub fn add_scaled(&mut self, term: &Self, factor: i64) {
        if self.0.len() <= term.0.len() {
            self.0.resize(term.0.len() + 1, 0);
        }
        let mut large = 0;
        for (limb, &addend) in self.0.iter_mut().zip(&term.0) {
            *limb += addend * factor;
            large |= limb.unsigned_abs();
        }
        // One addition moves a limb by less than 2^58, so none overflows before this notices.
        if large >> 61 != 0 {
            self.carry();
        }
    }

    /// Leaves every limb but the last in 0..10^8. The last keeps the sign.
    #[inline]
    fn carry(&mut self) {
        let mut carry = 0;
        for limb in &mut self.0 {
            let sum = *limb + carry;
            // After one addition, which is usual, no division is needed.
            carry = if (-LIMB..2 * LIMB).contains(&sum) {
                i64::from(sum >= LIMB) + (sum >> 63)
            } else {
                sum.div_euclid(LIMB)
            };
            *limb = sum - carry * LIMB;
        }
        if let Some(last) = self.0.last_mut() {
            *last += carry * LIMB;
        }
    }

    /// The value must not be negative.
    pub fn value(&mut self) -> BigUint {
        self.carry();
        self.0.iter().rev().fold(BigUint::ZERO, |value, &limb| value * LIMB as u64 + limb as u64)
    }

    /// Appends the digits. The value must not be negative.
    #[inline]
    pub fn write(&mut self, out: &mut Vec<u8>) {
        self.carry();
        let Some(top) = self.0.iter().rposition(|&limb| limb != 0) else { return out.push(b'0') };
        debug_assert!(self.0[top] > 0);
        if self.0[top] < LIMB {
            // Without a call to copy a varying number of bytes.
            let digits = u64::from_le_bytes(eight_digits(self.0[top] as u64));
            let zeros = (digits ^ ZEROS).trailing_zeros() / 8;
            out.extend_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
            out.truncate(out.len() - zeros as usize);
        } else {
            out.extend_from_slice(itoa::Buffer::new().format(self.0[top]).as_bytes());
        }
        for &limb in self.0[..top].iter().rev() {
            out.extend_from_slice(&eight_digits(limb as u64));
        }
    }
}

/// Splits into halves, pairs and digits, all the parts of one stage in one multiplication.
#[inline]
fn eight_digits(limb: u64) -> [u8; 8] {
    let halves = (limb / 10_000) | ((limb % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x7f_0000_007f;
    let pairs = hundreds | ((halves - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((pairs - 10 * tens) << 8) | ZEROS).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use num_bigint::BigInt;
    use proptest::prelude::*;

    #[test]
    fn every_half_limb_prints_right() {
        for half in 0..10_000 {
            let limb = half * 10_000 + (9_999 - half);
            assert_eq!(eight_digits(limb), format!("{limb:08}").as_bytes());
        }
    }

    proptest! {
        #![proptest_config(seeded(64))]
        #[test]
        fn sums_agree_with_binary_integers(terms in prop::collection::vec((any::<u128>(), 0..128u32, any::<i32>()), 0..300)) {
            let (mut decimal, mut expected) = (Decimal::default(), BigInt::ZERO);
            for (term, shift, factor) in terms {
                decimal.add_scaled(&Decimal::new(&(term >> shift).into()), factor.into());
                expected += BigInt::from(term >> shift) * factor;
            }
            if expected < BigInt::ZERO {
                decimal.add_scaled(&Decimal::new(expected.magnitude()), 2);
            }
            let mut text = Vec::new();
            decimal.write(&mut text);
            prop_assert_eq!(text, expected.magnitude().to_string().into_bytes());
        }
    }
}
