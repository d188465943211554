//! How workers tell whoever cuts their tasks to skip ahead.

use std::ops::Range;
use std::sync::Mutex;

use num_bigint::BigUint;

use crate::progress::lock;

/// No position between the tasks handed out so far and this one holds a row.
///
/// Conditions can rule out far more than a task at once.
#[derive(Default)]
pub struct Horizon(Mutex<BigUint>);

impl Horizon {
    /// What it leaves of these positions.
    pub fn beyond(&self, positions: &Range<BigUint>) -> Range<BigUint> {
        lock(&self.0).clone().clamp(positions.start.clone(), positions.end.clone())..positions.end.clone()
    }

    pub fn raise_to(&self, position: BigUint) {
        let mut horizon = lock(&self.0);
        if position > *horizon {
            *horizon = position;
        }
    }
}
