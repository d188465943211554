//! Values that follow a changing [`choice::Choice`] of ideals, and redo only what a change touches.

pub mod choice;
pub mod decimal;
pub mod digit_map;
pub mod dual;
pub mod generators;
pub mod group_type;
pub mod index;

/// What the caches of one tracker may hold. A worker has a handful of trackers, and 32 MiB in all.
const CACHE_BYTES: usize = 2 << 20;
