//! Rows as CSV, and zstd frames from their known repeats.

pub mod buffer;
pub mod compress;
pub mod deep;
mod early;
mod horizon;
mod list;
pub mod pipeline;
pub mod plain;

mod rows;
pub mod scan;
mod sieving;
