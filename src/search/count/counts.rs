//! A table of counts.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::listing::request::value::Value;

/// By the values in some columns, the number of codes that have them.
pub type Counts = BTreeMap<Vec<Value>, BigUint>;

pub fn merged(a: Counts, b: Counts) -> Counts {
    let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (values, count) in smaller {
        *larger.entry(values).or_default() += count;
    }
    larger
}
