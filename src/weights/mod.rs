//! Distances and weight distributions of a linear code over Z_{p^s}. Knows nothing of ideals.
//!
//! | Module | Its job |
//! |---|---|
//! | `lightest` | the exact distance in an [`ImageWeight`]; it chooses among the next three |
//! | `summands` | splitting a direct sum |
//! | `residues` | long codes over Z4, through their binary residue codes |
//! | `word_search` | raising a lower bound until it meets the lightest word seen |
//! | `passes`, `cost` | which words must be seen to prove a lower bound, and how many those are |
//! | `enumeration` | seeing those words |
//! | `sifting` | the light words of a supercode, for many codes at once |
//! | `stack` | nested codes, and a quick look for their light words |
//! | `supports` | the Hamming distance over a large prime field |
//! | `distribution` | the number of words of each weight |
//! | `weight`, `divisor` | all that the searches know of a weight |
//! | `form`, `window`, `shift` | what a search is given and asked, and the symmetry that it may use |

mod cosets;
mod cost;
mod covers;
pub mod distribution;
mod divisibility;
mod divisor;
mod enumeration;
pub mod every_word;
mod forced_zeros;
mod form;
mod image_weight;
pub mod lightest;
mod lists;
mod look_up;
mod passes;
mod residues;
mod rotation;
mod sharing;
mod shift;
mod sifting;
mod socle;
mod socle_stack;
mod stack;
mod summands;
mod watcher;
mod ways;
mod weight;
mod window;
mod word_search;

pub use self::cosets::Cosets;
pub use self::divisibility::Divisibility;
pub use self::image_weight::ImageWeight;
pub use self::shift::Shift;
pub use self::sifting::{FEWEST_CODES, Marks};
pub use self::socle_stack::stack_for;
pub use self::stack::CodeStack;
pub use self::weight::{Method, PerWeight, Weight};
pub use self::window::{Found, Known, Window};
