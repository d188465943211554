//! Values that follow a changing [`choice::Choice`] of ideals, and redo only what a change touches.
//!
//! A tracker works its value out from nothing the first time that it is asked, so one costs a single code
//! no more than that. Afterwards it looks only at the ideals that were edited since the version that it last saw.

pub mod choice;
pub mod decimal;
pub mod digit_map;
pub mod dual;
pub mod gray_type;
pub mod index;
pub mod lists;

/// What the cache of one tracker may hold. A thread has a handful of trackers, and 32 MiB in all.
const CACHE_BYTES: usize = 4 << 20;
