//! Distances and weight distributions of a linear code over Z_{p^s}. Knows nothing of ideals.
//!
//! | Module | Its job |
//! |---|---|
//! | `lightest` | the exact distance in an [`EntryWeight`]; it chooses among the next three |
//! | `summands` | splitting a direct sum |
//! | `residues` | long codes over Z4, through their binary residue codes |
//! | `passes` | which words must be seen to prove a lower bound |
//! | `word_search` | seeing those words, depth first |
//! | `stack` | nested codes, and a quick look for their light words |
//! | `supports` | the Hamming distance over a large prime field |
//! | `distribution` | the number of words of each weight |
//! | `weight`, `divisor` | all that the searches know of a weight |
//! | `window`, `shift` | what a search is asked, and the symmetry that it may use |

pub mod distribution;
mod divisor;
pub mod lightest;
mod passes;
mod residues;
mod shift;
pub mod stack;
mod summands;
pub mod supports;
mod weight;
mod window;
mod word_search;

pub use self::shift::Shift;
pub use self::weight::{EntryWeight, Method, PerWeight, Weight};
pub use self::window::{Found, Window};
