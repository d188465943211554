//! Ruling codes out without looking at each: by their shapes, by what their groups contribute, and by the subcodes that
//! they share.

pub mod filter;
pub mod filtered_walk;
pub mod filtration;
mod index_bounds;
mod options;
pub mod prefix_test;
pub mod prospects;
pub mod seeker;
pub mod shape_orbits;
pub mod sieved;
pub mod subcodes;
