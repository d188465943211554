//! What the tests in `tests/` need beyond the public API. It may change at any time.
//!
//! Unit tests are a second build of all that they call. So those that need most of the library are not unit tests.

use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::codes::zero_bounds;
use crate::distance::Metric;
use crate::progress::Progress;
pub use crate::rows::plain::row as plain_row;
pub use crate::rows::second_opinion::check as check_rows;
use crate::search::best::TableOrder;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

/// The same codes in closed form, if the family has tables that this can replace. They have other indices.
pub fn without_tables(family: &Family) -> Option<Family> {
    family.without_tables()
}

/// Takes each code of [`without_tables`] to the same code in `family`, as the search does.
pub fn into_tables(family: &Family, without_tables: &Family) -> impl Fn(&Code) -> Code + use<> {
    let order = TableOrder::new(family, without_tables);
    move |code| order.code(code.ideals())
}

/// The lower bound on the Hamming distance that the zeros give, in about so many steps.
pub fn bound_from_zeros(code: &Code, steps: u64) -> u64 {
    zero_bounds::least_hamming_weight(code, steps)
}

/// The d and r for which the zeros tell that each Hamming weight is 0 or r modulo d.
pub fn weight_classes_from_zeros(code: &Code) -> (u64, u64) {
    let divisibility = zero_bounds::divisibility(code, Metric::hamming_over(code.family().alphabet().degree()));
    (divisibility.divisor, divisibility.remainder)
}

/// What `job` gives, and the turns of loops that it took. It is interrupted after `most` of those.
pub fn count_work<T>(most: u64, job: impl FnOnce(&Progress) -> T) -> (T, u64) {
    let checks_left = Arc::new(AtomicI64::new(most as i64));
    let outcome = job(&Progress::counting_down(checks_left.clone()));
    (outcome, (most as i64 - checks_left.load(Ordering::Relaxed)) as u64)
}
