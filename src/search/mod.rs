//! Finding the codes that are asked for, without looking at each.
//!
//! | Folder | Its job |
//! |---|---|
//! | [`pruning`] | the test on a prefix that all commands share, and the walk that `list` takes under conditions |
//! | [`sieve`] | the distances of many codes from one search for light words |
//! | [`count`] | how many codes have each value |
//! | [`best`] | the best code of each type, by branch and bound |

pub mod best;
pub mod count;
pub mod pruning;
pub mod sieve;
