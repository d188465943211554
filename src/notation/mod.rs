//! Polynomials as people type and read them.

mod digit_strings;
mod doubts;
mod evaluate;
mod generators;
pub mod paper;
pub mod parse;
mod spaced;
mod syntax;
mod tokens;
mod unit;
