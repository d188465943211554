//! Distances and weight distributions of a linear code over Z_{p^s}. Knows nothing of ideals.
//!
//! | Module | Its job |
//! |---|---|
//! | `lightest` | the search for the lightest word of one code; start here |
//! | `summands`, `socle` | making that code smaller first |
//! | `covers`, `word_search` | raising a lower bound until it meets the lightest word seen |
//! | `passes`, `rotation`, `cost` | which words must be seen to prove a lower bound, and how many those are |
//! | `ways` | choosing how to see them: by one of the next three |
//! | `enumeration`, `lists` | making them all |
//! | `look_up` | making their beginnings, and finding the rest in tables |
//! | `forced_zeros` | solving for them, over a large prime field |
//! | `watcher`, `sharing` | who is shown the words, on one thread or on all |
//! | `residues` | long codes over Z4, through their binary residue codes |
//! | `sifting` | the light words of a supercode, for many codes at once |
//! | `stack`, `socle_stack` | nested codes, and a quick look for their light words |
//! | `cosets`, `distribution` | weighing all words of a small code |
//! | `weight`, `metric` | the weights that users ask for, and all that a search knows of one |
//! | `divisor`, `divisibility` | which weights can occur |
//! | `shown_bounds` | what a search tells of a distance while it runs |
//! | `form`, `window`, `shift` | what a search is given and asked, and the symmetry that it may use |
//!
//! `codes/minimum_distance.rs` chooses between the search and weighing all words.

mod cosets;
mod cost;
mod covers;
pub mod distribution;
mod divisibility;

mod form;
mod kernels;
pub mod lightest;
mod metric;
mod passes;
mod residues;
mod rotation;
mod sharing;
mod shift;
mod shown_bounds;
mod sifting;
mod socle;
mod stack;
mod summands;
mod table_plan;
mod watcher;
mod ways;

mod window;
mod word_search;
mod zero_plan;

pub use self::cosets::Cosets;
pub use self::divisibility::Divisibility;
pub use self::metric::Metric;
pub use self::shift::Shift;
pub use self::shown_bounds::{Elsewhere, ShownBounds};
pub use self::sifting::{FEWEST_CODES, Marks};

pub use self::stack::CodeStack;

pub use self::window::{Found, Known, Window};
