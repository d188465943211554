//! Self-dual codes: recognising them, and counting and listing them directly, for every λ.
//!
//! docs/mathematics.md derives what these modules build on.

pub mod check;
mod cosets;
pub mod order;
mod solutions;
mod stratum;
