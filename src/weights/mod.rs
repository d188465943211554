//! Distances and weight distributions of a linear code over Z_{p^s}. Knows nothing of ideals.

pub mod distribution;
mod enumerate;
pub mod lightest;
mod residues;
pub mod stack;
pub mod supports;
mod weight;

pub use self::weight::{EntryWeight, Method, PerWeight, Weight};
