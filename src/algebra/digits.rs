//! Numbers as strings of digits in base p.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// Tables by the value of some digits have at most 2^this entries.
const SMALL_BITS: usize = 12;

/// The number with these digits in base p, least significant first.
pub fn from_digits(digits: &[u32], p: u32) -> BigUint {
    digits.iter().rev().fold(BigUint::ZERO, |value, &digit| value * p + digit)
}

/// How many values `len` digits have, if they are few enough to tabulate.
#[inline]
pub fn small_count(p: u32, len: usize) -> Option<usize> {
    // This rough test keeps the power from overflowing.
    if len * (p.ilog2() as usize) > SMALL_BITS {
        return None;
    }
    let count = (p as usize).pow(len as u32);
    (count <= 1 << SMALL_BITS).then_some(count)
}

/// [`from_digits`], for a value that fits 32 bits, as it does if the digits have a [`small_count`].
#[inline]
pub fn small_value(digits: &[u32], p: u32) -> usize {
    digits.iter().rev().fold(0, |value, &digit| value * p + digit) as usize
}

/// The `count` lowest digits of `value` in base p.
pub fn to_digits(value: &BigUint, p: u32, count: usize) -> Vec<u32> {
    let mut digits: Vec<u32> = Vec::with_capacity(count);
    if p <= 256 {
        digits.extend(value.to_radix_le(p).into_iter().map(u32::from));
    } else {
        let mut rest = value.clone();
        while !rest.is_zero() {
            digits.push((&rest % p).to_u32().expect("a digit is below p"));
            rest /= p;
        }
    }
    digits.resize(count, 0);
    digits
}

/// Adds one to a number in base p. Returns the highest place that changed, or `None` if it wrapped.
#[inline]
pub fn increment(digits: &mut [u32], p: u32) -> Option<usize> {
    for (place, digit) in digits.iter_mut().enumerate() {
        if *digit + 1 != p {
            *digit += 1;
            return Some(place);
        }
        *digit = 0;
    }
    None
}

/// How many increments make these digits wrap, if that fits a `u64`.
#[inline]
pub fn increments_to_wrap(digits: &[u32], p: u32) -> Option<u64> {
    let mut to_last: u64 = 0;
    for &digit in digits.iter().rev() {
        to_last = to_last.checked_mul(p.into())?.checked_add((p - 1 - digit).into())?;
    }
    to_last.checked_add(1)
}

/// The nearest float, which may be infinite.
pub fn approximate(number: &BigUint) -> f64 {
    number.to_f64().unwrap_or(f64::INFINITY)
}
