//! A selection of codes and the way through it: positions, the cursor, columns and conditions.

pub mod census;
pub mod column;
pub mod condition;
pub mod cursor;
mod dials;
pub mod filter;
pub mod iter;
pub mod job;
pub mod pipeline;
mod sample;
pub mod selection;
mod sieve;
pub mod subcodes;
pub mod tiling;
pub mod tracking;
pub mod value;
pub mod walk;
