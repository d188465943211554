//! Numbers as strings of digits in base p.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// The number with these digits in base p, least significant first.
pub fn from_digits(digits: &[u32], p: u32) -> BigUint {
    digits.iter().rev().fold(BigUint::ZERO, |value, &digit| value * p + digit)
}

/// How many values `len` digits have, if they are few enough to tabulate.
#[inline]
pub fn small_count(p: u32, len: usize) -> Option<usize> {
    (len * (p.ilog2() as usize) <= 12).then(|| (p as usize).pow(len as u32)).filter(|&count| count <= 1 << 12)
}

/// [`from_digits`], for digits that have a [`small_count`].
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
            digits.push((&rest % p).to_u32().unwrap_or(0));
            rest /= p;
        }
    }
    digits.resize(count, 0);
    digits
}

/// Adds one to a number in base p. Returns the highest place that changed, or `None` if it wrapped.
#[inline]
pub fn increment(digits: &mut [u32], p: u32) -> Option<usize> {
    digits.iter_mut().position(|digit| {
        *digit = if *digit + 1 == p { 0 } else { *digit + 1 };
        *digit != 0
    })
}

/// How many increments make these digits wrap, if that fits a `u64`.
#[inline]
pub fn increments_to_wrap(digits: &[u32], p: u32) -> Option<u64> {
    let complement = |sum: u64, &digit: &u32| sum.checked_mul(p.into())?.checked_add((p - 1 - digit).into());
    digits.iter().rev().try_fold(0, complement)?.checked_add(1)
}

/// The nearest float, which may be infinite.
pub fn approximate(number: &BigUint) -> f64 {
    number.to_f64().unwrap_or(f64::INFINITY)
}
