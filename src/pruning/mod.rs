//! Ruling codes out without looking at each: by their shapes, and by the subcodes that they share.

pub mod filter;
pub mod filtered_walk;
pub mod filtration;
mod sieve;
pub mod subcodes;
