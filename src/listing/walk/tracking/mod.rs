//! Values that follow a changing [`choice::Choice`] of ideals, and redo only what a change touches.
//!
//! The first time that a tracker is asked, it works its value out directly. So it wastes nothing on a single code.
//! Afterwards it looks only at the ideals that were edited since the version that it last saw.

pub mod choice;
pub mod contributions;
pub mod decimal;
pub mod digit_map;
pub mod dual;
pub mod gram;
pub mod index;
pub mod lists;

/// What the cache of one tracker may hold. A thread has a handful of trackers, of which few ever fill theirs.
const CACHE_BYTES: usize = 4 << 20;
