//! The distances of many codes from one search.
//!
//! *Siblings* are codes with the same shapes. They lie in one *supercode*, which is little harder to search than
//! one of them. Each of its light words marks the siblings that hold it. Once all words up to some weight
//! are done, the least mark of a sibling is its distance if it is no heavier.
//! docs/mathematics.md has the method, with an example.
//!
//! | Job | Files |
//! |---|---|
//! | from a range to its distances | [`ranges`] |
//! | which codes are siblings, and how they are named | [`gathering`], [`points`], [`siblings`] |
//! | which subcodes and supercodes are searched | [`settler`], [`settling`] |
//! | from a word to the codes that hold it | [`checks`], [`holders`], [`marks`] |
//!
//! A *point* names one of a set of siblings by its parameters. A *block* is the siblings that share their low digits.
//! The *mark* of a code is the weight of its lightest word so far.
//!
//! The search of a supercode itself is in `distance/sifting.rs`, and the result is a `search/pruning/sieved.rs`.

mod checks;
mod gathering;
mod holders;
mod marks;
mod points;
mod ranges;
mod settler;
mod settling;
mod siblings;

pub use self::ranges::{MOST_CODES, MOST_POSITIONS, Sieve, is_sieved};
