//! Polynomials as people type and read them.

mod evaluate;
pub mod paper;
mod parse;
mod syntax;
mod tokens;
