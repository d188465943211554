//! Self-dual codes: recognising them, and counting and listing them directly, for every λ.
//!
//! docs/mathematics.md derives what these modules build on, and docs/format.md specifies the order of the listing.
//!
//! | Job | Modules |
//! |---|---|
//! | whether one code is self-dual | `check` |
//! | the numbering: sections, groups, cosets and parameters | `order`, `class` |
//! | the closed form, for most chain rings: its sections, its cosets, and the a at given parameters | `stratum`, `closed`, `solutions` |
//! | the solved form, for all other families: the shapes to try, and their cosets | `candidates`, `solved` |

mod candidates;
pub mod check;
mod class;
mod closed;
pub mod order;
mod solutions;
mod solved;
mod stratum;
