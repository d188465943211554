//! Ruling codes out without looking at each.
//!
//! | Module | Its job |
//! |---|---|
//! | [`prefix_test`] | the rules that `list`, `count` and `best` share; start here |
//! | `index_bounds`, [`feasibility`], [`subcodes`] | what its rules on the index, on sums and flags, and on light words ask |
//! | [`filtration`] | the chain of subideals that more and more digits decide, from which subcodes are built |
//! | [`filter`] | the test of one code, once its shapes have passed |
//! | [`filtered_walk`] | visiting the codes that pass, in order |
//! | [`seeker`], `options` | solving for the digits of the next code that may pass, which is a *candidate* |
//! | [`shape_orbits`], [`sieved`] | what else lets a walk skip codes: symmetries, and the findings of the sieve |

pub mod feasibility;
pub mod filter;
pub mod filtered_walk;
pub mod filtration;
mod index_bounds;
mod options;
pub mod prefix_test;
pub mod seeker;
pub mod shape_orbits;
pub mod sieved;
pub mod subcodes;
